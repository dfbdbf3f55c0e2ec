package hypermst

import (
	"slices"

	"github.com/steiner/steiner/rsmt/internal/mip/branchcut"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// trace is an amount too small to move.
	trace = 1e-9
	// visitWork is counted for each vertex that a search visits.
	visitWork = 40
	// pollEvery is the number of vertices between looks at the run.
	pollEvery = 256
)

// A balance finds the subtour rows that a fractional solution violates, by augmenting paths, as a max-flow would.
//
// An edge at the value x hangs from its members in shares that sum to x, and loads each member with x
// less its share. A tree hung from any root loads every other vertex with 1, and the root with 0.
// Load moves from a vertex to any member that one of its edges hangs from. If a vertex cannot
// shed all its load without taking another past 1, the vertices that it reaches violate their row.
type balance struct {
	support lists     // the edges in the solution
	slots   lists     // by vertex: its places in support.items
	edgeOf  []int32   // by slot
	value   []float64 // by edge of the support
	share   []float64 // by slot
	burden  []float64 // by vertex
	excused []float64 // by vertex: load that it could not shed
	present []bool    // by vertex
	started []bool    // by edge: whether a member is present

	reached []int32
	seenAt  []int32    // by vertex: the last search that reached it
	step    [][2]int32 // by vertex: the slots of the last vertex and its own in the edge between them
	search  int32
	visits  int64
}

func (b *balance) load(g *Graph, x []float64) {
	b.support, b.edgeOf, b.value = lists{}, b.edgeOf[:0], b.value[:0]
	for e, value := range x {
		if value > trace {
			for range g.Members(int32(e)) {
				b.edgeOf = append(b.edgeOf, int32(len(b.value)))
			}
			b.support.add(g.Members(int32(e)))
			b.value = append(b.value, value)
		}
	}
	single := lists{start: upTo(len(b.edgeOf) + 1), items: b.support.items}
	b.slots = single.inverted(g.order)
	b.share, b.started = make([]float64, len(b.edgeOf)), make([]bool, len(b.value))
	b.burden, b.excused, b.present = make([]float64, g.order), make([]float64, g.order), make([]bool, g.order)
	if b.seenAt == nil {
		b.seenAt, b.step = make([]int32, g.order), make([][2]int32, g.order)
	}
	b.visits += int64(len(b.edgeOf))
}

// peel returns the vertices that are in no least violated set, in the order in which they
// go: a vertex whose edges to the others sum to at most 1 adds nothing to a violation.
func (b *balance) peel() (peeled []int32, gone []bool) {
	degree, left := make([]float64, len(b.burden)), make([]int32, len(b.value))
	for slot, v := range b.support.items {
		degree[v] += b.value[b.edgeOf[slot]]
		left[b.edgeOf[slot]]++
	}
	gone = make([]bool, len(degree))
	check := func(v int32) {
		if !gone[v] && degree[v] <= 1+trace {
			gone[v], peeled = true, append(peeled, v)
		}
	}
	for v := range degree {
		check(int32(v))
	}
	for i := 0; i < len(peeled); i++ {
		for _, slot := range b.slots.at(peeled[i]) {
			e := b.edgeOf[slot]
			left[e]--
			if left[e] != 1 {
				continue
			}
			for _, v := range b.support.at(e) {
				degree[v] -= b.value[e]
				check(v)
			}
		}
	}
	return peeled, gone
}

// findOverloaded adds the vertices one by one, and reports the least set that each overloads.
func (b *balance) findOverloaded(r *run.Run, backwards bool, report func(set []int32)) {
	peeled, gone := b.peel()
	order := upTo(len(gone))
	if backwards {
		slices.Reverse(order)
	}
	for i, v := range order {
		if i%pollEvery == 0 && r.Err() != nil {
			return
		}
		if gone[v] {
			continue
		}
		b.add(v)
		b.shed(v, 0)
		if b.burden[v] > branchcut.Tolerance {
			report(b.reached)
		}
		b.excused[v], b.burden[v] = b.burden[v], 0
	}
	for _, v := range slices.Backward(peeled) {
		b.add(v)
	}
}

func (b *balance) add(v int32) {
	b.present[v] = true
	for _, slot := range b.slots.at(v) {
		if e := b.edgeOf[slot]; b.started[e] {
			b.burden[v] += b.value[e]
		} else {
			b.started[e], b.share[slot] = true, b.value[e]
		}
	}
}

// shed moves load off v until so much is left. If it cannot, b.reached has all that v reaches.
func (b *balance) shed(v int32, left float64) {
	for b.burden[v] > left+trace {
		taker := b.findTaker(v)
		if taker < 0 {
			return
		}
		amount := min(b.burden[v]-left, 1-b.burden[taker])
		for at := taker; at != v; at = b.support.items[b.step[at][0]] {
			amount = min(amount, b.share[b.step[at][1]])
		}
		for at := taker; at != v; at = b.support.items[b.step[at][0]] {
			b.share[b.step[at][0]] += amount
			b.share[b.step[at][1]] -= amount
		}
		b.burden[v] -= amount
		b.burden[taker] += amount
	}
}

func (b *balance) startSearch(from int32) {
	b.search++
	b.reached, b.seenAt[from] = append(b.reached[:0], from), b.search
}

// findTaker returns the nearest vertex that can take load from v, or -1.
func (b *balance) findTaker(from int32) int32 {
	b.startSearch(from)
	for i := 0; i < len(b.reached); i++ {
		b.visits++
		for _, own := range b.slots.at(b.reached[i]) {
			e := b.edgeOf[own]
			for slot := b.support.start[e]; slot < b.support.start[e+1]; slot++ {
				v := b.support.items[slot]
				if b.share[slot] <= trace || b.seenAt[v] == b.search {
					continue
				}
				b.seenAt[v], b.step[v] = b.search, [2]int32{own, slot}
				if b.burden[v] < 1-trace {
					return v
				}
				b.reached = append(b.reached, v)
			}
		}
	}
	return -1
}

// findUnderloaded must follow findOverloaded. It hangs everything from one vertex, and reports
// for each other that lacks load all that hangs from it. Such a set is too loosely tied to the rest.
func (b *balance) findUnderloaded(r *run.Run, report func(set []int32)) {
	defer func() {
		r.Spend(visitWork * b.visits)
		b.visits = 0
	}()
	root := b.heaviest()
	if root < 0 {
		return
	}
	b.excused[root]++
	for v, excused := range b.excused {
		if v%pollEvery == 0 && r.Err() != nil {
			return
		}
		b.burden[v] += excused
		b.shed(int32(v), 1)
	}
	first := b.search + 1
	for v, burden := range b.burden {
		if v%pollEvery == 0 && r.Err() != nil {
			return
		}
		if burden < 1-branchcut.Tolerance && b.seenAt[v] < first {
			report(b.hangingFrom(int32(v)))
		}
	}
}

// heaviest returns an overloaded vertex in the largest connected part that has one, or -1.
func (b *balance) heaviest() int32 {
	parts := New(len(b.burden)).newForest().parts
	for slot, v := range b.support.items {
		parts.Join(v, b.support.at(b.edgeOf[slot])[0])
	}
	sizes := make([]int32, len(b.burden))
	for v := range sizes {
		sizes[parts.Find(int32(v))]++
	}
	root, most := int32(-1), int32(0)
	for v, excused := range b.excused {
		if size := sizes[parts.Find(int32(v))]; excused > branchcut.Tolerance && size > most {
			root, most = int32(v), size
		}
	}
	return root
}

func (b *balance) hangingFrom(top int32) []int32 {
	b.startSearch(top)
	for i := 0; i < len(b.reached); i++ {
		b.visits++
		for _, own := range b.slots.at(b.reached[i]) {
			if b.share[own] <= trace {
				continue
			}
			for _, v := range b.support.at(b.edgeOf[own]) {
				if b.seenAt[v] != b.search {
					b.seenAt[v], b.reached = b.search, append(b.reached, v)
				}
			}
		}
	}
	return b.reached
}
