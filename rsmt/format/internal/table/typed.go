package table

import (
	"bytes"
	"strings"
)

// These write the cells of a text that is read with [Options.Typed].

// Uncalculated stands for a spreadsheet's formula whose value the file lacks.
const Uncalculated = "=formula"

var oneLine = strings.NewReplacer(`"`, `""`, "\n", " ", "\r", " ")

// AppendText writes a cell in quotes, where no text is taken for a comment.
func AppendText(dst, text []byte) []byte {
	return append(append(append(dst, '"'), oneLine.Replace(string(text))...), '"')
}

// AppendNumber writes a number so that its point cannot be taken for a thousands separator.
func AppendNumber(dst, number []byte) []byte {
	dst = append(dst, number...)
	if point := bytes.IndexByte(number, '.'); point >= 0 && point == len(number)-len(".000") && !bytes.ContainsAny(number, "eE") {
		dst = append(dst, '0')
	}
	return dst
}
