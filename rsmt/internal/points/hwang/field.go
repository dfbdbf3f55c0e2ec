package hwang

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/geom/bottleneck"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
	"github.com/steiner/steiner/rsmt/internal/points"
)

type point struct{ x, y core.Length }

func abs(l core.Length) core.Length { return max(l, -l) }

func (p point) distance(q point) core.Length { return abs(p.x-q.x) + abs(p.y-q.y) }

// A field is the terminals, numbered by their places in the bottleneck table, which keeps near ones together.
type field struct {
	at       []point
	original []int32
	spanning *bottleneck.Table
	nearest  []int32 // for each terminal in turn, so many others, nearest first
	known    int
}

// nearCount is the number of its nearest terminals that are tried against each terminal's edges.
// Trying fewer than all only keeps more components.
const nearCount = 14

// nearWork is counted for finding those of one terminal.
const nearWork = 2000

func newField(p *points.Problem) (*field, error) {
	r, points := p.Run, p.Points
	spanning := kdtree.SpanningTree(r, points, kdtree.Exact)
	if r.Err() != nil {
		return nil, r.Err()
	}
	r.Spend(nearWork * int64(len(points)))
	f := &field{at: make([]point, len(points)), original: make([]int32, len(points)), spanning: bottleneck.New(len(points), spanning.Edges)}
	for i, place := range f.spanning.Place {
		f.at[place], f.original[place] = point{core.Length(points[i][0]), core.Length(points[i][1])}, int32(i)
	}
	f.known = min(nearCount, len(points)-1)
	byInput := kdtree.Neighbours(points, f.known, nil)
	f.nearest = make([]int32, 0, len(byInput))
	for _, i := range f.original {
		for _, other := range byInput[int(i)*f.known:][:f.known] {
			f.nearest = append(f.nearest, f.spanning.Place[other])
		}
	}
	return f, r.Err()
}

func (f *field) near(t int32) []int32 { return f.nearest[int(t)*f.known:][:f.known] }

// bottleneck returns the longest edge between two terminals in the spanning tree. However a
// tree is cut in two between them, some edge of the spanning tree joins it again for no more.
func (f *field) bottleneck(a, b int32) core.Length { return f.spanning.BetweenPlaces(a, b) }

// longestEdge is that of the spanning tree, and so no bottleneck is longer.
func (f *field) longestEdge() core.Length { return f.spanning.Tree[len(f.spanning.Tree)-1].Cost }
