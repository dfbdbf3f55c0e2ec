package localdual

import (
	"fmt"
	"slices"
	"testing"

	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/simd"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

// stepped returns the program of random points on a grid of about so many vertices, after some steps.
func stepped(tb testing.TB, spec gen.Spec, vertices int64, threads int, steps int32) (*program, *run.Run) {
	spec.Kind = gen.Bonn
	points, err := gen.Points(spec)
	if err != nil {
		tb.Fatal(err)
	}
	r := run.New(tb.Context(), threads, 1<<32)
	r.Found(oracle.SpanningTree(points))
	s := NewSolver(&r, points)
	s.vertices = vertices
	s.refine(&r, refinement)
	if spec.Dim == 5 { // one case has an axis that leads only upwards
		s.program.directions[1] = newDirection(s.program.axes[1].bit, barred)
	}
	s.program.stepUntil(&r, steps, 1)
	return s.program, &r
}

func TestKernelsAndThreadsGiveTheSameBits(t *testing.T) {
	for _, spec := range []gen.Spec{{Dim: 2, Points: 9}, {Dim: 3, Points: 40}, {Dim: 5, Points: 12}} {
		var want *program
		simd.Each(func(level simd.Level) {
			got, _ := stepped(t, spec, 6000, 1+int(level), 2*paceEvery+1)
			if want == nil {
				want = got
			}
			same := slices.Equal(got.mean, want.mean) && slices.Equal(got.flows, want.flows) && slices.Equal(got.bundles, want.bundles)
			if !same || !slices.Contains(got.busy, true) {
				t.Errorf("%+v: %v differs from pure Go, or moved no flow", spec, level)
			}
		})
		if spec.Dim == 3 && (len(want.slabs) < 3 || len(want.owner) < parallelEntries) {
			t.Errorf("%+v is too small to test threads", spec)
		}
	}
}

// BenchmarkSweep times one step on every edge and vertex of the whole grid of 100 points in 3-D, on one core.
// Its bytes are those of the arrays, as for the plain copy.
func BenchmarkSweep(b *testing.B) {
	const vectorBytes = 4 * lanes
	p, r := stepped(b, gen.Spec{Dim: 3, Points: 100, Seed: 1}, 1e6, 1, mostSteps)
	arrays := [][]vector{p.potential, p.imbalance, p.mean, p.flows}
	bytes := vectorBytes * int64(3*len(p.mean)+len(p.flows))
	var pureGo float64
	simd.Each(func(level simd.Level) {
		b.Run(fmt.Sprint(level), func(b *testing.B) {
			b.SetBytes(bytes)
			for b.Loop() {
				p.steps, p.weight = idleEvery-1, 0.5 // a step that skips nothing
				for tile := range p.stirred {
					p.stirred[tile] = p.steps + 1
				}
				p.step(r)
			}
			each := b.Elapsed().Seconds() / float64(b.N)
			if level == simd.PureGo {
				pureGo = each
			}
			b.ReportMetric(pureGo/each, "x-go")
		})
	})
	b.Run("copy", func(b *testing.B) {
		b.SetBytes(bytes)
		to := aligned.Make[vector](len(p.flows))
		for b.Loop() {
			for _, from := range arrays {
				copy(to, from)
			}
		}
	})
}
