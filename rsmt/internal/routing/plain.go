package routing

import (
	"errors"
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// This file solves the plain problem on some of the terminals of a directed one. Once it is known which are joined, prizes change nothing.

// solvePlain returns that problem after so much work, and why its tree is not proven. A piece that is blocked must not be wanted.
func (d *Directed) solvePlain(r *run.Run, isWanted func(terminal int32) bool, solve run.Method[*Problem]) (*Problem, error) {
	defer d.Run.Absorb(r)
	g := d.ground
	var points []hanan.Point
	var shapes []hanan.Shape
	var pointSources, shapeSources []int
	for terminal, boxes := range g.Boxes {
		switch {
		case !isWanted(int32(terminal)):
		case d.isLonePoint(int32(terminal)):
			points, pointSources = append(points, boxes[0].Lo), append(pointSources, g.Source[terminal])
		default:
			shapes, shapeSources = append(shapes, hanan.Shape{Boxes: boxes, Any: int32(terminal) >= g.Pieces}), append(shapeSources, g.Source[terminal])
		}
	}
	terminals, sources := scene.NewTerminals(points, shapes), slices.Concat(pointSources, shapeSources)
	for terminal, source := range terminals.Source {
		terminals.Source[terminal] = sources[source]
	}
	plain, _ := NewProblem(r, g.Scene, terminals) // whose frame is no larger
	return plain, solve(plain)
}

// PruneWholeTree finds a first tree under prizes: the best part of one on all terminals, or else of one on those that are required.
// If none is, a single terminal will do.
func (d *Directed) PruneWholeTree(solve run.Method[*Problem]) error {
	if d.IsDownhill || d.Best() != nil {
		return nil
	}
	join := func(isWanted func(int32) bool) error {
		plain, stopped := d.solvePlain(d.Run.Part(run.Unlimited), isWanted, solve)
		if plain.best != nil {
			d.hindrance = plain.Hindrance()
			d.offer(plain.best.wires(), d.anchor())
		}
		return d.ground.unlessTree(stopped)
	}
	if join(func(terminal int32) bool { return !d.isBlocked(terminal) }) == nil {
		return nil
	}
	if d.anchor() != none {
		err := join(d.isRequired)
		if cutOff, isCutOff := errors.AsType[*CutOffError](err); isCutOff && d.hasOptionalShape() {
			cutOff.Proven = false // as that may conduct through a wall
		}
		return err
	}
	var places []hanan.Box
	for choice := d.ground.Pieces; choice < d.ground.Count; choice++ {
		if place := d.ground.anchor(choice); place != nil {
			places = append(places, box.At(place))
		}
	}
	d.offer(places, none)
	return d.ground.unlessTree(d.ground.cutOffError(0, true))
}

func (d *Directed) hasOptionalShape() bool {
	for piece := range d.ground.Pieces {
		if !d.isLonePoint(piece) && !d.isRequired(piece) {
			return true
		}
	}
	return false
}

// Rejoin offers a plain tree, of so much work for each terminal, on those that the best one joins.
func (d *Directed) Rejoin(solve run.Method[*Problem], work int64) {
	if d.IsDownhill {
		return
	}
	plain, _ := d.solvePlain(d.Run.Nested(1, work*int64(d.ground.Count)), d.Joins, solve) // any tree will do
	if plain.best != nil {
		d.offer(plain.best.wires(), d.anchorAmong(d.isJoined))
	}
}
