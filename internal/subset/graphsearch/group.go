package graphsearch

import (
	"math/bits"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/subset/join"
)

// A label is the cheapest tree on a set and a vertex. Its origin is the two
// groups that were merged there, or is made by arrivedFrom, or is start.
type label struct {
	cost   core.Length
	origin join.Pair
}

var start = join.Pair{A: -2}

func arrivedFrom(v core.Vertex) join.Pair { return join.Pair{A: -1, B: join.Group(v)} }

// A group is the labels of one set, in order of vertex, under a sparse bitmap.
type group struct {
	words    []word
	labels   []label
	cheapest core.Length
}

// A word tells which of the vertices from 64·index on have labels, the first of which is at offset.
type word struct {
	bits          uint64
	index, offset int32
}

// label returns the label for a bit of one of g's words.
func (g *group) label(w *word, bit int) *label {
	return &g.labels[int(w.offset)+bits.OnesCount64(w.bits&(1<<(bit&63)-1))]
}

// at returns the label at v, or nil.
func (g *group) at(v core.Vertex) *label {
	for i := range g.words {
		if w := &g.words[i]; w.index == int32(v>>6) && w.bits>>(v&63)&1 != 0 {
			return g.label(w, int(v&63))
		}
	}
	return nil
}

// A draft is a group that is still in its builder's hands.
type draft struct {
	group
	join.Outline
}

// An arena hands out slices from large blocks, which double up to a limit.
type arena[T any] struct {
	free []T
	size int
}

func (a *arena[T]) take(n int) []T {
	if len(a.free) < n {
		a.size = min(2*a.size+64, 1<<15)
		a.free = make([]T, max(n, a.size))
	}
	taken := a.free[:0:n]
	a.free = a.free[n:]
	return taken
}
