package workbook

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/table"
)

// The size of an Excel sheet, the most memory for the cells of one, and what each takes beside its text.
const maxRows, maxColumns, maxBytes, cellBytes = 1 << 20, 1 << 14, 400 << 20, 16

// Sheet is the content of one.
type Sheet struct {
	// Text is from [table.TypedText].
	Text []byte
	// Hidden is set for the columns, from 0, that are not shown.
	Hidden map[int]bool
	// Notes say what was left out or may surprise.
	Notes []string
}

type sheetReader struct {
	*cellReader
	Sheet
	rows              [][]string
	bytes, hiddenRows int
}

type row struct {
	Number   int    `xml:"r,attr"`
	IsHidden bool   `xml:"hidden,attr"`
	Cells    []cell `xml:"c"`
}

type columnRange struct {
	First    int  `xml:"min,attr"`
	Last     int  `xml:"max,attr"`
	IsHidden bool `xml:"hidden,attr"`
}

// An area is a merged cell or a table.
type area struct {
	Reference  string `xml:"ref,attr"` // such as A2:B4
	TotalsRows int    `xml:"totalsRowCount,attr"`
}

// Sheet reads the sheet of a number.
func (b *Book) Sheet(number int) (*Sheet, error) {
	const mostTables = 100
	part := b.parts[number]
	if part == "" {
		return nil, fmt.Errorf("the sheet %q is a chart, and has no cells", b.Sheets[number])
	}
	r := &sheetReader{cellReader: b.newCellReader(), Sheet: Sheet{Hidden: map[int]bool{}}}
	b.walk(part, sheetLimit, visitors{"col": decoded(r.hide), "row": decoded(r.addRow), "mergeCell": decoded(r.merge)})
	related := b.relations(part)
	for _, other := range related[:min(len(related), mostTables)] {
		if other.Kind == "table" {
			b.walk(other.Part, otherLimit, visitors{"table": decoded(r.dropTotals)})
		}
	}
	if b.err != nil {
		return nil, b.err
	}
	if r.hiddenRows > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("hidden or filtered rows were read like the others: %d", r.hiddenRows))
	}
	r.Text = table.TypedText(r.rows)
	return new(r.Sheet), nil
}

func (r *sheetReader) count(bytes int) {
	r.bytes += bytes
	if r.bytes > maxBytes {
		r.fail(fmt.Errorf("the sheet's cells are past the limit of %d MiB", maxBytes>>20))
	}
}

func (r *sheetReader) hide(c columnRange) {
	for column := max(c.First, 1); c.IsHidden && column <= min(c.Last, maxColumns); column++ {
		r.Hidden[column-1] = true
		r.count(cellBytes)
	}
}

func (r *sheetReader) addRow(given row) {
	number, column := max(given.Number, len(r.rows)+1), 0
	if number > maxRows {
		r.fail(fmt.Errorf("the sheet is past the limit of %d rows", maxRows))
		return
	}
	r.rows = append(r.rows, make([][]string, number-len(r.rows))...)
	for _, c := range given.Cells {
		stated, _ := placeOf(c.Reference)
		column = max(stated, column+1)
		r.set(number, column, r.text(c))
	}
	if given.IsHidden {
		r.hiddenRows++
	}
}

// set takes a row and a column from 1.
func (r *sheetReader) set(row, column int, text string) {
	if column > maxColumns {
		r.fail(fmt.Errorf("the sheet is past the limit of %d columns", maxColumns))
	}
	if text == "" || r.err != nil {
		return
	}
	cells := r.rows[row-1]
	missing := max(column-len(cells), 0)
	cells = append(cells, make([]string, missing)...)
	cells[column-1] = cmp.Or(cells[column-1], text)
	r.rows[row-1] = cells
	r.count(missing*cellBytes + len(text))
}

// merge repeats a merged cell in those of its rows that have others.
func (r *sheetReader) merge(a area) {
	start, end, _ := strings.Cut(a.Reference, ":")
	column, first := placeOf(start)
	_, last := placeOf(end)
	if first < 1 || first > len(r.rows) || column < 1 || column > len(r.rows[first-1]) {
		return
	}
	for row := first + 1; row <= min(last, len(r.rows)); row++ {
		r.count(1)
		if r.rows[row-1] != nil {
			r.set(row, column, r.rows[first-1][column-1])
		}
	}
}

func (r *sheetReader) dropTotals(a area) {
	_, end, _ := strings.Cut(a.Reference, ":")
	if _, last := placeOf(end); a.TotalsRows > 0 && 1 <= last && last <= len(r.rows) {
		r.rows[last-1] = nil
		r.Notes = append(r.Notes, fmt.Sprintf("row %d holds a table's totals, and was left out", last))
	}
}

// placeOf reads a reference such as AB12. What it lacks is 0.
func placeOf(reference string) (column, row int) {
	digits := strings.TrimLeftFunc(reference, func(c rune) bool { return 'A' <= c && c <= 'Z' })
	for _, c := range strings.TrimSuffix(reference, digits) {
		column = min(26*column+int(c-'A')+1, maxColumns+1)
	}
	row, _ = strconv.Atoi(digits)
	return column, row
}
