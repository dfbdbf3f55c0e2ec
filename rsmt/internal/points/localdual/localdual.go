// Package localdual bounds the length of rectilinear trees on any number of points, in any dimension.
//
// It solves the dual of the directed cut relaxation on ever finer grids, with each point's potential
// held to a region around it. Between the lines, potentials are interpolated, so the bound holds for
// the points where they are. Floats only propose; the bound is rebuilt and checked in integers.
package localdual

import (
	"cmp"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// These are tuned on random sets of 20 to 10,000 points in 3 to 5 dimensions.
const (
	// firstVertices, for each point, is the least size of the first grid. Each has refinement times more than the last.
	firstVertices, refinement = 2, 2
	// stepsPerGrid settle a grid that starts from the last.
	stepsPerGrid = 112
	// worthPolishing is the part of the gap, one in so many, that more steps on the finest grid must close.
	worthPolishing = 100
)

// A problem is what all grids share.
type problem struct {
	*ranking
	points []hanan.Point
	whole  *hanan.Grid
	scale  potential.Scale
}

// Solver proves ever better bounds.
type Solver struct {
	problem
	rulers   rulers
	vertices int64 // wanted of the next grid
	program  *program
	release  func()
	isFinest bool
	reason   error       // why that is the finest, unless it has all the lines
	bound    core.Length // of the last certificate

	certificate *certificate // of the program, or nil
}

// NewSolver is for two or more distinct points, of a run that has a tree.
func NewSolver(r *run.Run, points []hanan.Point) *Solver {
	s := &Solver{problem: problem{ranking: rank(r, points), points: points, whole: hanan.NewGrid(points)}}
	s.rulers = newRulers(s.whole, points[s.root])
	// A future cost adds up whole trees in fixed point, and a bound alone only paths.
	longest := s.rulers.span()
	if len(points) <= core.MaxTerminals {
		longest = max(longest, r.Best())
	}
	s.scale = potential.ScaleFor(longest)
	// The sizes end on that of the whole grid.
	least := firstVertices * int64(len(points))
	s.vertices = max(int64(s.whole.Order()), least)
	for s.vertices/refinement >= least {
		s.vertices = (s.vertices + refinement - 1) / refinement
	}
	return s
}

// Advance takes about as much work as all calls before it: on a finer grid, or else on the same one.
// It returns core.ErrMemory if no grid fits.
func (s *Solver) Advance(r *run.Run) error {
	if !s.isFinest {
		s.refine(r)
	}
	if s.program == nil {
		return cmp.Or(r.Err(), s.reason)
	}
	for range max(stepsPerGrid, s.program.steps) {
		if r.Err() != nil {
			break
		}
		s.program.step(r)
	}
	return r.Err()
}

// refine moves to the next grid, or makes the present one the last if that does not fit.
func (s *Solver) refine(r *run.Run) {
	s.certificate = nil
	p, bytes := newProgram(r, &s.problem, newGrid(s.rulers.refine(s.vertices)))
	if p == nil {
		s.isFinest, s.reason = true, core.ErrMemory
		return
	}
	if s.program != nil {
		p.inherit(r, s.program)
		s.release()
	}
	s.program, s.release = p, r.Hold(bytes)
	s.vertices *= refinement
	s.isFinest = s.rulers.neediest() == nil
}

// Certify reports to the run, and returns, the bound that Advance has led to.
func (s *Solver) Certify(r *run.Run) (core.Length, error) {
	if s.certificate == nil {
		s.certificate = newCertificate(s.program)
	}
	bound, err := s.certificate.certify(r)
	if err != nil {
		return 0, err
	}
	s.bound = bound
	r.Proved(bound)
	return bound, nil
}

// Future returns the last certificate of at most [core.MaxTerminals] points as a future cost.
func (s *Solver) Future(r *run.Run) (*potential.Table, error) {
	table := s.certificate.table(r)
	return table, r.Context.Err()
}

// Continue raises the run's bound. It returns core.ErrWork after about so much work, or else why it can do no more.
func (s *Solver) Continue(r *run.Run, work int64) error {
	for end := r.Stats.Work + work; !r.Over(); {
		if r.Stats.Work >= end {
			return core.ErrWork
		}
		last, wasFinest := s.bound, s.isFinest
		if err := s.Advance(r); err != nil {
			return err
		}
		bound, err := s.Certify(r)
		if err != nil {
			return err
		}
		if wasFinest && bound-last <= (r.Best()-bound)/worthPolishing {
			return s.reason
		}
	}
	return r.Err()
}

// Close gives the memory back.
func (s *Solver) Close() {
	if s.program != nil {
		s.release()
	}
}
