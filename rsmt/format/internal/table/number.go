package table

import (
	"bytes"
	"cmp"
	"errors"
	"regexp"
	"strings"
	"sync"
	"unicode"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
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

// isNumber reports whether a cell is a number under some mark, even one out of range.
func isNumber(cell []byte) bool {
	if _, err := decimal.Parse(cell); !errors.Is(err, decimal.ErrSyntax) {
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
func meantAsNumber(cell []byte) bool { return isNumber(cell) || numberLike().Match(cell) }

// read reads a cell. One like 1,234 or 1.234 goes by the mark m, or else sets it.
func (m *Mark) read(cell []byte, separator byte) (decimal.Number, error) {
	if *m != ',' || bytes.IndexByte(cell, '.') < 0 {
		if n, err := decimal.Parse(cell); !errors.Is(err, decimal.ErrSyntax) {
			if n.Exp < 0 {
				*m = cmp.Or(*m, '.')
			}
			return n, err
		}
	}
	point, comma, needs, ambiguous, err := readings(cell)
	*m = cmp.Or(*m, needs)
	if ambiguous && *m == 0 {
		// Semicolons separate cells where commas are taken for fractions.
		if separator != ';' {
			return point, errAmbiguousMark
		}
		*m = ','
	}
	if *m == ',' {
		return comma, err
	}
	return point, err
}
