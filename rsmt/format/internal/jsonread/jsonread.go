// Package jsonread walks through JSON that encoding/json has found valid,
// keeping numbers as text and places as lines.
package jsonread

import (
	"bytes"
	"encoding/json"
	"errors"
	"iter"

	"github.com/steiner/steiner/rsmt/format/internal/ledger"

	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// MaxDepth is the deepest nesting allowed.
const MaxDepth = 32

// RecordSeparator begins each value of a sequence (RFC 7464).
const RecordSeparator = "\x1e"

// IsComment reports whether a text begins with one, as people add to JSON, or with Markdown's fence.
func IsComment(text []byte) bool {
	return bytes.HasPrefix(text, []byte("//")) || bytes.HasPrefix(text, []byte("#")) || bytes.HasPrefix(text, []byte("```"))
}

// blankComments overwrites the lines that are comments. No string can span lines.
func blankComments(s *source.Source, text []byte) {
	number := 0
	for line := range bytes.Lines(text) {
		number++
		if IsComment(bytes.TrimSpace(line)) {
			s.Ledger.Mark(number, ledger.Comment)
			copy(line, bytes.Repeat([]byte(" "), len(bytes.TrimRight(line, "\r\n"))))
		}
	}
}

// Value is the text of one valid JSON value.
type Value []byte

// A Document is a value at the top level, or the error in its place.
type Document struct {
	Value
	Line int
	Err  error
}

// LineOf returns the line on which a value within d begins.
func (d Document) LineOf(v Value) int {
	return d.Line + bytes.Count(d.Value[:max(min(cap(d.Value)-cap(v), len(d.Value)), 0)], []byte("\n"))
}

// Documents yields the values of a source. If each has a line to itself, they are
// streamed, and a bad one does not stop the rest. The caller checks s.Err afterwards.
func Documents(s *source.Source) iter.Seq[Document] {
	return func(yield func(Document) bool) {
		if !isLines(s) {
			readWhole(s, yield)
			return
		}
		for line, ok := s.Next(); ok; line, ok = s.Next() {
			line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte(RecordSeparator)))
			if IsComment(line) {
				s.Ledger.Mark(s.Line, ledger.Comment)
			} else if len(line) > 0 && !yield(check(s, line, s.Line)) {
				return
			}
		}
	}
}

// isLines reports whether one of the first two lines is a whole object or list, at the left margin.
func isLines(s *source.Source) bool {
	head, lines := s.Peek(), 0
	for line, ok := head.Next(); ok && lines < 2; line, ok = head.Next() {
		line = bytes.TrimPrefix(line, []byte(RecordSeparator))
		if len(bytes.TrimSpace(line)) == 0 || IsComment(line) {
			continue
		}
		lines++
		if (line[0] == '{' || line[0] == '[' && lines == 1) && json.Valid(line) {
			return true
		}
		if end := bytes.TrimSpace(line); end[len(end)-1] == '[' || line[0] == '[' {
			return false
		}
	}
	return false
}

func readWhole(s *source.Source, yield func(Document) bool) {
	text, err := s.Rest()
	if err != nil {
		yield(Document{Err: err})
		return
	}
	blankComments(s, text)
	for line := 1; ; {
		start := len(text) - len(bytes.TrimLeft(text, " \t\r\n"+RecordSeparator))
		if start == len(text) {
			return
		}
		length, _ := measure(text[start:])
		line += bytes.Count(text[:start], []byte("\n"))
		d := check(s, text[start:start+max(length, 1)], line)
		if !yield(d) || d.Err != nil {
			return
		}
		text, line = text[start+length:], line+bytes.Count(d.Value, []byte("\n"))
	}
}

func check(s *source.Source, text []byte, line int) Document {
	d := Document{Value: text, Line: line}
	if _, depth := measure(text); depth > MaxDepth {
		d.Err = s.ErrorAt(line, "the JSON is nested past the limit of %d levels", MaxDepth)
	} else if !json.Valid(text) {
		err := json.Unmarshal(text, new(json.RawMessage))
		if syntax := new(json.SyntaxError); errors.As(err, &syntax) {
			line = d.LineOf(text[max(syntax.Offset-1, 0):])
		}
		d.Err = s.ErrorAt(line, "the JSON is not valid: %w", err)
	}
	return d
}

// measure returns the length and the depth of the value at the start of text. If
// that is not valid, the length is at most that of text.
func measure(text []byte) (length, deepest int) {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			for i++; i < len(text) && text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
		case '[', '{':
			depth++
			deepest = max(deepest, depth)
		case ']', '}':
			depth--
			if depth < 0 {
				return i, deepest
			}
		case ',', ' ', '\t', '\r', '\n':
			if depth == 0 {
				return i, deepest
			}
			continue
		default:
			continue
		}
		if depth == 0 {
			return min(i+1, len(text)), deepest
		}
	}
	return len(text), deepest
}

// IsList reports whether v is an array.
func (v Value) IsList() bool { return len(v) > 0 && v[0] == '[' }

// IsObject reports whether v is an object.
func (v Value) IsObject() bool { return len(v) > 0 && v[0] == '{' }

// Items yields the elements of an array, or the keys and values of an object in turn.
func (v Value) Items() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if !v.IsList() && !v.IsObject() {
			return
		}
		for at := 1; at < len(v)-1; {
			if c := v[at]; c <= ' ' || c == ',' || c == ':' {
				at++
				continue
			}
			length, _ := measure(v[at:])
			if !yield(v[at : at+length]) {
				return
			}
			at += length
		}
	}
}

// First returns the first element of an array, or nil.
func (v Value) First() Value {
	for item := range v.Items() {
		return item
	}
	return nil
}

// Members yields the keys and values of an object.
func (v Value) Members() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		var key Value
		for item := range v.Items() {
			if key == nil {
				key = item
				continue
			}
			if !v.IsObject() || !yield(string(key.Text()), item) {
				return
			}
			key = nil
		}
	}
}

// Member returns the value of a key, or nil.
func (v Value) Member(key string) Value {
	for k, value := range v.Members() {
		if k == key {
			return value
		}
	}
	return nil
}

// Text returns the content of a string, or any other value as it is written.
func (v Value) Text() []byte {
	if len(v) == 0 || v[0] != '"' {
		return v
	}
	if bytes.IndexByte(v, '\\') < 0 {
		return v[1 : len(v)-1]
	}
	var s string
	_ = json.Unmarshal(v, &s) // it is valid
	return []byte(s)
}
