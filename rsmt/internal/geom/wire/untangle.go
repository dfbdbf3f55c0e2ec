package wire

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Untangle turns a tree whose axis-parallel edges may touch into one whose edges do not, and that is no longer.
// It lays the edges from the root outwards, each from its far end back to the first wire in its way. So each makes one
// contact, however many it would cross. A shortest tree never needs this.
//
// It finishes even if the run is over, in about n log n time.
func (s *Sketch) Untangle(r *run.Run) {
	if len(s.Edges) == 0 {
		return
	}
	order, parent := Hang(s.Graph(), 0)
	tangled := s.tangled(r, depthFirst(order, parent)[1:], parent)
	if len(tangled) > 0 {
		s.lay(r, tangled, parent)
	}
	s.Tidy()
}

// tangled returns, of some vertices, those whose edges upwards may touch another elsewhere than at a vertex that they share.
// It takes those edges out.
func (s *Sketch) tangled(r *run.Run, vertices, parent []core.Vertex) (tangled []core.Vertex) {
	// contactsPerEdge ends a search that would grow with the square of the edges. All then count as tangled.
	const contactsPerEdge = 4
	edge := func(i int) hanan.Box {
		return Between(s.Point(int32(vertices[i])), s.Point(int32(parent[vertices[i]])))
	}
	index, marks := kdtree.Build(r.Threads, len(vertices), edge), make([]atomic.Bool, len(vertices))
	var contacts atomic.Int64
	most := contactsPerEdge * int64(len(vertices))
	s.Edges = s.Edges[:0]
	work := index.Pairs(r.Threads, func(i, j int) bool {
		u, v := vertices[i], vertices[j]
		adjacent := parent[u] == v || parent[v] == u || parent[u] == parent[v]
		if adjacent && meetEndToEnd(edge(i), edge(j)) {
			return true
		}
		marks[i].Store(true)
		marks[j].Store(true)
		return contacts.Add(1) <= most
	})
	if contacts.Load() > most {
		return vertices
	}
	r.Spend(index.BuildWork() + work)
	for i, v := range vertices {
		if marks[i].Load() || slices.Equal(edge(i).Lo, edge(i).Hi) {
			tangled = append(tangled, v)
		} else {
			s.Edges = append(s.Edges, [2]int32{int32(parent[v]), int32(v)})
		}
	}
	return tangled
}

// meetEndToEnd reports whether two straight wires with a common end share no other point.
func meetEndToEnd(a, b hanan.Box) bool {
	for axis := range a.Lo {
		if max(a.Lo[axis], b.Lo[axis]) < min(a.Hi[axis], b.Hi[axis]) {
			return false
		}
	}
	return true
}

// lay adds the edges upwards from some vertices, parents first.
func (s *Sketch) lay(r *run.Run, vertices, parent []core.Vertex) {
	laid := kdtree.NewGrowing(len(vertices), func(i int) hanan.Point { return s.Point(int32(vertices[i])) })
	r.Spend(2 * laid.BuildWork())
	var stops []stop
	var ray kdtree.Ray
	var met core.Vertex
	stopAt := func(wire int, b hanan.Box) {
		ray.StopAt(b)
		met = vertices[wire]
	}
	for i, v := range vertices {
		from, to := s.Point(int32(v)), s.Point(int32(parent[v]))
		axis := Direction(from, to) % s.Dim
		ray, met = kdtree.NewRay(from, axis, to[axis]), v
		r.Spend(laid.Cast(&ray, stopAt))
		laid.Put(i, ray.Box())
		end := int32(parent[v])
		if ray.End() != to[axis] {
			end = s.Add(from)
			s.Point(end)[axis] = ray.End()
		}
		stops = append(stops, s.stop(int32(v), end), s.stop(int32(met), end))
	}
	s.chain(stops)
	s.weld()
}

// depthFirst reorders the vertices of a hung tree so that each subtree is a run, which keeps neighbours close in time.
func depthFirst(order, parent []core.Vertex) []core.Vertex {
	first, _ := Subtrees(order, parent)
	sorted := make([]core.Vertex, len(order))
	for _, v := range order {
		sorted[first[v]] = v
	}
	return sorted
}

// A stop is a vertex on the wire that starts at another.
type stop struct {
	start, vertex int32
	distance      core.Length
}

func (s *Sketch) stop(start, vertex int32) stop {
	return stop{start, vertex, s.Point(start).Distance(s.Point(vertex))}
}

// chain adds the edges between neighbouring stops.
func (s *Sketch) chain(stops []stop) {
	slices.SortFunc(stops, func(a, b stop) int { return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.distance, b.distance)) })
	for i, to := range stops {
		from := to.start
		if i > 0 && stops[i-1].start == to.start {
			from = stops[i-1].vertex
		}
		s.Edges = append(s.Edges, [2]int32{from, to.vertex})
	}
}

// weld moves all edges at one place to the first vertex there, and drops those of no length.
func (s *Sketch) weld() {
	first := Firsts(s.Order(), s.Point, nil)
	for i, e := range s.Edges {
		s.Edges[i] = [2]int32{first[e[0]], first[e[1]]}
	}
	s.Edges = slices.DeleteFunc(s.Edges, func(e [2]int32) bool { return e[0] == e[1] })
}
