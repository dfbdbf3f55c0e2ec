// Package gen makes seeded point sets for tests and benchmarks. It uses integer
// arithmetic and its own generator, so a seed gives the same points on every
// platform and in every version.
package gen

import (
	"fmt"
	"math/bits"

	"github.com/steiner/steiner/hanan"
)

// Kind is a family of point sets.
type Kind string

// The kinds.
const (
	// Bonn is uniform in 0..999, the way that Hougardy, Silvanus and Vygen made
	// their "bonn" sets. It does not reproduce their files.
	Bonn Kind = "bonn"
	// Clustered gathers the points, within 0..999, around about as many centres as the square root of their number.
	Clustered Kind = "clustered"
	// Lattice is distinct points that fill at most half of a small cubic lattice, and so is full of ties.
	Lattice Kind = "lattice"
	// Islands is a dozen tight clusters, each a fiftieth of the side wide.
	Islands Kind = "islands"
	// Nested is clusters of clusters, each a tenth as wide as the one that it is in.
	Nested Kind = "nested"
	// Jitter is a Lattice with a pitch of a tenth of the side, whose coordinates are then moved by up to one.
	Jitter Kind = "jitter"
	// Rows is pairs of pins in two staggered rows, as on a connector.
	Rows Kind = "rows"
	// Flat is Bonn with a constant last axis, and Slab with three values on it, a thousandth of the side apart.
	Flat Kind = "flat"
	Slab Kind = "slab"
	// Sphere is points on the surface of a ball.
	Sphere Kind = "sphere"
	// Checker is the cells of one colour on a board, which has nothing but ties.
	Checker Kind = "checker"
)

// MaxPoints is the largest set.
const MaxPoints = 4_000_000

// Spec describes a point set.
type Spec struct {
	Kind   Kind
	Dim    int
	Points int
	Seed   uint64
	// Side, if set, makes the kinds that are no lattice use about 0..Side-1 in place of 0..999.
	Side int64
}

// Points returns the set that s describes.
func Points(s Spec) ([]hanan.Point, error) {
	switch {
	case s.Dim < 1 || s.Dim > hanan.MaxDim:
		return nil, fmt.Errorf("the dimension must be from 1 to %d", hanan.MaxDim)
	case s.Points < 1 || s.Points > MaxPoints:
		return nil, fmt.Errorf("the number of points must be from 1 to %d", MaxPoints)
	case s.Side < 0 || s.Side > 1e15:
		return nil, fmt.Errorf("the side must be from 1 to %d", int64(1e15))
	case s.Side == 0:
		s.Side = 1000
	}
	r := random(s.Seed)
	switch s.Kind {
	case Bonn:
		return r.uniform(s.Points, s.Dim, s.Side), nil
	case Clustered:
		return r.clustered(s), nil
	case Lattice:
		return r.lattice(s), nil
	}
	if family := families[s.Kind]; family != nil {
		return family(&r, s), nil
	}
	return nil, fmt.Errorf("unknown kind %q; there are bonn, clustered, lattice, islands, nested, jitter, rows, flat, slab, sphere and checker", s.Kind)
}

// random is the state of Steele, Lea and Flood's SplitMix64.
type random uint64

func (r *random) below(n int64) int64 {
	*r += 0x9e3779b97f4a7c15
	x := uint64(*r)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	scaled, _ := bits.Mul64(x^x>>31, uint64(n))
	return int64(scaled)
}

func (r *random) uniform(n, dim int, side int64) []hanan.Point {
	coords, points := make([]int64, n*dim), make([]hanan.Point, n)
	for i := range coords {
		coords[i] = r.below(side)
	}
	for i := range points {
		points[i] = coords[i*dim : (i+1)*dim : (i+1)*dim]
	}
	return points
}

func (r *random) clustered(s Spec) []hanan.Point {
	count := 1
	for count*count < s.Points {
		count++
	}
	// An offset is the sum of two uniform ones, so that a cluster thins out at its rim.
	half := max(s.Side/(4*root(int64(count), s.Dim)+8), 1)
	centres, points := r.uniform(count, s.Dim, max(s.Side-2*half+2, 1)), r.uniform(s.Points, s.Dim, half)
	for _, p := range points {
		for axis, centre := range centres[r.below(int64(count))] {
			p[axis] += centre + r.below(half)
		}
	}
	return points
}

func (r *random) lattice(s Spec) []hanan.Point {
	side := root(2*int64(s.Points), s.Dim)
	taken, points := map[int64]bool{}, make([]hanan.Point, 0, s.Points)
	for len(points) < s.Points {
		p, place := r.uniform(1, s.Dim, side)[0], int64(0)
		for _, x := range p {
			place = place*side + x
		}
		if !taken[place] {
			taken[place], points = true, append(points, p)
		}
	}
	return points
}

// root returns the least side of a cube in dim dimensions that has n cells.
func root(n int64, dim int) int64 {
	for side := int64(1); ; side++ {
		cells := int64(1)
		for range dim {
			cells *= side
		}
		if cells >= n {
			return side
		}
	}
}
