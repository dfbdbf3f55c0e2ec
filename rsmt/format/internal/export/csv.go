package export

import (
	"encoding/csv"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// formulaStart matches where a spreadsheet could begin a formula: at the start of a text, or after a semicolon that it splits at.
var formulaStart = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(^|;)([\s\p{Z}"]*[-=+@＝＋－＠])`) })

// csvText returns text as a cell that no spreadsheet takes for a formula.
func csvText(text string) string {
	text = Printable(text)
	if strings.ContainsAny(text, "-=+@＝＋－＠") {
		text = formulaStart().ReplaceAllString(text, "$1'$2")
	}
	return text
}

// A sink adds to the text of the result in hand.
type sink Writer

func (s *sink) Write(p []byte) (int, error) {
	s.buffer = append(s.buffer, p...)
	return len(p), nil
}

func (w *Writer) putRow(cells ...string) {
	if w.rows == nil {
		w.rows = csv.NewWriter((*sink)(w))
	}
	_ = w.rows.Write(cells) // a sink takes all
	w.rows.Flush()
}

// putHeader writes the first result's. Any other must have as many columns.
func (w *Writer) putHeader(titles []string) {
	if w.written == 0 {
		w.columns = len(titles)
		w.putRow(titles...)
	} else if len(titles) != w.columns {
		w.fail("one CSV file cannot hold instances of different dimensions; use --format json")
	}
}

func (w *Writer) csv(r *Result) {
	row := append(make([]string, 0, 2*r.Dim+4), "instance")
	for i := range 2 * r.Dim {
		row = append(row, StandardAxis(i%r.Dim)+strconv.Itoa(1+i/r.Dim))
	}
	row = append(row, "length", "from", "to")
	w.hasPaths = w.hasPaths || w.written == 0 && r.source() >= 0
	if w.hasPaths {
		row = append(row, "path")
	} else if r.source() >= 0 {
		w.Warning = "the CSV has no column of paths, as its first instance has no source"
	}
	w.putHeader(row)
	names, instance := r.VertexNames(), csvText(r.Name)
	for edge, e := range r.Tree.Edges {
		row = append(row[:0], instance)
		for i := range 2 * r.Dim {
			row = append(row, r.coordinate(r.Tree.Vertices[e[i/r.Dim]][i%r.Dim]))
		}
		from, to := NameAt(names, e[0]), NameAt(names, e[1])
		if r.Tree.Vertices == nil {
			from, to = r.VertexName(e[0]), r.VertexName(e[1])
		}
		row = append(row, r.length(w.edgeLength(r, e)), csvText(from), csvText(to))
		if w.hasPaths && w.farPaths != nil {
			row = append(row, r.length(w.farPaths[edge]))
		} else if w.hasPaths {
			row = append(row, "")
		}
		w.putRow(row...)
	}
}
