package table

import (
	"bytes"
	"errors"
	"slices"
	"strconv"

	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// ErrEmpty is the cause for a file with nothing but comments.
var ErrEmpty = errors.New("there are no points: the file is empty")

var unitName = pattern(`(?i)^([(\[].*[)\]]|[nuµmcdk]?m|in|inch|ft|mil|px|dbu|-*)$`)

// A layout says where a table's data begins, and what comes before.
type layout struct {
	first     int      // the index of the first data row among the rows
	data      []row    // the sample of the data rows
	width     int      // of most data rows
	header    []string // nil if there is none
	counts    []int    // the numbers before the data: of the points, and perhaps of the axes
	countLine int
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
		shape := [2]int{len(r.cells), count(r.cells, isNumber)}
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
// A row that might be a mistyped point is an error, never a title.
func (t *reader) findLayout(rows []row) error {
	var numbers int
	t.width, numbers = usualShape(rows)
	if t.width == 0 {
		if i := slices.IndexFunc(rows, func(r row) bool { return !r.comment }); i >= 0 {
			last := rows[len(rows)-1]
			return t.ErrorAt(last.line, "there are no points: %s is not a number; for an edge list, give --terminals", source.Quote(last.cells[0]))
		}
		return t.ErrorAt(0, "%w", ErrEmpty)
	}
	t.first = slices.IndexFunc(rows, func(r row) bool {
		return !r.comment && len(r.cells) == t.width && count(r.cells, isNumber) >= numbers
	})
	header := -1
	if t.Header != No {
		header = t.findHeader(rows)
	}
	if header >= 0 {
		t.setHeader(rows[header])
	} else if err := t.checkComments(rows); err != nil {
		return err
	}
	t.first = max(t.first, header+1)
	for i, r := range rows[:t.first] {
		meant := count(r.cells, meantAsNumber)
		switch {
		case r.comment || r.marked && len(r.cells) != t.width || i == header || t.takeCount(r):
		case header >= 0 && i == header+1 && count(r.cells, unitName().Match) == len(r.cells):
		case i < header && (meant < len(r.cells) || rows[header].comment && meant == 0):
		case i > header && header >= 0 && len(r.cells) == t.width:
			t.first = i // under a header, only a row of units is no point
		case meant == 0 && t.Header != No || 2*meant <= len(r.cells) && len(r.cells) != t.width && meant < numbers:
		case r.stray && !meantAsNumber(r.cells[0]) && !bytes.ContainsAny(r.cells[0], "()[]"):
		default:
			t.first = i // so that reading it says what is wrong
			t.doubtfulStart = header < 0 || i < header
		}
		if t.first == i {
			break
		}
	}
	t.data = slices.DeleteFunc(slices.Clone(rows[t.first:]), func(r row) bool { return r.comment || r.marked && len(r.cells) != t.width })
	if len(t.data) == 0 {
		return t.ErrorAt(0, "there are no points after the header")
	}
	return nil
}

// takeCount notes a row that gives the number of points, perhaps with the dimension.
func (t *reader) takeCount(r row) bool {
	if len(r.cells) >= t.width || len(r.cells)+len(t.counts) > 2 {
		return false
	}
	var counts []int
	for _, cell := range r.cells {
		n, err := strconv.Atoi(string(cell))
		if err != nil || n < 0 {
			return false
		}
		counts = append(counts, n)
	}
	if len(counts) == 2 && counts[1] != t.width && counts[1] != t.width-1 {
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
