// Package parse reads the input formats other than tables, and tells them all apart.
package parse

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"

	"github.com/steiner/steiner/rsmt/format/internal/ledger"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// Emit receives each instance of a file, valid until it returns, and reports whether to go on.
type Emit func(*draft.Draft) bool

// words reads the lines of a source as fields, without comments and empty lines.
type words struct {
	*source.Source
	line, joined []byte
	fields       [][]byte
	// comments lets a # end any line.
	comments bool
	// continues lets a backslash join a line to the next.
	continues bool
}

func (w *words) next() bool { return w.nextUnless(nil) }

// nextUnless is next, but first offers each line whole to taken, if that is set.
func (w *words) nextUnless(taken func(line []byte) bool) bool {
	for {
		var ok bool
		w.line, ok = w.Next()
		if !ok {
			return false
		}
		if taken != nil && taken(w.line) {
			continue
		}
		for w.continues && ok && bytes.HasSuffix(w.line, []byte(`\`)) && len(w.line) < w.MaxLine {
			w.joined = append(append(w.joined[:0], w.line[:len(w.line)-1]...), ' ')
			w.line, ok = w.Next()
			w.joined = append(w.joined, w.line...)
			w.line = w.joined
		}
		role := ledger.Blank
		if bytes.IndexByte(w.line, '#') >= 0 {
			role = ledger.Comment
		}
		if w.comments {
			w.line = cutComment(w.line)
		}
		w.fields = source.Fields(w.fields[:0], w.line)
		if len(w.fields) > 0 && w.fields[0][0] != '#' {
			return true
		}
		w.mark(role)
	}
}

func (w *words) mark(role ledger.Role) { w.Ledger.Mark(w.Line, role) }

// nameFields says what the fields of a data line are: some that come first, and then so many axes.
func (w *words) nameFields(axes int, first ...ledger.Column) {
	w.Ledger.Columns = first
	for axis := range axes {
		w.Ledger.Key(strconv.Itoa(len(first)+axis+1), ledger.Axis)
	}
}

// cutComment ends a line at its first # outside quotes.
func cutComment(line []byte) []byte {
	quoted := false
	for i, c := range line {
		quoted = quoted != (c == '"')
		if c == '#' && !quoted {
			return line[:i]
		}
	}
	return line
}

// takeWhole takes the next field, of this line or a later one, as a count or a vertex number.
func (w *words) takeWhole(what string, limit int) (int, error) {
	if len(w.fields) == 0 && !w.next() {
		return 0, cmp.Or(w.Err(), w.Errorf("%s is missing; the file may be truncated", what))
	}
	n, err := whole(w.fields[0], what, limit)
	w.fields = w.fields[1:]
	return n, w.place(err)
}

func (w *words) endedEarly(found, counted int, what string) error {
	return cmp.Or(w.Err(), w.Errorf("the file ends after %d of its %d %s", found, counted, what))
}

func (w *words) expectEnd() error {
	if len(w.fields) > 0 || w.next() {
		return w.Errorf("the counts are used up, but %s follows", source.Quote(w.line))
	}
	return w.Err()
}

// is reports whether field i is the keyword, in any case.
func (w *words) is(i int, keyword string) bool {
	return i < len(w.fields) && len(w.fields[i]) == len(keyword) && bytes.EqualFold(w.fields[i], []byte(keyword))
}

// after returns the line after its first field.
func (w *words) after() []byte {
	return bytes.TrimSpace(bytes.TrimSpace(w.line)[min(len(w.fields[0]), len(bytes.TrimSpace(w.line))):])
}

// place puts an error, if any, at the current line.
func (w *words) place(err error) error {
	if err == nil {
		return nil
	}
	return w.Errorf("%w", err)
}

// whole parses a count or a vertex number.
func whole(field []byte, what string, limit int) (int, error) {
	var n int64 // ten times the limit may not fit an int
	for _, c := range field {
		if c < '0' || c > '9' {
			return 0, fmt.Errorf("%s is %s, which is not a whole number", what, source.Quote(field))
		}
		n = 10*n + int64(c-'0')
		if n > int64(limit) {
			return 0, fmt.Errorf("%s is %s, past the limit of %s", what, bytes.Trim([]byte(source.Quote(field)), `"`), strconv.Itoa(limit))
		}
	}
	if len(field) == 0 {
		return 0, fmt.Errorf("%s is missing", what)
	}
	return int(n), nil
}
