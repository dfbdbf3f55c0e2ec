package plane

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/bottleneck"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/spatial"
)

type point struct{ x, y core.Length }

func abs(l core.Length) core.Length { return max(l, -l) }

func (p point) distance(q point) core.Length { return abs(p.x-q.x) + abs(p.y-q.y) }

// A field is the terminals, numbered by their places in the bottleneck table, which keeps near ones together.
type field struct {
	at       []point
	original []int32
	spanning *bottleneck.Table
	// turned indexes the terminals by x+y and x-y, where all within a distance are in a square.
	turned *spatial.Tree
}

func newField(r *run.Run, points []hanan.Point) (*field, error) {
	edges, minimal := spatial.SpanningTree(r.Context, points)
	if !minimal {
		return nil, r.Err()
	}
	f := &field{at: make([]point, len(points)), original: make([]int32, len(points)), spanning: bottleneck.New(len(points), edges)}
	for i, place := range f.spanning.Place {
		f.at[place], f.original[place] = point{core.Length(points[i][0]), core.Length(points[i][1])}, int32(i)
	}
	corner := make(hanan.Point, 2)
	f.turned = spatial.New(len(points), func(i int) hanan.Box {
		corner[0], corner[1] = int64(f.at[i].x+f.at[i].y), int64(f.at[i].x-f.at[i].y)
		return hanan.Box{Lo: corner, Hi: corner}
	})
	return f, nil
}

// bottleneck returns the longest edge between two terminals in the spanning tree. However a
// tree is cut in two between them, some edge of the spanning tree joins it again for no more.
func (f *field) bottleneck(a, b int32) core.Length { return f.spanning.BetweenPlaces(a, b) }

// longestEdge is that of the spanning tree, and so no bottleneck is longer.
func (f *field) longestEdge() core.Length { return f.spanning.Tree[len(f.spanning.Tree)-1].Cost }

// within visits the terminals nearer than radius to both p and q, until visit returns false.
func (f *field) within(p, q point, radius core.Length, visit func(terminal int) bool) {
	sums, differences := [...]core.Length{p.x + p.y, q.x + q.y}, [...]core.Length{p.x - p.y, q.x - q.y}
	lo := [...]int64{int64(slices.Max(sums[:]) - radius + 1), int64(slices.Max(differences[:]) - radius + 1)}
	hi := [...]int64{int64(slices.Min(sums[:]) + radius - 1), int64(slices.Min(differences[:]) + radius - 1)}
	f.turned.Touching(hanan.Box{Lo: lo[:], Hi: hi[:]}, visit)
}

// hasEmptyLune is the lune test for an edge. A terminal nearer to both its ends than they
// are to each other is on one side of it, and could be joined to the other side for less.
func (f *field) hasEmptyLune(p, q point) bool {
	empty := true
	f.within(p, q, p.distance(q), func(int) bool {
		empty = false
		return false
	})
	return empty
}
