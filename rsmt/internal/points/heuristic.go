package points

import (
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/internal/topology"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
	"github.com/steiner/steiner/rsmt/internal/points/anneal"
	"github.com/steiner/steiner/rsmt/internal/points/windows"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// maxAnnealed is the most points that are annealed as a whole, and not in windows.
	maxAnnealed = 128
	// hot and cold are the temperatures with the least excess on random sets of 20 to 100 points.
	hot, cold = 0.1, 0.025
	// One chain runs from tepid to frozen, which settles the near ties of points close to a lattice.
	tepid, frozen = 0.03, 0.001
	// refinedFrom is the number of points from which half the work goes to windows, which keep each local gain.
	refinedFrom = 48
	// chains is the number of independent annealings in one call of Improve.
	chains = 4
	// sweepWork is the work of one sweep, for each point.
	sweepWork = 100
	// growWork is the work of growing a tree, for each pair of points.
	growWork = 20
	// maxSweeps is where more chains do better than longer ones.
	maxSweeps = 40_000
	// grownSize, in points times dimensions, is the most at which a grown tree is good enough to start from.
	grownSize = 32
	// firstPolish, times the cube of the points, is the work of Polish's first try. Each takes polishGrowth times more.
	firstPolish, polishGrowth = 30, 3
	// polishPatience is the number of tries in a row without a gain that end Polish.
	polishPatience = 3
)

// The topologies of up to three points. Each is the only one.
var only = [...]topology.Topology{2: {{1, 0}}, 3: {{1, 2}, {3, 0}}}

// FirstTree finds a tree at a small share of the cost of the cheapest proof, and
// the bounds that come with it. It does so even if the run is over.
func FirstTree(p *Problem) error {
	defer p.Run.Begin(run.FirstTree).End()
	k := len(p.Points)
	switch {
	case k < len(only):
		p.Offer(only[k], span(p.Points))
	case k <= maxAnnealed:
		p.grow()
	default:
		p.offerSpanningTree(kdtree.Quick)
	}
	p.Run.Proved(span(p.Points))
	if k == len(only) {
		p.Run.Proved(p.Length) // growing tries every topology of four points
	}
	return nil
}

func (p *Problem) grow() {
	a := &p.annealers[0]
	a.Reset(p.Points)
	spanning := a.Grow()
	p.Run.Spend(growWork * int64(len(p.Points)*len(p.Points)))
	// In the plane, larger sets go to a method that finds its own trees.
	if size := len(p.Points) * p.Dim(); size > grownSize && p.Dim() > 2 {
		a.Anneal(p.Run.Context, anneal.Schedule{Sweeps: size / 3, Hot: hot / 2, Cold: cold})
		p.Run.Spend(p.annealWork(int64(size/3)) / chains)
	}
	p.Offer(a.Topology(), a.Length())
	p.ProveShareOfSpanningTree(spanning)
}

// Improve spends about so much work on annealing the best tree afresh.
func (p *Problem) Improve(work int64) {
	if len(p.Points) > anneal.MaxPoints(p.Dim()) {
		_ = Polish(p, work) // which says only whether more could help
		return
	}
	defer p.Run.Begin(run.Annealing).End()
	if len(p.Points) >= refinedFrom && work > p.annealWork(briefSweeps/4) {
		work /= 2
		defer func() {
			windows.NewImprover(p.Run, p.Points, p.Tree, p.Offer).Refine(min(work, p.annealWork(maxSweeps)), p.seed)
		}()
	}
	sweeps := int(min(work/p.annealWork(1), maxSweeps))
	p.Run.Spend(p.annealWork(int64(sweeps)))
	par.For(p.Run.Threads, chains, func(_, i int) {
		a := &p.annealers[i]
		a.Reset(p.Points)
		a.Load(p.Tree)
		schedule := anneal.Schedule{Sweeps: sweeps, Hot: hot, Cold: cold, Seed: (p.seed + uint64(i)) << 40}
		if i == 0 {
			schedule.Hot, schedule.Cold = tepid, frozen
		}
		a.Anneal(p.Run.Context, schedule)
	})
	p.seed += chains
	for i := range p.annealers {
		p.Offer(p.annealers[i].Topology(), p.annealers[i].Length())
	}
}

// annealWork returns the work that gives each chain of Improve so many sweeps.
func (p *Problem) annealWork(sweeps int64) int64 {
	return sweeps * chains * sweepWork * int64(len(p.Points))
}

// briefSweeps finds most shortest trees of 20 to 100 points.
const briefSweeps = 500

// AnnealBriefly improves the first tree for a few times what that took.
func AnnealBriefly(p *Problem) error {
	if len(p.Points) > maxAnnealed {
		_ = Polish(p, 1) // which is its first pass
	} else {
		p.Improve(p.annealWork(briefSweeps))
	}
	return nil
}

// Polish anneals ever more slowly, until that no longer helps. Only on a large set does it stop after so much work.
func Polish(p *Problem, turn int64) error {
	k := int64(len(p.Points))
	if k > maxAnnealed {
		defer p.Run.Begin(run.Annealing).End()
		if p.improver == nil || p.improver.Length() > p.Length {
			p.improver = windows.NewImprover(p.Run, p.Points, p.Tree, p.Offer)
		}
		return p.improver.Continue(turn)
	}
	work := firstPolish * k * k * k
	for failures := 0; failures < polishPatience && !p.Run.Over(); {
		before := p.Length
		p.Improve(work)
		work = min(work*polishGrowth, run.Unlimited)
		failures++
		if p.Length < before {
			failures = 0
		}
	}
	return nil
}
