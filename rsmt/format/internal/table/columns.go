package table

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/shell"
)

// The letters of the first axes, and of those that our own results put after them.
var firstLetters, furtherLetters = "xyz", "wvut"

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

// title returns a column's name for people.
func (t *reader) title(column int) string { return cmp.Or(t.heading(column), strconv.Itoa(column+1)) }

func (t *reader) titles(columns []int) (titles []string) {
	for _, c := range columns {
		titles = append(titles, t.title(c))
	}
	return titles
}

// flagValue returns some columns as they can be pasted after a flag: by name where that is sure to work.
func (t *reader) flagValue(columns ...int) string {
	titles := t.titles(columns)
	for i, title := range titles {
		if strings.Contains(title, ",") || strings.ContainsFunc(title, func(r rune) bool { return !unicode.IsPrint(r) }) || t.find(title) != columns[i] {
			titles[i] = strconv.Itoa(columns[i] + 1)
		}
	}
	return shell.Quote(strings.Join(titles, ","))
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
	name := t.heading(column)
	sure := readAxisName(name).sure
	switch {
	case column == t.groupColumn, filled == 0 && sure < lettered:
		return unused
	case column == 0 && name == "X" && slices.Contains(t.header, "x"): // R's name for an index it has read back
		return index
	case sure > qualified, sure == qualified && numbers > 0:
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

// chooseColumns picks the coordinates, the names and the groups.
func (t *reader) chooseColumns() error {
	if err := t.chooseGroup(); err != nil {
		return err
	}
	byRole := map[role][]int{}
	for column := range min(max(t.width, len(t.header)), maxColumns) {
		r := t.role(column)
		byRole[r] = append(byRole[r], column)
	}
	named := slices.DeleteFunc(slices.Clone(byRole[identifier]), func(c int) bool { return c >= len(t.data[0].cells) || isNumber(t.data[0].cells[c]) })
	if names := slices.Concat(named, byRole[text], byRole[identifier]); len(names) > 0 {
		t.nameColumn = names[0]
	}
	all := slices.Sorted(slices.Values(slices.Concat(byRole[axis], byRole[numeric])))
	t.textAfter = slices.ContainsFunc(byRole[text], func(c int) bool { return len(all) > 0 && c == all[len(all)-1]+1 })
	switch {
	case t.Columns != nil:
		return t.lookUpColumns()
	case len(all) == 0:
		return t.ErrorAt(t.data[0].line, "no column holds coordinates; name them with --columns, or for an edge list give --terminals")
	case t.Boxes:
		return t.chooseCorners(all)
	case t.namesEdges():
		return t.ErrorAt(t.data[0].line, "this is an edge list, not points; say which vertices to join with --terminals A,B,C or --terminals @FILE")
	}
	if axes := t.namedAxes(all); axes != nil {
		return t.chooseNamed(axes, all)
	}
	return t.chooseUnnamed(all, byRole)
}

// namedAxes returns, for each of x, y and z, the columns that name it most surely, or nil if none does.
func (t *reader) namedAxes(columns []int) [][]int {
	axes, sure := make([][]int, 3), make([]int, 3)
	// Survey files head their columns N, E and H.
	initials := map[string]int{}
	if t.find("n") >= 0 && t.find("e") >= 0 {
		initials = map[string]int{"e": 0, "n": 1, "h": 2}
	}
	for _, c := range columns {
		name := readAxisName(t.heading(c))
		if axis, known := initials[strings.ToLower(t.heading(c))]; known {
			name = axisName{sure: worded, axis: axis}
		}
		if name.sure > sure[name.axis] {
			axes[name.axis], sure[name.axis] = nil, name.sure
		}
		if name.sure != notAxis && name.sure == sure[name.axis] {
			axes[name.axis] = append(axes[name.axis], c)
		}
	}
	if slices.Max(sure) == notAxis {
		return nil
	}
	return axes
}

// chooseNamed takes the axes that the header names. No other column becomes one, or is left out, without a word.
func (t *reader) chooseNamed(axes [][]int, all []int) error {
	t.columns = slices.Concat(axes...)
	others := slices.DeleteFunc(slices.Clone(all), func(c int) bool { return slices.Contains(t.columns, c) })
	numberedAxes := len(axes[0]) == len(t.columns) && readAxisName(t.heading(t.columns[0])).numbered
	if repeated := slices.IndexFunc(axes, func(columns []int) bool { return len(columns) > 1 }); repeated >= 0 && !numberedAxes {
		if t.Dim == len(all) {
			t.columns = all
			return nil
		}
		first := slices.Concat(axes[0][:min(len(axes[0]), 1)], axes[1][:min(len(axes[1]), 1)], axes[2][:min(len(axes[2]), 1)])
		return t.ErrorAt(t.data[0].line, "the columns %q name the same axis; say which to take, as with --columns %s", t.titles(axes[repeated]), t.flagValue(first...))
	}
	if !t.EastFirst && readAxisName(t.heading(t.columns[0])).sure != lettered {
		slices.Sort(t.columns) // such names leave the order, and so that of --weights, to the file
	}
	further := t.furtherAxes(others)
	switch doubtful := slices.IndexFunc(others, t.mayBeAxis); {
	case t.Dim == len(t.columns):
	case t.Dim == len(all):
		t.columns = all
		return nil
	case further != nil:
		t.columns = append(t.columns, further...)
		others = slices.DeleteFunc(others, func(c int) bool { return slices.Contains(further, c) })
	case doubtful >= 0:
		return t.ErrorAt(t.data[0].line, "column %q may or may not be a coordinate; say which are with --columns %s or --columns %s",
			t.title(others[doubtful]), t.flagValue(t.columns...), t.flagValue(append(slices.Clone(t.columns), others[doubtful])...))
	}
	if len(others) > 0 || slices.ContainsFunc(t.columns, func(c int) bool { return !strings.Contains(firstLetters, strings.ToLower(t.heading(c))) }) {
		t.noteColumns(others)
	}
	return t.checkUnits()
}

func (t *reader) noteColumns(leftOut []int) {
	without := ""
	if len(leftOut) > 0 {
		without = ", and left out " + strings.Join(t.titles(leftOut), ", ")
	}
	t.note("read %s as the coordinates%s; --columns %s says so", strings.Join(t.titles(t.columns), ", "), without, t.flagValue(t.columns...))
}

// furtherAxes returns the columns that go on from x, y and z as our own results do, or a single such letter.
func (t *reader) furtherAxes(others []int) (columns []int) {
	letters := ""
	for _, c := range others {
		if name := strings.ToLower(t.heading(c)); len(name) == 1 && strings.Contains(furtherLetters, name) {
			columns, letters = append(columns, c), letters+name
		}
	}
	if len(t.columns) != 3 || len(letters) > 1 && !strings.HasPrefix(furtherLetters, letters) {
		return nil
	}
	return columns
}

// mayBeAxis reports whether a column of numbers beside the named axes could be one more.
func (t *reader) mayBeAxis(column int) bool {
	name := t.heading(column)
	switch {
	case len(t.columns) >= 3:
		return len(name) == 1 && strings.Contains(furtherLetters, strings.ToLower(name))
	case hasWordOf(name, heightWords):
		return true
	case hasWordOf(name, otherWords), IsGroupName(name), readAxisName(name).sure != notAxis, hasWordOf(name, measureWords):
		return false
	}
	return len(t.columns) == 1 || column == slices.Max(t.columns)+1
}

// checkUnits compares what the header says of the coordinates.
func (t *reader) checkUnits() error {
	var units []string
	for _, c := range t.columns {
		if name := readAxisName(t.heading(c)); !name.degrees && unitWords[name.unit] {
			units = append(units, name.unit)
		}
	}
	if len(slices.Compact(units)) > 1 && !t.Weighted {
		return t.ErrorAt(t.data[0].line, "the columns %q have different units; give the cost of one unit of each with --weights", t.titles(t.columns))
	}
	return nil
}

// chooseUnnamed takes the columns of numbers, as no header names an axis.
func (t *reader) chooseUnnamed(all []int, byRole map[role][]int) error {
	t.columns = all
	line, told := t.data[0].line, t.Dim == len(all)
	switch {
	case told:
		return nil
	case t.header != nil:
		isOther := func(c int) bool {
			return len(t.heading(c)) > 1 && (hasWordOf(t.heading(c), otherWords) || IsGroupName(t.heading(c)))
		}
		if i := slices.IndexFunc(all, isOther); i >= 0 && len(all) > 1 {
			rest := slices.Delete(slices.Clone(all), i, i+1)
			return t.ErrorAt(line, "no column is named as an axis, and %q does not look like one; say which are, as with --columns %s", t.title(all[i]), t.flagValue(rest...))
		}
	case t.endsInColours(all):
		return t.ErrorAt(line, "the last three columns may be colours; use --columns %s if so, or --dim %d if they are coordinates", t.flagValue(all[:3]...), len(all))
	case t.startsWithIDs(all) && t.Dim == 0:
		return t.ErrorAt(line, "column 1 may number the points; use --columns %s if so, or --dim %d if it is a coordinate", t.flagValue(all[1:]...), len(all))
	default:
		// Text among the numbers, or beside a single one, is more likely a slip than a name.
		if i := slices.IndexFunc(byRole[text], func(c int) bool { return len(all) == 1 || all[0] < c && c < all[len(all)-1] }); i >= 0 {
			t.columns = slices.Sorted(slices.Values(append(all, byRole[text][i])))
			t.mayBeEdges = len(all) == 1 && len(byRole[text]) == 2
		}
	}
	t.mayHaveIDs = len(t.columns) > 2 && len(byRole[index])+len(byRole[identifier]) == 0
	if t.mayHaveIDs {
		t.idColumn = t.columns[0]
	}
	if t.mayHaveIDs && t.Dim == len(t.columns)-1 {
		t.columns = t.columns[1:]
	}
	if len(t.columns) > hanan.MaxDim {
		return t.ErrorAt(line, "there are %d columns of numbers, past the limit of %d dimensions; pick some with --columns, or for a net a line use --input-format nets", len(t.columns), hanan.MaxDim)
	}
	if t.Dim == 0 && (t.header != nil || len(t.columns) > 3) {
		t.noteColumns(nil)
	}
	return nil
}

// startsWithIDs looks for a survey without a header: rising whole numbers, and then columns with fractions throughout.
func (t *reader) startsWithIDs(columns []int) bool {
	last := -1
	for _, r := range t.data {
		id, err := strconv.Atoi(string(r.cell(0)))
		if err != nil || id <= last || !bytes.Contains(r.cell(1), []byte(".")) || !bytes.Contains(r.cell(2), []byte(".")) {
			return false
		}
		last = id
	}
	return len(columns) > 2 && len(t.data) > 2
}

// endsInColours looks for a point cloud without a header: three decimal coordinates first, and three bytes last.
func (t *reader) endsInColours(columns []int) bool {
	isByte := func(c int) bool {
		return !slices.ContainsFunc(t.data, func(r row) bool {
			if c >= len(r.cells) {
				return true
			}
			_, err := strconv.ParseUint(string(r.cells[c]), 10, 8)
			return err != nil
		})
	}
	if len(columns) != 6 && len(columns) != 7 {
		return false
	}
	last := columns[len(columns)-3:]
	return !isByte(columns[0]) && !isByte(columns[1]) && isByte(last[0]) && isByte(last[1]) && isByte(last[2])
}

// find returns the column of a name, or of a number from 1, or -1.
func (t *reader) find(name string) int {
	name = strings.TrimSpace(name)
	column := slices.Index(t.header, name)
	if column < 0 {
		column = slices.IndexFunc(t.header, func(h string) bool { return strings.EqualFold(h, name) })
	}
	if number, err := strconv.Atoi(name); column < 0 && err == nil && 1 <= number && number <= max(t.width, len(t.header)) {
		column = number - 1
	}
	return column
}

// lookUp is find for the value of a flag.
func (t *reader) lookUp(flag, name string) (int, error) {
	switch column := t.find(name); {
	case column >= 0:
		return column, nil
	case t.header == nil:
		return -1, t.ErrorAt(t.data[0].line, "%s names %q, but there is no header; the columns are 1 to %d", flag, name, t.width)
	}
	return -1, t.ErrorAt(t.data[0].line, "%s names %q, but the columns are %q", flag, name, t.header)
}

func (t *reader) lookUpColumns() error {
	for _, name := range t.Columns {
		column, err := t.lookUp("--columns", name)
		switch {
		case err != nil:
			return err
		case slices.Contains(t.columns, column):
			return t.ErrorAt(t.data[0].line, "--columns names column %q twice", name)
		case column == t.nameColumn:
			t.nameColumn = -1
		}
		t.columns = append(t.columns, column)
	}
	return nil
}

// chooseGroup finds the column of --group-by, or else one that looks as if it should be.
func (t *reader) chooseGroup() (err error) {
	if t.GroupBy != "" {
		t.groupColumn, err = t.lookUp("--group-by", t.GroupBy)
	} else if !t.Boxes {
		t.likelyGroup = slices.IndexFunc(t.header, IsGroupName)
	}
	return err
}
