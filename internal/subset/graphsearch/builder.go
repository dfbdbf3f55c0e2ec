package graphsearch

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/internal/subset/forest"
	"github.com/steiner/steiner/internal/subset/join"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/internal/subset/termset"
)

// Work counted for the steps of building a set, from their share of a profile.
const (
	pairWork   = 30
	mergeWork  = 4
	vertexWork = 30
	arcWork    = 3
)

// Bytes counted for a label, and for a group apart from its labels.
const (
	labelBytes = 20
	groupBytes = 500
)

const untouched core.Length = math.MaxInt64

// A tentative label is one that the search for the set in hand has touched.
type tentative struct {
	label
	future core.Length
	paid   potential.Fixed
}

// A builder turns the pairs that form a set into that set's labels. There is
// one for each goroutine; it reads only finished layers.
type builder struct {
	*search
	drafts     []draft
	words      arena[word]
	labels     arena[label]
	made, kept int64

	// The set in hand.
	set       termset.Set
	ceiling   core.Length // the most that a label can cost
	future    potential.Future
	tentative []tentative // by vertex
	touched   []core.Vertex
	settled   []core.Vertex
	bitmap    []uint64 // by vertex; clear between uses
	queue     queue.Monotone
	arcs      []core.Arc
	forests   forest.Scratch
	separator separator
	work      int
}

func newBuilder(s *search) *builder {
	s.meter.Hold(48 * s.Graph.Order())
	untouchedLabels := slices.Repeat([]tentative{{label: label{cost: untouched}}}, s.Graph.Order())
	return &builder{search: s, tentative: untouchedLabels, bitmap: make([]uint64, s.Graph.Order()/64+1)}
}

func (b *builder) open(set termset.Set) {
	b.set, b.ceiling = set, min(b.Limit, b.guide.Cheapest(set, &b.forests))
	b.work = 3 * len(b.Terminals)
}

func (b *builder) buildTerminal(t int) {
	b.open(termset.Of(t))
	b.touched = append(b.touched, b.Terminals[t])
	b.tentative[b.Terminals[t]].label = label{origin: start}
	b.finish()
	b.meter.Spend(b.work)
}

func (b *builder) build(set termset.Set, pairs []join.Pair) int {
	b.open(set)
	// The order of the pairs would otherwise decide ties.
	slices.SortFunc(pairs, func(p, q join.Pair) int { return cmp.Compare(p.A, q.A) })
	for _, p := range pairs {
		b.merge(p)
	}
	b.work += pairWork * len(pairs)
	if len(b.touched) > 0 {
		b.finish()
	}
	return b.work
}

// merge adds up the labels of two groups at each vertex that they share.
func (b *builder) merge(p join.Pair) {
	g, h := &b.groups[p.A], &b.groups[p.B]
	if g.cheapest+h.cheapest > b.ceiling {
		return
	}
	for i, j := 0, 0; i < len(g.words) && j < len(h.words); {
		x, y := &g.words[i], &h.words[j]
		if x.index <= y.index {
			i++
		}
		if y.index <= x.index {
			j++
		}
		if x.index != y.index {
			continue
		}
		for shared := x.bits & y.bits; shared != 0; shared &= shared - 1 {
			bit := bits.TrailingZeros64(shared)
			v, cost := core.Vertex(x.index<<6)+core.Vertex(bit), g.label(x, bit).cost+h.label(y, bit).cost
			if t := &b.tentative[v]; cost < t.cost && cost <= b.ceiling {
				if t.cost == untouched {
					b.touched = append(b.touched, v)
				}
				t.label = label{cost, p}
			}
			b.work += mergeWork
		}
	}
}

// finish spreads the touched labels along the edges, and drafts those that survive.
func (b *builder) finish() {
	b.future.Select(b.Dual, b.set)
	b.ceiling = min(b.ceiling, b.Limit-b.future.Least())
	b.queue.Reset()
	for _, v := range b.touched {
		if t := &b.tentative[v]; t.cost <= b.ceiling {
			t.future, t.paid = b.future.At(v)
			b.enqueue(v, t)
		} else {
			t.future = -1
		}
	}
	b.settled = b.settled[:0]
	if !b.queue.Empty() {
		b.spread()
		b.dropSeparated()
	}
	if len(b.settled) > 0 {
		b.close()
	}
	for _, v := range b.touched {
		b.tentative[v].cost = untouched
	}
	b.made += int64(len(b.touched))
	b.work += 5*len(b.Terminals) + vertexWork*len(b.touched)
	b.touched = b.touched[:0]
}

// enqueue is the future-cost rule: the rest of a tree costs at least the future cost.
func (b *builder) enqueue(v core.Vertex, t *tentative) {
	if t.cost+t.future <= b.Limit {
		b.queue.Push(int64(t.cost), int32(v))
	}
}

func (b *builder) spread() {
	gap := b.survey.gap(b.set)
	for !b.queue.Empty() {
		key, popped := b.queue.Pop()
		v, cost := core.Vertex(popped), core.Length(key)
		if cost > b.ceiling {
			return
		}
		if cost != b.tentative[v].cost {
			continue
		}
		b.settled = append(b.settled, v)
		// The label, and a path from it to an outside terminal, ties up the set: U(I).
		b.ceiling = min(b.ceiling, cost+gap)
		if near := &b.survey.places[v]; !b.set.Has(int(near.terminal)) {
			b.ceiling = min(b.ceiling, cost+near.distance)
		}
		arcs := b.Graph.Arcs(v, &b.arcs)
		for _, arc := range arcs {
			t, longer := &b.tentative[arc.To], cost+arc.Cost
			if longer >= t.cost || longer > b.ceiling {
				continue
			}
			if t.cost == untouched {
				b.touched, t.future = append(b.touched, arc.To), -1
			}
			t.label = (label{longer, arrivedFrom(v)})
			if t.future < 0 {
				t.future, t.paid = b.future.At(arc.To)
			}
			b.enqueue(arc.To, t)
		}
		b.work += vertexWork + arcWork*len(arcs)
	}
}

// sortSettled puts the settled vertices in order: through a bitmap, unless they are very few.
func (b *builder) sortSettled() {
	if 4*len(b.settled) < len(b.bitmap) {
		slices.Sort(b.settled)
		return
	}
	for _, v := range b.settled {
		b.bitmap[v>>6] |= 1 << (v & 63)
	}
	b.settled = b.settled[:0]
	for i, word := range b.bitmap {
		for b.bitmap[i] = 0; word != 0; word &= word - 1 {
			b.settled = append(b.settled, core.Vertex(i<<6+bits.TrailingZeros64(word)))
		}
	}
}

// close drafts the group of the settled labels.
func (b *builder) close() {
	d := draft{group{cheapest: b.tentative[b.settled[0]].cost}, join.Outline{Set: b.set, Excess: potential.Ceiling}}
	b.sortSettled()
	words := 1
	for i, v := range b.settled[1:] {
		if v>>6 != b.settled[i]>>6 {
			words++
		}
	}
	d.words, d.labels = b.words.take(words), b.labels.take(len(b.settled))
	for axis := range landmarks {
		d.Lo[axis] = math.MaxUint16
	}
	for i, v := range b.settled {
		if i == 0 || v>>6 != b.settled[i-1]>>6 {
			d.words = append(d.words, word{index: int32(v >> 6), offset: int32(i)})
		}
		t := &b.tentative[v]
		d.words[len(d.words)-1].bits |= 1 << (v & 63)
		d.labels, d.Excess = append(d.labels, t.label), min(d.Excess, b.future.Excess(t.cost, t.paid))
		for axis, hops := range b.survey.places[v].hops {
			d.Lo[axis], d.Hi[axis] = min(d.Lo[axis], hops), max(d.Hi[axis], hops)
		}
	}
	b.drafts = append(b.drafts, d)
	b.kept += int64(len(b.settled))
	b.meter.Hold(labelBytes*(len(b.settled)+words) + groupBytes)
}
