package lp

// Work counted for an entry of a sparse sum, and for a place in its result.
const entryWork, placeWork = 4, 12

// A factor is the basis as L times U. Its pivots are numbered in order, and that number is a
// position. An update gives the entering variable a new position at the end, and leaves the old one dead.
type factor struct {
	lower triangle  // along its rows
	upper triangle  // along its columns
	scale []float64 // by position: the inverse of U's diagonal, or 0 where dead
	ones  []float64 // and L's

	size       int        // the number of rows, and of positions before any update
	rowAt      []int32    // by position below size
	rowPlace   []int32    // by row
	variableAt []variable // by position
	place      []int32    // by basic variable

	replaced    []replacement // one for each update
	generation  int           // counts factorisations
	firstFill   int           // entries after the last
	spike, step []entry       // left by the last solves for an update
	eliminator  eliminator
	work        int64
}

type replacement struct {
	position int32
	scale    float64
}

// An update is cheap, but makes later solves dearer. These say when to factorise again.
const (
	leastUpdates   = 100
	rowsPerUpdate  = 24
	tolerableFill  = 2
	fillPerSizeRow = 4
)

func (f *factor) capacity() int { return f.size + leastUpdates + f.size/rowsPerUpdate }

func (f *factor) entries() int { return len(f.lower.along.entries) + len(f.upper.along.entries) }

func (f *factor) isWorn() bool {
	return len(f.variableAt) == f.capacity() || f.entries() > tolerableFill*f.firstFill+fillPerSizeRow*f.capacity()
}

// addColumn adds a multiple of a column to a vector that solve will take.
func (f *factor) addColumn(v *vector, column []entry, factor float64) {
	for _, e := range column {
		v.add(f.rowPlace[e.at], float64(factor*e.value))
	}
}

// solve multiplies a marked vector by the inverse of the basis. If it is the column of
// an entering variable, the factor keeps what the update needs.
func (f *factor) solve(v *vector, entering bool) {
	entries := f.lower.solveUpwards(v, f.ones)
	if entering {
		f.spike = f.spike[:0]
		for _, at := range v.places {
			if f.scale[at] != 0 {
				f.spike = append(f.spike, entry{at, v.values[at]})
			}
		}
	}
	places := len(v.places)
	v.reopen()
	entries += f.upper.solveDownwards(v, f.scale)
	f.work += int64(entryWork*entries + placeWork*(places+len(v.places)) + len(v.marks))
}

// inverseRow makes an empty v the row of the inverse for a basic variable, by the positions of the rows.
func (f *factor) inverseRow(v *vector, basic variable) {
	at := f.place[basic]
	v.add(at, 1)
	entries := f.upper.solveUpwards(v, f.scale)
	f.step = f.step[:0]
	for _, p := range v.places {
		f.step = append(f.step, entry{p, -v.values[p] / f.scale[at]})
	}
	f.finishTransposed(v)
	f.work += int64(entryWork*entries + placeWork*len(f.step))
}

// solveTransposed multiplies a marked vector by the transposed inverse.
func (f *factor) solveTransposed(v *vector) {
	f.work += int64(entryWork * f.upper.solveUpwards(v, f.scale))
	f.finishTransposed(v)
}

func (f *factor) finishTransposed(v *vector) {
	v.reopen()
	entries := f.lower.solveDownwards(v, f.ones)
	updates := 0 // they come first, and stand for no row
	for updates < len(v.places) && int(v.places[updates]) >= f.size {
		v.values[v.places[updates]] = 0
		updates++
	}
	v.places = append(v.places[:0], v.places[updates:]...)
	f.work += int64(entryWork*entries + placeWork*len(v.places) + len(v.marks))
}

// update is Forrest and Tomlin's. It must follow inverseRow for the leaving variable, and solve for the entering one.
func (f *factor) update(leaving, entering variable, pivot float64) {
	old, at := f.place[leaving], int32(len(f.variableAt))
	f.lower.extend(f.step)
	f.upper.extend(f.spike)
	f.replaced = append(f.replaced, replacement{old, f.scale[old]})
	f.scale[at], f.scale[old] = f.scale[old]/pivot, 0
	f.variableAt, f.place[entering] = append(f.variableAt, entering), at
}

// A checkpoint is a moment to which updates can be undone.
type checkpoint struct{ generation, updates int }

func (f *factor) checkpoint() checkpoint { return checkpoint{f.generation, len(f.replaced)} }

// rollBack reports whether the factor could return to a checkpoint.
func (f *factor) rollBack(to checkpoint) bool {
	if to.generation != f.generation {
		return false
	}
	for len(f.replaced) > to.updates {
		last := f.replaced[len(f.replaced)-1]
		f.replaced, f.variableAt = f.replaced[:len(f.replaced)-1], f.variableAt[:len(f.variableAt)-1]
		f.lower.retract()
		f.upper.retract()
		f.scale[last.position] = last.scale
		f.place[f.variableAt[last.position]] = last.position
	}
	return true
}
