package rsmt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// ErrTooWide is the error for points that lie too far apart for [MaxLength].
var ErrTooWide = errors.New("the points are too far apart: lengths must stay within the limit of 2^60 (about 1.15e18) units")

// A frame is a point set as the engines want it: distinct points, measured from
// their low corner, with the weights multiplied in.
type frame struct {
	origin, weights [hanan.MaxDim]int64
	unit            Length // what a step of 1 in the frame costs
	points          []Point
	boxes           []Box
	terminals       []int32 // for each input point, its place in points
	coords          []int64
	mayOverflow     bool // as far as the bounding box tells
}

func checkShape(points []Point, o *Options) error {
	if len(points) == 0 {
		return errors.New("there are no points")
	}
	dim := len(points[0])
	if dim < 1 || dim > hanan.MaxDim {
		return fmt.Errorf("the points have %d dimensions; the limit is 1 to %d", dim, hanan.MaxDim)
	}
	for i, p := range points {
		if len(p) != dim {
			return fmt.Errorf("point %d has %d coordinates, but point 1 has %d", i+1, len(p), dim)
		}
	}
	if o.Weights != nil && len(o.Weights) != dim {
		return fmt.Errorf("there are %d weights for %d dimensions", len(o.Weights), dim)
	}
	if o.Weights != nil && slices.Min(o.Weights) <= 0 {
		return errors.New("weights must be positive")
	}
	for i, b := range o.Obstacles {
		if len(b.Lo) != dim || len(b.Hi) != dim {
			return fmt.Errorf("obstacle %d does not have the points' %d dimensions", i+1, dim)
		}
		for axis, lo := range b.Lo {
			if lo > b.Hi[axis] {
				return fmt.Errorf("obstacle %d: its low corner is above its high corner on axis %d", i+1, axis+1)
			}
		}
	}
	return nil
}

// weigh returns (hi - lo) times weight, or more than MaxLength if that does not fit.
func weigh(lo, hi, weight int64) Length {
	over, product := bits.Mul64(uint64(hi)-uint64(lo), uint64(weight))
	if over != 0 {
		return MaxLength + 1
	}
	return Length(min(product, uint64(MaxLength+1)))
}

// load sets up f for a problem whose shape has been checked.
func (f *frame) load(points []Point, o *Options) error {
	dim := len(points[0])
	f.unit = 1
	var span Length
	for axis := range dim {
		lo, hi := points[0][axis], points[0][axis]
		for _, p := range points {
			lo, hi = min(lo, p[axis]), max(hi, p[axis])
		}
		for _, b := range o.Obstacles {
			lo, hi = min(lo, b.Lo[axis]), max(hi, b.Hi[axis])
		}
		f.origin[axis], f.weights[axis] = lo, 1
		if o.Weights != nil {
			f.weights[axis] = o.Weights[axis]
		}
		span += weigh(lo, hi, f.weights[axis])
		if span > MaxLength {
			return ErrTooWide
		}
	}
	f.coords, f.points, f.boxes = slices.Grow(f.coords[:0], dim*(len(points)+2*len(o.Obstacles))), f.points[:0], f.boxes[:0]
	f.terminals = wire.Firsts(len(points), func(i int32) Point { return points[i] }, f.terminals)
	for i, first := range f.terminals {
		f.terminals[i] = f.terminals[first]
		if int(first) == i {
			f.terminals[i], f.points = int32(len(f.points)), append(f.points, f.inward(points[i]))
		}
	}
	for _, b := range o.Obstacles {
		f.boxes = append(f.boxes, Box{Lo: f.inward(b.Lo), Hi: f.inward(b.Hi)})
	}
	f.mayOverflow = weigh(0, int64(span), int64(len(f.points)-1)) > MaxLength
	return nil
}

// checkSpanningTree refuses points whose minimum spanning tree is longer than MaxLength.
func (f *frame) checkSpanningTree(r *run.Run) error {
	if !f.mayOverflow {
		return nil
	}
	patient := run.New(context.WithoutCancel(r.Context), r.Threads, r.Free()) // the answer must not depend on the clock
	defer r.Absorb(&patient)
	for _, effort := range [...]int64{kdtree.Quick, kdtree.Exact} {
		switch spanning := kdtree.SpanningTree(&patient, f.points, effort); {
		case spanning.Length <= MaxLength/f.unit:
			return nil
		case spanning.Bound > MaxLength/f.unit:
			return ErrTooWide
		}
	}
	return ErrTooWide
}

func (f *frame) inward(p Point) Point {
	for axis, x := range p {
		f.coords = append(f.coords, (x-f.origin[axis])*f.weights[axis])
	}
	return f.coords[len(f.coords)-len(p):]
}

// input returns the index of the first input point at one of f's points.
func (f *frame) input(point int) int { return slices.Index(f.terminals, int32(point)) }

// tree returns a finished sketch in the caller's coordinates.
func (f *frame) tree(s *wire.Sketch) *Tree {
	t := &Tree{Vertices: make([]Point, s.Order()), Terminals: make([]int, len(f.terminals)), Edges: make([][2]int, len(s.Edges)), Length: s.Length() * f.unit}
	coords := slices.Clone(s.Coords)
	for v := range t.Vertices {
		p := coords[v*s.Dim : (v+1)*s.Dim : (v+1)*s.Dim]
		for axis := range p {
			p[axis] *= int64(f.unit)
			if f.weights[axis] != 1 {
				p[axis] /= f.weights[axis]
			}
			p[axis] += f.origin[axis]
		}
		t.Vertices[v] = p
	}
	for i, v := range f.terminals {
		t.Terminals[i] = int(v)
	}
	for i, e := range s.Edges {
		t.Edges[i] = [2]int{int(e[0]), int(e[1])}
	}
	sortEdges(t.Edges)
	return t
}

func sortEdges(edges [][2]int) {
	for i, e := range edges {
		edges[i] = [2]int{min(e[0], e[1]), max(e[0], e[1])}
	}
	slices.SortFunc(edges, func(a, b [2]int) int {
		if a[0] != b[0] {
			return cmp.Compare(a[0], b[0])
		}
		return cmp.Compare(a[1], b[1])
	})
}
