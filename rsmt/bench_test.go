package rsmt_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/rsmt"
)

// BenchmarkFirstTree reports the time until a large set has its first tree, and its growth from the size before.
func BenchmarkFirstTree(b *testing.B) {
	for dim := 2; dim <= 3; dim++ {
		var smaller float64
		for count := 10_000; count <= 1_000_000; count *= 10 {
			points, _ := gen.Points(gen.Spec{Kind: gen.Bonn, Dim: dim, Points: count, Side: 1e8})
			b.Run(fmt.Sprintf("%dD/%d", dim, count), func(b *testing.B) {
				var total time.Duration
				for b.Loop() {
					ctx, cancel := context.WithCancel(b.Context())
					_, err := rsmt.Solve(ctx, points, rsmt.Options{Progress: func(p rsmt.Progress) {
						if ctx.Err() == nil {
							total += p.Elapsed
						}
						cancel()
					}})
					cancel()
					if err != nil {
						b.Fatal(err)
					}
				}
				each := total.Seconds() / float64(b.N)
				b.ReportMetric(each, "s/first-tree")
				if smaller > 0 {
					b.ReportMetric(each/smaller, "x-smaller")
				}
				smaller = each
			})
		}
	}
}

func BenchmarkSmallNets(b *testing.B) {
	for _, pins := range []int{2, 3, 5, 9, 12} {
		var nets [][]rsmt.Point
		for seed := range uint64(256) {
			nets = append(nets, generate(gen.Bonn, 2, pins, seed))
		}
		b.Run(fmt.Sprint(pins), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				solve(b, nets[i%len(nets)], rsmt.Options{Threads: 1})
			}
		})
	}
}
