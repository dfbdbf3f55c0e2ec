// Package anneal finds short rectilinear trees by simulated annealing over
// binary topologies. Every move is priced exactly, with the best place for every
// branch, and in time that does not depend on the size of the tree.
package anneal

import (
	"context"
	"math"
	"math/bits"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/topology"
)

// Tuned on random sets of 20 to 100 points, for the least excess in a given time.
const (
	slideSteps     = 4 // edges tried in one slide
	reconnectEvery = 2 // sweeps between rounds of far moves
)

// Annealer improves a tree on a set of points. Its zero value is ready for
// Reset, which reuses its memory. Its results depend on its input alone.
type Annealer struct {
	tree
	points     []hanan.Point
	corners    []ranks
	random     uint64
	heat       float64 // the temperature, as a length
	neighbours []int32 // the nearest points of each point, once needed
	paths      paths
	best       []port
	nearest    []core.Length
}

// Reset sets the points, 3 to [MaxPoints] of them. Load or Grow must follow.
func (a *Annealer) Reset(points []hanan.Point) {
	k := len(points)
	a.points, a.leaves, a.neighbours = points, portOf(k), a.neighbours[:0]
	a.corners = a.place(points, a.corners)
	a.twin = append(a.twin[:0], make([]port, portOf(2*k-2))...)
	a.regions = append(a.regions[:0], make([]region, len(a.twin))...)
	for i, at := range a.corners {
		a.regions[portOf(i)] = region{at, at}
	}
}

// Load starts from the given topology.
func (a *Annealer) Load(merges topology.Topology) { a.load(merges) }

// Length returns the length of the current tree.
func (a *Annealer) Length() core.Length { return a.length }

// Topology returns the current tree. Its last merge adds point 0 to all the others.
func (a *Annealer) Topology() topology.Topology { return a.topology() }

// Grow builds a tree no longer than a minimum spanning tree, in quadratic time:
// it takes the points in Prim's order, and grafts each onto the nearest edge. It returns the spanning tree's length.
func (a *Annealer) Grow() (spanning core.Length) {
	const joined = -1
	k := len(a.corners)
	a.nearest = append(a.nearest[:0], make([]core.Length, k)...)
	for i := range a.nearest {
		a.nearest[i] = math.MaxInt64
	}
	a.length = 0
	for last, size := 0, 1; size < k; size++ {
		a.nearest[last] = joined
		next := -1
		for i, d := range a.nearest {
			if d != joined {
				a.nearest[i] = min(d, a.points[i].Distance(a.points[last]))
				if next < 0 || a.nearest[i] < a.nearest[next] {
					next = i
				}
			}
		}
		a.insert(portOf(next), size)
		spanning += a.nearest[next]
		last = next
	}
	return spanning
}

// insert grafts a point onto the tree of size points.
func (a *Annealer) insert(point port, size int) {
	at := a.regions[point]
	if size == 1 {
		a.link(0, point)
		a.length = a.distance(at, a.regions[0])
		return
	}
	stem := a.leaves + portOf(size-2)
	target, least := port(0), a.distance(at, a.along(0))
	for p := a.leaves; p < stem; p++ {
		if p&3 != 3 && a.twin[p] < p {
			if d := a.distance(at, a.along(p)); d < least {
				target, least = p, d
			}
		}
	}
	a.link(stem, point)
	a.splice(stem, target)
	a.refresh(stem)
	a.length += least
}

// Schedule says how to anneal.
type Schedule struct {
	// Sweeps is the number of times that a move is tried at each branch.
	Sweeps int
	// Hot and Cold are the first and last temperatures, in mean lengths per point.
	Hot, Cold float64
	Seed      uint64
}

// Anneal leaves the shortest tree that it meets, which may be the one it began with.
func (a *Annealer) Anneal(ctx context.Context, s Schedule) {
	k := len(a.corners)
	if k < 4 {
		return
	}
	shortest := a.length
	a.best = append(a.best[:0], a.twin...)
	a.random, a.heat = s.Seed, s.Hot*float64(a.length)/float64(k)
	cooling := 0.0
	if s.Hot > 0 {
		cooling = math.Pow(s.Cold/s.Hot, 1/float64(s.Sweeps))
	}
	for sweep := 0; sweep < s.Sweeps && ctx.Err() == nil; sweep++ {
		if sweep >= s.Sweeps-2 {
			a.heat = 0
		}
		for node := k; node < 2*k-2; node++ {
			a.slide(portOf(node) + port(sweep%3))
		}
		if sweep%reconnectEvery == reconnectEvery-1 {
			a.reconnect()
		}
		if a.length < shortest {
			shortest = a.length
			copy(a.best, a.twin)
		}
		a.heat *= cooling
	}
	if a.length > shortest {
		copy(a.twin, a.best)
		a.price()
	}
}

// draw returns 64 random bits (wyrand).
func (a *Annealer) draw() uint64 {
	a.random += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(a.random, a.random^0xe7037ed1a0b428db)
	return hi ^ lo
}

// exponential holds quantiles of the exponential distribution.
var exponential = func() (table [256]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()

// tolerance returns by how much the next move may lengthen the tree (Metropolis).
func (a *Annealer) tolerance(random uint8) core.Length {
	return core.Length(a.heat * exponential[random])
}

// slide walks away from the branch of stem at random, and moves the subtree
// that stem looks at to the best edge on the way, if that is acceptable.
func (a *Annealer) slide(stem port) {
	random := a.draw()
	moving := a.facing(stem)
	most := a.distance(a.regions[stem], moving) + a.tolerance(uint8(random>>56))
	out, back := stem.others()
	if random&1 != 0 || a.isLeaf(a.twin[out]) {
		out, back = back, out
	}
	behind, target := a.facing(back), port(-1)
	for step := 0; step < slideSteps && !a.isLeaf(a.twin[out]); step++ {
		random >>= 1
		left, right := a.twin[out].others()
		swap := (left ^ right) & -port(random&1)
		out = left ^ swap
		behind = a.meet(behind, a.facing(right^swap))
		if d := a.distance(moving, a.meet(behind, a.facing(out))); d <= most {
			target, most = out, d
		}
	}
	if target >= 0 {
		a.regraft(stem, target)
	}
}
