package format

import (
	"bytes"
	"encoding/csv"
	"io"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
	"github.com/steiner/steiner/rsmt/format/internal/parse"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// A TerminalList is some terminals of a graph: vertices by name, or the content of a file.
type TerminalList struct {
	Names []string

	file    string
	text    []byte // or nil
	isTyped bool
}

// ReadTerminalList reads a file whose meaning the graph decides. It holds names as for [ReadTerminals], or a table with
// a column of them. For GeoJSON lines it may also be a layer or a table of points, each of which is tied to the nearest line.
func ReadTerminalList(r io.Reader, file string) (TerminalList, error) {
	in, err := openInput(r, file, "")
	if err != nil {
		return TerminalList{}, err
	}
	defer in.Close()
	in.MaxLine = jsonread.MaxInput
	l := TerminalList{file: file, isTyped: in.sheet != nil}
	l.text, err = in.Rest()
	if err == nil && !hasGeoJSON(l.text) {
		l.Names, err = readNames(l.open())
	}
	return l, err
}

// ReadTerminals reads the names of vertices: one a line, or on a single line with commas between them, as in CSV.
func ReadTerminals(r io.Reader, file string) ([]string, error) {
	s, err := source.Open(r, file)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return readNames(s)
}

func readNames(s *source.Source) (names []string, err error) {
	for line, ok := s.Next(); ok; line, ok = s.Next() {
		if name := strings.TrimSpace(string(line)); name != "" {
			names = append(names, name)
		}
		if len(names) > draft.MaxPoints {
			return nil, s.Errorf("the terminals are past the limit of %d", draft.MaxPoints)
		}
	}
	switch {
	case s.Err() != nil:
		return nil, s.Err()
	case len(names) == 0:
		return nil, s.ErrorAt(0, "there are no terminals")
	case len(names) == 1:
		return splitNames(names[0]), nil
	}
	for i, name := range names {
		if name[0] != '"' {
			continue
		}
		if cells := splitNames(name); len(cells) == 1 {
			names[i] = cells[0]
		}
	}
	return names, nil
}

// splitNames cuts a line at the commas outside quotes and brackets.
func splitNames(line string) (names []string) {
	const mostInBrackets = 16
	r := csv.NewReader(strings.NewReader(line))
	r.LazyQuotes, r.TrimLeadingSpace = true, true
	cells, _ := r.Read() // with lazy quotes, any line is one
	for i := 0; i < len(cells); i++ {
		name := cells[i]
		_, start := r.FieldPos(i)
		if strings.Count(name, "(") > strings.Count(name, ")") && line[start-1] != '"' {
			i += max(slices.IndexFunc(cells[i:min(i+mostInBrackets, len(cells))], func(cell string) bool { return strings.Contains(cell, ")") }), 0)
			_, end := r.FieldPos(i)
			name = line[start-1 : end-1+len(cells[i])]
		}
		if name != "" {
			names = append(names, strings.TrimSpace(name))
		}
	}
	return names
}

func hasGeoJSON(head []byte) bool {
	return parse.IsJSON(head) && (bytes.Contains(head, []byte(`"coordinates"`)) || bytes.Contains(head, []byte(`"Feature`)))
}

func (l *TerminalList) open() *source.Source { return source.OfText(l.file, bytes.Clone(l.text)) }
