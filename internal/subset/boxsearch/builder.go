package boxsearch

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/meter"
	"github.com/steiner/steiner/internal/subset/forest"
	"github.com/steiner/steiner/internal/subset/join"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/internal/subset/screen"
	"github.com/steiner/steiner/internal/subset/termset"
)

// Work counted for the steps of building a set, from their share of a profile.
const (
	pairWork        = 10
	mergeWork       = 5
	cutWork         = 10
	screenedPerWork = 8
	candidateWork   = 100
	lookWork        = 70
)

// A builder turns the pairs that form a set into that set's labels. There is
// one for each goroutine; it reads only finished layers.
type builder struct {
	*search
	number     int32
	drafts     []draft
	labels     []label
	made, kept int64
	best       tree             // of joinAtCentroid
	joinTally  meter.Tally      // likewise
	gauge      *potential.Gauge // or nil

	// The set in hand.
	set        termset.Set
	tie        core.Length // U(set)
	ceiling    core.Length // at most tie
	exit       exit
	nearby     int // the exit of a part, which spares the search for the set's own most looks
	partners   []labelID
	candidates candidates
	rivals     []rival
	screen     screen.Screen
	edges      []box
	hulls      []box // of chunks of the edges
	forests    forest.Scratch
	profile    potential.Profile // of the candidate in hand
	looksLeft  int
	work       int

	_ [64]byte // keeps the builders of different threads in different cache lines
}

func (b *builder) open(set termset.Set) {
	b.set, b.nearby, b.work = set, noTerminal, 0
	b.tie, b.ceiling = b.guide.length, min(b.guide.length, b.limit)
}

func (b *builder) buildTerminal(t int, at corner) {
	b.open(termset.Of(t))
	b.tieByGuide()
	l := label{box: box{at, at}, left: leaf, right: labelID(t)}
	b.tieByInsertion(&l)
	b.made++
	b.labels = append(b.labels, l)
	b.close(len(b.labels) - 1)
}

func (b *builder) build(set termset.Set, pairs []join.Pair) int {
	// A tree split into two equal halves has two centroids; joinAtCentroid needs
	// only the one on the side of terminal 0.
	if b.dual == nil && set.Has(0) && 2*set.Len() == len(b.terminals) {
		return 0
	}
	if b.isOneWay && set.Has(b.dual.Root) {
		return 0
	}
	b.open(set)
	for _, p := range pairs {
		b.tieByParts(&b.groups[p.A], &b.groups[p.B])
		b.tieByParts(&b.groups[p.B], &b.groups[p.A])
	}
	b.work += pairWork * len(pairs)
	if !slices.ContainsFunc(pairs, b.mayMerge) {
		return b.work
	}
	if b.dual == nil {
		b.tieByGuide()
	}
	b.candidates = b.candidates[:0]
	for _, p := range pairs {
		b.mergeGroups(&b.groups[p.A], &b.groups[p.B])
	}
	if len(b.candidates) == 0 {
		return b.work
	}
	b.made += int64(len(b.candidates))
	b.sift()
	return b.work
}

// mayMerge is the first test of mergeGroups, which most sets fail before their guide is asked.
func (b *builder) mayMerge(p join.Pair) bool {
	g, h := &b.groups[p.A], &b.groups[p.B]
	return g.cheapest+b.distance(g.hull, h.hull)+h.cheapest <= min(b.ceiling, g.ceiling+h.ceiling)
}

// manyLabels, in a group, repay measuring each partner's distance to their hull.
const manyLabels = 4

// mergeGroups makes a candidate of each pair of labels that are within reach of
// each other (rule 3), stay under the ceiling (rule 2), and whose excesses fit (rule 5).
func (b *builder) mergeGroups(g, h *group) {
	most := min(b.ceiling, g.ceiling+h.ceiling)
	apart := b.distance(g.hull, h.hull)
	// The groups are in cache, and their labels are not.
	if g.cheapest+apart+h.cheapest > most {
		return
	}
	labels := b.search.labels
	leastExcess := b.listPartners(g, h, apart, most)
	if len(b.partners) == 0 {
		return
	}
	cheapest, room := labels[b.partners[0]].cost, b.mostExcess-leastExcess
	for i := g.first; i < g.end; i++ {
		if b.excesses[i] > room {
			continue
		}
		x := &labels[i]
		if x.cost+apart+cheapest > most {
			break
		}
		least := x.cost + apart
		if len(b.partners) >= manyLabels {
			least = x.cost + b.distance(x.box, h.hull)
		}
		for _, j := range b.partners {
			y := &labels[j]
			if least+y.cost > most {
				break
			}
			if x.excess+y.excess > b.mostExcess {
				continue
			}
			b.work += mergeWork
			merged, gap := b.merge(x.box, y.box)
			cost := x.cost + y.cost + gap
			if cost <= most && b.facesFit(x, y) {
				b.candidates = append(b.candidates, label{box: merged, cost: cost, left: i, right: j})
			}
		}
	}
}

// listPartners finds the labels of h that could merge with some of g, and returns their least excess.
func (b *builder) listPartners(g, h *group, apart, most core.Length) (least potential.Fixed) {
	b.partners, least = b.partners[:0], potential.Ceiling
	room := b.mostExcess - g.excess
	for i, excess := range b.excesses[h.first:h.end] {
		if excess > room {
			continue
		}
		j := h.first + labelID(i)
		y := &b.search.labels[j]
		if y.cost+apart+g.cheapest > most {
			break
		}
		if g.end-g.first < manyLabels || y.cost+b.distance(y.box, g.hull)+g.cheapest <= most {
			b.partners, least = append(b.partners, j), min(least, excess)
		}
	}
	b.work += mergeWork * len(b.partners)
	return least
}

// sift passes the candidates through the rules, cheapest first, and keeps the survivors.
func (b *builder) sift() {
	if b.dual != nil {
		b.gauge.Select(b.set)
		b.ceiling = min(b.ceiling, b.limit-b.gauge.Rest())
		b.work += len(b.terminals)
	}
	first := len(b.labels)
	b.screen.Reset(b.dim)
	b.rivals = b.rivals[:0]
	b.candidates.order()
	for len(b.candidates) > 0 {
		l := b.candidates.pop()
		if l.cost > b.ceiling {
			break
		}
		if !b.unrivalled(&l) {
			continue
		}
		b.work += candidateWork
		if !b.withinReach(&l) || !b.undetached(&l) {
			continue
		}
		// What it reaches from a point that is not promising is not promising either, so it is a rival all the same.
		b.rivals = append(b.rivals, rival{l.box, l.cost})
		if !b.promising(&l) {
			continue
		}
		if len(b.labels) == first && !b.opensGroup(&l) {
			break
		}
		b.labels = append(b.labels, l)
	}
	if len(b.labels) > first {
		b.close(first)
	}
}

// opensGroup lowers U for a set's cheapest label, and reports whether that stays under the ceiling.
func (b *builder) opensGroup(l *label) bool {
	// Under a dual solution so few sets get this far that the guide, asked sooner, takes longer than what it spares.
	if b.dual != nil {
		b.tieByGuide()
	}
	if l.cost > b.ceiling {
		return false
	}
	b.tieByInsertion(l)
	return true
}

// close drafts the group of the labels from first on.
func (b *builder) close(first int) {
	labels := b.labels[first:]
	g := group{labels[0].box, labels[0].cost, b.ceiling, b.tie, b.exit, labelID(first), labelID(len(b.labels)), labels[0].excess}
	for i := range labels {
		labels[i].tie = b.tie
		g.hull, g.excess = g.hull.hull(labels[i].box), min(g.excess, labels[i].excess)
	}
	b.drafts = append(b.drafts, draft{g, b.set, b.number})
	b.kept += int64(len(labels))
	b.meter.Hold(labelBytes*len(labels) + draftBytes + 2*b.index.GroupBytes())
}
