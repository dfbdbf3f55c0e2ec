package run

import (
	"testing"

	"github.com/steiner/steiner/core"
)

// The bound gains one for each unit of work, and the tree so many sixteenths.
func TestWorkGoesWhereTheGapShrinksFastest(t *testing.T) {
	for _, c := range []struct{ sixteenths, wantShare int64 }{{32, 1}, {4, 4}, {1, 10}, {0, 10}} {
		r := New(t.Context(), 1, 1<<20)
		r.Found(1 << 50)
		var forTree, forBound int64
		improve := func(r *Run, work int64) error {
			r.Spend(work)
			r.Found(r.Best() - core.Length(work*c.sixteenths/16))
			forTree += work
			return core.ErrWork
		}
		bound := func(r *Run, work int64) error {
			r.Spend(work)
			r.Proved(r.Bound() + core.Length(work))
			forBound += work
			return core.ErrWork
		}
		r.maxWork = 1 << 30
		err := TakeTurns(&r, &r, Rota{First: 1000, LeastShare: 10}, bound, improve)
		// The run ends in either method's turn, so the tree may lack its last.
		if share := float64(forBound) / float64(forTree); err != nil || share < 0.9*float64(c.wantShare) || share > 2.1*float64(c.wantShare) {
			t.Errorf("%+v: the bound got %.1f times the tree's work, %v", c, share, err)
		}
	}
}
