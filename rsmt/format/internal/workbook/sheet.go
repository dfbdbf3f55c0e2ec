package workbook

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/steiner/steiner/rsmt/format/internal/table"
)

// The size of an Excel sheet, and the most text that one may give.
const maxRows, maxColumns, maxText = 1 << 20, 1 << 14, 256 << 20

// sharedStrings are the texts that cells refer to by number.
type sharedStrings struct {
	text []byte
	ends []int32
}

func (b *Book) readStrings() (*sharedStrings, error) {
	shared := &sharedStrings{ends: []int32{0}}
	if b.strings == "" {
		return shared, nil
	}
	var c collector
	return shared, b.walk(b.strings, maxPart, func(t tag) error {
		if t.closes("si") {
			shared.text = append(shared.text, c.text...)
			shared.ends, c.text = append(shared.ends, int32(len(shared.text))), c.text[:0]
		}
		return c.see(t)
	})
}

type sheetWriter struct {
	book   *Book
	part   string
	shared *sharedStrings
	isDate []bool         // by style
	merges map[int][]area // by first row
	totals map[int]bool
	notes  []string

	out         *bufio.Writer
	row, column int // the last seen, from 1
	cells       [][]byte
	carried     []carry // by column
	kind        string
	style       int
	cell        collector
	hasFormula  bool
	hidden      int // rows
	written     int
	complete    bool
}

// A carry is a merged cell, which stands in each row down to its last.
type carry struct {
	text    []byte
	lastRow int
}

func (b *Book) newSheetWriter(part string) (w *sheetWriter, err error) {
	w = &sheetWriter{book: b, part: part}
	w.merges, err = b.merges(part)
	if err != nil {
		return nil, err
	}
	var errs [3]error
	w.shared, errs[0] = b.readStrings()
	w.isDate, errs[1] = b.dateStyles()
	w.totals, errs[2] = b.totals(part)
	return w, cmp.Or(errs[:]...)
}

func (w *sheetWriter) write(to io.Writer) error {
	w.out = bufio.NewWriter(to)
	if err := w.book.walk(w.part, maxSheet, w.see); err != nil {
		return err
	}
	if !w.complete {
		return errors.New("the workbook is corrupt: its sheet does not end")
	}
	if w.hidden > 0 {
		w.notes = append(w.notes, fmt.Sprintf("hidden or filtered rows were read like the others: %d", w.hidden))
	}
	return w.out.Flush()
}

func (w *sheetWriter) see(t tag) error {
	switch {
	case t.opens("row"):
		row := max(t.number("r"), w.row+1)
		if row > maxRows {
			return fmt.Errorf("the sheet is past the limit of %d rows", maxRows)
		}
		newlines := row - max(w.row, 1)
		w.row, w.column, w.cells = row, 0, w.cells[:0]
		if t.isSet("hidden") {
			w.hidden++
		}
		return w.put(bytes.Repeat([]byte("\n"), newlines))
	case t.opens("c"):
		w.column = max(columnOf(t.attribute("r")), w.column+1)
		if w.column > maxColumns {
			return fmt.Errorf("the sheet is past the limit of %d columns", maxColumns)
		}
		w.kind, w.style, w.hasFormula, w.cell.text = t.attribute("t"), t.number("s"), false, w.cell.text[:0]
	case t.opens("f"):
		w.hasFormula = true
	case t.closes("c") && w.column > len(w.cells):
		text, err := w.value()
		w.cells, w.written = append(append(w.cells, make([][]byte, w.column-1-len(w.cells))...), text), w.written+len(text)
		return cmp.Or(err, w.put(nil))
	case t.closes("row"):
		return w.finishRow()
	case t.closes("sheetData"):
		w.complete = true
	}
	return w.cell.see(t)
}

func (w *sheetWriter) finishRow() error {
	if w.totals[w.row] {
		w.notes = append(w.notes, fmt.Sprintf("row %d holds a table's totals, and was left out", w.row))
		return w.put([]byte("# totals"))
	}
	for _, a := range w.merges[w.row] {
		if a.column <= len(w.cells) {
			w.carried = append(w.carried, make([]carry, max(a.column-len(w.carried), 0))...)
			w.carried[a.column-1] = carry{w.cells[a.column-1], a.lastRow}
		}
	}
	if len(w.cells) > 0 {
		w.cells = append(w.cells, make([][]byte, max(len(w.carried)-len(w.cells), 0))...)
	}
	for column, c := range w.carried[:min(len(w.carried), len(w.cells))] {
		if w.row <= c.lastRow && len(w.cells[column]) == 0 {
			w.cells[column], w.written = c.text, w.written+len(c.text)
		}
	}
	w.written += len(w.cells)
	if err := w.put(nil); err != nil {
		return err
	}
	_, err := w.out.Write(bytes.Join(w.cells, []byte("\t")))
	return err
}

func (w *sheetWriter) put(text []byte) error {
	w.written += len(text)
	if w.written > maxText {
		return fmt.Errorf("the sheet's text is past the limit of %d MiB", maxText>>20)
	}
	_, err := w.out.Write(text)
	return err
}

// columnOf returns the number of the column in a reference such as AB12, or 0.
func columnOf(reference string) (column int) {
	for _, c := range reference {
		if c < 'A' || c > 'Z' || column > maxColumns {
			break
		}
		column = 26*column + int(c-'A') + 1
	}
	return column
}

// value returns the cell in hand as a table has it.
func (w *sheetWriter) value() ([]byte, error) {
	text, isNumber := w.cell.text, w.kind == "" || w.kind == "n"
	switch {
	case w.hasFormula && (w.book.stale || len(text) == 0 && w.kind != "str"):
		return []byte(table.Uncalculated), nil
	case len(text) == 0:
		return nil, nil
	case isNumber && 0 <= w.style && w.style < len(w.isDate) && w.isDate[w.style]:
		days, _ := strconv.ParseFloat(string(text), 64) // a date serves only as a name
		moment := time.Unix(w.book.epoch.Unix()+int64(math.Round(days*24*60*60)), 0).UTC()
		return bytes.TrimSuffix(moment.AppendFormat(nil, time.DateTime), []byte(" 00:00:00")), nil
	case isNumber:
		return table.AppendNumber(nil, []byte(shortNumber(string(bytes.TrimSpace(text))))), nil
	case w.kind == "b":
		return strconv.AppendBool(nil, text[0] == '1'), nil
	case w.kind == "s":
		i, err := strconv.Atoi(string(text))
		if err != nil || i < 0 || i >= len(w.shared.ends)-1 {
			return nil, fmt.Errorf("the workbook is corrupt: row %d names a text that it lacks", w.row)
		}
		text = w.shared.text[w.shared.ends[i]:w.shared.ends[i+1]]
	}
	return table.AppendText(nil, unescape(text)), nil
}

var escape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[[:xdigit:]]{4}_`) })

// unescape restores the characters that XML cannot hold, such as _x000D_.
func unescape(text []byte) []byte {
	if !bytes.Contains(text, []byte("_x")) {
		return text
	}
	return escape().ReplaceAllFunc(text, func(code []byte) []byte {
		r, _ := strconv.ParseUint(string(code[2:6]), 16, 16) // the pattern has checked it
		return utf8.AppendRune(nil, rune(r))
	})
}

// shortNumber returns a fraction with the 15 digits that a spreadsheet shows. It stores 0.1 with 17.
func shortNumber(text string) string {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || x == math.Trunc(x) {
		return text
	}
	return strconv.FormatFloat(x, 'g', 15, 64)
}
