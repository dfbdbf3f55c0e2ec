package table

import (
	"bytes"
	"encoding/csv"
	"strings"
)

// Uncalculated stands for a spreadsheet's formula whose value the file lacks.
const Uncalculated = "=formula"

var oneLine = strings.NewReplacer("\n", " ", "\r", " ")

// TypedText lays out cells, a row a line, to be read with [Options.Typed].
func TypedText(rows [][]string) []byte {
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	w.Comma = '\t'
	for _, cells := range rows {
		for i, cell := range cells {
			cells[i] = oneLine.Replace(cell)
		}
		_ = w.Write(cells) // a buffer takes all
	}
	w.Flush()
	return text.Bytes()
}

// NumberCell returns a number whose point cannot be taken for a thousands separator.
func NumberCell(number string) string {
	if point := strings.IndexByte(number, '.'); point >= 0 && point == len(number)-len(".000") && !strings.ContainsAny(number, "eE") {
		return number + "0"
	}
	return number
}
