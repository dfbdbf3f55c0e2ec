package kdtree

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/geom/bottleneck"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// In the plane, points on a diagonal defeat a k-d tree, as all of them are equally far from a distant one. But there
// a minimum spanning tree needs only the edge from each point to its nearest in each of four octants (Guibas and
// Stolfi, 1983), and a sweep finds those in n log n time on any input.

// octantWork, times n log₂ n, is the work of that.
const octantWork = 80

// An octant's view turns it into the one between north and north-east. It has only one of its two
// borders, or else ties could leave the edges unconnected: the axis if side is 1, and the diagonal if it is -1.
type octant struct {
	view func(x, y int64) (int64, int64)
	side int64
}

var octants = [...]octant{
	{func(x, y int64) (int64, int64) { return y, x }, -1},
	{func(x, y int64) (int64, int64) { return x, y }, 1},
	{func(x, y int64) (int64, int64) { return -x, y }, -1},
	{func(x, y int64) (int64, int64) { return y, -x }, 1},
}

func planeSpanningTree(r *run.Run, points []hanan.Point) (s Spanning) {
	const parallelFrom = 2000
	var found [len(octants)][]core.Edge
	par.For(min(r.Threads, 1+len(points)/parallelFrom), len(octants), func(_, i int) { found[i] = nearestInOctant(points, octants[i]) })
	r.Spend(octantWork * int64(len(points)) * int64(bits.Len(uint(len(points)))))
	s.Edges = bottleneck.Kruskal(len(points), slices.Concat(found[:]...))
	for _, e := range s.Edges {
		s.Length = min(s.Length+e.Cost, core.MaxLength+1)
	}
	s.Bound = s.Length
	return s
}

// A keyed is a point's number with something to order it by.
type keyed struct {
	key, tie int64
	point    int32
}

func (a keyed) compare(b keyed) int {
	if a.key != b.key {
		return cmp.Compare(a.key, b.key)
	}
	return cmp.Or(cmp.Compare(a.tie, b.tie), cmp.Compare(a.point, b.point))
}

// nearestInOctant sweeps from the east. A Fenwick tree over y - x has the least x + y among the points that it has passed.
func nearestInOctant(points []hanan.Point, o octant) []core.Edge {
	order := make([]keyed, len(points))
	for i, p := range points {
		x, y := o.view(p[0], p[1])
		order[i] = keyed{x - y, o.side * x, int32(i)}
	}
	slices.SortFunc(order, keyed.compare)
	rank := make([]int32, len(points))
	for place, k := range order {
		x := o.side * k.tie
		y := x - k.key
		rank[k.point], order[place] = int32(place+1), keyed{-x, -o.side * y, k.point}
	}
	slices.SortFunc(order, keyed.compare)
	none := keyed{key: math.MaxInt64}
	least, edges := slices.Repeat([]keyed{none}, len(points)+1), make([]core.Edge, 0, len(points))
	for _, k := range order {
		own, nearest := keyed{key: -k.key - o.side*k.tie, point: k.point}, none
		for node := rank[k.point]; node > 0; node &= node - 1 {
			if least[node].key < nearest.key {
				nearest = least[node]
			}
		}
		if nearest != none {
			edges = append(edges, core.Edge{U: core.Vertex(k.point), V: core.Vertex(nearest.point), Cost: core.Length(nearest.key - own.key)})
		}
		for node := int(rank[k.point]); node < len(least) && own.key < least[node].key; node += node & -node {
			least[node] = own
		}
	}
	return edges
}
