package export

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/steiner/steiner/rsmt"
)

// putString writes a JSON string, with escapes for whatever could steer a terminal.
func (w *Writer) putString(s string) {
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' || r == '<' }) {
		w.buffer = append(append(append(w.buffer, '"'), s...), '"')
		return
	}
	quoted, _ := json.Marshal(s) // a string always can be
	w.put(printableJSON(string(quoted)))
}

// printableJSON escapes whatever could steer a terminal in compact JSON, where that can only be in strings.
func printableJSON(text string) string {
	var b strings.Builder
	for _, r := range text {
		if (r < ' ' || r > '~') && Printable(string(r)) != string(r) {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

func (w *Writer) putList(key string, n int, item func(i int)) {
	w.put(key)
	w.put("[")
	for i := range n {
		if i > 0 {
			w.put(",")
		}
		item(i)
	}
	w.put("]")
}

// putVertexNames writes an object from the numbers of the tree's vertices to their names.
func (w *Writer) putVertexNames(r *Result) {
	vertices := Vertices(r.Tree)
	for _, terminal := range r.Tree.LeftOut {
		vertices = append(vertices, r.Graph.Terminals[terminal])
	}
	separator := `,"vertex_names":{`
	for _, v := range distinct(vertices) {
		w.printf(`%s"%d":`, separator, v)
		w.putString(r.VertexName(v))
		separator = ","
	}
	w.put("}")
}

// The versions of the JSON result. The first promises a tree that costs its weighted length.
const (
	plainVersion = 1
	sceneVersion = 2
	// LastVersion is for terms that change trees.
	LastVersion = 3
)

func (r *Result) version() int {
	if r.Terms.ChangeTrees() {
		return LastVersion
	}
	if s := r.Scene; s != nil && len(s.Layers)+len(s.Regions)+len(s.Shapes) > 0 {
		return sceneVersion
	}
	return plainVersion
}

func statusOf(t *rsmt.Tree) string {
	if t.Optimal() {
		return "optimal"
	}
	return "feasible"
}

// json is written by hand, since its numbers are exact decimals and batches have millions.
func (w *Writer) json(r *Result) {
	w.put(`{"version":`)
	w.putInt(r.version())
	w.put(`,"name":`)
	w.putString(r.Name)
	t := r.Tree
	if t == nil {
		w.put(`,"status":"error","error":`)
		w.putString(fmt.Sprint(r.Err))
		w.put("}\n")
		return
	}
	if t.Vertices != nil {
		w.put(`,"dim":`)
		w.putInt(r.Dim)
	}
	w.put(`,"status":"` + statusOf(t) + `"`)
	if !t.Optimal() {
		w.put(`,"stopped":`)
		w.putString(string(t.Stopped))
	}
	w.buffer = r.appendLength(append(w.buffer, `,"length":`...), t.Length)
	w.buffer = r.appendLength(append(w.buffer, `,"lower_bound":`...), t.LowerBound)
	if !t.Optimal() {
		w.printf(`,"gap":%.6g`, t.Gap())
	}
	if r.ErrorBound != 0 {
		w.buffer = r.appendLength(append(w.buffer, `,"error_bound":`...), r.ErrorBound)
	}
	putPoint := func(p rsmt.Point) { w.buffer = append(r.appendPoint(append(w.buffer, '['), p, ","), ']') }
	if t.Vertices != nil {
		w.putList(`,"vertices":`, len(t.Vertices), func(i int) { putPoint(t.Vertices[i]) })
	}
	w.putList(`,"terminals":`, len(t.Terminals), func(i int) {
		if t.Terminals[i] < 0 && t.LeavesOut(i) {
			w.put("null")
		} else {
			w.putInt(t.Terminals[i])
		}
	})
	w.putList(`,"edges":`, len(t.Edges), func(i int) {
		w.put("[")
		w.putInt(t.Edges[i][0])
		w.put(",")
		w.putInt(t.Edges[i][1])
		w.put("]")
	})
	if t.Vertices == nil && r.Graph != nil {
		w.putList(`,"costs":`, len(t.Edges), func(i int) { w.buffer = r.appendLength(w.buffer, w.edgeLength(r, t.Edges[i])) })
	}
	if measured := w.measured(r); measured != nil {
		w.put(`,"measured_length":` + measured.String())
	}
	w.putTerms(r)
	if r.hasOwnAxisNames() {
		w.putList(`,"axes":`, len(r.Columns), func(axis int) { w.putString(r.Columns[axis]) })
	}
	if r.Names != nil {
		w.putList(`,"names":`, len(r.Names), func(i int) { w.putString(r.Names[i]) })
	}
	if r.GraphNames != nil {
		w.putVertexNames(r)
	}
	if r.Weights != nil {
		w.printf(`,"weights":[%s]`, strings.Join(r.WeightTexts(), ","))
	}
	if r.Obstacles != nil {
		w.putObstacles(r)
	}
	if r.Scene != nil {
		w.putScene(&r.Units, r.Scene)
	}
	if r.CRS != "" {
		w.put(`,"crs":` + printableJSON(r.CRS))
	}
	if w.Notes && r.Notes != nil {
		w.putList(`,"notes":`, len(r.Notes), func(i int) { w.putString(r.Notes[i]) })
	}
	if w.Stats {
		w.putStats(t)
	}
	w.put("}\n")
}

func (w *Writer) putStats(t *rsmt.Tree) {
	w.printf(`,"stats":{"seconds":%.9f,"labels":%d,"pruned":%d`, t.Stats.Elapsed.Seconds(), t.Stats.Labels, t.Stats.Pruned)
	w.putList(`,"methods":`, len(t.Methods), func(i int) {
		w.put(`{"name":`)
		w.putString(t.Methods[i].Name)
		w.printf(`,"seconds":%.9f}`, t.Methods[i].Elapsed.Seconds())
	})
	w.put("}")
}

func (r *Result) hasOwnAxisNames() bool {
	for axis := range r.Columns {
		if !strings.EqualFold(r.AxisName(axis), StandardAxis(axis)) {
			return true
		}
	}
	return false
}
