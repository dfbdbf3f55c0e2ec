package hwang

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/meter"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/geom/fst"
	"github.com/steiner/steiner/rsmt/internal/mip/hypermst"
	"github.com/steiner/steiner/rsmt/internal/run"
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

// headings returns one for each direction.
func (f *field) headings(m *meter.Meter) ([]heading, error) {
	var pairs [4][]pair // for each axis, those that rise and those that fall
	par.For(fst.Threads(m, len(f.at)), len(pairs), func(_, i int) {
		at := viewed(f.at, views[i/2])
		if i%2 == 1 {
			at = viewed(at, func(p point) point { return point{p.x, -p.y} })
		}
		pairs[i] = f.northEastPairs(m, at, i%2 == 0)
	})
	if err := m.Err(); err != nil {
		return nil, err
	}
	headings := make([]heading, fst.Directions)
	par.For(fst.Threads(m, len(f.at)), len(views), func(_, axis int) {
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

// components returns the edges of the spanning tree, in its order, and then the larger components.
// It returns core.ErrWork if that would take more than so much work.
func (f *field) components(r *run.Run, work int64) (*hypermst.Graph, error) {
	m := r.Meter(work)
	defer r.CountMeter(m)
	headings, err := f.headings(m)
	if err != nil {
		return nil, err
	}
	buckets, err := fst.Collect(m, len(f.at), func(task *fst.Task) {
		g := grower{task: task, field: f, heading: &headings[task.Direction]}
		for root := task.First; root < task.End; root++ {
			g.growFrom(int32(root))
		}
	})
	if err != nil {
		return nil, err
	}
	par.For(fst.Threads(m, len(f.at)), len(buckets), func(_, i int) {
		j, tally := judge{field: f}, meter.Tally{Meter: m}
		buckets[i] = slices.DeleteFunc(buckets[i], func(s fst.Sighting) bool {
			tally.Work += judgeWork * int64(len(s.Members)*len(s.Members))
			return !tally.MayGoOn() || j.replaceable(s.Members, s.Length)
		})
		tally.Flush()
	})
	if err := m.Err(); err != nil {
		return nil, err
	}
	all := hypermst.New(len(f.at))
	for _, e := range f.spanning.Tree {
		all.Add([]int32{f.spanning.Place[e.U], f.spanning.Place[e.V]}, e.Cost)
	}
	for _, bucket := range buckets {
		for _, s := range bucket {
			all.Add(s.Members, s.Length)
		}
	}
	return all, nil
}
