package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// Mark is the character that sets off a fraction: '.', ',', or 0 if it is not known.
type Mark byte

var errAmbiguousMark = errors.New("could have a decimal comma or a thousands separator; say which with --decimal comma or --decimal point")

// pattern compiles an expression on first use, which keeps the program's start quick.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// grouped matches the numbers with thousands separators, for each decimal mark.
var grouped = map[Mark]func() *regexp.Regexp{
	'.': pattern(`^[-+]?[1-9]\d{0,2}([,'’\x{a0}\x{202f}\x{2009}]\d{3})+(\.\d*)?$`),
	',': pattern(`^[-+]?[1-9]\d{0,2}([.'’\x{a0}\x{202f}\x{2009}]\d{3})+(,\d*)?$`),
}

// plain undoes what word processors and input methods do to numbers.
func plain(r rune) rune {
	switch {
	case r == '−' || r == '–':
		return '-'
	case '！' <= r && r <= '～':
		return r - '！' + '!'
	case r == '\u200b' || r == '\u200e' || r == '\u200f' || r == '\ufeff':
		return -1
	}
	return r
}

// readWith reads a cell under one decimal mark.
func readWith(cell []byte, mark Mark) (decimal.Number, error) {
	if bytes.ContainsAny(cell, string(rune(','+'.'-mark))+"'’\u00a0\u202f\u2009") {
		if !grouped[mark]().Match(cell) {
			return decimal.Number{}, decimal.ErrSyntax
		}
		cell = bytes.Map(func(r rune) rune {
			if r == rune(mark) || strings.ContainsRune("+-0123456789", r) {
				return r
			}
			return -1
		}, cell)
	}
	return decimal.Parse(bytes.Replace(cell, []byte{byte(mark)}, []byte{'.'}, 1))
}

// readings returns a cell's value under each mark, and the mark that it needs:
// 0 if both give the same, or if it is no number. If they differ, it is ambiguous.
func readings(cell []byte) (point, comma decimal.Number, needs Mark, ambiguous bool, err error) {
	cell = bytes.Trim(bytes.TrimSpace(bytes.Map(plain, cell)), "'")
	point, err = readWith(cell, '.')
	comma, commaErr := readWith(cell, ',')
	switch {
	case err == nil && commaErr == nil:
		return point, comma, 0, point != comma, nil
	case err == nil:
		return point, point, '.', false, nil
	case commaErr == nil:
		return comma, comma, ',', false, nil
	}
	return point, comma, 0, false, err
}

var hemisphere = pattern(`^(?:[NSEW] ?(\d[\d.,]*)°?|(\d[\d.,]*) ?°? ?[NSEW])$`)

// signed turns the letter of a hemisphere into a sign.
func signed(cell []byte) []byte {
	match := hemisphere().FindSubmatch(cell)
	if match == nil {
		return cell
	}
	if bytes.ContainsAny(cell, "SW") {
		return slices.Concat([]byte("-"), match[1], match[2])
	}
	return slices.Concat(match[1], match[2])
}

// isValue reports whether a cell holds a number or a point.
func isValue(cell []byte) bool { return isNumber(cell) || isGeometry(cell) }

var (
	date        = pattern(`^\d{4}-\d\d-\d\d|^\d\d?[./]\d\d?[./]\d{4}`)
	sexagesimal = pattern(`\d ?[°º] ?[\d.]+ ?['′’]|(^|[,;])[NSEW] ?\d+[.°]|\d[°'"]? ?[NSEW]$|^[NSEW],\d`)
)

// hintFor says what to do about a cell that is no number, if it is of a known kind.
func hintFor(cell []byte) string {
	switch {
	case string(cell) == Uncalculated:
		return ", but a formula that was never calculated; open the workbook in a spreadsheet, and save it"
	case date().Match(cell):
		return ", but a date; --columns picks the others"
	case sexagesimal().Match(cell):
		return "; convert minutes and hemispheres to decimal degrees with a sign"
	case len(cell) == 0:
		return ", as the cell is empty"
	}
	return ""
}

// isNumber reports whether a cell is a number under some mark, even one out of range.
func isNumber(cell []byte) bool {
	if _, err := decimal.Parse(cell); !errors.Is(err, decimal.ErrSyntax) || string(cell) == Uncalculated {
		return true
	}
	if !bytes.ContainsFunc(cell, func(r rune) bool { r = plain(r); return '0' <= r && r <= '9' }) {
		return false
	}
	cell, _ = cutUnit(cell)
	_, _, _, _, err := readings(cell)
	return !errors.Is(err, decimal.ErrSyntax)
}

// cutUnit takes a unit of length or a degree sign off the end of a cell.
func cutUnit(cell []byte) (number []byte, unit string) {
	number = bytes.TrimRightFunc(cell, func(r rune) bool { return unicode.IsLetter(r) || r == '°' })
	unit = strings.ToLower(string(cell[len(number):]))
	if !unitWords[unit] && unit != "°" {
		return cell, ""
	}
	return bytes.TrimSpace(number), unit
}

var numberLike = pattern(`(?i)^([-+−]?[.,]?\d|(na|null|none|n/a|#[a-z/0]+[!?]?|\?|-)$)`)

// meantAsNumber reports whether a cell is a number, a mistyped one, or a mark for a missing one.
func meantAsNumber(cell []byte) bool { return isValue(cell) || numberLike().Match(cell) }

// readNumber reads a cell. One like 1,234 or 1.234 goes by the table's mark, or else sets it.
func (t *reader) readNumber(cell []byte) (decimal.Number, error) {
	m := &t.Mark
	if *m != ',' || bytes.IndexByte(cell, '.') < 0 {
		if n, err := decimal.Parse(cell); !errors.Is(err, decimal.ErrSyntax) {
			if n.Exp < 0 && !t.Typed {
				*m = cmp.Or(*m, '.')
			}
			return n, err
		}
	}
	point, comma, needs, ambiguous, err := readings(cell)
	*m = cmp.Or(*m, needs)
	if ambiguous && *m == 0 {
		// Semicolons separate cells where commas are taken for fractions.
		if t.separator != ';' {
			return point, errAmbiguousMark
		}
		*m = ','
	}
	if *m == ',' {
		return comma, err
	}
	return point, err
}

var errMixedUnits = errors.New("does not have the unit of the numbers before it; convert them to one")

func (t *reader) readCell(r *row, column int) (decimal.Number, error) {
	cell, unit := r.cell(column), ""
	n, err := decimal.Parse(cell)
	if err == nil && t.sawBare && (n.Exp == 0 && t.Mark != ',' || t.Mark == '.') { // as nearly all cells do
		return n, nil
	}
	n, err = t.readNumber(cell)
	if err != nil {
		cell, unit = cutUnit(cell)
		n, err = t.readNumber(cell)
	}
	if err == nil && n.Digits != 0 {
		if unit != t.unit && (t.unit != "" || t.sawBare) {
			err = errMixedUnits
		}
		t.unit, t.sawBare = unit, unit == ""
	}
	if err != nil {
		return n, fmt.Errorf("%s in column %s %w%s", source.Quote(r.cell(column)), strings.Trim(source.Quote([]byte(t.title(column))), `"`), err, hintFor(cell))
	}
	return n, nil
}

// NumberReader returns a function that reads the texts of one column in turn.
func NumberReader(title string) func(cell []byte) (decimal.Number, error) {
	t := &reader{Options: Options{Typed: true}, layout: layout{header: []string{title}}}
	return func(cell []byte) (decimal.Number, error) { return t.readCell(&row{cells: [][]byte{cell}}, 0) }
}

// IsNumber reports whether a text is one, as a table may write it.
func IsNumber(text string) bool { return isNumber([]byte(text)) }

func (t *reader) readCells(r *row, list *draft.List[decimal.Number]) error {
	for _, column := range t.columns {
		n, err := t.readCell(r, column)
		if err != nil && column == t.layerColumn {
			n, err = t.draft.ParseLayer(r.cell(column), *t.LowestLayer)
		}
		if err != nil {
			return err
		}
		list.Add(n)
	}
	return nil
}
