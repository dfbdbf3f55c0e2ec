// Package lp solves sparse linear programs whose variables lie between 0 and 1
// and whose data are integers, and proves bounds on them in integers.
//
// The method is the bounded dual simplex (Koberstein, "The dual simplex method,
// techniques for a fast and stable implementation", 2005), with steepest-edge
// pricing, the bound-flipping ratio test, perturbed costs, and a sparse LU
// factorisation under Forrest-Tomlin updates. Rows come and go under a warm start.
//
// Each row has a logical variable, equal to its sum. It is bounded on both sides,
// as the columns are, so any basis becomes dual feasible by moving the nonbasic
// variables to the right bounds, and there is no first phase.
//
// The simplex works in floats, and only proposes. [Solver.Certify] turns its duals,
// whatever they are, into a true bound. No product is fused with a sum, so the
// floats are the same on every processor.
package lp

import (
	"math"
	"slices"
)

// Term is a column with its coefficient.
type Term struct{ Column, Coefficient int32 }

// Row requires the sum of its terms, each column at most once, to be from Lo to Hi.
// The magnitudes of the coefficients of all rows must sum to less than 2^36.
type Row struct {
	Terms  []Term
	Lo, Hi int64
}

// NoBound is the Hi, and its negative the Lo, of a row that has none.
const NoBound = math.MaxInt64

// Status is how a solve ended.
type Status int

// The statuses. All are claims of the floats.
const (
	Optimal    Status = iota
	Infeasible        // [Solver.ProvesInfeasible] checks it
	CutOff            // the objective has passed the cutoff
	OutOfWork
)

// A variable is a column, by its number, or the logical of row i, as the number of columns plus i.
type variable = int32

// Solver holds a program that minimises, and a basis for it.
type Solver struct {
	// Threads is the number of cores to use. It changes no result.
	Threads int

	costs   []int64
	rows    []Row
	frozen  []bool // by column: its bounds will not change again
	matrix  matrix
	pricing costs
	state   state
	basis   factor
	dirty   struct{ matrix, factor, values bool }
	scratch scratch
	views   []Solver // by thread, for cuts
	work    int64
}

// state is what a pivot changes, by variable.
type state struct {
	lower, upper []float64
	value        []float64
	reduced      []float64 // cost
	weight       []float64 // of a basic variable: the squared norm of its row of the inverse
	move         []int8    // the sign of the way in which a nonbasic variable is free to move
	basic        []bool
	objective    float64
}

// New returns a solver for columns with the given costs, of magnitude at most 2^60, and no rows.
func New(costs []int64) *Solver {
	s := &Solver{Threads: 1, costs: costs, frozen: make([]bool, len(costs))}
	for range costs {
		s.state.add(0, 1, false)
	}
	s.resetCosts()
	s.dirty.matrix = true
	return s
}

func (st *state) add(lower, upper float64, basic bool) {
	st.lower, st.upper = append(st.lower, lower), append(st.upper, upper)
	st.value, st.reduced = append(st.value, lower), append(st.reduced, 0)
	st.weight, st.move = append(st.weight, 1), append(st.move, 0)
	st.basic = append(st.basic, basic)
}

// Rows returns the number of rows.
func (s *Solver) Rows() int { return len(s.rows) }

// AddRow appends a row, and keeps its terms.
func (s *Solver) AddRow(r Row) {
	var least, most int64
	for _, t := range r.Terms {
		least += int64(min(t.Coefficient, 0))
		most += int64(max(t.Coefficient, 0))
	}
	// A row that no sum meets keeps the bound that it misses, so that the solve finds no solution.
	r.Lo, r.Hi = min(max(r.Lo, least), r.Hi), max(min(r.Hi, most), r.Lo)
	s.rows = append(s.rows, r)
	s.state.add(float64(r.Lo), float64(r.Hi), true)
	s.pricing.addRow()
	s.dirty.matrix = true
}

// Binds reports whether row i holds the solution in place, and so cannot be removed.
func (s *Solver) Binds(i int) bool { return !s.state.basic[len(s.costs)+i] }

// RemoveRows removes the rows for which unwanted is true, none of which may bind. The others close up in order.
func (s *Solver) RemoveRows(unwanted func(i int) bool) {
	if s.pricing.refined() {
		s.resetCosts()
	}
	st, n, kept := &s.state, len(s.costs), 0
	for i, r := range s.rows {
		if unwanted(i) {
			continue
		}
		from, to := n+i, n+kept
		s.rows[kept], s.pricing.working[to] = r, s.pricing.working[from]
		st.lower[to], st.upper[to], st.value[to] = st.lower[from], st.upper[from], st.value[from]
		st.reduced[to], st.weight[to] = st.reduced[from], st.weight[from]
		st.move[to], st.basic[to] = st.move[from], st.basic[from]
		kept++
	}
	s.dirty.matrix = s.dirty.matrix || kept < len(s.rows)
	clear(s.rows[kept:])
	s.rows, n = s.rows[:kept], n+kept
	s.pricing.working = s.pricing.working[:n]
	st.lower, st.upper, st.value = st.lower[:n], st.upper[:n], st.value[:n]
	st.reduced, st.weight, st.move, st.basic = st.reduced[:n], st.weight[:n], st.move[:n], st.basic[:n]
}

// Fix holds a column at 0 or 1.
func (s *Solver) Fix(column int32, value int8) { s.setBounds(column, float64(value), float64(value)) }

// Release undoes Fix, unless the column is frozen.
func (s *Solver) Release(column int32) { s.setBounds(column, 0, 1) }

// Freeze is Fix for good, which lets the column drop out of the matrix.
func (s *Solver) Freeze(column int32, value int8) {
	s.Fix(column, value)
	s.frozen[column] = true
}

// IsFree reports whether a column is not fixed.
func (s *Solver) IsFree(column int32) bool { return s.state.lower[column] < s.state.upper[column] }

func (s *Solver) setBounds(column int32, lower, upper float64) {
	if !s.frozen[column] {
		s.state.lower[column], s.state.upper[column] = lower, upper
		s.dirty.values = true
	}
}

// Values returns those of the columns, valid until the next change.
func (s *Solver) Values() []float64 { return s.state.value[:len(s.costs)] }

// ReducedCosts returns those of the columns in some unit, valid until the next change.
func (s *Solver) ReducedCosts() []float64 { return s.state.reduced[:len(s.costs)] }

// Objective returns about the bound that the duals give.
func (s *Solver) Objective() float64 { return s.pricing.trueObjective(s.state.objective) }

// Work returns the work done since it was last called, in units of very roughly a nanosecond.
func (s *Solver) Work() int64 {
	work := s.work + s.basis.work
	s.work, s.basis.work = 0, 0
	return work
}

// Bytes counted for a variable and for an entry of the matrix or its factors, with room for slices to grow.
const variableBytes, rowBytes, entryBytes = 150, 400, 48

// Bytes returns about how much memory the solver holds.
func (s *Solver) Bytes() int64 {
	entries := len(s.matrix.byRow.entries) + s.basis.entries()
	return variableBytes*int64(len(s.state.value)) + rowBytes*int64(len(s.rows)) + entryBytes*int64(entries)
}

// Snapshot is a basis to return to. Its zero value is ready for Save.
type Snapshot struct {
	state  state
	costs  []float64
	factor checkpoint
}

// Save notes the present bounds and basis. The solver must have solved since its last change.
func (s *Solver) Save(to *Snapshot) {
	to.state.copy(&s.state)
	to.costs = append(to.costs[:0], s.pricing.working...)
	to.factor = s.basis.checkpoint()
}

// Restore returns to a snapshot. No rows may have come or gone since, and no refinement.
func (s *Solver) Restore(from *Snapshot) {
	s.state.copy(&from.state)
	copy(s.pricing.working, from.costs)
	s.dirty.factor = !s.basis.rollBack(from.factor)
	s.dirty.values = s.dirty.factor
	s.work += int64(len(from.costs))
}

func (st *state) copy(from *state) {
	st.lower, st.upper = append(st.lower[:0], from.lower...), append(st.upper[:0], from.upper...)
	st.value, st.reduced = append(st.value[:0], from.value...), append(st.reduced[:0], from.reduced...)
	st.weight, st.move = append(st.weight[:0], from.weight...), append(st.move[:0], from.move...)
	st.basic, st.objective = append(st.basic[:0], from.basic...), from.objective
}

// zeroed returns n zeros, in the memory of reuse if that is large enough.
func zeroed[T any](reuse []T, n int) []T {
	reuse = slices.Grow(reuse[:0], n)[:n]
	clear(reuse)
	return reuse
}
