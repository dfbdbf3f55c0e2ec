package oracle

import (
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

// A Scene is a problem small enough to walk every whole point of. All its coordinates are from 0 to Side.
type Scene struct {
	hanan.Scene
	Dim       int
	Side      int64
	Points    []hanan.Point
	Weights   []int64
	Obstacles []hanan.Box
	// Thin has, by axis, a bit for each step from 0 upwards that is so short as to cost nothing.
	Thin [hanan.MaxDim]uint16

	lifted []hanan.Box // of the shapes that the clearance would cut off
}

// DrawScene mixes all features at random. Its terminals may be blocked or cut off.
func DrawScene(t *rapid.T) *Scene {
	r := uniform(t)
	s := &Scene{Dim: []int{1, 2, 2, 2, 2, 3, 3, 3, 3, 4}[r.IntN(10)]}
	some := func(most int) int { return r.IntN(2) * (1 + r.IntN(most)) }
	weights := func(count int, least int64) (weights []int64) {
		for range count {
			weights = append(weights, least+r.Int64N(3))
		}
		return weights
	}
	if s.Dim > 1 && r.IntN(2) == 0 {
		for at := range 1 + r.Int64N(3) {
			s.Layers = append(s.Layers, hanan.Layer{At: 2 * at, Weights: weights(s.Dim-1, r.Int64N(2)), Via: core.Length(r.IntN(5))})
		}
	} else if r.IntN(3) == 0 {
		s.Weights = weights(s.Dim, 1)
	}
	s.Side, s.Solid = []int64{1: 12, 9, 5, 3}[s.plane()], r.IntN(3) == 0
	if s.plane() < 4 && r.IntN(3) == 0 {
		s.Clearance = 1 + r.Int64N(int64(max(4-s.plane(), 1)))
	}
	for range r.IntN(5) {
		s.Obstacles = append(s.Obstacles, s.drawBox(r, s.Side))
	}
	for range some(3) {
		s.Regions, s.Ambient = append(s.Regions, hanan.Region{Box: s.drawBox(r, s.Side), Factor: 1 + r.Int64N(5)}), 1+r.Int64N(3)
	}
	if r.IntN(3) == 0 {
		bounds := s.drawBox(r, s.Side)
		for axis := range s.plane() {
			bounds.Lo[axis], bounds.Hi[axis] = r.Int64N(4)/3, s.Side-r.Int64N(4)/3
		}
		s.Bounds = &bounds
	}
	for range some(3) {
		shape := hanan.Shape{Any: r.IntN(2) == 0}
		for range 1 + r.IntN(2) {
			shape.Boxes = append(shape.Boxes, s.drawBox(r, 2))
		}
		s.Shapes = append(s.Shapes, shape)
	}
	for count := max(r.IntN(7)-len(s.Shapes), 2-2*len(s.Shapes)); len(s.Points) < count; {
		p := s.drawBox(r, 0).Lo
		for tries := 0; tries < 5 && !s.isOpen(halves(p), 0); tries++ {
			p = s.drawBox(r, 0).Lo
		}
		s.Points = append(s.Points, p)
	}
	t.Logf("%+v, bounds %v", *s, s.Bounds)
	return s
}

func (s *Scene) drawBox(r *rand.Rand, widest int64) (b hanan.Box) {
	for range s.plane() {
		side := r.Int64N(widest + 1)
		lo := r.Int64N(s.Side - side + 1)
		b.Lo, b.Hi = append(b.Lo, lo), append(b.Hi, lo+side)
	}
	if s.Layers != nil {
		one, other := s.Layers[r.IntN(len(s.Layers))].At, s.Layers[r.IntN(len(s.Layers))].At
		if widest == 0 {
			other = one
		}
		b.Lo, b.Hi = append(b.Lo, min(one, other)), append(b.Hi, max(one, other))
	}
	return b
}

func (s *Scene) plane() int { return s.Dim - min(len(s.Layers), 1) }

// A place is in halves of a unit, so that it can be the middle of a step or of a cell.
type place [hanan.MaxDim]int64

func halves(p hanan.Point) (at place) {
	for axis, x := range p {
		at[axis] = 2 * x
	}
	return at
}

// holds reports whether a box has a place, once it is grown by so many halves.
func (s *Scene) holds(b hanan.Box, grown int64, at place) bool {
	for axis := range s.Dim {
		if axis == s.plane() {
			grown = 0
		}
		if at[axis] < 2*b.Lo[axis]-grown || at[axis] > 2*b.Hi[axis]+grown {
			return false
		}
	}
	return true
}

// cellsAround returns the middles of the unit cells that touch a place.
func (s *Scene) cellsAround(at place) []place {
	cells := []place{at}
	for axis := range s.plane() {
		for i := len(cells) - 1; i >= 0 && at[axis]%2 == 0; i-- {
			cells = append(cells, cells[i])
			cells[i][axis]--
			cells[len(cells)-1][axis]++
		}
	}
	return cells
}

func (s *Scene) isOpen(at place, clearance int64) bool {
	if s.Bounds != nil && !s.holds(*s.Bounds, -2*clearance, at) {
		return false
	}
	isOutside := func(at place) bool {
		return !slices.ContainsFunc(s.Obstacles, func(b hanan.Box) bool { return s.holds(b, 2*clearance-1, at) })
	}
	if s.Solid {
		return slices.ContainsFunc(s.cellsAround(at), isOutside)
	}
	return isOutside(at)
}

// clearanceAt is none around a point that lies within it, and around a shape that it would cut off.
func (s *Scene) clearanceAt(at place) int64 {
	lifts := func(p hanan.Point) bool {
		return s.holds(hanan.Box{Lo: p, Hi: p}, 2*s.Clearance, at) && !s.isOpen(halves(p), s.Clearance) && s.isOpen(halves(p), 0)
	}
	if slices.ContainsFunc(s.Points, lifts) || slices.ContainsFunc(s.lifted, func(b hanan.Box) bool { return s.holds(b, 2*s.Clearance, at) }) {
		return 0
	}
	return s.Clearance
}

func (s *Scene) isFree(at place) bool { return s.isOpen(at, s.clearanceAt(at)) }

// factor returns the least of the cells around a place that the bounds leave room for.
func (s *Scene) factor(at place) int64 {
	cells := s.cellsAround(at)
	for axis := 0; s.Bounds != nil && axis < s.plane(); axis++ {
		shrunk := 2 * s.clearanceAt(at)
		isOut := func(c place) bool {
			return c[axis] < 2*s.Bounds.Lo[axis]+shrunk || c[axis] > 2*s.Bounds.Hi[axis]-shrunk
		}
		if kept := slices.DeleteFunc(slices.Clone(cells), isOut); len(kept) > 0 {
			cells = kept
		}
	}
	least := int64(None)
	for _, cell := range cells {
		factor := max(s.Ambient, 1)
		for _, r := range s.Regions {
			if s.holds(r.Box, 0, cell) {
				factor = r.Factor
			}
		}
		least = min(least, factor)
	}
	return least
}

// step returns the next whole point upwards along an axis, and the cost of going there, or None.
func (s *Scene) step(from place, axis int) (to place, cost core.Length) {
	layer := slices.IndexFunc(s.Layers, func(l hanan.Layer) bool { return 2*l.At == from[s.Dim-1] })
	to = from
	if axis == s.plane() {
		to[axis] += 4
		if layer+1 == len(s.Layers) || !s.isFree(from) || !s.isFree(to) {
			return to, None
		}
		return to, s.Layers[layer].Via
	}
	middle, weight := from, int64(1)
	middle[axis], to[axis] = from[axis]+1, from[axis]+2
	if s.Layers != nil {
		weight = s.Layers[layer].Weights[axis]
	} else if s.Weights != nil {
		weight = s.Weights[axis]
	}
	if weight == 0 || !s.isFree(middle) {
		return to, None
	}
	if from[axis] >= 0 && s.Thin[axis]>>(from[axis]/2)&1 != 0 {
		return to, 0
	}
	return to, core.Length(weight * s.factor(middle))
}

// cutOffBoxes returns those of the shapes with no free place, nor one that they conduct to. A choice that a point or a conductor meets needs none.
func (s *Scene) cutOffBoxes(places []place) (boxes []hanan.Box) {
	has := func(shape hanan.Shape, at place) bool {
		return slices.ContainsFunc(shape.Boxes, func(b hanan.Box) bool { return s.holds(b, 0, at) })
	}
	isMet := make([]bool, len(s.Shapes))
	for range s.Shapes {
		for i, shape := range s.Shapes {
			for j := 0; j < len(places) && !isMet[i] && s.Clearance > 0; j++ {
				at := places[j]
				if !has(shape, at) {
					continue
				}
				isMet[i] = s.isFree(at) || shape.Any && slices.ContainsFunc(s.Points, func(p hanan.Point) bool { return halves(p) == at })
				for k, other := range s.Shapes {
					isMet[i] = isMet[i] || !other.Any && has(other, at) && (shape.Any || isMet[k])
				}
			}
		}
	}
	for i, shape := range s.Shapes {
		if !isMet[i] {
			boxes = append(boxes, shape.Boxes...)
		}
	}
	return boxes
}

// walk returns the whole points, to beyond all boxes, and the steps between them.
func (s *Scene) walk() (places []place, number map[place]core.Vertex, edges []core.Edge) {
	places, number = []place{{}}, map[place]core.Vertex{}
	for axis := range s.Dim {
		first, last, stride := -2*s.Clearance-2, 2*(s.Side+s.Clearance)+2, int64(2)
		if axis == s.plane() {
			first, last, stride = 0, 2*s.Layers[len(s.Layers)-1].At, 4
		}
		var more []place
		for x := first; x <= last; x += stride {
			for _, at := range places {
				at[axis] = x
				more = append(more, at)
			}
		}
		places = more
	}
	for v, at := range places {
		number[at] = core.Vertex(v)
	}
	s.lifted = nil
	s.lifted = s.cutOffBoxes(places)
	for v, at := range places {
		for axis := range s.Dim {
			to, cost := s.step(at, axis)
			if next, exists := number[to]; exists && cost != None {
				edges = append(edges, core.Edge{U: core.Vertex(v), V: next, Cost: cost})
			}
		}
	}
	return places, number, edges
}

// Optimum returns the cost of a cheapest tree, or None.
func (s *Scene) Optimum() core.Length {
	places, edges, groups, conducts := s.graph()
	table, best := groupTable(len(places), edges, groups), None
	for v, cost := range table[len(table)-1] {
		if conducts[v] || s.isFree(places[v]) {
			best = min(best, cost)
		}
	}
	return best
}

// graph returns the walk with edges of no cost, both ways, within the conductors. It has a group for each point, and then for each shape.
func (s *Scene) graph() (places []place, edges []core.Edge, groups [][]core.Vertex, conducts []bool) {
	places, number, edges := s.walk()
	for _, p := range s.Points {
		groups = append(groups, []core.Vertex{number[halves(p)]})
	}
	conducts = make([]bool, len(places))
	for _, shape := range s.Shapes {
		var group []core.Vertex
		for v, at := range places {
			if slices.ContainsFunc(shape.Boxes, func(b hanan.Box) bool { return s.holds(b, 0, at) }) {
				group = append(group, core.Vertex(v))
				if !shape.Any {
					edges = append(edges, core.Edge{U: group[0], V: core.Vertex(v)}, core.Edge{U: core.Vertex(v), V: group[0]})
					conducts[v] = true
				}
			}
		}
		groups = append(groups, group)
	}
	return places, edges, groups, conducts
}

// FewestWires returns how many straight wires the cheapest ways between two points need at least.
func (s *Scene) FewestWires(from, to hanan.Point) int {
	const perCost = 1 << 10 // more than any way has wires
	places, number, steps := s.walk()
	// A point has a vertex for each axis, and one through which a way turns.
	copies := core.Vertex(s.Dim + 1)
	var edges []core.Edge
	for _, e := range steps {
		axis := core.Vertex(0)
		for places[e.U][axis] == places[e.V][axis] {
			axis++
		}
		u, v := e.U*copies, e.V*copies
		edges = append(edges, core.Edge{U: u + axis + 1, V: v + axis + 1, Cost: e.Cost * perCost}, core.Edge{U: u, V: u + axis + 1, Cost: 1}, core.Edge{U: v, V: v + axis + 1, Cost: 1})
	}
	return int(OnGraph(len(places)*int(copies), edges, []core.Vertex{number[halves(from)] * copies, number[halves(to)] * copies}) % perCost / 2)
}
