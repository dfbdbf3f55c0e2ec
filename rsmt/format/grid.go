package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/export"
	"github.com/steiner/steiner/rsmt/internal/gridgraph"
)

// GridSize returns about how many vertices and edges the Hanan grid of a set of
// points has, counting the lines of its obstacles. Floats hold any size.
func (in *Instance) GridSize() (vertices, edges float64) {
	if in.Dim() == 0 {
		return 0, 0
	}
	lines := gridgraph.Lines(in.input(), in.Scene != nil)
	vertices = 1
	for axis := range lines.Dim() {
		vertices *= float64(len(lines.Axis(axis)))
	}
	for axis := range lines.Dim() {
		edges += vertices - vertices/float64(len(lines.Axis(axis)))
	}
	return vertices, edges
}

func (in *Instance) grid() (*gridgraph.Grid, error) {
	if in.Dim() == 0 {
		return nil, errors.New("only points have a Hanan grid")
	}
	if in.Terms.ChangeTrees() {
		return nil, fmt.Errorf("%s: the grid is written as a plain graph, which holds no prizes, downhill, detour costs or limits on paths", Printable(in.Name))
	}
	g, err := gridgraph.New(in.input(), in.Scene != nil)
	if err != nil {
		err = fmt.Errorf("%s: %w", Printable(in.Name), err)
	}
	return g, err
}

// WriteGrid writes the Hanan grid of a set of points as a graph, in the format STP
// or PACE, in memory that does not grow with the grid unless there is a scene. Costs are weighted, and
// edges inside an obstacle are left out. They are whole numbers, as other solvers
// require: lengths times ten to the power of Decimals + WeightDecimals.
func (in *Instance) WriteGrid(to io.Writer, o Output) error {
	if o != STP && o != PACE {
		return fmt.Errorf("a grid is written as stp or pace, not %s", o)
	}
	g, err := in.grid()
	if err != nil {
		return err
	}
	file, kind := export.SteinLib{Order: g.Order, Size: g.Size(), Edges: g.Edges, Terminals: g.Terminals}, "Hanan grid of a scene"
	if in.Scene == nil {
		file.Terminals, kind = slices.Compact(slices.Sorted(slices.Values(g.Terminals))), "Hanan grid"
	}
	if o == STP {
		file.Comments = export.STPHead(in.Name, kind+"; a cost of 1 is a length of "+in.Length(1))
	}
	if o == STP && in.Scene == nil {
		file.AppendPoint = g.AppendPoint
	}
	if g.Penalty > 0 {
		file.Comments += fmt.Sprintf("# The edges to the choices add %d to the cost of every tree.\n", g.Penalty)
	}
	return file.Write(to)
}

// OnGrid returns a tree on points as one in the graph that [Instance.WriteGrid] writes, with its whole costs.
func (r *Result) OnGrid() (*Result, error) {
	if r.Tree == nil {
		return r, nil
	}
	grid, err := r.grid()
	if err != nil {
		return nil, err
	}
	g := &rsmt.Graph{Terminals: grid.Terminals, Edges: grid.Within(r.view().Wires(), r.Tree.Vertices)}
	t := &rsmt.Tree{Terminals: g.Terminals, Edges: [][2]int{}, Stopped: r.Tree.Stopped, Stats: r.Tree.Stats}
	t.Length, t.LowerBound = r.Tree.Length+grid.Penalty, r.Tree.LowerBound+grid.Penalty
	for _, e := range g.Edges {
		t.Edges = append(t.Edges, [2]int{e.U, e.V})
	}
	if err := rsmt.VerifyGraph(*g, t); err != nil {
		return nil, fmt.Errorf("%s: the tree does not lie on the Hanan grid: %w", Printable(r.Name), err)
	}
	return &Result{Instance{Name: r.Name, InBatch: r.InBatch, Graph: g}, t}, nil
}

func (in *Instance) fromGrid(answer *Result) (*Result, error) {
	grid, err := in.grid()
	if err != nil {
		return nil, err
	}
	wires, edges := grid.WiresOf(answer.Tree.Edges)
	var t *rsmt.Tree
	err = (&Instance{Graph: &rsmt.Graph{Terminals: grid.Terminals, Edges: edges}}).Verify(answer)
	if err == nil {
		t, err = grid.TreeOf(wires)
	}
	if err != nil {
		return nil, fmt.Errorf("as an answer on the grid: %w", err)
	}
	if t.Length > 0 {
		t.Stopped = cmp.Or(answer.Tree.Stopped, unproven)
	}
	return &Result{*in, t}, nil
}
