package localdual

import (
	"slices"
	"sync/atomic"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// These are in lengths of a cluster's link, and tuned on uniform and clustered sets.
const (
	// firstReach is how far a region goes beyond its cluster on the first grid, and lastReach how far it may grow along any axis.
	firstReach, lastReach = 1.6, 2.1
	// A vertex is trimmed from a region below the potential spaceHeight. In a plane, or on layers, potentials have long low tails.
	spaceHeight, planeHeight = 0.02, 0.0001
)

// thickAxes counts those that are longer than a unit.
func (p *program) thickAxes() (thick int) {
	for _, a := range p.axes {
		if float64(a.lines[len(a.lines)-1]-a.lines[0]) > p.unit {
			thick++
		}
	}
	return thick
}

// usedHeight returns the potential below which a vertex is trimmed from a point's region, in units.
func (p *program) usedHeight(t int) float32 {
	height := spaceHeight
	switch {
	case p.isCrowded:
		return float32(crowdHeight / p.spread)
	case p.thickAxes() <= 2:
		height = planeHeight
	}
	return float32(height / (p.width * p.width * p.width * p.width) * float64(p.Link[t]) / p.unit)
}

// findRegions returns the tiles of each point's region, or false if they are more than most in all.
func (p *program) findRegions(r *run.Run, coarse *program, most int64) (regions [][]int32, ok bool) {
	find := p.around
	if coarse != nil {
		find = p.following(coarse)
	}
	regions = make([][]int32, len(p.points))
	var total atomic.Int64
	par.For(len(p.searches), len(regions), func(worker, t int) {
		if t == p.Root || total.Load() > most || r.Context.Err() != nil {
			return
		}
		regions[t] = slices.Clone(find(&p.searches[worker], t))
		total.Add(int64(len(regions[t])))
	})
	return regions, total.Load() <= most && r.Context.Err() == nil
}

// around returns the tiles whose edges come within reach of the cluster that a point leads.
// Each tile passes its nearest member on to its neighbours.
func (p *program) around(s *search, leader int) []int32 {
	s.reset(&p.grid)
	reach := int64(p.scale.Floor(core.Length(max(p.Reach(leader, firstReach), p.crowdReach()))))
	offer := func(tile int, at *place, member int32, least int64) {
		var distance int64
		for i, lo := range p.extents[member].Lo {
			distance += p.axes[i].gap(at[i], lo, p.extents[member].Hi[i])
		}
		distance = max(int64(p.scale.Floor(core.Length(distance))), least)
		if distance <= reach && distance < int64(s.nodes[tile].distance) {
			s.lower(tile, distance)
			s.nodes[tile].height = member
		}
	}
	for member := range p.Cluster(leader) {
		tile := p.home(p.points[member])
		at := p.place(tile)
		offer(tile, &at, member, 0)
	}
	for tile, distance := s.next(); tile >= 0; tile, distance = s.next() {
		at, nearest := p.place(tile), s.nodes[tile].height
		s.nodes[tile].height = 0
		for i := range p.axes {
			a := &p.axes[i]
			for _, side := range [...]int{-1, 1} {
				next := tile + side*a.stride
				at[i] += side
				if 0 <= at[i] && at[i] < a.tiles && int64(s.nodes[next].distance) > distance {
					offer(next, &at, nearest, distance)
				}
				at[i] -= side
			}
		}
	}
	return s.reached
}

// home returns the tile that a point lies in.
func (p *program) home(point hanan.Point) (tile int) {
	for i, x := range point {
		a := &p.axes[i]
		rank, _ := slices.BinarySearch(a.lines, x+1)
		tile += (rank - 1) / a.width * a.stride
	}
	return tile
}

// following returns a way to find a point's region from where its potential was in use on the last grid. That leaves
// out what was not needed, and adds a rim, so that a region grows where the potential pressed against its border.
func (p *program) following(coarse *program) func(*search, int) []int32 {
	var nearest [hanan.MaxDim][][2]int // by axis and coarse line: the first and last positions of the tiles with lines nearest to it
	for i := range p.axes {
		nearest[i] = p.axes[i].nearestTo(coarse.axes[i].lines)
	}
	return func(s *search, t int) []int32 {
		s.reset(&p.grid)
		s.mark(p.home(p.points[t]))
		first, last := p.limits(t)
		least := p.usedHeight(t)
		for _, l := range coarse.regions[t] {
			if used := lanesAbove(&coarse.mean[l.entry], least); used != 0 {
				lo, hi := coarse.place(int(l.tile)), place{}
				for i := range p.axes {
					lower, upper := coarse.axes[i].ranksOf(lo[i], used)
					lo[i], hi[i] = max(nearest[i][lower][0], first[i]), min(nearest[i][upper][1], last[i])
				}
				p.markBox(s, len(p.axes)-1, 0, &lo, &hi)
			}
		}
		for _, tile := range s.reached {
			at := p.place(int(tile))
			for i := range p.axes {
				a := &p.axes[i]
				// The lowest line of a region is held at zero, so the rim needs two below.
				for step := max(first[i]-at[i], a.width-3); step <= min(1, last[i]-at[i]); step++ {
					s.mark(int(tile) + step*a.stride)
				}
			}
		}
		return s.reached
	}
}

func (p *program) markBox(s *search, axis, tile int, lo, hi *place) {
	for position := lo[axis]; position <= hi[axis]; position++ {
		if axis == 0 {
			s.mark(tile + position)
		} else {
			p.markBox(s, axis-1, tile+position*p.axes[axis].stride, lo, hi)
		}
	}
}

// limits returns the first and last positions that a region may grow to. Without them, a rim would leap the gaps between clusters.
func (p *program) limits(leader int) (first, last place) {
	reach := max(p.Reach(leader, lastReach*p.width), 2*p.crowdReach())
	for i := range p.axes {
		a, lo, hi := &p.axes[i], p.points[leader][i], p.points[leader][i]
		for member := range p.Cluster(leader) {
			lo, hi = min(lo, p.extents[member].Lo[i]), max(hi, p.extents[member].Hi[i])
		}
		below, _ := slices.BinarySearch(a.lines, lo-reach)
		above, _ := slices.BinarySearch(a.lines, hi+reach+1)
		first[i], last[i] = max(below-1, 0)/a.width, (above-1)/a.width
	}
	return first, last
}

// lanesAbove returns a bit for each.
func lanesAbove(v *vector, least float32) (bits uint8) {
	for lane, a := range v {
		if a > least {
			bits |= 1 << lane
		}
	}
	return bits
}
