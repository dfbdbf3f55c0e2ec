package table

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"unicode"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// TermColumns has the column of each term, or -1.
type TermColumns [draft.TermCount]int

var noTermColumns = TermColumns{-1, -1, -1}

func (t *reader) chooseTerms() (err error) {
	for term, name := range t.Terms {
		if name != "" && t.Kind == Points && err == nil {
			t.termColumns[term], err = t.lookUp(draft.Term(term).Flag(), name)
		}
	}
	return err
}

// setTerms gives the last point those of a row.
func (t *reader) setTerms(r *row) error {
	values, err := t.readTerms(r)
	for term, column := range t.termColumns {
		if column >= 0 {
			t.draft.Set(draft.Term(term), t.draft.Points()-1, values[term])
		}
	}
	return err
}

func (t *reader) readTerms(r *row) (values draft.Values, err error) {
	for term := draft.Term(0); term < draft.TermCount && err == nil; term++ {
		values[term], err = t.readTerm(term, r.cell(t.termColumns[term]))
	}
	return values, err
}

func (t *reader) readTerm(term draft.Term, cell []byte) (decimal.Number, error) {
	number, currency := cutCurrency(cell)
	t.currency = cmp.Or(t.currency, currency)
	if currency != "" && currency != t.currency {
		return decimal.Number{}, fmt.Errorf("the %s %s %w", term.Noun(), source.Quote(cell), errMixedUnits)
	}
	value, err := term.Parse(number, t.readNumber)
	if err != nil && string(cell) == Uncalculated {
		err = fmt.Errorf("%w%s", err, hintFor(cell))
	}
	return value, err
}

// cutCurrency takes a sign such as $ off either end of a number.
func cutCurrency(cell []byte) (number []byte, currency string) {
	isSign := func(r rune) bool { return unicode.Is(unicode.Sc, r) }
	number = bytes.TrimSpace(bytes.TrimFunc(cell, isSign))
	if len(number) == 0 || len(number) == len(cell) {
		return cell, ""
	}
	return number, string(bytes.TrimSpace(bytes.Replace(cell, number, nil, 1)))
}

// A Roll is a table of terminals with columns of terms.
type Roll struct {
	// Rows are the header, which may be empty, and then the data. The terms' own cells are empty.
	Rows [][]string
	// Values go by row of the data.
	Values []draft.Values
}

// FindTerms returns the last row that names one of some columns, or -1, and the columns.
func FindTerms(rows [][]string, names draft.Columns) (header int, columns TermColumns) {
	header = -1
	for term, name := range names {
		var own int
		own, columns[term] = findColumn(rows, name)
		header = max(header, own)
	}
	return header, columns
}

// findColumn returns the row that names a column and that column, or -1. For a column by number, the row is a header above it, or -1.
func findColumn(rows [][]string, name string) (header, column int) {
	if name == "" || len(rows) == 0 {
		return -1, -1
	}
	for i, cells := range rows[:min(len(rows), sampleRows)] {
		column = Find(cells, name, 0)
		if column >= 0 && !IsNumber(name) {
			return i, column
		}
	}
	column = Find(nil, name, len(slices.MaxFunc(rows, func(a, b []string) int { return cmp.Compare(len(a), len(b)) })))
	if 0 <= column && column < len(rows[0]) && rows[0][column] != "" && !meantAsNumber([]byte(rows[0][column])) {
		return 0, column
	}
	return -1, column
}

// ReadRoll takes the result of FindTerms on the [Cells] of s.
func ReadRoll(s *source.Source, o Options, header int, columns TermColumns) (*Roll, error) {
	t, roll := newReader(s, Options{Kind: Edges, Typed: o.Typed, Mark: o.Mark}), &Roll{Rows: [][]string{nil}}
	t.termColumns = columns
	used, number := slices.DeleteFunc(slices.Clone(columns[:]), func(column int) bool { return column < 0 }), 0
	for r := new(row); t.next(r); {
		if r.comment {
			continue
		}
		cells, kept := texts(r.cells), row{line: r.line, cells: make([][]byte, slices.Max(used)+1)}
		for _, column := range used {
			kept.cells[column] = bytes.Clone(r.cell(column))
			if column < len(cells) {
				cells[column] = ""
			}
		}
		if number > header {
			t.data, roll.Rows = append(t.data, kept), append(roll.Rows, cells)
		} else {
			roll.Rows[0] = cells
		}
		number++
	}
	t.Mark = cmp.Or(t.Mark, t.detectMark(used))
	for _, r := range t.data {
		values, err := t.readTerms(&r)
		if err != nil {
			return nil, t.ErrorAt(r.line, "%w", err)
		}
		roll.Values = append(roll.Values, values)
	}
	return roll, nil
}
