package boxsearch

import (
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/subset/potential"
)

// promising is rule 5. No tree within the limit needs l at a vertex where its excess is more than mostExcess.
func (b *builder) promising(l *label) bool {
	if b.dual == nil {
		return true
	}
	b.lower(l.box, func(potential.Fixed) potential.Fixed { return math.MaxInt32 })
	b.looksLeft = mostLooks
	b.scan(l.box, l.cost)
	return b.trim(l)
}

// mostLooks at the potentials are spent on one label. A box can have millions of vertices.
const mostLooks = 1 << 14

// scan lowers the profile to the excess of each vertex of a region that passes. That falls
// by at most the distance moved, so one look at the middle of a region often settles all of it.
func (b *builder) scan(region box, cost core.Length) {
	at := region.middle()
	view := b.viewOf(region, at)
	scale, paid := b.dual.Scale, b.gauge.Paid(uint64(at))
	b.work += lookWork
	b.looksLeft--
	// All within this radius fail. One unit is kept back, as the excess was rounded down.
	radius := core.Length(-1)
	excess := scale.Excess(cost, paid)
	if excess > b.mostExcess {
		radius = max(scale.Length(excess-b.mostExcess-1)-1, 0)
	}
	if radius >= view.farthest {
		return
	}
	if radius >= view.farthest-view.farthestOnAxis {
		region, _ = b.cut(region, box{at, at}, radius)
		view.longest = b.viewOf(region, region.lo).longest
	}
	isClose := 2*radius < view.farthest || region.lo == region.hi
	switch {
	case b.looksLeft <= 0:
		least := scale.Excess(max(cost-view.farthest, 0), paid)
		b.lower(region, func(known potential.Fixed) potential.Fixed { return min(known, least) })
	case isClose && b.size(region) <= potential.MostSurveyed:
		work := b.gauge.Survey(uint64(region.lo), uint64(region.hi), cost, b.mostExcess, &b.profile)
		b.work, b.looksLeft = b.work+work, b.looksLeft-work/lookWork
	default:
		low, high := region.halves(view.longest)
		b.scan(low, cost)
		b.scan(high, cost)
	}
}

// lower changes the profile at all ranks of a box.
func (b *builder) lower(region box, change func(potential.Fixed) potential.Fixed) {
	for axis := range b.dim {
		known := b.profile[axis&7][region.lo.rank(axis) : int(region.hi.rank(axis))+1]
		for i, excess := range known {
			known[i] = change(excess)
		}
	}
}

// trim shrinks a label to the ranks of the profile that pass, and notes its excesses. It reports whether any are left.
func (b *builder) trim(l *label) bool {
	inherited := b.search.labels[l.left].excess + b.search.labels[l.right].excess
	for axis := range b.dim {
		known := &b.profile[axis&7]
		for known[l.lo.rank(axis)] > b.mostExcess {
			if l.lo.rank(axis) == l.hi.rank(axis) {
				return false
			}
			l.lo += unit(axis)
		}
		for known[l.hi.rank(axis)] > b.mostExcess {
			l.hi -= unit(axis)
		}
		l.faces.lo += corner(max(known[l.lo.rank(axis)], inherited)>>b.faceShift) * unit(axis)
		l.faces.hi += corner(max(known[l.hi.rank(axis)], inherited)>>b.faceShift) * unit(axis)
	}
	l.excess = max(slices.Min(b.profile[0][l.lo.rank(0):int(l.hi.rank(0))+1]), inherited)
	return true
}

// facesFit reports whether two labels may merge within rule 5.
func (s *search) facesFit(x, y *label) bool {
	return s.dual == nil || s.excessTowards(x, y.box)+s.excessTowards(y, x.box) <= s.mostExcess
}

// excessTowards bounds that of a label where it merges with one in another box. An excess does not fall on the way out of a
// label's box. So on an axis along which the other lies beyond a face, it is at least the least on that face.
func (s *search) excessTowards(l *label, other box) potential.Fixed {
	_, faces := sortRanks(l.faces.lo&atLeast(l.lo, other.hi), l.faces.hi&atLeast(other.lo, l.hi))
	var most uint8
	for ; faces != 0; faces >>= 8 {
		most = max(most, uint8(faces))
	}
	return max(potential.Fixed(most)<<(s.faceShift&31), l.excess)
}

// size returns the vertices of a box, with each side counted as two at least, or else more than a survey takes.
func (s *space) size(b box) int {
	size := 1
	for axis, sides := 0, b.hi-b.lo; axis < s.dim; axis, sides = axis+1, sides>>8 {
		size = min(size*max(int(uint8(sides))+1, 2), potential.MostSurveyed+1)
	}
	return size
}

// A view is of a box, from one of its vertices.
type view struct {
	farthest, farthestOnAxis core.Length // the distance of its corners, and the greatest part of that
	longest                  int         // the axis of its longest side
}

func (s *space) viewOf(b box, from corner) (v view) {
	var longest uint64 // with the axis in its lowest bits
	for axis := range s.dim {
		c := &s.coords[axis&7]
		lo, at, hi := c[uint8(b.lo)], c[uint8(from)], c[uint8(b.hi)]
		far := max(at-lo, hi-at)
		v.farthest, v.farthestOnAxis = v.farthest+far, max(v.farthestOnAxis, far)
		longest = max(longest, uint64(hi-lo)<<3|uint64(axis))
		b, from = box{b.lo >> 8, b.hi >> 8}, from>>8
	}
	v.longest = int(longest & 7)
	return v
}

// halves splits a box across an axis on which it has several vertices.
func (a box) halves(axis int) (low, high box) {
	ranks := corner(a.hi.rank(axis)-a.lo.rank(axis)) + 1
	return box{a.lo, a.hi - ranks/2*unit(axis)}, box{a.lo + (ranks+1)/2*unit(axis), a.hi}
}
