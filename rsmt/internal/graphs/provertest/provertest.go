// Package provertest compares a method that proves trees in graphs with brute force, for tests.
package provertest

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

// Alone returns a solver that has one method, no reductions and no first tree. It is told of a
// tree just longer than the optimum, so every test that could drop the optimum is at its tightest.
func Alone(turn run.Turn[*graphs.Problem], optimum core.Length) graphs.Solver {
	return func(r *run.Run, in graphs.Instance) ([]int32, error) {
		r.Found(optimum + 1)
		p := graphs.Open(r, in, nil)
		defer p.Close()
		p.Tidy()
		if len(p.Terminals()) < 2 {
			return nil, run.ErrHeuristic
		}
		stopped := run.TakeTurns(r, p, run.Rota{First: 1000, LeastShare: 1}, turn)
		return p.Tree(), stopped
	}
}

// Draw returns a small graph full of ties. Half are covering problems, whose relaxations are seldom whole.
func Draw(t *rapid.T) graphs.Instance {
	if rapid.Bool().Draw(t, "covering") {
		order, edges, terminals := oracle.Covering(t)
		return graphs.Instance{Order: order, Edges: edges, Terminals: terminals}
	}
	least := core.Length(rapid.IntRange(0, 2).Draw(t, "least cost"))
	order, edges, terminals := oracle.Graph(t, oracle.Shape{Vertices: 22, Edges: 60, Terminals: 8, LeastCost: least})
	return graphs.Instance{Order: order, Edges: edges, Terminals: terminals}
}

// Check has a method prove such graphs alone.
func Check(t *testing.T, turns func() run.Turn[*graphs.Problem]) {
	rapid.Check(t, func(t *rapid.T) {
		in := Draw(t)
		want, edges := oracle.OnGraph(in.Order, in.Edges, in.Terminals), slices.Clone(in.Edges)
		r := run.New(t.Context(), 1, 1<<30)
		chosen, err := Alone(turns(), want)(&r, in)
		var length core.Length
		for _, e := range chosen {
			length += edges[e].Cost
		}
		if want > 0 && (err != nil || !r.Closed() || r.Best() != want || length != want) {
			t.Fatalf("got %d in edges, bounds of %d and %d, and %v; want %d", length, r.Bound(), r.Best(), err, want)
		}
	})
}
