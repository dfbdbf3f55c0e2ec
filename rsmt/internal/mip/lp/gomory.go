package lp

import (
	"context"
	"math"

	"github.com/steiner/steiner/internal/par"
)

const (
	// maxDenominator is the greatest that a row of the inverse may have to give a cut.
	maxDenominator = 60
	// wholeTolerance is how near a whole number a multiplier must be to be taken for it.
	wholeTolerance = 1e-6
	// maxCutCoefficient keeps cuts from cuts from spoiling the floats.
	maxCutCoefficient = 200
)

// sums is a vector of integers with a list of its places.
type sums struct {
	values []int64
	listed []bool
	places []int32
}

func (s *sums) reset(n int) {
	if len(s.values) != n {
		*s = sums{values: make([]int64, n), listed: make([]bool, n)}
	}
	for _, at := range s.places {
		s.values[at], s.listed[at] = 0, false
	}
	s.places = s.places[:0]
}

func (s *sums) add(at int32, x int64) {
	if !s.listed[at] {
		s.listed[at], s.places = true, append(s.places, at)
	}
	s.values[at] += x
}

// A distance is how far a variable is from one of its bounds, with its coefficient in a congruence.
// In a whole solution it is a whole number, and not negative.
type distance struct {
	variable    variable
	bound, sign int64 // the variable is bound + sign·distance
	coefficient int64
}

// GomoryCuts returns [Solver.GomoryCut] for each of some columns, or a row without terms.
func (s *Solver) GomoryCuts(ctx context.Context, columns []int32) []Row {
	s.views = append(s.views, make([]Solver, max(s.Threads-len(s.views), 0))...)
	views := s.views[:min(s.Threads, len(columns))]
	for i := range views {
		views[i].mirror(s)
	}
	cuts := make([]Row, len(columns))
	par.For(s.Threads, len(columns), func(worker, i int) {
		if ctx.Err() == nil {
			cuts[i] = views[worker].cutOrNone(columns[i])
		}
	})
	for i := range views {
		s.work += views[i].Work()
	}
	return cuts
}

// mirror makes s a view of another solver. It keeps its own scratch, last step and work, which are all that a cut changes.
func (s *Solver) mirror(of *Solver) {
	own, step := s.scratch, s.basis.step
	*s = *of
	s.scratch, s.basis.step, s.views, s.work, s.basis.work = own, step, nil, 0, 0
	s.scratch.inverseRow.resize(s.basis.capacity())
}

func (s *Solver) cutOrNone(column int32) Row {
	cut, ok := s.GomoryCut(column)
	if !ok {
		return Row{}
	}
	return cut
}

// GomoryCut returns a row that every solution in whole numbers satisfies, given the frozen columns, and
// that tends to cut off the present one. The column must be fractional, and the last solve the last change.
//
// The floats only propose whole multipliers for the rows, and a modulus. The sum of those rows is a
// congruence among distances, from which Gomory's mixed-integer cut follows in integers.
func (s *Solver) GomoryCut(column int32) (cut Row, ok bool) {
	if !s.state.basic[column] {
		return Row{}, false
	}
	row := &s.scratch.inverseRow
	row.clear()
	s.basis.inverseRow(row, column)
	modulus := commonDenominator(row)
	if modulus < 2 {
		return Row{}, false
	}
	distances, rest := s.congruence(row, modulus)
	if rest == 0 {
		return Row{}, false
	}
	// Distances with small coefficients must add up to the rest, or those with large ones to its complement.
	cut = Row{Lo: rest * (modulus - rest), Hi: NoBound}
	terms := &s.scratch.sums
	terms.reset(len(s.costs))
	for _, d := range distances {
		weight := d.sign * min(d.coefficient*(modulus-rest), (modulus-d.coefficient)*rest)
		cut.Lo += weight * d.bound
		s.addVariable(terms, d.variable, weight)
	}
	return s.tidy(cut, terms)
}

// commonDenominator returns that of a vector's values, or 0 if it is large.
func commonDenominator(v *vector) int64 {
	denominator := 1.0
	for _, at := range v.places {
		multiple := denominator
		for x := v.values[at]; math.Abs(float64(x*multiple)-math.Round(x*multiple)) > wholeTolerance; {
			multiple += denominator
			if multiple > maxDenominator {
				return 0
			}
		}
		denominator = multiple
	}
	return int64(denominator)
}

func remainder(n, modulus int64) int64 { return (n%modulus + modulus) % modulus }

// addVariable adds a multiple of a column, or of the sum that a logical stands for.
func (s *Solver) addVariable(to *sums, v variable, factor int64) {
	if int(v) < len(s.costs) {
		to.add(v, factor)
		return
	}
	terms := s.rows[int(v)-len(s.costs)].Terms
	for _, t := range terms {
		to.add(t.Column, factor*int64(t.Coefficient))
	}
	s.work += entryWork * int64(len(terms))
}

// congruence adds up rows, and returns distances whose weighted sum leaves the given rest.
func (s *Solver) congruence(multipliers *vector, modulus int64) (distances []distance, rest int64) {
	note := func(v variable, coefficient int64) {
		lower, upper := int64(0), int64(1)
		if int(v) >= len(s.costs) || s.frozen[v] {
			lower, upper = int64(s.state.lower[v]), int64(s.state.upper[v])
		}
		d := distance{variable: v, bound: lower, sign: 1}
		if 2*s.state.value[v] > float64(lower+upper) {
			d.bound, d.sign = upper, -1
		}
		d.coefficient = remainder(d.sign*coefficient, modulus)
		rest = remainder(rest-coefficient*d.bound, modulus)
		if d.coefficient != 0 && lower < upper {
			distances = append(distances, d)
		}
	}
	columns := &s.scratch.sums
	columns.reset(len(s.costs))
	for _, at := range multipliers.places {
		multiplier := remainder(int64(math.Round(multipliers.values[at]*float64(modulus))), modulus)
		if multiplier != 0 {
			logical := variable(len(s.costs)) + s.basis.rowAt[at]
			s.addVariable(columns, logical, multiplier)
			note(logical, -multiplier)
		}
	}
	for _, column := range columns.places {
		note(column, remainder(columns.values[column], modulus))
	}
	s.work += 4 * placeWork * int64(len(columns.places))
	return distances, rest
}

// tidy gives a cut its terms, without the frozen columns and in the smallest numbers.
func (s *Solver) tidy(cut Row, terms *sums) (Row, bool) {
	var divisor, most int64
	for _, column := range terms.places {
		if s.frozen[column] {
			cut.Lo -= terms.values[column] * int64(s.state.lower[column])
			terms.values[column] = 0
		}
		for a := max(terms.values[column], -terms.values[column]); a != 0; {
			a, divisor = divisor%a, a
		}
	}
	for _, column := range terms.places {
		if terms.values[column] == 0 {
			continue
		}
		coefficient := terms.values[column] / divisor
		if max(coefficient, -coefficient) > maxCutCoefficient {
			return Row{}, false
		}
		cut.Terms = append(cut.Terms, Term{column, int32(coefficient)})
		most += max(coefficient, 0)
	}
	if divisor == 0 {
		return Row{}, false
	}
	cut.Lo = (cut.Lo + remainder(-cut.Lo, divisor)) / divisor
	return cut, cut.Lo <= most
}
