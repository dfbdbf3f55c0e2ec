package detours

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/queue"
)

// A maze is the grid of two points and of the boxes near them, within a window.
type maze struct {
	field *Field
	lines *hanan.Grid
	// hasAllBoxes is set if a larger window would show nothing new.
	hasAllBoxes bool
}

func (f *Field) newMaze(a, b hanan.Point, margin int64) maze {
	window := hanan.Box{Lo: slices.Clone(a), Hi: slices.Clone(a)}
	axes := make([][]int64, len(a))
	extent, hasAllBoxes := f.index.Extent(), true
	for axis := range a {
		lo, hi := min(a[axis], b[axis])-margin, max(a[axis], b[axis])+margin
		window.Lo[axis], window.Hi[axis] = lo, hi
		axes[axis] = []int64{a[axis], b[axis], lo, hi}
		hasAllBoxes = hasAllBoxes && lo < extent.Lo[axis] && extent.Hi[axis] < hi
	}
	f.index.Touching(window, func(i int) bool {
		for axis := range axes {
			axes[axis] = append(axes[axis], max(f.boxes[i].Lo[axis], window.Lo[axis]), min(f.boxes[i].Hi[axis], window.Hi[axis]))
		}
		return true
	})
	return maze{f, hanan.FromAxes(axes), hasAllBoxes}
}

// An outcome is how a search ended. Of the first three, which visit everything in reach, the greatest counts.
type outcome int

const (
	walledIn  outcome = iota // none of it is on the window's border
	confined                 // some is
	tooFar                   // some is farther than core.MaxLength
	exhausted                // the budget ran out
	found
)

// A spot is a vertex of a maze, as its rank along each axis.
type spot [hanan.MaxDim]int32

type visit struct {
	cost core.Length
	via  spot
	done bool
}

func (m maze) spot(p hanan.Point) (at spot) {
	for axis, x := range p {
		rank, _ := slices.BinarySearch(m.lines.Axis(axis), x)
		at[axis] = int32(rank)
	}
	return at
}

func (m maze) point(at spot, dst hanan.Point) hanan.Point {
	for axis := range m.lines.Dim() {
		dst = append(dst, m.lines.Axis(axis)[at[axis]])
	}
	return dst
}

// greed is the part, one in so many, by which the search overrates the distance left,
// so that it follows one of the many equally short paths and does not visit them all.
const greed = 16

// search is A*. It returns the corners between the ends of a path, from the last to the first.
func (m maze) search(from, to hanan.Point, visits int) ([]hanan.Point, outcome) {
	start, goal := m.spot(from), m.spot(to)
	seen, result := map[spot]visit{start: {}}, walledIn
	var q queue.Heap[spot]
	var here, there hanan.Point
	for q.Push(0, start); !q.Empty(); {
		_, at := q.Pop()
		v := seen[at]
		switch {
		case v.done:
			continue
		case at == goal:
			return m.backtrack(seen, start, goal), found
		case len(seen) > visits:
			return nil, exhausted
		}
		v.done = true
		seen[at] = v
		here = m.point(at, here[:0])
		for move := range 2 * len(here) {
			next, axis := at, move/2
			next[axis] += int32(move%2*2 - 1)
			there = m.point(next, there[:0])
			step := hanan.Box{Lo: here, Hi: there}
			if next[axis] < at[axis] {
				step.Lo, step.Hi = there, here
			}
			cost := v.cost + here.Distance(there)
			switch old, known := seen[next]; {
			case known && (old.done || cost >= old.cost), m.field.Blocker(step) >= 0:
			case next[axis] == 0 || int(next[axis]) == len(m.lines.Axis(axis))-1:
				result = max(result, confined) // the window's border is no line of the real grid
			case cost > core.MaxLength:
				result = tooFar
			default:
				seen[next] = visit{cost: cost, via: at}
				left := there.Distance(to)
				q.Push(int64(cost+left+left/greed), next)
			}
		}
	}
	return nil, result
}

func (m maze) backtrack(seen map[spot]visit, start, goal spot) (path []hanan.Point) {
	for at := goal; at != start; {
		at = seen[at].via
		if at != start {
			path = append(path, m.point(at, nil))
		}
	}
	return path
}
