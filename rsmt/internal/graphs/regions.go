package graphs

import (
	"math/bits"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/densedual"
	"github.com/steiner/steiner/internal/dualascent"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/rsmt/internal/geom/linkage"
	"github.com/steiner/steiner/rsmt/internal/geom/voronoi"
)

// Where terminals are spread out, each potential is needed only near its own cluster, as in the local dual. Those that are
// far apart then share a place in the rows, so steps take a fraction of the time, and flows need not cross the whole graph.

const (
	// A region reaches firstReach links beyond its cluster, and widening times as far whenever the bound stalls.
	firstReach, widening = 2.5, 1.6
	// Rows of under cachedPlaces in all stay in cache, and are better left whole.
	cachedPlaces = 1 << 19
	// mostPlaces is the most that a layout has. Each is a bit of a word.
	mostPlaces = 64
	// regionsAtOnce are found between looks at whether they fit. It is no count of threads, so that results repeat.
	regionsAtOnce = 16
	// regionWork is counted for each vertex of a region.
	regionWork = 150
	// placeBytes are held for each place at each vertex while the regions are found.
	placeBytes = 8
)

// confine holds the potentials to regions if that at least halves the rows, and else frees them if they fit.
func (f *futureCost) confine(reach float64) {
	p := f.problem
	whole := densedual.WholeLayout(len(p.graph.terminals))
	layout, fits, places := whole, false, whole.Stride/2/potential.Lanes*potential.Lanes
	isWorthTrying := places > potential.Lanes && whole.Stride*p.graph.order >= cachedPlaces
	if isWorthTrying && p.Run.Fits(placeBytes*int64(min(places, mostPlaces))*int64(p.graph.order)) {
		layout, fits = p.layOut(f.root, reach, places)
	}
	f.reach = reach
	if !fits {
		layout = whole
	}
	if !fits && !f.isConfined {
		return
	}
	before := f.stride
	f.stride, f.isConfined = layout.Stride, fits
	if f.canStep && !f.reserve(firstSteps) {
		f.stride, f.isConfined = before, false // so that the regions stay as they are
		return
	}
	densedual.Confine(f.solver, layout)
}

// A region is the vertices within some distance of a cluster, but for the root. Its rim is their other neighbours.
type region struct{ inner, rim []int32 }

// layOut gives each terminal a region that reaches so many links beyond its cluster. It reports false if they need more than so many places.
func (p *Problem) layOut(root int, reach float64, places int) (l densedual.Layout, fits bool) {
	g, r := p.graph, p.Run
	isRoot := make([]bool, len(g.terminals))
	isRoot[root] = true
	homes := voronoi.Homes(&g.links, g.terminals, g.late)
	ranking := linkage.Rank(voronoi.Links(g.edges, homes), isRoot)
	r.Spend(regionWork * int64(g.order))

	// A terminal that is close to another needs as much room as any.
	meanLink := p.guide.Length / core.Length(len(g.terminals))
	for t, link := range ranking.Link {
		ranking.Link[t] = max(link, meanLink)
	}
	regions, fronts := make([]region, len(g.terminals)), make([]*dualascent.Front[core.Length], r.Threads)
	taken := make([]uint64, g.order) // by vertex: a bit for each place in which a region has it
	l.Place = make([]int, len(g.terminals))
	for batch := range slices.Chunk(ranking.BySize, regionsAtOnce) {
		par.For(r.Threads, len(batch), func(worker, i int) {
			if fronts[worker] == nil {
				fronts[worker] = dualascent.NewFront(g.order, voronoi.Far)
			}
			t := int(batch[i])
			if t != root && r.Context.Err() == nil {
				regions[t] = g.regionOf(fronts[worker], ranking, t, reach)
			}
		})
		for _, t := range batch {
			r.Spend(regionWork * int64(len(regions[t].inner)))
			l.Place[t] = regions[t].take(taken)
		}
		if slices.Max(l.Place) >= min(places, mostPlaces) || r.Err() != nil {
			return l, false
		}
	}
	l.Stride = potential.Stride(slices.Max(l.Place) + 1)
	l.Owner = slices.Repeat([]int16{densedual.Nobody}, g.order*l.Stride)
	for t, own := range regions {
		for _, v := range own.inner {
			l.Owner[int(v)*l.Stride+l.Place[t]] = int16(t)
		}
		for _, v := range own.rim {
			l.Owner[int(v)*l.Stride+l.Place[t]] = densedual.Rim
		}
	}
	return l, true
}

func (g *reduced) regionOf(f *dualascent.Front[core.Length], ranking *linkage.Ranking, leader int, reach float64) (own region) {
	f.Reset()
	for member := range ranking.Cluster(leader) {
		f.Offer(int32(g.terminals[member]), 0)
	}
	root, farthest := int32(g.terminals[ranking.Root]), core.Length(ranking.Reach(leader, reach))
	for v, distance := f.Next(); v >= 0; v, distance = f.Next() {
		if distance > farthest || v == root {
			own.rim = append(own.rim, v)
			continue
		}
		own.inner = append(own.inner, v)
		for _, arc := range g.links.Of(core.Vertex(v)) {
			f.Offer(int32(arc.To), min(distance+arc.Cost, voronoi.Far-1))
		}
	}
	return own
}

// take returns the first place that no other region has in this one or on its rim, and marks it as taken.
func (own region) take(taken []uint64) (place int) {
	var others uint64
	for _, part := range [...][]int32{own.inner, own.rim} {
		for _, v := range part {
			others |= taken[v]
		}
	}
	place = bits.TrailingZeros64(^others)
	for _, v := range own.inner {
		taken[v] |= 1 << place
	}
	return place
}
