package table

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"regexp"
	"slices"

	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// The separators that are not characters.
const (
	blanks     byte = ' ' // any run of spaces and tabs
	tuples     byte = '(' // each pair of brackets holds a row
	wholeLines byte = '\n'
)

var separatorNames = map[byte]string{
	blanks: "blanks between cells", ',': "commas between cells", ';': "semicolons between cells", '\t': "tabs between cells", '|': "bars between cells",
	tuples: "a row in each pair of brackets", wholeLines: "one cell a row",
}

// maxColumns is the most cells of a row; splitting stops just past it.
const maxColumns = 1 << 14

// A row is the cells of a line, or of a tuple. They are valid until the next row is read.
type row struct {
	line    int
	cells   [][]byte // trimmed, and without empty ones at the end
	span    int      // the cells, with those
	comment bool     // the line began with a comment sign, which is still in the first cell
	marked  bool     // it did, but the sign looks like part of a name
	tupleContext
}

func (r *row) cell(column int) []byte {
	if column < 0 || column >= len(r.cells) {
		return nil
	}
	return r.cells[column]
}

// indentOf returns the first column that is not empty.
func indentOf(r row) int {
	return slices.IndexFunc(r.cells, func(cell []byte) bool { return len(cell) > 0 })
}

// A splitter reads rows.
type splitter struct {
	*source.Source
	separator    byte
	cells        [][]byte
	span         int
	quoted       *bufio.Reader
	ofEdges      bool           // which makes one cell of a tuple or a dictionary
	inDegrees    []int          // the columns in which 0.5W is -0.5
	isTyped      bool           // so that no line is a comment
	singleQuoted *regexp.Regexp // matches such a cell, if the table has them
	usual        []bool         // which cells are numbers, if spaces can stand only for tabs
	tupleScanner
}

var (
	spreadsheetError = pattern(`^#(N/A|[A-Z/0]+[!?])`)
	trailingComment  = pattern(`[ \t]+(#( |$|[a-z]{2})|//)[^"]*$`)
	markedName       = pattern(`^((%|//)[^ \d.+-]\S*|#\d+)$`)
	// frame matches the rules and the footer of a printed table.
	frame         = pattern(`^([-+=|: ]*(---|===)[-+=|: ]*|\(\d+ rows?\)|\[\d+ rows x \d+ columns\]|` + "```.*)$")
	bracketedCell = pattern(`\{.*\}|\([^()]*\)|"[^"]*"|\S+`)
)

// next reads the next row that is not empty, and marks the lines that it passes.
func (s *splitter) next(r *row) bool {
	for {
		*r = row{}
		line := s.pending
		if len(line) == 0 {
			var ok bool
			line, ok = s.Next()
			if !ok {
				return false
			}
			if !s.isTyped && isFrame(line) {
				s.Ledger.Mark(s.Line, ledger.Frame)
				continue
			}
			if !s.isTyped {
				line, r.comment = stripComment(line)
			}
		}
		r.line = s.Line
		if s.separator == tuples && !r.comment {
			s.nextTuple(line, r)
		} else if len(line) > 0 {
			r.cells = s.split(line, s.separator, r.comment)
		}
		r.span = s.span
		if r.comment && s.separator != tuples && markedName().Match(r.cell(0)) && (s.ofEdges || s.separator != blanks && count(r.cells, isNumber) >= 2) {
			r.comment, r.marked = false, true
		}
		if len(r.cells) > 0 {
			return true
		}
		if s.tupleLine != s.Line {
			s.Ledger.Mark(s.Line, ledger.Blank)
		}
	}
}

func isFrame(line []byte) bool {
	if len(line) == 0 || line[0]-'0' <= 9 { // as nearly all lines do
		return false
	}
	line = bytes.TrimSpace(line)
	return len(line) > 2 && (bytes.ContainsAny(line[len(line)-1:], "-+=|:") || bytes.Contains(line, []byte(" row")) || line[0] == '`') && frame().Match(line)
}

// stripComment drops a comment at the end of a line. One that fills the line is kept, as it may be a header.
func stripComment(line []byte) (rest []byte, comment bool) {
	switch trimmed := bytes.TrimSpace(line); {
	case len(trimmed) > 0 && '0' <= trimmed[0] && trimmed[0] <= '9': // as nearly all lines do
	case len(trimmed) == 0:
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

// split cuts a line into cells. Unless it is whole, a quoted cell may go on in the next lines.
func (s *splitter) split(line []byte, separator byte, whole bool) [][]byte {
	cells := s.cells[:0]
	if s.singleQuoted != nil {
		line = s.singleQuoted.ReplaceAll(line, []byte(`$1"$2"`))
	}
	switch {
	case s.ofEdges && separator == blanks && bytes.ContainsAny(line, "({"):
		for _, cell := range bracketedCell().FindAll(line, maxColumns) {
			cells = append(cells, bytes.Trim(cell, `"`))
		}
	case s.ofEdges && bytes.Contains(line, []byte{separator, '{'}) && bytes.HasSuffix(line, []byte("}")):
		at := bytes.Index(line, []byte{separator, '{'})
		cells = append(s.split(line[:at], separator, true), line[at+1:])
	case separator == wholeLines:
		cells = append(cells, bytes.Trim(s.joinWhileOpen(line), `"`))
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
		if len(cells) < len(s.usual) && slices.Equal(areNumbers(bytes.Fields(line)), s.usual) {
			cells = bytes.Fields(line)
		}
	}
	s.cells = cells
	kept := 0
	for i, cell := range cells {
		if isBare := len(cell) > 0 && cell[0]-'0' <= 9 && cell[len(cell)-1]-'0' <= 9; !isBare {
			cell = bytes.TrimSpace(cell)
		}
		if len(cell) > 0 && (cell[len(cell)-1] == ',' || cell[len(cell)-1] == ';') &&
			(separator == blanks || i == len(cells)-1) {
			cell = cell[:len(cell)-1]
		}
		if slices.Contains(s.inDegrees, i) {
			cell = signed(cell)
		}
		cells[kept] = cell
		if len(cell) > 0 || separator != blanks {
			kept++
		}
	}
	s.span = kept
	for kept > 0 && len(cells[kept-1]) == 0 {
		kept--
	}
	return cells[:kept]
}

// joinWhileOpen adds lines until the brackets close, as well-known text may be laid out.
func (s *splitter) joinWhileOpen(line []byte) []byte {
	depth := func(text []byte) int { return bytes.Count(text, []byte("(")) - bytes.Count(text, []byte(")")) }
	open := depth(line)
	if open > 0 {
		line = bytes.Clone(line)
	}
	for ok := true; ok && open > 0 && len(line) < source.MaxLine; {
		var more []byte
		more, ok = s.Next()
		line, open = append(append(line, ' '), more...), open+depth(more)
	}
	return line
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
	crowded := len(line) > maxColumns && bytes.Count(enclosed().ReplaceAll(line, nil), []byte{separator}) > maxColumns
	if crowded || opens && bytes.Count(line, []byte{'"'})%2 == 1 {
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
