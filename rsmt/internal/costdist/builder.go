package costdist

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/internal/subset/join"
	"github.com/steiner/steiner/internal/subset/termset"
)

// The rules of the search:
//
//  1. A label goes if another at its vertex costs no more and has as much room. That can take its place.
//  2. It goes if its excess and the residues above it pass the gap. The rest of a tree pays for the heights of the other
//     sinks, and for those of the label's own at its vertex, less their surcharges on the room that it has.
//  3. It goes if it costs more than one at the source. Its sinks could hang from there for less.
//  4. It does not leave the vertex of a sink that must be joined without it. A tree has only one path to that vertex.

// Work counted for the steps of building a set.
const pairWork, labelWork, mergeWork = 20, 60, 2

// A builder turns the pairs that form a set into that set's labels. There is one for each goroutine; it reads only finished layers.
type builder struct {
	*search
	isReady bool
	drafts  []draft
	made    int64
	store   []label // of which the rest is free

	// The set in hand.
	set        termset.Set
	members    []int
	price      int64
	surcharge  int64
	shares     core.Length
	candidates []label
	kept       []label
	waiting    queue.Heap[int32]
	visits     []visit // by vertex
	visited    []int32
	work       int

	_ [64]byte // keeps the builders of different threads in different cache lines
}

// A visit is what the set in hand has at a vertex.
type visit struct {
	isSet      bool
	height     core.Length
	cost, room core.Length // of its cheapest candidate
	keptRoom   core.Length // the most of any label, or -1
}

const visitBytes = 48

func (b *builder) reset() {
	b.isReady, b.store, b.visited = true, b.store[:0], b.visited[:0]
	b.visits = append(b.visits[:0], make([]visit, b.order())...)
	b.meter.Hold(visitBytes * b.order())
}

func (b *builder) open(set termset.Set) {
	b.set, b.members, b.price, b.surcharge, b.shares = set, b.members[:0], 0, 0, 0
	for t := range set.All() {
		b.members = append(b.members, t)
		b.price += b.sinks[t].price
		b.surcharge = min(b.surcharge+b.dues[t].surcharge, int64(Never))
		b.shares += b.share(t)
	}
	for _, v := range b.visited {
		b.visits[v].isSet = false
	}
	b.visited, b.candidates, b.kept = b.visited[:0], b.candidates[:0], b.kept[:0]
	b.waiting.Reset()
	b.work += len(b.members)
}

func (b *builder) start(t int) {
	own := b.sinks[t]
	if !b.keepsLimits && own.isLimitLoose() {
		own.room = Never
	}
	b.work = 0
	b.open(termset.Of(t))
	b.offer(label{room: own.room, vertex: own.vertex, origin: join.Pair{A: start}})
	b.extend()
	b.meter.Spend(b.work)
}

func (b *builder) build(set termset.Set, pairs []join.Pair) int {
	b.work, b.set = pairWork*len(pairs), termset.Set{}
	slices.SortFunc(pairs, func(p, q join.Pair) int { return cmp.Compare(p.A, q.A) })
	for _, pair := range pairs {
		b.merge(set, pair)
	}
	if b.set == set {
		b.extend()
	}
	return b.work
}

// merge offers the labels that two groups make where they meet. A merger's excess is at least the sum of theirs.
func (b *builder) merge(set termset.Set, pair join.Pair) {
	left, right := b.groups[pair.A].labels, b.groups[pair.B].labels
	b.work += mergeWork * (len(left) + len(right))
	j, most := 0, b.gap-b.groups[pair.B].excess
	for i := range left {
		x := &left[i]
		if x.excess > most {
			continue
		}
		for j < len(right) && right[j].vertex < x.vertex {
			j++
		}
		for k := j; k < len(right) && right[k].vertex == x.vertex; k++ {
			y := &right[k]
			b.work += mergeWork
			if x.excess+y.excess+b.reach[x.vertex] > b.gap {
				continue
			}
			if b.set != set {
				b.open(set)
			}
			b.offer(label{cost: x.cost + y.cost, room: min(x.room, y.room), vertex: x.vertex, origin: pair})
		}
	}
}

// offer makes a candidate of a label, unless rule 1 or 2 rules it out.
func (b *builder) offer(l label) {
	at := &b.visits[l.vertex]
	if !at.isSet {
		*at = visit{isSet: true, cost: Never, room: -1, keptRoom: -1}
		heights := b.at(l.vertex)
		for _, t := range b.members {
			at.height += heights[t]
		}
		b.visited = append(b.visited, l.vertex)
		b.work += scanWork + len(b.members)
	}
	if l.cost >= Never || l.room <= at.keptRoom || l.cost >= at.cost && l.room <= at.room {
		return
	}
	l.excess = b.fixed(l.cost) + at.height - b.shares - times(l.room, b.surcharge)
	if l.excess+b.reach[l.vertex] > b.gap {
		return
	}
	if l.cost <= at.cost {
		at.cost, at.room = l.cost, l.room
	}
	b.waiting.Push(int64(l.cost), int32(len(b.candidates)))
	b.candidates = append(b.candidates, l)
	b.work += labelWork
}

// extend keeps the candidates, cheapest first, and leads each back along the arcs.
func (b *builder) extend() {
	for most := Never; !b.waiting.Empty() && core.Length(b.waiting.Least()) <= most; {
		_, i := b.waiting.Pop()
		l := b.candidates[i]
		if l.room <= b.visits[l.vertex].keptRoom {
			continue
		}
		b.visits[l.vertex].keptRoom, b.kept = l.room, append(b.kept, l)
		if l.vertex == b.source {
			most = l.cost
		}
		if b.isRequired[l.vertex] && !b.requiredAt[l.vertex].Minus(b.set).Empty() {
			continue
		}
		for i := b.first[l.vertex]; i < b.first[l.vertex+1]; i++ {
			a := &b.arcs[i]
			if l.excess+b.residues[i]+b.reach[a.tail] <= b.gap {
				b.offer(label{cost: l.cost + a.costAt(b.price), room: l.roomAbove(a), vertex: a.tail, origin: join.Pair{A: byArc, B: join.Group(i)}})
			}
		}
		b.work += scanWork * int(b.first[l.vertex+1]-b.first[l.vertex])
		if len(b.kept)%pollEvery == 0 && !b.poll() {
			return
		}
	}
	b.made += int64(len(b.candidates))
	if len(b.kept) > 0 {
		b.close()
	}
}

const pollEvery = 1 << 12

// poll is for a set with very many labels, and reports whether the search may go on.
func (b *builder) poll() bool {
	bytes, work := 2*labelBytes*len(b.candidates), b.work
	b.work = 0
	b.meter.Hold(bytes)
	defer b.meter.Hold(-bytes)
	return b.meter.Spend(work)
}

// close drafts the group of the labels that were kept.
func (b *builder) close() {
	const mostStored = 1 << 15
	slices.SortFunc(b.kept, func(x, y label) int {
		if x.vertex != y.vertex {
			return int(x.vertex - y.vertex)
		}
		return cmp.Compare(x.room, y.room)
	})
	if cap(b.store)-len(b.store) < len(b.kept) {
		b.store = make([]label, 0, max(min(2*cap(b.store), mostStored), len(b.kept)))
	}
	b.store = append(b.store, b.kept...)
	d := draft{group: group{b.store[len(b.store)-len(b.kept):], b.price, Never}}
	d.Set = b.set
	copy(d.Lo[:], b.places[b.kept[0].vertex][:])
	for _, l := range b.kept {
		d.excess = min(d.excess, l.excess)
		for axis, x := range b.places[l.vertex] {
			d.Lo[axis], d.Hi[axis] = min(d.Lo[axis], x), max(d.Hi[axis], x)
		}
	}
	d.Excess = int32(d.excess >> b.sieveShift)
	b.drafts = append(b.drafts, d)
	b.work += labelWork * len(b.kept)
	b.meter.Hold(labelBytes*len(b.kept) + groupBytes + 2*b.index.GroupBytes())
}
