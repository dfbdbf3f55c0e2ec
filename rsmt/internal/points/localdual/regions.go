package localdual

import (
	"slices"
	"sync/atomic"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// findRegions returns the tiles of each point's region, or false if they are more than most in all.
func (p *program) findRegions(r *run.Run, most int64) (regions [][]int32, ok bool) {
	regions = make([][]int32, len(p.points))
	var total atomic.Int64
	par.For(len(p.searches), len(regions), func(worker, t int) {
		if t == p.root || total.Load() > most || r.Context.Err() != nil {
			return
		}
		regions[t] = slices.Clone(p.around(&p.searches[worker], t))
		total.Add(int64(len(regions[t])))
	})
	return regions, total.Load() <= most && r.Context.Err() == nil
}

// around returns the tiles whose middles are within reach of the cluster that a point leads.
func (p *program) around(s *search, leader int) []int32 {
	s.reset(&p.grid)
	reach, member := int64(p.scale.Floor(p.reach[leader])), int32(leader)
	offer := func(tile int, distance int64) {
		if distance <= reach {
			s.offer(tile, distance)
		}
	}
	for range p.size[leader] {
		offer(p.home(p.points[member]))
		member = p.next[member]
	}
	for tile, distance := s.next(); tile >= 0; tile, distance = s.next() {
		at := p.place(tile)
		for i := range p.axes {
			a := &p.axes[i]
			for _, side := range [...]int{-1, 1} {
				if to := at[i] + side; 0 <= to && to < a.tiles {
					step := (a.middle(to) - a.middle(at[i])) * int64(side)
					offer(tile+side*a.stride, distance+int64(p.scale.Floor(core.Length(step))))
				}
			}
		}
	}
	return s.reached
}

// home returns the tile that a point lies in, and the distance to its middle.
func (p *program) home(point hanan.Point) (tile int, distance int64) {
	for i, x := range point {
		a := &p.axes[i]
		rank, _ := slices.BinarySearch(a.lines, x+1)
		position := (rank - 1) / a.width
		tile += position * a.stride
		distance += max(x-a.middle(position), a.middle(position)-x)
	}
	return tile, int64(p.scale.Floor(core.Length(distance)))
}
