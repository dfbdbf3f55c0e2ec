package lp

import (
	"math"
	"math/bits"
	"slices"

	"github.com/steiner/steiner/internal/par"
)

// negligible is the magnitude below which a computed entry is taken for a cancelled one.
const negligible = 1e-12

type entry struct {
	at    int32
	value float64
}

// lines are the rows or the columns of a sparse matrix. More can be added at the end.
type lines struct {
	start   []int32 // one more than there are lines
	entries []entry
	cursors []int32 // of transpose
}

func (l *lines) reset() { l.start, l.entries = append(l.start[:0], 0), l.entries[:0] }

func (l *lines) count() int { return len(l.start) - 1 }

func (l *lines) line(i int32) []entry { return l.entries[l.start[i]:l.start[i+1]] }

// close ends the line that the latest entries make.
func (l *lines) close() { l.start = append(l.start, int32(len(l.entries))) }

// transpose makes l so many lines that cross those of from. Each thread takes a band of those.
func (l *lines) transpose(from *lines, count, threads int) {
	l.cursors = zeroed(l.cursors, threads*count)
	eachBand := func(visit func(first, end int32, cursors []int32)) {
		par.For(threads, threads, func(_, band int) {
			visit(from.border(band, threads), from.border(band+1, threads), l.cursors[band*count:][:count])
		})
	}
	eachBand(func(first, end int32, counts []int32) {
		for _, e := range from.entries[from.start[first]:from.start[end]] {
			counts[e.at]++
		}
	})
	l.start = zeroed(l.start, count+1)
	for line := range count {
		next := l.start[line]
		for i := line; i < len(l.cursors); i += count {
			l.cursors[i], next = next, next+l.cursors[i]
		}
		l.start[line+1] = next
	}
	l.entries = slices.Grow(l.entries[:0], len(from.entries))[:len(from.entries)]
	eachBand(func(first, end int32, next []int32) {
		for i := first; i < end; i++ {
			for _, e := range from.line(i) {
				l.entries[next[e.at]] = entry{i, e.value}
				next[e.at]++
			}
		}
	})
}

// border returns the first line of one of some bands with about as many entries each.
func (l *lines) border(band, bands int) int32 {
	line, _ := slices.BinarySearch(l.start, int32(band*len(l.entries)/bands))
	return int32(line)
}

// A vector is dense storage with a list of the places that are not zero.
// While it is being summed, the places are marks in a bitmap instead.
type vector struct {
	values []float64
	places []int32
	marks  []uint64
}

func (v *vector) resize(n int) {
	v.values, v.places, v.marks = zeroed(v.values, n), v.places[:0], zeroed(v.marks, n/64+1)
}

func (v *vector) clear() {
	for _, at := range v.places {
		v.values[at] = 0
	}
	v.places = v.places[:0]
}

func (v *vector) add(at int32, x float64) {
	v.values[at] += x
	v.marks[at>>6] |= 1 << (at & 63)
}

func (v *vector) addLine(line []entry, factor float64) {
	values, marks := v.values, v.marks
	for _, e := range line {
		values[e.at] += float64(factor * e.value)
		marks[e.at>>6] |= 1 << (e.at & 63)
	}
}

// reopen turns the list back into marks.
func (v *vector) reopen() {
	for _, at := range v.places {
		v.marks[at>>6] |= 1 << (at & 63)
	}
	v.places = v.places[:0]
}

// listMarked turns the marks into the list.
func (v *vector) listMarked() {
	for i, word := range v.marks {
		if word == 0 {
			continue
		}
		v.marks[i] = 0
		for ; word != 0; word &= word - 1 {
			v.keep(int32(i<<6+bits.TrailingZeros64(word)), 1)
		}
	}
}

// keep scales the value at a place, and lists and returns it unless it is negligible.
func (v *vector) keep(at int32, scale float64) float64 {
	x := v.values[at] * scale
	if math.Abs(x) < negligible {
		v.values[at] = 0
		return 0
	}
	v.values[at] = x
	v.places = append(v.places, at)
	return x
}

// A triangle is a triangular matrix without its diagonal, held both ways. It grows by whole lines
// of the kind along; the entries that this adds to the lines across are chained to them.
type triangle struct {
	along, across lines
	latest        []int32 // by line across: its latest link, from 1
	links         []link
}

type link struct {
	at, earlier int32
	value       float64
}

// index builds the lines across, with room for so many in all.
func (t *triangle) index(capacity int) {
	t.across.transpose(&t.along, capacity, 1)
	t.latest, t.links = zeroed(t.latest, capacity), append(t.links[:0], link{})
}

// extend adds a line.
func (t *triangle) extend(line []entry) {
	at := int32(t.along.count())
	for _, e := range line {
		t.links = append(t.links, link{at, t.latest[e.at], e.value})
		t.latest[e.at] = int32(len(t.links) - 1)
	}
	t.along.entries = append(t.along.entries, line...)
	t.along.close()
}

// retract removes the line that was added last.
func (t *triangle) retract() {
	last := int32(t.along.count() - 1)
	line := t.along.line(last)
	for _, e := range line {
		t.latest[e.at] = t.links[t.latest[e.at]].earlier
	}
	t.links = t.links[:len(t.links)-len(line)]
	t.along.entries, t.along.start = t.along.entries[:t.along.start[last]], t.along.start[:last+1]
}

// The two solves take a marked vector, and leave it listed. scale has the inverses of the diagonal.
// They visit only the marked places, so a sparse result costs little. They return the entries used.

// solveUpwards substitutes from the first place to the last.
func (t *triangle) solveUpwards(v *vector, scale []float64) (work int) {
	for i := range v.marks {
		for v.marks[i] != 0 {
			bit := bits.TrailingZeros64(v.marks[i])
			v.marks[i] &^= 1 << bit
			at := int32(i<<6 + bit)
			x := v.keep(at, scale[at])
			if x == 0 {
				continue
			}
			line := t.across.line(at)
			v.addLine(line, -x)
			work += len(line)
			for l := t.latest[at]; l != 0; l = t.links[l].earlier {
				v.add(t.links[l].at, float64(-x*t.links[l].value))
				work++
			}
		}
	}
	return work
}

// solveDownwards substitutes from the last place to the first.
func (t *triangle) solveDownwards(v *vector, scale []float64) (work int) {
	for i := len(v.marks) - 1; i >= 0; i-- {
		for v.marks[i] != 0 {
			bit := bits.Len64(v.marks[i]) - 1
			v.marks[i] &^= 1 << (bit & 63)
			at := int32(i<<6 + bit)
			if x := v.keep(at, scale[at]); x != 0 {
				line := t.along.line(at)
				v.addLine(line, -x)
				work += len(line)
			}
		}
	}
	return work
}
