package full

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/bottleneck"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// nearCount is the number of its nearest terminals that are tried against the labels at a vertex.
	nearCount = 5
	// surveyWork is counted for each arc and near terminal.
	surveyWork = 30
	// far is beyond every tree.
	far = 2 * core.MaxLength
)

// A survey is what is known of the terminals beforehand. They are numbered by their places in the bottleneck table.
type survey struct {
	graph     *graph.Stored
	vertexOf  []core.Vertex // by terminal
	terminal  []int32       // by vertex, or -1
	near      [][nearCount]nearby
	homeward  []core.Vertex // by vertex: the next on the way to its nearest terminal
	spanning  *bottleneck.Table
	crossings []core.Edge // for each edge of the spanning tree, the graph's edge at its middle
}

type nearby struct {
	distance core.Length
	terminal int32
}

func newSurvey(r *run.Run, g *graph.Stored, edges []core.Edge, terminals []core.Vertex) *survey {
	s := &survey{graph: g, vertexOf: make([]core.Vertex, len(terminals)), terminal: slices.Repeat([]int32{-1}, g.Order())}
	if !s.findNearest(r, terminals) {
		return nil
	}
	var links, crossings []core.Edge
	for _, e := range edges {
		if a, b := s.near[e.U][0], s.near[e.V][0]; a.terminal != b.terminal {
			links = append(links, core.Edge{U: core.Vertex(a.terminal), V: core.Vertex(b.terminal), Cost: min(a.distance+e.Cost+b.distance, far)})
			crossings = append(crossings, e)
		}
	}
	s.spanning = bottleneck.New(len(terminals), links)
	for _, link := range s.spanning.Chosen {
		s.crossings = append(s.crossings, crossings[link])
	}
	for i, v := range terminals {
		s.vertexOf[s.spanning.Place[i]], s.terminal[v] = v, s.spanning.Place[i]
	}
	for v := range s.near {
		for i, n := range s.near[v] {
			s.near[v][i].terminal = s.spanning.Place[n.terminal]
		}
	}
	r.Spend(surveyWork * nearCount * int64(len(g.All)))
	return s
}

// findNearest reports whether it finished before the run did.
func (s *survey) findNearest(r *run.Run, terminals []core.Vertex) bool {
	type arrival struct {
		at, from core.Vertex
		terminal int32
	}
	var none [nearCount]nearby
	for i := range none {
		none[i].distance = far
	}
	s.near, s.homeward = slices.Repeat([][nearCount]nearby{none}, s.graph.Order()), make([]core.Vertex, s.graph.Order())
	count := make([]uint8, s.graph.Order())
	welcomes := func(v core.Vertex, t int32) bool {
		return count[v] < nearCount && !slices.ContainsFunc(s.near[v][:count[v]], func(n nearby) bool { return n.terminal == t })
	}
	var q queue.Heap[arrival]
	for t, v := range terminals {
		q.Push(0, arrival{v, -1, int32(t)})
	}
	for step := 0; !q.Empty(); step++ {
		if step%pollEvery == 0 && r.Context.Err() != nil {
			return false
		}
		distance, a := q.Pop()
		if !welcomes(a.at, a.terminal) {
			continue
		}
		if count[a.at] == 0 {
			s.homeward[a.at] = a.from
		}
		s.near[a.at][count[a.at]] = nearby{core.Length(distance), a.terminal}
		count[a.at]++
		for _, arc := range s.graph.Of(a.at) {
			if welcomes(arc.To, a.terminal) {
				q.Push(min(distance+int64(arc.Cost), int64(far)), arrival{arc.To, a.at, a.terminal})
			}
		}
	}
	return true
}

// pollEvery is the number of steps between looks at a context.
const pollEvery = 1 << 12

// path returns the vertices of an edge of the spanning tree.
func (s *survey) path(edge int) (vertices []core.Vertex) {
	for _, v := range [...]core.Vertex{s.crossings[edge].U, s.crossings[edge].V} {
		for ; v >= 0; v = s.homeward[v] {
			vertices = append(vertices, v)
		}
	}
	return vertices
}

// apart returns the least bottleneck between two ascending sets of terminals, or -1 if they meet.
func (s *survey) apart(a, b []int32) core.Length {
	least := far
	for i, j := 0, 0; i < len(a) && j < len(b); {
		if a[i] == b[j] {
			return -1
		}
		least = min(least, s.spanning.BetweenPlaces(a[i], b[j]))
		if a[i] < b[j] {
			i++
		} else {
			j++
		}
	}
	return least
}
