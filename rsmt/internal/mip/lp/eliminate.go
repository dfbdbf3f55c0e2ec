package lp

import (
	"math"

	"github.com/steiner/steiner/internal/par"
)

const (
	// pivotThreshold is the least share of its column's largest entry that a pivot has.
	pivotThreshold = 0.1
	// leastPivot is the magnitude below which a column counts as dependent on those before.
	leastPivot = 1e-9
	// rivalColumns is the number of shortest columns among which a pivot is chosen.
	rivalColumns = 3
	// pivotWork is counted for each pivot of a factorisation.
	pivotWork = 200
)

// An eliminator does Gaussian elimination under Markowitz's rule. It holds values by column,
// so that a dense row costs nothing until it is a pivot's, which is last.
type eliminator struct {
	columns    []column
	store      []entry
	columnsOf  [][]int32 // by row; some may since have lost their entry
	rowCount   []int32
	byCount    [][]int32 // columns, some of which may since have another count
	shortest   int       // no lesser count has any
	loneRows   []int32
	multiplier []float64 // by row, during a pivot
	met        []int32   // by row: the last update that found an entry in it
	updates    int32
	lower      lines // L's columns, by row
	upper      lines // U's rows, by column

	upperColumns lines
}

type column struct {
	variable variable
	entries  []entry
	done     bool
}

// factorise factors the columns marked as basic. If they are singular, it exchanges some for logicals.
func (f *factor) factorise(m *matrix, basic []bool, threads int) {
	f.size = m.byRow.count()
	f.generation++
	f.scale, f.replaced = zeroed(f.scale, f.capacity()), f.replaced[:0]
	for len(f.ones) < f.capacity() {
		f.ones = append(f.ones, 1)
	}
	f.rowAt, f.variableAt = f.rowAt[:0], f.variableAt[:0]
	f.rowPlace, f.place = zeroed(f.rowPlace, f.size), zeroed(f.place, len(basic))
	e, firstLogical := &f.eliminator, len(basic)-f.size
	e.load(m, basic)
	for row := range int32(f.size) {
		if logical := variable(firstLogical) + row; basic[logical] {
			f.addPivot(row, logical, -1)
			e.lower.close()
		}
	}
	logicals := len(f.rowAt)
	for c, row := e.choose(); c >= 0; c, row = e.choose() {
		f.addPivot(row, e.columns[c].variable, e.eliminate(c, row))
	}
	if len(f.rowAt) < f.size || len(f.rowAt) < logicals+len(e.columns) {
		f.repair(basic)
		f.factorise(m, basic, threads)
		return
	}
	par.Do(threads, func() { f.collectUpper(m, logicals) }, f.collectLower)
	f.firstFill = f.entries()
	f.work += int64(pivotWork*len(e.columns) + 4*entryWork*(f.firstFill+f.size) + placeWork*int(e.updates))
}

func (f *factor) addPivot(row int32, v variable, pivot float64) {
	at := int32(len(f.rowAt))
	f.rowAt, f.variableAt = append(f.rowAt, row), append(f.variableAt, v)
	f.rowPlace[row], f.place[v], f.scale[at] = at, at, 1/pivot
}

// repair makes the basis the columns that had a pivot, and the logicals of the rows that had none.
func (f *factor) repair(basic []bool) {
	logicals := basic[len(basic)-f.size:]
	clear(basic)
	for row := range logicals {
		logicals[row] = true
	}
	for _, row := range f.rowAt {
		logicals[row] = false
	}
	for _, v := range f.variableAt {
		basic[v] = true
	}
}

// collectLower and collectUpper put the factors in terms of positions.
func (f *factor) collectLower() {
	e := &f.eliminator
	for i, x := range e.lower.entries {
		e.lower.entries[i].at = f.rowPlace[x.at]
	}
	f.lower.along.transpose(&e.lower, f.size, 1)
	f.lower.index(f.capacity())
}

func (f *factor) collectUpper(m *matrix, logicals int) {
	e := &f.eliminator
	for i, x := range e.upper.entries {
		e.upper.entries[i].at = f.place[e.columns[x.at].variable] - int32(logicals)
	}
	// The rows of the logicals were set aside, and are U's first.
	e.upperColumns.transpose(&e.upper, len(e.columns), 1)
	u := &f.upper.along
	u.reset()
	for at, v := range f.variableAt {
		if at >= logicals {
			for _, x := range m.byColumn.line(v) {
				if place := f.rowPlace[x.at]; int(place) < logicals {
					u.entries = append(u.entries, entry{place, x.value})
				}
			}
			for _, x := range e.upperColumns.line(int32(at - logicals)) {
				u.entries = append(u.entries, entry{x.at + int32(logicals), x.value})
			}
		}
		u.close()
	}
	f.upper.index(f.capacity())
}

// spareEntries is the room that each column gets for fill.
const spareEntries = 2

// load takes the basic columns, without the rows whose logicals are basic.
func (e *eliminator) load(m *matrix, basic []bool) {
	rows := m.byRow.count()
	logicals := basic[len(basic)-rows:]
	e.rowCount, e.multiplier, e.met = zeroed(e.rowCount, rows), zeroed(e.multiplier, rows), zeroed(e.met, rows)
	e.columnsOf, e.byCount = emptied(e.columnsOf, rows), emptied(e.byCount, rows+1)
	e.columns, e.store, e.loneRows = e.columns[:0], e.store[:0], e.loneRows[:0]
	e.shortest, e.updates = 0, 0
	e.lower.reset()
	e.upper.reset()
	for v, isBasic := range basic[:len(basic)-rows] {
		if !isBasic {
			continue
		}
		c, first := int32(len(e.columns)), len(e.store)
		for _, x := range m.byColumn.line(variable(v)) {
			if !logicals[x.at] {
				e.store = append(e.store, x)
				e.columnsOf[x.at] = append(e.columnsOf[x.at], c)
				e.rowCount[x.at]++
			}
		}
		end := len(e.store)
		e.store = append(e.store, make([]entry, spareEntries)...)
		e.columns = append(e.columns, column{variable: variable(v), entries: e.store[first:end:len(e.store)]})
		e.list(c)
	}
	for row, count := range e.rowCount {
		if count == 1 {
			e.loneRows = append(e.loneRows, int32(row))
		}
	}
}

// emptied returns n empty lists, in the memory of those given.
func emptied(lists [][]int32, n int) [][]int32 {
	lists = lists[:cap(lists)]
	for len(lists) < n {
		lists = append(lists, nil)
	}
	for i := range lists[:n] {
		lists[i] = lists[i][:0]
	}
	return lists[:n]
}

func (e *eliminator) list(c int32) {
	count := len(e.columns[c].entries)
	e.byCount[count] = append(e.byCount[count], c)
	e.shortest = min(e.shortest, count)
}

// nextShortest takes a column with the fewest entries off its list, or returns -1.
func (e *eliminator) nextShortest() int32 {
	for e.shortest < len(e.byCount) {
		list := e.byCount[e.shortest]
		if len(list) == 0 {
			e.shortest++
			continue
		}
		c := list[len(list)-1]
		e.byCount[e.shortest] = list[:len(list)-1]
		if !e.columns[c].done && len(e.columns[c].entries) == e.shortest {
			return c
		}
	}
	return -1
}

// choose returns a pivot that makes little fill, or -1 if there is none.
func (e *eliminator) choose() (c, row int32) {
	c, row = e.loneRow()
	if c >= 0 {
		return c, row
	}
	var buffer [rivalColumns]int32
	tried, leastFill := buffer[:0], math.MaxInt
	for len(tried) < rivalColumns && leastFill > 1 {
		next := e.nextShortest()
		if next < 0 {
			break
		}
		best := e.bestRow(next)
		if best < 0 {
			e.drop(next)
			continue
		}
		tried = append(tried, next)
		if fill := int(e.rowCount[best]-1) * (len(e.columns[next].entries) - 1); fill < leastFill {
			c, row, leastFill = next, best, fill
		}
	}
	for _, other := range tried {
		if other != c {
			e.list(other)
		}
	}
	return c, row
}

// loneRow returns the only entry of some row, or -1. It changes no other entry, so it need not be large.
func (e *eliminator) loneRow() (c, row int32) {
	for len(e.loneRows) > 0 {
		row, e.loneRows = e.loneRows[len(e.loneRows)-1], e.loneRows[:len(e.loneRows)-1]
		if e.rowCount[row] != 1 {
			continue
		}
		for _, c := range e.columnsOf[row] {
			if at := e.find(c, row); at >= 0 && math.Abs(e.columns[c].entries[at].value) > leastPivot {
				return c, row
			}
		}
	}
	return -1, -1
}

func (e *eliminator) find(c, row int32) int {
	for i, x := range e.columns[c].entries {
		if x.at == row {
			return i
		}
	}
	return -1
}

// bestRow returns the shortest row among a column's large entries, or -1.
func (e *eliminator) bestRow(c int32) int32 {
	var largest float64
	for _, x := range e.columns[c].entries {
		largest = max(largest, math.Abs(x.value))
	}
	best, least := int32(-1), max(pivotThreshold*largest, leastPivot)
	for _, x := range e.columns[c].entries {
		if math.Abs(x.value) >= least && (best < 0 || e.rowCount[x.at] < e.rowCount[best]) {
			best = x.at
		}
	}
	return best
}

// drop takes a column out of the elimination.
func (e *eliminator) drop(c int32) {
	for _, x := range e.columns[c].entries {
		e.shorten(x.at)
	}
	e.columns[c].entries, e.columns[c].done = nil, true
}

func (e *eliminator) shorten(row int32) {
	e.rowCount[row]--
	if e.rowCount[row] == 1 {
		e.loneRows = append(e.loneRows, row)
	}
}

// eliminate adds a column to L and a row to U, and returns their pivot.
func (e *eliminator) eliminate(c, row int32) float64 {
	pivot := e.columns[c].entries[e.find(c, row)].value
	for _, x := range e.columns[c].entries {
		if x.at != row {
			e.multiplier[x.at] = x.value / pivot
			e.lower.entries = append(e.lower.entries, entry{x.at, x.value / pivot})
		}
	}
	e.lower.close()
	multipliers := e.lower.line(int32(e.lower.count() - 1))
	e.drop(c)
	e.rowCount[row] = 0
	for _, other := range e.columnsOf[row] {
		at := e.find(other, row)
		if at < 0 {
			continue
		}
		entries := e.columns[other].entries
		value := entries[at].value
		e.upper.entries = append(e.upper.entries, entry{other, value})
		entries[at] = entries[len(entries)-1]
		e.columns[other].entries = entries[:len(entries)-1]
		if len(multipliers) > 0 {
			e.subtract(other, multipliers, value)
		}
		e.list(other)
	}
	e.upper.close()
	for _, x := range multipliers {
		e.multiplier[x.at] = 0
	}
	return pivot
}

// subtract takes a multiple of the multipliers from a column.
func (e *eliminator) subtract(c int32, multipliers []entry, factor float64) {
	e.updates++
	kept := e.columns[c].entries[:0]
	for _, x := range e.columns[c].entries {
		e.met[x.at] = e.updates
		x.value -= float64(factor * e.multiplier[x.at])
		if math.Abs(x.value) < negligible {
			e.shorten(x.at)
		} else {
			kept = append(kept, x)
		}
	}
	for _, x := range multipliers {
		if e.met[x.at] != e.updates {
			kept = append(kept, entry{x.at, -factor * x.value})
			e.columnsOf[x.at] = append(e.columnsOf[x.at], c)
			e.rowCount[x.at]++
		}
	}
	e.columns[c].entries = kept
}
