// Package gis reads GeoJSON (RFC 7946), and makes a graph of a layer of lines and of the points that are tied to them.
package gis

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

var types = []string{
	"FeatureCollection", "Feature", "GeometryCollection", "Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "Topology",
}

// IsGeoJSON reports whether a value is such an object, or an array of them.
func IsGeoJSON(v jsonread.Value) bool {
	if v.IsList() {
		v = v.First()
	}
	return v.IsObject() && slices.Contains(types, string(v.Member("type").Text())) && v.Member("points") == nil && v.Member("x") == nil
}

// A Shape is a Point, a LineString or a Polygon, alone or as a part of a geometry.
type Shape struct {
	Kind        string
	Coordinates jsonread.Value
	// Feature is the one that it is in, or nil. All of that one's shapes have the same Number, from 1.
	Feature jsonread.Value
	Number  int
}

// A Layer is the GeoJSON documents of one file.
type Layer struct {
	*source.Source
	// Visit takes each shape, which is valid until it returns.
	Visit func(Shape) error
	// CRS is the GeoJSON of the coordinate system, if the file names one.
	CRS string
	// Unplaced counts the features without a geometry.
	Unplaced int

	document jsonread.Document
	features int
}

// Add visits the shapes of a document.
func (l *Layer) Add(d jsonread.Document) error {
	l.document = d
	if d.Err != nil {
		return d.Err
	}
	return l.add(d.Value, nil, 0)
}

func (l *Layer) addAll() error {
	l.MaxLine = jsonread.MaxInput
	for d := range jsonread.Documents(l.Source) {
		if err := l.Add(d); err != nil {
			return err
		}
	}
	return l.Err()
}

func (l *Layer) add(v, feature jsonread.Value, depth int) error {
	const maxDepth = 32
	kind, inner, err := l.open(v)
	add := func(item jsonread.Value) error { return l.add(item, feature, depth+1) }
	part, isMulti := strings.CutPrefix(kind, "Multi")
	switch {
	case err != nil:
		return l.document.Place(l.Source, v, err)
	case depth > maxDepth:
		return l.document.Place(l.Source, v, fmt.Errorf("the collections are nested past the limit of %d levels", maxDepth))
	case v.IsList():
		inner = v
	case kind == "Feature" && inner != nil:
		l.features++
		return l.add(inner, v, depth+1)
	case strings.HasSuffix(kind, "Collection") && inner.IsList():
	case string(v) == "null", inner.IsList() && inner.First() == nil:
		l.Unplaced++
		return nil
	case inner.IsList() && (part == "Point" || part == "LineString" || part == "Polygon"):
		if feature == nil {
			l.features++
		}
		add = func(item jsonread.Value) error {
			return l.document.Place(l.Source, item, l.Visit(Shape{part, item, feature, l.features}))
		}
		if !isMulti {
			return add(inner)
		}
	default:
		return l.document.Place(l.Source, v, fmt.Errorf("expected GeoJSON points or lines with their coordinates, but found the type %q", kind))
	}
	for item := range inner.Items() {
		if err := add(item); err != nil {
			return err
		}
	}
	return nil
}

// UnplacedNote says how many features had no geometry.
func (l *Layer) UnplacedNote() string {
	return fmt.Sprintf("features without a geometry were left out: %d", l.Unplaced)
}

// open returns an object's type and what it holds, and takes its coordinate system.
func (l *Layer) open(v jsonread.Value) (kind string, inner jsonread.Value, err error) {
	for key, value := range v.Members() {
		switch {
		case key == "type":
			kind = string(value.Text())
		case key == "features", key == "geometry", key == "geometries", key == "coordinates":
			inner = value
		case key == "crs" && value.IsObject():
			crs := value.Compact()
			if l.CRS != "" && l.CRS != crs {
				err = errors.New("this crs is not that of the features before; project them to one system")
			}
			l.CRS = crs
		case key != "properties":
			l.Ledger.Key(key, ledger.Unused)
		}
	}
	return kind, inner, err
}
