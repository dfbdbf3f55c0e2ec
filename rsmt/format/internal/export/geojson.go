package export

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
)

func geoJSONStart(crs string) string {
	if crs != "" {
		crs = `"crs":` + printableJSON(crs) + ","
	}
	return `{"type":"FeatureCollection",` + crs + `"features":[`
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
	if w.written == 0 {
		w.crs = r.CRS
		w.put(geoJSONStart(r.CRS))
	} else if r.CRS != w.crs {
		w.fail("one GeoJSON file cannot hold instances with different coordinate systems")
	}
	if r.Courses != nil {
		w.putStreets(r)
		return
	}
	t, order, pastDegrees := r.Tree, r.MapOrder(), false
	putVertex := func(v int) {
		p := inOrder(t.Vertices[v], order)
		pastDegrees = pastDegrees || math.Abs(decimal.New(p[0], r.Decimals).Float()) > 360 || math.Abs(decimal.New(p[1], r.Decimals).Float()) > 90
		w.printf("[%s]", r.appendPoint(nil, p, ","))
	}
	w.startFeature()
	w.put(`{"type":"Feature","properties":{"instance":`)
	w.putString(r.Name)
	w.printf(`,"status":"%s","length":%s,"lower_bound":%s},`, statusOf(t), r.length(t.Length), r.length(t.LowerBound))
	w.putList(`"geometry":{"type":"MultiLineString","coordinates":`, len(t.Edges), func(i int) {
		w.putList("", 2, func(end int) { putVertex(t.Edges[i][end]) })
	})
	w.put("}}")
	for i, v := range t.Terminals {
		w.startFeature()
		w.put(`{"type":"Feature","properties":{"instance":`)
		w.putString(r.Name)
		if name := NameAt(r.Names, i); name != "" {
			w.put(`,"name":`)
			w.putString(name)
		}
		w.put(`},"geometry":{"type":"Point","coordinates":`)
		putVertex(v)
		w.put("}}")
	}
	if pastDegrees && r.CRS == "" {
		w.Warning = "the GeoJSON names no coordinate system, so a GIS will take it for degrees; assign one, as with ogr2ogr -a_srs EPSG:25832"
	}
}

func (w *Writer) geoJSONEnd() {
	if w.written == 0 {
		w.put(geoJSONStart(""))
	}
	w.put("\n]}\n")
}

// edgesOf returns the numbers of the tree's edges in the graph.
func (w *Writer) edgesOf(r *Result) (edges []int32) {
	for _, e := range r.Tree.Edges {
		if edge, found := w.costs.cheapest(r.Graph, e); found {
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
	suffix := freeSuffix(features)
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
	for i := 2; taken["rsmt_kind"+suffix] || taken["rsmt_length"+suffix] || taken["rsmt_cost"+suffix]; i++ {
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
