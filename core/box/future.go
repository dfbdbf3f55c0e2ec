package box

import "github.com/steiner/steiner/core"

// promising is rule 5. No tree within the limit has l at a vertex where l's cost
// and the future cost together exceed the limit.
func (b *builder) promising(l *label) bool {
	if b.dual == nil {
		return true
	}
	passed, found := b.scan(l.box, l.cost)
	l.box = passed
	return found
}

// scan returns the hull of the vertices of region that pass rule 5, and lowers
// the set's excess to theirs. The future cost falls by at most the distance moved,
// so one look at the middle of a region often rules out all of it.
func (b *builder) scan(region box, cost core.Length) (passed box, found bool) {
	middle := (region.lo + region.hi) >> 1 &^ spareBits
	future, paid := b.future.At(b.vertex(middle))
	b.work += vertexWork
	over := cost + future - b.limit
	if region.lo == region.hi && over <= 0 {
		b.excess = min(b.excess, b.future.Excess(cost, paid))
		return region, true
	}
	if over > 0 {
		var left bool
		region, left = b.cut(region, box{middle, middle}, over-1)
		if !left {
			return region, false
		}
	}
	if region.lo == region.hi {
		return b.scan(region, cost)
	}
	low, high := b.halve(region)
	low, foundLow := b.scan(low, cost)
	high, foundHigh := b.scan(high, cost)
	switch {
	case !foundLow:
		return high, foundHigh
	case !foundHigh:
		return low, true
	}
	return low.hull(high), true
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
