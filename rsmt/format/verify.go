package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/export"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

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
	if isBare := tree.Terminals == nil || tree.Vertices == nil && !in.HasTermsOf(r); isBare && in.Graph != nil && in.Terms.ChangeTrees() {
		tree = *in.complete(r)
		tree.Parts, tree.Paths, tree.Direct = rsmt.Parts{}, nil, nil // which are in other units
	}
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
	scaleLengths := func(by int, lengths ...rsmt.Length) []rsmt.Length {
		lengths = slices.Clone(lengths)
		for i, l := range lengths {
			if l != rsmt.Required && l != spec.NoPath {
				lengths[i] = rsmt.Length(scale(int64(l), by))
			}
		}
		return lengths
	}
	by := units.lengthDecimals() - r.lengthDecimals()
	for _, l := range [...]*rsmt.Length{&tree.Length, &tree.LowerBound, &tree.Parts.Wire, &tree.Parts.Joints, &tree.Parts.Detours, &tree.Parts.Prizes} {
		*l = rsmt.Length(scale(int64(*l), by))
	}
	tree.Paths, tree.Direct = scaleLengths(by, tree.Paths...), scaleLengths(by, tree.Direct...)
	by = units.Decimals - in.Decimals
	p := rsmt.Problem{Terms: in.Terms}
	p.Prizes, p.MaxPaths = scaleLengths(by, p.Prizes...), scaleLengths(by, p.MaxPaths...)
	if in.graph() != nil {
		g := rsmt.Graph{Edges: slices.Clone(in.graph().Edges), Terminals: in.graph().Terminals}
		for i, e := range g.Edges {
			g.Edges[i].Cost = rsmt.Length(scale(int64(e.Cost), by))
		}
		p.Graph = &g
		if in.Graph == nil {
			addDirectWays(&g, p.SourcePlace(), tree.Direct)
		}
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
		p.Points, p.Weights, p.Obstacles, p.Scene = input.Points, in.Weights, input.Obstacles, &input.Scene
	}
	err := p.Verify(&tree)
	if !fits {
		return errors.New("the result and the input together have more digits than 64 bits hold")
	}
	if wrong := new(rsmt.LengthError); errors.As(err, &wrong) {
		hint, sum := "", "the edges sum to"
		if in.Terms.DetourCosts != nil {
			sum = "with its detours the tree costs"
		}
		if weights := r.view().WeightTexts(); !slices.Equal(weights, in.view().WeightTexts()) {
			hint = "; the result was made with --weights " + cmp.Or(strings.Join(weights, ","), "of 1")
		}
		return fmt.Errorf("wrong length: it is given as %s, but %s %s%s", units.Length(wrong.Stated), sum, units.Length(wrong.Actual), hint)
	}
	return err
}

// addDirectWays is for a graph that has only the edges of a saved tree. Each way that the result states gets a vertex of its own.
func addDirectWays(g *rsmt.Graph, source int, direct []rsmt.Length) {
	if source < 0 || source >= len(g.Terminals) || len(direct) != len(g.Terminals) {
		return
	}
	isTaken, fresh := map[int]bool{}, 0
	for _, e := range g.Edges {
		isTaken[e.U], isTaken[e.V] = true, true
	}
	for _, v := range g.Terminals {
		isTaken[v] = true
	}
	for terminal, way := range direct {
		for fresh++; isTaken[fresh]; {
			fresh++
		}
		if way != spec.NoPath {
			g.Edges = append(g.Edges, rsmt.Edge{U: g.Terminals[source], V: fresh, Cost: way}, rsmt.Edge{U: fresh, V: g.Terminals[terminal]})
		}
	}
}

// Adopt verifies a result that was read from a file, and returns it with all that the instance knows.
// For points, it may also be another solver's answer on the graph that [Instance.WriteGrid] writes.
func (in *Instance) Adopt(r *Result) (*Result, error) {
	if in.Err == nil && in.Graph == nil && r.Tree != nil && r.Tree.Vertices == nil {
		return in.fromGrid(r)
	}
	if err := in.Verify(r); err != nil {
		return nil, err
	}
	adopted, tree := &Result{Instance: *in}, *r.Tree
	adopted.Tree = &tree
	if in.Graph == nil {
		adopted.Instance = r.Instance // whose units the vertices are in
		adopted.Name, adopted.Columns = in.Name, in.Columns
		return adopted, nil
	}
	tree = *in.complete(r)
	tree.Length, _ = in.ParseLength(r.Length(tree.Length)) // which is verified
	tree.LowerBound, _ = in.ParseLength(r.Length(tree.LowerBound))
	if in.Terms.ChangeTrees() {
		tree.Parts.Detours = tree.Length - tree.Parts.Wire - tree.Parts.Prizes
	}
	tree.Direct = nil
	for i := 0; i < len(r.Tree.Direct) && in.Terms.SourcePlace() == r.Terms.SourcePlace(); i++ {
		way, err := in.ParseLength(r.Length(r.Tree.Direct[i]))
		if err != nil {
			way = spec.NoPath
		}
		tree.Direct = append(tree.Direct, way)
	}
	if !in.HasTermsOf(r) && tree.Length > 0 {
		tree.LowerBound, tree.Stopped = 0, unproven
	}
	return adopted, nil
}

// complete returns the tree of an answer in the instance's graph, with all that follows from its edges. If it has none,
// and names no vertex, it is the terminal that it is dearest to leave out.
func (in *Instance) complete(answer *Result) *rsmt.Tree {
	lone := answer.loneVertex
	for terminal, v := range answer.Tree.Terminals {
		if !answer.Tree.LeavesOut(terminal) {
			lone = &v
		}
	}
	if lone == nil {
		dearest := 0
		if len(in.Terms.Prizes) > 0 {
			dearest = slices.Index(in.Terms.Prizes, slices.Max(in.Terms.Prizes))
		}
		lone = &in.Graph.Terminals[*cmp.Or(in.Terms.Source, &dearest)]
	}
	return in.describe(new(export.Result), answer.Tree).Complete(*lone)
}
