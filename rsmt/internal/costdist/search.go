package costdist

import (
	"cmp"
	"math/bits"
	"slices"
	"sync"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/meter"
	"github.com/steiner/steiner/internal/subset/join"
	"github.com/steiner/steiner/internal/subset/termset"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file is Dijkstra-Steiner, one size of set at a time. Its rules are in builder.go.

// A label is a subtree on a set of sinks that hangs from a vertex. It costs its wire, and the slack on its paths at their prices.
type label struct {
	cost core.Length
	room core.Length // for more slack above it, or Never
	// excess is what it adds to the dual bound, in any tree.
	excess core.Length
	vertex int32
	origin join.Pair // the groups that were merged, or else byArc and the arc below, or start
}

const byArc, start = -1, -2

// A group is the labels of one set, by vertex and then cost.
type group struct {
	labels []label
	price  int64
	excess core.Length // the least
}

const (
	labelBytes, groupBytes = 48, 200
	// sieveAxes are the coordinates by which the sieve tells that two groups share no vertex.
	sieveAxes = 2
	// keptGroups is the size above which a search's buffers are not worth holding on to.
	keptGroups = 1 << 12
)

type search struct {
	*dual
	meter meter.Meter
	gap   core.Length // from the bound to the limit
	// keepsLimits is false to drop those that allow a detour, which needs a dual without surcharges.
	keepsLimits bool

	required   termset.Set
	requiredAt map[int32]termset.Set
	isRequired []bool        // by vertex: whether it is in that
	reach      []core.Length // by vertex: the least residues on a way from the source
	places     [][sieveAxes]uint16
	sieveShift int

	groups   []group
	index    join.Index
	builders []*builder
}

var searches = sync.Pool{New: func() any { return new(search) }}

// search returns the arcs of a cheapest tree and its cost, or a cost past the limit if there is none within that.
func (d *dual) search(r *run.Run, limit core.Length, keepsLimits bool, work int64) (arcs []int32, cost core.Length, err error) {
	gap := d.fixed(limit) - d.bound(d.share)
	if limit < 0 || gap < 0 {
		return nil, limit + 1, nil
	}
	s := searches.Get().(*search)
	s.dual, s.gap, s.keepsLimits = d, gap, keepsLimits
	s.meter.Reset(r.Context, r.Budget(work))
	s.prepare()
	for t := range d.sinks {
		s.builder(0).start(t)
	}
	s.commitLayer()
	for size := 2; size <= len(d.sinks) && s.meter.Err() == nil; size++ {
		s.index.Unions(size, func(worker int, set termset.Set, pairs []join.Pair) int { return s.builder(worker).build(set, pairs) })
		s.commitLayer()
	}
	stats := core.Stats{Work: s.meter.Work()}
	for _, b := range s.builders {
		stats.Labels += b.made
	}
	stats.Pruned = stats.Labels
	for _, g := range s.groups {
		stats.Pruned -= int64(len(g.labels))
	}
	r.Count(stats, s.meter.Peak())
	if err := s.meter.Err(); err != nil {
		return nil, 0, err
	}
	arcs, cost = s.cheapestTree(limit)
	if len(s.groups)+d.order() <= keptGroups {
		s.dual = nil
		searches.Put(s)
	}
	return arcs, cost, nil
}

func (s *search) prepare() {
	s.required, s.requiredAt = termset.Set{}, map[int32]termset.Set{}
	s.isRequired = append(s.isRequired[:0], make([]bool, s.order())...)
	for t, own := range s.sinks {
		if own.prize == Never {
			s.required = s.required.Union(termset.Of(t))
			s.requiredAt[own.vertex], s.isRequired[own.vertex] = s.requiredAt[own.vertex].Union(termset.Of(t)), true
		}
	}
	s.spread(func(a int32) core.Length { return s.residues[a] })
	s.reach = append(s.reach[:0], s.front.Distance...)
	s.places = append(s.places[:0], make([][sieveAxes]uint16, s.order())...)
	shift := max(bits.Len(uint(s.order()))-15, 0)
	for rank, v := range s.spread(func(a int32) core.Length { return s.arcs[a].cost }) {
		s.places[v] = [sieveAxes]uint16{uint16(rank >> shift), uint16(v >> shift)}
	}
	s.meter.Spend(2 * scanWork * len(s.arcs))
	s.sieveShift = max(bits.Len64(uint64(s.gap))-30, 0)
	s.groups = s.groups[:0]
	s.index.Reset(&s.meter, len(s.sinks), sieveAxes, int32(s.gap>>s.sieveShift))
	for len(s.builders) < s.meter.Threads() {
		s.builders = append(s.builders, &builder{search: s})
	}
	for _, b := range s.builders {
		b.isReady, b.made = false, 0
	}
}

func (s *search) builder(worker int) *builder {
	b := s.builders[worker]
	if !b.isReady {
		b.reset()
	}
	return b
}

// A draft is a group that is still in its builder's hands.
type draft struct {
	group
	join.Outline
}

// commitLayer moves the builders' drafts into the index.
func (s *search) commitLayer() {
	var drafts []*draft
	for _, b := range s.builders {
		for i := 0; i < len(b.drafts) && s.meter.Err() == nil; i++ {
			drafts = append(drafts, &b.drafts[i])
		}
		b.drafts = b.drafts[:0]
	}
	join.AddLayer(&s.index, drafts)
	for _, d := range drafts {
		s.groups = append(s.groups, d.group)
	}
}

// at returns the labels at a vertex.
func (g *group) at(v int32) []label {
	first, _ := slices.BinarySearchFunc(g.labels, v, func(l label, v int32) int { return cmp.Compare(l.vertex, v) })
	end := first
	for end < len(g.labels) && g.labels[end].vertex == v {
		end++
	}
	return g.labels[first:end]
}

// cheapestTree picks among the labels at the source, each with the prizes that it loses.
func (s *search) cheapestTree(limit core.Length) (arcs []int32, cost core.Length) {
	lost := func(set termset.Set) (sum core.Length) {
		for t := range termset.First(len(s.sinks)).Minus(set).All() {
			sum = plus(sum, s.sinks[t].prize)
		}
		return sum
	}
	best, cost := join.Group(none), min(lost(termset.Set{}), limit+1)
	for g, set := range s.index.Sets {
		if !s.required.Minus(set).Empty() {
			continue
		}
		labels := s.groups[g].at(s.source)
		if len(labels) > 0 && labels[0].cost+lost(set) < cost {
			best, cost = join.Group(g), labels[0].cost+lost(set)
		}
	}
	if best == none {
		return nil, cost
	}
	return s.backtrack(best, s.groups[best].at(s.source)[0], nil), cost
}

// backtrack appends the arcs of a label of some group.
func (s *search) backtrack(g join.Group, l label, arcs []int32) []int32 {
	for l.origin.A == byArc {
		own, a := &s.groups[g], &s.arcs[l.origin.B]
		below := own.at(a.head)
		arcs = append(arcs, int32(l.origin.B))
		l = below[slices.IndexFunc(below, func(b label) bool { return b.cost+a.costAt(own.price) == l.cost && b.roomAbove(a) == l.room })]
	}
	if l.origin.A == start {
		return arcs
	}
	for _, x := range s.groups[l.origin.A].at(l.vertex) {
		for _, y := range s.groups[l.origin.B].at(l.vertex) {
			if x.cost+y.cost == l.cost && min(x.room, y.room) == l.room {
				return s.backtrack(l.origin.B, y, s.backtrack(l.origin.A, x, arcs))
			}
		}
	}
	return arcs
}

func (l *label) roomAbove(a *arc) core.Length {
	if l.room == Never {
		return Never
	}
	return l.room - a.slack
}
