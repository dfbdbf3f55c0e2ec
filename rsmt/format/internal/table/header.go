package table

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// findPointHeader finds the first row of the usual shape, and returns the one above it that names the columns, or -1.
func (t *reader) findPointHeader(rows []row) (int, error) {
	var numbers int
	t.width, numbers = usualShape(rows)
	if t.width == 0 {
		last := rows[len(rows)-1]
		cell := last.cells[max(slices.IndexFunc(last.cells, meantAsNumber), slices.IndexFunc(last.cells, sexagesimal().Match), 0)]
		if t.Kind == Boxes {
			return -1, t.ErrorAt(last.line, "there are no boxes: %s is not a number%s", source.Quote(cell), cmp.Or(hintFor(cell), noPolygons))
		}
		return -1, t.ErrorAt(last.line, "there are no points: %s is not a number%s", source.Quote(cell), cmp.Or(hintFor(cell), "; for an edge list, give --terminals"))
	}
	t.first = slices.IndexFunc(rows, func(r row) bool { return !r.comment && len(r.cells) == t.width && count(r.cells, isValue) >= numbers })
	if t.Header == No {
		return -1, nil
	}
	if header := t.findHeader(rows); header >= 0 {
		return header, nil
	}
	return -1, t.checkComments(rows)
}

func (t *reader) findHeader(rows []row) int {
	t.dataSpan = rows[t.first].span
	if t.Header == Yes && !slices.ContainsFunc(rows[:t.first], func(r row) bool { return !r.comment && len(r.cells) >= min(2, t.width) }) {
		return t.first
	}
	for i := t.first - 1; i >= 0; i-- {
		r := rows[i]
		cells := t.headerCells(r)
		axes := countAxes(cells, qualified)
		// Cells may be empty at the end of the header, or of the rows.
		padded := t.isDelimited() && len(cells) > 1 && (t.Typed || r.span == t.dataSpan) && (len(cells) > t.width || axes >= 2)
		fits := len(cells) == t.width || padded || t.lacksRowNames(r, cells)
		switch {
		case r.comment && fits && (axes >= min(2, t.width) || t.headsOnlyEdges(cells)) && count(cells, isNumber) == 0:
			return i
		case r.comment:
		case fits && (t.Header == Yes || count(cells, meantAsNumber) == 0):
			return t.aboveUnits(rows, i)
		case len(cells) >= t.width && axes >= 2 && (t.separator != blanks || countAxes(cells[:axes], qualified) == axes || hasWidth(rows[t.first:], len(cells))):
			return i
		case len(cells) == t.width && len(cells[0]) == 0 && isRange(cells[1:]) && len(rows[t.first].cells[0]) > 0:
			return i // pandas, with columns that have no names
		}
	}
	return -1
}

// headsOnlyEdges reports whether a comment begins with the ends of an edge, as prose does not.
func (t *reader) headsOnlyEdges(cells [][]byte) bool {
	return t.Kind == Points && t.Columns == nil && t.Dim == 0 && slices.Equal(Ends(texts(cells)), []int{0, 1}) && len(cells[0]) > 1
}

func (t *reader) isDelimited() bool { return t.separator != blanks && t.separator != tuples }

// lacksRowNames reports whether a header may be as R writes it, without a cell for the names of the rows.
func (t *reader) lacksRowNames(r row, cells [][]byte) bool {
	head, _ := t.Head()
	short := len(cells) == t.width-1 && t.width > 2 && !t.Typed && (r.span < t.width || r.comment)
	mayBeCut := t.separator == ',' && len(cells) > 2 // at a comma in a number or a text
	return short && (bytes.Contains(head, []byte("\n\"")) || isAxis(string(cells[0])) || t.Kind == Edges && namesEnds(texts(cells)) && !mayBeCut)
}

func hasWidth(rows []row, width int) bool {
	return slices.ContainsFunc(rows, func(r row) bool { return !r.comment && len(r.cells) == width })
}

// aboveUnits returns the row above i if that names axes and row i, which may give their units, does not.
func (t *reader) aboveUnits(rows []row, i int) int {
	if i == 0 {
		return i
	}
	above := t.headerCells(rows[i-1])
	if len(above) == t.width && countAxes(above, geographic) > countAxes(rows[i].cells, geographic) && (!rows[i-1].comment || count(rows[i].cells, unitName().Match) == t.width) {
		return i - 1
	}
	return i
}

// isRange reports whether the cells are 0, 1, 2 and so on.
func isRange(cells [][]byte) bool {
	for i, cell := range cells {
		if string(cell) != strconv.Itoa(i) {
			return false
		}
	}
	return len(cells) > 0
}

const (
	commentSigns = "#%/"
	unitAfter    = `( ?[(\[][^)\]]*[)\]])?`
)

// uncomment returns the cells of a row without its comment sign, unless that names a column.
func (t *reader) uncomment(r row) [][]byte {
	if !r.comment {
		return r.cells
	}
	first := bytes.TrimSpace(bytes.TrimLeft(r.cells[0], commentSigns))
	if len(first) == 0 && len(r.cells) != t.width && r.span != t.dataSpan {
		return r.cells[1:]
	}
	return append([][]byte{first}, r.cells[1:]...)
}

var (
	// Where blanks separate, a name is a word with its unit, or a usual phrase; "Ref X" may be one name or two.
	headerWord   = pattern(`[^\s,;|]+` + unitAfter)
	headerPhrase = pattern(`(?i)("[^"]*"|(mid|center|centre) [xyz]\b|(point|pt) (number|no|id|name)\b|[^\s,;|]+)` + unitAfter)
	partPhrase   = pattern(`(?i)((mid|center|centre|ref|pad|pos) [xyz]\b|[^\s,;|]+)` + unitAfter)
	headerCell   = pattern(`[^\s,;|]([^\t,;|]*[^\s,;|])?`)
	headerLabel  = pattern(`(?i)^[#%/\s]*((columns?|fields|format|variables)\s*[:=]?)?`)
)

// recut finds the names in a row whose separator may not be that of the data.
func recut(r row, name *regexp.Regexp, separator byte) [][]byte {
	line := bytes.Join(r.cells, []byte{separator})
	return name.FindAll(headerLabel().ReplaceAll(line, nil), maxColumns)
}

func namesAxes(r row) bool { return countAxes(recut(r, headerWord(), ' '), geographic) >= 2 }

// headerCells returns the names that a row would give the columns.
func (t *reader) headerCells(r row) [][]byte {
	cells := t.uncomment(r)
	if len(cells) == t.width && (!r.comment || t.separator != blanks) || t.isDelimited() && (!r.comment || r.span == t.dataSpan) && len(cells) > 1 || !namesAxes(r) {
		return cells
	}
	for _, name := range [...]*regexp.Regexp{headerCell(), headerWord(), headerPhrase(), partPhrase()} {
		if names := recut(r, name, t.separator); len(names) == t.width {
			return names
		}
	}
	return cells
}

func (t *reader) setHeader(r row) {
	cells := t.headerCells(r)
	t.headerLine, t.commentedHeader = r.line, r.comment
	if t.lacksRowNames(r, cells) {
		t.header = append(t.header, "")
	}
	t.header = append(t.header, texts(cells)...)
}

// checkComments looks for a row above the data that names axes, but does not fit as a header.
func (t *reader) checkComments(rows []row) error {
	at := slices.IndexFunc(rows[:t.first], namesAxes)
	if at < 0 || t.Columns != nil || t.Dim != 0 || t.Kind == Boxes {
		return nil
	}
	names := recut(rows[at], headerWord(), ' ')
	if _, numbers := usualShape(rows[t.first:]); numbers <= countAxes(names, geographic) {
		return nil
	}
	if !rows[at].comment && len(names) > t.width || hasWordOf(strings.Join(texts(names), " "), neverAxisWords) {
		return t.ErrorAt(rows[at].line, "this seems to name the columns, but not one for one; say which are coordinates, as with --columns 1,2")
	}
	t.note("line %d names fewer axes than were read; --columns picks some", rows[at].line)
	return nil
}
