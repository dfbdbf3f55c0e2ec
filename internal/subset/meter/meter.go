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
	overdrawn    atomic.Bool
}

// Reset starts a new count.
func (m *Meter) Reset(ctx context.Context, budget core.Budget) {
	m.ctx, m.budget = ctx, budget
	m.work.Store(0)
	m.memory.Store(0)
	m.overdrawn.Store(false)
}

// Spend counts work, and reports whether the search may go on.
func (m *Meter) Spend(work int) bool {
	m.work.Add(int64(work))
	return m.Err() == nil
}

// Foresee ends the search now if so much more work would pass the limit.
func (m *Meter) Foresee(work int64) {
	if m.budget.Work > 0 && m.work.Load()+work > m.budget.Work {
		m.work.Add(work)
	}
}

// Hold counts bytes taken, or released if negative, and reports whether they fit.
func (m *Meter) Hold(bytes int) bool {
	if held := m.memory.Add(int64(bytes)); m.budget.Memory > 0 && held > m.budget.Memory {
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

// Threads returns the number of goroutines to use, at least one.
func (m *Meter) Threads() int { return max(m.budget.Threads, 1) }

// Err returns the reason why the search must stop, if any. Once there is one,
// there always is.
func (m *Meter) Err() error {
	switch {
	case m.budget.Work > 0 && m.work.Load() > m.budget.Work:
		return core.ErrWork
	case m.overdrawn.Load():
		return core.ErrMemory
	}
	return m.ctx.Err()
}
