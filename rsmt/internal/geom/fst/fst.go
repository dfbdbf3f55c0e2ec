// Package fst collects the full Steiner trees (FSTs), or full components, that are grown in the plane.
//
// Of all shortest trees, take those with the most components. Each component then has one of Hwang's
// two shapes: a straight backbone from a root, with legs on alternate sides. It ends by turning, perhaps,
// to a tip. In the second, forked shape, one more site hangs from that last stretch, straight ahead.
//
//	         leg          tip                     leg          tip
//	          |            |                       |            +--- ahead
//	root -----+-----+------+              root ----+-----+------+
//	                |                                    |
//	               leg                                  leg
//
// Which sites may follow each other is for the caller to test, as that depends on what is in the way.
package fst

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/meter"
	"github.com/steiner/steiner/internal/par"
)

// Direction is that in which a backbone grows.
type Direction uint8

// The directions. Opposite ones differ in their last bit.
const (
	East Direction = iota
	West
	North
	South
	Directions = 4
)

const (
	// sitesPerTask is the number of roots that one thread grows from at a time.
	sitesPerTask = 128
	// parallelFrom is the number of sites that repays waking other threads.
	parallelFrom = 100
	// A sighting counts as so much work and so many bytes, and each of its members as some more.
	sightingWork, sightingBytes, memberWork, memberBytes = 300, 260, 30, 24
)

// Threads returns how many are worth using on so many sites.
func Threads(m *meter.Meter, sites int) int {
	if sites < parallelFrom {
		return 1
	}
	return m.Threads()
}

// MayFollow reports whether a leg that rises so far, so far beyond the last, keeps Hwang's shape.
// Legs change sides, and only the cross of four sites has two at one place.
func MayFollow(legs int, lastRise, rise, advance core.Length) bool {
	sameSide := rise > 0 && lastRise > 0 || rise < 0 && lastRise < 0
	startsCross := advance == 0 && legs == 1 && rise != 0
	return !sameSide && (advance > 0 || startsCross)
}

// A Sighting is a component as it was grown in one direction.
type Sighting struct {
	Members   []int32 // the root, the legs, the tip, and if forked, the site ahead
	Length    core.Length
	Direction Direction
	Forked    bool
	sorted    []int32
}

// A Task is to grow components in one direction, from the roots First to End.
type Task struct {
	meter.Tally
	Direction  Direction
	First, End int
	found      []Sighting
	store      []int32
}

// Report keeps a copy of a component.
func (t *Task) Report(members []int32, length core.Length, forked bool) {
	first := len(t.store)
	t.store = append(append(t.store, members...), members...)
	own, sorted := t.store[first:][:len(members)], t.store[first+len(members):]
	slices.Sort(sorted)
	t.found = append(t.found, Sighting{own, length, t.Direction, forked, sorted})
	t.Work += sightingWork + memberWork*int64(len(members))
	t.Meter.Hold(sightingBytes + memberBytes*len(members))
}

// Collect grows components from all sites in all directions. It returns, in buckets by their
// least site, those that a shortest tree can have. If the meter runs out, it returns why.
func Collect(m *meter.Meter, sites int, grow func(*Task)) ([][]Sighting, error) {
	buckets := make([][]Sighting, (sites+sitesPerTask-1)/sitesPerTask)
	grown := make([][]Sighting, Directions*len(buckets))
	par.For(Threads(m, sites), len(grown), func(_, i int) {
		first := i % len(buckets) * sitesPerTask
		t := Task{Tally: meter.Tally{Meter: m}, Direction: Direction(i / len(buckets)), First: first, End: min(first+sitesPerTask, sites)}
		if m.Err() == nil {
			grow(&t)
			t.Flush()
		}
		grown[i] = t.found
	})
	if err := m.Err(); err != nil {
		return nil, err
	}
	for _, found := range grown {
		for _, s := range found {
			bucket := &buckets[s.sorted[0]/sitesPerTask]
			*bucket = append(*bucket, s)
		}
	}
	par.For(Threads(m, sites), len(buckets), func(_, i int) {
		if m.Err() == nil {
			buckets[i] = seenFromBothEnds(buckets[i])
		}
	})
	return buckets, m.Err()
}

// seenFromBothEnds keeps one shortest component of each set of sites, if that was grown in opposite
// directions. Flipping its corner and sliding its backbone turns a component into one as long that grows
// from the other end. A shortest tree could have either, so both must pass every test.
func seenFromBothEnds(all []Sighting) []Sighting {
	slices.SortFunc(all, func(a, b Sighting) int {
		if order := slices.Compare(a.sorted, b.sorted); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.Length, b.Length), cmp.Compare(a.Direction, b.Direction))
	})
	kept := all[:0]
	for i := 0; i < len(all); {
		best := all[i]
		var seen [Directions]bool
		for ; i < len(all) && slices.Equal(all[i].sorted, best.sorted); i++ {
			if all[i].Length == best.Length {
				seen[all[i].Direction] = true
			}
		}
		if seen[East] && seen[West] || seen[North] && seen[South] {
			kept = append(kept, best)
		}
	}
	return kept
}
