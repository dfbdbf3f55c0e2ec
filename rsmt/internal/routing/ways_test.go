package routing

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/costdist"
	"github.com/steiner/steiner/rsmt/internal/presolve"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/spec"
	"github.com/steiner/steiner/testdata/oracle"
)

// A small scene takes all its ways on one grid. Here each has its own, which starts without the features.
func TestLazyWaysAgreeWithTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := oracle.DrawScene(t)
		terms, _ := s.DrawPaths(t)
		var in presolve.Problem
		input := spec.New(s.Points, s.Weights, s.Obstacles, &s.Scene)
		if input.Check() != nil || in.LoadAsGiven(input, func(terminal int) bool { return terminal == *terms.Source }) != nil {
			return
		}
		r, source := run.New(context.Background(), 1, 1<<30), in.TerminalOf[*terms.Source]
		d, _ := NewDirected(&r, in.Scene, in.Terminals, Terms{Prizes: make([]core.Length, in.Terminals.Count), Source: source, IsDownhill: terms.Downhill}, nil)
		for terminal, want := range s.Direct(terms) {
			own, found := in.TerminalOf[terminal], &survey{costs: make([]core.Length, in.Terminals.Count), isLazy: true}
			if err := d.measureBatch([]int32{own}, found); err != nil || found.costs[own] != min(want, costdist.Never) {
				t.Fatalf("terminal %d: got %d, %v; want %d", terminal, found.costs[own], err, want)
			}
		}
	})
}
