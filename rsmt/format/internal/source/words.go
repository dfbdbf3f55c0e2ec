package source

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"

	"github.com/steiner/steiner/rsmt/format/internal/ledger"
)

// Words reads the lines of a source as fields, without comments and empty lines.
type Words struct {
	*Source
	Text, joined []byte
	Fields       [][]byte
	// HasComments lets a # end any line.
	HasComments bool
	// Continues lets a backslash join a line to the next.
	Continues bool
}

// NextRow reads the next line that has fields.
func (w *Words) NextRow() bool { return w.NextUnless(nil) }

// NextUnless is NextRow, but first offers each line whole to taken, if that is set.
func (w *Words) NextUnless(taken func(line []byte) bool) bool {
	for {
		var ok bool
		w.Text, ok = w.Next()
		if !ok {
			return false
		}
		if taken != nil && taken(w.Text) {
			continue
		}
		for w.Continues && ok && bytes.HasSuffix(w.Text, []byte(`\`)) && len(w.Text) < w.MaxLine {
			w.joined = append(append(w.joined[:0], w.Text[:len(w.Text)-1]...), ' ')
			w.Text, ok = w.Next()
			w.joined = append(w.joined, w.Text...)
			w.Text = w.joined
		}
		role := ledger.Blank
		if bytes.IndexByte(w.Text, '#') >= 0 {
			role = ledger.Comment
		}
		if w.HasComments {
			w.Text = cutComment(w.Text)
		}
		w.Fields = Fields(w.Fields[:0], w.Text)
		if len(w.Fields) > 0 && w.Fields[0][0] != '#' {
			return true
		}
		w.Mark(role)
	}
}

// Mark gives the line a role.
func (w *Words) Mark(role ledger.Role) { w.Ledger.Mark(w.Line, role) }

// NameFields says what the fields of a data line are: some that come first, and then so many axes.
func (w *Words) NameFields(axes int, first ...ledger.Column) {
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

// TakeWhole takes the next field, of this line or a later one, as a count or a vertex number.
func (w *Words) TakeWhole(what string, limit int) (int, error) {
	if len(w.Fields) == 0 && !w.NextRow() {
		return 0, cmp.Or(w.Err(), w.Errorf("%s is missing; the file may be truncated", what))
	}
	n, err := Whole(w.Fields[0], what, limit)
	w.Fields = w.Fields[1:]
	return n, w.Place(err)
}

// EndedEarly returns the error for a file with less than it counts.
func (w *Words) EndedEarly(found, counted int, what string) error {
	return cmp.Or(w.Err(), w.Errorf("the file ends after %d of its %d %s", found, counted, what))
}

// ExpectEnd returns an error if anything is left.
func (w *Words) ExpectEnd() error {
	if len(w.Fields) > 0 || w.NextRow() {
		return w.Errorf("the counts are used up, but %s follows", Quote(w.Text))
	}
	return w.Err()
}

// Is reports whether field i is the keyword, in any case.
func (w *Words) Is(i int, keyword string) bool {
	return i < len(w.Fields) && len(w.Fields[i]) == len(keyword) && bytes.EqualFold(w.Fields[i], []byte(keyword))
}

// After returns the line after its first field.
func (w *Words) After() []byte {
	return bytes.TrimSpace(bytes.TrimSpace(w.Text)[min(len(w.Fields[0]), len(bytes.TrimSpace(w.Text))):])
}

// Place puts an error, if any, at the current line.
func (w *Words) Place(err error) error {
	if err == nil {
		return nil
	}
	return w.Errorf("%w", err)
}

// Whole parses a count or a vertex number.
func Whole(field []byte, what string, limit int) (int, error) {
	var n int64 // ten times the limit may not fit an int
	for _, c := range field {
		if c < '0' || c > '9' {
			return 0, fmt.Errorf("%s is %s, which is not a whole number", what, Quote(field))
		}
		n = 10*n + int64(c-'0')
		if n > int64(limit) {
			return 0, fmt.Errorf("%s is %s, past the limit of %s", what, bytes.Trim([]byte(Quote(field)), `"`), strconv.Itoa(limit))
		}
	}
	if len(field) == 0 {
		return 0, fmt.Errorf("%s is missing", what)
	}
	return int(n), nil
}
