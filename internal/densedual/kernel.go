package densedual

import (
	"github.com/steiner/steiner/internal/subset/potential"
)

// The kernels of the first-order solver. Every version does the same float
// operations in the same order, so all give the same bits. The conversions to
// float32 below keep compilers from fusing a multiplication with an addition.

const lanes = potential.Lanes

// MostLanes is the longest row that the kernels take.
const MostLanes = 1024

// relaxation is how far past its plain step each variable moves; it must be below 2.
const relaxation = 1.8

// flush is added to each flow and taken off again, which rounds away the
// denormal numbers that slow some CPUs down.
const flush = 1.0 / 1024

// An edge of the linear program. Its flows, one for each terminal, are kept
// apart; they are all zero while both p and q are.
type edge struct {
	u, w uint32
	// p and q are the greatest flows from u to w and back: the edge's share in the tree.
	p, q   float32
	length float32
	// pace is its step size, relative to others.
	pace float32
}

// A sweep is what the kernels share: rows of stride floats, by vertex unless noted.
type sweep struct {
	stride    int
	edges     []edge
	flows     []float32 // by edge
	potential []float32
	imbalance []float32 // of the flows; zero between sweeps
	mean      []float32 // of the recent potentials
	sigma     float32   // the step size of the flows
	tau       float32   // and that of the potentials
	weight    float32   // of this step in the mean, which is left alone at 0

	// Unless these are nil, a flow also pays its own rate times an edge's toll: from u to w, and back.
	rates []float32
	tolls [][2]float32
}

// stepEdgesGo moves the flows of each listed edge along the rise of the potentials,
// caps them so that what is cut off pays for the edge, and adds the
// extrapolated flows to the imbalance of its ends.
func stepEdgesGo(s *sweep, list []uint32) {
	var buffer [MostLanes]float32
	y := buffer[:s.stride]
	for _, i := range list {
		e, f := &s.edges[i], s.flows[int(i)*s.stride:][:len(y)]
		u, w := int(e.u)*s.stride, int(e.w)*s.stride
		from, to := s.potential[u:][:len(y)], s.potential[w:][:len(y)]
		sigma := float32(s.sigma * e.pace)
		limit := float32(e.length * sigma)
		for t := range y {
			y[t] = float32((to[t]-from[t])*sigma) + f[t]
		}
		for t, rate := range s.rates {
			up, down := float32(s.tolls[i][0]*sigma), float32(s.tolls[i][1]*sigma)
			y[t] = max(y[t]-float32(rate*up), min(y[t]+float32(rate*down), 0))
		}
		p, q := newton(y, e.p, e.q, limit)
		if p == 0 && q == 0 && e.p == 0 && e.q == 0 {
			continue
		}
		e.p, e.q = newton(y, p, q, limit)
		rate := float32(relaxation)
		if e.p == 0 && e.q == 0 {
			rate = 1
		}
		out, in := s.imbalance[u:][:len(y)], s.imbalance[w:][:len(y)]
		for t := range y {
			capped := min(max(y[t], -e.q), e.p)
			delta := capped - f[t]
			out[t] += capped + delta
			in[t] -= capped + delta
			f[t] = float32(float32(delta*rate)+f[t]+flush) - flush
		}
	}
}

// newton takes one step towards the p and q, not negative, at which y sticks out
// by limit in total above p, and by as much below -q.
func newton(y []float32, p, q, limit float32) (float32, float32) {
	var above, below [lanes]float32
	var countAbove, countBelow int
	for t, x := range y {
		if d := x - p; d > 0 {
			above[t%lanes] += d
			countAbove++
		} else if d := -q - x; d > 0 {
			below[t%lanes] += d
			countBelow++
		}
	}
	return max(p+(sumLanes(&above)-limit)/float32(max(countAbove, 1)), 0),
		max(q+(sumLanes(&below)-limit)/float32(max(countBelow, 1)), 0)
}

// sumLanes adds in the order of the vector kernels.
func sumLanes(x *[lanes]float32) float32 {
	quad := func(i int) float32 { return (x[i] + x[i+2]) + (x[i+1] + x[i+3]) }
	return (quad(0) + quad(8)) + (quad(4) + quad(12))
}

// stepVerticesGo moves the potentials of the vertices from first on, one for
// each of gains, along their imbalance, which it clears.
func stepVerticesGo(s *sweep, first int, gains []float32) {
	for i, gain := range gains {
		at, tau := (first+i)*s.stride, float32(gain*s.tau)
		a := s.potential[at:][:s.stride]
		g, mean := s.imbalance[at:][:len(a)], s.mean[at:][:len(a)]
		for t := range a {
			a[t] += float32(g[t] * tau)
			g[t] = 0
			if s.weight != 0 {
				mean[t] += float32((a[t] - mean[t]) * s.weight)
			}
		}
	}
}
