// Package densedual computes lower bounds and future costs for Steiner trees from
// the dual of the directed cut relaxation. It is dense: every terminal has
// a potential at every vertex, though a [Layout] may hold most of them at zero.
//
// A first-order method solves the relaxation in floats. Its potentials only
// guide: every [Solution] is rebuilt from them in integers, checked, and
// finished by dual ascent. Results depend neither on the CPU's vector
// instructions nor on the number of threads.
package densedual

import (
	"context"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/dualascent"
	"github.com/steiner/steiner/internal/subset/potential"
)

// Solution is a feasible dual solution, which the engines take as a future
// cost. Its method Bound returns the lower bound that it proves.
type Solution = potential.Table

// Work counted, in the units of [core.Budget], from profiles.
const (
	ascentWork  = 8 // for each arc scanned
	certifyWork = 3 // for each arc and terminal
	stepWork    = 4 // for each arc in a step, and once more for each 16 terminals
)

// Solver finds ever better dual solutions for one problem. After an error it
// must not be used again.
type Solver struct {
	graph     core.Graph
	grid      *hanan.Grid // the graph, if it is one
	terminals []core.Vertex
	root      int
	stride    int
	layout    Layout // of the program
	threads   int
	scale     potential.Scale
	unit      float64 // the length that is 1 to the program
	net       *network
	program   *program
	last      *certificate
	work      int64
}

// NewSolver prepares for 2 to 256 distinct terminals of a connected graph, with
// terminals[root] as the root. known is the length of some tree that joins them.
func NewSolver(g core.Graph, terminals []core.Vertex, root int, known core.Length, threads int) *Solver {
	grid, _ := g.(*hanan.Grid)
	return &Solver{
		graph: g, grid: grid, terminals: terminals, root: root, stride: potential.Stride(len(terminals)), threads: max(threads, 1),
		layout: WholeLayout(len(terminals)),
		scale:  potential.ScaleFor(known), unit: float64(max(known, 1)) / float64(len(terminals)),
	}
}

// Cost estimates the bytes that a Solver holds, and the work that it does, to
// take so many steps (perhaps none) and then solve, on a graph of the given size.
func Cost(vertices, edges, terminals, steps int) (memory, work int64) {
	return CostWithin(potential.Stride(terminals), vertices, edges, terminals, steps)
}

// CostWithin is [Cost] under a layout with some stride.
func CostWithin(stride, vertices, edges, terminals, steps int) (memory, work int64) {
	n, m, row := int64(vertices), int64(edges), 4*int64(potential.Stride(terminals))
	memory, work = n*(row+32)+m*32, 2*m*ascentWork*int64(4+terminals/8)
	if steps > 0 {
		row = 4 * int64(stride)
		memory += n*4*row + m*(row+24)
		memory += memory / 8 // the coarser grid, or garbage
		work += 2 * m * (certifyWork*int64(min(stride, terminals)) + int64(steps)*(stepWork+row/64))
	}
	return memory, work
}

// Work returns the work done so far, in the units of [core.Budget].
func (s *Solver) Work() int64 {
	if s.last == nil {
		return s.work
	}
	return s.work + ascentWork*s.last.ascent.Scanned
}

// Solve takes so many more steps of the first-order method, and returns a
// solution: by dual ascent alone, if it has never taken a step. The solution
// shares memory with s, and is valid until the next call.
func (s *Solver) Solve(ctx context.Context, steps int) (*Solution, error) {
	if steps > 0 {
		if s.program == nil {
			s.program = s.start(ctx, steps)
		}
		s.run(ctx, s.program, steps)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	c := s.blankCertificate()
	if s.program != nil {
		if err := c.certify(ctx, s.program.mean, s.fixedUnit()); err != nil {
			return nil, err
		}
	}
	if err := c.ascend(ctx); err != nil {
		return nil, err
	}
	c.measureFromRoot()
	return potential.NewTable(s.scale, s.terminals, s.root, c.rows), nil
}

// fixedUnit returns the program's unit of length in fixed point.
func (s *Solver) fixedUnit() float32 { return float32(math.Ldexp(s.unit, int(s.scale))) }

func (s *Solver) blankCertificate() *certificate {
	if s.last == nil {
		s.net = newNetwork(s.graph, s.scale)
		s.last = &certificate{Solver: s, rows: aligned.Make[fixed](s.net.Order() * s.stride)}
		s.last.ascent = dualascent.Ascent[fixed]{
			Network: &s.net.Network, Front: dualascent.NewFront(s.net.Order(), far),
			Reduced: aligned.Make[fixed](len(s.net.cost)), Growth: ascentGrowth,
		}
	} else if s.program == nil {
		clear(s.last.rows)
	}
	copy(s.last.ascent.Reduced, s.net.cost)
	return s.last
}

// EdgeShares returns a function that tells how much of an edge, from 0 to about 1,
// the first-order method has in its fractional tree. It must have taken steps.
func (s *Solver) EdgeShares() func(u, w core.Vertex) float32 {
	return func(u, w core.Vertex) float32 {
		e := s.program.edges[s.program.edgeBetween(int(min(u, w)), int(max(u, w)))]
		return e.p + e.q
	}
}

// EdgeBounds returns a function that bounds the length of the trees that use a
// given edge and have only terminals as leaves. Such a tree pays the last
// solution's bound, and the reduced cost of a path from the root through the
// edge to a terminal. The function is valid until the next call of Solve.
func (s *Solver) EdgeBounds() func(u, w core.Vertex) core.Length {
	c := s.last
	var peaks int64
	c.ascent.Reset()
	for t, v := range s.terminals {
		if t != s.root {
			c.ascent.Offer(int32(v), 0)
			peaks += int64(c.rows[int(v)*s.stride+t])
		}
	}
	c.ascent.Spread(false)
	through := func(u, w core.Vertex, arc int32) int64 {
		return int64(c.rows[int(u)*s.stride+s.root]) + int64(c.ascent.Reduced[arc]) + int64(c.ascent.Distance[w])
	}
	return func(u, w core.Vertex) core.Length {
		at, _ := slices.BinarySearch(s.net.Tail[s.net.First[w]:s.net.First[w+1]], int32(u))
		arc := s.net.First[w] + int32(at)
		return s.scale.Length(fixed(min(peaks+min(through(u, w, arc), through(w, u, s.net.Twin[arc])), int64(far))))
	}
}
