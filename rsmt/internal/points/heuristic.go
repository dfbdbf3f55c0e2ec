package points

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/core/box"
	"github.com/steiner/steiner/rsmt/internal/anneal"
	"github.com/steiner/steiner/rsmt/internal/large"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/spatial"
)

const (
	// hot and cold are the temperatures with the least excess on random sets of 20 to 100 points.
	hot, cold = 0.1, 0.025
	// chains is the number of independent annealings in one call of Improve.
	chains = 4
	// sweepWork is the work of one sweep, for each point.
	sweepWork = 100
	// maxSweeps is where more chains do better than longer ones.
	maxSweeps = 40_000
)

// start finds a first tree, at a small share of the cost of the cheapest proof.
func (s *Solver) start() {
	s.Enter(run.Heuristic)
	a := &s.annealers[0]
	a.Reset(s.points)
	a.Grow()
	if size := len(s.points) * len(s.points[0]); size > 32 {
		a.Anneal(s.Context, anneal.Schedule{Sweeps: size / 3, Hot: hot / 2, Cold: cold})
	}
	s.record(a.Topology(), a.Length())
}

func (s *Solver) record(t box.Topology, length core.Length) {
	if s.Found(length) {
		s.best = t
	}
}

// Improve spends about so much work on annealing the best tree afresh.
func (s *Solver) Improve(work int64) {
	s.Enter(run.Heuristic)
	sweeps := int(min(work/int64(chains*sweepWork*len(s.points)), maxSweeps))
	s.Each(chains, func(_, i int) {
		a := &s.annealers[i]
		a.Reset(s.points)
		a.Load(s.best)
		a.Anneal(s.Context, anneal.Schedule{Sweeps: sweeps, Hot: hot, Cold: cold, Seed: (s.seed + uint64(i)) << 40})
	})
	s.seed += chains
	for i := range s.annealers {
		s.record(s.annealers[i].Topology(), s.annealers[i].Length())
	}
}

// polish anneals ever more slowly, until that has failed to help three times in a row.
func (s *Solver) polish() {
	k := int64(len(s.points))
	if k > box.MaxTerminals {
		return
	}
	s.boundBySpanningTree()
	for work, failures := 30*k*k*k, 0; failures < 3 && !s.Closed() && s.Context.Err() == nil; work *= 3 {
		before := s.Length
		if s.Improve(work); s.Length < before {
			failures = 0
		} else {
			failures++
		}
	}
}

func (s *Solver) boundBySpanningTree() {
	if edges, minimal := spatial.SpanningTree(s.Context, s.points); minimal {
		var length core.Length
		for _, e := range edges {
			length += e.Cost
		}
		s.Proved(large.LowerBound(length, len(s.points[0])))
	}
}
