package main

import (
	"context"
	"fmt"
	"iter"
	"os"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

const traceColumns = "%-18s %9s %9s %9s %14s %14s\n"

// solveTraced solves one instance at a time, so that their traces do not mix.
func solveTraced(ctx context.Context, instances iter.Seq[*format.Instance], o rsmt.Options) iter.Seq[*format.Result] {
	return func(yield func(*format.Result) bool) {
		for in := range instances {
			if in.Err == nil {
				warn("trace of %s", in.Name)
				fmt.Fprintf(os.Stderr, traceColumns, "method", "seconds", "work", "memory", "length", "bound")
			}
			o.Trace = func(turn rsmt.Turn) { printTurn(in, turn) }
			if !yield(in.Solve(ctx, o)) || ctx.Err() != nil {
				return
			}
		}
	}
}

func printTurn(in *format.Instance, turn rsmt.Turn) {
	length := "-"
	if turn.Length >= 0 {
		length = in.Length(turn.Length)
	}
	seconds := fmt.Sprintf("%.4f", turn.Elapsed.Seconds())
	fmt.Fprintf(os.Stderr, traceColumns, turn.Method, seconds, formatCount(turn.Work), formatSize(float64(turn.Memory)), length, in.Length(turn.LowerBound))
}

func formatCount(count int64) string {
	value, unit := float64(count), 0
	for ; value >= 999.5; unit++ {
		value /= 1000
	}
	return fmt.Sprintf("%.3g%s", value, [...]string{"", "k", "M", "G", "T", "P", "E"}[unit])
}
