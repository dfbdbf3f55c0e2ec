package gis

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
	"github.com/steiner/steiner/rsmt/format/internal/source"
	"github.com/steiner/steiner/rsmt/format/internal/table"
)

// Sites are the points of one file, which are to be tied to a network.
type Sites struct {
	spread
	file, crs string
	all       []*site
	notes     []string
	// NamesAxes is set if the file says that it holds coordinates.
	NamesAxes bool
	// Has is set for each term whose column or property was found.
	Has [draft.TermCount]bool
}

type site struct {
	draft.Feature
	draft.Terminal
	at   draft.Position
	foot *stop // the nearest place on a line
}

func (s *Sites) add(t draft.Terminal, at draft.Position, feature jsonread.Value) {
	s.spread.add(at)
	t.Name = cmp.Or(t.Name, "point "+strconv.Itoa(len(s.all)+1))
	s.all = append(s.all, &site{Feature: draft.Feature{Text: feature, IsDrop: true}, Terminal: t, at: at})
}

// ReadLayer reads the points of GeoJSON, with the terms that a property is named for.
func ReadLayer(from *source.Source, properties draft.Columns) (*Sites, error) {
	sites, number := &Sites{file: from.Name, NamesAxes: true}, 0
	var feature jsonread.Value
	var terminal draft.Terminal
	l := Layer{Source: from, Visit: func(s Shape) error {
		if s.Kind != "Point" {
			return fmt.Errorf("a %s is no point, and so no terminal; export the centroids", s.Kind)
		}
		if len(sites.all) == draft.MaxPoints {
			return fmt.Errorf("the terminals are past the limit of %d", draft.MaxPoints)
		}
		var errTerms error
		if s.Number != number {
			number, feature, terminal.Name = s.Number, bytes.Clone(s.Feature), nameOf(s.Feature)
			terminal.Values, errTerms = sites.valuesOf(s.Feature, properties)
		} else if terminal.Values[draft.Prize] != draft.Blank {
			errTerms = errors.New("several points share one prize; give each a feature of its own")
		}
		at, err := readPosition(s.Coordinates)
		sites.add(terminal, at, feature)
		return cmp.Or(err, errTerms)
	}}
	if err := l.addAll(); err != nil {
		return nil, err
	}
	if sites.all == nil {
		return nil, from.ErrorAt(0, "there are no terminals")
	}
	if l.Unplaced > 0 {
		sites.notes = []string{l.UnplacedNote()}
	}
	sites.crs = l.CRS
	return sites, nil
}

func (s *Sites) valuesOf(feature jsonread.Value, properties draft.Columns) (values draft.Values, err error) {
	values = draft.Blanks
	if properties == (draft.Columns{}) {
		return values, nil
	}
	for key, value := range feature.Member("properties").Members() {
		for term, name := range properties {
			if name != "" && strings.EqualFold(key, name) && err == nil {
				s.Has[term] = true
				values[term], err = draft.Term(term).Parse(value.Text(), decimal.Parse)
			}
		}
	}
	return values, err
}

func nameOf(feature jsonread.Value) string {
	names := map[string]string{}
	for key, value := range feature.Member("properties").Members() {
		if string(value) != "null" {
			names[strings.ToLower(key)] = string(value.Text())
		}
	}
	return cmp.Or(names["name"], names["label"], names["id"], string(feature.Member("id").Text()))
}

// ReadTable reads points from a table, whose other columns become their properties.
func ReadTable(from *source.Source, o table.Options) (*Sites, error) {
	o.Dim, o.EastFirst, o.KeepsColumns = 2, true, true
	d, err := table.Read(from, o)
	if err != nil {
		return nil, err
	}
	sites := &Sites{file: from.Name, crs: d.CRS, notes: d.Notes, NamesAxes: len(d.Columns) == 1 || table.AxisOrder(d.Columns) != nil}
	if d.Dim != 2 && !sites.NamesAxes || d.Dim < 2 {
		return nil, from.ErrorAt(d.Line, "the points have %d coordinates; head the two that count x and y, or lon and lat", d.Dim)
	}
	isText := map[string]bool{}
	for title, cells := range d.Attributes {
		isText[title] = slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && !isJSONNumber(cell) })
	}
	d.Names = append(d.Names, make([]string, d.Points()-len(d.Names))...)
	for i, name := range d.Names {
		properties := map[string]json.RawMessage{}
		for title, cells := range d.Attributes {
			properties[title] = json.RawMessage(cmp.Or(cells[i], "null"))
			if isText[title] {
				properties[title], _ = json.Marshal(cells[i]) // a string always can be
			}
		}
		text, _ := json.Marshal(properties) // its values are valid
		at, _ := newPosition([]string{d.Coords.At(i * d.Dim).String(), d.Coords.At(i*d.Dim + 1).String()})
		terminal := draft.Terminal{Name: name}
		for term := range draft.TermCount {
			terminal.Values[term], sites.Has[term] = d.Value(term, i), d.Has(term)
		}
		sites.add(terminal, at, fmt.Appendf(nil, `{"type":"Feature","properties":%s}`, text))
	}
	return sites, nil
}

func isJSONNumber(text string) bool {
	return strings.ContainsAny(text[:1], "-0123456789") && json.Valid([]byte(text))
}
