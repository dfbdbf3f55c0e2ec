package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// A numbering is the graph that [Instance.WriteGrid] writes.
type numbering struct {
	*Instance
	problem *routing.Problem
	lines   *hanan.Grid
	graph   *routing.Graph // of a scene, or nil
	pricer  *scene.Pricer
}

func (in *Instance) numbering() (n *numbering, err error) {
	if vertices, _ := in.GridSize(); vertices == 0 || vertices > maxNumbered {
		return nil, errors.New("only points have a Hanan grid, and its vertices must have numbers below 2^59")
	}
	n = &numbering{Instance: in, lines: in.lines()}
	n.problem, err = in.problem()
	if err != nil {
		return nil, err
	}
	n.pricer = n.problem.Scene.Pricer()
	if in.Scene != nil {
		n.graph, err = n.problem.WholeGraph(rsmt.MaxLength, false)
	}
	return n, err
}

const maxNumbered = 1 << 59

// vertex returns the number of a point, and 0 if that is not on the grid.
func (n *numbering) vertex(p rsmt.Point) (v int) {
	for axis, x := range slices.Backward(p) {
		rank, found := slices.BinarySearch(n.lines.Axis(axis), x)
		if !found {
			return 0
		}
		v = v*len(n.lines.Axis(axis)) + rank
	}
	return v + 1
}

func (n *numbering) point(v int) rsmt.Point {
	p := make(rsmt.Point, n.Dim())
	for axis, rest := 0, max(v-1, 0); axis < len(p); axis++ {
		p[axis], rest = n.lines.Axis(axis)[rest%len(n.lines.Axis(axis))], rest/len(n.lines.Axis(axis))
	}
	return p
}

func (n *numbering) terminals() (terminals []int) {
	if n.graph != nil {
		for _, v := range n.graph.Terminals {
			terminals = append(terminals, int(v)+1)
		}
		return terminals
	}
	for _, p := range n.Points {
		terminals = append(terminals, n.vertex(p))
	}
	return terminals
}

// edgesAlong returns those of a plain grid within a wire.
func (n *numbering) edgesAlong(w rsmt.Box) (edges []rsmt.Edge) {
	axis := wire.Direction(w.Lo, w.Hi) % n.Dim()
	first, end := box.Ranks(n.lines.Axis(axis), w.Lo[axis], w.Hi[axis])
	for rank := first; rank+1 < end; rank++ {
		step := box.Clone(box.At(w.Lo))
		step.Lo[axis], step.Hi[axis] = n.lines.Axis(axis)[rank], n.lines.Axis(axis)[rank+1]
		if e := (rsmt.Edge{U: n.vertex(step.Lo), V: n.vertex(step.Hi), Cost: n.pricer.Cost(step)}); e.U > 0 && e.Cost != scene.Blocked {
			edges = append(edges, e)
		}
	}
	return edges
}

func (n *numbering) sceneEdge(i int32) rsmt.Edge {
	e := n.graph.Edges[i]
	return rsmt.Edge{U: int(e.U) + 1, V: int(e.V) + 1, Cost: e.Cost}
}

// OnGrid returns a tree on points as one in the graph that [Instance.WriteGrid] writes, with its whole costs.
func (r *Result) OnGrid() (*Result, error) {
	if r.Tree == nil {
		return r, nil
	}
	n, err := r.numbering()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", Printable(r.Name), err)
	}
	g := &rsmt.Graph{Terminals: n.terminals()}
	wires := r.wires()
	t := &rsmt.Tree{Terminals: g.Terminals, Edges: [][2]int{}, Length: r.Tree.Length, LowerBound: r.Tree.LowerBound, Stopped: r.Tree.Stopped, Stats: r.Tree.Stats}
	if n.graph != nil {
		for _, i := range n.graph.EdgesWithin(wires, r.Tree.Vertices) {
			g.Edges = append(g.Edges, n.sceneEdge(i))
		}
		t.Length, t.LowerBound = t.Length+n.graph.Penalty, t.LowerBound+n.graph.Penalty
	}
	for i := 0; n.graph == nil && i < len(wires); i++ {
		g.Edges = append(g.Edges, n.edgesAlong(wires[i])...)
	}
	for _, e := range g.Edges {
		t.Edges = append(t.Edges, [2]int{e.U, e.V})
	}
	if err := rsmt.VerifyGraph(*g, t); err != nil {
		return nil, fmt.Errorf("%s: the tree does not lie on the Hanan grid: %w", Printable(r.Name), err)
	}
	return &Result{Instance{Name: r.Name, InBatch: r.InBatch, Graph: g}, t}, nil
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
	tree.Terminals = in.Graph.Terminals
	tree.Length, _ = in.ParseLength(r.Length(tree.Length)) // which is verified
	tree.LowerBound, _ = in.ParseLength(r.Length(tree.LowerBound))
	return adopted, nil
}

func (in *Instance) fromGrid(answer *Result) (*Result, error) {
	n, err := in.numbering()
	if err != nil {
		return nil, err
	}
	g, wires := rsmt.Graph{Terminals: n.terminals()}, []rsmt.Box(nil)
	for _, e := range answer.Tree.Edges {
		if n.graph != nil {
			if i, exists := n.graph.Find(e[0]-1, e[1]-1); exists {
				g.Edges, wires = append(g.Edges, n.sceneEdge(i)), append(wires, n.graph.Wires([]int32{i})...)
			}
			continue
		}
		w := wire.Between(n.point(e[0]), n.point(e[1]))
		g.Edges, wires = append(g.Edges, n.edgesAlong(w)...), append(wires, w)
	}
	if err := (&Instance{Graph: &g}).Verify(answer); err != nil {
		return nil, fmt.Errorf("as an answer on the grid: %w", err)
	}
	n.problem.Offer(wires)
	found := n.problem.Best()
	if found == nil {
		return nil, errors.New("as an answer on the grid: its wires do not join the terminals")
	}
	t := &rsmt.Tree{Vertices: []rsmt.Point{}, Edges: [][2]int{}, Length: found.Cost, Stopped: cmp.Or(answer.Tree.Stopped, unproven)}
	for v := range int32(found.Order()) {
		t.Vertices = append(t.Vertices, found.Point(v))
	}
	for _, e := range found.Edges {
		t.Edges = append(t.Edges, [2]int{int(e[0]), int(e[1])})
	}
	for _, p := range in.Points {
		v, _ := slices.BinarySearchFunc(n.problem.Points, p, slices.Compare)
		t.Terminals = append(t.Terminals, v)
	}
	if t.Length == 0 {
		t.Stopped = ""
	}
	return &Result{*in, t}, nil
}
