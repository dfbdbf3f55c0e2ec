package format

import (
	"slices"

	"github.com/steiner/steiner/rsmt/format/internal/table"
)

const geoJSONStart = `{"type":"FeatureCollection","features":[`

// geoJSON writes a feature for the tree and one for each terminal, as RFC 7946 has them.
func (w *Writer) geoJSON(r *Result) {
	t := r.Tree
	if w.written == 0 {
		w.put(geoJSONStart + "\n")
	} else {
		w.put(",\n")
	}
	northFirst := table.IsNorthFirst(r.Columns)
	putVertex := func(v int) {
		p := slices.Clone(t.Vertices[v])
		if northFirst {
			p[0], p[1] = p[1], p[0]
		}
		w.put("[")
		w.buffer = r.appendPoint(w.buffer, p, ",")
		w.put("]")
	}
	status := "feasible"
	if t.Optimal() {
		status = "optimal"
	}
	w.put(`{"type":"Feature","properties":{"instance":`)
	w.putString(r.Name)
	w.printf(`,"status":"%s","length":%s,"lower_bound":%s},`, status, r.Length(t.Length), r.Length(t.LowerBound))
	w.putList(`"geometry":{"type":"MultiLineString","coordinates":`, len(t.Edges), func(i int) {
		w.putList("", 2, func(end int) { putVertex(t.Edges[i][end]) })
	})
	w.put("}}")
	for i, v := range t.Terminals {
		w.put(",\n" + `{"type":"Feature","properties":{"instance":`)
		w.putString(r.Name)
		if name := r.pointName(i); name != "" {
			w.put(`,"name":`)
			w.putString(name)
		}
		w.put(`},"geometry":{"type":"Point","coordinates":`)
		putVertex(v)
		w.put("}}")
	}
}
