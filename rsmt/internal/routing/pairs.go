package routing

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/geom/bottleneck"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// This file looks for a better tree among the ways between sites that are near each other.

const (
	// neighbours is the number of other pieces that each terminal, or group of them, looks for a way to.
	neighbours = 4
	// shortcutsPerSite is the most that are tried, those that could save most first.
	shortcutsPerSite = 4
	// siteWork is counted for each site that a search by place finds.
	siteWork = 30
)

func (p *Problem) pairOf(site, other int) pair {
	from, to := p.Sites.All[site], p.Sites.All[other]
	return pair{from, to, p.metric.gap(from, to), [2]int32{p.Owner[site], p.Owner[other]}}
}

func byGap(a, b pair) int {
	return cmp.Or(cmp.Compare(a.gap, b.gap), cmp.Compare(a.terminals[1], b.terminals[1]))
}

// spacing returns a cost that is well below that between neighbouring sites, if they are spread evenly.
func (p *Problem) spacing() core.Length {
	widest := float64(p.metric.longestSide(p.frame) + 1)
	return core.Length(widest/math.Pow(float64(len(p.Owner)), 1/float64(p.Scene.Plane()))/8) + 1
}

// nearPairs returns, for each group of the first so many terminals, the pairs of sites that lead to the nearest pieces of other groups.
func (p *Problem) nearPairs(groupOf []int32, terminals int32) []pair {
	members := make([][]int, terminals)
	for site, terminal := range p.Owner {
		if terminal < terminals {
			members[groupOf[terminal]] = append(members[groupOf[terminal]], site)
		}
	}
	found := make([][]pair, terminals)
	widest, spacing := p.metric.longestSide(p.frame)+1, p.spacing()
	p.inParallel(len(members), func(pricer *scene.Pricer, group int) {
		var touching []int
		nearest := map[int32]pair{}
		for reach := spacing; len(nearest) < neighbours && reach < 4*widest; reach *= 2 {
			for _, site := range members[group] {
				if p.Run.Context.Err() != nil {
					return
				}
				touching = p.Sites.AppendTouching(touching[:0], p.metric.around(p.Sites.All[site], reach))
				pricer.Work += siteWork * int64(len(touching)+1)
				for _, other := range touching {
					if to := p.Owner[other]; to < p.Pieces && groupOf[to] != int32(group) {
						pair := p.pairOf(site, other)
						if known, isKnown := nearest[to]; (pair.gap <= reach || reach >= widest) && (!isKnown || pair.gap < known.gap) {
							nearest[to] = pair
						}
					}
				}
			}
		}
		found[group] = slices.SortedFunc(maps.Values(nearest), byGap)[:min(len(nearest), neighbours)]
	})
	return slices.Concat(found...)
}

// spanningPairs returns the near pairs of each round of Borůvka's method. Among them is a minimum spanning tree of the pieces, whose cost it returns.
func (p *Problem) spanningPairs() (pairs []pair, spanning core.Length) {
	groups, groupOf, isTaken := disjoint.New(int(p.Count), nil), make([]int32, p.Count), map[[2]int32]bool{}
	for left, terminals := p.Pieces, p.Count; (left > 1 || terminals > p.Pieces) && p.Run.Context.Err() == nil; terminals = p.Pieces {
		for terminal := range p.Count {
			groupOf[terminal] = groups.Find(terminal)
		}
		near, hasChosen := p.nearPairs(groupOf, terminals), make([]bool, p.Count)
		slices.SortStableFunc(near, func(a, b pair) int { return cmp.Compare(a.gap, b.gap) })
		for _, pair := range near {
			if ends := [2]int32{slices.Min(pair.terminals[:]), slices.Max(pair.terminals[:])}; !isTaken[ends] {
				isTaken[ends], pairs = true, append(pairs, pair)
			}
			a, b := groupOf[pair.terminals[0]], groupOf[pair.terminals[1]]
			if a >= p.Pieces || hasChosen[a] && hasChosen[b] {
				continue
			}
			hasChosen[a], hasChosen[b] = true, true
			if groups.Join(a, b) {
				left--
				spanning = min(spanning+pair.gap, core.MaxLength)
			}
		}
	}
	return pairs, spanning
}

// JoinNearPairs looks for a better tree among the ways between near terminals. No tree costs less than half their spanning tree.
func (p *Problem) JoinNearPairs(solve graphs.Solver) error {
	defer p.Run.Begin(run.SpanningTree).End()
	pairs, spanning := p.spanningPairs()
	if p.Run.Context.Err() == nil {
		p.Run.Proved(spanning - spanning/2)
		p.recombine(p.joinAll(pairs, true), solve)
	}
	return nil
}

// TryShortcuts looks for a way between each two sites that are nearer than the dearest strand between them in the best tree.
// Of two large pieces, the nearest boxes may be walled off where others are not.
func (p *Problem) TryShortcuts(solve graphs.Solver) error {
	if p.ArePoints() {
		return nil
	}
	defer p.Run.Begin(run.Shortcuts).End()
	var links []core.Edge
	var dearest core.Length
	for _, s := range p.best.strands() {
		u, v := node(p.Terminals, p.best.piece, core.Vertex(s.ends[0])), node(p.Terminals, p.best.piece, core.Vertex(s.ends[1]))
		links = append(links, core.Edge{U: core.Vertex(u), V: core.Vertex(v), Cost: s.cost})
		dearest = max(dearest, s.cost)
	}
	order := int(p.Count) + p.best.Order()
	for bend := range core.Vertex(order - 1) { // the table needs all nodes connected
		links = append(links, core.Edge{V: bend + 1, Cost: dearest + 1})
	}
	table, found := bottleneck.New(order, links), make([][]pair, len(p.Owner))
	saving := func(pair pair) core.Length { return table.Between(pair.terminals[0], pair.terminals[1]) - pair.gap }
	p.inParallel(len(found), func(pricer *scene.Pricer, site int) {
		if p.Owner[site] >= p.Pieces || p.Run.Context.Err() != nil {
			return
		}
		for _, other := range p.Sites.AppendTouching(nil, p.metric.around(p.Sites.All[site], dearest)) {
			pricer.Work += siteWork
			if p.Owner[other] < p.Owner[site] && saving(p.pairOf(site, other)) > 0 {
				found[site] = append(found[site], p.pairOf(site, other))
			}
		}
		slices.SortStableFunc(found[site], func(a, b pair) int { return cmp.Compare(saving(b), saving(a)) })
		found[site] = slices.Clone(found[site][:min(len(found[site]), shortcutsPerSite)])
	})
	p.recombine(p.joinAll(slices.Concat(found...), true), solve)
	return nil
}
