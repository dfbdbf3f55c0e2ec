package run

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/meter"
)

// Unlimited is more work than any run does, and can still be multiplied by a small number.
// An amount of work or memory is always meant as it stands: zero is none.
const Unlimited int64 = 1 << 58

// Count adds what a search did, and notes the most bytes that it held.
func (r *Run) Count(s core.Stats, bytes int64) {
	r.Stats.Labels += s.Labels
	r.Stats.Pruned += s.Pruned
	r.Stats.Work += s.Work
	r.notePeak(bytes)
}

// Spend adds work, in the units of [core.Budget].
func (r *Run) Spend(work int64) { r.Stats.Work += work }

// Free returns the bytes that nothing holds.
func (r *Run) Free() int64 { return max(r.free, 0) }

// Room returns the bytes that can be held and still leave a quarter of
// the free memory, for a search beside them and for garbage.
func (r *Run) Room() int64 { return r.Free() - r.Free()/4 }

// Fits reports whether there is room for so many bytes. If there is, they count towards the turn's peak.
func (r *Run) Fits(bytes int64) bool {
	if bytes > r.Room() {
		return false
	}
	r.notePeak(bytes)
	return true
}

// Hold counts bytes as in use, whether they fit or not, until release is called.
func (r *Run) Hold(bytes int64) (release func()) {
	r.free -= bytes
	r.notePeak(0)
	return func() { r.free += bytes }
}

// Budget returns the budget for a search that may take so much work, and all the free memory.
func (r *Run) Budget(work int64) core.Budget {
	work = min(work, r.maxWork-r.Stats.Work)
	// A core.Budget takes zero for no limit.
	return core.Budget{Threads: r.Threads, Memory: max(r.free, 1), Work: max(work, 1)}
}

// Meter returns what several goroutines count their work and bytes against, in place of the run, which
// belongs to one. It allows so much work, and the run's room. [Run.CountMeter] must follow.
func (r *Run) Meter(work int64) *meter.Meter {
	m, budget := new(meter.Meter), r.Budget(work)
	budget.Memory = max(r.Room(), 1)
	m.Reset(r.Context, budget)
	return m
}

// CountMeter takes over what a meter has counted.
func (r *Run) CountMeter(m *meter.Meter) { r.Count(core.Stats{Work: m.Work()}, m.Peak()) }

// Nested returns a run for another problem, which r must [Run.Absorb] when it is done.
// It is one of so many at a time, which share r's threads and free memory.
func (r *Run) Nested(atOnce int, work int64) *Run {
	nested := New(r.Context, max(r.Threads/atOnce, 1), r.Free()/int64(atOnce))
	nested.maxWork = min(work, r.maxWork-r.Stats.Work)
	return &nested
}

// Part returns a nested run for r's own goroutine, whose turns are traced as r's are.
func (r *Run) Part(work int64) *Run {
	part := r.Nested(1, work)
	part.trace = r.trace
	return part
}

// Absorb takes over the counts and any fault of a nested run.
func (r *Run) Absorb(nested *Run) {
	r.Count(nested.Stats, 0)
	r.Fail(nested.fault)
}

// PassBoundsTo reports r's phases and bounds to the run of a problem whose trees cost at least unit times as much as r's, less a rebate.
func (r *Run) PassBoundsTo(outer *Run, unit, rebate core.Length) {
	r.Observe = func(phase string, _, bound core.Length) {
		outer.Proved(bound*unit - rebate)
		outer.Enter(phase)
	}
}
