package oracle

import (
	"cmp"
	"math"
	"slices"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
)

// Required is the prize of a terminal that must be joined.
const Required core.Length = math.MaxInt64

// Terms are the costs and rules beyond the wire.
type Terms struct {
	Source                     *int
	Prizes                     []core.Length // by terminal, or nil
	Downhill, Directed, Leaves bool
}

// drawTerms has a source whenever oneWay is set. Prizes are about as great as a typical cost, and full of ties.
func drawTerms(t *rapid.T, terminals int, typical core.Length, needsPrizes, oneWay bool) (terms Terms) {
	r := uniform(t)
	if oneWay || r.IntN(3) == 0 {
		terms.Source = new(r.IntN(terminals))
	}
	if !needsPrizes && r.IntN(3) == 0 {
		return terms
	}
	most, requiredOneIn := min(typical<<r.IntN(3), core.MaxLength/core.Length(terminals)), []int{3, 1000}[r.IntN(2)]
	for range terminals {
		prize := core.Length(r.Int64N(int64(most) + 1))
		if r.IntN(requiredOneIn) == 0 {
			prize = Required
		}
		terms.Prizes = append(terms.Prizes, prize)
	}
	return terms
}

// PrizeOf returns that of a terminal.
func (t *Terms) PrizeOf(terminal int) core.Length {
	if t.Prizes == nil || t.Source != nil && *t.Source == terminal {
		return Required
	}
	return t.Prizes[terminal]
}

// cheapest adds to the cost of each set of terminals, as bits, the prizes of the others.
func (t *Terms) cheapest(terminals int, costOf func(set int) core.Length) core.Length {
	best := None
	for set := 1; set < 1<<terminals; set++ {
		var lost core.Length
		for i := range terminals {
			if set>>i&1 == 0 {
				lost = min(lost+min(t.PrizeOf(i), None), None)
			}
		}
		if lost < best {
			best = min(best, lost+costOf(set))
		}
	}
	return best
}

// A Network is a graph under some terms.
type Network struct {
	Order     int
	Edges     []core.Edge
	Terminals []core.Vertex
	Terms
}

// DrawNetwork mixes all terms, and has at least one. It may have loops, parallel edges, repeated terminals and parts that are cut off.
func DrawNetwork(t *rapid.T) *Network {
	r, n := uniform(t), new(Network)
	if r.IntN(4) == 0 {
		n.Order, n.Edges, n.Terminals = Covering(t)
	} else {
		n.Order, n.Edges, n.Terminals = Graph(t, Shape{Vertices: 16, Edges: 36, Terminals: 7, LeastCost: core.Length(r.IntN(2))})
	}
	typical, isDirected, hasLeaves := n.Edges[0].Cost+1, r.IntN(3) == 0, r.IntN(3) == 0
	isSmall := slices.MaxFunc(n.Edges, func(a, b core.Edge) int { return int(a.Cost>>32 - b.Cost>>32) }).Cost < 1<<32
	for i, e := range n.Edges {
		switch kind := r.IntN(20); {
		case kind == 0:
			n.Edges[i].V = core.Vertex(r.IntN(n.Order))
		case kind < 14 && isDirected && isSmall:
			n.Edges = append(n.Edges, core.Edge{U: e.V, V: e.U, Cost: e.Cost + core.Length(r.IntN(2))})
		case kind >= 17:
			n.Edges[i].U, n.Edges[i].V = e.V, e.U
		}
	}
	if r.IntN(10) == 0 && len(n.Terminals) < 8 {
		n.Terminals = append(n.Terminals, n.Terminals[0])
	}
	n.Terms = drawTerms(t, len(n.Terminals), typical, !isDirected && !hasLeaves, isDirected)
	n.Directed, n.Leaves = isDirected, hasLeaves
	t.Logf("%+v", *n)
	return n
}

// Arcs returns the ways that its edges may lead.
func (n *Network) Arcs() []core.Edge {
	arcs := slices.Clone(n.Edges)
	if !n.Directed {
		arcs = BothWays(arcs)
	}
	isLeaf := func(v core.Vertex) bool {
		return n.Leaves && slices.Contains(n.Terminals, v) && (n.Source == nil || v != n.Terminals[*n.Source])
	}
	return slices.DeleteFunc(arcs, func(a core.Edge) bool { return isLeaf(a.U) })
}

// Optimum returns the cost of a cheapest tree, or None.
func (n *Network) Optimum() core.Length {
	table := Arborescences(n.Order, n.Arcs(), n.Terminals)
	return n.cheapest(len(n.Terminals), func(set int) core.Length {
		if n.Source != nil {
			return table[set][n.Terminals[*n.Source]]
		}
		best := slices.Min(table[set])
		for _, e := range n.Edges { // one between two leaves has no vertex to start at
			isElsewhere := false
			for i, v := range n.Terminals {
				isElsewhere = isElsewhere || set>>i&1 != 0 && v != e.U && v != e.V
			}
			if !isElsewhere {
				best = min(best, e.Cost)
			}
		}
		return best
	})
}

// Arborescences is [Table] for trees whose arcs lead away from the vertex.
func Arborescences(order int, arcs []core.Edge, terminals []core.Vertex) [][]core.Length {
	return arcTable(order, arcs, slices.Collect(slices.Chunk(terminals, 1)))
}

// DrawTerms returns prizes, or downhill, or both. The source of a drain is no choice.
func (s *Scene) DrawTerms(t *rapid.T) Terms {
	isDownhill, points := uniform(t).IntN(3) == 0, len(s.Points)
	terms := drawTerms(t, points+len(s.Shapes), core.Length(s.Side), !isDownhill, isDownhill)
	if isDownhill && *terms.Source >= points && s.Shapes[*terms.Source-points].Any {
		return s.DrawTerms(t)
	}
	for i := 0; isDownhill && i < points && *terms.Source < points; i++ { // or else few could be drained
		if s.Points[i][s.Dim-1] < s.Points[*terms.Source][s.Dim-1] && i%3 != 2 {
			*terms.Source = i
		}
	}
	terms.Downhill = isDownhill
	t.Logf("%+v, source %v", terms, *cmp.Or(terms.Source, new(-1)))
	return terms
}

// arcsOf returns the ways that the edges of a walk may lead.
func (s *Scene) arcsOf(places []place, edges []core.Edge, isDownhill bool) []core.Edge {
	arcs := slices.Clone(edges)
	for _, e := range edges {
		if !isDownhill || places[e.U][s.Dim-1] == places[e.V][s.Dim-1] {
			arcs = append(arcs, core.Edge{U: e.V, V: e.U, Cost: e.Cost})
		}
	}
	return arcs
}

// OptimumUnder is Optimum with some terms.
func (s *Scene) OptimumUnder(terms Terms) core.Length {
	places, edges, groups, conducts := s.graph()
	arcs := s.arcsOf(places, edges, terms.Downhill)
	var roots []int
	for v, at := range places {
		isStart := !terms.Downhill || slices.Contains(groups[*terms.Source], core.Vertex(v))
		if isStart && (conducts[v] || s.isFree(at)) {
			roots = append(roots, v)
		}
	}
	table := arcTable(len(places), arcs, groups)
	return terms.cheapest(len(groups), func(set int) core.Length {
		best := None
		for _, v := range roots {
			best = min(best, table[set][v])
		}
		return best
	})
}
