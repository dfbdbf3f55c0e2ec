package workbook

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// This file reads what changes the meaning of cells, but stands apart from them.

// An area is a range of cells, such as A2:B4.
type area struct{ column, row, lastRow int }

func areaOf(reference string) area {
	first, last, _ := strings.Cut(reference, ":")
	rowOf := func(cell string) int {
		row, _ := strconv.Atoi(strings.TrimLeftFunc(cell, func(r rune) bool { return r > '9' })) // none is row 0
		return row
	}
	return area{columnOf(first), rowOf(first), rowOf(last)}
}

var (
	mergeCell = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`<(?:\w+:)?mergeCell\s[^>]*ref=["']([A-Z\d:]+)`) })
	// literal matches the parts of a number format that are no codes.
	literal = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`) })
)

// merges returns the cells that are merged downwards, by their first row. They are listed
// after all the rows, so a quick pass looks for them without parsing those.
func (b *Book) merges(part string) (map[int][]area, error) {
	file, err := b.find(part, maxSheet)
	if err != nil {
		return nil, err
	}
	content, err := file.Open()
	if err != nil {
		return nil, fmt.Errorf("the workbook is corrupt: %w", err)
	}
	defer content.Close()
	merged, count := map[int][]area{}, 0
	for r := bufio.NewReader(content); err == nil || errors.Is(err, bufio.ErrBufferFull); {
		var text []byte
		text, err = r.ReadSlice('>')
		if !bytes.Contains(text, []byte("mergeCell")) {
			continue
		}
		if match := mergeCell().FindSubmatch(text); match != nil {
			if a := areaOf(string(match[1])); a.lastRow > a.row && 0 < a.column && a.column <= maxColumns {
				merged[a.row], count = append(merged[a.row], a), count+1
			}
		}
		if count > maxRows {
			return nil, fmt.Errorf("the sheet is past the limit of %d merged cells", maxRows)
		}
	}
	return merged, nil // reading the rows reports any fault
}

// totals returns the rows in which the sheet's tables add up their columns.
func (b *Book) totals(part string) (map[int]bool, error) {
	const mostTables = 100
	related, err := b.relations(part)
	rows := map[int]bool{}
	for _, r := range related[:min(len(related), mostTables)] {
		if r.kind == "table" && err == nil {
			err = b.walk(r.part, maxToken, func(t tag) error {
				if t.opens("table") && t.number("totalsRowCount") > 0 {
					rows[areaOf(t.attribute("ref")).lastRow] = true
				}
				return nil
			})
		}
	}
	return rows, err
}

// dateStyles returns, for each style of cells, whether it shows a number as a date or a time.
func (b *Book) dateStyles() (isDate []bool, err error) {
	if b.styles == "" {
		return nil, nil
	}
	custom, inCellStyles := map[int]bool{}, false
	err = b.walk(b.styles, maxPart, func(t tag) error {
		switch id := t.number("numFmtId"); {
		case t.opens("numFmt") && isDate == nil:
			codes := strings.ToLower(literal().ReplaceAllString(t.attribute("formatCode"), ""))
			custom[id] = strings.ContainsAny(codes, "ymdhs") && !strings.ContainsAny(codes, "#?") && !strings.HasPrefix(codes, "0") && !strings.HasPrefix(codes, "general")
		case t.name == "cellXfs":
			inCellStyles = !t.isEnd
		case t.opens("xf") && inCellStyles:
			isDate = append(isDate, 14 <= id && id <= 22 || 45 <= id && id <= 47 || custom[id]) // the built-in ones of ECMA-376, 18.8.30
		}
		return nil
	})
	return isDate, err
}
