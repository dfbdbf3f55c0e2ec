package batch

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"
)

func TestResultsKeepTheirOrderAndLargeProblemsTakeTurns(t *testing.T) {
	var large atomic.Int32
	isSmall := func(n int) bool { return n%7 != 0 }
	plan := Plan[int, int]{Threads: 4, Size: func(n int) (int, bool) { return 5, isSmall(n) }}
	plan.Solve = func(_ context.Context, n, threads int) int {
		if !isSmall(n) {
			defer large.Add(-1)
			if large.Add(1) > 1 || threads != plan.Threads {
				t.Errorf("problem %d has company, or only %d threads", n, threads)
			}
		}
		return n
	}
	problems := make([]int, 2000)
	for i := range problems {
		problems[i] = i
	}
	if got := slices.Collect(plan.Run(t.Context(), slices.Values(problems))); !slices.Equal(got, problems) {
		t.Errorf("got %v", got)
	}
}
