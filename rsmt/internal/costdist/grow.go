package costdist

import (
	"cmp"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// foresights are added to the price of each sink as a tree grows, the likeliest first. They stand for the
// sinks that will hang below it, which are about the root of all, and for the room that those will need.
func (l *ledger) foresights() [4]float64 {
	var prices float64
	for _, s := range l.given {
		prices += float64(s.price)
	}
	likeliest := (8*prices/math.Sqrt(float64(max(len(l.given), 1))) + float64(l.wire)) / 16
	return [...]float64{likeliest, 0, 4 * likeliest, 16 * likeliest}
}

// FirstTree takes the shortest paths, and then grows some trees.
func FirstTree(p *Problem) error {
	defer p.Run.Begin(run.FirstTree).End()
	p.Offer(func(int32) bool { return true })
	if p.isGuide != nil {
		p.Follow(func(a int32) bool { return p.isGuide[a] })
	} else {
		p.growAll(func(a int32) core.Length { return p.arcs[a].cost })
	}
	if p.best == nil && !p.Run.HasTree() {
		return core.ErrTooLong
	}
	return nil
}

// guideDiscount is how many times cheaper a guide's arcs seem.
const guideDiscount = 8

// Follow grows trees that keep to some of the instance's arcs where they can.
func (p *Problem) Follow(isGuide func(arc int32) bool) {
	p.Offer(isGuide)
	p.growAll(func(a int32) core.Length {
		if isGuide(p.arcs[a].number) {
			return p.arcs[a].cost / guideDiscount
		}
		return p.arcs[a].cost
	})
}

func (p *Problem) growAll(costOf func(a int32) core.Length) {
	order := p.nearestFirst()
	for _, foresight := range p.foresights() {
		if !p.Run.Over() {
			p.offer(p.grow(order, costOf, foresight))
		}
	}
}

// nearestFirst returns the sinks by their distance from the source.
func (p *Problem) nearestFirst() []sink {
	if p.byDistance == nil {
		ways := p.measure()
		p.byDistance = slices.SortedStableFunc(slices.Values(p.sinks), func(a, b sink) int { return cmp.Compare(ways[a.vertex], ways[b.vertex]) })
		p.Run.Spend(scanWork * int64(len(p.arcs)))
	}
	return p.byDistance
}

// grow joins one sink after another in the cheapest way that keeps its limit. A way may cross the tree, whose paths it then shortens.
func (p *Problem) grow(order []sink, costOf func(a int32) core.Length, foresight float64) (arcs []int32) {
	detours := slices.Repeat([]core.Length{Never}, p.order())
	detours[p.source] = 0
	for _, s := range order {
		if p.Run.Err() != nil {
			return nil
		}
		for v := p.findWay(s, detours, costOf, float64(s.price)+foresight); v != s.vertex; {
			a := &p.arcs[p.via[v]]
			arcs, detours[a.head] = append(arcs, p.via[v]), min(detours[a.head], detours[v]+a.slack)
			v = a.head
		}
	}
	return arcs
}

// findWay searches back from a sink, and returns the vertex of the tree at which the way starts. There is always one, as
// every vertex has a way from the source without slack.
func (p *Problem) findWay(s sink, detours []core.Length, costOf func(a int32) core.Length, price float64) (start int32) {
	toll := func(slack core.Length) core.Length {
		return core.Length(min(price*float64(slack), float64(core.MaxLength)))
	}
	slacks, least := p.gains, Never // from each vertex to the sink
	start, slacks[s.vertex] = s.vertex, 0
	p.front.Reset()
	p.front.Offer(s.vertex, 0)
	for v, cost := p.front.Next(); cost < least; v, cost = p.front.Next() {
		if detours[v] < Never && detours[v]+slacks[v] <= s.room && cost+toll(detours[v]) < least {
			start, least = v, cost+toll(detours[v])
		}
		for i := p.first[v]; i < p.first[v+1]; i++ {
			a := &p.arcs[i]
			slack := plus(slacks[v], a.slack)
			if slack <= s.room && a.cost < Never && p.front.Offer(a.tail, cost+costOf(i)+toll(a.slack)) {
				p.via[a.tail], slacks[a.tail] = i, slack
			}
		}
		p.Run.Spend(scanWork * int64(1+p.first[v+1]-p.first[v]))
	}
	return start
}
