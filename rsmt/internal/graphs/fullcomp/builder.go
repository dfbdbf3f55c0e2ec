package fullcomp

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/geom/voronoi"
)

const far = voronoi.Far

// Work counted for a label that is read, and for one that is settled.
const readWork, settleWork = 5, 150

// A builder makes the labels of one set at a time. There is one for each thread.
type builder struct {
	lister *lister
	survey *voronoi.Survey
	work   int64

	spots   []spot // by vertex
	touched []core.Vertex
	queue   queue.Monotone
	labels  []label
	// ties has, by terminal, the cheapest known way to join it and the members, or far.
	ties []core.Length
	tied []int32
	// apart has, by set of a layer, the bottleneck to the set in hand, or 0 if that is not known.
	apart  []core.Length
	passed []uint64 // a bit for each set of a layer: it shares a terminal with the set in hand, or needs no more looks
	met    []int32
	forks  []core.Length
	floors []core.Length // by fork: the least of its run
	rooms  [2][]core.Length
	name   []byte
}

// A spot is what is known at a vertex for the set in hand.
type spot struct {
	cost core.Length
	// rival is a way to join the vertex and the members with more components than a label.
	rival      core.Length
	from, fork int32
}

var untouched = spot{cost: far, rival: far}

func newBuilder(l *lister) *builder {
	return &builder{
		lister: l, survey: l.survey,
		spots: slices.Repeat([]spot{untouched}, l.survey.Graph.Order()), ties: slices.Repeat([]core.Length{far}, len(l.survey.VertexOf)),
	}
}

// partners returns the sets of a layer that can be merged with a at some vertex. That is the bottleneck test:
// if either part's way to the vertex costs as much as an edge of the spanning tree between them, that edge replaces it.
func (b *builder) partners(a *set, among *layer) (partners []*set) {
	if len(b.apart) < len(among.sets) {
		b.apart, b.passed = make([]core.Length, len(among.sets)), make([]uint64, len(among.sets)/64+1)
	}
	for _, t := range a.members {
		for _, holders := range among.holders.of(t) {
			b.passed[holders.word] |= holders.mask
		}
		b.work += meetingWork * int64(len(among.holders.of(t)))
	}
	for _, l := range a.labels {
		if b.survey.Terminal[l.vertex] < 0 {
			partners = b.meet(partners, a, l, among)
		}
	}
	for _, other := range b.met {
		b.apart[other] = 0
	}
	clear(b.passed[:len(among.sets)/64+1])
	b.met = b.met[:0]
	return partners
}

// meet appends the new partners of a at the vertex of one label.
func (b *builder) meet(partners []*set, a *set, l label, among *layer) []*set {
	for _, visitors := range among.visitors.of(int32(l.vertex)) {
		b.work += meetingWork
		for open := visitors.mask &^ b.passed[visitors.word]; open != 0; open &= open - 1 {
			bit := bits.TrailingZeros64(open)
			number := 64*visitors.word + int32(bit)
			other := among.sets[number]
			b.work += meetingWork
			if b.apart[number] == 0 {
				b.apart[number], b.met = b.survey.Apart(a.members, other.members), append(b.met, number)
				b.work += readWork * int64(len(a.members)+len(other.members))
			}
			if max(a.reach(l), among.reaches[visitors.rank(bit)]) >= b.apart[number] {
				continue
			}
			b.passed[visitors.word] |= 1 << bit
			// Of two sets of one size, the first finds the pair.
			if len(other.members) != len(a.members) || other.members[0] > a.members[0] {
				partners = append(partners, other)
			}
		}
	}
	return partners
}

func (b *builder) spot(v core.Vertex) *spot {
	s := &b.spots[v]
	if s.cost == far && s.rival == far {
		b.touched = append(b.touched, v)
	}
	return s
}

func (b *builder) offer(v core.Vertex, cost core.Length, from, fork int32) {
	if s := &b.spots[v]; cost < s.cost && cost < s.rival && cost <= core.MaxLength {
		b.spot(v)
		s.cost, s.from, s.fork = cost, from, fork
		b.queue.Push(int64(cost), int32(v))
	}
}

func (b *builder) build(s *set) {
	b.queue.Reset()
	b.forks, b.floors = b.forks[:0], b.floors[:0]
	s.joined = b.lister.rejoining(s.members)
	if len(s.members) == 1 {
		b.offer(b.survey.VertexOf[s.members[0]], 0, -1, 0)
	} else {
		b.findRivals(s)
	}
	for i, pair := range s.pairs {
		b.merge(pair, ^int32(i))
	}
	b.spread(s)
	if len(b.labels) > 0 {
		slices.SortFunc(b.labels, func(x, y label) int { return cmp.Compare(x.vertex, y.vertex) })
		s.labels, s.forks = slices.Clone(b.labels), slices.Clone(b.forks)
	}
	for _, v := range b.touched {
		b.spots[v] = untouched
	}
	for _, t := range b.tied {
		b.ties[t] = far
	}
	b.touched, b.tied, b.labels = b.touched[:0], b.tied[:0], b.labels[:0]
}

// findRivals notes the labels of parts of the set, with the other part tied on by an edge of the spanning tree.
func (b *builder) findRivals(s *set) {
	rivalFrom := func(part, other *set) {
		extra := other.joined + b.survey.Apart(part.members, other.members)
		for _, l := range other.arrived {
			if slices.Contains(part.members, b.survey.Terminal[l.vertex]) {
				extra = min(extra, l.cost)
			}
		}
		s.joined = min(s.joined, part.joined+extra)
		b.work += readWork * int64(len(part.labels))
		for _, l := range part.labels {
			if cost := l.cost + extra; cost < b.spots[l.vertex].rival {
				b.spot(l.vertex).rival = cost
			}
		}
	}
	smaller := b.lister.layers[len(s.members)-1]
	for i := range s.members {
		b.name = appendName(appendName(b.name[:0], s.members[:i]), s.members[i+1:])
		part := smaller.named[string(b.name)]
		if part != nil {
			rivalFrom(part, &set{members: s.members[i : i+1]})
		}
	}
	for _, pair := range s.pairs {
		for i, part := range pair {
			if other := pair[1-i]; len(other.members) > 1 {
				rivalFrom(part, other)
			}
		}
	}
}

// merge adds up the labels of two sets at each vertex that they share, under the bottleneck test.
func (b *builder) merge(pair [2]*set, from int32) {
	for i, part := range pair {
		b.rooms[i] = b.rooms[i][:0]
		for m := range part.members {
			b.rooms[i] = append(b.rooms[i], b.survey.Apart(part.members[m:m+1], pair[1-i].members))
		}
	}
	apart := slices.Min(b.rooms[0])
	fits := func(side int, l label) bool {
		for m, cut := range pair[side].cuts(l.fork) {
			if cut >= b.rooms[side][m] {
				return false
			}
		}
		return pair[side].reach(l) < apart
	}
	x, y := pair[0].labels, pair[1].labels
	b.work += readWork * int64(len(x)+len(y))
	for len(x) > 0 && len(y) > 0 {
		switch v := x[0].vertex; {
		case v < y[0].vertex:
			x = x[1:]
		case v > y[0].vertex:
			y = y[1:]
		default:
			if fits(0, x[0]) && fits(1, y[0]) {
				b.offer(v, x[0].cost+y[0].cost, from, 0)
			}
			x, y = x[1:], y[1:]
		}
	}
}

// addFork notes what cuts save between each member and a label that is a merge, or a terminal's own.
func (b *builder) addFork(s *set, l label) int32 {
	first := len(b.forks)
	b.forks = append(b.forks, make([]core.Length, len(s.members))...)
	for side := 0; side < 2 && len(s.members) > 1; side++ {
		part := s.pairs[^l.from][side]
		own := part.find(l.vertex)
		for m, cut := range part.cuts(own.fork) {
			b.forks[first+slices.Index(s.members, part.members[m])] = max(cut, part.reach(own))
		}
	}
	b.floors = append(b.floors, slices.Min(b.forks[first:]))
	b.work += settleWork
	return int32(len(b.floors) - 1)
}

// mayArrive is the bottleneck test for a label at another terminal.
func (b *builder) mayArrive(s *set, l label, t int32) bool {
	for m, cut := range b.forks[int(l.fork)*len(s.members):][:len(s.members)] {
		if max(cut, s.reach(l)) >= b.survey.Spanning.BetweenPlaces(s.members[m], t) {
			return false
		}
	}
	return true
}

// spread settles the labels cheapest first, and extends those that pass the tests along the edges.
func (b *builder) spread(s *set) {
	longest := b.survey.Spanning.Tree[len(b.survey.Spanning.Tree)-1].Cost
	for !b.queue.Empty() {
		key, popped := b.queue.Pop()
		v, cost := core.Vertex(popped), core.Length(key)
		if cost != b.spots[v].cost {
			continue
		}
		s.joined = min(s.joined, cost)
		if cost-s.joined >= longest {
			return // whatever the rest of the component is, an edge of the spanning tree joins it for no more
		}
		b.work += settleWork
		l := label{v, b.spots[v].from, cost, b.spots[v].fork}
		if l.from < 0 {
			l.fork = b.addFork(s, l)
		}
		if b.takenOver(s, l) {
			if l.from < 0 {
				b.forks, b.floors = b.forks[:len(b.forks)-len(s.members)], b.floors[:l.fork]
			}
			continue
		}
		if t := b.survey.Terminal[v]; t >= 0 && cost > 0 {
			if len(s.members) > 1 && b.mayArrive(s, l, t) {
				s.arrived = append(s.arrived, l)
			}
			continue
		}
		b.labels = append(b.labels, l)
		for _, arc := range b.survey.Graph.Of(v) {
			b.offer(arc.To, cost+arc.Cost, int32(v), l.fork)
		}
		b.work += readWork * int64(b.survey.Graph.Degree(v))
	}
}

// takenOver is the lune test, with a terminal z near v. If the tree ties z to a member, the members could be joined
// among themselves and v to z. Otherwise the members could be joined to z. If both are cheaper, the label goes.
func (b *builder) takenOver(s *set, l label) bool {
	gone, v, cost := false, l.vertex, l.cost
	saving := max(s.reach(l), b.floors[l.fork]) // wherever among the members z is tied
	for _, z := range b.survey.Near[v] {
		if z.Distance == far {
			break
		}
		if b.ties[z.Terminal] == far {
			b.ties[z.Terminal] = min(s.joined+b.survey.Apart(s.members, []int32{z.Terminal}), far-1)
			b.tied = append(b.tied, z.Terminal)
		}
		tie := &b.ties[z.Terminal]
		isMember := slices.Contains(s.members, z.Terminal)
		if isMember && len(s.members) > 1 {
			gone = gone || s.joined+z.Distance <= cost // a tie counts, as it makes one more component
		} else {
			gone = gone || z.Distance < saving && *tie < cost
		}
		*tie = min(*tie, cost+z.Distance)
	}
	return gone
}
