// Package meter holds a parallel search to its budget.
package meter

import (
	"context"
	"sync/atomic"

	"github.com/steiner/steiner/core"
)

// Meter adds up the work and memory of a search's goroutines.
//
// Work only grows, so whether a step exceeds the limit does not depend on the
// order in which its parts are counted.
type Meter struct {
	ctx          context.Context
	budget       core.Budget
	work, memory atomic.Int64
	peak         atomic.Int64 // of memory, as far as threads do not race for it
	overdrawn    atomic.Bool  // in memory
	hopeless     atomic.Bool  // in work
}

// Reset starts a new count.
func (m *Meter) Reset(ctx context.Context, budget core.Budget) {
	m.ctx, m.budget = ctx, budget
	m.work.Store(0)
	m.memory.Store(0)
	m.peak.Store(0)
	m.overdrawn.Store(false)
	m.hopeless.Store(false)
}

// Spend counts work, and reports whether the search may go on.
func (m *Meter) Spend(work int) bool {
	m.work.Add(int64(work))
	return m.Err() == nil
}

// Foresee ends the search now if so much more work would pass the limit.
func (m *Meter) Foresee(work int64) {
	if m.budget.Work > 0 && m.work.Load()+work > m.budget.Work {
		m.hopeless.Store(true)
	}
}

// Hold counts bytes taken, or released if negative, and reports whether they fit.
func (m *Meter) Hold(bytes int) bool {
	held := m.memory.Add(int64(bytes))
	if bytes < 0 {
		m.peak.Store(max(m.peak.Load(), held-int64(bytes)))
	}
	if m.budget.Memory > 0 && held > m.budget.Memory {
		m.overdrawn.Store(true)
	}
	return !m.overdrawn.Load()
}

// Work returns the work counted, or the limit if that was passed.
func (m *Meter) Work() int64 {
	if m.budget.Work > 0 {
		return min(m.work.Load(), m.budget.Work)
	}
	return m.work.Load()
}

// Peak returns the most bytes that were held.
func (m *Meter) Peak() int64 { return max(m.peak.Load(), m.memory.Load()) }

// Threads returns the number of goroutines to use, at least one.
func (m *Meter) Threads() int { return max(m.budget.Threads, 1) }

// Err returns the reason why the search must stop, if any. Once there is one,
// there always is.
func (m *Meter) Err() error {
	switch {
	case m.budget.Work > 0 && m.work.Load() > m.budget.Work, m.hopeless.Load():
		return core.ErrWork
	case m.overdrawn.Load():
		return core.ErrMemory
	}
	return m.ctx.Err()
}

// A Tally gathers one goroutine's work, so that the threads seldom touch the count that they share.
type Tally struct {
	Meter   *Meter
	Work    int64 // not yet passed on
	stopped bool
}

// reportFrom is the work that a tally gathers before it looks at the meter.
const reportFrom = 100_000

// MayGoOn reports whether the budget allows more work. Once it does not, it never does.
func (t *Tally) MayGoOn() bool {
	if t.Work >= reportFrom && !t.stopped {
		t.Flush()
	}
	return !t.stopped
}

// Flush passes the work on. Every tally must end with it.
func (t *Tally) Flush() {
	t.Meter.work.Add(t.Work)
	t.Work, t.stopped = 0, t.Meter.Err() != nil
}
