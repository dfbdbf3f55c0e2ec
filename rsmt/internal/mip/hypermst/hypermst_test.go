package hypermst

import (
	"math/rand/v2"
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// cheapest tries every way to finish a forest with the edges from a number on.
func cheapest(g *Graph, chosen []int32, from int32) core.Length {
	f, missing := g.newForest(), int32(g.order-1)
	for _, e := range chosen {
		missing -= g.rank(e)
		if !f.add(e) {
			return core.MaxLength
		}
	}
	if missing == 0 {
		return g.Cost(chosen...)
	}
	best := core.MaxLength
	for e := from; int(e) < g.Size(); e++ {
		best = min(best, cheapest(g, append(chosen, e), e+1))
	}
	return best
}

func TestSolverMatchesBruteForce(t *testing.T) {
	const order, linkCost = 8, 12
	for seed := range uint64(600) {
		random, g := rand.New(rand.NewPCG(seed, 1)), New(order)
		for v := range int32(order - 1) {
			g.Add([]int32{random.Int32N(v + 1), v + 1}, linkCost)
		}
		for range 12 {
			var members []int32
			for _, v := range random.Perm(order)[:3+random.IntN(2)] {
				members = append(members, int32(v))
			}
			g.Add(members, core.Length(8*(len(members)-1)+random.IntN(3)))
		}
		want, r := cheapest(g, nil, 0), run.New(t.Context(), 1, 1<<30)
		s := NewSolver(&r, g, func(members []int32) core.Length { return linkCost * core.Length(len(members)-1) }, append(Forced[:], Tuned)[seed%3])
		if err := s.Continue(&r, run.Unlimited); err != nil || !r.Closed() || cheapest(g, s.Tree(), int32(g.Size())) != want {
			t.Fatalf("seed %d: got %d to %d and %v, want %d", seed, r.Bound(), r.Best(), err, want)
		}
	}
}
