package obstacle

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/frontier"
	"github.com/steiner/steiner/rsmt/internal/wire"
)

// Reroute leads each edge of a sketch, which is a tree, around the boxes. The
// edges become axis-parallel, but may touch. It never builds the whole grid, so
// it suits any size. No terminal may be inside a box. If some cannot be reached
// from the others, it returns one that is walled in; else -1.
func (f *Field) Reroute(s *wire.Sketch) (walled int, err error) {
	order, parent := wire.Hang(s.Graph(), 0)
	// stand is where each vertex ends up, and pin a terminal that is joined to it.
	stand, pin := make([]int32, len(parent)), make([]int, len(parent))
	s.Edges = s.Edges[:0]
	for _, v := range order[1:] {
		from, isTerminal := stand[parent[v]], int(v) < s.Terminals
		stand[v], pin[v] = from, pin[parent[v]]
		if !isTerminal && !f.pushOut(s.Point(int32(v))) {
			continue
		}
		path, enclosed, err := f.route(s.Point(from), s.Point(int32(v)))
		switch {
		case err != nil:
			return -1, err
		case path == nil && !isTerminal:
			continue
		case path == nil:
			return [...]int{pin[v], int(v)}[enclosed], nil
		case isTerminal:
			pin[v] = int(v)
		}
		for _, bend := range path[1 : len(path)-1] {
			next := s.Add(bend)
			s.Edges, from = append(s.Edges, [2]int32{from, next}), next
		}
		s.Edges, stand[v] = append(s.Edges, [2]int32{from, int32(v)}), int32(v)
	}
	return -1, nil
}

// pushOut moves p to the nearest face of the box that it is in, and reports whether it is then free.
func (f *Field) pushOut(p hanan.Point) bool {
	at := hanan.Box{Lo: p, Hi: p}
	i := f.Blocker(at)
	if i < 0 {
		return true
	}
	axis, to := 0, f.boxes[i].Lo[0]
	for a, x := range p {
		for _, face := range [...]int64{f.boxes[i].Lo[a], f.boxes[i].Hi[a]} {
			if max(face-x, x-face) < max(to-p[axis], p[axis]-to) {
				axis, to = a, face
			}
		}
	}
	p[axis] = to
	return f.Blocker(at) < 0
}

// firstVisits is the number of vertices that a path search may visit at first.
// maxVisits, a few hundred megabytes, is where it gives up.
const firstVisits, maxVisits = 256, 1 << 22

// route returns the corners of a short free path, its ends included. If there is
// none, enclosed says which end is walled in: 0 or 1. It searches from each end in
// turn, in a window and with a budget that both grow.
func (f *Field) route(a, b hanan.Point) (path []hanan.Point, enclosed int, err error) {
	margin := int64(a.Distance(b))/4 + 1
	for visits := firstVisits; visits <= maxVisits; {
		m, cramped := f.newMaze(a, b, margin), false
		for end, ends := range [...][2]hanan.Point{{b, a}, {a, b}} {
			path, outcome := m.search(ends[0], ends[1], visits)
			switch outcome {
			case found:
				if end == 0 {
					slices.Reverse(path)
				}
				return path, 0, nil
			case walledIn:
				return nil, 1 - end, nil
			case confined:
				cramped = true
			}
		}
		if cramped && margin < int64(core.MaxLength) {
			margin *= 2
		} else {
			visits *= 4
		}
	}
	return nil, 0, core.ErrMemory
}

// A maze is the grid of two points and of the boxes near them, within a window.
type maze struct {
	*Field
	lines *hanan.Grid
}

func (f *Field) newMaze(a, b hanan.Point, margin int64) maze {
	window := hanan.Box{Lo: slices.Clone(a), Hi: slices.Clone(a)}
	for axis := range a {
		window.Lo[axis], window.Hi[axis] = min(a[axis], b[axis])-margin, max(a[axis], b[axis])+margin
	}
	axes := make([][]int64, len(a))
	for axis := range axes {
		axes[axis] = []int64{a[axis], b[axis], window.Lo[axis], window.Hi[axis]}
	}
	f.index.Touching(window, func(i int) bool {
		for axis := range axes {
			axes[axis] = append(axes[axis], max(f.boxes[i].Lo[axis], window.Lo[axis]), min(f.boxes[i].Hi[axis], window.Hi[axis]))
		}
		return true
	})
	return maze{f, hanan.FromAxes(axes)}
}

type outcome int

const (
	found     outcome = iota
	walledIn          // everything in reach was visited, and none of it is on the window's border
	confined          // everything in reach within the window was visited
	exhausted         // the budget ran out
)

// A spot is a vertex of a maze, as its rank along each axis.
type spot [hanan.MaxDim]int32

func (m maze) point(at spot, dst hanan.Point) hanan.Point {
	for axis := range m.lines.Dim() {
		dst = append(dst, m.lines.Axis(axis)[at[axis]])
	}
	return dst
}

// search is A*, with the distance left weighted a little, so that it follows one
// of the many equally short paths and does not visit them all.
func (m maze) search(from, to hanan.Point, visits int) ([]hanan.Point, outcome) {
	type visit struct {
		cost core.Length
		via  spot
		done bool
	}
	var start spot
	for axis, x := range from {
		rank, _ := slices.BinarySearch(m.lines.Axis(axis), x)
		start[axis] = int32(rank)
	}
	seen, result := map[spot]visit{start: {}}, walledIn
	var q frontier.Queue[spot]
	var here, there hanan.Point
	for q.Push(0, start); q.Len() > 0; {
		_, at := q.Pop()
		v := seen[at]
		if v.done {
			continue
		}
		if here, seen[at] = m.point(at, here[:0]), (visit{v.cost, v.via, true}); slices.Equal(here, to) {
			path := []hanan.Point{here}
			for ; at != start; at = seen[at].via {
				path = append(path, m.point(seen[at].via, nil))
			}
			slices.Reverse(path)
			return append(path, path[:max(2-len(path), 0)]...), found
		}
		if len(seen) > visits {
			return nil, exhausted
		}
		for move := range 2 * len(here) {
			next, axis := at, move/2
			next[axis] += int32(move%2*2 - 1)
			there = m.point(next, there[:0])
			step, cost := hanan.Box{Lo: here, Hi: there}, v.cost+here.Distance(there)
			if move%2 == 0 {
				step.Lo, step.Hi = there, here
			}
			switch old, known := seen[next]; {
			case known && (old.done || cost >= old.cost) || m.Blocker(step) >= 0:
			case next[axis] == 0 || int(next[axis]) == len(m.lines.Axis(axis))-1:
				result = confined // the window's border is no line of the real grid
			default:
				seen[next] = visit{cost: cost, via: at}
				left := there.Distance(to)
				q.Push(cost+left+left/16, next)
			}
		}
	}
	return nil, result
}
