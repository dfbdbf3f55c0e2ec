package oracle

import (
	"math"
	"slices"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

// NoLimit is that of a path without one.
const NoLimit core.Length = math.MaxInt64

// Paths are the terms on the ways from the source.
type Paths struct {
	Prices      []int64 // by terminal, over the denominator
	Denominator int64
	// Stretch is in quarters, or 0.
	Stretch int64
	Limits  []core.Length // by terminal, or nil
}

// IsLoose reports whether a limit may allow a detour.
func (p *Paths) IsLoose() bool { return p.Stretch > 4 || p.Stretch == 0 && p.Limits != nil }

// drawPaths has prices, limits or both. The limits are close to the direct ways.
func drawPaths(t *rapid.T, direct []core.Length) *Paths {
	r := uniform(t)
	p := &Paths{Prices: make([]int64, len(direct)), Denominator: []int64{1, 4, 10}[r.IntN(3)]}
	kind, isShared := r.IntN(8), r.IntN(2) == 0
	for i := 0; i < len(direct) && (kind < 5 || kind == 7); i++ {
		p.Prices[i] = r.Int64N(4)
		if isShared {
			p.Prices[i] = max(p.Prices[0], 1)
		}
	}
	if kind == 4 || kind == 5 {
		p.Stretch = 4 + r.Int64N(3)
	}
	for i := 0; i < len(direct) && kind > 5; i++ {
		limit := max(min(direct[i], 1<<40)+core.Length(r.IntN(40)+1)/8-core.Length(r.IntN(30)/29), 0)
		p.Limits = append(p.Limits, []core.Length{limit, limit, NoLimit}[r.IntN(3)])
	}
	t.Logf("%+v", *p)
	return p
}

// A rooted problem has a group of vertices for each terminal, any of which reaches it.
type rooted struct {
	order  int
	arcs   []core.Edge
	groups [][]core.Vertex
	source core.Vertex
}

// distances are from the source.
func (g *rooted) distances() []core.Length {
	reversed := slices.Clone(g.arcs)
	for i, a := range reversed {
		reversed[i].U, reversed[i].V = a.V, a.U
	}
	return arcTable(g.order, reversed, [][]core.Vertex{{g.source}})[1]
}

func (g *rooted) direct() (direct []core.Length) {
	distances := g.distances()
	for _, group := range g.groups {
		way := None
		for _, v := range group {
			way = min(way, distances[v])
		}
		direct = append(direct, way)
	}
	return direct
}

// A subtree costs its wire and its whole paths, and lets the path to its top be so long.
type subtree struct{ cost, room core.Length }

// optimum is Dreyfus-Wagner with all the subtrees that no other beats in both cost and room. It returns a cost times the denominator.
func (g *rooted) optimum(terms Terms, p *Paths) core.Length {
	direct, distances, into := g.direct(), g.distances(), make([][]core.Edge, g.order)
	for _, a := range g.arcs {
		into[a.V] = append(into[a.V], a)
	}
	table, owed := make([][][]subtree, 1<<len(g.groups)), make([]core.Length, 1<<len(g.groups))
	for set := 1; set < len(table); set++ {
		fronts, rate := make([][]subtree, g.order), p.Denominator
		var waiting []core.Vertex
		isWaiting := make([]bool, g.order)
		add := func(v core.Vertex, s subtree) {
			if s.room < distances[v] || slices.ContainsFunc(fronts[v], func(o subtree) bool { return o.cost <= s.cost && o.room >= s.room }) {
				return
			}
			fronts[v] = append(slices.DeleteFunc(fronts[v], func(o subtree) bool { return o.cost >= s.cost && o.room <= s.room }), s)
			if !isWaiting[v] {
				waiting, isWaiting[v] = append(waiting, v), true
			}
		}
		for t, group := range g.groups {
			if set>>t&1 != 0 && direct[t] < None {
				rate, owed[set] = rate+p.Prices[t], owed[set]+core.Length(p.Prices[t])*direct[t]
			}
			for i := 0; set == 1<<t && i < len(group) && direct[t] < None; i++ {
				limit, _ := p.LimitOf(t, direct[t])
				add(group[i], subtree{0, limit})
			}
		}
		for part := (set - 1) & set; part > set/2; part = (part - 1) & set {
			for v, front := range table[part] {
				for _, x := range front {
					for _, y := range table[set^part][v] {
						add(core.Vertex(v), subtree{x.cost + y.cost, min(x.room, y.room)})
					}
				}
			}
		}
		for ; len(waiting) > 0; waiting = waiting[1:] {
			v := waiting[0]
			isWaiting[v] = false
			for _, a := range into[v] {
				for i := 0; i < len(fronts[v]) && a.U != v; i++ {
					s := fronts[v][i]
					if s.room != unlimited {
						s.room -= a.Cost
					}
					add(a.U, subtree{s.cost + a.Cost*core.Length(rate), s.room})
				}
			}
		}
		table[set] = fronts
	}
	terms.Prizes = slices.Clone(terms.Prizes)
	for t, prize := range terms.Prizes {
		if prize != Required {
			terms.Prizes[t] *= core.Length(p.Denominator)
		}
	}
	return terms.cheapest(len(g.groups), func(set int) core.Length {
		best := None
		for _, s := range table[set][g.source] {
			best = min(best, s.cost-owed[set])
		}
		return best
	})
}

// unlimited is the room of a subtree without limits. A vertex that cannot be reached is farther.
const unlimited = None - 1

// LimitOf returns that on the path to a terminal, rounded down, and whether it was.
func (p *Paths) LimitOf(terminal int, direct core.Length) (limit core.Length, hasFraction bool) {
	limit = unlimited
	if p.Stretch > 0 {
		limit, hasFraction = direct*core.Length(p.Stretch)/4, direct*core.Length(p.Stretch)%4 != 0
	}
	if p.Limits != nil && p.Limits[terminal] <= limit {
		return p.Limits[terminal], false
	}
	return limit, hasFraction
}

// RoundedUp takes a cost times the denominator.
func (p *Paths) RoundedUp(cost core.Length) core.Length {
	return (cost + core.Length(p.Denominator) - 1) / core.Length(p.Denominator)
}

// MostBound returns the greatest bound that holds, given the optimum and, for loose limits, that of a grid twice as fine.
// What detours cost is rounded up, but half a unit of wire is not.
func (p *Paths) MostBound(optimum core.Length, fine func() core.Length) core.Length {
	if !p.IsLoose() {
		return p.RoundedUp(optimum)
	}
	if slices.Max(p.Prices) == 0 {
		return fine() / 2 / core.Length(p.Denominator)
	}
	return p.RoundedUp(fine() / 2)
}

// DrawPaths gives a network a source, small costs and a half chance of no other terms, and returns the terms on its paths.
func (n *Network) DrawPaths(t *rapid.T) *Paths {
	r := uniform(t)
	if r.IntN(2) == 0 {
		n.Terms = Terms{}
	}
	n.Source = new(r.IntN(len(n.Terminals)))
	const modulus = 1009
	for i := range n.Edges {
		n.Edges[i].Cost %= modulus
	}
	for i, prize := range n.Prizes {
		if prize != Required {
			n.Prizes[i] %= modulus
		}
	}
	t.Logf("%+v, source %d", *n, *n.Source)
	return drawPaths(t, n.rooted().direct())
}

func (n *Network) rooted() *rooted {
	return &rooted{n.Order, n.Arcs(), slices.Collect(slices.Chunk(n.Terminals, 1)), n.Terminals[*n.Source]}
}

// OptimumWith returns the cost of a cheapest tree times the denominator, or None, and the direct ways.
func (n *Network) OptimumWith(p *Paths) (core.Length, []core.Length) {
	return n.rooted().optimum(n.Terms, p), n.rooted().direct()
}

// DrawPaths returns terms with a source that is no choice, and no prize for a shape that conducts. It may clear the scene to open space.
func (s *Scene) DrawPaths(t *rapid.T) (Terms, *Paths) {
	r := uniform(t)
	if r.IntN(4) == 0 && s.Layers == nil || !slices.ContainsFunc(s.Shapes, func(shape hanan.Shape) bool { return !shape.Any }) && s.Points == nil {
		*s = *DrawOpenScene(t)
	}
	var terms Terms
	if r.IntN(3) == 0 {
		terms = s.DrawTerms(t)
	}
	for terms.Source == nil || *terms.Source >= len(s.Points) && s.Shapes[*terms.Source-len(s.Points)].Any {
		terms.Source = new(r.IntN(len(s.Points) + len(s.Shapes)))
	}
	for i, shape := range s.Shapes {
		if terms.Prizes != nil && !shape.Any {
			terms.Prizes[len(s.Points)+i] = Required
		}
	}
	t.Logf("%+v, source %d", terms, *terms.Source)
	return terms, s.DrawPathsUnder(t, terms)
}

// DrawPathsUnder takes terms with a source.
func (s *Scene) DrawPathsUnder(t *rapid.T, terms Terms) *Paths { return drawPaths(t, s.Direct(terms)) }

// Direct returns the cheapest way to each terminal, or None.
func (s *Scene) Direct(terms Terms) []core.Length { return s.rooted(terms).direct() }

// DrawOpenScene returns nothing but points. Half of them lie near a ring, so that a shortest tree has long detours.
func DrawOpenScene(t *rapid.T) *Scene {
	r := uniform(t)
	s := &Scene{Dim: []int{1, 2, 2, 2, 2, 2, 2, 3}[r.IntN(8)]}
	s.Side = []int64{1: 12, 9, 4}[s.Dim]
	isRing := r.IntN(2) == 0
	for range 5 + r.IntN(3) {
		p, axis := s.drawBox(r, 0).Lo, r.IntN(s.Dim)
		if isRing {
			p[axis] = r.Int64N(2) * s.Side
		}
		s.Points = append(s.Points, p)
	}
	t.Logf("%+v", *s)
	return s
}

func (s *Scene) rooted(terms Terms) *rooted {
	places, edges, groups, _ := s.graph()
	return &rooted{len(places), s.arcsOf(places, edges, terms.Downhill), groups, groups[*terms.Source][0]}
}

// OptimumWith is as for a [Network].
func (s *Scene) OptimumWith(terms Terms, p *Paths) (core.Length, []core.Length) {
	g := s.rooted(terms)
	_, _, _, conducts := s.graph()
	if *terms.Source < len(s.Points) && !conducts[g.source] && !s.isFree(halves(s.Points[*terms.Source])) {
		return None, g.direct()
	}
	return g.optimum(terms, p), g.direct()
}

// FineOptimumWith returns twice the cost, times the denominator, on a grid twice as fine.
func (s *Scene) FineOptimumWith(terms Terms, p Paths) core.Length {
	double := func(at hanan.Point) hanan.Point {
		at = slices.Clone(at)
		for axis := range s.plane() {
			at[axis] *= 2
		}
		return at
	}
	doubleBox := func(b hanan.Box) hanan.Box { return hanan.Box{Lo: double(b.Lo), Hi: double(b.Hi)} }
	doubleLength := func(l core.Length) core.Length {
		if l == Required {
			return l
		}
		return 2 * l
	}
	fine := *s
	fine.Side, fine.Clearance, fine.Points, fine.Obstacles = 2*s.Side, 2*s.Clearance, mapped(s.Points, double), mapped(s.Obstacles, doubleBox)
	fine.Regions = mapped(s.Regions, func(r hanan.Region) hanan.Region { return hanan.Region{Box: doubleBox(r.Box), Factor: r.Factor} })
	fine.Shapes = mapped(s.Shapes, func(shape hanan.Shape) hanan.Shape {
		return hanan.Shape{Boxes: mapped(shape.Boxes, doubleBox), Any: shape.Any}
	})
	fine.Layers = mapped(s.Layers, func(l hanan.Layer) hanan.Layer { return hanan.Layer{At: l.At, Weights: l.Weights, Via: 2 * l.Via} })
	if s.Bounds != nil {
		fine.Bounds = new(doubleBox(*s.Bounds))
	}
	terms.Prizes, p.Limits = mapped(terms.Prizes, doubleLength), mapped(p.Limits, doubleLength)
	cost, _ := fine.OptimumWith(terms, &p)
	return cost
}

// mapped keeps nil as it is.
func mapped[T any](list []T, change func(T) T) (changed []T) {
	for _, item := range list {
		changed = append(changed, change(item))
	}
	return changed
}
