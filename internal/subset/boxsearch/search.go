package boxsearch

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/meter"
	"github.com/steiner/steiner/internal/subset/join"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/internal/subset/screen"
	"github.com/steiner/steiner/internal/subset/termset"
)

// labelID indexes search.labels.
type labelID int32

// leaf stands in a terminal's label for its left child; the right one is the terminal.
const leaf labelID = -1

// A label is a topology on a set of terminals that reaches any point of its box at its cost.
type label struct {
	box
	cost        core.Length
	tie         core.Length // U of its set; see tie.go
	left, right labelID
	excess      potential.Fixed // the least in its box, or 0 without a dual solution
	faces       box             // the least on each face of its box, in a byte of steps of 2^faceShift
}

// A group is the labels of one set, cheapest first.
type group struct {
	hull       box
	cheapest   core.Length
	ceiling    core.Length // the most that a subtree on the set, with its edge upwards, can cost
	tie        core.Length
	exit       exit
	first, end labelID
	excess     potential.Fixed // the least of its labels'
}

// A draft is a group that is still in its builder's hands.
type draft struct {
	group
	set     termset.Set
	builder int32
}

// Bytes counted for a label and a draft. Each is staged, and then copied to a slice that grows.
const (
	labelBytes = 3 * 68
	draftBytes = 3 * 96
)

// forecastFrom is the work of a layer from which the growth of layers is steady.
const forecastFrom = 300_000

type search struct {
	space
	meter       meter.Meter
	terminals   []corner
	all         termset.Set
	limit       core.Length
	guide       guide
	dual        *potential.Field
	gap         potential.Fixed // from its bound to the limit
	mostExcess  potential.Fixed // of a subtree that is needed
	faceShift   int
	isOneWay    bool
	sieveShift  int // from coordinates to those of a join.Outline
	screenShift int // and to those of a screen.Outline

	labels   []label
	excesses []potential.Fixed // of the labels again, as most fail by that, and these stay in cache
	groups   []group           // by join.Group
	index    join.Index
	builders []*builder
	order    []*draft
	sets     termset.Table // the larger sets, for joinAtCentroid
}

func (s *search) run(p Problem) (Result, error) {
	s.reset(p)
	largest := s.largestSet()
	s.addTerminals()
	var previous int64
	var halves int
	for size := 2; size <= largest && s.meter.Err() == nil; size++ {
		before := s.meter.Work()
		s.index.Unions(size, s.build)
		s.commitLayer()
		if size == len(s.terminals)/2 && s.meter.Err() == nil {
			halves = len(s.order)
		}
		if work := s.meter.Work() - before; s.dual == nil && work > forecastFrom {
			s.meter.Foresee(forecast(previous, work, largest-size))
			previous = work
		}
	}
	best := s.noTree()
	if s.meter.Err() == nil {
		best = s.joinAtCentroid()
	}
	result := Result{Stats: core.Stats{Work: s.meter.Work()}, Bytes: s.meter.Peak(), Halves: halves}
	for _, b := range s.builders {
		result.Stats.Labels += b.made
		result.Stats.Pruned += b.made - b.kept
	}
	if err := s.meter.Err(); err != nil {
		return result, err
	}
	if best.length <= s.limit {
		result.Topology, result.Length = s.topology(best), best.length
	}
	return result, nil
}

// largestSet is the most terminals in a branch of a centroid: the node at which no branch has more than
// half the terminals or, under a dual solution, more than half the excess.
func (s *search) largestSet() int {
	if s.dual != nil {
		return len(s.terminals) - 2
	}
	return len(s.terminals) / 2
}

// forecast estimates the work of the layers left from that of the last two.
// Without a dual solution, layers grow ever more slowly to the end.
func forecast(previous, last int64, layers int) int64 {
	growth := 1.0
	if previous > 0 {
		growth = float64(last) / float64(previous)
	}
	total, layer := 0.0, float64(last)
	for left := layers; left > 0; left-- {
		layer = float64(layer * math.Pow(growth, float64(left)/float64(layers)))
		total += layer
	}
	return int64(min(total, 1<<61))
}

func (s *search) reset(p Problem) {
	s.terminals = s.place(p.Points, s.terminals[:0])
	s.all, s.limit, s.dual = termset.First(len(p.Points)), p.Limit, p.Dual
	s.sieveShift = max(bits.Len64(uint64(s.span))-15, 0)
	s.guide.embed(&s.space, s.terminals, p.Guide)
	s.screenShift = screen.Shift(s.guide.length) // no span, and no cost under a ceiling, is greater
	s.labels, s.excesses, s.groups = s.labels[:0], s.excesses[:0], s.groups[:0]
	s.gap = 0
	if s.dual != nil {
		s.gap = s.dual.Gap(s.limit)
	}
	s.isOneWay, s.mostExcess = p.IsOneWay && p.Dual != nil, s.gap/2
	if s.isOneWay {
		s.mostExcess = s.gap
	}
	s.faceShift = max(bits.Len32(uint32(max(s.mostExcess, 0)))-8, 0)
	s.index.Reset(&s.meter, len(p.Points), s.dim, s.mostExcess)
	for len(s.builders) < s.meter.Threads() {
		s.builders = append(s.builders, &builder{search: s, number: int32(len(s.builders))})
	}
	for _, b := range s.builders {
		b.made, b.kept = 0, 0
		if s.dual != nil {
			b.gauge = s.dual.NewGauge()
		}
	}
}

func (s *search) build(worker int, set termset.Set, pairs []join.Pair) int {
	return s.builders[worker].build(set, pairs)
}

// addTerminals makes the first layer.
func (s *search) addTerminals() {
	for t, at := range s.terminals {
		s.builders[0].buildTerminal(t, at)
	}
	s.commitLayer()
}

// commitLayer moves the builders' drafts into the index, in an order that does
// not depend on which builder made which.
func (s *search) commitLayer() {
	if s.meter.Err() != nil {
		return
	}
	s.order = s.order[:0]
	for _, b := range s.builders {
		for i := range b.drafts {
			s.order = append(s.order, &b.drafts[i])
		}
	}
	slices.SortFunc(s.order, func(a, b *draft) int {
		if a.excess != b.excess {
			return cmp.Compare(a.excess, b.excess)
		}
		return a.set.Compare(b.set)
	})
	s.index.OpenLayer()
	staged := 0
	for _, b := range s.builders {
		staged += len(b.labels)
	}
	if len(s.labels)+staged > cap(s.labels) {
		s.labels = slices.Grow(s.labels, max(staged, len(s.labels))) // as the runtime's small steps would copy them often, on one thread
	}
	s.groups = slices.Grow(s.groups, len(s.order))
	for _, d := range s.order {
		first := labelID(len(s.labels))
		s.labels = append(s.labels, s.builders[d.builder].labels[d.first:d.end]...)
		for i := range s.labels[first:] {
			s.excesses = append(s.excesses, s.labels[first+labelID(i)].excess)
		}
		d.first, d.end = first, labelID(len(s.labels))
		s.groups = append(s.groups, d.group)
		s.addOutline(d)
	}
	for _, b := range s.builders {
		b.drafts, b.labels = b.drafts[:0], b.labels[:0]
	}
}

func (s *search) addOutline(d *draft) {
	roundUp := func(l core.Length) uint16 { return uint16(min((l+1<<s.sieveShift-1)>>s.sieveShift, 0xffff)) }
	o := join.Outline{Set: d.set, Excess: d.excess, Reach: roundUp(d.ceiling - d.cheapest)}
	for axis := range s.dim {
		o.Lo[axis] = uint16(s.coords[axis][d.hull.lo.rank(axis)] >> s.sieveShift)
		o.Hi[axis] = roundUp(s.coords[axis][d.hull.hi.rank(axis)])
	}
	s.index.Add(&o)
}
