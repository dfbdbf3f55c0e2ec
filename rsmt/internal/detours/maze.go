package detours

import (
	"errors"
	"iter"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// A maze finds a path whenever there is one, or proves that there is none. It searches the Hanan grid of its ends and
// of the obstacles that it knows, and then learns those that the path runs into. Each round takes time exponential in the dimension.
type maze struct {
	*router
	start, end spot
	known      []hanan.Box
}

// visitBytes and visitWork are counted for each vertex that a search reaches, and for each move that it tries.
const visitBytes, visitWork = 450, 150

func newMaze(t *router, start, end spot) *maze { return &maze{router: t, start: start, end: end} }

// solve returns core.ErrWork after about so much work, and can then go on.
func (m *maze) solve(work int64) (path, error) {
	for l := m.limit(work); ; {
		way, err := m.aroundKnown(l)
		if err != nil {
			return nil, err
		}
		before := len(m.known)
		m.known = m.scene.AppendEntered(m.known, way.wires(m.dim))
		if len(m.known) == before {
			return m.shorten(way), nil
		}
	}
}

// wires yields the stretches of a path.
func (way path) wires(dim int) iter.Seq[hanan.Box] {
	return func(yield func(hanan.Box) bool) {
		for i := 1; i < len(way); i++ {
			if !yield(wire.Between(way[i-1][:dim], way[i][:dim])) {
				return
			}
		}
	}
}

// aroundKnown searches from both ends in turn, as one may be in a small pocket.
func (m *maze) aroundKnown(l limit) (path, error) {
	lines := Lines([]hanan.Point{m.start[:m.dim], m.end[:m.dim]}, m.known)
	walls := scene.New(m.known)
	m.run.Spend(visitWork * int64(m.dim*len(m.known)))
	floods := [...]*flood{newFlood(lines, walls, m.end, m.start), newFlood(lines, walls, m.start, m.end)}
	for {
		for side, f := range floods {
			switch way, exhausted := f.step(); {
			case exhausted && (m.dim == 1 || f.isOutside == (side == 1)):
				return nil, errEndWalled
			case exhausted:
				return nil, errStartWalled
			case way != nil && side == 1:
				slices.Reverse(way)
				fallthrough
			case way != nil:
				return way, nil
			}
		}
		m.run.Spend(visitWork * 4 * int64(m.dim))
		switch err := l.check(visitBytes * int64(len(floods[0].seen)+len(floods[1].seen))); {
		case errors.Is(err, core.ErrMemory):
			return nil, errNoWay
		case err != nil:
			return nil, err
		}
	}
}

// A flood is a greedy search of a grid, which visits every vertex in reach unless it finds the goal.
type flood struct {
	lines *hanan.Grid
	walls *scene.Scene
	goal  spot
	seen  map[spot]spot // with the vertex before
	queue queue.Heap[spot]
	// isOutside is set once it has reached the grid's border, which no wall encloses.
	isOutside bool
}

func newFlood(lines *hanan.Grid, walls *scene.Scene, start, goal spot) *flood {
	f := &flood{lines: lines, walls: walls, goal: goal, seen: map[spot]spot{start: start}}
	f.queue.Push(0, start)
	return f
}

// step visits one vertex. It returns the path back from the goal once there is one, and reports whether there can be none.
func (f *flood) step() (way path, exhausted bool) {
	if f.queue.Empty() {
		return nil, true
	}
	_, at := f.queue.Pop()
	if at == f.goal {
		for way = (path{at}); f.seen[at] != at; way = append(way, at) {
			at = f.seen[at]
		}
		return way, false
	}
	dim := f.lines.Dim()
	for axis := range dim {
		coords := f.lines.Axis(axis)
		rank, _ := slices.BinarySearch(coords, at[axis])
		f.isOutside = f.isOutside || rank == 0 || rank == len(coords)-1
		for _, x := range coords[max(rank-1, 0):min(rank+2, len(coords))] {
			next := at
			next[axis] = x
			if _, known := f.seen[next]; !known && f.walls.Blocker(wire.Between(at[:dim], next[:dim])) < 0 {
				f.seen[next] = at
				f.queue.Push(int64(next.distance(&f.goal)), next)
			}
		}
	}
	return nil, false
}
