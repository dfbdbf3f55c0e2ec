package potential

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/subset/termset"
)

// Future bounds the cost of completing a subtree on one set of terminals.
//
// The rest of the tree holds the root, the vertex v where the subtree hangs,
// and every outside terminal. So it pays the reduced distance to v and, for each
// t, the greatest value of a_t at v or at an outside terminal. The bound changes
// by no more than an arc's cost from one end of the arc to the other.
type Future struct {
	table  *Table
	floors [termset.Capacity]Fixed // the greatest a_t at an outside terminal
	inside [termset.Capacity]Fixed // all ones for the terminals of the set
	least  Fixed                   // the sum of floors
	peaks  Fixed                   // the sum of Y_t over the set
}

// Select prepares f for subtrees on set, which must not hold the root.
func (f *Future) Select(t *Table, set termset.Set) {
	f.table, f.peaks, f.least = t, 0, 0
	floors := f.floors[:t.stride]
	clear(floors)
	clear(f.inside[:t.stride])
	for s := range termset.First(len(t.atTerminals)).Minus(set).All() {
		raise(floors, t.atTerminals[s])
	}
	for i := range set.All() {
		f.inside[i] = -1
		f.peaks += t.atTerminals[i][i]
		f.least += floors[i]
	}
	f.least += t.peaks - f.peaks
}

// Least returns a bound that holds wherever the subtree hangs.
func (f *Future) Least() core.Length { return f.table.scale.Length(f.least) }

// At returns the bound for a subtree that hangs at v, and the part of such a
// subtree's cost that the potentials of its own terminals account for.
func (f *Future) At(v core.Vertex) (future core.Length, paid Fixed) {
	total, own := sums(f.table.row(v), &f.floors, &f.inside)
	return f.table.scale.Length(total), f.peaks - own
}

// Excess returns the part of a subtree's cost that is not paid for. Disjoint
// subtrees of one tree have excesses that sum to at most the tree's [Gap], since
// each terminal's potential must rise to its peak somewhere.
func (f *Future) Excess(cost core.Length, paid Fixed) Fixed {
	return f.table.scale.Excess(cost, paid)
}

// raiseGo lifts each floor to the value in row. It is the twin of raiseVector.
func raiseGo(floors, row []Fixed) {
	for i, a := range row {
		floors[i] = max(floors[i], a)
	}
}

// sumsGo returns the sum of row lifted to floors, and the sum of the values of
// row under the mask inside. It is the twin of sumsVector.
func sumsGo(row []Fixed, floors, inside *[termset.Capacity]Fixed) (total, own Fixed) {
	for i, a := range row {
		total += max(a, floors[i])
		own += a & inside[i]
	}
	return total, own
}
