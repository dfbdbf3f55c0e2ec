// Package windows shortens rectilinear trees on any number of points.
//
// It keeps cutting the tree into connected windows, which it improves on all cores with their borders held still.
package windows

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/internal/topology"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/points/anneal"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// A pass improves each window of up to so many leaves once: by annealing, or exactly if it has no sweeps.
type pass struct {
	leaves int
	anneal.Schedule
}

const (
	// exactLeaves is a size that the box engine solves in well under a millisecond.
	exactLeaves = 10
	// worthwhile is the part of the length, one in so many, that a round must save to count as a gain.
	worthwhile = 50_000
	// patience is the number of rounds in a row without a gain after which the work stops.
	patience = 2
	// growingRounds is the number of rounds that each anneal three times as slowly as the last.
	growingRounds = 6
	// hot and cold are the temperatures, in mean lengths per point.
	hot, cold = 0.09, 0.012
)

// round returns the passes of one round. The first rounds anneal ever more
// slowly, in windows large enough for far moves. A window keeps its new tree only
// if that is shorter, so the small ones combine the best parts of different tries.
func round(number, dim int) []pass {
	most := anneal.MaxPoints(dim)
	if number == 0 {
		return []pass{{most, anneal.Schedule{Sweeps: 12}}}
	}
	sweeps := 20
	for range min(number, growingRounds) {
		sweeps *= 3
	}
	annealed := func(leaves, sweeps int) pass {
		return pass{min(leaves, most), anneal.Schedule{Sweeps: sweeps, Hot: hot, Cold: cold}}
	}
	if number <= growingRounds {
		return []pass{annealed(most, sweeps), annealed(250, sweeps/2), annealed(60, sweeps/2)}
	}
	return []pass{annealed(400, sweeps/2), annealed(150, sweeps/4), annealed(60, sweeps/8), {leaves: exactLeaves}}
}

// leafWork is the work of a sweep, for each leaf. An exact pass counts as exactSweeps.
const leafWork, exactSweeps = 200, 100

// An Improver offers ever shorter trees on three or more distinct points.
type Improver struct {
	tree   *tree
	offer  func(topology.Topology, core.Length)
	rounds int         // begun
	passes []pass      // left in this round
	before core.Length // it
	idle   int         // rounds in a row without a gain
}

// NewImprover starts from a tree.
func NewImprover(r *run.Run, points []hanan.Point, start topology.Topology, offer func(topology.Topology, core.Length)) *Improver {
	t := &tree{run: r, points: points, merges: wire.Rooted(start), workers: make([]worker, r.Threads)}
	t.place()
	return &Improver{tree: t, offer: offer}
}

// Length returns that of the tree in hand.
func (m *Improver) Length() core.Length { return m.tree.length }

// Continue goes on until the trees no longer improve or the run is over, or returns core.ErrWork after about so much work.
func (m *Improver) Continue(work int64) error {
	t, r := m.tree, m.tree.run
	for end := r.Stats.Work + work; m.idle < patience && !r.Over(); {
		if len(m.passes) == 0 {
			m.passes, m.before = round(m.rounds, len(t.points[0])), t.length
			m.rounds++
		}
		// A pass cannot stop halfway, so all but the first wait for a turn that has at least half their work.
		if m.rounds > 1 && t.workOf(m.passes[0])/2 > end-r.Stats.Work {
			return core.ErrWork
		}
		m.take(m.passes[0])
		m.passes = m.passes[1:]
		switch {
		case len(m.passes) > 0:
		case m.rounds <= growingRounds+1 || m.before-t.length > m.before/worthwhile:
			m.idle = 0
		default:
			m.idle++
		}
	}
	return nil
}

// Refine spends about so much work on windows of a half and a third of a small tree. Each seed gives other windows.
func (m *Improver) Refine(work int64, seed uint64) {
	const passes = 6
	count := len(m.tree.points)
	m.tree.random = seed
	for i := range passes {
		schedule := anneal.Schedule{Sweeps: int(work/passes/leafWork/int64(count)) + 1, Hot: hot, Cold: cold}
		m.take(pass{count / (2 + i%2), schedule})
	}
}

func (m *Improver) take(p pass) {
	t := m.tree
	t.improve(p)
	m.offer(slices.Clone(t.merges), t.length)
	t.run.Spend(t.workOf(p))
}

func (t *tree) workOf(p pass) int64 {
	return leafWork * int64(len(t.points)) * int64(cmp.Or(p.Sweeps, exactSweeps))
}

// A tree is a topology, rooted at point 0, with a place for each node.
type tree struct {
	run     *run.Run
	length  core.Length
	points  []hanan.Point
	merges  topology.Topology
	places  []int64
	workers []worker
	random  uint64
}

func (t *tree) at(node int32) hanan.Point {
	dim := len(t.points[0])
	return t.places[int(node)*dim:][:dim]
}

// place gives every node its best place, and measures the tree.
func (t *tree) place() {
	t.places = wire.Place(t.points, t.merges, t.places)
	t.length = wire.PlacedLength(len(t.points[0]), t.merges, t.places)
}

func (t *tree) draw() uint64 {
	t.random = t.random*6364136223846793005 + 1442695040888963407
	return t.random >> 33
}

func (t *tree) improve(p pass) {
	tops, isTop := t.cut(p.leaves)
	seed := t.draw() << 32
	par.For(t.run.Threads, len(tops), func(worker, i int) {
		if t.run.Context.Err() == nil {
			p := p
			p.Seed = seed + uint64(i)
			t.workers[worker].improve(t, tops[i], isTop, p)
		}
	})
	t.sort()
	t.place()
}

// cut divides the merges into windows of at most so many leaves, and returns the
// top node of each. The sizes vary, so that the borders move from pass to pass.
func (t *tree) cut(leaves int) (tops []int32, isTop []bool) {
	k := len(t.points)
	isTop = make([]bool, 2*k-1)
	open := slices.Repeat([]int{1}, 2*k-1) // leaves of the unfinished window below each node
	most := leaves - 1                     // the way upwards is a leaf too
	for i, m := range t.merges[:k-2] {
		for open[m[0]]+open[m[1]] > most {
			larger := m[0]
			if open[m[1]] > open[larger] {
				larger = m[1]
			}
			tops, isTop[larger], open[larger] = append(tops, larger), true, 1
			most = leaves - 1 - int(t.draw())%(leaves/2)
		}
		open[k+i] = open[m[0]] + open[m[1]]
	}
	top := t.merges[k-2][0]
	isTop[top] = true
	return append(tops, top), isTop
}

// sort renumbers the merges so that children come before their parents again.
func (t *tree) sort() {
	k := int32(len(t.points))
	sorted := make(topology.Topology, k-1)
	type visit struct {
		old  int32
		slot *int32 // where its parent names it
	}
	next := k - 2
	for waiting := []visit{{2*k - 2, new(int32)}}; len(waiting) > 0; next-- {
		v := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		*v.slot, sorted[next] = k+next, t.merges[v.old-k]
		for side, child := range sorted[next] {
			if child >= k {
				waiting = append(waiting, visit{child, &sorted[next][side]})
			}
		}
	}
	t.merges = sorted
}
