// Package join finds the merge partners of a search that works through
// terminal sets by size.
//
// A group is all the labels of one set, and a layer all the groups of one size.
// A vectorised sieve compares a group with a whole layer, and the pairs that
// pass are collected by the union of their sets.
package join

import (
	"cmp"
	"slices"
	"sort"

	"github.com/steiner/steiner/internal/meter"
	"github.com/steiner/steiner/internal/subset/termset"
)

// Group numbers the groups of all layers, in the order in which they were added.
type Group int32

// Pair is two groups with disjoint sets.
type Pair struct{ A, B Group }

// Index holds the finished layers. Call Reset before its first use.
type Index struct {
	Sets []termset.Set // by group
	// HasDearSets is for sets that take so long to build that even two are worth two threads.
	HasDearSets bool

	meter   *meter.Meter
	shape   shape
	gap     int32
	excess  []int32  // by group, ascending within a layer
	places  []uint16 // by group, once there are many; see placeAll
	layers  []layer  // by size of set
	blocks  []uint16
	workers []*worker
	tasks   []task
}

type layer struct {
	first, end Group
	offset     int // into blocks
}

// Reset empties the index, and keeps its memory. Gap limits the summed excess of a pair.
func (x *Index) Reset(m *meter.Meter, terminals, axes int, gap int32) {
	x.meter, x.shape, x.gap = m, shape{(terminals + 15) / 16, axes}, gap
	x.Sets, x.excess, x.places, x.blocks = x.Sets[:0], x.excess[:0], x.places[:0], x.blocks[:0]
	x.layers = append(x.layers[:0], layer{})
	for len(x.workers) < m.Threads() {
		x.workers = append(x.workers, new(worker))
	}
}

// Widen raises the gap, for the pairs that are still to be found.
func (x *Index) Widen(gap int32) { x.gap = gap }

// GroupBytes returns the memory that the index takes for one group.
func (x *Index) GroupBytes() int { return 38 + 2*x.shape.planes() }

// OpenLayer starts the layer of the next size, beginning with 1.
func (x *Index) OpenLayer() {
	n := Group(len(x.Sets))
	x.layers = append(x.layers, layer{n, n, len(x.blocks)})
}

// Add appends a group to the open layer. Groups must come in order of excess.
func (x *Index) Add(o *Outline) {
	l := &x.layers[len(x.layers)-1]
	if (l.end-l.first)%lanes == 0 {
		x.blocks = append(x.blocks, make([]uint16, x.shape.planes()*lanes)...)
	}
	x.shape.pack(o, x.lane(l, l.end))
	x.Sets, x.excess = append(x.Sets, o.Set), append(x.excess, o.Excess)
	l.end++
}

// A Draft is a group that embeds its Outline.
type Draft interface{ outline() *Outline }

func (o *Outline) outline() *Outline { return o }

// AddLayer sorts some drafts, so that it does not matter which goroutine made which, and adds them as the next layer.
func AddLayer[D Draft](x *Index, drafts []D) {
	slices.SortFunc(drafts, func(first, second D) int {
		a, b := first.outline(), second.outline()
		return cmp.Or(cmp.Compare(a.Excess, b.Excess), a.Set.Compare(b.Set))
	})
	x.OpenLayer()
	for _, d := range drafts {
		x.Add(d.outline())
	}
}

// Layer returns the range of the groups whose sets have the given size.
func (x *Index) Layer(size int) (first, end Group) { return x.layers[size].first, x.layers[size].end }

// lane returns the blocks from the first plane of g on.
func (x *Index) lane(l *layer, g Group) []uint16 {
	i := uint(g - l.first)
	return x.blocks[uint(l.offset)+i/lanes*uint(x.shape.planes())*lanes+i%lanes:]
}

// affordable returns the end of the groups of l whose excess leaves room for that of g.
func (x *Index) affordable(l *layer, g Group) Group {
	room, excess := x.gap-x.excess[g], x.excess[l.first:l.end]
	if len(excess) == 0 || excess[len(excess)-1] <= room {
		return l.end
	}
	return l.first + Group(sort.Search(len(excess), func(i int) bool { return excess[i] > room }))
}
