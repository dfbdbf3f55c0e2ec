package table

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"unicode"

	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// The separators that are not characters.
const (
	blanks byte = ' ' // any run of spaces and tabs
	tuples byte = '(' // each pair of brackets holds a row
)

// maxColumns is the most cells of a row; splitting stops just past it.
const maxColumns = 1 << 14

// A row is the cells of a line, or of a tuple. They are valid until the next row is read.
type row struct {
	line    int
	cells   [][]byte // trimmed, and without empty ones at the end
	label   []byte   // the text before a tuple
	comment bool     // the line began with a comment sign, which is still in the first cell
	marked  bool     // it did, but the sign looks like part of a name
	stray   bool     // the text is outside any tuple
}

// A splitter reads rows.
type splitter struct {
	*source.Source
	separator byte
	cells     [][]byte
	pending   []byte // of a line of tuples
	quoted    *bufio.Reader
	// keepsBrackets makes one cell of a tuple or a dictionary, where blanks separate.
	keepsBrackets bool
}

var (
	spreadsheetError = pattern(`^#(N/A|[A-Z/0]+[!?])`)
	trailingComment  = pattern(`[ \t]+(#( |$|[a-z]{2})|//)[^"]*$`)
	markedName       = pattern(`^((%|//)[^ \d.+-]\S*|#\d+)$`)
	tuple            = pattern(`[(\[{]([^()\[\]{}]*)[)\]}]`)
)

// next returns the next row that is not empty.
func (s *splitter) next() (row, bool) {
	for {
		r, line := row{}, s.pending
		if len(line) == 0 {
			var ok bool
			if line, ok = s.Next(); !ok {
				return r, false
			}
			line, r.comment = stripComment(line)
			if len(line) == 0 {
				continue
			}
		}
		r.line = s.Line
		if s.separator == tuples && !r.comment {
			s.nextTuple(line, &r)
		} else {
			r.cells = s.split(line, s.separator, r.comment)
		}
		if r.comment && s.separator != blanks && s.separator != tuples && markedName().Match(r.cell(0)) && count(r.cells, isNumber) >= 2 {
			r.comment, r.marked = false, true
		}
		if len(r.cells) > 0 {
			return r, true
		}
	}
}

// stripComment drops a comment at the end of a line. One that fills the line is kept, as it may be a header.
func stripComment(line []byte) (rest []byte, comment bool) {
	switch trimmed := bytes.TrimSpace(line); {
	case len(trimmed) > 0 && '0' <= trimmed[0] && trimmed[0] <= '9': // as nearly all lines do
	case len(trimmed) == 0 || bytes.HasPrefix(trimmed, []byte("```")):
		return nil, false
	case trimmed[0] == '#' || trimmed[0] == '%' || bytes.HasPrefix(trimmed, []byte("//")):
		return trimmed, !spreadsheetError().Match(trimmed)
	}
	if bytes.IndexByte(line, '#') >= 0 || bytes.IndexByte(line, '/') >= 0 {
		if at := trailingComment().FindIndex(line); at != nil {
			line = line[:at[0]]
		}
	}
	return line, false
}

func (s *splitter) nextTuple(line []byte, r *row) {
	at := tuple().FindSubmatchIndex(line)
	s.pending = nil
	if at == nil {
		if bytes.ContainsFunc(line, unicode.IsDigit) {
			r.cells, r.stray = [][]byte{bytes.TrimSpace(line)}, true
		}
		return
	}
	inner, separator := line[at[2]:at[3]], blanks
	if i := bytes.IndexAny(inner, ",;"); i >= 0 {
		separator = inner[i]
		if bytes.IndexByte(inner, ';') >= 0 {
			separator = ';'
		}
	}
	r.label, s.pending = bytes.Trim(line[:at[0]], " \t,;:=([{\"'"), line[at[1]:]
	r.cells = s.split(inner, separator, true)
	if bytes.ContainsAny(r.label, ",") && bytes.ContainsFunc(r.label, unicode.IsDigit) {
		r.cells, r.stray = [][]byte{r.label}, true // a tuple that lacks a bracket
	}
}

// split cuts a line into cells. Unless it is whole, a quoted cell may go on in the next lines.
func (s *splitter) split(line []byte, separator byte, whole bool) [][]byte {
	cells := s.cells[:0]
	switch {
	case s.keepsBrackets && separator == blanks && bytes.ContainsAny(line, "({"):
		for _, cell := range bracketedCell().FindAll(line, maxColumns) {
			cells = append(cells, bytes.Trim(cell, `"`))
		}
	case separator == wholeLines:
		cells = append(cells, bytes.Trim(line, `"`))
	case bytes.IndexByte(line, '"') >= 0:
		cells = s.splitQuoted(line, separator, whole)
	case separator == blanks || separator == tuples:
		cells = source.Fields(cells, line)
	default:
		start := 0
		for i, c := range line {
			if c == separator && len(cells) < maxColumns {
				cells, start = append(cells, line[start:i]), i+1
			}
		}
		cells = append(cells, line[start:])
	}
	s.cells = cells
	kept := 0
	for i, cell := range cells {
		cell = bytes.TrimSpace(cell)
		if len(cell) > 0 && (cell[len(cell)-1] == ',' || cell[len(cell)-1] == ';') &&
			(separator == blanks || i == len(cells)-1) {
			cell = cell[:len(cell)-1]
		}
		cells[kept] = cell
		if len(cell) > 0 || separator != blanks {
			kept++
		}
	}
	for kept > 0 && len(cells[kept-1]) == 0 {
		kept--
	}
	return cells[:kept]
}

// maxQuotedLines bounds the lines that one quoted cell may span.
const maxQuotedLines = 16

func (s *splitter) splitQuoted(line []byte, separator byte, whole bool) [][]byte {
	if separator == blanks || separator == tuples {
		line, separator = bytes.ReplaceAll(line, []byte{'\t'}, []byte{' '}), ' '
	}
	opens := line[0] == '"' || bytes.Contains(line, []byte{separator, '"'})
	for joined := 0; opens && !whole && joined < maxQuotedLines && bytes.Count(line, []byte{'"'})%2 == 1; joined++ {
		line = append(bytes.Clone(line), '\n')
		more, _ := s.Next()
		line = append(line, more...)
	}
	if bytes.Count(line, []byte{separator}) > maxColumns || opens && bytes.Count(line, []byte{'"'})%2 == 1 {
		return [][]byte{line} // as one cell, it is reported where it is
	}
	if s.quoted == nil {
		s.quoted = bufio.NewReader(nil)
	}
	s.quoted.Reset(bytes.NewReader(line))
	reader := csv.NewReader(s.quoted)
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = rune(separator), true, separator != '\t'
	record, err := reader.Read()
	if err != nil || s.quoted.Buffered() > 0 {
		return [][]byte{line}
	}
	cells := s.cells[:0]
	for _, cell := range record {
		cells = append(cells, []byte(cell))
	}
	return cells
}
