package lp

import "math/big"

// exactOptimum is an independent solver: the primal simplex on a dense tableau of fractions,
// under Bland's rule. It returns nil if there is no solution.
func exactOptimum(costs []int64, rows []Row) *big.Rat {
	type inequality struct { // terms ≤ limit
		terms       []Term
		sign, limit int64
	}
	var all []inequality
	for j := range costs {
		all = append(all, inequality{[]Term{{int32(j), 1}}, 1, 1})
	}
	for _, r := range rows {
		if r.Hi != NoBound {
			all = append(all, inequality{r.Terms, 1, r.Hi})
		}
		if r.Lo != -NoBound {
			all = append(all, inequality{r.Terms, -1, -r.Lo})
		}
	}
	// The columns are the variables, a slack for each inequality, one that relaxes them all, and the limits.
	// The last two rows are the objective, and that of the first phase.
	m, relaxer := len(all), len(costs)+len(all)
	t := tableau{cells: make([][]big.Rat, m+2), basis: make([]int, m)}
	for i := range t.cells {
		t.cells[i] = make([]big.Rat, relaxer+2)
	}
	worst := 0
	for i, q := range all {
		for _, term := range q.terms {
			t.cells[i][term.Column].SetInt64(q.sign * int64(term.Coefficient))
		}
		t.basis[i] = len(costs) + i
		t.cells[i][t.basis[i]].SetInt64(1)
		t.cells[i][relaxer].SetInt64(-1)
		t.cells[i][relaxer+1].SetInt64(q.limit)
		if q.limit < all[worst].limit {
			worst = i
		}
	}
	for j, cost := range costs {
		t.cells[m][j].SetInt64(cost)
	}
	t.cells[m+1][relaxer].SetInt64(1)
	if all[worst].limit < 0 {
		t.pivot(worst, relaxer)
		t.minimise(m+1, func(int) bool { return true })
		if t.cells[m+1][relaxer+1].Sign() != 0 {
			return nil
		}
	}
	t.minimise(m, func(column int) bool { return t.cells[m+1][column].Sign() == 0 })
	return new(big.Rat).Neg(&t.cells[m][relaxer+1])
}

type tableau struct {
	cells [][]big.Rat
	basis []int
}

func (t *tableau) minimise(objective int, mayEnter func(column int) bool) {
	limits := len(t.cells[0]) - 1
	for column := 0; column < limits; column++ {
		if t.cells[objective][column].Sign() >= 0 || !mayEnter(column) {
			continue
		}
		row, least := -1, new(big.Rat)
		for i := range t.basis {
			if t.cells[i][column].Sign() <= 0 {
				continue
			}
			ratio := new(big.Rat).Quo(&t.cells[i][limits], &t.cells[i][column])
			if order := ratio.Cmp(least); row < 0 || order < 0 || order == 0 && t.basis[i] < t.basis[row] {
				row, least = i, ratio
			}
		}
		t.pivot(row, column)
		column = -1
	}
}

func (t *tableau) pivot(row, column int) {
	t.basis[row] = column
	var factor, product big.Rat
	factor.Inv(&t.cells[row][column])
	for j := range t.cells[row] {
		t.cells[row][j].Mul(&t.cells[row][j], &factor)
	}
	for i := range t.cells {
		if i == row || t.cells[i][column].Sign() == 0 {
			continue
		}
		factor.Set(&t.cells[i][column])
		for j := range t.cells[i] {
			if t.cells[row][j].Sign() != 0 {
				t.cells[i][j].Sub(&t.cells[i][j], product.Mul(&factor, &t.cells[row][j]))
			}
		}
	}
}
