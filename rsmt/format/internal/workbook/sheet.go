package workbook

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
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
	out         *bufio.Writer
	shared      *sharedStrings
	row, column int // the last written, from 1
	kind        string
	cell        collector
	hasFormula  bool
	written     int
	complete    bool
}

func (b *Book) writeSheet(part string, shared *sharedStrings, to io.Writer) error {
	w := &sheetWriter{out: bufio.NewWriter(to), shared: shared}
	if err := b.walk(part, maxSheet, w.see); err != nil {
		return err
	}
	if !w.complete {
		return errors.New("the workbook is corrupt: its sheet does not end")
	}
	return w.out.Flush()
}

func (w *sheetWriter) see(t tag) error {
	switch {
	case t.opens("row"):
		row, _ := strconv.Atoi(t.attribute("r")) // without one, it is the next
		row = max(row, w.row+1)
		if row > maxRows {
			return fmt.Errorf("the sheet is past the limit of %d rows", maxRows)
		}
		newlines := row - max(w.row, 1)
		w.row, w.column = row, 0
		return w.put(strings.Repeat("\n", newlines))
	case t.opens("c"):
		column := max(columnOf(t.attribute("r")), w.column+1)
		if column > maxColumns {
			return fmt.Errorf("the sheet is past the limit of %d columns", maxColumns)
		}
		tabs := column - max(w.column, 1)
		w.column, w.kind, w.hasFormula, w.cell.text = column, t.attribute("t"), false, w.cell.text[:0]
		return w.put(strings.Repeat("\t", tabs))
	case t.opens("f"):
		w.hasFormula = true
	case t.closes("c"):
		text, err := w.value()
		return cmp.Or(err, w.put(text))
	case t.closes("sheetData"):
		w.complete = true
	}
	return w.cell.see(t)
}

func (w *sheetWriter) put(text string) error {
	w.written += len(text)
	if w.written > maxText {
		return fmt.Errorf("the sheet's text is past the limit of %d MiB", maxText>>20)
	}
	_, err := w.out.WriteString(text)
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
func (w *sheetWriter) value() (string, error) {
	text := w.cell.text
	switch {
	case len(text) == 0 && w.hasFormula && w.kind != "str":
		return "", fmt.Errorf("row %d has a formula without a value; open the workbook in a spreadsheet, and save it", w.row)
	case len(text) == 0:
		return "", nil
	case w.kind == "" || w.kind == "n":
		return shortNumber(string(bytes.TrimSpace(text))), nil
	case w.kind == "b":
		return strconv.FormatBool(text[0] == '1'), nil
	case w.kind == "s":
		i, err := strconv.Atoi(string(text))
		if err != nil || i < 0 || i >= len(w.shared.ends)-1 {
			return "", fmt.Errorf("the workbook is corrupt: row %d names a text that it lacks", w.row)
		}
		text = w.shared.text[w.shared.ends[i]:w.shared.ends[i+1]]
	}
	// In quotes, no text is taken for a comment.
	return `"` + strings.NewReplacer(`"`, `""`, "\n", " ", "\r", " ").Replace(string(text)) + `"`, nil
}

// shortNumber returns a fraction with the 15 digits that a spreadsheet shows. It stores 0.1 with 17.
func shortNumber(text string) string {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || x == math.Trunc(x) {
		return text
	}
	return strconv.FormatFloat(x, 'g', 15, 64)
}
