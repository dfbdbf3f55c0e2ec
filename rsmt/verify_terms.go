package rsmt

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// verifyOnPoints and verifyInGraph give a tree its paths, if it has a source. The direct ways of the solver's own tree are not found again.

func (p *Problem) verifyOnPoints(in *spec.Input, t *Tree, threads int, isOwn bool) error {
	if err := p.checkLeftOut(t); err != nil {
		return err
	}
	wire, err := measureTree(in, t, threads)
	if err == nil && t.LeftOut != nil && !p.weighsPaths() {
		err = checkUnmet(in, t)
	}
	if err == nil && p.SourcePlace() != noSource {
		err = p.checkWays(t, in.OutlineOf(t.Vertices, t.Edges, t.Terminals, t.LeavesOut))
	}
	if err == nil && !isOwn {
		err = p.checkDirect(in, t)
	}
	if err != nil {
		return err
	}
	return p.checkCost(t, wire)
}

func (p *Problem) verifyInGraph(t *Tree, isOwn bool) error {
	if err := p.checkLeftOut(t); err != nil {
		return err
	}
	joined := Graph{Edges: p.Graph.Edges}
	for terminal, v := range p.Graph.Terminals {
		if !t.LeavesOut(terminal) {
			joined.Terminals = append(joined.Terminals, v)
		}
	}
	costs, wire, err := priceInGraph(joined, t, p.Directed)
	if err == nil && (p.ChangeTrees() || p.Source != nil) {
		o := spec.OutlineInGraph(t.Edges, costs, p.Graph.Terminals, t.LeavesOut)
		err = cmp.Or(p.checkDegrees(t, joined.Terminals[0]), p.checkWays(t, o))
	}
	if err == nil && !isOwn {
		err = p.checkDirect(nil, t)
	}
	if err != nil {
		return err
	}
	return p.checkCost(t, wire)
}

func (p *Problem) checkLeftOut(t *Tree) error {
	for i, terminal := range t.LeftOut {
		switch {
		case terminal < 0 || terminal >= p.terminalCount() || i > 0 && terminal <= t.LeftOut[i-1]:
			return fmt.Errorf("unknown terminal: those that are left out must be in ascending order, from 0 to %d", p.terminalCount()-1)
		case p.prizeOf(terminal) == Required:
			return fmt.Errorf("missing terminal: %s is left out, but must be joined", p.nameOf(terminal))
		case terminal < len(t.Terminals) && t.Terminals[terminal] != -1:
			return fmt.Errorf("wrong terminal: %s is left out, but has a vertex", p.nameOf(terminal))
		case i+1 == p.terminalCount():
			return errors.New("missing terminal: the tree joins none")
		}
	}
	return nil
}

const metButLeftOut = "wrong terminal: %s is left out, but the tree meets it"

// checkUnmet checks that no wire, vertex or joined conductor touches a terminal that is left out.
func checkUnmet(in *spec.Input, t *Tree) error {
	var parts []Box
	for i := range t.Edges {
		parts = append(parts, t.segment(i))
	}
	for _, p := range t.Vertices {
		parts = append(parts, box.At(p))
	}
	for i, shape := range in.Shapes {
		if !shape.Any && !t.LeavesOut(len(in.Points)+i) {
			parts = append(parts, in.OnLayers(shape.Boxes...)...)
		}
	}
	index := box.Index(parts)
	for _, terminal := range t.LeftOut {
		if slices.ContainsFunc(in.BoxesOf(terminal), func(b Box) bool { return index.First(b) >= 0 }) {
			return fmt.Errorf(metButLeftOut, in.Name(terminal))
		}
	}
	return nil
}

// checkDegrees takes a tree in a graph, and any of its vertices.
func (p *Problem) checkDegrees(t *Tree, held int) error {
	degrees := map[int]int{}
	for _, e := range t.Edges {
		degrees[e[0]]++
		degrees[e[1]]++
	}
	mayPass := p.weighsPaths()
	for terminal, v := range p.Graph.Terminals {
		isSource := p.SourcePlace() != noSource && v == p.Graph.Terminals[p.SourcePlace()]
		switch {
		case t.LeavesOut(terminal) && (degrees[v] > 0 || v == held) && !mayPass:
			return fmt.Errorf(metButLeftOut, p.nameOf(terminal))
		case p.Leaves && degrees[v] > 1 && !isSource:
			return fmt.Errorf("no leaf: %s has %d edges", p.nameOf(terminal), degrees[v])
		}
	}
	return nil
}

// checkWays follows the tree from the source, if there is one.
func (p *Problem) checkWays(t *Tree, o *spec.Outline) error {
	if p.SourcePlace() == noSource {
		return nil
	}
	hanging := o.Hang(p.SourcePlace())
	paths, isReversed := hanging.Paths, hanging.IsReversed
	for i, e := range t.Edges {
		near, far := e[0], e[1]
		if isReversed[i] {
			near, far = far, near
		}
		if p.Directed && isReversed[i] {
			return fmt.Errorf("wrong way: edge %v leads towards the source", e)
		}
		if p.Downhill && heightOf(t.Vertices[near]) > heightOf(t.Vertices[far]) {
			return fmt.Errorf("uphill: edge %v climbs towards the source", e)
		}
	}
	if t.Paths != nil && !slices.Equal(t.Paths, paths) {
		return errors.New("wrong paths: they are not the costs of the ways from the source")
	}
	t.Paths = paths
	return nil
}

// checkDirect gives a tree its direct ways, if it states any or the terms depend on them.
func (p *Problem) checkDirect(in *spec.Input, t *Tree) error {
	if p.SourcePlace() == noSource || t.Direct == nil && !p.weighsPaths() {
		return nil
	}
	direct, err := p.directWays(in)
	if err == nil && t.Direct != nil && !slices.Equal(t.Direct, direct) {
		return errors.New("wrong direct ways: they are not the costs of the cheapest ways from the source")
	}
	t.Direct = direct
	return err
}

// priceDetours checks that the paths keep their limits.
func (p *Problem) priceDetours(t *Tree) (Length, error) {
	if !p.weighsPaths() {
		return 0, nil
	}
	terms := p.pathTerms(t.Direct)
	for terminal, s := range terms.Sinks {
		switch path := t.Paths[terminal]; {
		case path > s.Limit:
			return 0, fmt.Errorf("long path: that to %s is past its limit", p.nameOf(terminal))
		case path != spec.NoPath && path < s.Direct:
			return 0, fmt.Errorf("wrong direct ways: the path to %s is cheaper", p.nameOf(terminal))
		}
	}
	return terms.Detours(func(terminal int) Length { return t.Paths[terminal] }), nil
}

func heightOf(p Point) int64 { return p[len(p)-1] }

// checkCost takes that of the wire. A tree need not state its parts.
func (p *Problem) checkCost(t *Tree, wire Length) error {
	detours, err := p.priceDetours(t)
	if err != nil {
		return err
	}
	parts := Parts{Wire: wire, Detours: detours}
	for _, terminal := range t.LeftOut {
		parts.Prizes += p.prizeOf(terminal)
	}
	if err := checkLength(t, parts.Wire+parts.Detours+parts.Prizes); err != nil {
		return err
	}
	if t.Parts != parts && t.Parts != (Parts{}) {
		return errors.New("wrong parts: they are not the costs of the wire, the detours and the prizes that are lost")
	}
	return nil
}
