package local

import (
	"slices"

	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/potential"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// A field interpolates a certificate at the vertices of the points' Hanan grid. The reduced distance
// from the root is one more potential, which fits into what the others leave of each arc.
type field struct {
	spans  [][]span // by axis, for each line of the Hanan grid
	first  []int32  // each vertex's first value
	values []value  // side by side, as a search asks for vertices at random
}

// A value is a potential that is not zero.
type value struct {
	point  int32
	height fixed
}

// table returns the future cost of at most core.MaxTerminals points, and its memory. It means nothing if the run has ended.
func (c *certificate) table(r *run.Run) (t *potential.Table, bytes int64) {
	f := c.gather(r, c.measureFromRoot(r))
	terminals := make([]uint64, len(c.points))
	for i := range c.axes {
		lines := c.whole.Axis(i)
		f.spans = append(f.spans, c.axes[i].spans(lines))
		for t, point := range c.points {
			rank, _ := slices.BinarySearch(lines, point[i])
			terminals[t] |= uint64(rank) << (8 * i)
		}
	}
	r.Spend(tableWork * int64(len(c.flows)))
	return potential.FromField(c.scale, terminals, c.root, f), 4*int64(len(f.first)) + 8*int64(len(f.values))
}

// measureFromRoot means nothing if the run has ended.
func (c *certificate) measureFromRoot(r *run.Run) []fixed {
	const pollEvery = 1 << 12
	s, degree := &c.searches[0], 2*len(c.axes)
	distances := aligned.Make[fixed](c.tiles * lanes)
	s.reset(&c.grid)
	s.offer(c.rootVertex(), 0)
	for count := 0; count%pollEvery != 0 || r.Context.Err() == nil; count++ {
		v, distance := s.next()
		if v < 0 {
			break
		}
		distances[v] = fixed(distance)
		for i, step := range c.tails[v%lanes] {
			if w := v + step; c.arcs[v*degree+i] != noArc && int64(s.nodes[w].distance) > distance {
				s.offer(w, distance+int64(c.arcs[w*degree+(i^1)]))
			}
		}
	}
	return distances
}

// AddRow implements [potential.Field].
func (f *field) AddRow(ranks uint64, row []fixed) {
	var buffer [32]corner
	corners := cell(buffer[:]).reset()
	for i, spans := range f.spans {
		corners = corners.extend(&spans[uint8(ranks>>(8*i))])
	}
	for _, c := range corners {
		for _, v := range f.values[f.first[c.vertex]:f.first[c.vertex+1]] {
			row[v.point] += fixed(int64(v.height) * c.weight >> weightBits)
		}
	}
}

func (c *certificate) gather(r *run.Run, fromRoot []fixed) *field {
	f := &field{first: aligned.Make[int32](len(fromRoot) + 1)}
	c.eachTile(r, func(_, tile int, _ *place) {
		counts := [lanes]int32{1, 1, 1, 1, 1, 1, 1, 1}
		for entry, end := c.entries(tile); entry < end; entry++ {
			for lane, height := range c.heights[entry] {
				counts[lane] += min(height, 1)
			}
		}
		copy(f.first[tile*lanes+1:], counts[:])
	})
	for v := range fromRoot {
		f.first[v+1] += f.first[v]
	}
	f.values = aligned.Make[value](int(f.first[len(fromRoot)]))
	c.eachTile(r, func(_, tile int, _ *place) {
		for lane := range lanes {
			v := tile*lanes + lane
			values := append(f.values[f.first[v]:f.first[v]], value{int32(c.root), fromRoot[v]})
			for entry, end := c.entries(tile); entry < end; entry++ {
				if height := c.heights[entry][lane]; height > 0 {
					values = append(values, value{c.owner[entry], height})
				}
			}
		}
	})
	return f
}
