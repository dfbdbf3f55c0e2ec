package format

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/export"
	"github.com/steiner/steiner/rsmt/format/internal/gis"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
	"github.com/steiner/steiner/rsmt/format/internal/parse"
	"github.com/steiner/steiner/rsmt/format/internal/source"
	"github.com/steiner/steiner/rsmt/format/internal/table"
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

// A roster gathers the terminals of a graph from some lists.
type roster struct {
	hasVertex func(name string) bool
	network   *gis.Network // or nil
	names     []string
	sites     []*gis.Sites
	notes     []string
}

func (r *roster) addAll(lists []TerminalList) error {
	for _, l := range lists {
		if err := r.add(l); err != nil {
			return err
		}
	}
	if len(r.names) > 2 && table.IsIDName(r.names[0]) && !r.hasVertex(r.names[0]) {
		r.notes = append(r.notes, fmt.Sprintf("the first of the terminals, %q, is no vertex, and was read as their header", r.names[0]))
		r.names = r.names[1:]
	}
	return nil
}

func (r *roster) add(l TerminalList) error {
	isLayer := l.text != nil && l.Names == nil
	known := len(l.Names) - len(slices.DeleteFunc(slices.Clone(l.Names), r.hasVertex))
	mayBePoints := r.network != nil && (known == 0 || known < len(l.Names) && !r.network.NamesEnds())
	switch {
	case isLayer && r.network == nil:
		return fmt.Errorf("%s: points can be tied only to GeoJSON lines; for this graph, list its vertices", l.file)
	case isLayer:
		sites, err := gis.ReadLayer(l.open())
		r.sites = append(r.sites, sites)
		return err
	case l.text == nil || known > 0 && !mayBePoints:
		r.names = append(r.names, l.Names...)
		return nil
	}
	rows := table.Cells(l.open(), l.isTyped)
	columns := r.vertexColumns(rows)
	var sites *gis.Sites
	var errPoints error
	if mayBePoints {
		sites, errPoints = gis.ReadTable(l.open(), table.Options{Typed: l.isTyped})
	}
	arePoints := mayBePoints && errPoints == nil
	switch {
	case arePoints && (sites.NamesAxes || columns == nil || !r.network.NamesEnds()):
		r.sites = append(r.sites, sites)
	case arePoints:
		return fmt.Errorf("%s: these may be points, or vertices in a column; head the coordinates x and y, or keep only that column", l.file)
	case len(columns) > 1:
		return fmt.Errorf("%s: both column %d and column %d name vertices; list the terminals alone, one a line", l.file, columns[0]+1, columns[1]+1)
	case len(columns) == 1:
		r.addColumn(l.file, rows, columns[0])
	case mayBePoints && len(rows) > 1 && len(rows[len(rows)-1]) > 1:
		return errPoints
	default:
		r.names = append(r.names, l.Names...)
	}
	return nil
}

// vertexColumns returns the one that names most vertices, and any with over half as many. Of several, a heading may pick one.
func (r *roster) vertexColumns(rows [][]string) (columns []int) {
	known := []int{0}
	for _, cells := range rows {
		known = append(known, make([]int, max(len(cells)-len(known), 0))...)
		for column, cell := range cells {
			if r.hasVertex(cell) {
				known[column]++
			}
		}
	}
	most := slices.Max(known)
	for column, count := range known {
		if 2*count > most {
			columns = append(columns, column)
		}
	}
	if headed := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return !table.IsIDName(export.NameAt(rows[0], c)) }); len(headed) == 1 {
		return headed
	}
	return columns
}

// addColumn passes over the rows above the first vertex that, unlike its row, have no number, and over a header that says it is one.
func (r *roster) addColumn(file string, rows [][]string, column int) {
	first := slices.IndexFunc(rows, func(cells []string) bool { return r.hasVertex(export.NameAt(cells, column)) })
	hasNumber := func(cells []string) bool { return slices.ContainsFunc(cells, table.IsNumber) }
	above := 0
	for above < first && !hasNumber(rows[above]) && (hasNumber(rows[first]) || table.IsIDName(export.NameAt(rows[above], column))) {
		above++
	}
	for _, cells := range rows[above:] {
		r.names = append(r.names, export.NameAt(cells, column))
	}
	r.notes = append(r.notes, fmt.Sprintf("%s: read column %d as the terminals, from row %d on, and left out the rest", file, column+1, above+1))
}
