// Package source turns a stream of bytes, perhaps compressed, into lines of UTF-8 text and their fields.
package source

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/steiner/steiner/rsmt/format/internal/ledger"
)

// Limits on the input.
const (
	MaxLine = 16 << 20
	// HeadSize is how much of the text is read before its format is detected.
	HeadSize = 1 << 20
)

// Error is a fault at a place in a file.
type Error struct {
	File  string
	Line  int // 0 if the whole file is at fault
	Cause error
	// Unit is what Line counts, if not lines.
	Unit string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Cause)
	}
	return fmt.Sprintf("%s: %s %d: %v", e.File, cmp.Or(e.Unit, "line"), e.Line, e.Cause)
}

func (e *Error) Unwrap() error { return e.Cause }

// Source is an open input.
type Source struct {
	Name string
	// Line is the number of the last line returned.
	Line int
	// MaxLine is the longest line allowed.
	MaxLine int
	// Guessed is set once some text has been taken for Windows-1252.
	Guessed bool
	// Unit is what Line counts, if not lines.
	Unit string
	// Ledger is filled in by whoever reads the lines.
	Ledger ledger.Ledger

	text    io.Reader
	archive *archive
	buffer  []byte
	next    int // in buffer
	// searched is how far the head is known to have so many line endings.
	searched, endings int
	err               error // of reading text; io.EOF at its end
}

// Open reads the head of r. Close must be called unless it fails.
func Open(r io.Reader, name string) (*Source, error) {
	content, archive, err := decompress(r)
	if err != nil {
		return nil, &Error{File: name, Cause: err}
	}
	s := &Source{Name: name, MaxLine: MaxLine, archive: archive, buffer: make([]byte, 0, 16<<10)}
	s.text = transform.NewReader(content, unicode.BOMOverride(transform.Nop))
	for s.err == nil && s.wantsMoreHead() {
		s.fill()
	}
	s.err = cmp.Or(refuseBinary(s.buffer), s.err)
	if err := s.Err(); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// wantsMoreHead lets the head grow until a few lines are whole, or it is as long as one may be.
func (s *Source) wantsMoreHead() bool {
	const lines = 4
	for ; len(s.buffer) >= HeadSize && s.searched < len(s.buffer) && s.endings < lines; s.searched++ {
		if c := s.buffer[s.searched]; c == '\n' || c == '\r' {
			s.endings++
		}
	}
	return s.endings < lines && len(s.buffer) <= MaxLine
}

// OfText returns a source on UTF-8 that is in memory.
func OfText(name string, text []byte) *Source {
	return &Source{Name: name, MaxLine: len(text), buffer: text, err: io.EOF}
}

// Close frees the decompressor.
func (s *Source) Close() {
	if s.archive != nil {
		s.archive.close()
	}
}

// Head returns the start of the text, and whether that is all of it. It is
// valid until the first line is read.
func (s *Source) Head() (head []byte, whole bool) { return s.buffer, s.err != nil }

// Peek returns a source of the head's whole lines, which leaves s as it is.
func (s *Source) Peek() *Source {
	head := s.buffer
	if s.err == nil {
		if end := bytes.LastIndexAny(head, "\r\n"); end >= 0 {
			head = head[:end]
		}
	}
	return &Source{Name: s.Name, Line: s.Line, MaxLine: s.MaxLine, buffer: head[min(s.next, len(head)):], err: io.EOF}
}

// Err returns the error that ended the input early, if any.
func (s *Source) Err() error {
	if s.err == nil || s.err == io.EOF { //nolint:errorlint // a wrapped EOF is a truncation
		return nil
	}
	if placed := new(Error); errors.As(s.err, &placed) {
		return s.err
	}
	return &Error{File: s.Name, Cause: s.err}
}

// Errorf returns an error at the last line returned.
func (s *Source) Errorf(format string, args ...any) error { return s.ErrorAt(s.Line, format, args...) }

// ErrorAt returns an error at the given line.
func (s *Source) ErrorAt(line int, format string, args ...any) error {
	return &Error{s.Name, line, fmt.Errorf(format, args...), s.Unit}
}

func (s *Source) fill() {
	if s.next > 0 {
		s.buffer, s.next = s.buffer[:copy(s.buffer, s.buffer[s.next:])], 0
	}
	if len(s.buffer) == cap(s.buffer) {
		s.buffer = append(make([]byte, 0, min(2*cap(s.buffer), s.MaxLine+4096)), s.buffer...)
	}
	n, err := s.text.Read(s.buffer[len(s.buffer):cap(s.buffer)])
	s.buffer, s.err = s.buffer[:len(s.buffer)+n], err
}

// Next returns the next line, without its ending, valid until the next call. At
// the end, or after an error, it reports false.
func (s *Source) Next() ([]byte, bool) {
	for searched, bits := 0, byte(0); ; s.fill() {
		rest := s.buffer[s.next:]
		end := searched
		for ; end < len(rest) && rest[end] != '\n' && rest[end] != '\r'; end++ {
			bits |= rest[end]
		}
		searched = end
		switch {
		case end > s.MaxLine:
			s.err, s.buffer, s.next = s.ErrorAt(s.Line+1, "the line is longer than the limit of %d MiB", s.MaxLine>>20), nil, 0
			return nil, false
		case end+1 >= len(rest) && s.err == nil && (end == len(rest) || rest[end] == '\r'):
			continue // the ending may be yet to come, or its second half
		case len(rest) == 0 || end == len(rest) && s.Err() != nil:
			return nil, false
		}
		s.next += min(end+1, len(rest))
		if end+1 < len(rest) && rest[end] == '\r' && rest[end+1] == '\n' {
			s.next++
		}
		s.Line++
		if bits >= utf8.RuneSelf {
			return s.toUTF8(rest[:end]), true
		}
		return bytes.TrimSuffix(rest[:end], []byte{0x1a}), true // the end-of-file mark of DOS
	}
}

// Rest returns all the text that has not been read, which counts as one line towards the limit.
func (s *Source) Rest() ([]byte, error) {
	for s.err == nil && len(s.buffer)-s.next <= s.MaxLine {
		s.fill()
	}
	if len(s.buffer)-s.next > s.MaxLine {
		return nil, s.ErrorAt(0, "the document is longer than the limit of %d MiB", s.MaxLine>>20)
	}
	return s.toUTF8(s.buffer[s.next:]), s.Err()
}

// Raw returns the bytes that have not been read, as they are. No more lines can be read after it.
func (s *Source) Raw() io.Reader {
	return io.MultiReader(bytes.NewReader(s.buffer[s.next:]), s.text)
}

// toUTF8 takes what is not UTF-8 for Windows-1252, in which Excel saves CSV. Only names depend
// on that. It drops a byte-order mark, as joined files have in their middle.
func (s *Source) toUTF8(text []byte) []byte {
	if !utf8.Valid(text) {
		s.Guessed = true
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // every byte decodes
	}
	return bytes.TrimPrefix(text, []byte("\uFEFF"))
}

// Fields appends to dst the parts of line between blanks.
func Fields(dst [][]byte, line []byte) [][]byte {
	start := -1
	for i, c := range line {
		if blank := c == ' ' || c == '\t' || c == '\f'; blank && start >= 0 {
			dst, start = append(dst, line[start:i]), -1
			if len(dst) > MaxFields {
				return dst
			}
		} else if !blank && start < 0 {
			start = i
		}
	}
	if start >= 0 {
		dst = append(dst, line[start:])
	}
	return dst
}

// MaxFields is the most fields of a line; splitting stops just past it.
const MaxFields = 1 << 21

// Quote returns a text as it should appear in a message: quoted, escaped and short.
func Quote(text []byte) string {
	const most = 40
	if utf8.RuneCount(text) > most {
		return fmt.Sprintf("%.*q...", most, text)
	}
	return fmt.Sprintf("%q", text)
}
