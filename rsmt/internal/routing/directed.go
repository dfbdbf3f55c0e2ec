package routing

import (
	"context"
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/arborescence"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// Terms are those of a [Directed] problem.
type Terms struct {
	// Prizes go by terminal, and may be arborescence.Required.
	Prizes []core.Length
	// Source is a required terminal, or -1.
	Source int32
	// IsDownhill forbids a wire to fall on its way from the source, which is then a piece.
	IsDownhill bool
}

// Directed is terminals in a scene that have prizes, or whose wires may not fall. Its meshes go to the arborescence solver.
// It shares the geometry of a [Problem], but none of the methods, which would take its trees for undirected ones.
type Directed struct {
	Run *run.Run
	Terms

	ground    *Problem // whose best tree is this one's
	solve     arborescence.Solver
	contacts  [][2]int32 // a piece, and a choice that it touches
	isJoined  []bool     // by terminal, in the best tree
	cost      core.Length
	hindrance core.Length // of the last plain problem
	windows   directedWindows
	selection *selection  // or nil
	ways      []hanan.Box // the direct ones, outside open space
	paths     *paths      // or nil
}

// NewDirected takes terminals with all their choices, and the solver for parts of the problem.
func NewDirected(r *run.Run, in *scene.Scene, terminals *scene.Terminals, terms Terms, solve arborescence.Solver) (*Directed, error) {
	ground, err := NewProblem(r, in, terminals)
	if err != nil {
		return nil, err
	}
	d := &Directed{Run: r, Terms: terms, ground: ground, solve: solve, cost: spec.TooDear}
	for site, choice := range terminals.Owner {
		if choice < terminals.Pieces {
			continue
		}
		for _, other := range terminals.Sites.AppendTouching(nil, terminals.Sites.All[site]) {
			if piece := terminals.Owner[other]; piece < terminals.Pieces {
				d.contacts = append(d.contacts, [2]int32{piece, choice})
			}
		}
	}
	return d, nil
}

// Best returns the wire of the cheapest tree so far, or nil. It has a vertex for each point, joined or not.
func (d *Directed) Best() *Tree { return d.ground.best }

// Joins reports whether the best tree holds a terminal.
func (d *Directed) Joins(terminal int32) bool { return d.isJoined[terminal] }

// HasMoreVertices is as for a [Problem].
func (d *Directed) HasMoreVertices(most float64) bool { return d.ground.HasMoreVertices(most) }

func (d *Directed) isRequired(terminal int32) bool { return d.Prizes[terminal] >= spec.TooDear }

// anchor returns a terminal that every tree holds, a piece if possible, or none.
func (d *Directed) anchor() int32 {
	if d.Source != none && d.Source < d.ground.Pieces {
		return d.Source
	}
	return int32(slices.IndexFunc(d.Prizes, func(prize core.Length) bool { return prize >= spec.TooDear }))
}

// anchorAmong returns one from which a tree with some terminals may start.
func (d *Directed) anchorAmong(isJoined []bool) int32 {
	if d.IsDownhill {
		return d.Source
	}
	return int32(slices.Index(isJoined, true))
}

// isBlocked reports whether a terminal is a point at which no wire can be.
func (d *Directed) isBlocked(terminal int32) bool {
	return d.isLonePoint(terminal) && !d.ground.pricer(0).IsFree(d.ground.Boxes[terminal][0].Lo)
}

func (d *Directed) isLonePoint(terminal int32) bool {
	return len(d.ground.Boxes[terminal]) == 1 && d.ground.IsPoint(terminal)
}

// offer keeps the cheapest tree within some wires that holds an anchor, if it is as good as the best. The anchor may be none.
func (d *Directed) offer(wires []hanan.Box, anchor int32) {
	if d.paths != nil {
		d.offerPaths(wires)
		return
	}
	g := d.digraph(d.ground.overlay(wires), anchor)
	r := d.Run.Nested(1, run.Unlimited)
	r.Context = context.WithoutCancel(r.Context) // the tree may have been reported already
	defer d.Run.Absorb(r)
	p := arborescence.Open(r, g.Instance)
	defer p.Close()
	if arborescence.FirstTree(p) != nil {
		return
	}
	tree, isJoined := g.tree(p.Tree())
	cost := tree.Cost
	for terminal, prize := range d.Prizes {
		if !isJoined[terminal] {
			cost = min(cost+prize, spec.TooDear)
		}
	}
	if cost <= min(d.cost, core.MaxLength) {
		d.ground.best, d.isJoined, d.cost = tree, isJoined, cost
		d.Run.Found(cost)
	}
}

// improveWithin offers the cheapest tree that a nested run finds in a digraph. It returns why that is not proven.
func (d *Directed) improveWithin(r *run.Run, g *digraph, solve arborescence.Solver) error {
	defer d.Run.Absorb(r)
	if d.Run.HasTree() {
		r.Found(d.Run.Best())
	}
	found, stopped := solve(r, g.Instance)
	if found != nil {
		d.offer(g.wires(found), d.anchorAmong(g.joined(g.held(found))))
	}
	return stopped
}

// SolveGrid proves a tree on the Hanan grid, or that there is none, within so much work. That grid holds a cheapest tree under any
// terms: it holds one for the terminals that are joined, and no wire turns from rising to falling as another slides to a line.
func (d *Directed) SolveGrid(solve arborescence.Solver, work int64) error {
	m, err := d.ground.wholeMesh(true, digraphBytes)
	if err != nil {
		return err
	}
	g := d.digraph(m, d.anchor())
	if d.Best() == nil {
		if err := d.checkReach(g); err != nil {
			return err
		}
	}
	return d.prove(g, solve, work)
}

// prove solves a digraph that holds a cheapest tree, unless the best is one.
func (d *Directed) prove(g *digraph, solve arborescence.Solver, work int64) error {
	defer d.Run.Hold(meshBytes * int64(len(g.Arcs)))()
	part := d.Run.Part(work)
	part.Observe = d.observe
	stopped := d.improveWithin(part, g, solve)
	if errors.Is(stopped, core.ErrTooLong) {
		return ErrTooLong
	}
	return stopped
}

// observe takes over the reports of a run on the whole problem.
func (d *Directed) observe(phase string, length, bound core.Length) {
	d.Run.Found(length)
	d.Run.Proved(bound)
	d.Run.Enter(phase)
}

// checkReach names a required terminal that the whole grid does not lead to.
func (d *Directed) checkReach(g *digraph) error {
	var required []core.Vertex
	for terminal := range d.ground.Count {
		if d.isRequired(terminal) {
			required = append(required, core.Vertex(terminal))
		}
	}
	unreached := g.Unreached(required)
	if unreached == nil && g.Roots != nil {
		return nil
	}
	if unreached == nil {
		return d.ground.cutOffError(0, true)
	}
	for _, a := range g.Arcs {
		if int32(a.V) < d.ground.Pieces || int32(a.V) >= d.ground.Count {
			g.Arcs = append(g.Arcs, core.Edge{U: a.V, V: a.U})
		}
	}
	switch cutOff := g.Unreached(required); {
	case cutOff == nil:
		return d.uphillError(int32(unreached[0]), true)
	case len(cutOff) > 1 && len(cutOff) == len(required)-1:
		return d.ground.cutOffError(d.anchor(), true)
	default:
		return d.ground.cutOffError(int32(cutOff[0]), true)
	}
}

func (d *Directed) uphillError(terminal int32, proven bool) error {
	return &CutOffError{Source: d.ground.Source[terminal], Axis: -1, Proven: proven, IsUphill: true}
}
