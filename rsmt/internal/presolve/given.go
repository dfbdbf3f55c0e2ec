package presolve

import (
	"errors"
	"slices"

	"github.com/steiner/steiner/rsmt/internal/scene"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// LoadAsGiven is Load for terminals that may be left out, or wires that lead only one way. Every axis and every terminal stays,
// and open space is a scene. A point that is not required may be blocked, unless all terminals are.
func (p *Problem) LoadAsGiven(in spec.Input, isRequired func(terminal int) bool) error {
	p.stack, p.Unit, p.mayOverflow = p.stack[:0], 1, false
	if err := p.centre(&in); err != nil {
		return err
	}
	p.dropRepeats(in.Points)
	sources, areRequired := make([]int, len(p.Points)), make([]bool, len(p.Points))
	for i, v := range slices.Backward(p.Vertices) {
		if isRequired(i) || !areRequired[v] {
			sources[v], areRequired[v] = i, isRequired(i)
		}
	}
	shapes := slices.Clone(in.Shapes)
	for i := range shapes {
		shapes[i].Boxes = in.BoxesOf(len(in.Points) + i)
		sources = append(sources, len(in.Points)+i)
	}
	ground := p.shared.sceneOf(&in)
	p.Terminals = scene.NewTerminals(p.Points, shapes)
	var err error
	p.Scene, err = ground.AmongSome(p.Terminals, func(point int) bool { return areRequired[point] })
	if err == nil && len(shapes) == 0 && !slices.ContainsFunc(p.Points, p.Scene.Pricer().IsFree) {
		_, err = ground.Among(p.Terminals)
	}
	if blocked, isBlocked := errors.AsType[*scene.PointError](err); isBlocked {
		blocked.Point = sources[blocked.Point]
	}
	p.TerminalOf = p.TerminalOf[:0]
	for _, v := range p.Vertices {
		p.TerminalOf = append(p.TerminalOf, p.Terminals.Owner[v])
	}
	p.TerminalOf = append(p.TerminalOf, p.Terminals.KeepAll(shapes)...)
	for terminal, source := range p.Terminals.Source {
		p.Terminals.Source[terminal] = sources[source]
	}
	return err
}
