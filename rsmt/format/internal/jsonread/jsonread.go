// Package jsonread walks through JSON with jsontext, keeping numbers as text and places as lines.
package jsonread

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"sync"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// MaxInput is the longest document or line of an input.
const MaxInput = 96 << 20

// lenient takes a repeated key and half a surrogate pair, as other readers do.
var lenient = []jsontext.Options{jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)}

// A walker decodes a text in place.
type walker struct {
	jsontext.Decoder
	text bytes.Buffer
}

var walkers = sync.Pool{New: func() any { return new(walker) }}

func walk(text []byte) *walker {
	w := walkers.Get().(*walker)
	w.text = *bytes.NewBuffer(text)
	w.Reset(&w.text, lenient...)
	return w
}

// RecordSeparator begins each value of a sequence (RFC 7464).
const RecordSeparator = "\x1e"

// IsComment reports whether a text begins with one, as people add to JSON, or with Markdown's fence.
func IsComment(text []byte) bool {
	return bytes.HasPrefix(text, []byte("//")) || bytes.HasPrefix(text, []byte("#")) || bytes.HasPrefix(text, []byte("```"))
}

// blankAsides overwrites the lines that are comments, and the separators of records. No string can span lines.
func blankAsides(s *source.Source, text []byte) {
	number := 0
	for line := range bytes.Lines(text) {
		number++
		if IsComment(bytes.TrimSpace(line)) {
			s.Ledger.Mark(number, ledger.Comment)
			copy(line, bytes.Repeat([]byte(" "), len(bytes.TrimRight(line, "\r\n"))))
		} else if line[0] == RecordSeparator[0] {
			line[0] = ' '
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

// Place puts an error, if any, at a value within d.
func (d Document) Place(s *source.Source, v Value, err error) error {
	if err == nil {
		return nil
	}
	return s.ErrorAt(d.LineOf(v), "%w", err)
}

// Documents yields the values of a source. If each has a line to itself, they are
// streamed, and a bad one does not stop the rest. The caller checks s.Err afterwards.
func Documents(s *source.Source) iter.Seq[Document] {
	return func(yield func(Document) bool) {
		if !isLines(s) {
			text, err := s.Rest()
			if err != nil {
				yield(Document{Err: err})
				return
			}
			blankAsides(s, text)
			split(s, Document{Value: text, Line: 1}, yield)
			return
		}
		for line, ok := s.Next(); ok; line, ok = s.Next() {
			line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte(RecordSeparator)))
			if IsComment(line) {
				s.Ledger.Mark(s.Line, ledger.Comment)
			} else if !split(s, Document{Value: line, Line: s.Line}, yield) {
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
		if (line[0] == '{' || line[0] == '[' && lines == 1) && jsontext.Value(line).IsValid(lenient...) {
			return true
		}
		if end := bytes.TrimSpace(line); end[len(end)-1] == '[' || line[0] == '[' {
			return false
		}
	}
	return false
}

// split yields the values in a text up to the first fault, and reports whether more are wanted.
func split(s *source.Source, text Document, yield func(Document) bool) bool {
	w := walk(text.Value)
	defer walkers.Put(w)
	for rest := text; ; {
		value, err := w.ReadValue()
		if fault, isFault := errors.AsType[*jsontext.SyntacticError](err); isFault {
			line := rest.LineOf(text.Value[fault.ByteOffset:])
			return yield(Document{Err: s.ErrorAt(line, "the JSON is not valid: %w", fault.Err)})
		}
		if errors.Is(err, io.EOF) {
			return true
		}
		start := text.Value[int(w.InputOffset())-len(value):]
		rest = Document{Value: start, Line: rest.LineOf(start)}
		if !yield(Document{Value: start[:len(value)], Line: rest.Line}) {
			return false
		}
	}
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
		w := walk(v)
		defer walkers.Put(w)
		_, _ = w.ReadToken() // v is valid
		for w.PeekKind() != jsontext.Kind(v[len(v)-1]) {
			item, err := w.ReadValue()
			end := int(w.InputOffset())
			if err != nil || !yield(v[end-len(item):end]) {
				return
			}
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
		if !v.IsObject() {
			return
		}
		var key Value
		for item := range v.Items() {
			if key == nil {
				key = item
				continue
			}
			if !yield(string(key.Text()), item) {
				return
			}
			key = nil
		}
	}
}

// Member returns the value of a key, or nil.
func (v Value) Member(key string) Value {
	if !bytes.Contains(v, []byte(key)) && bytes.IndexByte(v, '\\') < 0 { // which spares most values a walk
		return nil
	}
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
	text, _ := jsontext.AppendUnquote(nil, v) // half a surrogate pair becomes U+FFFD
	return text
}

// Decode fills in what into points to. An error names the member at fault.
func Decode[T any](v Value, into *T) error {
	err := json.Unmarshal(v, into, lenient...)
	if fault, isFault := errors.AsType[*json.SemanticError](err); isFault {
		return fmt.Errorf("the value at %s is not of the right kind or size", source.Quote([]byte(fault.JSONPointer)))
	}
	return err
}

// Texts returns those of the elements of an array.
func (v Value) Texts() (texts []string) {
	for item := range v.Items() {
		texts = append(texts, string(item.Text()))
	}
	return texts
}

// Compact returns v without blanks between its tokens.
func (v Value) Compact() string {
	text, _ := jsontext.AppendFormat(nil, v, append(lenient, jsontext.PreserveRawStrings(true))...) // v is valid
	return string(text)
}
