package run

import "github.com/steiner/steiner/core"

// A Pass is a search under a threshold some quarters of the way from a bound to the best tree,
// with some thousandths of an amount of work.
type Pass struct {
	Quarters    core.Length
	Thousandths int64
}

// SearchUpwards searches under thresholds that rise from floor to just below the best tree. A pass that
// finds nothing proves its threshold a lower bound, and one that finds a tree has found a shortest one.
// Work grows so fast with the threshold that the early passes are nearly free, and tell whether the last can succeed.
func (r *Run) SearchUpwards(floor core.Length, passes []Pass, work int64, search func(limit core.Length, work int64) error) error {
	room := r.Best() - 1 - floor
	for _, pass := range passes {
		if r.Closed() {
			break
		}
		limit := floor + room/4*pass.Quarters + room%4*pass.Quarters/4
		if err := search(limit, work/1000*pass.Thousandths); err != nil {
			return err
		}
	}
	return nil
}
