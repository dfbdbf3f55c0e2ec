package localdual

import (
	"math"
	"sync/atomic"
	"unsafe"

	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/internal/simd"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Most tiles are far from any flow, so their potentials stay as they are, and their edges need no look.
// The others lie scattered in memory, so they are listed first, and fetched some visits ahead.

const (
	// visitsAtOnce stay in cache until their vertices are stepped.
	visitsAtOnce = 128
	fetchAhead   = 6
	never        = math.MaxInt32
)

// A slab is a range of tiles. Their edges end in it, or in the first layer of the next.
type slab struct {
	first, end int
	scratch    []vector
	stepped    atomic.Int32 // the last step that it has finished
}

// A visit is to one bundle, whose edges lead from a tile to the next.
type visit struct {
	tile, next, axis int32
	lengths          *vector
}

// stepSlabs takes the even slabs, which share no tile, and each odd one after both its neighbours.
// So the order of additions does not depend on the threads. It returns the vectors visited.
func (p *program) stepSlabs(r *run.Run) int64 {
	var visited atomic.Int64
	evens := (len(p.slabs) + 1) / 2
	par.For(p.threads(r), len(p.slabs), func(_, i int) {
		number := 2 * i
		if i >= evens {
			number = 2*(i-evens) + 1
			p.awaitSlab(number - 1)
			p.awaitSlab(number + 1)
		}
		if r.Context.Err() == nil {
			visited.Add(p.stepSlab(number))
		}
		p.slabs[number].stepped.Store(p.steps)
	})
	return visited.Load()
}

func (p *program) awaitSlab(number int) {
	par.Await(func() bool { return number == len(p.slabs) || p.slabs[number].stepped.Load() == p.steps })
}

// stepSlab steps the tiles' edges and then, while they are in cache, their vertices. Those in the first layer
// of an even slab wait for the edges from the slab before, which finishes them. It returns the vectors visited.
func (p *program) stepSlab(number int) (visited int64) {
	s, layer := &p.slabs[number], p.layer()
	ready, end := s.first, s.end
	switch {
	case number%2 == 1:
		end = min(s.end+layer, p.tiles)
	case number > 0:
		ready += layer
	}
	var buffer [visitsAtOnce + len(place{})]visit
	for tile := s.first; tile < s.end; {
		var visits []visit
		visits, tile = p.listVisits(buffer[:0], tile, s.end)
		for i := -fetchAhead; i < len(visits); i++ {
			if i+fetchAhead < len(visits) {
				p.fetch(&visits[i+fetchAhead])
			}
			if i >= 0 {
				visited += p.pay(&visits[i], s.scratch)
			}
		}
		p.stepVertices(ready, tile)
		ready = max(ready, tile)
	}
	p.stepVertices(ready, end)
	return visited
}

// listVisits returns some, and the tile at which the next ones begin.
func (p *program) listVisits(visits []visit, tile, end int) ([]visit, int) {
	// An edge without flow gets a look if a tile at one of its ends was stirred after this step.
	since := int32(never)
	if p.steps%idleEvery == 0 || p.steps <= firstLooks {
		since = p.steps - idleEvery - 1
	}
	for at := p.place(tile); tile < end && len(visits) < visitsAtOnce; tile++ {
		isStill := since == never && p.stirred[tile] < p.steps-1 || p.first[tile] == p.first[tile+1]
		for axis := 0; axis < len(p.axes) && !isStill; axis++ {
			i, next := tile*len(p.axes)+axis, tile
			if at[axis]+1 < p.axes[axis].tiles {
				next += p.axes[axis].stride
			}
			if p.busy[i] || since != never && max(p.stirred[tile], p.stirred[next]) > since {
				visits = append(visits, visit{int32(tile), int32(next), int32(axis), p.lengthsOf(i, axis, &at)})
			}
		}
		p.advance(&at)
	}
	return visits, tile
}

// fetch leaves out the tile's own entries, which the processor foresees.
func (p *program) fetch(v *visit) {
	const vectorBytes = int(unsafe.Sizeof(vector{}))
	from, to := p.links(int(v.tile), int(v.axis))
	next := p.first[v.next]
	simd.Prefetch(int(unsafe.Sizeof(bundle{})), unsafe.Pointer(&p.bundles[int(v.tile)*len(p.axes)+int(v.axis)]), unsafe.Pointer(&p.above[from]))
	simd.Prefetch((to-from)*vectorBytes, unsafe.Pointer(&p.flows[from]), unsafe.Pointer(&p.potential[next]), unsafe.Pointer(&p.imbalance[next]))
}

// pay makes a visit, and returns the vectors of flows that it met.
func (p *program) pay(v *visit, scratch []vector) int64 {
	i := int(v.tile)*len(p.axes) + int(v.axis)
	from, to := p.links(int(v.tile), int(v.axis))
	wasBusy := p.busy[i]
	p.busy[i] = stepBundle(&p.sweep, &p.directions[v.axis], &p.bundles[i], v.lengths, int(p.first[v.tile]), p.above[from:to], p.flows[from:to], scratch)
	if wasBusy || p.busy[i] {
		p.stirred[v.tile], p.stirred[v.next] = p.steps, p.steps
	}
	return int64(to - from)
}

func (p *program) stepVertices(from, to int) {
	for tile := from; tile < to; tile++ {
		rest := p.steps - p.stirred[tile]
		if rest > restAfter {
			continue
		}
		switch first, end := p.entries(tile); {
		case first == end:
		case rest == restAfter:
			copy(p.mean[first:end], p.potential[first:end])
		case rest == 0 || p.weight != 0:
			stepEntries(&p.sweep, &p.gains[tile], first, end)
		}
	}
}
