package gen

import (
	"math/big"

	"github.com/steiner/steiner/hanan"
)

// families are the kinds on which a method that suits uniform points may fail.
var families = map[Kind]func(*random, Spec) []hanan.Point{
	Islands: (*random).islands, Nested: (*random).nested, Jitter: (*random).jitter, Rows: (*random).rows,
	Flat: (*random).flat, Slab: (*random).slab, Sphere: (*random).sphere, Checker: (*random).checker,
}

// scatter returns so many points, each in a cube of some side at one of the corners, in turn.
func (r *random) scatter(corners []hanan.Point, n int, side int64) []hanan.Point {
	points := r.uniform(n, len(corners[0]), max(side, 1))
	for i, p := range points {
		for axis, x := range corners[i%len(corners)] {
			p[axis] += x
		}
	}
	return points
}

func (r *random) islands(s Spec) []hanan.Point {
	const count, narrower = 12, 50
	return r.scatter(r.uniform(count, s.Dim, s.Side), s.Points, s.Side/narrower)
}

func (r *random) nested(s Spec) []hanan.Point {
	const narrower = 10
	count := int(root(int64(s.Points), 3))
	middles := r.scatter(r.uniform(count, s.Dim, s.Side), count*count, s.Side/narrower)
	return r.scatter(middles, s.Points, s.Side/narrower/narrower)
}

func (r *random) jitter(s Spec) []hanan.Point {
	points := r.lattice(s)
	for _, p := range points {
		for axis := range p {
			p[axis] = p[axis]*max(s.Side/10, 3) + r.below(2)
		}
	}
	return points
}

func (r *random) rows(s Spec) []hanan.Point {
	const pitch, apart, slack = 100, 75, 5
	points := r.uniform(s.Points, s.Dim, slack)
	for i, p := range points {
		p[0] += int64(i / 2 * pitch)
		p[min(1, s.Dim-1)] += int64(i / 2 % 2 * apart)
	}
	return points
}

func (r *random) flat(s Spec) []hanan.Point { return r.layered(s, 1) }

func (r *random) slab(s Spec) []hanan.Point { return r.layered(s, 3) }

func (r *random) layered(s Spec, layers int64) []hanan.Point {
	points := r.uniform(s.Points, s.Dim, s.Side)
	for _, p := range points {
		p[s.Dim-1] = r.below(layers) * max(s.Side/1000, 1)
	}
	return points
}

// sphere pushes the points of a ball out to its surface.
func (r *random) sphere(s Spec) []hanan.Point {
	const radius = 1 << 28
	points := make([]hanan.Point, 0, s.Points)
	for len(points) < s.Points {
		p, square := r.uniform(1, s.Dim, 2*radius)[0], int64(0)
		for axis := range p {
			p[axis] -= radius
			square += p[axis] * p[axis]
		}
		if square == 0 || square > radius*radius {
			continue
		}
		length := new(big.Int).Sqrt(big.NewInt(square))
		for axis, x := range p {
			scaled := new(big.Int).Mul(big.NewInt(x), big.NewInt(s.Side/2))
			p[axis] = s.Side/2 + scaled.Quo(scaled, length).Int64()
		}
		points = append(points, p)
	}
	return points
}

func (r *random) checker(s Spec) []hanan.Point {
	side, points := root(2*int64(s.Points), s.Dim), make([]hanan.Point, 0, s.Points)
	for cell := int64(0); len(points) < s.Points; cell++ {
		p, sum := make(hanan.Point, s.Dim), int64(0)
		for axis, rest := 0, cell; axis < s.Dim; axis, rest = axis+1, rest/side {
			p[axis] = rest % side
			sum += p[axis]
		}
		if sum%2 == 0 {
			points = append(points, p)
		}
	}
	return points
}
