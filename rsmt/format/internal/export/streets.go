package export

import (
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
)

// edgesOf returns the numbers of the tree's edges in the graph.
func (w *Writer) edgesOf(r *Result) (edges []int32) {
	for _, e := range r.Tree.Edges {
		if edge, found := w.costs.cheapest(r, e); found {
			edges = append(edges, edge)
		}
	}
	return edges
}

// measure returns the length of some edges along their courses.
func (r *Result) measure(edges []int32) (length decimal.Number) {
	for _, edge := range edges {
		length, _ = decimal.Sum(length, r.Courses[edge].Length, 10) // past 64 bits it is rounded
	}
	return length
}

// measured returns the length of a tree along lines that cost something else, or nil.
func (w *Writer) measured(r *Result) *decimal.Number {
	if r.Courses == nil || r.CostIsLength {
		return r.Measured
	}
	return new(r.measure(w.edgesOf(r)))
}

// putStreets writes each street of a network that the tree uses, and a drop for each point that it joins.
func (w *Writer) putStreets(r *Result) {
	var features []*draft.Feature
	used := map[*draft.Feature][]int32{}
	for _, edge := range w.edgesOf(r) {
		f := r.Courses[edge].Feature
		if used[f] == nil {
			features = append(features, f)
		}
		used[f] = append(used[f], edge)
	}
	suffix, paths := freeSuffix(features), map[*draft.Feature]rsmt.Length{}
	for i, path := range w.farPaths {
		if edge, found := w.costs.cheapest(r, r.Tree.Edges[i]); found {
			paths[r.Courses[edge].Feature] = max(paths[r.Courses[edge].Feature], path)
		}
	}
	for _, f := range features {
		var cost rsmt.Length
		for _, edge := range used[f] {
			cost += r.Graph.Edges[edge].Cost
		}
		isWhole := len(used[f]) == f.Pieces && f.Text != nil
		w.startFeature()
		w.put(`{"type":"Feature",`)
		w.putMembers(f.Text, "type", "properties", "geometry", "bbox")
		w.put(`"properties":{`)
		w.putMembers(f.Text.Member("properties"))
		if w.farPaths != nil {
			w.printf(`"rsmt_path%s":%s,`, suffix, r.length(paths[f]))
		}
		w.printf(`"rsmt_kind%[1]s":%[2]q,"rsmt_length%[1]s":%[3]s,"rsmt_cost%[1]s":%[4]s},"geometry":`,
			suffix, map[bool]string{false: "line", true: "drop"}[f.IsDrop], r.measure(used[f]), r.length(cost))
		if isWhole {
			w.put(printableJSON(f.Text.Member("geometry").Compact()))
		} else {
			w.putCourses(r, used[f])
		}
		w.put("}")
	}
}

// freeSuffix returns one that keeps our properties apart from those of some features, in any case of letters.
func freeSuffix(features []*draft.Feature) (suffix string) {
	taken := map[string]bool{}
	for _, f := range features {
		for key := range f.Text.Member("properties").Members() {
			taken[strings.ToLower(key)] = true
		}
	}
	for i := 2; taken["rsmt_kind"+suffix] || taken["rsmt_length"+suffix] || taken["rsmt_cost"+suffix] || taken["rsmt_path"+suffix]; i++ {
		suffix = "_" + strconv.Itoa(i)
	}
	return suffix
}

// putMembers writes those of an object but for some, each with a comma after it.
func (w *Writer) putMembers(object jsonread.Value, but ...string) {
	for key, value := range object.Members() {
		if !slices.Contains(but, key) {
			w.putString(key)
			w.put(":" + printableJSON(value.Compact()) + ",")
		}
	}
}

// putCourses writes a line for each run of edges that follow one another.
func (w *Writer) putCourses(r *Result, edges []int32) {
	var lines [][]draft.Position
	for _, edge := range slices.Sorted(slices.Values(edges)) {
		positions, last := r.Courses[edge].Positions, len(lines)-1
		if last >= 0 && lines[last][len(lines[last])-1] == positions[0] {
			lines[last] = append(lines[last], positions[1:]...)
		} else {
			lines = append(lines, slices.Clone(positions))
		}
	}
	putLine := func(line int) {
		w.putList("", len(lines[line]), func(i int) { w.printf("[%s]", strings.Join(lines[line][i].Coordinates(), ",")) })
	}
	if len(lines) == 1 {
		w.put(`{"type":"LineString","coordinates":`)
		putLine(0)
	} else {
		w.putList(`{"type":"MultiLineString","coordinates":`, len(lines), putLine)
	}
	w.put("}")
}
