package parse

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"sync"

	"github.com/steiner/steiner/rsmt/format/internal/ledger"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
)

var geoJSONTypes = []string{
	"FeatureCollection", "Feature", "GeometryCollection", "Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "Topology",
}

func isGeoJSON(v jsonread.Value) bool {
	if v.IsList() {
		v = v.First()
	}
	return v.IsObject() && slices.Contains(geoJSONTypes, string(v.Member("type").Text())) && v.Member("points") == nil && v.Member("x") == nil
}

// A survey gathers the points or the lines of GeoJSON documents (RFC 7946) into one instance.
type survey struct {
	draft    *draft.Draft
	network  network
	crs      string // which only older files have
	unplaced int    // features without a geometry of the kind wanted
}

// addGeoJSON adds an object, or an array of them. feature is the one that it is in, or nil.
func (r *jsonReader) addGeoJSON(s *survey, v, feature jsonread.Value) error {
	var kind string
	var inner jsonread.Value
	for key, value := range v.Members() {
		switch key {
		case "type":
			kind = string(value.Text())
		case "features", "geometry", "geometries", "coordinates":
			inner = value
		case "crs":
			if crs := new(bytes.Buffer); value.IsObject() && json.Compact(crs, value) == nil {
				if s.crs != "" && s.crs != crs.String() {
					return r.at(value, errors.New("this crs is not that of the features before; project them to one system"))
				}
				s.crs = crs.String()
			}
		case "properties":
		default:
			r.Ledger.Key(key, ledger.Unused)
		}
	}
	add := func(item jsonread.Value) error { return r.addGeoJSON(s, item, feature) }
	isPoints, isLines := kind == "Point" || kind == "MultiPoint", kind == "LineString" || kind == "MultiLineString"
	switch {
	case v.IsList():
		inner = v
	case string(v) == "null", (isPoints || isLines) && inner.IsList() && inner.First() == nil, isPoints && r.Terminals != nil:
		s.unplaced++
		return nil
	case kind == "Feature" && inner != nil:
		return r.addGeoJSON(s, inner, v)
	case isLines && r.Terminals != nil && inner.IsList():
		return r.place(v, s.network.add(feature))
	case isLines:
		return r.at(v, fmt.Errorf("a %s is no point; to read the lines as a network, say which vertices to join with --terminals", kind))
	case isPoints && inner != nil:
		l := r.labelOf(s.draft, feature.Member("properties"))
		add = func(item jsonread.Value) error { return r.place(item, r.addPosition(s.draft, item, l)) }
		if kind == "Point" || !inner.IsList() {
			return add(inner)
		}
	case kind != "FeatureCollection" && kind != "GeometryCollection" || !inner.IsList():
		return r.at(v, fmt.Errorf("expected GeoJSON points, but found the type %q; export the vertices or the centroids", kind))
	}
	for item := range inner.Items() {
		if err := add(item); err != nil {
			return err
		}
	}
	return nil
}

// place puts an error, if any, at a value.
func (r *jsonReader) place(v jsonread.Value, err error) error {
	if err == nil {
		return nil
	}
	return r.at(v, err)
}

var errPosition = errors.New("a position needs two or three numbers")

func (r *jsonReader) addPosition(d *draft.Draft, position jsonread.Value, l label) error {
	const axes = 3
	r.fields = r.fields[:0]
	r.appendFields(position)
	if !position.IsList() || len(r.fields) < 2 {
		return errPosition
	}
	if len(r.fields) > axes {
		r.fields = r.fields[:axes]
		r.Ledger.Key("a position's measure", ledger.Unused)
	}
	return cmp.Or(r.pickFields(), r.addLabelled(d, l))
}

// geographic matches the systems in degrees: OGC's, and EPSG's block of them.
var geographic = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`CRS(84|83|27)|\D4[0-3]\d\d\D`) })

func (r *jsonReader) finishSurvey(s *survey) (d *draft.Draft, err error) {
	inDegrees := s.crs == "" || geographic().MatchString(s.crs)
	d = s.draft
	if r.Terminals != nil {
		d, err = r.readNetwork(&s.network, inDegrees)
	} else if fits := d.FitsDegrees(); inDegrees || fits {
		d.NoteDegrees(inDegrees && fits)
	}
	if err != nil {
		return nil, err
	}
	if s.unplaced > 0 {
		d.Note("features without a geometry of the kind that was read were left out: %d", s.unplaced)
	}
	d.CRS = s.crs
	if !d.IsGraph {
		d.Columns = r.Columns
	}
	return d, nil
}
