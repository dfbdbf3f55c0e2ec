package table

import (
	"slices"
	"strings"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/shell"
)

// chooseCoordinates picks the columns of points or boxes, and their names.
func (t *reader) chooseCoordinates(by map[content][]int) error {
	named := slices.DeleteFunc(slices.Clone(by[identifier]), func(c int) bool { return c >= len(t.data[0].cells) || isNumber(t.data[0].cells[c]) })
	if names := slices.Concat(named, by[text], by[identifier]); len(names) > 0 {
		t.nameColumn = names[0]
	}
	all := slices.Sorted(slices.Values(slices.Concat(by[axis], by[numeric])))
	t.textAfter = slices.ContainsFunc(by[text], func(c int) bool { return len(all) > 0 && c == all[len(all)-1]+1 })
	switch {
	case t.Columns != nil:
		return t.lookUpColumns()
	case by[geometry] != nil:
		return t.chooseGeometry(by[geometry], by[axis])
	case len(all) == 0:
		return t.ErrorAt(t.data[0].line, "no column holds coordinates; name them with --columns, or for an edge list give --terminals")
	case t.Kind == Boxes:
		return t.chooseCorners(all)
	case t.namesEdges():
		return t.ErrorAt(t.data[0].line, "this is an edge list, not points; say which vertices to join with --terminals A,B,C or --terminals @FILE")
	}
	if axes := t.namedAxes(all); axes != nil {
		return t.chooseNamed(axes, all)
	}
	if corner := t.highCorner(); corner != nil && t.Dim != len(all) {
		return t.ErrorAt(t.data[0].line, "these are boxes, not points; to join them, add --columns %s --shapes %s", t.flagValue(corner...), shell.Quote(t.Name))
	}
	t.chooseUnnamed(all, by)
	return nil
}

// namedAxes returns, for each of x, y and z, the columns that name it most surely, or nil if none does.
func (t *reader) namedAxes(columns []int) [][]int {
	axes, sure := make([][]int, 3), make([]int, 3)
	isSurvey := t.find("n") >= 0 && t.find("e") >= 0
	for _, c := range columns {
		name := readAxisName(t.heading(c))
		if axis, known := surveyInitials[strings.ToLower(t.heading(c))]; known && isSurvey {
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
		return t.ErrorAt(t.data[0].line, "the columns %q name the same axis; say which to take, as with --columns %s, and for boxes add the file as --shapes", t.titles(axes[repeated]), t.flagValue(first...))
	}
	if !t.EastFirst && readAxisName(t.heading(t.columns[0])).sure != lettered {
		slices.Sort(t.columns) // such names leave the order, and so that of --weights, to the file
	}
	if t.find("w") < 0 {
		others = slices.DeleteFunc(others, func(c int) bool { return t.heading(c) == "V" }) // a voltage or a volume
	}
	further := t.furtherAxes(others)
	switch doubtful := slices.IndexFunc(others, t.mayBeAxis); {
	case t.Dim == len(t.columns):
	case t.Dim == len(all):
		t.columns = all
		return nil
	case further != nil:
		t.columns = append(t.columns, further...)
	case doubtful >= 0:
		return t.ErrorAt(t.data[0].line, "column %q may or may not be a coordinate; say which are with --columns %s or --columns %s",
			t.title(others[doubtful]), t.flagValue(t.columns...), t.flagValue(append(slices.Clone(t.columns), others[doubtful])...))
	}
	t.guessed = slices.ContainsFunc(t.columns, func(c int) bool { return !strings.Contains(firstLetters, strings.ToLower(t.heading(c))) })
	return nil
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

// checkUnits compares what the header, or the row under it, says of the coordinates.
func (t *reader) checkUnits() error {
	var units []string
	for _, c := range t.columns {
		_, unit := wordsOf(t.heading(c))
		if c < len(t.units) && t.units[c] != "" {
			unit = strings.ToLower(strings.Trim(t.units[c], "()[] "))
		}
		unit = lengthUnit(unit)
		if unit != "" && !readAxisName(t.heading(c)).degrees {
			units = append(units, unit)
		}
	}
	units = slices.Compact(units)
	switch {
	case len(units) == 1:
		t.draft.Unit = units[0]
	case len(units) > 1 && !t.Weighted:
		return t.ErrorAt(t.data[0].line, "the columns %q have different units, %s; convert them, or give the cost of one unit of each with --weights", t.titles(t.columns), strings.Join(units, " and "))
	}
	return nil
}

// chooseUnnamed takes the columns of numbers, as no header names an axis.
func (t *reader) chooseUnnamed(all []int, by map[content][]int) {
	t.columns, t.transposed = all, t.Dim != len(all) && t.rowsNameAxes(all)
	if t.Dim == len(all) || t.transposed {
		return
	}
	// Text among the numbers, or beside a single one, is more likely a slip than a name.
	isSlip := func(c int) bool { return len(all) == 1 && len(by[text]) == 1 || all[0] < c && c < all[len(all)-1] }
	if i := slices.IndexFunc(by[text], isSlip); i >= 0 && t.header == nil {
		t.columns = slices.Sorted(slices.Values(append(all, by[text][i])))
	}
	t.mayHaveIDs = len(t.columns) > 2 && len(by[index])+len(by[identifier]) == 0
	if t.mayHaveIDs {
		t.idColumn = t.columns[0]
	}
	if t.mayHaveIDs && t.Dim == len(t.columns)-1 {
		t.columns = t.columns[1:]
		if t.nameColumn < 0 {
			t.nameColumn = t.idColumn
		}
	}
	t.guessed = t.Dim == 0 && t.header != nil
}

// rowsNameAxes reports whether the only rows are named x, y and perhaps z.
func (t *reader) rowsNameAxes(columns []int) bool {
	rows := slices.DeleteFunc(slices.Clone(t.data), func(r row) bool { return r.stray })
	for i, r := range rows {
		name := string(append(slices.Clone(r.label), r.cell(t.nameColumn)...))
		if axis, _, ok := readCornerName(name); !ok || axis != i || len(r.cells) != t.width {
			return false
		}
	}
	namesPoints := t.heading(t.nameColumn) != "" && !hasWordOf(t.heading(t.nameColumn), placeWords) && len(columns) > hanan.MaxDim
	if len(rows) < 2 || len(columns) < 2 || namesPoints {
		return false
	}
	t.data = rows
	return true
}
