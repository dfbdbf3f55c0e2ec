package lp

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

const plenty = 1e10

// A kind of program is drawn with coefficients and costs up to these magnitudes.
type kind struct{ coefficient, cost int64 }

var kinds = map[string]kind{"degenerate": {1, 2}, "plain": {9, 1000}, "badly scaled": {3000, 1e15}, "huge costs": {2, 1 << 56}}

// spread returns a number up to most, as likely to have few digits as many.
func spread(r *rand.Rand, most int64) int64 {
	return 1 + r.Int64N(int64(math.Pow(float64(most), r.Float64())))
}

// draw returns a program, most of whose rows are tight at one point.
func (k kind) draw(r *rand.Rand, columns, count int) (costs []int64, rows []Row) {
	for range columns {
		costs = append(costs, spread(r, k.cost)*[]int64{1, 1, 1, -1, 0}[r.IntN(5)])
	}
	point := r.Uint64()
	for range count {
		var row Row
		var sum int64
		for _, j := range r.Perm(columns)[:2+r.IntN(min(columns-1, 6))] {
			coefficient := spread(r, k.coefficient) * []int64{1, 1, -1}[r.IntN(3)]
			row.Terms = append(row.Terms, Term{int32(j), int32(coefficient)})
			sum += coefficient * int64(point>>(j%64)&1)
		}
		row.Lo, row.Hi = sum, sum
		switch r.IntN(7) {
		case 0:
		case 1, 2, 3:
			row.Lo, row.Hi = sum-r.Int64N(2), NoBound
		default:
			row.Lo, row.Hi = -NoBound, sum+r.Int64N(2)
		}
		rows = append(rows, row)
	}
	return costs, rows
}

func ceiling(x *big.Rat) int64 {
	return -new(big.Int).Div(new(big.Int).Neg(x.Num()), x.Denom()).Int64()
}

// provenBound solves and refines, and returns nil if it proves that there is no solution.
func provenBound(t *testing.T, s *Solver) *int64 {
	var c Certificate
	defer s.Coarsen()
	for {
		switch status := s.Solve(math.Inf(1), plenty); {
		case status == Infeasible && s.ProvesInfeasible():
			return nil
		case status != Optimal:
			t.Fatalf("the solve ended with %d", status)
		}
		s.Certify(&c)
		if s.Resolution() < 1e-5 {
			return new(c.Bound())
		}
		s.Refine(&c, s.Resolution())
	}
}

func checkAgainstFractions(t *testing.T, s *Solver, costs []int64, rows []Row) (feasible bool) {
	t.Helper()
	got, want := provenBound(t, s), exactOptimum(costs, rows)
	if got == nil || want == nil {
		if got != nil || want != nil {
			t.Fatalf("costs %v, rows %v: got %v, want %v", costs, rows, got, want)
		}
		return false
	}
	nearly := new(big.Rat).Sub(want, big.NewRat(1, 10))
	if *got > ceiling(want) || *got < ceiling(nearly) {
		t.Fatalf("costs %v, rows %v: got %d, want %s", costs, rows, *got, want.FloatString(3))
	}
	return true
}

// Each program is solved again as its rows come and go and its columns are fixed, which often leaves no solution.
func TestAgreesWithFractions(t *testing.T) {
	for name, k := range kinds {
		t.Run(name, func(t *testing.T) {
			r, outcomes := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
			for range 150 {
				costs, rows := k.draw(r, 3+r.IntN(10), 2+r.IntN(12))
				s, first := New(costs), len(rows)/2
				s.Threads = 1 + len(costs)%3
				for _, row := range rows[:first] {
					s.AddRow(row)
				}
				checkAgainstFractions(t, s, costs, rows[:first])
				var kept []Row
				s.RemoveRows(func(i int) bool {
					unwanted := !s.Binds(i) && i%2 == 0
					if !unwanted {
						kept = append(kept, rows[i])
					}
					return unwanted
				})
				for _, row := range rows[first:] {
					s.AddRow(row)
				}
				rows = append(kept, rows[first:]...)
				checkAgainstFractions(t, s, costs, rows)
				for _, j := range r.Perm(len(costs))[:3] {
					value := r.Int64N(2)
					[]func(int32, int8){s.Fix, s.Freeze}[j%2](int32(j), int8(value))
					rows = append(rows, Row{[]Term{{int32(j), 1}}, value, value})
					outcomes[checkAgainstFractions(t, s, costs, rows)]++
				}
			}
			if outcomes[true] < 50 || outcomes[false] < 50 {
				t.Errorf("the outcomes are too one-sided: %v", outcomes)
			}
		})
	}
}

// One row that needs nearly every column lets a single step pass them all. Callers see their limits only between steps.
func TestOnePivotTakesBoundedWork(t *testing.T) {
	const columns, needed = 20_000, 19_000
	costs, row := make([]int64, columns), Row{Lo: needed, Hi: NoBound}
	for j := range costs {
		costs[j] = int64(j + 1)
		row.Terms = append(row.Terms, Term{int32(j), 1})
	}
	s := New(costs)
	s.AddRow(row)
	for status := OutOfWork; status == OutOfWork; {
		status = s.Solve(math.Inf(1), 1)
		if work := s.Work(); work > 2*longStepWork {
			t.Fatalf("one pivot took work %d", work)
		}
	}
	if bound := provenBound(t, s); bound == nil || *bound != needed*(needed+1)/2 {
		t.Errorf("the bound is %v, at the objective %v", bound, s.Objective())
	}
}

// Programs too large for fractions take many updates and factorisations. A solution
// that satisfies every row and meets a proven bound is optimal.
func TestLargeProgramsMeetTheirBound(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, k := range []kind{kinds["degenerate"], kinds["plain"]} {
		costs, rows := k.draw(r, 500, 450)
		s := New(costs)
		for _, row := range rows {
			s.AddRow(row)
		}
		bound := provenBound(t, s)
		var objective float64
		for j, x := range s.Values() {
			objective += x * float64(costs[j])
		}
		for i, row := range rows {
			var sum float64
			for _, term := range row.Terms {
				sum += float64(term.Coefficient) * s.Values()[term.Column]
			}
			if sum < float64(row.Lo)-1e-6 || sum > float64(row.Hi)+1e-6 {
				t.Errorf("row %d sums to %v", i, sum)
			}
		}
		if bound == nil || math.Abs(float64(*bound)-objective) > 1 || s.basis.generation < 3 {
			t.Errorf("the objective is %v after %d factorisations, and the bound %v", objective, s.basis.generation, bound)
		}
	}
}

func TestCorruptDualsNeverPassTheOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for _, k := range kinds {
		for range 60 {
			costs, rows := k.draw(r, 3+r.IntN(8), 2+r.IntN(10))
			s, column := New(costs), r.Int32N(int32(len(costs)))
			for _, row := range rows {
				s.AddRow(row)
			}
			s.Solve(math.Inf(1), plenty)
			optimum := exactOptimum(costs, rows)
			fixedAt := func(value int64) *big.Rat {
				return exactOptimum(costs, append(slices.Clip(rows), Row{[]Term{{column, 1}}, value, value}))
			}
			sides, sound := [...]*big.Rat{fixedAt(0), fixedAt(1)}, slices.Clone(s.state.reduced)
			for range 50 {
				for v, d := range sound {
					garbage := []float64{d, d, d, -d, d * (1 + r.NormFloat64()/1e9), d + r.NormFloat64(), 1e300, -1e18, math.Inf(1), math.NaN()}
					s.state.reduced[v] = garbage[r.IntN(len(garbage))]
				}
				var c Certificate
				s.Certify(&c)
				value, otherwise := c.Preferred(column)
				if other := sides[1-value]; c.Bound() > ceiling(optimum) || other != nil && otherwise > ceiling(other) {
					t.Fatalf("costs %v, rows %v: the bounds are %d and %d, but the optima %v and %v", costs, rows, c.Bound(), otherwise, optimum, other)
				}
			}
		}
	}
}

func TestRestoreUndoesATrial(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	costs, rows := kinds["plain"].draw(r, 60, 50)
	s := New(costs)
	for _, row := range rows {
		s.AddRow(row)
	}
	s.Solve(math.Inf(1), plenty)
	want, changed := s.Objective(), 0
	var snapshot Snapshot
	s.Save(&snapshot)
	for column := range int32(len(costs)) {
		s.Fix(column, int8(column%2))
		s.Solve(math.Inf(1), plenty)
		if s.Objective() > want+1e-3 {
			changed++
		}
		s.Restore(&snapshot)
		if status := s.Solve(math.Inf(1), plenty); status != Optimal || math.Abs(s.Objective()-want) > 1e-6 {
			t.Fatalf("after column %d: status %d and objective %v, want %v", column, status, s.Objective(), want)
		}
	}
	if changed == 0 {
		t.Error("no trial moved the solution")
	}
}

func TestGomoryCutsKeepEveryWholeSolution(t *testing.T) {
	r, violated := rand.New(rand.NewPCG(9, 10)), 0
	holds := func(row Row, point int) bool {
		var sum int64
		for _, term := range row.Terms {
			sum += int64(term.Coefficient) * int64(point>>term.Column&1)
		}
		return row.Lo <= sum && sum <= row.Hi
	}
	for range 1500 {
		costs, rows := kind{3, 50}.draw(r, 4+r.IntN(6), 3+r.IntN(8))
		s, frozen := New(costs), r.Int64N(2)
		for _, row := range rows {
			s.AddRow(row)
		}
		s.Freeze(0, int8(frozen))
		s.Fix(1, int8(r.IntN(2))) // which the cuts must not rely on
		rows = append(rows, Row{[]Term{{0, 1}}, frozen, frozen})
		if s.Solve(math.Inf(1), plenty) != Optimal {
			continue
		}
		for column := range int32(len(costs)) {
			cut, ok := s.GomoryCut(column)
			for point := 0; ok && point < 1<<len(costs); point++ {
				if !holds(cut, point) && !slices.ContainsFunc(rows, func(row Row) bool { return !holds(row, point) }) {
					t.Fatalf("rows %v: the cut %v drops %b", rows, cut, point)
				}
			}
			var sum float64
			for _, term := range cut.Terms {
				sum += float64(term.Coefficient) * s.Values()[term.Column]
			}
			if ok && sum < float64(cut.Lo)-1e-3 {
				violated++
			}
		}
	}
	if violated < 100 {
		t.Errorf("only %d cuts cut anything off", violated)
	}
}
