package boxsearch

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/subset/potential"
)

// promising is rule 5. No tree within the limit has l at a vertex where l's cost
// and the future cost together exceed the limit.
func (b *builder) promising(l *label) bool {
	if b.dual == nil {
		return true
	}
	passed := passes{looksLeft: mostLooks, excess: potential.Ceiling}
	b.scan(l.box, l.cost, &passed)
	l.box, l.excess, b.excess = passed.hull, passed.excess, min(b.excess, passed.excess)
	return passed.any
}

// passes are the vertices that pass rule 5.
type passes struct {
	hull      box
	any       bool
	excess    potential.Fixed // the least of theirs
	looksLeft int
}

// mostLooks at the future cost are spent on one label. A box can have millions of vertices.
const mostLooks = 512

func (p *passes) add(b box) {
	if p.any {
		b = b.hull(p.hull)
	}
	p.hull, p.any = b, true
}

func (p *passes) covers(b box) bool { return p.any && p.hull.hull(b) == p.hull }

// scan adds to passed the vertices of region that pass rule 5, and notes their excess. Both the future
// cost and the excess fall by at most the distance moved, so one look at the middle of a region often settles all of it.
func (b *builder) scan(region box, cost core.Length, passed *passes) {
	if passed.excess == 0 && passed.covers(region) {
		return
	}
	at := region.middle()
	middle := box{at, at}
	future, paid := b.futureAt(at)
	if over := cost + future - b.limit; over > 0 {
		var left bool
		region, left = b.cut(region, middle, over-1)
		if !left {
			return
		}
	} else {
		passed.add(middle)
		passed.excess = min(passed.excess, b.future.Excess(cost, paid))
	}
	passed.looksLeft--
	leastExcess := func() potential.Fixed { return b.future.Excess(max(cost-b.farthest(at, region), 0), paid) }
	switch {
	case region == middle:
	case passed.covers(region) && leastExcess() >= passed.excess:
	case passed.looksLeft <= 0:
		passed.add(region)
		passed.excess = min(passed.excess, leastExcess())
	case region.lo == region.hi:
		b.scan(region, cost, passed)
	default:
		low, high := b.halve(region)
		b.scan(low, cost, passed)
		b.scan(high, cost, passed)
	}
}

func (b *builder) futureAt(c corner) (future core.Length, paid potential.Fixed) {
	if potential.HasField(b.dual) {
		b.work += fieldWork
		return b.future.AtRanks(uint64(c))
	}
	b.work += vertexWork
	return b.future.At(b.vertex(c))
}

// farthest returns the greatest distance from a vertex to one of a box.
func (s *space) farthest(from corner, to box) (distance core.Length) {
	for axis := range s.dim {
		c := &s.coords[axis&7]
		x := c[from.rank(axis)]
		distance += max(c[to.hi.rank(axis)]-x, x-c[to.lo.rank(axis)])
	}
	return distance
}

// halve splits a box of several vertices across its longest side.
func (s *space) halve(b box) (low, high box) {
	axis, longest := 0, core.Length(0)
	for a := range s.dim {
		if side := s.coords[a&7][b.hi.rank(a)] - s.coords[a&7][b.lo.rank(a)]; side > longest {
			axis, longest = a, side
		}
	}
	ranks := corner(b.hi.rank(axis)-b.lo.rank(axis)) + 1
	return box{b.lo, b.hi - ranks/2*unit(axis)}, box{b.lo + (ranks+1)/2*unit(axis), b.hi}
}
