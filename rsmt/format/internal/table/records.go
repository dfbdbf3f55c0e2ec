package table

import (
	"bytes"
	"slices"
)

// wholeLines is the separator of a table with one column.
const wholeLines byte = '\n'

var enclosed = pattern(`"[^"]*"|\{.*\}|\([^()]*(\([^()]*\)[^()]*)*\)|(?i)SRID=\d+;`)

// separatorOfRecords is for tables whose cells need not be numbers. It takes the separator that the
// first lines all have, outside quotes and brackets, or else otherwise.
func (t *reader) separatorOfRecords(otherwise byte) byte {
	if t.Separator != 0 {
		return t.Separator
	}
	lines, counts, total := skip(t.Peek(), t.Skip), map[byte]int{}, 0
	separators := []byte{'\t', ';', ',', '|'}
	for line, ok := lines.Next(); ok && total < sampleRows; line, ok = lines.Next() {
		if hint, found := separatorHint(line); found {
			return hint
		}
		if line, comment := stripComment(line); !comment && len(line) > 0 {
			total++
			bare := enclosed().ReplaceAll(bytes.TrimSpace(line), nil)
			for _, separator := range separators {
				counts[separator] += min(bytes.Count(bare, []byte{separator}), 1)
			}
		}
	}
	// A title may lack it.
	if i := slices.IndexFunc(separators, func(s byte) bool { return counts[s] > total/2 }); i >= 0 {
		return separators[i]
	}
	return otherwise
}

// skipTitles returns the rows from the first on that is as wide as most are.
func skipTitles(rows []row) []row {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.comment })
	for len(rows) > 1 && (len(rows[0].cells) == 1 && len(rows[1].cells) > 1 || bytes.HasPrefix(rows[0].cells[0], []byte("sep="))) {
		rows = rows[1:]
	}
	return rows
}

func texts(cells [][]byte) (all []string) {
	for _, cell := range cells {
		all = append(all, string(cell))
	}
	return all
}

// eachRecord visits the rows from the first of the data on, and puts an error at its line.
func (t *reader) eachRecord(visit func(*row) error) error {
	first := t.data[0].line
	skip(t.Source, t.Skip)
	for r, ok := t.next(); ok; r, ok = t.next() {
		switch {
		case r.line < first:
		case r.comment:
			t.noteComment(r, len(r.cells) == t.width && len(r.cells[0]) > 1)
		default:
			if err := visit(&r); err != nil {
				return t.ErrorAt(r.line, "%w", err)
			}
		}
	}
	return t.Err()
}

func (r *row) cell(column int) []byte {
	if column < 0 || column >= len(r.cells) {
		return nil
	}
	return r.cells[column]
}
