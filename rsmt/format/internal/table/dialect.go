package table

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// sampleRows is how many rows decide how a table is read.
const sampleRows = 200

var (
	enclosed     = pattern(`"[^"]*"|\{.*\}|\([^()]*(\([^()]*\)[^()]*)*\)|(?i)SRID=\d+;`)
	signedNumber = pattern(`^#\d`)
	runOfNumbers = pattern(`^[-+.\deE]*\d[.]?[ \t,;|]+[-+.]*\d[-+.\deE \t,;|]*$`)
)

// skip passes over the first lines of a source.
func skip(s *source.Source, lines int) *source.Source {
	for range lines {
		if _, ok := s.Next(); !ok {
			break
		}
	}
	return s
}

// sample returns copies of the first rows, as a new splitter cuts them.
func sample(s *source.Source, skipped int, split splitter) (rows []row) {
	split.Source = skip(s.Peek(), skipped)
	var r row
	for data := 0; data < sampleRows && split.next(&r); {
		r.cells = slices.Clone(r.cells)
		// Of a run of comments, one may be a header: the last that names axes or ends.
		if last := len(rows) - 1; last >= 0 && rows[last].comment && r.comment {
			if data == 0 && (mayHead(r) || !mayHead(rows[last])) {
				rows[last] = r
			}
			continue
		}
		rows = append(rows, r)
		if !r.comment && !r.stray {
			data++
		}
	}
	return rows
}

func mayHead(comment row) bool {
	return namesAxes(comment) || slices.Equal(Ends(texts(recut(comment, headerWord(), ' '))), []int{0, 1})
}

// separatorHint reads a line such as sep=; as Excel does.
func separatorHint(line []byte) (separator byte, found bool) {
	hint, found := bytes.CutPrefix(bytes.Trim(line, `"`), []byte("sep="))
	if !found || len(hint) != 1 || !bytes.ContainsAny(hint, ",;|\t") {
		return 0, false
	}
	return hint[0], true
}

// findDialect sets the separator, and what else the splitter must know.
func (t *reader) findDialect() {
	const start = 4096
	head, _ := t.Head()
	head = head[:min(len(head), start)]
	if t.Kind == Points && bytes.Contains(bytes.ToLower(head), []byte("lat")) {
		t.inDegrees = degreeColumns(head)
	}
	t.separator = t.findSeparator()
	if t.Typed || t.separator == tuples || t.separator == wholeLines {
		return
	}
	if bytes.Contains(head, []byte("'")) && !bytes.ContainsAny(head, `"{(`) {
		// Single quotes count as such only if some enclose a separator.
		separator := regexp.QuoteMeta(string(t.separator))
		if regexp.MustCompile(`(?m)^([^#%/\n]*` + separator + `)? *'\pL[^'\n]*` + separator + `[^'\n]*'\B`).Match(head) {
			t.singleQuoted = regexp.MustCompile(`((?:^|` + separator + `) *)'([^']*)'\B`)
		}
	}
	if t.separator == '\t' && bytes.Contains(head, []byte(" ")) {
		rows := slices.DeleteFunc(sample(t.Source, t.Skip, t.splitter), func(r row) bool { return r.comment })
		t.usual = unspacedShape(rows)
	}
}

// degreeColumns returns those of the first line that names both a latitude and a longitude.
func degreeColumns(head []byte) (columns []int) {
	for line := range strings.Lines(string(head)) {
		names := strings.Fields(line)
		if at := strings.IndexAny(line, ",;|\t"); at >= 0 {
			names = strings.Split(line, line[at:at+1])
		}
		for column, name := range names {
			if readAxisName(name).degrees {
				columns = append(columns, column)
			}
		}
		if len(columns) == 2 {
			return columns
		}
		columns = nil
	}
	return nil
}

// unspacedShape returns which cells of the last of the widest rows are numbers, unless such a row has a space in a cell.
func unspacedShape(rows []row) (shape []bool) {
	for _, r := range rows {
		if len(r.cells) >= len(shape) {
			shape = areNumbers(r.cells)
		}
	}
	if slices.ContainsFunc(rows, func(r row) bool {
		return len(r.cells) == len(shape) && bytes.Contains(bytes.Join(r.cells, nil), []byte(" "))
	}) {
		return nil
	}
	return shape
}

func areNumbers(cells [][]byte) (shape []bool) {
	for _, cell := range cells {
		shape = append(shape, isNumber(cell))
	}
	return shape
}

func (t *reader) findSeparator() byte {
	switch {
	case t.Typed:
		return '\t'
	case t.Kind == Edges:
		return t.separatorOfRecords(blanks)
	case t.Kind == Points && t.hasGeometry():
		return t.separatorOfRecords(wholeLines)
	}
	return detectSeparator(t.Source, t.Skip, t.inDegrees)
}

// separatorOfRecords is for tables whose cells need not be numbers. It takes the separator that the
// first lines have, outside quotes and brackets, or else otherwise.
func (t *reader) separatorOfRecords(otherwise byte) byte {
	lines, counts, total := splitter{Source: skip(t.Peek(), t.Skip), separator: wholeLines}, map[byte]int{}, 0
	separators := []byte{'\t', ';', ',', '|'}
	for line, ok := lines.Next(); ok && total < sampleRows; line, ok = lines.Next() {
		if hint, found := separatorHint(line); found {
			return hint
		}
		line, comment := stripComment(line)
		if len(line) == 0 || isFrame(line) || comment && !signedNumber().Match(line) {
			continue
		}
		total++
		if otherwise == wholeLines {
			line = lines.joinWhileOpen(line)
		}
		bare := enclosed().ReplaceAll(bytes.TrimSpace(line), nil)
		for _, separator := range separators {
			counts[separator] += min(bytes.Count(bare, []byte{separator}), 1)
		}
	}
	// A title may lack it.
	if i := slices.IndexFunc(separators, func(s byte) bool { return counts[s] > total/2 }); i >= 0 {
		return separators[i]
	}
	return otherwise
}

func isSeparator(r rune) bool { return strings.ContainsRune(",;|\t ", r) }

// detectSeparator takes the first separator that cuts most rows into numbers,
// and leaves none of them run together.
func detectSeparator(s *source.Source, skipped int, inDegrees []int) byte {
	lines, withDigits, withTuples := skip(s.Peek(), skipped), 0, 0
	underAxes := false
	for withDigits < sampleRows {
		line, ok := lines.Next()
		if !ok {
			break
		}
		if hint, found := separatorHint(line); found {
			return hint
		}
		line, comment := stripComment(line)
		if !comment && !isFrame(line) && bytes.ContainsAny(line, "0123456789") {
			withDigits++
			if holdsTuple(line, underAxes) {
				withTuples++
			}
		} else if withDigits == 0 {
			underAxes = underAxes || namesAxes(row{cells: [][]byte{line}})
		}
	}
	if 2*withTuples > withDigits {
		return tuples
	}
	head, _ := s.Head()
	fallback, enough := blanks, 1
	for _, separator := range []byte{';', '\t', ',', '|'} {
		if bytes.IndexByte(head, separator) < 0 {
			continue
		}
		rows := sample(s, skipped, splitter{separator: separator, inDegrees: inDegrees})
		if rowsWithNumbers(rows, 2)*2 >= max(withDigits, 1) {
			return separator
		}
		if n := rowsWithNumbers(rows, 1); n >= enough && 2*n >= withDigits {
			fallback, enough = separator, n+1
		}
	}
	if fallback != blanks && rowsWithNumbers(sample(s, skipped, splitter{separator: blanks}), 2)*2 > withDigits {
		return blanks
	}
	return fallback
}

// rowsWithNumbers counts the rows of several cells, of which so many are numbers and none is a run of them.
func rowsWithNumbers(rows []row, least int) (count int) {
	for _, r := range rows {
		numbers, clean := 0, !r.comment && len(r.cells) > 1
		for _, cell := range r.cells {
			if isNumber(cell) {
				numbers++
			} else if runOfNumbers().Match(cell) {
				clean = false
			}
		}
		if clean && numbers >= least {
			count++
		}
	}
	return count
}

// detectMark returns the decimal mark that the cells of some columns need, if they agree on one.
func (t *reader) detectMark(columns []int) (mark Mark) {
	for _, r := range t.data {
		for _, c := range columns {
			if !bytes.ContainsAny(r.cell(c), ",.") || t.Typed && !bytes.Contains(r.cells[c], []byte(",")) {
				continue
			}
			number, _ := cutUnit(r.cells[c])
			number, _ = cutCurrency(number)
			if _, _, needs, _, _ := readings(number); needs != 0 && mark != 0 && needs != mark {
				return 0
			} else if needs != 0 {
				mark = needs
			}
			if mark == '.' {
				return mark
			}
		}
	}
	return mark
}
