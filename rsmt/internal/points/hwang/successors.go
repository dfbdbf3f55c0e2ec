package hwang

import (
	"cmp"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/meter"
)

// A pair is two terminals that may follow each other along a backbone, the second no farther west.
type pair struct{ west, east int32 }

// A staircase lists the pairs whose second terminal is to the north-east of the first.
//
// The wire between such a pair goes north, east and north again. No terminal is inside their
// rectangle, since it would be inside that of one corner, and could be joined to either arm for less.
type staircase struct {
	tally  meter.Tally
	field  *field
	at     []point // by terminal, as seen from the direction in hand
	order  []int32 // by x, and then y
	rank   []int32 // by terminal: of its y
	ys     []core.Length
	first  []int32 // a segment tree over the ranks: the first place in order, among the columns to the east
	eastOf []int32 // by place: that of the next terminal in its row
	pairs  []pair
}

const nowhere = math.MaxInt32

// northEastPairs includes the pairs in one row or column if level is set. They are not all if the meter runs out.
func (f *field) northEastPairs(m *meter.Meter, at []point, level bool) []pair {
	s := &staircase{tally: meter.Tally{Meter: m}, field: f, at: at}
	defer s.tally.Flush()
	s.sort()
	for end := len(at); end > 0; {
		start := end - 1
		for start > 0 && at[s.order[start-1]].x == at[s.order[start]].x {
			start--
		}
		for place := start; place < end; place++ {
			if !s.tally.MayGoOn() {
				return nil
			}
			before := len(s.pairs)
			s.climb(int32(place), level)
			m.Hold(pairBytes * (len(s.pairs) - before))
		}
		for place := end - 1; place >= start; place-- {
			leaf := len(s.ys) + int(s.rank[s.order[place]])
			s.eastOf[place] = s.first[leaf]
			for node := leaf; node > 0; node /= 2 {
				s.first[node] = int32(place)
			}
		}
		end = start
	}
	return s.pairs
}

// Counted for a pair that is kept, and for one that is looked at.
const pairBytes, pairWork = 80, 150

func (s *staircase) sort() {
	s.order, s.rank = make([]int32, len(s.at)), make([]int32, len(s.at))
	for t := range s.order {
		s.order[t] = int32(t)
	}
	slices.SortFunc(s.order, func(a, b int32) int { return cmp.Compare(s.at[a].y, s.at[b].y) })
	for _, t := range s.order {
		if y := s.at[t].y; len(s.ys) == 0 || y != s.ys[len(s.ys)-1] {
			s.ys = append(s.ys, y)
		}
		s.rank[t] = int32(len(s.ys) - 1)
	}
	slices.SortFunc(s.order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.at[a].x, s.at[b].x), cmp.Compare(s.at[a].y, s.at[b].y))
	})
	s.eastOf = make([]int32, len(s.at))
	s.first = slices.Repeat([]int32{nowhere}, 2*len(s.ys))
}

// westmost returns the first place to the east whose rank is from lo to hi.
func (s *staircase) westmost(lo, hi int32) int32 {
	first, size := int32(nowhere), int32(len(s.ys))
	for lo, hi = lo+size, hi+size+1; lo < hi; lo, hi = (lo+1)/2, hi/2 {
		first = min(first, s.first[lo], s.first[hi-1])
	}
	return first
}

// above returns the next terminal to the north in the column of a place, or -1.
func (s *staircase) above(place int32) int32 {
	if int(place)+1 == len(s.order) || s.at[s.order[place+1]].x != s.at[s.order[place]].x {
		return -1
	}
	return s.order[place+1]
}

// climb lists the pairs of the terminal at a place.
func (s *staircase) climb(place int32, level bool) {
	t := s.order[place]
	from, rank := s.at[t], s.rank[t]
	// No edge is as long as the longest bottleneck. reach bounds the wire's way east, and leg its first way north.
	reach, leg := s.field.longestEdge(), s.field.longestEdge()
	if next := s.above(place); next >= 0 {
		leg = min(leg, s.at[next].y-from.y)
		if level {
			s.add(t, next)
		}
	}
	if next := s.westmost(rank, rank); level && next != nowhere {
		s.add(t, s.order[next])
	}
	end, _ := slices.BinarySearch(s.ys, from.y+2*reach)
	top := int32(end - 1)
	for place := s.westmost(rank+1, top); place != nowhere; {
		step := s.order[place]
		dx, dy := s.at[step].x-from.x, s.at[step].y-from.y
		if dx > reach {
			return
		}
		s.addColumn(t, place, top, leg)
		if dy < dx {
			reach = min(reach, dx+dy) // a longer way east would have the step in its lune
		}
		// The next in the step's row has it only on the border of its rectangle.
		top = s.rank[step]
		place = min(s.westmost(rank+1, top-1), s.eastOf[place])
	}
}

// addColumn pairs t with the terminal at a place and those above it. The wire to a
// higher one crosses over above the lower, which makes the first leg at least that long.
func (s *staircase) addColumn(t, place, top int32, leg core.Length) {
	from := s.at[t]
	for other := s.order[place]; other >= 0 && s.rank[other] <= top; place++ {
		s.add(t, other)
		dx, dy := s.at[other].x-from.x, s.at[other].y-from.y
		if dx < dy {
			leg = min(leg, dx+dy) // or it would have this terminal in its lune
		}
		if dy >= leg {
			return
		}
		other = s.above(place)
	}
}

// add keeps a pair if each of the wire's three edges can be shorter than their bottleneck.
func (s *staircase) add(west, east int32) {
	s.tally.Work += pairWork
	most := s.field.bottleneck(west, east)
	if s.at[east].x-s.at[west].x < most && s.at[east].y-s.at[west].y < 2*most {
		s.pairs = append(s.pairs, pair{west, east})
	}
}
