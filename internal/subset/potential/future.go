package potential

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/subset/termset"
)

// Future bounds the cost of completing a subtree on one set of terminals.
//
// The rest of the tree holds the vertex v where the subtree hangs, and every outside terminal. If the root is
// among those, it pays the reduced distance to v and, for each t, the greatest value of a_t at v or at an
// outside terminal. Otherwise it is entered at v, and pays only for the rises from there.
// The bound changes by no more than an arc's cost from one end of the arc to the other.
type Future struct {
	table   *Table
	floors  [termset.Capacity]Fixed // the greatest a_t at an outside terminal
	below   [termset.Capacity]Fixed // all ones for the terminals that are beyond v, seen from the root
	row     [termset.Capacity]Fixed // from a field
	least   Fixed                   // wherever the subtree hangs
	peaks   Fixed                   // the sum of Y_t over the set
	hasRoot bool
}

// everyLane masks nothing.
var everyLane = [termset.Capacity]Fixed(slices.Repeat([]Fixed{-1}, termset.Capacity))

// Select prepares f for subtrees on set.
func (f *Future) Select(t *Table, set termset.Set) {
	f.table, f.peaks, f.least, f.hasRoot = t, 0, 0, set.Has(t.root)
	floors, outside := f.floors[:t.stride], termset.First(len(t.atTerminals)).Minus(set)
	clear(floors)
	clear(f.below[:t.stride])
	for s := range outside.All() {
		raise(floors, t.atTerminals[s])
	}
	for i := range set.All() {
		f.peaks += t.atTerminals[i][i]
	}
	if f.hasRoot {
		for i := range outside.All() {
			f.below[i] = -1
		}
		return
	}
	f.least = t.peaks - f.peaks
	for i := range set.All() {
		f.below[i] = -1
		f.least += floors[i]
	}
}

// Least returns a bound that holds wherever the subtree hangs.
func (f *Future) Least() core.Length { return f.table.scale.Length(f.least) }

// At returns the bound for a subtree that hangs at v, and the part of such a
// subtree's cost that the potentials account for.
func (f *Future) At(v core.Vertex) (future core.Length, paid Fixed) {
	return f.atRow(f.table.row(v))
}

// AtRanks is At for a table that has a field.
func (f *Future) AtRanks(ranks uint64) (future core.Length, paid Fixed) {
	row := f.row[:f.table.stride]
	f.table.field.Row(ranks, row)
	return f.atRow(row)
}

func (f *Future) atRow(row []Fixed) (future core.Length, paid Fixed) {
	total, below := sums(row, &f.floors, &f.below)
	if !f.hasRoot {
		return f.table.scale.Length(total), f.peaks - below
	}
	// Here a value that was rounded down would overstate the bound and the excess.
	_, entered := sums(row, &f.floors, &everyLane)
	return f.table.scale.Length(max(total-entered-f.table.shortfall, 0)), f.peaks + below + f.table.shortfall
}

// Excess returns the part of a subtree's cost that is not paid for. It is a sum over the subtree's arcs, each less the rises
// of the terminals beyond it. No term is negative, and those of a whole tree add up to its [Gap].
func (f *Future) Excess(cost core.Length, paid Fixed) Fixed {
	return max(f.table.scale.Floor(cost)-paid, 0)
}

// Beyond returns a distance within which an excess stays above most, even if that was rounded down.
func (f *Future) Beyond(excess, most Fixed) core.Length {
	return f.table.scale.Length(excess - most - 1)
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
