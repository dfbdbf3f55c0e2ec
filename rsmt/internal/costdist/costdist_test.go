package costdist

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 500) }

const testMemory = 1 << 30

// termsOf puts each terminal at the vertex of its own number.
func termsOf(given oracle.Terms, paths *oracle.Paths, direct []core.Length) Terms {
	terms := Terms{Source: core.Vertex(*given.Source), Denominator: paths.Denominator}
	for t, way := range direct {
		s := Sink{Vertex: core.Vertex(t), Direct: min(way, Never), Price: paths.Prices[t], Limit: Never, Prize: Never}
		if given.Prizes != nil && t != *given.Source {
			s.Prize = min(given.Prizes[t], Never)
		}
		if way < Never {
			s.Limit, s.HasFraction = paths.LimitOf(t, way)
			s.Limit = min(s.Limit, Never)
		}
		terms.Sinks = append(terms.Sinks, s)
	}
	return terms
}

// withheld returns a problem whose run knows only that some tree costs a little more than the cheapest, or nil if there is none.
func withheld(t *rapid.T) (p *Problem, want core.Length) {
	n := oracle.DrawNetwork(t)
	paths := n.DrawPaths(t)
	exact, direct := n.OptimumWith(paths)
	in := Instance{Terms: termsOf(n.Terms, paths, direct), Order: n.Order, Arcs: n.Arcs()}
	in.Source = n.Terminals[*n.Source]
	for i, v := range n.Terminals {
		in.Sinks[i].Vertex = v
	}
	r := run.New(context.Background(), 1, testMemory)
	p = Open(&r, in)
	if (p == nil) != (exact == oracle.None) {
		t.Fatalf("got %v for an optimum of %d", p, exact)
	}
	want = paths.RoundedUp(exact)
	r.Found(want + 1 + core.Length(rapid.IntRange(0, 3).Draw(t, "slack")))
	return p, want
}

// noise is a proposal that mixes heights of a likely size with nonsense.
type noise struct {
	*rand.Rand
	sinks int
	scale float64
}

func (n noise) draw(scale float64) float64 {
	if n.IntN(40) == 0 {
		return []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e30}[n.IntN(4)]
	}
	return scale * (1.2*n.Float64() - 0.2)
}

func (n noise) Potentials(dst []float64, _ core.Vertex) []float64 {
	for range n.sinks {
		dst = append(dst, n.draw(n.scale))
	}
	return dst
}

func (n noise) Surcharge(int) float64 { return n.draw(2) }

// duals leave a solution in a problem that has one of no height.
var duals = map[string]func(p *Problem, random *rand.Rand){
	"none":   func(*Problem, *rand.Rand) {},
	"ascent": func(p *Problem, _ *rand.Rand) { p.proof.dual.ascend(p.Run) },
	"steps": func(p *Problem, _ *rand.Rand) {
		p.proof.isGridSolved = true // so that it grows no trees
		if p.relax() {
			p.stepRelaxation()
		}
	},
	"noise": func(p *Problem, random *rand.Rand) {
		p.proof.dual.certify(p.ledger, noise{random, len(p.sinks), 2 * p.meanLink()}, p.ownCorners())
		p.proof.dual.finish(p.Run)
	},
}

func TestTheSearchFindsTheWithheldTreeUnderAnyDual(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, want := withheld(t)
		if p == nil || len(p.sinks) == 0 {
			return
		}
		for name, solve := range duals {
			p.proof = proof{dual: newDual(p.model, p.toBeat()), steps: firstSteps}
			d := p.proof.dual
			solve(p, rand.New(rand.NewPCG(uint64(want), 0)))
			p.report(d, d.share)
			if p.Run.Fault() != nil || p.Run.Bound() > want {
				t.Fatalf("%s: a bound of %d and %v; want %d", name, p.Run.Bound(), p.Run.Fault(), want)
			}
			_, cost, err := d.search(p.Run, p.toBeat()-1, true, run.Unlimited)
			arcs, again, _ := d.search(p.Run, cost, true, run.Unlimited) // with no gap to spare
			if err != nil || p.rounded(cost) != want || again != cost || p.settle(arcs).cost != cost {
				t.Fatalf("%s: a cost of %d, then %d for %v, and %v; want %d", name, p.rounded(cost), p.rounded(again), arcs, err, want)
			}
		}
	})
}

// From vertex 2, a chain to sinks 3 and 4 is cheaper than a fork. Only the fork has room for the detour past sink 1.
func TestTheSearchKeepsADearerLabelWithMoreRoom(t *testing.T) {
	edges := []core.Edge{{U: 0, V: 1, Cost: 10}, {U: 0, V: 5, Cost: 10}, {U: 1, V: 5, Cost: 2}, {U: 5, V: 2, Cost: 1}, {U: 2, V: 3, Cost: 3}, {U: 2, V: 4, Cost: 3}, {U: 3, V: 4, Cost: 1}}
	in := Instance{Terms: Terms{Denominator: 1}, Order: 6, Arcs: oracle.BothWays(edges)}
	in.Sinks = []Sink{{Vertex: 1, Direct: 10, Limit: 10, Prize: Never}, {Vertex: 3, Direct: 14, Limit: 16, Prize: Never}, {Vertex: 4, Direct: 14, Limit: 16, Prize: Never}}
	r := run.New(context.Background(), 1, testMemory)
	const limit = 30
	d := newDual(Open(&r, in).model, limit)
	for keepsLimits, want := range map[bool]core.Length{true: 19, false: 17} {
		_, cost, err := d.search(&r, limit, keepsLimits, run.Unlimited)
		if err != nil || cost != want {
			t.Errorf("keeping limits %t: got %d, %v; want %d", keepsLimits, cost, err, want)
		}
	}
}

// Paths of 2 leave no whole unit for a detour. With a stretch of 1.4, a tree between the lines has room for one.
func TestAFractionOfRoomIsRoom(t *testing.T) {
	for _, hasFraction := range []bool{false, true} {
		terms := Terms{Denominator: 1, IsContinuous: true, Sinks: []Sink{{Vertex: 1, Direct: 2, Limit: 2, HasFraction: hasFraction, Prize: Never}}}
		r := run.New(context.Background(), 1, testMemory)
		s := OpenSpace(&r, []hanan.Point{{0, 0}, {1, 1}}, []core.Length{1, 1}, terms)
		if s.isLoose != hasFraction {
			t.Errorf("with a fraction %t, the grid is trusted %t", hasFraction, !s.isLoose)
		}
	}
}

// The largest window has all the key paths of a small tree, and all the vertices.
func TestWindowsMendTheShortestPaths(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, want := withheld(t)
		if p == nil || len(p.sinks) == 0 {
			return
		}
		*p.Run = run.New(context.Background(), 1, testMemory)
		p.Offer(func(int32) bool { return true })
		if err := Improve(p, run.Unlimited); err != nil || p.Run.Best() != want {
			t.Fatalf("got %d, %v; want %d", p.Run.Best(), err, want)
		}
	})
}

func TestNoGridOfOpenSpacePassesAFinerOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		scene := oracle.DrawOpenScene(t)
		given := oracle.Terms{Source: new(0)}
		paths := scene.DrawPathsUnder(t, given)
		exact, direct := scene.OptimumWith(given, paths)
		terms, r := termsOf(given, paths, direct), run.New(context.Background(), 1, testMemory)
		terms.IsContinuous = true
		s := OpenSpace(&r, scene.Points, slices.Repeat([]core.Length{1}, scene.Dim), terms)
		if s == nil {
			return
		}
		most := paths.MostBound(exact, func() core.Length { return scene.FineOptimumWith(given, *paths) })
		r.Found(paths.RoundedUp(exact) + 1)
		s.planLevels()
		s.levels.grids = slices.Insert(s.levels.grids, 0, s.hananGrid()) // as a level too, since coarse ones are too weak to show much
		for len(s.levels.grids) > 1 && r.Bound() <= most {
			if err := s.climb(); err != nil {
				t.Fatal(err)
			}
			s.certifyLevel(noise{rand.New(rand.NewPCG(uint64(exact), 0)), len(s.given), 2 * s.meanLink()})
		}
		err := s.Prove(run.Unlimited)
		if r.Fault() != nil || r.Bound() > most || !paths.IsLoose() && (!r.Closed() || r.Best() != paths.RoundedUp(exact)) {
			t.Fatalf("a bound of %d, a tree of %d and %v; want %d/%d", r.Bound(), r.Best(), err, exact, paths.Denominator)
		}
	})
}

func TestAnnealingKeepsLimitsAndFindsSmallTrees(t *testing.T) {
	var runs, misses int
	rapid.Check(t, func(t *rapid.T) {
		scene := oracle.DrawOpenScene(t)
		given := oracle.Terms{Source: new(0)}
		paths := scene.DrawPathsUnder(t, given)
		exact, direct := scene.OptimumWith(given, paths)
		r := run.New(context.Background(), 1, testMemory)
		s := OpenSpace(&r, scene.Points, slices.Repeat([]core.Length{1}, scene.Dim), termsOf(given, paths, direct))
		if s == nil {
			return
		}
		if err := s.FirstTree(); err != nil || run.TakeTurns(&r, s, run.Rota{First: 1 << 20, LeastShare: 1}, (*Space).Anneal) != nil {
			t.Fatal(err)
		}
		if r.Best() < paths.RoundedUp(exact) {
			t.Fatalf("got %d; want %d/%d", r.Best(), exact, paths.Denominator)
		}
		runs++
		if r.Best() > paths.RoundedUp(exact) {
			misses++
		}
	})
	if misses*50 > runs {
		t.Errorf("%d of %d trees are not cheapest", misses, runs)
	}
}
