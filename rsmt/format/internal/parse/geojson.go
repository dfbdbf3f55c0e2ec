package parse

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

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

// A survey gathers the points of GeoJSON documents (RFC 7946) into one instance.
type survey struct {
	draft     *draft.Draft
	projected bool // an older file names a system that is not in degrees
	unplaced  int  // features without a geometry
}

// addGeoJSON adds the points of an object, or of an array of them. properties are those of the feature that it is in.
func (r *jsonReader) addGeoJSON(s *survey, v, properties jsonread.Value) error {
	var kind string
	var inner jsonread.Value
	for key, value := range v.Members() {
		switch key {
		case "type":
			kind = string(value.Text())
		case "features", "geometry", "geometries", "coordinates":
			inner = value
		case "properties":
			properties = value
		case "crs":
			s.projected = value.IsObject() && !bytes.Contains(value, []byte("CRS84")) && !bytes.Contains(value, []byte("4326"))
		}
	}
	add := func(item jsonread.Value) error { return r.addGeoJSON(s, item, properties) }
	switch {
	case v.IsList():
		inner = v
	case string(v) == "null":
		s.unplaced++
		return nil
	case kind == "Feature" && inner != nil:
		return add(inner)
	case kind == "Point" && inner != nil:
		return r.addPosition(s.draft, inner, properties)
	case kind == "MultiPoint" && inner.IsList():
		add = func(item jsonread.Value) error { return r.addPosition(s.draft, item, properties) }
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

var errPosition = errors.New("a position needs two or three numbers")

func (r *jsonReader) addPosition(d *draft.Draft, position, properties jsonread.Value) error {
	const axes = 3 // a fourth number is a measure
	r.fields = r.fields[:0]
	for c := range position.Items() {
		if len(r.fields) < axes {
			r.fields = append(r.fields, c)
		}
	}
	err := errPosition
	if position.IsList() && len(r.fields) >= 2 {
		err = cmp.Or(d.AddPoint(r.fields), r.labelLast(d, properties))
	}
	if err != nil {
		return r.at(position, err)
	}
	return nil
}

func (s *survey) finish() *draft.Draft {
	d := s.draft
	if s.unplaced > 0 {
		d.Note("features without a geometry were left out: %d", s.unplaced)
	}
	if !s.projected {
		d.NoteDegrees(d.FitsDegrees())
	}
	return d
}
