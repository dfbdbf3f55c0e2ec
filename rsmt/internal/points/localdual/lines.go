package localdual

import (
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/queue"
)

// A ruler picks the lines of one axis, those that matter most first. A point between two lines weakens the
// bound by about its distance to the nearer one. Any lines would give a valid bound, so floats may choose.
type ruler struct {
	all    []int64 // the points' coordinates
	picked []int64
	splits queue.Heap[split] // of each gap between picked lines, by falling gain
}

// A split is the best line to pick between two others, all by their places in ruler.all.
type split struct{ lo, at, hi int }

// newRuler starts with the outermost lines, and the root's.
func newRuler(all []int64, root int64) *ruler {
	r := &ruler{all: all}
	at, _ := slices.BinarySearch(all, root)
	r.picked = slices.Compact([]int64{all[0], root, all[len(all)-1]})
	r.offer(0, at)
	r.offer(at, len(all)-1)
	return r
}

func (r *ruler) offer(lo, hi int) {
	if hi-lo < 2 {
		return
	}
	gap := r.all[lo : hi+1]
	mirrored := slices.Clone(gap)
	slices.Reverse(mirrored)
	below, above := losses(gap), losses(mirrored)
	slices.Reverse(above)
	best := 1
	for i := 2; i < len(gap)-1; i++ {
		if below[i]+above[i] < below[best]+above[best] {
			best = i
		}
	}
	gain := max(above[0]-below[best]-above[best], 0)
	r.splits.Push(math.MaxInt64-int64(math.Float64bits(gain)), split{lo, lo + best, hi})
}

// losses returns, for each of some coordinates in order, what those between it and the first lose if these two are lines.
func losses(coordinates []int64) []float64 {
	loss := make([]float64, len(coordinates))
	var sum, squares float64
	for i, x := range coordinates[1:] {
		width := math.Abs(float64(x - coordinates[0]))
		loss[i+1] = sum - squares/width
		sum += width
		squares += float64(width * width)
	}
	return loss
}

// worth returns the gain from the next line, for the part by which it enlarges a grid.
func (r *ruler) worth() float64 {
	return math.Float64frombits(uint64(math.MaxInt64-r.splits.Least())) * float64(len(r.picked))
}

func (r *ruler) pick() {
	_, s := r.splits.Pop()
	r.require(r.all[s.at])
	r.offer(s.lo, s.at)
	r.offer(s.at, s.hi)
}

// require adds a line, unless it is there.
func (r *ruler) require(x int64) {
	if at, found := slices.BinarySearch(r.picked, x); !found {
		r.picked = slices.Insert(r.picked, at, x)
	}
}

// rulers make ever finer grids, each with all the lines of the last.
type rulers []*ruler

func newRulers(whole *hanan.Grid, root hanan.Point) (all rulers) {
	for axis, x := range root {
		all = append(all, newRuler(whole.Axis(axis), x))
	}
	return all
}

// refine returns the lines of a grid of about so many vertices, or else of the whole one.
func (all rulers) refine(vertices int64) (lines [][]int64) {
	for r := all.neediest(); r != nil && all.vertices() < vertices; r = all.neediest() {
		r.pick()
	}
	for axis, r := range all {
		// The tiles have room for an even number.
		if axis < tileAxes && len(r.picked)%2 == 1 && !r.splits.Empty() {
			r.pick()
		}
		lines = append(lines, slices.Clone(r.picked))
	}
	return lines
}

func (all rulers) require(lines [][]int64) {
	for axis, own := range lines {
		for _, x := range own {
			all[axis].require(x)
		}
	}
}

// verticesWith returns the fewest that a grid has with some more lines.
func (all rulers) verticesWith(lines [][]int64) float64 {
	count := 1.0
	for axis, own := range lines {
		count *= float64(max(len(own), len(all[axis].picked)))
	}
	return count
}

// neediest returns nil if all lines are picked.
func (all rulers) neediest() (best *ruler) {
	for _, r := range all {
		if !r.splits.Empty() && (best == nil || r.worth() > best.worth()) {
			best = r
		}
	}
	return best
}

// span returns the sum of the sides of the grids.
func (all rulers) span() (sum core.Length) {
	for _, r := range all {
		sum += core.Length(r.all[len(r.all)-1] - r.all[0])
	}
	return sum
}

func (all rulers) vertices() int64 {
	count := int64(1)
	for _, r := range all {
		count *= int64(len(r.picked))
	}
	return count
}
