package boxsearch

import (
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/meter"
)

// Among clusters, three groups can have so many labels that joining them takes minutes.
func TestJoiningThreeGroupsKeepsToTheBudget(t *testing.T) {
	const count, apart = 100, 7
	s := &search{labels: make([]label, 2*count), limit: apart}
	s.dim, s.coords[0][1] = 1, apart
	// Of the first group, only the last label lies where the others do.
	for i := range count - 1 {
		s.labels[i].box = box{unit(0), unit(0)}
	}
	first, others := group{hull: box{hi: unit(0)}, end: count}, group{first: count, end: 2 * count}
	for work, want := range map[int64]core.Length{0: 0, count * count: apart} {
		s.meter.Reset(t.Context(), core.Budget{Work: work})
		b, best := builder{search: s, joinTally: meter.Tally{Meter: &s.meter}}, s.noTree()
		b.joinGroups(&best, &first, &others, &others)
		if best.length != want || (s.meter.Err() != nil) != (work > 0) {
			t.Errorf("with a budget of %d: got length %d and %v; want %d", work, best.length, s.meter.Err(), want)
		}
	}
}
