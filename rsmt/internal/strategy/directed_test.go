package strategy

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/arborescence"
	"github.com/steiner/steiner/rsmt/internal/presolve"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func loadDirected(t rapid.TB, s *oracle.Scene, terms oracle.Terms) (*presolve.Problem, routing.Terms) {
	in := new(presolve.Problem)
	err := in.LoadAsGiven(inputOf(s), func(terminal int) bool { return terms.PrizeOf(terminal) == oracle.Required })
	if err != nil {
		t.Fatal(err)
	}
	given := routing.Terms{Prizes: make([]core.Length, in.Terminals.Count), Source: -1, IsDownhill: terms.Downhill}
	for terminal, own := range in.TerminalOf {
		given.Prizes[own] = min(given.Prizes[own]+min(terms.PrizeOf(terminal), arborescence.Required), arborescence.Required)
	}
	if terms.Source != nil {
		given.Source = in.TerminalOf[*terms.Source]
	}
	return in, given
}

// withheld returns a problem whose run knows only of a tree of some cost. No part of it that is solved gives it another.
func withheld(t *rapid.T, s *oracle.Scene, terms oracle.Terms, cost core.Length) *routing.Directed {
	in, given := loadDirected(t, s, terms)
	r := run.New(context.Background(), 1, testMemory)
	findsNothing := func(*run.Run, arborescence.Instance) (*arborescence.Tree, error) { return nil, core.ErrWork }
	d, err := routing.NewDirected(&r, in.Scene, in.Terminals, given, findsNothing)
	if err != nil {
		t.Fatal(err)
	}
	// The first tree is made for other prizes, so that the search does not start from a root of the cheapest.
	d.Prizes = slices.Clone(given.Prizes)
	for terminal, prize := range d.Prizes {
		if prize != arborescence.Required {
			d.Prizes[terminal] = core.Length(terminal % 2)
		}
	}
	if err := firstDirectedTree(d); d.Best() == nil {
		t.Fatal("there is no first tree:", err)
	}
	d.Prizes = given.Prizes
	r = run.New(context.Background(), 1, testMemory)
	r.Found(cost)
	return d
}

// proveOnly keeps the tree of a plain problem to itself.
func proveOnly(p *routing.Problem) error {
	twin, _ := routing.NewProblem(p.Run.Nested(1, run.Unlimited), p.Scene, p.Terminals)
	stopped := wholeRoute(twin)
	p.Run.Proved(twin.Run.Bound())
	return stopped
}

// withheldWork lets the search split some nodes, after which it could only go on for ever.
const withheldWork = 3_000_000

var directedBounds = map[string]directedMethod{
	"moats":     (*routing.Directed).BoundByMoats,
	"selection": func(d *routing.Directed) error { return d.Select(withheldWork, proveOnly) },
}

// Each method is told of a tree that is dearer than the cheapest by 1, and must not prove it. The grid must find the cheapest.
func TestNoDirectedMethodPassesTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := oracle.DrawScene(t)
		terms := s.DrawTerms(t)
		want := s.OptimumUnder(terms)
		if want == oracle.None {
			return
		}
		for name, method := range directedBounds {
			d := withheld(t, s, terms, want+1)
			err := method(d)
			if r := d.Run; r.Fault() != nil || r.Bound() > want {
				t.Fatalf("%s: a bound of %d, %v and %v; want %d", name, r.Bound(), r.Fault(), err, want)
			}
		}
		d := withheld(t, s, terms, want+1)
		err := directedGrid(math.Inf(1), run.Unlimited)(d)
		if r := d.Run; !r.Closed() || r.Best() != want {
			t.Fatalf("grid: a bound of %d, a tree of %d and %v; want %d", r.Bound(), r.Best(), err, want)
		}
	})
}
