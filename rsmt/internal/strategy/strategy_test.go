package strategy

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/graphs/dicut"
	"github.com/steiner/steiner/rsmt/internal/graphs/fullcomp"
	"github.com/steiner/steiner/rsmt/internal/graphs/provertest"
	"github.com/steiner/steiner/rsmt/internal/mip/branchcut"
	"github.com/steiner/steiner/rsmt/internal/mip/hypermst"
	"github.com/steiner/steiner/rsmt/internal/points"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 1000) }

const testMemory = 1 << 30

var provers = map[string]func() run.Turn[*graphs.Problem]{
	"directed cuts":   func() run.Turn[*graphs.Problem] { return dicut.Turns(branchcut.Tuned) },
	"full components": func() run.Turn[*graphs.Problem] { return fullcomp.Turns(hypermst.Tuned) },
}

func TestEachProverMatchesTheOracleAmongObstacles(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := oracle.DrawScene(t)
		s.Scene = hanan.Scene{}
		if s.Dim != 2 || len(s.Points) < 2 || s.Optimum() == oracle.None {
			return
		}
		want := s.Optimum()
		for name, turns := range provers {
			p := openScene(t, inputOf(s))
			g, err := p.WholeGraph(core.MaxLength, true)
			if err == nil && len(g.Terminals) > 1 {
				_, err = provertest.Alone(turns(), want)(p.Run, g.Instance)
			}
			if err != nil || want > 0 && (!p.Run.Closed() || p.Run.Best() != want) {
				t.Fatalf("%s: got %d, a bound of %d and %v; want %d", name, p.Run.Best(), p.Run.Bound(), err, want)
			}
		}
	})
}

func TestPointsAsAGraphMatchTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		distinct := oracle.SmallPoints(t, 2, 7)
		r, p := run.New(t.Context(), 1, testMemory), new(points.Problem)
		p.Reset(&r, distinct)
		err := pointsAsGraph(p, hanan.NewGrid(distinct))
		if got, want := wire.LengthOf(distinct, p.Tree), oracle.OnPoints(distinct); err != nil || got != want {
			t.Fatalf("got %d and %v, want %d", got, err, want)
		}
	})
}

func TestProjectionBoundsTheOracleAndMeetsItIfFlat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		distinct := oracle.Clusters(t, 2, 6)
		dim, want := rapid.IntRange(1, len(distinct[0])).Draw(t, "axes kept"), oracle.OnPoints(distinct)
		r, p := run.New(t.Context(), 1, testMemory), new(points.Problem)
		p.Reset(&r, distinct)
		err := solveProjected(p, dim, run.Unlimited)
		isFlat := points.Project(distinct, dim).Thickness == 0
		if err != nil || r.Fault() != nil || r.Bound() > want || p.Length < want || isFlat && !r.Closed() {
			t.Fatalf("got %d to %d and %v, want %d", r.Bound(), p.Length, err, want)
		}
	})
}
