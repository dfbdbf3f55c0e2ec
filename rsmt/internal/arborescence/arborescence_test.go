package arborescence

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 2000) }

// On small graphs the first tree is mostly the cheapest, and would hide a bound that is too high or a tree that is pruned.
// So these tests find no tree. They ask the oracle what each rule has left.

func open(t *rapid.T) *Problem {
	n := oracle.DrawNetwork(t)
	in := Instance{Arcs: n.Edges, Prizes: make([]core.Length, n.Order), Roots: slices.Compact(slices.Sorted(slices.Values(n.Terminals)))}
	if n.Directed {
		in.Roots = []core.Vertex{n.Terminals[*n.Source]}
	} else {
		in.Arcs = oracle.BothWays(n.Edges)
	}
	for i, v := range n.Terminals {
		in.Prizes[v] = Required
		if n.Prizes != nil {
			in.Prizes[v] = min(n.Prizes[i], Required)
		}
	}
	r := run.New(context.Background(), 1, 1<<30)
	return Open(&r, in)
}

// optimum is tooDear if a network has no tree.
func optimum(n *network) core.Length {
	o := oracle.Network{Order: len(n.vertices), Terminals: []core.Vertex{core.Vertex(n.root)}}
	o.Source, o.Prizes, o.Directed = new(0), []core.Length{0}, true
	for v, own := range n.vertices {
		if own.prize > 0 && int32(v) != n.root {
			o.Terminals, o.Prizes = append(o.Terminals, core.Vertex(v)), append(o.Prizes, own.prize)
		}
	}
	for _, a := range n.arcs {
		if a.cost != deleted {
			o.Edges = append(o.Edges, core.Edge{U: core.Vertex(a.tail), V: core.Vertex(a.head), Cost: a.cost})
		}
	}
	return addCosts(o.Optimum(), n.offset)
}

func TestNoRulePassesTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := open(t)
		n := p.takeRoot()
		want := optimum(n)
		if want == tooDear {
			return
		}
		p.Run.Found(want + 1) // which makes pruning as keen as it can be
		for range 3 {
			p.reduce(n)
			if got := optimum(n); got != want {
				t.Fatalf("reductions leave %d of %d", got, want)
			}
			var guide []int32
			if rapid.Bool().Draw(t, "guided") {
				guide = rapid.SliceOfN(rapid.Int32Range(none, n.order()-1), len(n.vertices), len(n.vertices)).Draw(t, "guide")
			}
			d := p.ascend(n, guide)
			p.eliminate(n, d)
			if got := optimum(n); d.bound > want || got != want {
				t.Fatalf("a bound of %d leaves %d of %d", d.bound, got, want)
			}
		}
	})
}

func TestRankingKeepsARootOfACheapestTree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := open(t)
		s := &p.search
		others := s.Candidates[1:]
		s.Candidates = s.Candidates[:1:1] // as a root with a great prize would hide much
		n := p.takeRoot()
		s.Candidates = others
		n.link()
		d := p.ascend(n, nil)
		s.Rank(addPrizes(d.bound, n.vertices[n.root].prize), func(v core.Vertex) (core.Length, core.Length) { return d.slack[v], d.depth[v] })
		// The trees of a candidate are those without the root, and without the candidates before it.
		for len(s.Candidates) > 0 {
			first, rest := s.Candidates[0], s.Candidates[1:]
			s.Candidates = []Candidate{first}
			if want := optimum(p.takeRoot()); first.bound > want {
				t.Fatalf("the trees of %d have a bound of %d; want at most %d", first.Vertex, first.bound, want)
			}
			s.Candidates = rest
		}
	})
}

func TestBranchingLosesNoTree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := open(t)
		n := p.takeRoot()
		p.reduce(n)
		want, d := optimum(n), p.ascend(n, nil)
		for v := range n.order() {
			if v == n.root || isRequired(n.vertices[v].prize) || want == tooDear {
				continue
			}
			with := n.clone()
			with.link()
			without, bound := with.split(v, d)
			if got := optimum(without); got < bound || min(got, optimum(with)) != want {
				t.Fatalf("%d without vertex %d, whose bound is %d, and %d with it; want %d", got, v, bound, optimum(with), want)
			}
			return
		}
	})
}

// Vertices 1 and 2 reach each other for what each costs in any case, but only one of those ways passes vertex 3.
func TestATreeLeavesOutTheWayBackThatItDoesNotTake(t *testing.T) {
	in := Instance{
		Arcs:   []core.Edge{{U: 0, V: 1, Cost: 3}, {U: 0, V: 2, Cost: 3}, {U: 2, V: 1, Cost: 1}, {U: 1, V: 3, Cost: 1}, {U: 3, V: 2, Cost: 1}},
		Prizes: []core.Length{Required, Required, Required, 0},
		Roots:  []core.Vertex{0},
	}
	r := run.New(context.Background(), 1, 1<<30)
	err := FirstTree(Open(&r, in))
	if err != nil || r.Fault() != nil || r.Best() != 4 {
		t.Fatalf("a tree of %d, %v and %v; want 4", r.Best(), err, r.Fault())
	}
}
