package boxsearch

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/subset/potential"
)

// promising is rule 5. No tree within the limit needs l at a vertex where its excess is more than mostExcess.
func (b *builder) promising(l *label) bool {
	if b.dual == nil {
		return true
	}
	inherited := b.search.labels[l.left].excess + b.search.labels[l.right].excess
	passed := passes{looksLeft: mostLooks, excess: potential.Ceiling, inherited: inherited}
	b.scan(l.box, l.cost, &passed)
	l.box, l.excess = passed.hull, max(passed.excess, inherited)
	b.excess = min(b.excess, l.excess)
	return passed.any
}

// passes are the vertices that pass the rule.
type passes struct {
	hull      box
	any       bool
	excess    potential.Fixed // the least of theirs
	inherited potential.Fixed // from the children, so none has less
	looksLeft int
}

// mostLooks at the potentials are spent on one label. A box can have millions of vertices.
const mostLooks = 4096

func (p *passes) add(b box, excess potential.Fixed) {
	if p.any {
		b = b.hull(p.hull)
	}
	p.hull, p.any, p.excess = b, true, min(p.excess, excess)
}

func (p *passes) covers(b box) bool { return p.any && p.hull.hull(b) == p.hull }

// scan adds to passed the vertices of region that pass, and notes their excess. That falls
// by at most the distance moved, so one look at the middle of a region often settles all of it.
func (b *builder) scan(region box, cost core.Length, passed *passes) {
	if passed.excess <= passed.inherited && passed.covers(region) {
		return
	}
	at := region.middle()
	middle := box{at, at}
	scale, paid := b.dual.Scale, b.gauge.Paid(uint64(at))
	b.work += lookWork
	if excess := scale.Excess(cost, paid); excess > b.mostExcess {
		// One unit is kept back, as the excess was rounded down.
		radius := max(scale.Length(excess-b.mostExcess-1)-1, 0)
		var left bool
		region, left = b.cut(region, middle, radius)
		if !left {
			return
		}
	} else {
		passed.add(middle, excess)
	}
	passed.looksLeft--
	leastExcess := func() potential.Fixed { return scale.Excess(max(cost-b.farthest(at, region), 0), paid) }
	switch {
	case region == middle:
	case passed.covers(region) && leastExcess() >= passed.excess:
	case passed.looksLeft <= 0:
		passed.add(region, leastExcess())
	case region.lo == region.hi:
		b.scan(region, cost, passed)
	default:
		low, high := b.halve(region)
		b.scan(low, cost, passed)
		b.scan(high, cost, passed)
	}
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
