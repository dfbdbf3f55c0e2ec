package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/steiner/steiner/internal/shell"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
)

// The letters of the first axes, and of those that our own results put after them.
var firstLetters, furtherLetters = "xyz", "wvut"

// A choice is the columns that are used.
type choice struct {
	columns      []int // of the coordinates, or of the ends and the cost
	needed       int   // cells, to reach them all
	emptyColumns []int // which would have been among them but for that
	nameColumn   int
	groupColumn  int
	layerColumn  int
	termColumns  TermColumns
	attributes   map[int]string // of boxes, by column
	// likelyGroup is a column that seems to name nets, until two of its cells differ.
	likelyGroup int
	// idColumn is a column that holds ids if it counts up by one, and coordinates otherwise.
	idColumn   int
	mayHaveIDs bool
	sides      []side // of boxes, by axis, if the header names them

	guessed     bool // so that a note names the columns
	textAfter   bool // a description follows the coordinates
	inOneCell   bool // the one column holds whole points
	transposed  bool // each row is an axis
	endsInBoxes bool
}

// A content is what a column holds, by its heading and its sample.
type content int

const (
	empty content = iota
	groups
	layers
	terms
	index
	identifier
	text
	geometry
	numeric
	hidden // numeric, but not shown
	axis   // numeric, and named as one
)

func (t *reader) heading(column int) string {
	if 0 <= column && column < len(t.header) {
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

func (t *reader) content(column int) content {
	filled, numbers, meant, points := 0, 0, 0, 0
	for _, r := range t.data {
		if column < len(r.cells) && len(r.cells[column]) > 0 && !r.stray {
			cell := r.cells[column : column+1]
			filled, numbers, meant, points = filled+1, numbers+count(cell, isNumber), meant+count(cell, meantAsNumber), points+count(cell, isGeometry)
		}
	}
	name := t.heading(column)
	sure := readAxisName(name).sure
	switch {
	case column == t.groupColumn:
		return groups
	case column == t.layerColumn:
		return layers
	case slices.Contains(t.termColumns[:], column):
		return terms
	case filled == 0:
		return empty
	case 2*points > filled && t.Kind == Points && (t.header != nil || geometryStart().Match(t.data[0].cell(column)) || t.width == 1):
		return geometry
	case column == 0 && name == "X" && slices.Contains(t.header, "x"): // R's name for an index it has read back
		return index
	case sure > qualified, sure == qualified && numbers > 0:
		return axis
	case t.header != nil && indexName().MatchString(name) && (name != "" || column == indentOf(t.data[0])) && (numbers == filled || t.Kind == Edges):
		return index
	case IsIDName(name):
		return identifier
	case numbers == 0 && (meant < filled || column == 0 || t.header != nil), column == 0 && 2*meant < filled:
		return text
	case t.Hidden[column] && !NamesCost(name) && (t.Kind != Boxes || t.header == nil):
		return hidden
	}
	return numeric
}

// chooseColumns gives each column its role.
func (t *reader) chooseColumns() error {
	if err := cmp.Or(t.chooseGroup(), t.chooseTerms()); err != nil {
		return err
	}
	if t.LowestLayer != nil && t.Kind == Points {
		t.layerColumn = slices.IndexFunc(t.header, func(name string) bool { return strings.EqualFold(name, "layer") })
	}
	contents, by := make([]content, min(max(t.width, len(t.header)), maxColumns)), map[content][]int{}
	for column := range contents {
		contents[column] = t.content(column)
		by[contents[column]] = append(by[contents[column]], column)
	}
	choose := t.chooseCoordinates
	if t.Kind == Edges {
		choose = t.chooseEnds
	}
	if err := choose(by); err != nil {
		return err
	}
	if t.layerColumn >= 0 && (t.Columns == nil || slices.Contains(t.columns, t.layerColumn)) && !isGeometry(t.data[0].cell(t.columns[0])) {
		t.columns = append(slices.DeleteFunc(t.columns, func(c int) bool { return c == t.layerColumn }), t.layerColumn)
	}
	t.needed, t.inOneCell = slices.Max(t.columns)+1, len(t.columns) == 1 && isGeometry(t.data[0].cell(t.columns[0]))
	if t.Mark == 0 && t.Kind == Edges {
		t.Mark = t.detectMark(t.columns[2:])
	} else if t.Mark == 0 && !t.inOneCell {
		t.Mark = t.detectMark(slices.Concat(t.columns, by[terms]))
	}
	for column, content := range contents {
		t.Ledger.Columns = append(t.Ledger.Columns, ledger.Column{Title: t.title(column), Role: t.role(column, content)})
		if role := t.role(column, content); (t.Kind == Boxes || t.KeepsColumns) && (role == ledger.Unused || role == ledger.Name || content == terms && role != ledger.Axis) {
			t.keepAttribute(column)
		}
		if content == empty && t.Columns == nil && (t.heading(column) == "" || isAxis(t.heading(column))) {
			t.emptyColumns = append(t.emptyColumns, column)
		}
	}
	if t.Kind == Edges || t.transposed {
		return nil
	}
	t.draft.Columns = t.titles(t.columns)
	return t.checkUnits()
}

func (t *reader) role(column int, c content) ledger.Role {
	switch at := slices.Index(t.columns, column); {
	case at >= 0 && t.Kind == Edges:
		return []ledger.Role{ledger.End, ledger.End, ledger.Cost}[at]
	case at >= 0 && t.Kind == Boxes:
		return ledger.Corner
	case at >= 0 && (t.inOneCell || t.transposed):
		return ledger.Point
	case at >= 0:
		return ledger.Axis
	case column == t.nameColumn:
		return ledger.Name
	case c == terms:
		return ledger.Role(draft.Term(slices.Index(t.termColumns[:], column)).Noun())
	}
	return cmp.Or(map[content]ledger.Role{groups: ledger.Group, index: ledger.Index, empty: ledger.Empty}[c], ledger.Unused)
}

// noteColumns names the columns, if they were a guess or some were left out unasked.
func (t *reader) noteColumns() {
	var leftOut []string
	if t.Kind != Boxes && !t.KeepsColumns { // whose user knows which of the other columns mean something
		leftOut = t.Ledger.Titles(ledger.Unused)
	}
	for _, column := range t.emptyColumns {
		if isAxis(t.heading(column)) {
			leftOut = append(leftOut, t.title(column)+", which is empty")
		}
	}
	for column, c := range t.Ledger.Columns {
		if t.Hidden[column] && t.Columns == nil && c.Role != ledger.Empty {
			t.note("column %s is hidden, and was %s", c.Title, map[bool]string{true: "left out", false: "read like the others"}[c.Role == ledger.Unused])
		}
	}
	if t.Columns != nil || t.endsInBoxes || leftOut == nil && !t.guessed {
		return
	}
	titles := t.titles(t.columns)
	note := fmt.Sprintf("read %s as %s", strings.Join(titles, ", "), map[Kind]string{Points: "the coordinates", Boxes: "the obstacles' corners, low and then high"}[t.Kind])
	kind := map[bool]string{true: "directed", false: "undirected"}[t.IsDirected]
	switch {
	case t.sides != nil:
		note = fmt.Sprintf("read %s as the obstacles' bounds", strings.Join(titles, ", "))
	case t.Kind == Edges && len(titles) > 2:
		note = fmt.Sprintf("read %s and %s as the ends of %s edges, and %s as their cost", titles[0], titles[1], kind, titles[2])
	case t.Kind == Edges:
		note = fmt.Sprintf("read %s and %s as the ends of %s edges, which each cost 1", titles[0], titles[1], kind)
	}
	if leftOut != nil {
		note += ", and left out " + strings.Join(leftOut, ", ")
	}
	if t.Kind != Boxes && !t.KeepsColumns {
		note += "; --columns " + t.flagValue(t.columns...) + " says so"
	}
	t.note("%s", note)
}

// Find returns the place among some titles of a name in any case, or of a number from 1 to count. Without one it returns -1.
func Find(titles []string, name string, count int) int {
	name = strings.TrimSpace(name)
	at := slices.Index(titles, name)
	if at < 0 {
		at = slices.IndexFunc(titles, func(title string) bool { return strings.EqualFold(title, name) })
	}
	if number, err := strconv.Atoi(name); at < 0 && err == nil && 1 <= number && number <= count {
		at = number - 1
	}
	return at
}

func (t *reader) find(name string) int { return Find(t.header, name, max(t.width, len(t.header))) }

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
	} else if t.Kind == Points && !t.KeepsColumns {
		t.likelyGroup = slices.IndexFunc(t.header, IsGroupName)
	}
	return err
}
