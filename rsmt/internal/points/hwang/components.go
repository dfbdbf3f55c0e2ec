package hwang

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/mip/hypermst"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// rootsPerTask is the number of roots that one thread grows from at a time.
	rootsPerTask = 128
	// parallelFrom is the number of terminals that repays waking other threads.
	parallelFrom = 100
	// growWork is counted for each terminal.
	growWork = 15_000
)

// The headings, as bits.
const (
	east = 1 << iota
	west
	north
	south
)

// views turn each axis into x.
var views = [...]func(point) point{
	func(p point) point { return p },
	func(p point) point { return point{p.y, p.x} },
}

func viewed(at []point, view func(point) point) []point {
	seen := make([]point, len(at))
	for i, p := range at {
		seen[i] = view(p)
	}
	return seen
}

func (f *field) threads(r *run.Run) int {
	if len(f.at) < parallelFrom {
		return 1
	}
	return r.Threads
}

// headings returns east, west, north and south.
func (f *field) headings(r *run.Run) ([]heading, error) {
	var pairs [4][]pair // for each axis, those that rise and those that fall
	par.For(f.threads(r), len(pairs), func(_, i int) {
		at := viewed(f.at, views[i/2])
		if i%2 == 1 {
			at = viewed(at, func(p point) point { return point{p.x, -p.y} })
		}
		pairs[i] = f.northEastPairs(r, at, i%2 == 0)
	})
	if slices.ContainsFunc(pairs[:], func(p []pair) bool { return p == nil }) {
		return nil, cmp.Or(r.Err(), core.ErrMemory)
	}
	headings := make([]heading, 4)
	par.For(f.threads(r), len(views), func(_, axis int) {
		var edges []core.Edge
		for _, p := range slices.Concat(pairs[2*axis], pairs[2*axis+1]) {
			edges = append(edges, core.Edge{U: core.Vertex(p.west), V: core.Vertex(p.east)})
		}
		partners, at := core.NewGraph(len(f.at), edges), viewed(f.at, views[axis])
		mirror := func(p point) point { return point{-p.x, p.y} }
		headings[2*axis] = heading{at, partners}
		headings[2*axis+1] = heading{viewed(at, mirror), partners}
	})
	return headings, nil
}

// A sighting is a component as it was grown in one heading.
type sighting struct {
	members, sorted []int32
	length          core.Length
	headings        uint8
}

// components returns the edges of the spanning tree, in its order, and then the larger components.
func (f *field) components(r *run.Run) (*hypermst.Graph, error) {
	headings, err := f.headings(r)
	if err != nil {
		return nil, err
	}
	tasks := (len(f.at) + rootsPerTask - 1) / rootsPerTask
	grown := make([]*hypermst.Graph, len(headings)*tasks)
	var bytes atomic.Int64
	par.For(f.threads(r), len(grown), func(_, i int) {
		g := grower{run: r, field: f, heading: &headings[i/tasks], found: hypermst.New(len(f.at))}
		for root := i % tasks * rootsPerTask; root < min((i%tasks+1)*rootsPerTask, len(f.at)) && r.Fits(bytes.Load()); root++ {
			g.growFrom(int32(root))
		}
		grown[i] = g.found
		bytes.Add(g.found.Bytes() / 2)
	})
	r.Spend(growWork * int64(len(f.at)))
	if !r.Fits(bytes.Load()) {
		return nil, core.ErrMemory
	}
	kept := f.sift(r, grown, tasks)
	if r.Err() != nil {
		return nil, r.Err()
	}
	all := hypermst.New(len(f.at))
	for _, e := range f.spanning.Tree {
		all.Add([]int32{f.spanning.Place[e.U], f.spanning.Place[e.V]}, e.Cost)
	}
	for _, list := range kept {
		for _, s := range list {
			all.Add(s.members, s.length)
		}
	}
	return all, nil
}

// sift returns the components that pass the tests for whole ones, in buckets by their least terminal.
func (f *field) sift(r *run.Run, grown []*hypermst.Graph, tasks int) [][]sighting {
	buckets := make([][]sighting, tasks)
	for i, found := range grown {
		for c := range int32(found.Size()) {
			bucket := &buckets[slices.Min(found.Members(c))/rootsPerTask]
			*bucket = append(*bucket, sighting{members: found.Members(c), length: found.Cost(c), headings: 1 << (i / tasks)})
		}
	}
	par.For(f.threads(r), tasks, func(_, i int) {
		if r.Err() == nil {
			judge := judge{field: f}
			buckets[i] = slices.DeleteFunc(seenFromBothEnds(buckets[i]), func(s sighting) bool { return judge.replaceable(s.members, s.length) })
		}
	})
	return buckets
}

// seenFromBothEnds keeps one shortest component of each set of terminals, if that was grown in opposite
// headings. Flipping its corner and sliding its backbone turns a component into one as long that grows
// from the other end. A shortest tree could have either, so both must pass every test.
func seenFromBothEnds(all []sighting) []sighting {
	var store []int32
	for i, s := range all {
		store = append(store, s.members...)
		all[i].sorted = store[len(store)-len(s.members):]
		slices.Sort(all[i].sorted)
	}
	slices.SortFunc(all, func(a, b sighting) int {
		if order := slices.Compare(a.sorted, b.sorted); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.length, b.length), cmp.Compare(a.headings, b.headings))
	})
	kept := all[:0]
	for i := 0; i < len(all); {
		best := all[i]
		for ; i < len(all) && slices.Equal(all[i].sorted, best.sorted); i++ {
			if all[i].length == best.length {
				best.headings |= all[i].headings
			}
		}
		if best.headings&(east|west) == east|west || best.headings&(north|south) == north|south {
			kept = append(kept, best)
		}
	}
	return kept
}
