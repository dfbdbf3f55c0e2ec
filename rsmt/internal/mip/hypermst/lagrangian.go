package hypermst

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/geom/bottleneck"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// These are tuned on random sets of 1,000 to 100,000 points.
const (
	// useMemory and shareMemory are the weights that the past keeps in a link's use, and in an edge's share.
	useMemory, shareMemory = 0.75, 0.9
	// leastUse is the mean use of its links below which an edge rests.
	leastUse = 0.01
	// priceBits is the precision that prices have, at least.
	priceBits = 17
	// linkWork is counted for each link in a round.
	linkWork = 60
	// edgesPerTask is the number of edges that one thread prices at a time.
	edgesPerTask = 4096
)

// A schedule is so many rounds, whose steps fall geometrically. A step is a part of a link's mean price.
type schedule struct {
	rounds       int
	first, decay float64
}

// A lagrangian is a relaxation whose lower bound takes about n log n time a round.
//
// Each edge sells itself as links: a tree on its members, at prices that sum to its cost.
// A spanning tree of edges is then a spanning tree of links, and so costs at least the cheapest
// one, whatever the prices are. Each round raises the prices of the links which that tree buys, and
// lowers those of the edge's other links (a subgradient step).
type lagrangian struct {
	graph *Graph
	links []core.Edge // those of edge e start at graph.firstLink(e)
	use   []float32   // by link: how often it was bought lately
	share []float32   // by edge: the like, over a longer time

	tree   bottleneck.Table
	bought []bool
	shift  int         // prices are in units of 2^-shift
	total  core.Length // of the links bought
}

func (g *Graph) firstLink(edge int32) int32 { return g.members.start[edge] - edge }

// newLagrangian returns one in which each edge is a path at equal prices. known is the cost of some spanning tree.
func (g *Graph) newLagrangian(known core.Length) *lagrangian {
	l := &lagrangian{graph: g, share: make([]float32, g.Size())}
	meanBits, mostBits := bits.Len64(uint64(known)/uint64(g.order)), bits.Len64(uint64(max(known, slices.Max(g.costs))))
	l.shift = max(min(priceBits-meanBits, bits.Len64(uint64(core.MaxLength))-mostBits), 0)
	for e := range int32(g.Size()) {
		members, left := g.Members(e), g.costs[e]<<l.shift
		for i, v := range members[1:] {
			price := left / core.Length(len(members)-1-i)
			l.links = append(l.links, core.Edge{U: core.Vertex(members[i]), V: core.Vertex(v), Cost: price})
			left -= price
		}
	}
	l.use, l.bought = make([]float32, len(l.links)), make([]bool, len(l.links))
	l.buy()
	return l
}

// bound returns that of the present prices.
func (l *lagrangian) bound() core.Length {
	return (l.total + 1<<l.shift - 1) >> l.shift
}

// ascend takes the subgradient steps of a schedule, and reports the bounds.
func (l *lagrangian) ascend(r *run.Run, s schedule) {
	step := s.first
	for round := 0; round < s.rounds && !r.Over(); round++ {
		par.Ranges(r.Threads, l.graph.Size(), edgesPerTask, func(lo, hi int) {
			var scratch relinker
			for e := lo; e < hi; e++ {
				l.reprice(int32(e), step, &scratch)
			}
		})
		l.buy()
		r.Spend(linkWork * int64(len(l.links)))
		r.Proved(l.bound())
		step *= s.decay
	}
}

// buy finds the cheapest tree of links.
func (l *lagrangian) buy() {
	l.tree.Build(l.graph.order, l.links)
	clear(l.bought)
	l.total = 0
	for _, link := range l.tree.Chosen {
		l.bought[link] = true
		l.total += l.links[link].Cost
	}
}

// reprice moves the prices of an edge's links by a step. They stay from 0 to its cost, and keep their sum.
func (l *lagrangian) reprice(e int32, step float64, scratch *relinker) {
	first, end := l.graph.firstLink(e), l.graph.firstLink(e+1)
	links, use := l.links[first:end], l.use[first:end]
	var mean float32
	anyBought := false
	for i, bought := range l.bought[first:end] {
		use[i] = float32(use[i] * useMemory)
		if bought {
			use[i] += 1 - useMemory
			anyBought = true
		}
		mean += use[i]
	}
	mean /= float32(len(use))
	l.share[e] = float32(shareMemory*l.share[e]) + float32((1-shareMemory)*mean)
	if mean < leastUse {
		clear(use)
	}
	if mean < leastUse || len(links) == 1 {
		return
	}
	if anyBought {
		scratch.relink(&l.tree, l.graph.Members(e), links)
	}
	left := l.graph.costs[e] << l.shift
	scale := step * float64(left) / float64(len(links))
	for i := range links {
		links[i].Cost = min(max(links[i].Cost+core.Length(scale*float64(use[i]-mean)), 0), left)
		left -= links[i].Cost
	}
	links[len(links)-1].Cost += left
}

type relinker struct{ order, groups []int32 }

// relink moves each link to the two members, one from either of the groups that the cheaper links
// make, that the last tree joins most cheaply. The bound stays, but more of the price is spare.
func (r *relinker) relink(tree *bottleneck.Table, members []int32, links []core.Edge) {
	r.order = disjoint.New(len(links), r.order)
	slices.SortFunc(r.order, func(a, b int32) int { return cmp.Compare(links[a].Cost, links[b].Cost) })
	r.groups = append(r.groups[:0], members...)
	for _, i := range r.order {
		link := &links[i]
		from := r.groups[slices.Index(members, int32(link.U))]
		to := r.groups[slices.Index(members, int32(link.V))]
		if i != r.order[0] {
			r.moveEnds(tree, members, link, from, to)
		}
		for b := range r.groups {
			if r.groups[b] == to {
				r.groups[b] = from
			}
		}
	}
}

func (r *relinker) moveEnds(tree *bottleneck.Table, members []int32, link *core.Edge, from, to int32) {
	least := tree.Between(int32(link.U), int32(link.V))
	for a, u := range members {
		if r.groups[a] != from {
			continue
		}
		for b, v := range members {
			if r.groups[b] != to {
				continue
			}
			if between := tree.Between(u, v); between < least {
				link.U, link.V, least = core.Vertex(u), core.Vertex(v), between
			}
		}
	}
}

// excesses returns, for each edge, its cost less what the links that it would replace cost.
func (l *lagrangian) excesses() []core.Length {
	excesses := make([]core.Length, l.graph.Size())
	var places []int32
	for e := range excesses {
		places = places[:0]
		for _, v := range l.graph.Members(int32(e)) {
			places = append(places, l.tree.Place[v])
		}
		slices.Sort(places)
		excesses[e] = l.graph.costs[e]<<l.shift - l.tree.Rejoining(places)
	}
	return excesses
}
