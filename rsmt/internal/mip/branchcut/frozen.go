package branchcut

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/mip/lp"
)

// frozenColumns are those that have one value in all trees shorter than the best. It keeps
// what the root has proven of the others, since a better tree freezes more.
type frozenColumns struct {
	out, in   []bool
	count     int
	preferred []int8
	otherwise []core.Length // a bound on the trees without the preferred value
	checkedAt core.Length   // the best tree at the last update
}

func newFrozenColumns(columns int) frozenColumns {
	return frozenColumns{
		out: make([]bool, columns), in: make([]bool, columns),
		preferred: make([]int8, columns), otherwise: make([]core.Length, columns),
	}
}

func (z *frozenColumns) has(column int32) bool { return z.out[column] || z.in[column] }

func (z *frozenColumns) contradicts(f fixing) bool {
	return f.value == 0 && z.in[f.column] || f.value == 1 && z.out[f.column]
}

func (z *frozenColumns) freeze(solver *lp.Solver, f fixing) {
	z.out[f.column], z.in[f.column] = f.value == 0, f.value == 1
	z.count++
	solver.Freeze(f.column, f.value)
}

// learn takes in a certificate of the root.
func (z *frozenColumns) learn(c *lp.Certificate) {
	for column := range int32(len(z.out)) {
		value, otherwise := c.Preferred(column)
		if core.Length(otherwise) > z.otherwise[column] {
			z.preferred[column], z.otherwise[column] = value, core.Length(otherwise)
		}
	}
	z.checkedAt = -1
}

// update freezes each column whose other value leaves no tree shorter than best.
func (z *frozenColumns) update(solver *lp.Solver, best core.Length) {
	if best == z.checkedAt {
		return
	}
	z.checkedAt = best
	for column := range int32(len(z.out)) {
		if z.otherwise[column] >= best && !z.has(column) {
			z.freeze(solver, fixing{column, z.preferred[column]})
		}
	}
}
