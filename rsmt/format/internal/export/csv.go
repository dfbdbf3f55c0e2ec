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

func csvLines(rows ...[]string) string {
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(rows) // a builder takes all
	return text.String()
}

const mixedColumns = "one CSV file cannot hold instances of different dimensions; use --format json"

func (w *Writer) csv(r *Result) {
	header := []string{"instance"}
	for i := range 2 * r.Dim {
		header = append(header, StandardAxis(i%r.Dim)+strconv.Itoa(1+i/r.Dim))
	}
	w.putHeading(strings.Join(header, ",")+",length,from,to\n", mixedColumns)
	var rows [][]string
	names, instance := r.VertexNames(), csvText(r.Name)
	for _, e := range r.Tree.Edges {
		row := append(make([]string, 0, len(header)+3), instance)
		for i := range 2 * r.Dim {
			row = append(row, r.coordinate(r.Tree.Vertices[e[i/r.Dim]][i%r.Dim]))
		}
		from, to := NameAt(names, e[0]), NameAt(names, e[1])
		if r.Tree.Vertices == nil {
			from, to = r.VertexName(e[0]), r.VertexName(e[1])
		}
		rows = append(rows, append(row, r.length(w.edgeLength(r, e)), csvText(from), csvText(to)))
	}
	w.put(csvLines(rows...))
}
