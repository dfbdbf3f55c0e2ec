package skeleton

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/meter"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/geom/fst"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
	"github.com/steiner/steiner/rsmt/internal/geom/voronoi"
)

const far = voronoi.Far

type point struct{ x, y core.Length }

func pointOf(p hanan.Point) point { return point{core.Length(p[0]), core.Length(p[1])} }

func abs(l core.Length) core.Length { return max(l, -l) }

func (p point) distance(q point) core.Length { return abs(p.x-q.x) + abs(p.y-q.y) }

func (p point) transposed() point { return point{p.y, p.x} }

func (p point) compare(q point) int { return cmp.Or(cmp.Compare(p.x, q.x), cmp.Compare(p.y, q.y)) }

// A span is a closed range of one coordinate.
type span struct{ lo, hi core.Length }

func (s span) has(x core.Length) bool { return s.lo <= x && x <= s.hi }

func (s span) mirrored() span { return span{-s.hi, -s.lo} }

// A cross is how far straight wires can go from a point, along x and along y.
type cross struct{ x, y span }

// A place is a point outside the boxes, with the wires from it that meet none.
type place struct {
	point
	free cross
}

// direct returns the length of a free wire with at most one bend between two places, or far.
func (p *place) direct(q *place) core.Length {
	if p.free.x.has(q.x) && q.free.y.has(p.y) || p.free.y.has(q.y) && q.free.x.has(p.x) {
		return p.distance(q.point)
	}
	return far
}

// A site is a pin, or a corner of a box.
type site struct {
	place
	own cross // the free wires, as far as the next site
}

func (s site) transposed() site {
	return site{place{s.point.transposed(), cross{s.free.y, s.free.x}}, cross{s.own.y, s.own.x}}
}

func (s site) mirrored() site {
	s.x, s.free.x, s.own.x = -s.x, s.free.x.mirrored(), s.own.x.mirrored()
	return s
}

// findSites returns the pins, and then the other corners that are inside no box. They mean nothing if the meter has run out.
func findSites(m *meter.Meter, pins []hanan.Point, boxes []hanan.Box) []site {
	var sites []site
	taken := map[point]bool{}
	add := func(p point) {
		if !taken[p] {
			taken[p], sites = true, append(sites, site{place: place{point: p}})
		}
	}
	for _, p := range pins {
		add(pointOf(p))
	}
	for _, b := range boxes {
		if lo, hi := pointOf(b.Lo), pointOf(b.Hi); lo.x < hi.x && lo.y < hi.y {
			for _, corner := range [...]point{lo, {lo.x, hi.y}, {hi.x, lo.y}, hi} {
				add(corner)
			}
		}
	}
	index := kdtree.New(len(boxes), func(i int) hanan.Box { return boxes[i] })
	par.For(fst.Threads(m, len(sites)), len(sites), func(_, i int) {
		if s := &sites[i]; m.Err() == nil {
			s.free = cross{freeSpan(index, boxes, s.point, 0), freeSpan(index, boxes, s.point, 1)}
			s.own = s.free
		}
	})
	sites = slices.DeleteFunc(sites, func(s site) bool { return !s.free.x.has(s.x) })
	for range 2 {
		stopAtNeighbours(sites)
		sites = mapped(sites, site.transposed)
	}
	return sites
}

// freeSpan returns the stretch around p, along an axis, that meets no box's interior. It lacks p if that is inside one.
func freeSpan(index *kdtree.Tree, boxes []hanan.Box, p point, along int) span {
	at, free := hanan.Point{int64(p.x), int64(p.y)}, span{-far, far}
	line, across := hanan.Box{Lo: slices.Clone(at), Hi: slices.Clone(at)}, 1-along
	line.Lo[along], line.Hi[along] = int64(free.lo), int64(free.hi)
	index.Touching(line, func(i int) bool {
		switch b := boxes[i]; {
		case at[across] == b.Lo[across] || at[across] == b.Hi[across] || b.Lo[along] == b.Hi[along]:
		case b.Hi[along] <= at[along]:
			free.lo = max(free.lo, core.Length(b.Hi[along]))
		default:
			free.hi = min(free.hi, core.Length(b.Lo[along]))
		}
		return true
	})
	return free
}

// stopAtNeighbours ends each site's own wires along y at the next sites.
func stopAtNeighbours(sites []site) {
	order := fromWest(sites)
	for i := 1; i < len(order); i++ {
		if a, b := &sites[order[i-1]], &sites[order[i]]; a.x == b.x {
			a.own.y.hi, b.own.y.lo = min(a.own.y.hi, b.y), max(b.own.y.lo, a.y)
		}
	}
}

// fromWest returns the numbers of the sites by x, and then by y.
func fromWest(sites []site) []int32 {
	order := make([]int32, len(sites))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return sites[a].compare(sites[b].point) })
	return order
}

func mapped(sites []site, view func(site) site) []site {
	seen := make([]site, len(sites))
	for i, s := range sites {
		seen[i] = view(s)
	}
	return seen
}
