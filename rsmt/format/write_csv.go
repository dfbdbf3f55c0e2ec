package format

import (
	"bytes"
	"encoding/csv"
	"strconv"
	"strings"
)

// AxisName returns the name of an axis, counted from 0: x, y, z, w, v, u, t or s.
func AxisName(axis int) string { return "xyzwvuts"[axis&7:][:1] }

// inert keeps a spreadsheet from taking text for a formula.
func inert(text string) string {
	text = Printable(text)
	if start := strings.TrimLeft(text, " "); start != "" && strings.ContainsAny(start[:1], "=+-@") {
		return "'" + text
	}
	return text
}

func (w *Writer) csv(r *Result) {
	buffer := bytes.NewBuffer(w.buffer)
	out := csv.NewWriter(buffer)
	var row []string
	emit := func() {
		_ = out.Write(row) // a buffer takes everything
		row = row[:0]
	}
	if w.csvDim = r.Dim(); w.written == 0 {
		row = append(row, "instance")
		for i := range 2 * r.Dim() {
			row = append(row, AxisName(i%r.Dim())+strconv.Itoa(1+i/r.Dim()))
		}
		row = append(row, "length", "from", "to")
		emit()
	}
	names, instance := r.VertexNames(), inert(r.Name)
	for _, e := range r.Tree.Edges {
		row = append(row, instance)
		for i := range 2 * r.Dim() {
			row = append(row, r.Coordinate(r.Tree.Vertices[e[i/r.Dim()]][i%r.Dim()]))
		}
		if row = append(row, r.Length(w.edgeLength(r, e))); r.Graph != nil {
			row = append(row, strconv.Itoa(e[0]), strconv.Itoa(e[1]))
		} else {
			row = append(row, inert(nameAt(names, e[0])), inert(nameAt(names, e[1])))
		}
		emit()
	}
	out.Flush()
	w.buffer = buffer.Bytes()
}
