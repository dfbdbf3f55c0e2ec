package routing

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/geom/bottleneck"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// shortcutsPerSite is the most that are tried, those that could save most first.
const shortcutsPerSite = 4

// TryShortcuts looks for a way between each two boxes that are nearer than the dearest strand between them in the best tree.
// Of two large pieces, the nearest boxes may be walled off where others are not.
func (p *Problem) TryShortcuts(solve graphs.Solver) error {
	if p.best == nil || p.hasOnlyPoints() {
		return nil
	}
	defer p.Run.Begin(run.LocalSearch).End()
	var links []core.Edge
	var dearest core.Length
	for _, s := range p.best.strands() {
		links, dearest = append(links, core.Edge{U: core.Vertex(p.nodeOf(p.best, s.ends[0])), V: core.Vertex(p.nodeOf(p.best, s.ends[1])), Cost: s.cost}), max(dearest, s.cost)
	}
	order := int(p.count) + p.best.Order()
	for bend := range core.Vertex(order - 1) { // the table needs all nodes connected
		links = append(links, core.Edge{V: bend + 1, Cost: dearest + 1})
	}
	table, found := bottleneck.New(order, links), make([][]pair, len(p.owner))
	saving := func(pair pair) core.Length { return table.Between(pair.terminals[0], pair.terminals[1]) - pair.gap }
	p.inParallel(len(found), func(pricer *scene.Pricer, site int) {
		if p.owner[site] >= p.pieces || p.Run.Context.Err() != nil {
			return
		}
		from := p.sites.All[site]
		for _, other := range p.sites.AppendTouching(nil, p.metric.around(from, dearest)) {
			pricer.Work += siteWork
			if p.owner[other] >= p.owner[site] {
				continue
			}
			if pair := (pair{from, p.sites.All[other], p.metric.gap(from, p.sites.All[other]), [2]int32{p.owner[site], p.owner[other]}}); saving(pair) > 0 {
				found[site] = append(found[site], pair)
			}
		}
		slices.SortStableFunc(found[site], func(a, b pair) int { return cmp.Compare(saving(b), saving(a)) })
		found[site] = slices.Clone(found[site][:min(len(found[site]), shortcutsPerSite)])
	})
	p.recombine(p.joinAll(p.Run.Context, slices.Concat(found...), 1, optionalTries-1), solve)
	return nil
}
