// Package localdual bounds the length of rectilinear trees on any number of points, in any dimension.
//
// It solves the dual of the directed cut relaxation on ever finer grids, with each point's potential
// held to a region around it. Between the lines, potentials are interpolated, so the bound holds for
// the points where they are. Floats only propose; the bound is rebuilt and checked in integers.
package localdual

import (
	"cmp"
	"math"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// These are tuned on random sets of 20 to 10,000 points in 3 to 5 dimensions.
const (
	// firstVertices, for each point, is the least size of the first grid. Each has refinement times more
	// than the last, or wideRefinement while the gap is more than wideGap.
	firstVertices, refinement, wideRefinement, wideGap = 2, 2, 3, 0.12
	// A grid is cut down to roomShare of the memory that is left, but to no less than leastRefinement times the last.
	roomShare, leastRefinement = 0.9, 1.25
	// A grid that starts from the last takes stepsAtWholeGap for each axis, over the root of the gap, from fewestSteps to mostSteps.
	// What more steps could gain is then a small part of what a finer grid can.
	stepsAtWholeGap, fewestSteps, mostSteps = 8, 40, 220
	// In a terrain, the gap says little about the steps that are needed.
	terrainSteps = 160
	// coarseFlows, for each point and usual step, is the most flows that are stepped to settle the large scales of a coarse grid.
	coarseFlows = 750
	// The width grows by widening, up to widest, when the finest grid closes less than one in stalledShare of the gap.
	stalledShare, widening, widest = 6, 1.5, 4
	// worthPolishing is the part of the gap, one in so many, that more steps on the finest grid must close.
	worthPolishing = 100
)

// A problem is what all grids share.
type problem struct {
	*ranking
	points []hanan.Point
	// extents are the boxes around the terminals, and shapes those terminals that are more than their points.
	extents    []hanan.Box
	shapes     []int
	isGrounded []bool // by terminal: no potential may rise anywhere on it
	whole      *hanan.Grid
	scale      potential.Scale
	// width is 1 at first, or more in a maze, and grows when the regions seem to hold the bound back.
	width   float64
	terrain *Terrain // or nil
	// isPriced is set once the terrain matters. Until then, an edge costs its length, which is no more.
	isPriced bool

	// These are for a terrain with prizes.
	demands   []float32 // by point: its flow
	margin    float32   // in units: see Settle
	isCrowded bool      // potentials need wide regions
}

// Solver proves ever better bounds.
type Solver struct {
	problem
	rulers   rulers
	features []hanan.Box // of the terrain, whose faces are no lines yet
	faces    [][]int64   // of the shapes, by axis, until they are lines
	vertices int64       // wanted of the next grid
	program  *program
	bytes    int64 // that it holds
	release  func()
	isFinest bool
	reason   error       // why that is the finest, unless it has all the lines
	bound    core.Length // of the last certificate
	polish   int32       // the steps of the last round on the finest grid, with prizes

	certificate *certificate // of the program, or nil
}

// NewSolver is for two or more distinct points, of a run that has a tree.
func NewSolver(r *run.Run, points []hanan.Point) *Solver {
	p := problem{points: points, isGrounded: make([]bool, len(points))}
	for _, point := range points {
		p.extents = append(p.extents, box.At(point))
	}
	return newSolver(r, p, kdtree.SpanningTree(r, points, rankEffort).Edges)
}

func newSolver(r *run.Run, p problem, links []core.Edge) *Solver {
	points := p.points
	p.ranking, p.width, p.whole = rank(links, p.isGrounded), 1, hanan.NewGrid(points)
	if p.terrain != nil && p.terrain.isMaze(r.Best()) {
		p.width = widening // as potentials must find their way around walls that the first grids do not show
	}
	s := &Solver{problem: p}
	s.rulers = newRulers(s.whole, points[s.Root])
	// A search adds up whole trees in fixed point, and a bound alone only paths.
	longest := s.rulers.span()
	if p.terrain != nil {
		longest = r.Best() + r.Best()/2 // no way between two points is dearer
	} else if len(points) <= core.MaxTerminals {
		longest = max(longest, r.Best())
	}
	s.scale = potential.ScaleFor(longest)
	s.vertices, s.polish = firstVertices*int64(len(points)), firstPolish
	return s
}

// Advance takes about as much work as all calls before it: on a finer grid, or else on the same one.
// It returns core.ErrMemory if no grid fits.
func (s *Solver) Advance(r *run.Run) error {
	usual, growth := s.pace(r)
	steps := int32(usual)
	switch {
	case !s.isFinest:
		s.refine(r, growth)
	case s.demands != nil && s.program != nil: // whose regions keep changing
		s.polish += s.polish / 2
		steps = s.polish
		s.moveTo(r, s.program.grid)
	case s.reason == nil && (s.width != s.program.madeWidth || s.features != nil):
		steps = 2 * s.program.steps
		s.addFeatures(r, s.rulers.vertices()+s.rulers.vertices()/4)
		s.moveTo(r, newGrid(s.rulers.refine(0)))
	case s.program != nil:
		steps += 2 * s.program.steps
	}
	p := s.program
	if p == nil {
		return cmp.Or(r.Err(), s.reason)
	}
	// Where links differ widely, the long ones take many steps. Coarse grids settle those cheaply, and fine ones attend to the short.
	shift := math.Sqrt(max(s.spread, 1))
	coarseSteps := int32(usual * min(s.spread*s.spread, coarseFlows*float64(len(s.points))/float64(len(p.flows))))
	if coarseSteps > steps {
		steps, shift = coarseSteps, 1
	}
	p.stepUntil(r, max(steps, 2*p.steps), shift)
	return r.Err()
}

// refine moves to a grid so many times as large, or to what fits. If none does, the present one is the last.
func (s *Solver) refine(r *run.Run, growth int64) {
	if s.program != nil {
		s.vertices = max(s.vertices, s.rulers.vertices()/2) * growth
	}
	// A grid that is little short of the whole one would only be made again.
	whole := int64(s.whole.Order())
	if whole > 0 && s.vertices+s.vertices/2 >= whole {
		s.vertices = max(s.vertices, whole)
	}
	if s.program != nil {
		affordable := max(roomShare*float64(r.Room())/float64(s.bytes), leastRefinement)
		s.vertices = int64(min(float64(s.vertices), affordable*float64(s.rulers.vertices())))
	}
	wantsFeatures := s.addFeatures(r, s.vertices)
	if !s.moveTo(r, newGrid(s.rulers.refine(s.vertices))) {
		s.isFinest, s.reason = true, core.ErrMemory
		return
	}
	s.isFinest = s.rulers.neediest() == nil && !wantsFeatures
}

// moveTo starts a program on a grid from the last one's solution, and reports whether it fits.
func (s *Solver) moveTo(r *run.Run, g grid) bool {
	s.certificate = nil
	p, bytes := newProgram(r, &s.problem, g, s.program)
	if p == nil {
		return false
	}
	if s.program != nil {
		p.inherit(r, s.program)
		s.release()
	}
	p.holds = s.faces == nil
	s.program, s.bytes, s.release = p, bytes, r.Hold(bytes)
	return true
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
	if s.isFinest && bound-s.bound <= (r.Best()-s.bound)/stalledShare {
		s.width = min(s.width*widening, widest)
	}
	s.bound = bound
	if s.program.holds && s.demands == nil {
		r.Proved(bound)
	}
	return bound, nil
}

// Field returns the last certificate of at most [core.MaxTerminals] points. It lasts until the next Advance.
func (s *Solver) Field() *potential.Field { return s.certificate.field() }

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
		if !s.isFinest && s.terrain == nil && s.guess() <= r.Bound() {
			continue // as a certificate would tell nothing new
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

// Headroom guesses by how much more steps on the same grid could raise the bound.
func (s *Solver) Headroom() core.Length { return s.guess() - s.bound }

// guess returns the bound as the floats have it.
func (s *Solver) guess() core.Length {
	var sum float64
	for _, x := range s.program.sources {
		sum += float64(s.program.mean[x.entry][x.lane] * x.share)
	}
	return core.Length(min(float64(sum*s.unit), float64(core.MaxLength)))
}

// pace returns the steps for the next grid, and how many times as large it is.
func (s *Solver) pace(r *run.Run) (steps float64, growth int64) {
	if s.terrain != nil {
		return terrainSteps, refinement
	}
	gap := 1.0
	if s.program != nil {
		gap = float64(max(r.Best()-s.guess(), 1)) / float64(r.Best())
	}
	steps = min(max(stepsAtWholeGap*float64(len(s.rulers))/math.Sqrt(gap), fewestSteps), mostSteps)
	if gap > wideGap {
		return steps, wideRefinement
	}
	return steps, refinement
}

// IsFinest reports whether there is no finer grid, or none that fits.
func (s *Solver) IsFinest() bool { return s.isFinest }

// Close gives the memory back.
func (s *Solver) Close() {
	if s.program != nil {
		s.release()
	}
}
