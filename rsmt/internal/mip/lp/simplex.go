package lp

import "math"

const (
	primalTolerance = 1e-8
	dualTolerance   = 1e-9
	// pricedAtOnce is the most infeasible variables among which one is chosen to leave.
	// In a large program they lie in many independent regions, and any of those will do.
	pricedAtOnce = 200
	// leastWeight keeps the errors of the weights' updates from making one negative.
	leastWeight = 1e-4
	// underrated is how many times its true weight may exceed the estimate for a variable to leave all the same.
	underrated = 4
	// pivotAgreement is the relative difference allowed between a pivot as its row and its column give it.
	pivotAgreement = 1e-6
	// variableWork is counted for each variable in a pass over all.
	variableWork = 4
)

// scratch is the working memory of the simplex.
type scratch struct {
	inverseRow vector // of the leaving variable, by the positions of the rows
	pivotRow   vector // by variable
	column     vector // by position
	weights    vector // by position
	infeasible []variable
	listed     []bool // by variable: whether it is in infeasible
	cursor     int    // in infeasible
	candidates []candidate
	leaving    variable
	sums       sums // by column
}

// Solve pivots until the solution is optimal or its objective passes cutoff, or for about so much work.
// A later call goes on from there.
func (s *Solver) Solve(cutoff float64, work int64) Status {
	s.prepare()
	workingCutoff, end := (cutoff-s.pricing.offset)/s.pricing.unit, s.work+s.basis.work+work
	for s.work+s.basis.work < end {
		if s.state.objective > workingCutoff {
			return CutOff
		}
		leaving := s.chooseLeaving()
		if leaving < 0 {
			return Optimal
		}
		stepped := s.pivot(leaving)
		switch fresh := len(s.basis.replaced) == 0; {
		case !stepped && fresh:
			return Infeasible
		case !stepped || s.basis.isWorn():
			s.dirty.factor = true
			s.prepare()
		}
	}
	return OutOfWork
}

// prepare brings the matrix, the factor and the solution up to date with whatever has changed.
func (s *Solver) prepare() {
	if s.dirty.matrix {
		s.buildMatrix()
		s.scratch.pivotRow.resize(len(s.state.value))
	}
	if s.dirty.matrix || s.dirty.factor {
		s.basis.factorise(&s.matrix, s.state.basic, s.Threads)
		for _, v := range [...]*vector{&s.scratch.inverseRow, &s.scratch.column, &s.scratch.weights} {
			v.resize(s.basis.capacity())
		}
		s.computeReducedCosts()
		s.placeNonbasics()
		s.computeValues()
	} else if s.dirty.values {
		s.moveNonbasics()
	}
	s.dirty.matrix, s.dirty.factor, s.dirty.values = false, false, false
	s.listInfeasible()
}

func (s *Solver) computeReducedCosts() {
	f, duals := &s.basis, &s.scratch.inverseRow
	for at, v := range f.variableAt {
		duals.add(int32(at), s.pricing.working[v])
	}
	f.solveTransposed(duals)
	copy(s.state.reduced, s.pricing.working)
	for _, at := range duals.places {
		line := s.matrix.byRow.line(f.rowAt[at])
		for _, e := range line {
			s.state.reduced[e.at] -= float64(duals.values[at] * e.value)
		}
		s.work += int64(len(line))
	}
	duals.clear()
}

// rowDual returns the dual of a row under the working costs.
func (s *Solver) rowDual(i int) float64 {
	logical := len(s.costs) + i
	return s.state.reduced[logical] - s.pricing.working[logical]
}

// place returns the bound at which a nonbasic variable's reduced cost has the right sign, and sets its move.
func (s *Solver) place(v variable) float64 {
	st := &s.state
	if st.lower[v] == st.upper[v] {
		st.move[v] = 0
		return st.lower[v]
	}
	if st.move[v] == 0 {
		st.move[v] = 1
		if st.value[v] >= st.upper[v] {
			st.move[v] = -1
		}
	}
	switch signed := float64(st.move[v]) * st.reduced[v]; {
	case signed < -s.pricing.slack:
		st.move[v] = -st.move[v]
	case signed < 0:
		s.shift(v)
	}
	if st.move[v] > 0 {
		return st.lower[v]
	}
	return st.upper[v]
}

// shift changes a nonbasic variable's cost so that its reduced cost is zero.
func (s *Solver) shift(v variable) {
	st := &s.state
	s.pricing.working[v] -= st.reduced[v]
	st.objective -= float64(st.reduced[v] * st.value[v])
	st.reduced[v] = 0
}

func (s *Solver) placeNonbasics() {
	st := &s.state
	for v, basic := range st.basic {
		if basic {
			st.move[v], st.reduced[v] = 0, 0
		} else {
			st.value[v] = s.place(variable(v))
		}
	}
}

// moveNonbasics follows a change of the columns' bounds.
func (s *Solver) moveNonbasics() {
	st := &s.state
	for v := range variable(len(s.costs)) {
		if !st.basic[v] {
			s.setValue(v, s.place(v))
		}
	}
	s.followNonbasics()
	s.work += variableWork * int64(len(s.costs))
}

// setValue moves a nonbasic variable. The basic ones do not move until followNonbasics.
func (s *Solver) setValue(v variable, value float64) {
	st := &s.state
	if change := value - st.value[v]; change != 0 {
		st.value[v] = value
		st.objective += float64(change * st.reduced[v])
		s.basis.addColumn(&s.scratch.weights, s.matrix.byColumn.line(v), change)
	}
}

func (s *Solver) followNonbasics() {
	s.basis.solve(&s.scratch.weights, false)
	s.moveBasics(&s.scratch.weights, 1)
	s.scratch.weights.clear()
}

// moveBasics subtracts a multiple of a solved column from the basic variables.
func (s *Solver) moveBasics(column *vector, factor float64) {
	for _, at := range column.places {
		v := s.basis.variableAt[at]
		s.state.value[v] -= float64(factor * column.values[at])
		s.watch(v)
	}
}

func (s *Solver) computeValues() {
	st, f, sums := &s.state, &s.basis, &s.scratch.column
	for row, constant := range s.matrix.constant {
		sums.add(f.rowPlace[row], -constant)
	}
	for v, basic := range st.basic {
		if !basic && st.value[v] != 0 {
			f.addColumn(sums, s.matrix.byColumn.line(variable(v)), -st.value[v])
		}
	}
	f.solve(sums, false)
	for at, v := range f.variableAt {
		st.value[v] = sums.values[at]
	}
	sums.clear()
	st.objective = 0
	for v, x := range st.value {
		st.objective += float64(x * s.pricing.working[v])
	}
	s.work += 3 * variableWork * int64(len(st.value))
}

// excess returns by how much a variable is above its upper bound, or below its lower one if negative.
func (st *state) excess(v variable) float64 {
	switch x := st.value[v]; {
	case x > st.upper[v]+primalTolerance:
		return x - st.upper[v]
	case x < st.lower[v]-primalTolerance:
		return x - st.lower[v]
	}
	return 0
}

func (s *Solver) listInfeasible() {
	w := &s.scratch
	w.infeasible, w.listed = w.infeasible[:0], zeroed(w.listed, len(s.state.value))
	for at, v := range s.basis.variableAt {
		if s.basis.scale[at] != 0 {
			s.watch(v)
		}
	}
	s.work += variableWork * int64(len(s.rows))
}

func (s *Solver) watch(v variable) {
	if w := &s.scratch; !w.listed[v] && s.state.excess(v) != 0 {
		w.infeasible, w.listed[v] = append(w.infeasible, v), true
	}
}

// chooseLeaving returns an infeasible variable whose dual edge is steep, with its row of the inverse, or -1.
func (s *Solver) chooseLeaving() variable {
	st, row := &s.state, &s.scratch.inverseRow
	for {
		row.clear()
		leaving := s.steepest()
		if leaving < 0 {
			return -1
		}
		s.basis.inverseRow(row, leaving)
		estimate := st.weight[leaving]
		st.weight[leaving] = 0
		for _, at := range row.places {
			st.weight[leaving] += float64(row.values[at] * row.values[at])
		}
		if !(st.weight[leaving] > underrated*estimate) {
			return leaving
		}
	}
}

func (s *Solver) steepest() variable {
	st, w := &s.state, &s.scratch
	best, bestMerit, priced := variable(-1), 0.0, 0
	for priced < min(pricedAtOnce, len(w.infeasible)) {
		if w.cursor >= len(w.infeasible) {
			w.cursor = 0
		}
		v := w.infeasible[w.cursor]
		excess := st.excess(v)
		if excess == 0 {
			last := len(w.infeasible) - 1
			w.infeasible[w.cursor], w.listed[v] = w.infeasible[last], false
			w.infeasible = w.infeasible[:last]
			continue
		}
		if best < 0 || excess*excess > bestMerit*st.weight[v] {
			best, bestMerit = v, excess*excess/st.weight[v]
		}
		w.cursor++
		priced++
	}
	s.work += variableWork * int64(priced+1)
	return best
}

// pivot exchanges a variable for one that the ratio test picks. It reports false
// if there is none, or if the factor is too inexact to tell.
func (s *Solver) pivot(leaving variable) bool {
	st, f, w := &s.state, &s.basis, &s.scratch
	w.leaving = leaving
	s.computePivotRow()
	excess := st.excess(leaving)
	entering, flips := s.ratioTest(excess)
	if entering < 0 {
		return false
	}
	f.addColumn(&w.column, s.matrix.byColumn.line(entering), 1)
	f.solve(&w.column, true)
	defer w.column.clear()
	pivot, byRow := w.column.values[f.place[leaving]], w.pivotRow.values[entering]
	if pivot == 0 || len(f.replaced) > 0 && math.Abs(pivot-byRow) > pivotAgreement*math.Abs(pivot) {
		return false
	}
	if len(flips) > 0 {
		for _, c := range flips {
			st.move[c.variable] = -st.move[c.variable]
			s.setValue(c.variable, st.lower[c.variable]+st.upper[c.variable]-st.value[c.variable])
		}
		s.followNonbasics()
	}
	if float64(st.move[entering])*st.reduced[entering] < 0 {
		s.shift(entering)
	}
	s.stepValues(leaving, entering, excess, pivot)
	s.stepReducedCosts(st.reduced[entering] / byRow)
	s.stepWeights(leaving, entering, pivot)
	st.basic[leaving], st.basic[entering] = false, true
	st.move[entering], st.reduced[entering] = 0, 0
	f.update(leaving, entering, pivot)
	return true
}

func (s *Solver) computePivotRow() {
	w := &s.scratch
	w.pivotRow.clear()
	for _, at := range w.inverseRow.places {
		line := s.matrix.byRow.line(s.basis.rowAt[at])
		w.pivotRow.addLine(line, w.inverseRow.values[at])
		s.work += entryWork * int64(len(line))
	}
	w.pivotRow.listMarked()
	s.work += int64(2*placeWork*len(w.pivotRow.places) + len(w.pivotRow.marks))
}

// stepValues moves the entering variable until the leaving one is at the bound that it had passed.
func (s *Solver) stepValues(leaving, entering variable, excess, pivot float64) {
	st := &s.state
	bound, move := st.lower[leaving], int8(1)
	if excess > 0 {
		bound, move = st.upper[leaving], -1
	}
	if st.lower[leaving] < st.upper[leaving] {
		st.move[leaving] = move
	}
	step := (st.value[leaving] - bound) / pivot
	s.moveBasics(&s.scratch.column, step)
	st.value[leaving] = bound
	st.value[entering] += step
	st.objective += float64(step * st.reduced[entering])
	s.watch(entering)
}

func (s *Solver) stepReducedCosts(step float64) {
	row, reduced := &s.scratch.pivotRow, s.state.reduced
	for _, v := range row.places {
		reduced[v] -= float64(step * row.values[v])
	}
}

// stepWeights is Forrest and Goldfarb's update of the dual steepest-edge weights.
func (s *Solver) stepWeights(leaving, entering variable, pivot float64) {
	st, w := &s.state, &s.scratch
	products := &w.weights
	for _, at := range w.inverseRow.places {
		products.add(at, w.inverseRow.values[at])
	}
	s.basis.solve(products, false)
	own := st.weight[leaving]
	for _, at := range w.column.places {
		v, ratio := s.basis.variableAt[at], w.column.values[at]/pivot
		change := float64(ratio * (float64(ratio*own) - float64(2*products.values[at])))
		st.weight[v] = max(st.weight[v]+change, leastWeight)
	}
	st.weight[entering] = max(own/(pivot*pivot), leastWeight)
	products.clear()
}
