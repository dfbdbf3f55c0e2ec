package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/export"
	"github.com/steiner/steiner/rsmt/internal/batch"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// Result is an instance with its tree. If the instance could not be read or
// solved, Tree is nil and Err says why. A result read from a file has no Graph.
type Result struct {
	Instance
	Tree *rsmt.Tree
}

// Dim returns the dimension of the points, or 0 for a graph.
func (in *Instance) Dim() int {
	switch s := in.Scene; {
	case len(in.Points) > 0:
		return len(in.Points[0])
	case s != nil && len(s.Shapes) > 0 && len(s.Shapes[0].Boxes) > 0:
		return len(s.Shapes[0].Boxes[0].Lo)
	}
	return 0
}

// Dim returns the dimension of the tree or else of the points, or 0 for a graph.
func (r *Result) Dim() int { return r.dimWith(r.Tree) }

func (in *Instance) dimWith(t *rsmt.Tree) int {
	if t != nil && len(t.Vertices) > 0 {
		return len(t.Vertices[0])
	}
	return in.Dim()
}

func (in *Instance) problem() *rsmt.Problem {
	p := &rsmt.Problem{Points: in.Points, Weights: in.Weights, Obstacles: in.Obstacles, Scene: in.Scene, Graph: in.Graph, Terms: in.Terms}
	if in.Graph != nil {
		p.Points = nil
	}
	return p
}

// Solve solves the instance, under its own weights, obstacles and scene in place of o's.
func (in *Instance) Solve(ctx context.Context, o rsmt.Options) *Result {
	r := &Result{Instance: *in}
	if in.Err != nil {
		return r
	}
	o.Weights, o.Obstacles, o.Scene = nil, nil, nil
	r.Tree, r.Err = in.problem().Solve(ctx, o)
	if r.Err != nil {
		r.Err = in.explain(r.Err)
	}
	if r.Tree != nil && in.fixed.Digits != 0 {
		r.noteFixed()
	}
	if r.Tree != nil && len(in.Obstacles) > 0 {
		r.noteTightFit()
	}
	return r
}

func (r *Result) noteFixed() {
	note := "the file is presolved, and the length leaves out its fixed cost of " + r.fixed.String()
	length := decimal.Number{Digits: int64(r.Tree.Length), Exp: int16(-r.Decimals)}
	if total, fits := decimal.Sum(r.fixed, length, 10); fits {
		note += "; the total is " + total.String()
	}
	r.Notes = append(slices.Clone(r.Notes), note)
}

func (in *Instance) input() spec.Input {
	return spec.New(in.Points, in.Weights, in.Obstacles, in.Scene)
}

// graph returns one that has the tree's edges, or nil.
func (in *Instance) graph() *rsmt.Graph { return cmp.Or(in.Graph, in.savedEdges) }

var tightFits = map[spec.Fit]string{
	spec.InSeam:   "in a seam between obstacles that touch; --solid makes them one body",
	spec.Squeezed: "where there is no room, between an obstacle and the bounds or a dear region; any --clearance closes such a way",
}

// noteTightFit warns of a wire in a gap of no width, which was most likely meant to be closed.
func (r *Result) noteTightFit() {
	input, wires := r.input(), r.view().Wires()
	if input.Clearance > 0 {
		return
	}
	rules, worst, note := input.RulesFor(wires), spec.Roomy, ""
	if i := slices.IndexFunc(r.Points, func(p rsmt.Point) bool { return rules.FitOf(p) == spec.InSeam }); i >= 0 {
		worst, note = spec.InSeam, fmt.Sprintf("point %d lies ", i+1)
	}
	for i, w := range wires {
		if _, fit := rules.Price(w); fit > worst {
			worst, note = fit, fmt.Sprintf("a wire from %s runs ", r.view().AppendPlace(nil, r.Tree.Vertices[r.Tree.Edges[i][0]], ""))
		}
	}
	if worst != spec.Roomy {
		r.Notes = append(slices.Clone(r.Notes), note+tightFits[worst])
	}
}

// explain puts a solver's error in the file's terms.
func (in *Instance) explain(err error) error {
	if blocked, isBlocked := errors.AsType[*rsmt.BlockedError](err); isBlocked {
		err = fmt.Errorf("%w: the pin %s", err, in.view().AppendPlace(nil, in.Points[blocked.Point], export.NameAt(in.Names, blocked.Point)))
		if name := export.NameAt(in.obstacleNames, blocked.Obstacle); name != "" {
			err = fmt.Errorf("%w, in %q", err, name)
		}
	}
	if cause, isApart := errors.AsType[*rsmt.DisconnectedError](err); isApart && in.Graph != nil {
		err = in.explainDisconnection(cause)
	}
	if uphill, isUphill := errors.AsType[*rsmt.UphillError](err); isUphill && uphill.Terminal < len(in.Points) {
		err = fmt.Errorf("%w: the pin %s", err, in.view().TerminalName(uphill.Terminal))
	}
	if far, isFar := errors.AsType[*rsmt.TooFarError](err); isFar {
		err = in.explainDistance(far)
	}
	return fmt.Errorf("%s: %w", Printable(in.Name), err)
}

func (in *Instance) explainDistance(far *rsmt.TooFarError) error {
	text := fmt.Sprintf("%s is %s from the source by the cheapest way, but its path is limited to %s", in.view().TerminalName(far.Terminal), in.Length(far.Direct), in.Length(far.Limit))
	if far.Others > 0 {
		text += fmt.Sprintf(", and %d more cannot keep their limits", far.Others)
	}
	return rewording{far, text}
}

// A rewording says what an error does in the file's terms.
type rewording struct {
	cause error
	text  string
}

func (e rewording) Unwrap() error { return e.cause }

func (e rewording) Error() string { return e.text }

// Enumerate is [rsmt.Enumerate] or [rsmt.EnumerateGraph] for the instance.
func (in *Instance) Enumerate(ctx context.Context, l rsmt.Listing, o rsmt.Options) iter.Seq2[*Result, error] {
	onPoints := o
	onPoints.Weights, onPoints.Obstacles, onPoints.Scene = in.Weights, in.Obstacles, in.Scene
	trees := rsmt.Enumerate(ctx, in.Points, l, onPoints)
	if in.Graph != nil {
		trees = rsmt.EnumerateGraph(ctx, *in.Graph, l, o)
	}
	return func(yield func(*Result, error) bool) {
		if in.Terms.ChangeTrees() {
			yield(nil, in.explain(errors.New("trees are not listed with prizes, downhill, directed edges, leaves, detour costs or limits on paths")))
			return
		}
		for t, err := range trees {
			if err != nil {
				yield(nil, in.explain(err))
				continue
			}
			r := &Result{*in, t}
			if in.Terms.Source != nil {
				t.Paths = r.view().Paths()
			}
			if !yield(r, nil) {
				return
			}
		}
	}
}

// leavesPlainRoute reports whether there is any term but a source and detours that are free.
func (in *Instance) leavesPlainRoute() bool {
	others := in.Terms
	others.DetourCosts = nil
	return others.ChangeTrees() || slices.ContainsFunc(in.Terms.DetourCosts, func(price rsmt.Ratio) bool { return price.Num != 0 })
}

// isSmallScene reports whether any scene has so few lines that its whole grid is tiny.
func isSmallScene(in *Instance) bool {
	const mostPoints, mostLayers, mostWithTerms = 30, 16, 12
	s := in.Scene
	if in.leavesPlainRoute() && (len(in.Points) > mostWithTerms || in.Dim() > 3) {
		return false
	}
	return s == nil || s.Regions == nil && s.Shapes == nil && s.Layers != nil && len(s.Layers) <= mostLayers && in.Dim() <= 3 && len(in.Points) <= mostPoints
}

// SolveAll is [rsmt.SolveAll] for instances. If progress is set, it takes the
// place of o.Progress, for the instances that are large enough to use all threads.
func SolveAll(ctx context.Context, instances iter.Seq[*Instance], o rsmt.Options, progress func(*Instance, rsmt.Progress)) iter.Seq[*Result] {
	size := func(in *Instance) (int, bool) {
		if in.Graph != nil {
			return len(in.Graph.Edges), false
		}
		return len(in.Points), batch.Small(len(in.Points), in.Dim()) && in.Obstacles == nil && isSmallScene(in) && o.Engine != rsmt.GridEngine
	}
	solve := func(ctx context.Context, in *Instance, threads int) *Result {
		o := o
		if _, small := size(in); progress != nil && !small {
			o.Progress = func(p rsmt.Progress) { progress(in, p) }
		}
		if in.InBatch && threads == 1 {
			o.Threads = 1
		}
		return in.Solve(ctx, o)
	}
	return batch.Plan[*Instance, *Result]{Threads: o.Threads, Size: size, Solve: solve}.Run(ctx, instances)
}
