package graphs

import (
	"math/rand/v2"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// recombineWork is allowed for each edge that is recombined, beside leastRecombineWork.
	recombineWork, leastRecombineWork = 20_000, 20_000_000
	// startsAtOnce is the number of trees from fresh starts that are recombined together.
	startsAtOnce = 4
	// mostShake is the greatest part of its cost that an edge loses at random for a fresh start.
	mostShake = 0.4
	// patience is the number of turns in a row without a gain after which Improve stops, once the windows have.
	patience = 3
	// Within a gap of one in nearProof, a proof is near, and a turn at the tree is cut to one in nearProofShare.
	nearProof, nearProofShare = 50, 4
	// firstImprovement is the work of Polish's first turn.
	firstImprovement = 100_000_000
)

// Improve is a turn at a shorter tree: by windows while they can grow, and then by a walk and by fresh starts.
func Improve(p *Problem, work int64) error {
	if p.solve == nil || !p.hasGuide() {
		return nil
	}
	r := p.Run
	defer r.Begin(run.LocalSearch).End()
	if r.Gap() < r.Best()/nearProof {
		work /= nearProofShare
	}
	before, end := r.Best(), r.Stats.Work+work
	if p.isDense() {
		p.annealVertices(work * 3 / 4)
	}
	growing := p.improveWindows(end - r.Stats.Work)
	for r.Stats.Work < end && !r.Over() {
		p.startAfresh()
	}
	p.stale++
	if growing || r.Best() < before {
		p.stale = 0
	}
	if p.stale > patience {
		return nil
	}
	return core.ErrWork
}

// Polish improves the tree until that no longer helps.
func Polish(p *Problem) error {
	p.dropFuture()
	p.stale = 0
	first := min(firstImprovement, recombineWork*int64(len(p.graph.edges)))
	return run.TakeTurns(p.Run, p, run.Rota{First: first, LeastShare: 1}, Improve)
}

// startAfresh recombines the best tree with some that the heuristic finds under shaken costs.
func (p *Problem) startAfresh() {
	shaken := func(try int) core.Graph {
		shares, random := make([]float64, len(p.graph.edges)), rand.New(rand.NewPCG(uint64(try), 1))
		for i := range shares {
			shares[i] = mostShake * random.Float64()
		}
		return p.discounted(shares)
	}
	p.recombine(p.followAll(startsAtOnce, shaken))
}

// FollowShares looks for a tree like a fractional one, given by edge, for about so much work.
func (p *Problem) FollowShares(shares []float64, work int64) {
	end, discounted := p.Run.Stats.Work+work, p.discounted(shares)
	tries := int(min(work/p.growingWork()+1, shareTries))
	edges := p.followAll(tries, func(int) core.Graph { return discounted })
	if p.Run.Stats.Work < end {
		p.recombine(edges)
	}
}

// solveSupport looks for a tree among the edges that a fractional one uses, if those are few.
func (p *Problem) solveSupport(shares []float64) {
	const leastShare, fewEdges = 0.05, 5
	var edges []core.Edge
	for i, share := range shares {
		if share > leastShare {
			edges = append(edges, p.graph.edges[i])
		}
	}
	if fewEdges*len(edges) < len(shares) {
		p.recombine(edges)
	}
}

// recombine offers the shortest tree that it finds among the best one's edges and some others, which may repeat.
func (p *Problem) recombine(others []core.Edge) {
	if p.solve == nil || !p.hasGuide() || p.Run.Closed() {
		return
	}
	edges := slices.Concat(p.guide.Edges, others)
	r := p.Run.Nested(1, leastRecombineWork+recombineWork*int64(len(edges)))
	defer p.Run.Absorb(r)
	in := Instance{Edges: make([]core.Edge, len(edges))}
	numbers := make(map[core.Vertex]core.Vertex, len(p.guide.Edges))
	number := func(v core.Vertex) core.Vertex {
		if _, known := numbers[v]; !known {
			numbers[v] = core.Vertex(len(numbers))
		}
		return numbers[v]
	}
	for i, e := range edges {
		in.Edges[i] = core.Edge{U: number(e.U), V: number(e.V), Cost: e.Cost}
	}
	for _, t := range p.graph.terminals {
		in.Terminals = append(in.Terminals, number(t))
	}
	in.Order = len(numbers)
	r.Spend(windowArcWork * int64(len(edges)))
	r.Found(p.guide.Length)
	chosen, _ := p.solve(r, in) // without a proof, a shorter tree still counts
	var vertices []core.Vertex
	for _, edge := range chosen {
		vertices = append(vertices, edges[edge].U, edges[edge].V)
	}
	p.OfferSpanning(vertices)
}
