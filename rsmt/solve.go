package rsmt

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"sync"
	"time"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/batch"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/points"
	"github.com/steiner/steiner/rsmt/internal/presolve"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/spec"
	"github.com/steiner/steiner/rsmt/internal/strategy"
)

const (
	// instantSize, in points times dimensions, is solved sooner than a timer is worth the trouble.
	instantSize = 24
	// keptSites is the number of points and boxes of shapes above which a solver's buffers are not worth holding on to.
	keptSites = 1 << 10
)

// A solver keeps its buffers from call to call, which matters for batches of small nets.
type solver struct {
	input    spec.Input
	sites    int // its points, and the boxes of its shapes
	hasScene bool
	problem  presolve.Problem
	options  Options
	run      run.Run
	tracer   tracer
	engine   strategy.Solver
}

var solvers = sync.Pool{New: func() any { return new(solver) }}

// Solve returns a shortest tree of axis-parallel segments that joins the points.
// They must all have the same dimension, from 1 to 8; duplicates are fine.
//
// When a limit is reached or ctx ends, Solve still returns a tree, and no error:
// the best it found, with the reason in [Tree.Stopped]. An error means bad input.
// Every tree has passed [Verify].
func Solve(ctx context.Context, points []Point, o Options) (*Tree, error) {
	p, limits := o.split(points, nil)
	return p.Solve(ctx, limits)
}

func (p *Problem) solveOnPoints(ctx context.Context, o Options) (*Tree, error) {
	start, s := time.Now(), solvers.Get().(*solver)
	defer s.release()
	if err := s.prepare(p, o, false); err != nil {
		return nil, err
	}
	if size := s.sites * s.input.Dim(); size > instantSize || s.options.Engine != Auto || s.problem.Scene != nil {
		var cancel context.CancelFunc
		ctx, cancel = s.options.limit(ctx, time.Since(start)+time.Duration(size)*p.finishingTime())
		defer cancel()
	}
	s.run = run.New(ctx, s.options.Threads, s.options.memory())
	s.tracer.watch(&s.run, &s.options, start, s.problem.Unit)
	if err := s.setUp(); err != nil {
		return nil, err
	}
	t, stopped := s.find(p)
	if t == nil {
		return nil, explain(&s.input, cmp.Or(stopped, run.ErrInternal))
	}
	if err := t.conclude(&s.run, s.problem.Unit, stopped); err != nil {
		return nil, explain(&s.input, err)
	}
	if t.Direct == nil && p.SourcePlace() != noSource {
		s.describeWays(p, t)
	}
	return s.tracer.finish(&s.run, t, func() error { return p.verifyOnPoints(&s.input, t, s.options.Threads, true) })
}

// finishingTime, for each coordinate, is kept back from the time limit to lay out and verify the tree.
func (p *Problem) finishingTime() time.Duration {
	if p.weighsPaths() {
		return 9 * time.Microsecond
	}
	return 5 * time.Microsecond
}

// needsOwnRoute reports whether the terms can rule out a shortest tree.
func (p *Problem) needsOwnRoute() bool { return p.needArcs() || p.weighsPaths() && !p.isStar() }

// find returns the best tree, or nil if an error came before any, and why it is not proven cheapest.
func (s *solver) find(p *Problem) (*Tree, error) {
	switch {
	case p.weighsPaths() && !p.isStar():
		return s.findWithPaths(p)
	case p.needArcs():
		return s.findDirected(p)
	}
	found, stopped := s.engine.Solve(&s.run, &s.problem, s.plan())
	if found == nil {
		return nil, stopped
	}
	t := s.tree(found, s.run.Best())
	if p.ChangeTrees() {
		t.Parts.Wire = t.Length
	}
	return t, stopped
}

// routingTerms returns them for the terminals of a problem that was loaded as it is given.
func (t *Terms) routingTerms(in *presolve.Problem) routing.Terms {
	numbers := in.TerminalOf
	given := routing.Terms{Source: -1, IsDownhill: t.Downhill}
	given.Prizes = t.gatherPrizes(len(numbers), int(in.Terminals.Count), func(terminal int) int32 { return numbers[terminal] })
	if t.SourcePlace() != noSource {
		given.Source = numbers[t.SourcePlace()]
	}
	return given
}

func (s *solver) findDirected(p *Problem) (*Tree, error) {
	numbers := s.problem.TerminalOf
	found, stopped := strategy.RouteDirected(&s.run, &s.problem, p.routingTerms(&s.problem), s.plan())
	if found == nil {
		return nil, stopped
	}
	t := s.tree(&found.Best().Sketch, 0)
	p.settle(t, found.Best().Cost, len(numbers), func(terminal int) bool { return found.Joins(numbers[terminal]) })
	t.dropLoneVertices(len(s.problem.Points))
	return t, stopped
}

// dropLoneVertices removes those of the first so many that no terminal or edge has.
func (t *Tree) dropLoneVertices(first int) {
	isUsed := make([]bool, len(t.Vertices))
	for _, v := range t.Terminals {
		if v >= 0 {
			isUsed[v] = true
		}
	}
	for _, e := range t.Edges {
		isUsed[e[0]], isUsed[e[1]] = true, true
	}
	numbers, kept := make([]int, len(t.Vertices)), t.Vertices[:0]
	for v, p := range t.Vertices {
		numbers[v] = len(kept)
		if v >= first || isUsed[v] {
			kept = append(kept, p)
		}
	}
	t.Vertices = kept
	for i, v := range t.Terminals {
		if v >= 0 {
			t.Terminals[i] = numbers[v]
		}
	}
	for i, e := range t.Edges {
		t.Edges[i] = [2]int{numbers[e[0]], numbers[e[1]]}
	}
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
	s.input, s.options, s.run = spec.Input{}, Options{}, run.Run{}
	if s.sites <= keptSites {
		solvers.Put(s)
	}
}

// prepare checks the input and the options, and presolves.
func (s *solver) prepare(p *Problem, o Options, keepsGrid bool) error {
	points := p.Points
	s.input, s.options, s.sites = p.input(), o, len(points)
	s.hasScene = p.Scene != nil
	for _, shape := range s.input.Shapes {
		s.sites += len(shape.Boxes)
	}
	if err := cmp.Or(s.input.Check(), s.options.resolve(len(points))); err != nil {
		return err
	}
	if o.Engine == BoxEngine && (len(p.Obstacles) > 0 || p.Scene != nil) {
		return errors.New("the box engine does not take obstacles or scenes")
	}
	need, things := siteBytes(s.input.Dim())*int64(s.sites), "points"
	if boxes := len(p.Obstacles) + len(s.input.Regions); boxes > 0 || s.sites > len(points) || p.needsOwnRoute() {
		need, things = routingFactor*need+heldBytes(s.input.Dim())*int64(boxes), "points and boxes"
	}
	if err := s.options.checkMemory(need, s.sites+len(p.Obstacles)+len(s.input.Regions), things); err != nil {
		return err
	}
	if p.needsOwnRoute() {
		return p.loadAsGiven(&s.problem, &s.input)
	}
	return explain(&s.input, s.problem.Load(s.input, keepsGrid))
}

func (p *Problem) loadAsGiven(to *presolve.Problem, in *spec.Input) error {
	return explain(in, to.LoadAsGiven(*in, func(terminal int) bool { return p.prizeOf(terminal) == Required }))
}

// siteBytes returns the memory, for each point, of the input and of laying out and verifying a tree.
// A tree has about dim vertices for each point, and each of those has dim coordinates.
func siteBytes(dim int) int64 { return int64(60 + 130*dim + 42*dim*dim) }

// routingFactor is how many times as much that is among boxes.
const routingFactor = 3

// heldBytes returns the memory that each point or box takes throughout. The last steps come when the methods have given theirs back.
func heldBytes(dim int) int64 { return int64(100 + 100*dim) }

func (s *solver) setUp() error {
	defer s.run.Begin(run.SetUp).End()
	s.run.Hold(heldBytes(s.input.Dim()) * int64(s.sites+len(s.input.Obstacles)))
	return s.problem.CheckSpanningTree(&s.run)
}

func (s *solver) plan() strategy.Plan {
	plan := strategy.Plan{Goal: s.options.goal()}
	if plan.Goal == strategy.Paper {
		plan.Variant = s.variant()
	}
	return plan
}

func (s *solver) variant() core.Options {
	root := 0
	if s.options.Root > 0 {
		root = int(s.problem.Vertices[s.options.Root-1])
	} else if !s.hasScene {
		root = points.Central(s.problem.Points)
	}
	if s.problem.Scene != nil {
		root = int(s.problem.Terminals.Owner[root])
	}
	return s.options.variant(root)
}

// tree returns one that was found, at some cost, in the caller's terms.
func (s *solver) tree(found *wire.Sketch, cost Length) *Tree {
	own := wire.Sketch{Dim: found.Dim, Coords: slices.Clone(found.Coords)}
	s.problem.Undo(&own)
	t := &Tree{Vertices: make([]Point, own.Order()), Terminals: make([]int, len(s.problem.Vertices)), Edges: make([][2]int, len(found.Edges)), Length: cost * s.problem.Unit}
	for v := range t.Vertices {
		t.Vertices[v] = own.Point(int32(v))
	}
	for i, v := range s.problem.Vertices {
		t.Terminals[i] = int(v)
	}
	for i, e := range found.Edges {
		t.Edges[i] = [2]int{int(e[0]), int(e[1])}
	}
	sortEdges(t.Edges)
	return t
}
