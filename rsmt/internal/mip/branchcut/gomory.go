package branchcut

import (
	"cmp"
	"math"
	"slices"

	"github.com/steiner/steiner/rsmt/internal/mip/lp"
)

const (
	// fewRows is the most that the model may find in a round of the root for these cuts to be tried too.
	fewRows = 30
	// gomoryTries is the most fractional columns from which cuts are derived in a round.
	gomoryTries = 200
	// gomoryCuts is the most that are taken.
	gomoryCuts = 100
	// leastDepth is the least distance from the solution to a cut that is taken.
	leastDepth = 0.003
	// mostAlike is the greatest cosine between two cuts of a round.
	mostAlike = 0.95
)

// gomory returns deep cuts that need no model, and are not much alike. A gap that is made of many
// independent fractional regions doubles the search with each, where a cut or two settles it.
func (s *Search) gomory(x []float64) (rows []lp.Row) {
	type scored struct {
		row         lp.Row
		norm, depth float64
	}
	var cuts []scored
	var columns []int32
	choices := s.fractionalColumns(x)
	for _, c := range choices[:min(len(choices), gomoryTries)] {
		columns = append(columns, c.column)
	}
	for _, row := range s.lp.GomoryCuts(s.run.Context, columns) {
		if len(row.Terms) == 0 {
			continue
		}
		var squares int64
		for _, t := range row.Terms {
			squares += int64(t.Coefficient * t.Coefficient)
		}
		norm := math.Sqrt(float64(squares))
		if depth := Violation(row, x) / norm; depth > leastDepth {
			cuts = append(cuts, scored{row, norm, depth})
		}
	}
	slices.SortStableFunc(cuts, func(a, b scored) int { return cmp.Compare(b.depth, a.depth) })
	dense := make([]int32, len(x))
	for len(cuts) > 0 && len(rows) < gomoryCuts {
		deepest := cuts[0]
		rows = append(rows, deepest.row)
		for _, t := range deepest.row.Terms {
			dense[t.Column] = t.Coefficient
		}
		cuts = slices.DeleteFunc(cuts[1:], func(c scored) bool {
			var product int64
			for _, t := range c.row.Terms {
				product += int64(t.Coefficient * dense[t.Column])
			}
			s.run.Spend(int64(len(c.row.Terms)))
			return float64(product) > mostAlike*c.norm*deepest.norm
		})
		for _, t := range deepest.row.Terms {
			dense[t.Column] = 0
		}
	}
	return rows
}

// fractionalColumns returns the free ones, the most even first.
func (s *Search) fractionalColumns(x []float64) (choices []choice) {
	for column, value := range x {
		if isFractional(value) && s.lp.IsFree(int32(column)) {
			choices = append(choices, choice{int32(column), min(value, 1-value)})
		}
	}
	slices.SortStableFunc(choices, byScore)
	return choices
}
