package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/hanan"
)

var (
	axisName  = pattern(`(?i)^((pos|position|coord|coordinate|loc|center|centre)[-_ .]?)?([xyz])([-_ .]?(pos|position|coord\w*|koordinate|um|nm|mm|cm|m)|\d+|[ ]*[(\[].*[)\]])?$`)
	extraAxis = pattern(`(?i)^[wuvt]$`)
	indexName = pattern(`(?i)^(|#|index|idx|unnamed: ?0|row|level_0|\.\.\.1)$`)
	idName    = pattern(`(?i)^(id|.*[-_ .]id|(point|pin|node|object|f)id|no\.?|nr\.?|num|number|name|.*[-_ ]name|label|pin|node|point|terminal|vertex|key)$`)
)

func isAxis(name string) bool {
	return strings.ContainsAny(name, "xyzXYZ") && axisName().MatchString(name)
}

// A role is what a column holds.
type role int

const (
	unused role = iota
	index
	identifier
	text
	numeric
	axis // numeric, and named as one
)

func (t *reader) heading(column int) string {
	if column < len(t.header) {
		return t.header[column]
	}
	return ""
}

// title returns a column's name for people and for --columns.
func (t *reader) title(column int) string { return cmp.Or(t.heading(column), strconv.Itoa(column+1)) }

func (t *reader) titles(columns []int) (titles []string) {
	for _, c := range columns {
		titles = append(titles, t.title(c))
	}
	return titles
}

func (t *reader) role(column int) role {
	filled, numbers, meant := 0, 0, 0
	for _, r := range t.data {
		if column < len(r.cells) && len(r.cells[column]) > 0 && !r.stray {
			filled++
			numbers += count(r.cells[column:column+1], isNumber)
			meant += count(r.cells[column:column+1], meantAsNumber)
		}
	}
	switch name := t.heading(column); {
	case filled == 0 && !isAxis(name):
		return unused
	case column == 0 && name == "X" && slices.Contains(t.header, "x"): // R's name for an index it has read back
		return index
	case isAxis(name):
		return axis
	case t.header != nil && indexName().MatchString(name) && (name != "" || column == 0) && numbers == filled:
		return index
	case name != "" && idName().MatchString(name):
		return identifier
	case numbers == 0 && (meant < filled || column == 0 || t.header != nil), column == 0 && 2*meant < filled:
		return text
	}
	return numeric
}

// chooseColumns picks the coordinates and the names.
func (t *reader) chooseColumns() error {
	byRole := map[role][]int{}
	for column := range min(max(t.width, len(t.header)), maxColumns) {
		r := t.role(column)
		if r == numeric && len(byRole[axis]) >= 3 && extraAxis().MatchString(t.heading(column)) {
			r = axis
		}
		byRole[r] = append(byRole[r], column)
	}
	named := slices.DeleteFunc(slices.Clone(byRole[identifier]), func(c int) bool { return c >= len(t.data[0].cells) || isNumber(t.data[0].cells[c]) })
	if names := slices.Concat(named, byRole[text], byRole[identifier]); len(names) > 0 {
		t.nameColumn = names[0]
	}
	if t.Columns != nil {
		return t.lookUpColumns()
	}
	all := slices.Sorted(slices.Values(slices.Concat(byRole[axis], byRole[numeric])))
	t.columns = all
	line := t.data[0].line
	switch axes := byRole[axis]; {
	case len(all) == 0:
		return t.ErrorAt(line, "no column holds coordinates; name them with --columns")
	case t.Boxes:
	case len(axes) >= 2 && (len(axes) == len(all) || t.Dim == len(axes)):
		t.columns = t.inAxisOrder(axes)
	case len(axes) >= 2 && t.Dim != len(all):
		return t.ErrorAt(line, "column %q may or may not be a coordinate; say which are with --columns %s or --columns %s",
			t.title(byRole[numeric][0]), strings.Join(t.titles(axes), ","), strings.Join(t.titles(all), ","))
	case t.header == nil && t.Dim != len(all):
		// Text among the numbers, or beside a single one, is more likely a slip than a name.
		if i := slices.IndexFunc(byRole[text], func(c int) bool { return len(all) == 1 || all[0] < c && c < all[len(all)-1] }); i >= 0 {
			t.columns = slices.Sorted(slices.Values(append(all, byRole[text][i])))
		}
	}
	t.mayHaveIDs = len(t.columns) > 2 && !slices.Contains(byRole[axis], t.columns[0]) && len(byRole[index])+len(byRole[identifier]) == 0 && t.Dim != len(t.columns) && !t.Boxes
	if t.mayHaveIDs && t.Dim == len(t.columns)-1 {
		t.idColumn, t.columns = t.columns[0], t.columns[1:]
	} else if t.mayHaveIDs {
		t.idColumn = t.columns[0]
	}
	if len(t.columns) > hanan.MaxDim && !t.Boxes {
		return t.ErrorAt(line, "there are %d columns of numbers, past the limit of %d dimensions; pick some with --columns, or for a net a line use --input-format nets", len(t.columns), hanan.MaxDim)
	}
	return nil
}

// inAxisOrder puts x before y before z, if each names one column.
func (t *reader) inAxisOrder(columns []int) []int {
	letter := func(c int) string {
		if m := axisName().FindStringSubmatch(t.heading(c)); m != nil {
			return strings.ToLower(m[3])
		}
		return "~" + strconv.Itoa(c)
	}
	sorted := slices.SortedStableFunc(slices.Values(columns), func(a, b int) int { return strings.Compare(letter(a), letter(b)) })
	if len(slices.CompactFunc(slices.Clone(sorted), func(a, b int) bool { return letter(a) == letter(b) })) < len(columns) {
		return columns
	}
	return sorted
}

func (t *reader) lookUpColumns() error {
	line := t.data[0].line
	for _, name := range t.Columns {
		name = strings.TrimSpace(name)
		column := slices.Index(t.header, name)
		if column < 0 {
			column = slices.IndexFunc(t.header, func(h string) bool { return strings.EqualFold(h, name) })
		}
		if number, err := strconv.Atoi(name); column < 0 && err == nil && 1 <= number && number <= t.width {
			column = number - 1
		}
		switch {
		case column < 0 && t.header == nil:
			return t.ErrorAt(line, "--columns names %q, but there is no header; the columns are 1 to %d", name, t.width)
		case column < 0:
			return t.ErrorAt(line, "--columns names %q, but the columns are %q", name, t.header)
		case slices.Contains(t.columns, column):
			return t.ErrorAt(line, "--columns names column %q twice", name)
		case column == t.nameColumn:
			t.nameColumn = -1
		}
		t.columns = append(t.columns, column)
	}
	return nil
}
