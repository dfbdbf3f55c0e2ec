package table

import (
	"bytes"
	"errors"
	"slices"
	"strconv"

	"github.com/steiner/steiner/rsmt/format/internal/ledger"
)

// ErrEmpty is the cause for a file with nothing but comments.
var ErrEmpty = errors.New("there are no points: the file is empty")

var unitName = pattern(`(?i)^([(\[].*[)\]]|[nuµmcdk]?m|in|inch|ft|mil|px|dbu|deg|°|-*)$`)

// A layout says where a table's data begins, and what comes before.
type layout struct {
	first    int           // the index of the first data row in the sample
	data     []row         // the sample of the data rows, which reading on overwrites
	above    []ledger.Role // of the rows before those that are no comments
	width    int           // of most data rows
	dataSpan int           // of the first of those
	header   []string      // nil if there is none
	units    []string      // by column, if a row gives them
	counts   []int         // the numbers before the data: of the points and the axes, or of the vertices and the edges

	headerLine, countLine int
	commentedHeader       bool
	doubtfulStart         bool // the first data row may be a title
	hasSignedVertices     bool // rows that begin as #12 are edges
}

func count(cells [][]byte, test func([]byte) bool) (n int) {
	for _, cell := range cells {
		if test(cell) {
			n++
		}
	}
	return n
}

// usualShape returns the commonest width and count of numbers among the rows with
// numbers. Of equals it takes the one with more numbers, and then the earlier.
func usualShape(rows []row) (width, numbers int) {
	votes, most := map[[2]int]int{}, 0
	for _, r := range rows {
		shape := [2]int{len(r.cells), count(r.cells, isValue)}
		if r.comment || shape[1] == 0 {
			continue
		}
		votes[shape]++
		if v := votes[shape]; v > most || v == most && shape[1] > numbers && (numbers < width || width == 1) {
			width, numbers, most = shape[0], shape[1], v
		}
	}
	return width, numbers
}

// findLayout tells the data from the titles, the header and the count before it.
// A row that might be mistyped data is an error, never a title.
func (t *reader) findLayout(rows []row) error {
	findHeader := t.findPointHeader
	switch last := len(rows) - 1; {
	case last < 0:
		return t.ErrorAt(0, "%w", ErrEmpty)
	case !slices.ContainsFunc(rows, func(r row) bool { return !r.comment }):
		return t.ErrorAt(0, "%w but for comments", ErrEmpty)
	case t.Kind == Points && t.Columns == nil && isTriangle(rows):
		return t.ErrorAt(rows[last].line, "each row is longer than the last, as in half a matrix of distances; save the pairs as an edge list, and give --terminals")
	case t.Records:
		findHeader = func([]row) (int, error) { t.first, t.width = 1, rows[0].span; return 0, nil }
	case t.Kind == Edges:
		findHeader = t.findEdgeHeader
	}
	header, err := findHeader(rows)
	if err != nil {
		return err
	}
	if header >= 0 {
		t.setHeader(rows[header])
	}
	t.first = max(t.first, header+1)
	for i := 0; i < t.first; i++ {
		switch role := t.roleAbove(rows, i, header); {
		case role == ledger.Data:
			t.first, t.doubtfulStart = i, header < 0 || i < header // so that reading it says what is wrong
		case !rows[i].comment:
			t.above = append(t.above, role)
		}
	}
	isComment := func(r row) bool {
		return r.comment || r.marked && (len(r.cells) != t.width || t.Kind == Edges && !t.hasSignedVertices)
	}
	t.data = slices.DeleteFunc(slices.Clone(rows[t.first:]), isComment)
	if len(t.data) == 0 {
		return t.ErrorAt(0, "there is nothing but a header and comments; a name that begins with a comment sign needs quotes")
	}
	return nil
}

func isTriangle(rows []row) bool {
	const least = 4
	rows = rows[max(len(rows)-least, 0):]
	for i, r := range rows[1:] {
		if r.comment || len(r.cells) != len(rows[i].cells)+1 {
			return false
		}
	}
	cells := rows[len(rows)-1].cells
	return len(rows) == least && count(cells, isNumber) >= len(cells)-1
}

// roleAbove returns that of a row above the first that is surely data.
func (t *reader) roleAbove(rows []row, i, header int) ledger.Role {
	r, under := rows[i], header >= 0 && i > header
	meant := count(r.cells, meantAsNumber)
	_, isHint := separatorHint(r.cells[0])
	switch {
	case r.comment, r.marked && (len(r.cells) != t.width || t.Kind == Edges):
		return ledger.Comment
	case i == header:
		return ledger.Header
	case isHint, r.stray && meant == 0 && bytes.ContainsAny(r.cells[0], "([{") && !bytes.ContainsAny(r.cells[0], "0123456789"):
		return ledger.Frame
	case t.takeCount(r):
		return ledger.Count
	case under && i == header+1 && t.givesUnits(r):
		t.units = texts(r.cells)
		return ledger.Units
	case i < header && (meant < len(r.cells) || rows[header].comment && meant == 0):
	case under && (meant > 0 || len(r.cells) == t.width), slices.ContainsFunc(r.cells, isGeometry):
		return ledger.Data
	case meant == 0 && (t.Header != No || len(r.cells) != t.width):
	case 2*meant <= len(r.cells) && len(r.cells) != t.width && meant < count(rows[min(t.first, len(rows)-1)].cells, isValue):
	case !r.stray || meantAsNumber(r.cells[0]) || bytes.ContainsAny(r.cells[0], "()[]"):
		return ledger.Data
	}
	return ledger.Title
}

func (t *reader) givesUnits(r row) bool {
	onlyUnderCost := t.Kind == Edges && len(r.cells[0])+len(r.cell(1)) == 0 && count(r.cells, isCost) == 0 && len(bytes.Join(r.cells[:len(r.cells)-1], nil)) == 0
	return onlyUnderCost || count(r.cells, unitName().Match) == len(r.cells)
}

func texts(cells [][]byte) (all []string) {
	for _, cell := range cells {
		all = append(all, string(cell))
	}
	return all
}

// takeCount notes a row that gives the number of points, perhaps with the dimension.
func (t *reader) takeCount(r row) bool {
	if len(r.cells) >= t.width || len(r.cells)+len(t.counts) > 2 {
		return false
	}
	counts := wholeNumbers(r.cells)
	if counts == nil || t.Kind != Edges && len(counts) == 2 && counts[1] != t.width && counts[1] != t.width-1 {
		return false
	}
	t.counts, t.countLine = append(t.counts, counts...), r.line
	return true
}

func (t *reader) checkCounts(points, dim int) error {
	switch c := t.counts; {
	case len(c) == 0, len(c) == 1 && c[0] == points, len(c) == 2 && (c[0] == points && c[1] == dim || c[0] == dim && c[1] == points):
		return nil
	case len(c) == 2:
		return t.ErrorAt(t.countLine, "the counts are %d and %d, but %d points of %d dimensions follow; if this is a title, use --skip %d", c[0], c[1], points, dim, t.countLine)
	}
	return t.ErrorAt(t.countLine, "the count is %d, but %d points follow; if this is a title, use --skip %d", t.counts[0], points, t.countLine)
}

// wholeNumbers returns the cells as numbers that could count something, or nil.
func wholeNumbers(cells [][]byte) (numbers []int) {
	for _, cell := range cells {
		n, err := strconv.Atoi(string(cell))
		if err != nil || n < 0 {
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}
