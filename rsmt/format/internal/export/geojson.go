package export

import (
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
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
	putPoint := func(p rsmt.Point) {
		p = inOrder(p, order)
		onMap := draft.Position{decimal.New(p[0], r.Decimals).Float(), decimal.New(p[1], r.Decimals).Float()}
		pastDegrees = pastDegrees || onMap.IsPastDegrees()
		w.printf("[%s]", r.appendPoint(nil, p, ","))
	}
	w.startFeature()
	w.put(`{"type":"Feature","properties":{"instance":`)
	w.putString(r.Name)
	w.printf(`,"status":"%s","length":%s,"lower_bound":%s`, statusOf(t), r.length(t.Length), r.length(t.LowerBound))
	if r.Terms.Prizes != nil || r.Terms.DetourCosts != nil {
		w.put(`,"wire":` + r.length(wireOf(t)))
	}
	if len(t.Paths) > 0 {
		w.put(`,"longest_path":` + r.length(t.Paths[farthest(t)]))
	}
	if terminal, stretch := t.MostStretched(); terminal >= 0 {
		w.put(`,"greatest_stretch":` + stretchText(stretch))
	}
	w.putList(`},"geometry":{"type":"MultiLineString","coordinates":`, len(t.Edges), func(i int) {
		w.putList("", 2, func(end int) { putPoint(t.Vertices[t.Edges[i][end]]) })
	})
	w.put("}}")
	for i := range t.Terminals {
		w.startFeature()
		w.put(`{"type":"Feature","properties":{"instance":`)
		w.putString(r.Name)
		if name := NameAt(r.Names, i); name != "" {
			w.put(`,"name":`)
			w.putString(name)
		}
		if r.Terms.Prizes != nil {
			w.printf(`,"joined":%t`, !t.LeavesOut(i))
		}
		if i == r.source() {
			w.put(`,"source":true`)
		}
		w.putPathProperties(r, i)
		w.put(`},"geometry":{"type":"Point","coordinates":`)
		putPoint(r.pointOf(i))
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
