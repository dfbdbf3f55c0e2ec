package rsmt

import (
	"context"
	"errors"
	"fmt"

	"github.com/steiner/steiner/rsmt/internal/spec"
)

// Problem is what to solve: points, perhaps in a scene, or else a graph, and the terms on which a tree is built.
// Its terminals are the points and then the scene's shapes, or those of the graph.
type Problem struct {
	Points []Point
	// Weights, Obstacles and Scene are as in [Options].
	Weights   []int64
	Obstacles []Box
	Scene     *Scene

	Graph *Graph

	Terms
}

// Solve returns a cheapest tree. It treats limits and errors as the function [Solve] does, and every tree has passed [Problem.Verify].
// The options hold only the limits and the engine.
func (p *Problem) Solve(ctx context.Context, o Options) (*Tree, error) {
	switch err := p.check(); {
	case err != nil:
		return nil, err
	case o.Weights != nil || o.Obstacles != nil || o.Scene != nil:
		return nil, errors.New("weights, obstacles and a scene belong in the problem, not in its options")
	case p.needArcs() && (o.Engine == BoxEngine || o.Engine == GridEngine || o.hasVariant()):
		return nil, fmt.Errorf("the box and grid engines do not take %s", p.name())
	case p.weighsPaths() && (o.Engine == BoxEngine || o.hasVariant()):
		return nil, errors.New("the box engine and the variants of the grid engine do not take detour costs or limits on paths")
	case p.weighsPaths() && o.Engine == GridEngine:
		o.Engine = Auto // whose proofs are by the paper's labels on the grid
	}
	if p.Graph != nil {
		own := *p // which keeps p off the heap for small nets
		return own.solveInGraph(ctx, o)
	}
	return p.solveOnPoints(ctx, o)
}

// Verify checks a tree as the functions [Verify] and [VerifyGraph] do, and that it keeps the terms and costs what it says.
func (p *Problem) Verify(t *Tree) error { return p.verify(t, 1) }

func (p *Problem) verify(t *Tree, threads int) error {
	if t == nil {
		return errNoTree
	}
	if err := p.check(); err != nil {
		return err
	}
	own := *t // as the checks fill in what it does not state
	if p.Graph != nil {
		return p.verifyInGraph(&own, false)
	}
	in := p.input()
	if err := in.Check(); err != nil {
		return err
	}
	return p.verifyOnPoints(&in, &own, threads, false)
}

func (p *Problem) input() spec.Input { return spec.New(p.Points, p.Weights, p.Obstacles, p.Scene) }

func (p *Problem) terminalCount() int {
	switch {
	case p.Graph != nil:
		return len(p.Graph.Terminals)
	case p.Scene != nil:
		return len(p.Points) + len(p.Scene.Shapes)
	}
	return len(p.Points)
}

// nameOf calls a terminal as messages do.
func (p *Problem) nameOf(terminal int) string {
	if p.Graph != nil {
		return fmt.Sprintf("terminal %d", p.Graph.Terminals[terminal])
	}
	in := p.input()
	return in.Name(terminal)
}

// check says what is wrong with the kind of problem, or with its terms.
func (p *Problem) check() error {
	switch isGraph := p.Graph != nil; {
	case isGraph && p.Points != nil:
		return errors.New("a problem has points or a graph, but not both")
	case isGraph && (p.Weights != nil || len(p.Obstacles) > 0 || p.Scene != nil):
		return errors.New("weights, obstacles and scenes are for points, not graphs")
	case isGraph && len(p.Graph.Terminals) == 0:
		return errors.New("the graph has no terminals")
	case isGraph && p.Downhill:
		return errors.New("downhill is for points, as a graph has no heights; list each edge from its lower end, and make the graph directed")
	case !isGraph && (p.Directed || p.Leaves):
		return errors.New("directed and leaves are for graphs, not points")
	case p.Bend != 0:
		return fmt.Errorf("the price of a bend: %w", errors.ErrUnsupported)
	case p.Source != nil && (*p.Source < 0 || *p.Source >= p.terminalCount()):
		return fmt.Errorf("the source, %d, is no terminal: there are %d, which count from 0", *p.Source, p.terminalCount())
	case p.Downhill && p.isChoice(p.SourcePlace()):
		return fmt.Errorf("the source, %s, is a choice, and downhill needs a point or a shape that conducts", p.nameOf(p.SourcePlace()))
	}
	if err := p.checkPrizes(); err != nil || !p.hasPathTerms() {
		return err
	}
	return p.checkPathTerms()
}

func (p *Problem) isChoice(terminal int) bool {
	shape := terminal - len(p.Points)
	return p.Scene != nil && 0 <= shape && shape < len(p.Scene.Shapes) && p.Scene.Shapes[shape].Any
}

// checkCount is for a list that goes by terminal.
func (p *Problem) checkCount(things string, isGiven bool, count int) error {
	endsWithPoints := p.Graph == nil && count == len(p.Points)
	if isGiven && count != p.terminalCount() && !endsWithPoints {
		return fmt.Errorf("there are %d %s for %d terminals", count, things, p.terminalCount())
	}
	return nil
}

func (p *Problem) checkPrizes() error {
	if err := p.checkCount("prizes", p.Prizes != nil, len(p.Prizes)); err != nil {
		return err
	}
	var sum Length
	for terminal, prize := range p.Prizes {
		if prize < 0 {
			return fmt.Errorf("the prize of %s is negative", p.nameOf(terminal))
		}
		if prize != Required {
			sum += min(prize, spec.TooDear)
		}
		if sum > MaxLength {
			return errors.New("the prizes sum to more than the limit of 2^60 (about 1.15e18)")
		}
	}
	return nil
}
