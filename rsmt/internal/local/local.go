// Package local bounds the length of rectilinear trees on any number of points, in any dimension.
//
// It solves the dual of the directed cut relaxation on a coarse grid, with each point's potential
// held to a region around it. Between the lines, potentials are interpolated, so the bound holds for
// the points where they are. Floats only propose; the bound is rebuilt and checked in integers.
package local

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// These are tuned on random sets of 100 to 10,000 points in 3 to 5 dimensions.
const (
	// firstVertices, for each point, is the size of the first grid. Each has refinement times more than the last.
	firstVertices, refinement = 4, 3
	// stepsPerRound are taken between two certificates.
	stepsPerRound = 40
	// worthAnotherRound is the part of the gap, one in so many, that a round must close, or else the grid is refined.
	worthAnotherRound = 15
	// worthPolishing is the same on the finest grid.
	worthPolishing = 1000
)

// Bounder proves ever better bounds, on ever finer grids. Its zero value is before the first.
type Bounder struct {
	ranking  *ranking
	program  *program
	release  func()
	vertices int         // wanted of the last grid
	bound    core.Length // from the last round on it
	settled  bool
	isFinest bool
	reason   error // why that is the finest, unless it has all the lines
}

// Continue reports bounds for two or more distinct points to a run that has a tree. It returns
// core.ErrWork after about so much work, or else why it can do no more.
func (b *Bounder) Continue(r *run.Run, points []hanan.Point, work int64) error {
	r.Enter(run.Bounding)
	for end := r.Stats.Work + work; !r.Over(); {
		switch {
		case r.Stats.Work >= end:
			return core.ErrWork
		case b.settled && b.isFinest:
			b.Close()
			return b.reason
		case b.program == nil || b.settled:
			b.refine(r, points)
		default:
			b.round(r)
		}
	}
	return r.Err()
}

// Close gives the memory back. The next call of Continue starts from the last grid.
func (b *Bounder) Close() {
	if b.program != nil {
		b.release()
		b.program = nil
		b.vertices /= refinement
	}
}

// refine moves to the next grid, or makes the present one the last if that does not fit.
func (b *Bounder) refine(r *run.Run, points []hanan.Point) {
	if b.ranking == nil {
		b.ranking = rank(r.Context, points)
	}
	b.vertices = max(b.vertices*refinement, firstVertices*len(points))
	g, isWhole := newGrid(points, b.vertices)
	if b.program != nil && g.order == b.program.order && !isWhole {
		return
	}
	p, bytes := newProgram(r, g, points, b.ranking)
	if p == nil {
		b.settled, b.isFinest, b.reason = b.program == nil, true, core.ErrMemory
		return
	}
	if b.program != nil {
		p.inherit(r, b.program)
		b.release()
	}
	b.program, b.release = p, r.Hold(bytes)
	b.bound, b.settled, b.isFinest = 0, false, isWhole
}

func (b *Bounder) round(r *run.Run) {
	for i := 0; i < stepsPerRound && r.Context.Err() == nil; i++ {
		r.Spend(b.program.step(r))
	}
	bound, err := b.program.certify(r)
	if r.Context.Err() != nil {
		return
	}
	r.Fail(err)
	r.Proved(bound)
	worth := core.Length(worthAnotherRound)
	if b.isFinest {
		worth = worthPolishing
	}
	b.settled = bound-b.bound <= (r.Best()-bound)/worth
	b.bound = bound
}
