package table

import (
	"bytes"
	"slices"

	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// sampleRows is how many rows decide how a table is read.
const sampleRows = 200

var (
	numberTuple  = pattern(`(^|[^\w]|array|POINT|c)[(\[{][^()\[\]{}]*\d\.?[ \t]*[,; \t][ \t]*[-+−]?\.?\d[^()\[\]{}]*[)\]}]`)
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

// sample returns copies of the first rows under a separator.
func sample(s *source.Source, skipped int, separator byte) (rows []row) {
	split := splitter{Source: skip(s.Peek(), skipped), separator: separator}
	for data := 0; data < sampleRows; {
		r, ok := split.next()
		if !ok {
			break
		}
		r.cells = slices.Clone(r.cells)
		if last := len(rows) - 1; last >= 0 && rows[last].comment {
			rows = rows[:last] // only the last of a run of comments can be a header
		}
		if rows = append(rows, r); !r.comment {
			data++
		}
	}
	return rows
}

// detectSeparator takes the first separator that cuts most rows into numbers,
// and leaves none of them run together.
func detectSeparator(s *source.Source, skipped int) byte {
	lines, withDigits, withTuples := skip(s.Peek(), skipped), 0, 0
	for withDigits < sampleRows {
		line, ok := lines.Next()
		if !ok {
			break
		}
		if hint, found := bytes.CutPrefix(bytes.Trim(line, `"`), []byte("sep=")); found && len(hint) == 1 && bytes.ContainsAny(hint, ",;|\t") {
			return hint[0] // as Excel reads it
		}
		if line, comment := stripComment(line); !comment && bytes.ContainsAny(line, "0123456789") {
			if withDigits++; bytes.ContainsAny(line, ")]}") && numberTuple().Match(line) {
				withTuples++
			}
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
		rows := sample(s, skipped, separator)
		if rowsWithNumbers(rows, 2)*2 >= max(withDigits, 1) {
			return separator
		}
		if n := rowsWithNumbers(rows, 1); n >= enough && 2*n >= withDigits {
			fallback, enough = separator, n+1
		}
	}
	if fallback != blanks && rowsWithNumbers(sample(s, skipped, blanks), 2)*2 > withDigits {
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
func detectMark(rows []row, columns []int) (mark Mark) {
	for _, r := range rows {
		for _, c := range columns {
			if r.comment || c >= len(r.cells) || !bytes.ContainsAny(r.cells[c], ".,") {
				continue
			}
			if _, _, needs, _, _ := readings(r.cells[c]); needs != 0 && mark != 0 && needs != mark {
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
