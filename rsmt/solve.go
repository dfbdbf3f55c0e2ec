package rsmt

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"sync"
	"time"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/batch"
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
	// coordinateBytes is held for the input, the best tree and their copies.
	coordinateBytes = 200
	// keptPoints is the size above which a solver's buffers are not worth holding on to.
	keptPoints = 1 << 10
)

// A solver keeps its buffers from call to call, which matters for batches of small nets.
type solver struct {
	frame   frame
	options Options
	run     run.Run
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
	s.run = s.options.newRun(ctx, start, s.frame.unit)
	s.run.Hold(int64(len(points)*len(points[0])) * coordinateBytes) // for the whole run
	stopped := s.solve()
	t := s.frame.tree(&s.sketch)
	if err := t.conclude(&s.run, s.frame.unit, start, stopped); err != nil {
		return nil, err
	}
	if err := verifyTree(points, t, &s.options); err != nil {
		return nil, internalError(err)
	}
	return t, nil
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
	return func(yield func(*Tree, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		plan := batch.Plan[[]Point, result]{
			Threads: o.Threads,
			Size: func(set []Point) (int, bool) {
				return len(set), len(set) == 0 || len(o.Obstacles) == 0 && o.Engine != GridEngine && batch.Small(len(set), len(set[0]))
			},
			Solve: func(set []Point, threads int) result {
				o := o
				o.Threads = threads
				tree, err := Solve(ctx, set, o)
				return result{tree, err}
			},
		}
		plan.Run(ctx, sets, cancel)(func(r result) bool { return yield(r.tree, r.err) })
	}
}

func internalError(err error) error {
	return fmt.Errorf("%w: the tree found is not valid: %w", run.ErrInternal, err)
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
	if err := s.options.settle(len(points)); err != nil {
		return err
	}
	if o.Engine == BoxEngine && len(o.Obstacles) > 0 {
		return errors.New("the box engine does not take obstacles")
	}
	return s.frame.load(points, &s.options)
}

// solve leaves a tree in the sketch, and returns why it is not proven shortest.
func (s *solver) solve() error {
	plan := strategy.Plan{Goal: s.options.goal()}
	if plan.Goal == strategy.Paper {
		plan.Variant = s.variant()
	}
	if len(s.frame.boxes) > 0 {
		return s.frame.inInputTerms(strategy.SolveAroundObstacles(&s.run, s.frame.points, s.frame.boxes, plan, &s.sketch))
	}
	tree, stopped := s.engine.Solve(&s.run, s.frame.points, plan)
	if len(tree) < len(s.frame.points)-1 {
		return stopped // an error came before any tree
	}
	s.sketch.Embed(s.frame.points, tree)
	s.sketch.Bend()
	// In a shortest tree no two wires touch, or it could be made shorter.
	if stopped != nil {
		s.sketch.Untangle()
	}
	return stopped
}

func (s *solver) variant() core.Options {
	if s.options.Root == 0 {
		return s.options.variant(points.Central(s.frame.points))
	}
	return s.options.variant(int(s.frame.terminals[s.options.Root-1]))
}
