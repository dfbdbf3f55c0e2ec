package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/internal/batch"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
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
func (r *Result) Dim() int {
	if r.Tree != nil && len(r.Tree.Vertices) > 0 {
		return len(r.Tree.Vertices[0])
	}
	return r.Instance.Dim()
}

func (in *Instance) options(o rsmt.Options) rsmt.Options {
	o.Weights, o.Obstacles, o.Scene = in.Weights, in.Obstacles, in.Scene
	return o
}

// Solve solves the instance, under its own weights, obstacles and scene in place of o's.
func (in *Instance) Solve(ctx context.Context, o rsmt.Options) *Result {
	r := &Result{Instance: *in}
	switch {
	case in.Err != nil:
	case in.Graph != nil:
		r.Tree, r.Err = rsmt.SolveGraph(ctx, *in.Graph, in.options(o))
	default:
		r.Tree, r.Err = rsmt.Solve(ctx, in.Points, in.options(o))
	}
	if r.Err != nil && in.Err == nil {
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
	text := func(n decimal.Number) string { return decimal.String(n.Digits, n.Places()) }
	note := "the file is presolved, and the length leaves out its fixed cost of " + text(r.fixed)
	length := decimal.Number{Digits: int64(r.Tree.Length), Exp: int16(-r.Decimals)}
	if total, fits := decimal.Sum(r.fixed, length, 10); fits {
		note += "; the total is " + text(total)
	}
	r.Notes = append(slices.Clone(r.Notes), note)
}

func (in *Instance) input() spec.Input {
	return spec.New(in.Points, in.Weights, in.Obstacles, in.Scene)
}

// wires returns the boxes that the edges of a tree on points fill.
func (r *Result) wires() (wires []rsmt.Box) {
	for _, e := range r.Tree.Edges {
		wires = append(wires, wire.Between(r.Tree.Vertices[e[0]], r.Tree.Vertices[e[1]]))
	}
	return wires
}

var tightFits = map[spec.Fit]string{
	spec.InSeam:   "in a seam between obstacles that touch; --solid makes them one body",
	spec.Squeezed: "where there is no room, between an obstacle and the bounds or a dear region; any --clearance closes such a way",
}

// noteTightFit warns of a wire in a gap of no width, which was most likely meant to be closed.
func (r *Result) noteTightFit() {
	input, wires := r.input(), r.wires()
	if input.Clearance > 0 {
		return
	}
	rules, worst, note := input.RulesFor(wires), spec.Roomy, ""
	if i := slices.IndexFunc(r.Points, func(p rsmt.Point) bool { return rules.FitOf(p) == spec.InSeam }); i >= 0 {
		worst, note = spec.InSeam, fmt.Sprintf("point %d lies ", i+1)
	}
	for i, w := range wires {
		if _, fit := rules.Price(w); fit > worst {
			worst, note = fit, fmt.Sprintf("a wire from %s runs ", r.appendPlace(nil, r.Tree.Vertices[r.Tree.Edges[i][0]], ""))
		}
	}
	if worst != spec.Roomy {
		r.Notes = append(slices.Clone(r.Notes), note+tightFits[worst])
	}
}

// explain puts a solver's error in the file's terms.
func (in *Instance) explain(err error) error {
	if blocked := new(rsmt.BlockedError); errors.As(err, &blocked) {
		return fmt.Errorf("%s: %w: the pin %s", Printable(in.Name), err, in.appendPlace(nil, in.Points[blocked.Point], in.pointName(blocked.Point)))
	}
	if disconnected := new(rsmt.DisconnectedError); errors.As(err, &disconnected) && in.GraphNames != nil {
		err = namedDisconnection{disconnected, in.GraphNames}
	}
	return fmt.Errorf("%s: %w", Printable(in.Name), err)
}

// A namedDisconnection calls the terminals by their names, since the file never shows their numbers.
type namedDisconnection struct {
	cause *rsmt.DisconnectedError
	names map[int]string
}

func (e namedDisconnection) Unwrap() error { return e.cause }

func (e namedDisconnection) Error() string {
	from, apart := e.cause.From, e.cause.Apart
	text := fmt.Sprintf("the terminals are not connected: no path leads from %q to %q", e.names[from], e.names[apart[0]])
	if len(apart) > 1 {
		text += fmt.Sprintf(" and %d more", len(apart)-1)
	}
	return text
}

// vertexName returns what a graph's file calls a vertex.
func (in *Instance) vertexName(v int) string {
	if name, known := in.GraphNames[v]; known {
		return name
	}
	return strconv.Itoa(v)
}

func (in *Instance) pointName(i int) string {
	if i < 0 || i >= len(in.Names) {
		return ""
	}
	return in.Names[i]
}

// Enumerate is [rsmt.Enumerate] or [rsmt.EnumerateGraph] for the instance.
func (in *Instance) Enumerate(ctx context.Context, l rsmt.Listing, o rsmt.Options) iter.Seq2[*Result, error] {
	trees := rsmt.Enumerate(ctx, in.Points, l, in.options(o))
	if in.Graph != nil {
		trees = rsmt.EnumerateGraph(ctx, *in.Graph, l, o)
	}
	return func(yield func(*Result, error) bool) {
		for t, err := range trees {
			if err != nil {
				yield(nil, in.explain(err))
			} else if !yield(&Result{*in, t}, nil) {
				return
			}
		}
	}
}

// isSmallScene reports whether any scene has so few lines that its whole grid is tiny.
func isSmallScene(in *Instance) bool {
	const mostPoints, mostLayers = 30, 16
	s := in.Scene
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

// Verify checks r, as read from a file, against the instance: see [rsmt.Verify].
// The instance's weights and scene count, not those that r states. So a result can also be checked against itself.
func (in *Instance) Verify(r *Result) error {
	switch {
	case in.Err != nil:
		return in.Err
	case r.Tree == nil:
		return fmt.Errorf("the result holds no tree, but an error: %w", r.Err)
	case (in.graph() != nil) != (r.Tree.Vertices == nil):
		return errors.New("one of the input and the result is a graph, and the other has points")
	}
	// Both are brought to the finer of their scales.
	units, tree, fits := in.Units, *r.Tree, true
	units.Decimals = max(in.Decimals, r.Decimals+max(r.WeightDecimals+r.FactorDecimals-in.WeightDecimals-in.FactorDecimals, 0))
	scale := func(x int64, by int) int64 {
		scaled, ok := decimal.Number{Digits: x}.At(by)
		fits = fits && ok
		return scaled
	}
	scalePoint := func(p rsmt.Point, by int) rsmt.Point {
		if by == 0 {
			return p
		}
		p = slices.Clone(p)
		for axis, x := range p {
			p[axis] = scale(x, by)
		}
		return p
	}
	by := units.lengthDecimals() - r.lengthDecimals()
	tree.Length, tree.LowerBound = rsmt.Length(scale(int64(tree.Length), by)), rsmt.Length(scale(int64(tree.LowerBound), by))
	var err error
	by = units.Decimals - in.Decimals
	if in.graph() != nil {
		g := rsmt.Graph{Edges: slices.Clone(in.graph().Edges), Terminals: in.graph().Terminals}
		for i, e := range g.Edges {
			g.Edges[i].Cost = rsmt.Length(scale(int64(e.Cost), by))
		}
		err = rsmt.VerifyGraph(g, &tree)
	} else {
		input := in.input()
		input.Move(func(p rsmt.Point) rsmt.Point { return scalePoint(p, by) })
		input.Clearance, input.Layers = scale(input.Clearance, by), slices.Clone(input.Layers)
		for i, l := range input.Layers {
			input.Layers[i].At, input.Layers[i].Via = scale(l.At, by), rsmt.Length(scale(int64(l.Via), by))
		}
		tree.Vertices = slices.Clone(tree.Vertices)
		for v, p := range tree.Vertices {
			tree.Vertices[v] = scalePoint(p, units.Decimals-r.Decimals)
		}
		err = rsmt.Verify(input.Points, &tree, rsmt.Options{Weights: in.Weights, Obstacles: input.Obstacles, Scene: &input.Scene})
	}
	if !fits {
		return errors.New("the result and the input together have more digits than 64 bits hold")
	}
	if wrong := new(rsmt.LengthError); errors.As(err, &wrong) {
		hint := ""
		if weights := r.weightTexts(); !slices.Equal(weights, in.weightTexts()) {
			hint = "; the result was made with --weights " + cmp.Or(strings.Join(weights, ","), "of 1")
		}
		return fmt.Errorf("wrong length: it is given as %s, but the edges sum to %s%s", units.Length(wrong.Stated), units.Length(wrong.Actual), hint)
	}
	return err
}

func (u *Units) weightTexts() (texts []string) {
	for _, w := range u.Weights {
		texts = append(texts, decimal.String(w, u.WeightDecimals))
	}
	return texts
}
