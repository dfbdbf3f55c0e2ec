package format

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// AxisName returns the name of an axis, counted from 0: x, y, z, w, v, u, t or s.
func AxisName(axis int) string { return "xyzwvuts"[axis&7:][:1] }

// AxisName returns that of an axis's column, or else the standard one.
func (r *Result) AxisName(axis int) string {
	if axis >= len(r.Columns) || len(r.Columns) > r.Dim() {
		return AxisName(axis)
	}
	if _, err := strconv.Atoi(r.Columns[axis]); err == nil {
		return AxisName(axis)
	}
	return r.Columns[axis]
}

// formulaStart matches where a spreadsheet could begin a formula: at the start of a text, or after a semicolon that it splits at.
var formulaStart = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(^|;)([\s\p{Z}"]*[-=+@＝＋－＠])`) })

// csvText returns text as a cell that no spreadsheet takes for a formula.
func csvText(text string) string {
	text = Printable(text)
	if strings.ContainsAny(text, "-=+@＝＋－＠") {
		text = formulaStart().ReplaceAllString(text, "$1'$2")
	}
	if strings.ContainsAny(text, `,;"`) || strings.TrimSpace(text) != text {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

func (w *Writer) csv(r *Result) {
	var row []string
	emit := func() {
		w.put(strings.Join(row, ","))
		w.put("\n")
		row = row[:0]
	}
	w.csvDim = r.Dim()
	if w.written == 0 {
		row = append(row, "instance")
		for i := range 2 * r.Dim() {
			row = append(row, AxisName(i%r.Dim())+strconv.Itoa(1+i/r.Dim()))
		}
		row = append(row, "length", "from", "to")
		emit()
	}
	names, instance := r.VertexNames(), csvText(r.Name)
	for _, e := range r.Tree.Edges {
		row = append(row, instance)
		for i := range 2 * r.Dim() {
			row = append(row, r.Coordinate(r.Tree.Vertices[e[i/r.Dim()]][i%r.Dim()]))
		}
		row = append(row, r.Length(w.edgeLength(r, e)))
		if r.Tree.Vertices == nil {
			row = append(row, csvText(r.vertexName(e[0])), csvText(r.vertexName(e[1])))
		} else {
			row = append(row, csvText(nameAt(names, e[0])), csvText(nameAt(names, e[1])))
		}
		emit()
	}
}
