package rsmt

import (
	"context"
	"errors"
	"iter"
	"sync"
	"time"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/batch"
	"github.com/steiner/steiner/rsmt/internal/detours"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/points"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/strategy"
)

const (
	// instantSize, in points times dimensions, is solved sooner than a timer or a common unit is worth the trouble.
	instantSize = 24
	// finishingTime, for each coordinate, is kept back from the time limit to lay out and verify the tree.
	finishingTime = 5 * time.Microsecond
	// keptPoints is the size above which a solver's buffers are not worth holding on to.
	keptPoints = 1 << 10
)

// A solver keeps its buffers from call to call, which matters for batches of small nets.
type solver struct {
	frame   frame
	options Options
	run     run.Run
	tracer  tracer
	engine  strategy.PointSolver
	sketch  wire.Sketch
}

var solvers = sync.Pool{New: func() any { return new(solver) }}

// Solve returns a shortest tree of axis-parallel segments that joins the points.
// They must all have the same dimension, from 1 to 8; duplicates are fine.
//
// When a limit is reached or ctx ends, Solve still returns a tree, and no error:
// the best it found, with the reason in [Tree.Stopped]. An error means bad input.
// Every tree has passed [Verify].
func Solve(ctx context.Context, points []Point, o Options) (*Tree, error) {
	if o.Scene != nil {
		return solveScene(ctx, points, o)
	}
	start, s := time.Now(), solvers.Get().(*solver)
	if len(points) <= keptPoints {
		defer s.release()
	}
	if err := s.prepare(points, o); err != nil {
		return nil, err
	}
	if size := len(points) * len(points[0]); size > instantSize || s.options.Engine != Auto || len(o.Obstacles) > 0 {
		var cancel context.CancelFunc
		ctx, cancel = s.options.limit(ctx, time.Duration(size)*finishingTime)
		defer cancel()
		s.frame.coarsen()
	}
	s.sketch.Reset(s.frame.points)
	s.run = run.New(ctx, s.options.Threads, s.options.memory())
	s.tracer.watch(&s.run, &s.options, start, s.frame.unit)
	if err := s.setUp(); err != nil {
		return nil, err
	}
	t, stopped := s.solve()
	if err := t.conclude(&s.run, s.frame.unit, stopped); err != nil {
		return nil, err
	}
	return s.tracer.finish(&s.run, t, func() error { return verifyTree(points, t, &s.options) })
}

// pointBytes returns the memory, for each point, of the input and of laying out and verifying a tree.
// A tree has about dim vertices for each point, and each of those has dim coordinates.
func pointBytes(dim int) int64 { return int64(60 + 130*dim + 42*dim*dim) }

func (s *solver) setUp() error {
	defer s.run.Begin(run.SetUp).End()
	// The last steps come when the methods have given their memory back, so only the input and the best tree are held throughout.
	dim := len(s.frame.points[0])
	s.run.Hold(int64(len(s.frame.terminals)+len(s.frame.boxes)) * int64(100+100*dim))
	return s.frame.checkSpanningTree(&s.run)
}

// SolveAll solves a stream of point sets on all cores, and yields what [Solve]
// returns for each, in order. It reads only a bounded way ahead, so its memory
// does not grow with the stream; a set must not change once it is yielded. An
// error for one set does not stop the others. The time limit is for each set, and
// Progress may be called from several goroutines. Once ctx ends, no more sets are read.
func SolveAll(ctx context.Context, sets iter.Seq[[]Point], o Options) iter.Seq2[*Tree, error] {
	type result struct {
		tree *Tree
		err  error
	}
	plan := batch.Plan[[]Point, result]{
		Threads: o.Threads,
		Size: func(set []Point) (int, bool) {
			return len(set), len(set) == 0 || len(o.Obstacles) == 0 && o.Scene == nil && o.Engine != GridEngine && batch.Small(len(set), len(set[0]))
		},
		Solve: func(ctx context.Context, set []Point, threads int) result {
			o := o
			o.Threads = threads
			tree, err := Solve(ctx, set, o)
			return result{tree, err}
		},
	}
	return func(yield func(*Tree, error) bool) {
		plan.Run(ctx, sets)(func(r result) bool { return yield(r.tree, r.err) })
	}
}

func (s *solver) release() {
	s.options, s.run = Options{}, run.Run{}
	solvers.Put(s)
}

func (s *solver) prepare(points []Point, o Options) error {
	s.options = o
	if err := checkShape(points, &s.options); err != nil {
		return err
	}
	if err := s.options.resolve(len(points)); err != nil {
		return err
	}
	if o.Engine == BoxEngine && len(o.Obstacles) > 0 {
		return errors.New("the box engine does not take obstacles")
	}
	if err := s.options.checkMemory(pointBytes(len(points[0]))*int64(len(points)), len(points), "points"); err != nil {
		return err
	}
	return s.frame.load(points, &s.options)
}

// solve returns a tree, and why it is not proven shortest.
func (s *solver) solve() (*Tree, error) {
	plan := strategy.Plan{Goal: s.options.goal()}
	if plan.Goal == strategy.Paper {
		plan.Variant = s.variant()
	}
	if len(s.frame.boxes) > 0 {
		stopped := strategy.SolveAroundObstacles(&s.run, s.frame.points, s.frame.boxes, plan, &s.sketch)
		defer s.run.Begin(run.Layout).End()
		t := s.frame.tree(&s.sketch)
		if s.sketch.Length() > MaxLength/s.frame.unit {
			stopped = detours.ErrTooLong
		}
		return t, s.frame.inInputTerms(stopped)
	}
	tree, stopped := s.engine.Solve(&s.run, s.frame.points, plan)
	defer s.run.Begin(run.Layout).End()
	if len(tree) == len(s.frame.points)-1 { // or else an error came before any tree
		s.sketch.Embed(s.frame.points, tree)
		s.sketch.Bend()
	}
	// In a shortest tree no two wires touch, or it could be made shorter.
	if stopped != nil && len(s.sketch.Edges) > 0 {
		s.sketch.Untangle(&s.run)
		s.run.Found(s.sketch.Length())
	}
	return s.frame.tree(&s.sketch), stopped
}

func (s *solver) variant() core.Options {
	if s.options.Root == 0 {
		return s.options.variant(points.Central(s.frame.points))
	}
	return s.options.variant(int(s.frame.terminals[s.options.Root-1]))
}
