package routing

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// A pair is two boxes that a way should join.
type pair struct {
	from, to hanan.Box
	gap      core.Length
	// terminals are those of the boxes, if they are sites.
	terminals [2]int32
}

// between returns the box that holds the shortest ways in open space.
func (pair *pair) between() hanan.Box {
	between := scene.Clone(pair.from)
	for axis := range between.Lo {
		a, b := max(pair.from.Lo[axis], pair.to.Lo[axis]), min(pair.from.Hi[axis], pair.to.Hi[axis])
		between.Lo[axis], between.Hi[axis] = min(a, b), max(a, b)
	}
	return between
}

const (
	// neighbours is the number of other terminals that each piece, or group of them, looks for a way to.
	neighbours = 4
	// A search for a way begins with a grid of up to firstVertices, and a margin of half the gap. Each try has more of both.
	firstVertices, vertexGrowth, marginGrowth = 1 << 9, 4, 2.5
	// optionalTries are spent on a way that the tree can do without.
	optionalTries = 3
	// owedTime is allowed for a first tree once the run is over.
	owedTime = 20 * time.Second
)

// join looks for a way between a pair, in ever larger windows.
func (p *Problem) join(ctx context.Context, pricer *scene.Pricer, pair pair, firstTry, tries int, most float64) (wires []hanan.Box) {
	between := pair.between()
	for try := firstTry; try < firstTry+tries && ctx.Err() == nil; try++ {
		margin := min(float64(pair.gap/2+1)*math.Pow(marginGrowth, float64(try)), float64(core.MaxLength))
		frame := p.metric.around(between, core.Length(margin))
		vertices := min(firstVertices*math.Pow(vertexGrowth, float64(try)), most)
		lines := p.linesWithin(frame, []hanan.Box{pair.from, pair.to, between}, append(p.Scene.AppendFeatures(nil, frame), frame), vertices)
		if VertexCount(lines) > most {
			return nil
		}
		if found, exists := findWay(ctx, pricer, lines, pair.from, pair.to); exists {
			return found.wires
		}
	}
	return nil
}

func (p *Problem) joinAll(ctx context.Context, pairs []pair, firstTry, tries int) []hanan.Box {
	ways, most := make([][]hanan.Box, len(pairs)), p.mostVertices()
	p.inParallel(len(pairs), func(pricer *scene.Pricer, i int) { ways[i] = p.join(ctx, pricer, pairs[i], firstTry, tries, most) })
	return slices.Concat(ways...)
}

// nearPairs returns, for each group of terminals that wants them, the pairs of sites that lead to the nearest pieces of other groups.
func (p *Problem) nearPairs(ctx context.Context, groupOf func(terminal int32) int32, wants func(group int32) bool) (pairs []pair) {
	members := make([][]int, int(p.count))
	for site, terminal := range p.owner {
		members[groupOf(terminal)] = append(members[groupOf(terminal)], site)
	}
	found := make([][]pair, len(members))
	widest := p.metric.longestSide(p.frame) + 1
	spacing := core.Length(float64(widest)/math.Pow(float64(len(p.owner)), 1/float64(p.Scene.Plane()))/8) + 1
	p.inParallel(len(members), func(pricer *scene.Pricer, group int) {
		var touching []int
		nearest := map[int32]pair{}
		for reach := spacing; members[group] != nil && wants(int32(group)) && len(nearest) < neighbours && reach < 4*widest && ctx.Err() == nil; reach *= 2 {
			for _, site := range members[group] {
				touching = p.sites.AppendTouching(touching[:0], p.metric.around(p.sites.All[site], reach))
				pricer.Work += siteWork * int64(len(touching)+1)
				for _, other := range touching {
					if to := p.owner[other]; to < p.pieces && groupOf(to) != int32(group) {
						gap := p.metric.gap(p.sites.All[site], p.sites.All[other])
						if known, isKnown := nearest[to]; (gap <= reach || reach >= widest) && (!isKnown || gap < known.gap) {
							nearest[to] = pair{p.sites.All[site], p.sites.All[other], gap, [2]int32{p.owner[site], to}}
						}
					}
				}
			}
		}
		byGap := func(a, b pair) int {
			return cmp.Or(cmp.Compare(a.gap, b.gap), cmp.Compare(a.terminals[1], b.terminals[1]))
		}
		found[group] = slices.SortedFunc(maps.Values(nearest), byGap)[:min(len(nearest), neighbours)]
	})
	seen := map[[2]int32]bool{}
	for _, pair := range slices.Concat(found...) {
		if ends := [2]int32{slices.Min(pair.terminals[:]), slices.Max(pair.terminals[:])}; !seen[ends] {
			seen[ends], pairs = true, append(pairs, pair)
		}
	}
	return pairs
}

// spanningPairs returns the near pairs of each round of Borůvka's method. Among them is a minimum spanning tree of the pieces, whose cost it returns.
func (p *Problem) spanningPairs(ctx context.Context) (pairs []pair, spanning core.Length) {
	groups := disjoint.New(int(p.count), nil)
	for left := p.pieces; ctx.Err() == nil; {
		roots := make([]int32, p.count)
		for terminal := range roots {
			roots[terminal] = groups.Find(int32(terminal))
		}
		near := p.nearPairs(ctx, func(terminal int32) int32 { return roots[terminal] }, func(group int32) bool { return group < p.pieces || pairs == nil })
		slices.SortStableFunc(near, func(a, b pair) int { return cmp.Compare(a.gap, b.gap) })
		pairs = append(pairs, near...)
		hasChosen := make([]bool, p.count)
		for _, pair := range near {
			a, b := roots[pair.terminals[0]], roots[pair.terminals[1]]
			if a < p.pieces && (!hasChosen[a] || !hasChosen[b]) && ctx.Err() == nil {
				hasChosen[a], hasChosen[b] = true, true
				if groups.Join(a, b) {
					left, spanning = left-1, min(spanning+pair.gap, core.MaxLength)
				}
			}
		}
		if left <= 1 || near == nil {
			break
		}
	}
	return pairs, spanning
}

// owed returns a context for a first tree, which outlasts the run's by a while.
func (p *Problem) owed() (context.Context, context.CancelFunc) {
	if p.best != nil {
		return context.WithCancel(p.Run.Context)
	}
	return outlasting(p.Run.Context, owedTime)
}

func outlasting(parent context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(parent))
	stop := context.AfterFunc(parent, func() { time.AfterFunc(grace, cancel) })
	return ctx, func() {
		stop()
		cancel()
	}
}

// JoinNearPairs finds a tree among the ways between near terminals. Half their spanning tree is a bound.
func (p *Problem) JoinNearPairs(solve graphs.Solver) error {
	if p.hasNearPairs {
		return nil
	}
	p.hasNearPairs = true
	defer p.Run.Begin(run.FirstTree).End()
	if p.pieces == 0 {
		return p.joinChoices(solve)
	}
	ctx, cancel := p.owed()
	defer cancel()
	pairs, spanning := p.spanningPairs(ctx)
	if ctx.Err() == nil {
		p.Run.Proved(spanning - spanning/2)
	}
	p.complete(ctx, p.joinAll(p.Run.Context, pairs, 0, optionalTries), solve)
	return nil
}

// joinChoices starts a problem that has only choices from a free corner of the first.
func (p *Problem) joinChoices(solve graphs.Solver) error {
	for site := 0; site < len(p.owner) && p.owner[site] == 0 && p.best == nil; site++ {
		seed := scene.Clone(p.sites.All[site])
		scene.Clip(seed, p.frame)
		if scene.Touch(seed, p.sites.All[site]) && p.pricer(0).IsFree(seed.Lo) {
			part := p.Run.Part(run.Unlimited)
			seeded, err := NewProblem(part, p.Scene, []hanan.Point{seed.Lo})
			if err == nil && seeded.JoinNearPairs(solve) == nil && seeded.best != nil {
				p.Offer(append(seeded.best.wires(), scene.At(seed.Lo)))
			}
			p.Run.Absorb(part)
		}
	}
	p.cutOff = 0
	return nil
}

// complete adds ways to some wires until they join the terminals, and offers the best tree within them.
func (p *Problem) complete(ctx context.Context, wires []hanan.Box, solve graphs.Solver) {
	const lastTry = 14
	for try, before := 0, p.count+1; try <= lastTry && ctx.Err() == nil; {
		groups, count, largest := p.groups(wires)
		if count == 1 {
			p.Offer(wires)
			p.recombine(wires, solve)
			return
		}
		if count == before {
			try++
		}
		before, p.cutOff = count, int32(slices.IndexFunc(groups, func(group int32) bool { return group != largest }))
		pairs := p.nearPairs(ctx, func(terminal int32) int32 { return groups[terminal] }, func(group int32) bool { return group != largest })
		wires = append(wires, p.joinAll(ctx, pairs, try, 1)...)
	}
}

// groups numbers each terminal by the first that some wires join it to. A choice is joined only once it meets the largest group of pieces.
func (p *Problem) groups(wires []hanan.Box) (groups []int32, count, largest int32) {
	n, t := p.overlay(wires), &p.terminals
	parts, sizes := disjoint.New(int(t.count)+n.order, nil), make([]int32, t.count)
	for _, e := range n.edges {
		parts.Join(n.node(t, e.U), n.node(t, e.V))
	}
	for terminal := range t.count {
		group := parts.Find(terminal)
		groups, sizes[group] = append(groups, group), sizes[group]+1
		if sizes[group] > sizes[largest] {
			largest = group
		}
	}
	for _, m := range n.meets {
		if parts.Find(n.node(t, core.Vertex(m.vertex))) == largest {
			groups[m.choice] = largest
		}
	}
	for terminal, group := range groups {
		if group == int32(terminal) {
			count++
		}
	}
	return groups, count, largest
}

// recombineWork is allowed for each edge of the wires that are recombined.
const recombineWork = 20_000

// recombine offers the cheapest tree within some wires and the best tree.
func (p *Problem) recombine(wires []hanan.Box, solve graphs.Solver) {
	if p.best == nil || p.Run.Over() {
		return
	}
	g, _, err := p.overlay(append(p.best.wires(), wires...)).graph(&p.terminals, p.best.Cost+1)
	if g == nil || err != nil {
		return
	}
	nested := p.Run.Nested(1, recombineWork*int64(len(g.Edges)+1000))
	defer p.Run.Absorb(nested)
	if wires, found, _ := g.solve(nested, solve, p.best.Cost+1, nil); found { // without a proof, a cheaper tree still counts
		p.Offer(wires)
	}
}
