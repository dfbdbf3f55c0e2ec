package gis

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// A Network is a layer of lines. Its lines meet where properties say that they end, or else wherever they share a vertex.
type Network struct {
	Layer
	spread
	draft   *draft.Draft
	streets []*street
	leftOut map[string]int // shapes, by kind

	bytes, positions int
	length           float64 // of the streets that are in the draft
	// byPosition and byPlace are nil if properties name the ends. A place is a position without its height.
	byPosition map[draft.Position]*vertex
	byPlace    map[draft.Position][]*vertex
}

// A street is a feature of one line or several.
type street struct {
	draft.Feature
	number int // in its layer
	lines  [][]stop
	cost   *decimal.Number // or nil for its length
}

// A stop is a position along a line.
type stop struct {
	at draft.Position
	*vertex
}

// A vertex is where lines may meet. The graph has only those that are nodes.
type vertex struct {
	name   draft.Position
	isNode bool
	number *int32 // in the draft, once it has one
}

const maxNetwork = 384 << 20

// ReadNetwork reads the lines of a source. columns, if any, are the properties with their ends and their cost.
func ReadNetwork(s *source.Source, columns []string) (*Network, error) {
	n := &Network{draft: &draft.Draft{IsGraph: true}, leftOut: map[string]int{}}
	n.Layer = Layer{Source: s, Visit: n.addShape}
	if err := n.addAll(); err != nil {
		return nil, err
	}
	if n.streets == nil {
		return nil, s.ErrorAt(0, "--terminals is for graphs, but there are no lines")
	}
	n.noteLayer()
	if err := n.readProperties(columns); err != nil {
		return nil, s.ErrorAt(0, "%w", err)
	}
	return n, nil
}

func (n *Network) addShape(s Shape) error {
	if s.Kind != "LineString" {
		n.leftOut[s.Kind]++
		return nil
	}
	var line []stop
	for position := range s.Coordinates.Items() {
		at, err := readPosition(position)
		if err != nil {
			return err
		}
		n.spread.add(at)
		line = append(line, stop{at: at})
	}
	if line == nil {
		return nil
	}
	if n.streets == nil || n.streets[len(n.streets)-1].number != s.Number {
		n.streets = append(n.streets, &street{Feature: draft.Feature{Text: bytes.Clone(s.Feature)}, number: s.Number})
		n.bytes += len(s.Feature)
	}
	last := n.streets[len(n.streets)-1]
	last.lines, n.positions = append(last.lines, line), n.positions+len(line)
	if n.bytes > maxNetwork || n.positions > draft.MaxEdges {
		return fmt.Errorf("the lines are past the limit of %d MiB or %d positions", maxNetwork>>20, draft.MaxEdges)
	}
	return nil
}

func (n *Network) noteLayer() {
	d := n.draft
	inDegrees, isSure := n.inDegrees(n.CRS)
	d.CRS, d.InDegrees = n.CRS, inDegrees
	switch {
	case isSure:
	case d.InDegrees:
		d.Note("the coordinate system is not one that rsmt knows; the coordinates look like degrees, and were read as such")
	default:
		d.Note("the file names no projected system that rsmt knows; the coordinates do not look like degrees, and were read as lengths")
	}
	if others := n.leftOut["Point"] + n.leftOut["Polygon"] + n.Unplaced; others > 0 {
		d.Note("only the lines were read; points, polygons and features without a geometry were left out: %d, %d and %d", n.leftOut["Point"], n.leftOut["Polygon"], n.Unplaced)
	}
}

func placeOf(p draft.Position) draft.Position { return draft.Position{p[0], p[1], draft.NoHeight} }

// joinByPosition gives the stops at one position one vertex. Heights keep lines apart, as a bridge from the road below.
func (n *Network) joinByPosition() error {
	n.byPosition, n.byPlace = make(map[draft.Position]*vertex, n.positions), make(map[draft.Position][]*vertex, n.positions)
	stacked := 0
	for _, withHeights := range [...]bool{true, false} {
		for s, line := range n.allLines {
			for i, p := range line {
				if withHeights != (p.at[2] != draft.NoHeight) {
					continue
				}
				v, here := n.vertexAt(p.at), n.byPlace[placeOf(p.at)]
				switch {
				case v != nil:
					v.isNode = v.isNode || i == 0 || line[i-1].vertex != v
				case here != nil && !withHeights:
					return fmt.Errorf("feature %d has no height at %s, where other lines have several; give it one", s.number, p.at)
				default:
					v, stacked = &vertex{name: p.at}, stacked+min(len(here), 1)
					n.byPosition[p.at], n.byPlace[placeOf(p.at)] = v, append(here, v)
				}
				line[i].vertex = v
			}
		}
	}
	if stacked > 0 {
		n.draft.Note("vertices that differ only in their height were kept apart: %d; if lines meet there, drop the heights, as with ogr2ogr -dim XY", stacked)
	}
	return nil
}

func (n *Network) allLines(yield func(*street, []stop) bool) {
	for _, s := range n.streets {
		for _, line := range s.lines {
			if !yield(s, line) {
				return
			}
		}
	}
}

// vertexAt returns the one at a position, or the only one at a place, or nil.
func (n *Network) vertexAt(p draft.Position) *vertex {
	if here := n.byPlace[p]; len(here) == 1 {
		return here[0]
	}
	return n.byPosition[p]
}

// vertexNamed takes coordinates, such as (7.1, 50.7).
func (n *Network) vertexNamed(name string) *vertex {
	at, err := newPosition(strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune("()[], \t", r) }))
	if err != nil {
		return nil
	}
	return cmp.Or(n.vertexAt(at), n.byPosition[placeOf(at)])
}

// NamesEnds reports whether the vertices have names, and not only coordinates.
func (n *Network) NamesEnds() bool { return n.byPosition == nil }

// HasVertex reports whether one has that name.
func (n *Network) HasVertex(name string) bool {
	return n.vertexNamed(name) != nil || n.draft.HasVertex(name)
}

// joinByName makes one line of each street, between the vertices of its properties. No others are shared.
func (n *Network) joinByName(ends [][2]int32) {
	type sighting struct {
		vertex int32
		place  draft.Position
	}
	seen, vertices := map[sighting]int{}, map[int32]*vertex{}
	for i, s := range n.streets {
		for _, v := range ends[i] {
			vertices[v] = cmp.Or(vertices[v], &vertex{isNode: true, number: &v})
			for _, p := range s.ends() {
				seen[sighting{v, placeOf(p.at)}]++
			}
		}
	}
	for i, s := range n.streets {
		for _, line := range s.lines {
			for j, p := range line {
				line[j].vertex = &vertex{name: p.at}
			}
		}
		// A line may run against its properties. A vertex is where most of its lines end.
		s.lines[0] = slices.Insert(s.lines[0], 0, s.lines[0][:max(2-len(s.lines[0]), 0)]...)
		u, v, first, last := ends[i][0], ends[i][1], s.ends()[0], s.ends()[1]
		votes := func(v int32, p *stop) int { return seen[sighting{v, placeOf(p.at)}] }
		if votes(u, last)+votes(v, first) > votes(u, first)+votes(v, last) {
			u, v = v, u
		}
		first.vertex, last.vertex = vertices[u], vertices[v]
	}
}

func (s *street) ends() [2]*stop {
	last := s.lines[len(s.lines)-1]
	return [2]*stop{&s.lines[0][0], &last[len(last)-1]}
}
