package lp

import "math"

// Certificate is a lower bound on the objective of every solution within the columns' bounds
// at the time. Its zero value is ready for Certify.
//
// For any duals y at all, c·x = y·(Ax) + (c - yA)·x. Each row's sum and each column is then taken at
// whichever of its bounds makes its term least (Neumaier and Shcherbina, 2004). All of this is exact.
type Certificate struct {
	bound   wide
	duals   []wide // by row
	reduced []wide // by column
}

// Bound returns the bound, rounded up as it may be for solutions in whole numbers.
func (c *Certificate) Bound() int64 { return c.bound.ceiling() }

// Preferred returns the value that a free column has in the bound, and the bound on the solutions with the other.
func (c *Certificate) Preferred(column int32) (value int8, otherwise int64) {
	reduced := c.reduced[column]
	if reduced.isNegative() {
		value = 1
	}
	return value, c.bound.plus(reduced.abs()).ceiling()
}

// Certify makes c the certificate of the present duals.
func (s *Solver) Certify(c *Certificate) {
	c.duals = zeroed(c.duals, len(s.rows))
	for i := range s.rows {
		dual := rounded(s.rowDual(i) * s.pricing.unit)
		if s.pricing.refined() {
			dual = dual.plus(s.pricing.base[i])
		}
		// The dual of a row that does not bind is zero but for rounding.
		if s.Binds(i) && dual.isDual() {
			c.duals[i] = dual
		}
	}
	c.reduced = zeroed(c.reduced, len(s.costs))
	for j, cost := range s.costs {
		c.reduced[j] = wideOf(cost)
	}
	s.evaluate(c)
}

// ProvesInfeasible checks the claim of the last solve. Without costs every solution has the
// objective zero, so a bound above that leaves none.
func (s *Solver) ProvesInfeasible() bool {
	const raySize = 1 << 40
	w := &s.scratch
	scale := math.Copysign(raySize/math.Sqrt(s.state.weight[w.leaving]), s.state.excess(w.leaving))
	c := Certificate{duals: make([]wide, len(s.rows)), reduced: make([]wide, len(s.costs))}
	for _, at := range w.inverseRow.places {
		c.duals[s.basis.rowAt[at]] = rounded(w.inverseRow.values[at] * scale)
	}
	s.evaluate(&c)
	return c.Bound() > 0
}

// evaluate turns the costs in c into reduced ones, and sums the bound.
func (s *Solver) evaluate(c *Certificate) {
	c.bound = wide{}
	for i, r := range s.rows {
		dual := c.duals[i]
		if dual == (wide{}) {
			continue
		}
		side := r.Lo
		if dual.isNegative() {
			side = r.Hi
		}
		c.bound = c.bound.plus(dual.times(side))
		for _, t := range r.Terms {
			c.reduced[t.Column] = c.reduced[t.Column].minus(dual.times(int64(t.Coefficient)))
		}
		s.work += 2 * entryWork * int64(len(r.Terms))
	}
	for j, reduced := range c.reduced {
		atOne := s.state.lower[j] == 1 || reduced.isNegative() && s.state.upper[j] == 1
		if atOne {
			c.bound = c.bound.plus(reduced)
		}
	}
	s.work += 2 * variableWork * int64(len(s.state.value))
}
