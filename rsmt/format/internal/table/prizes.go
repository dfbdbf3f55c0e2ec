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

func (t *reader) choosePrizes() (err error) {
	if t.Prizes != "" && t.Kind == Points {
		t.prizeColumn, err = t.lookUp("--prizes", t.Prizes)
	}
	return err
}

func (t *reader) readPrize(r *row) (decimal.Number, error) {
	number, currency := cutCurrency(r.cell(t.prizeColumn))
	t.currency = cmp.Or(t.currency, currency)
	if currency != "" && currency != t.currency {
		return decimal.Number{}, fmt.Errorf("the prize %s %w", source.Quote(r.cell(t.prizeColumn)), errMixedUnits)
	}
	prize, err := draft.ParsePrize(number, t.readNumber)
	if err != nil && string(r.cell(t.prizeColumn)) == Uncalculated {
		err = fmt.Errorf("%w%s", err, hintFor(r.cell(t.prizeColumn)))
	}
	return prize, err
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

// A Roll is a table of terminals with a column of prizes.
type Roll struct {
	// Rows are the header, which may be empty, and then the data. The prizes' own cells are empty.
	Rows [][]string
	// Prizes go by row of the data.
	Prizes []decimal.Number
}

// FindPrizes returns the row that names a column and that column, or -1. For a column by number, the row is a header above it, or -1.
func FindPrizes(rows [][]string, name string) (header, column int) {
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

// ReadRoll takes the result of FindPrizes on the [Cells] of s.
func ReadRoll(s *source.Source, o Options, header, column int) (*Roll, error) {
	t, roll := newReader(s, Options{Kind: Edges, Typed: o.Typed, Mark: o.Mark}), &Roll{Rows: [][]string{nil}}
	t.prizeColumn = column
	number := 0
	for r := new(row); t.next(r); {
		if r.comment {
			continue
		}
		cells := texts(r.cells)
		if number > header {
			t.data = append(t.data, row{line: r.line, cells: append(make([][]byte, column), bytes.Clone(r.cell(column)))})
			roll.Rows = append(roll.Rows, cells)
		} else {
			roll.Rows[0] = cells
		}
		if column < len(cells) {
			cells[column] = ""
		}
		number++
	}
	t.Mark = cmp.Or(t.Mark, t.detectMark([]int{column}))
	for _, r := range t.data {
		prize, err := t.readPrize(&r)
		if err != nil {
			return nil, t.ErrorAt(r.line, "%w", err)
		}
		roll.Prizes = append(roll.Prizes, prize)
	}
	return roll, nil
}
