package format

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/steiner/steiner/rsmt/format/internal/table"
)

func geoJSONStart(crs string) string {
	if crs != "" {
		crs = `"crs":` + printableJSON(crs) + ","
	}
	return `{"type":"FeatureCollection",` + crs + `"features":[`
}

// putFeatures writes the lines that a network's tree has chosen, as the input had them.
func (w *Writer) putFeatures(r *Result) {
	for _, e := range r.Tree.Edges {
		var feature bytes.Buffer
		if edge, found := w.costs.cheapest(r.Graph, e); found && json.Compact(&feature, []byte(r.features[edge])) == nil {
			w.startFeature()
			w.put(printableJSON(feature.String()))
		}
	}
}

func (w *Writer) startFeature() {
	if w.features > 0 {
		w.put(",")
	}
	w.put("\n")
	w.features++
}

// geoJSON writes a feature for the tree and one for each terminal, as RFC 7946 has them.
func (w *Writer) geoJSON(r *Result) {
	t := r.Tree
	if w.written == 0 {
		w.crs = r.crs
		w.put(geoJSONStart(r.crs))
	}
	if r.features != nil {
		w.putFeatures(r)
		return
	}
	order := table.AxisOrder(r.Columns)
	putVertex := func(v int) {
		p := slices.Clone(t.Vertices[v])
		for axis := 0; axis < len(order) && len(order) == len(p); axis++ {
			p[axis] = t.Vertices[v][order[axis]]
		}
		w.put("[")
		w.buffer = r.appendPoint(w.buffer, p, ",")
		w.put("]")
	}
	status := "feasible"
	if t.Optimal() {
		status = "optimal"
	}
	w.startFeature()
	w.put(`{"type":"Feature","properties":{"instance":`)
	w.putString(r.Name)
	w.printf(`,"status":"%s","length":%s,"lower_bound":%s},`, status, r.Length(t.Length), r.Length(t.LowerBound))
	w.putList(`"geometry":{"type":"MultiLineString","coordinates":`, len(t.Edges), func(i int) {
		w.putList("", 2, func(end int) { putVertex(t.Edges[i][end]) })
	})
	w.put("}}")
	for i, v := range t.Terminals {
		w.startFeature()
		w.put(`{"type":"Feature","properties":{"instance":`)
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

func (w *Writer) geoJSONEnd() {
	if w.written == 0 {
		w.put(geoJSONStart(""))
	}
	w.put("\n]}\n")
}
