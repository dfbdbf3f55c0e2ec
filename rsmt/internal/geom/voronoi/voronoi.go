// Package voronoi finds, in a graph, the terminals nearest to each vertex and the bottlenecks between terminals.
package voronoi

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/geom/bottleneck"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// NearCount is the number of its nearest terminals that each vertex knows.
	NearCount = 5
	// ArcWork is counted for each arc and near terminal.
	ArcWork = 30
	// Far is beyond every tree.
	Far = 2 * core.MaxLength
)

// A Survey is what is known of the terminals beforehand. They are numbered by their places in the bottleneck table.
type Survey struct {
	Graph     *graph.Stored
	VertexOf  []core.Vertex // by terminal
	Terminal  []int32       // by vertex, or -1
	Near      [][NearCount]Nearby
	homeward  []core.Vertex // by vertex: the next on the way to its nearest terminal
	Spanning  *bottleneck.Table
	crossings []core.Edge // for each edge of the spanning tree, the graph's edge at its middle
}

// Nearby is a terminal as a vertex sees it. Its distance is Far if there is none.
type Nearby struct {
	Distance core.Length
	Terminal int32
}

// New returns nil if the run ends first. The edges are those of g, which must connect the terminals.
func New(r *run.Run, g *graph.Stored, edges []core.Edge, terminals []core.Vertex) *Survey {
	s := &Survey{Graph: g, VertexOf: make([]core.Vertex, len(terminals)), Terminal: slices.Repeat([]int32{-1}, g.Order())}
	if !s.findNearest(r, terminals) {
		return nil
	}
	var links, crossings []core.Edge
	for _, e := range edges {
		if a, b := s.Near[e.U][0], s.Near[e.V][0]; a.Terminal != b.Terminal {
			links = append(links, core.Edge{U: core.Vertex(a.Terminal), V: core.Vertex(b.Terminal), Cost: min(a.Distance+e.Cost+b.Distance, Far)})
			crossings = append(crossings, e)
		}
	}
	s.Spanning = bottleneck.New(len(terminals), links)
	for _, link := range s.Spanning.Chosen {
		s.crossings = append(s.crossings, crossings[link])
	}
	for i, v := range terminals {
		s.VertexOf[s.Spanning.Place[i]], s.Terminal[v] = v, s.Spanning.Place[i]
	}
	for v := range s.Near {
		for i, n := range s.Near[v] {
			s.Near[v][i].Terminal = s.Spanning.Place[n.Terminal]
		}
	}
	r.Spend(ArcWork * NearCount * int64(len(g.All)))
	return s
}

// findNearest reports whether it finished before the run did.
func (s *Survey) findNearest(r *run.Run, terminals []core.Vertex) bool {
	type arrival struct {
		at, from core.Vertex
		terminal int32
	}
	var none [NearCount]Nearby
	for i := range none {
		none[i].Distance = Far
	}
	s.Near, s.homeward = slices.Repeat([][NearCount]Nearby{none}, s.Graph.Order()), make([]core.Vertex, s.Graph.Order())
	count := make([]uint8, s.Graph.Order())
	welcomes := func(v core.Vertex, t int32) bool {
		return count[v] < NearCount && !slices.ContainsFunc(s.Near[v][:count[v]], func(n Nearby) bool { return n.Terminal == t })
	}
	var q queue.Monotone // of places among the arrivals
	var arrivals []arrival
	var spare []int32 // places that have been taken out of the queue
	push := func(distance int64, a arrival) {
		place := int32(len(arrivals))
		if len(spare) == 0 {
			arrivals = append(arrivals, a)
		} else {
			place, spare = spare[len(spare)-1], spare[:len(spare)-1]
			arrivals[place] = a
		}
		q.Push(distance, place)
	}
	for t, v := range terminals {
		push(0, arrival{v, -1, int32(t)})
	}
	for step := 0; !q.Empty(); step++ {
		if step%pollEvery == 0 && r.Context.Err() != nil {
			return false
		}
		distance, place := q.Pop()
		a := arrivals[place]
		spare = append(spare, place)
		if !welcomes(a.at, a.terminal) {
			continue
		}
		if count[a.at] == 0 {
			s.homeward[a.at] = a.from
		}
		s.Near[a.at][count[a.at]] = Nearby{core.Length(distance), a.terminal}
		count[a.at]++
		for _, arc := range s.Graph.Of(a.at) {
			if welcomes(arc.To, a.terminal) {
				push(min(distance+int64(arc.Cost), int64(Far)), arrival{arc.To, a.at, a.terminal})
			}
		}
	}
	return true
}

// pollEvery is the number of steps between looks at a context.
const pollEvery = 1 << 12

// Path returns the vertices of an edge of the spanning tree.
func (s *Survey) Path(edge int) (vertices []core.Vertex) {
	for _, v := range [...]core.Vertex{s.crossings[edge].U, s.crossings[edge].V} {
		for ; v >= 0; v = s.homeward[v] {
			vertices = append(vertices, v)
		}
	}
	return vertices
}

// Apart returns the least bottleneck between two ascending sets of terminals, or -1 if they meet.
func (s *Survey) Apart(a, b []int32) core.Length {
	least := Far
	for i, j := 0, 0; i < len(a) && j < len(b); {
		if a[i] == b[j] {
			return -1
		}
		least = min(least, s.Spanning.BetweenPlaces(a[i], b[j]))
		if a[i] < b[j] {
			i++
		} else {
			j++
		}
	}
	return least
}
