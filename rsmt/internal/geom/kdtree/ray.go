package kdtree

import (
	"math"

	"github.com/steiner/steiner/hanan"
)

// A Ray is a straight wire that is being shortened to the first thing in its way.
type Ray struct {
	lo, hi    [hanan.MaxDim]int64
	dim, axis int
	backwards bool
}

// NewRay returns the ray from a point along an axis, as far as a coordinate.
func NewRay(from hanan.Point, axis int, to int64) Ray {
	r := Ray{dim: len(from), axis: axis, backwards: to < from[axis]}
	copy(r.lo[:], from)
	r.hi = r.lo
	r.lo[axis], r.hi[axis] = min(from[axis], to), max(from[axis], to)
	return r
}

// Box returns the points of the ray, valid until it changes.
func (r *Ray) Box() hanan.Box { return hanan.Box{Lo: r.lo[:r.dim], Hi: r.hi[:r.dim]} }

// End returns the coordinate at which the ray ends.
func (r *Ray) End() int64 {
	if r.backwards {
		return r.lo[r.axis]
	}
	return r.hi[r.axis]
}

// StopAt ends the ray at its first point in a box that it touches.
func (r *Ray) StopAt(b hanan.Box) {
	if r.backwards {
		r.lo[r.axis] = min(b.Hi[r.axis], r.hi[r.axis])
	} else {
		r.hi[r.axis] = max(b.Lo[r.axis], r.lo[r.axis])
	}
}

// Cast calls visit for the boxes that a ray touches, roughly in its order. The ray may get shorter
// meanwhile, which spares it the others. Cast returns the work done.
func (t *Tree) Cast(r *Ray, visit func(item int, b hanan.Box)) (work int64) {
	return t.LookWork() * t.cast(0, r, visit)
}

func (t *Tree) cast(n int32, r *Ray, visit func(item int, b hanan.Box)) (looks int64) {
	if !touches(r.Box(), t.bound(n)) {
		return 1
	}
	at := t.nodes[n]
	if at.second == 0 {
		for i := at.first; i < at.end; i++ {
			if b := t.box(i); touches(r.Box(), b) {
				visit(int(t.items[i]), hanan.Box{Lo: b[:t.dim], Hi: b[t.dim:]})
			}
		}
		return int64(at.end - at.first)
	}
	near, far := n+1, at.second
	secondIsNearer := t.bound(far)[r.axis] < t.bound(near)[r.axis]
	if r.backwards {
		secondIsNearer = t.bound(far)[t.dim+r.axis] > t.bound(near)[t.dim+r.axis]
	}
	if secondIsNearer {
		near, far = far, near
	}
	looks = t.cast(near, r, visit)
	return 1 + looks + t.cast(far, r, visit)
}

// Growing is a tree whose boxes come one by one, each near a point that is known beforehand.
type Growing struct {
	*Tree
	places []int32 // by item
}

// NewGrowing returns a tree for n boxes, none of which is there yet.
func NewGrowing(n int, near func(i int) hanan.Point) Growing {
	g := Growing{New(n, func(i int) hanan.Box { return hanan.Box{Lo: near(i), Hi: near(i)} }), make([]int32, n)}
	for place, item := range g.items {
		g.places[item] = int32(place)
	}
	for _, all := range [...][]int64{g.boxes, g.bounds} {
		for ; len(all) > 0; all = all[2*g.dim:] {
			all[0], all[g.dim] = math.MaxInt64, math.MinInt64
		}
	}
	return g
}

// Put adds the box of an item.
func (g Growing) Put(item int, b hanan.Box) {
	place := g.places[item]
	copy(g.box(place), b.Lo)
	copy(g.box(place)[g.dim:], b.Hi)
	for n := int32(0); ; {
		bound := g.bound(n)
		for axis, lo := range b.Lo {
			bound[axis], bound[g.dim+axis] = min(bound[axis], lo), max(bound[g.dim+axis], b.Hi[axis])
		}
		second := g.nodes[n].second
		switch {
		case second == 0:
			return
		case place >= g.nodes[second].first:
			n = second
		default:
			n++
		}
	}
}
