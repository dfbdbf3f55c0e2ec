package run

import "github.com/steiner/steiner/core"

// Unlimited is more work than any run does, and can still be multiplied by a small number.
// An amount of work or memory is always meant as it stands: zero is none.
const Unlimited int64 = 1 << 58

// Count adds what a method did.
func (r *Run) Count(s core.Stats) {
	r.Stats.Labels += s.Labels
	r.Stats.Pruned += s.Pruned
	r.Stats.Work += s.Work
}

// Spend adds work, in the units of [core.Budget].
func (r *Run) Spend(work int64) { r.Stats.Work += work }

// Free returns the bytes that nothing holds.
func (r *Run) Free() int64 { return max(r.free, 0) }

// Room returns the bytes that can be held and still leave a quarter of
// the free memory, for a search beside them and for garbage.
func (r *Run) Room() int64 { return r.Free() - r.Free()/4 }

// Fits reports whether there is room for so many bytes.
func (r *Run) Fits(bytes int64) bool { return bytes <= r.Room() }

// Hold counts bytes as in use, whether they fit or not, until release is called.
func (r *Run) Hold(bytes int64) (release func()) {
	r.free -= bytes
	return func() { r.free += bytes }
}

// Budget returns the budget for a search that may take so much work, and all the free memory.
func (r *Run) Budget(work int64) core.Budget {
	work = min(work, r.maxWork-r.Stats.Work)
	// A core.Budget takes zero for no limit.
	return core.Budget{Threads: r.Threads, Memory: max(r.free, 1), Work: max(work, 1)}
}

// Nested returns a run for another problem, which r must [Run.Absorb] when it is done.
// It is one of so many at a time, which share r's threads and free memory.
func (r *Run) Nested(atOnce int, work int64) *Run {
	nested := New(r.Context, max(r.Threads/atOnce, 1), r.Free()/int64(atOnce))
	nested.maxWork = min(work, r.maxWork-r.Stats.Work)
	return &nested
}

// Absorb takes over the counts and any fault of a nested run.
func (r *Run) Absorb(nested *Run) {
	r.Count(nested.Stats)
	r.Fail(nested.fault)
}
