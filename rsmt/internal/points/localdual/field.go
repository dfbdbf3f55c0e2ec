package localdual

import (
	"math/bits"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// A field interpolates a certificate at the vertices of the points' Hanan grid. The reduced distance
// from the root is one more potential, which fits into what the others leave of each arc.
//
// A search asks for vertices at random, so each one's potentials lie side by side, rounded down to their leading bits.
type field struct {
	spans  [][]span // by axis, for each line of the Hanan grid
	rows   []uint16 // by vertex and point
	shifts []int32  // by point: how far right a weighted sum goes to become a potential again
	widest fixed    // the sum of the grid's sides, which no row's sum exceeds
}

// valueBits is the precision of a field's potentials, and of their weights.
const valueBits = 16

// fieldBytes is the memory of a tile in the field of so many points.
func fieldBytes(points int) int64 {
	if points > core.MaxTerminals {
		return 0
	}
	return lanes * 2 * int64(potential.Stride(points))
}

// table returns the future cost of at most core.MaxTerminals points. It means nothing if the run has ended.
func (c *certificate) table(r *run.Run) *potential.Table {
	terminals := make([]uint64, len(c.points))
	for t, point := range c.points {
		for i, x := range point {
			rank, _ := slices.BinarySearch(c.whole.Axis(i), x)
			terminals[t] |= uint64(rank) << (8 * i)
		}
	}
	r.Spend(tableWork * int64(len(c.flows)))
	return potential.FromField(c.scale, terminals, c.root, c.field(r))
}

const pollEvery = 1 << 12

// The two ways in which to measure.
const outwards, inwards = true, false

// measure returns the reduced distance of each vertex from some, or to them. It means nothing if the run has ended.
func (c *certificate) measure(r *run.Run, from []int, isOutwards bool) []fixed {
	s, degree := &c.searches[0], 2*len(c.axes)
	distances := aligned.Make[fixed](c.tiles * lanes)
	s.reset(&c.grid)
	for _, v := range from {
		s.offer(v, 0)
	}
	for count := 0; count%pollEvery != 0 || r.Context.Err() == nil; count++ {
		v, distance := s.next()
		if v < 0 {
			break
		}
		distances[v] = fixed(distance)
		for i, step := range c.tails[v%lanes] {
			w, cost := v+step, c.arcs[v*degree+i]
			if cost == noArc || int64(s.nodes[w].distance) <= distance {
				continue
			}
			if isOutwards {
				cost = c.arcs[w*degree+(i^1)]
			}
			s.offer(w, min(distance+int64(cost), int64(potential.Ceiling)))
		}
	}
	return distances
}

// Row implements [potential.Field].
func (f *field) Row(ranks uint64, row []fixed) {
	var spans [hanan.MaxDim]span
	for i := range f.spans {
		spans[i] = f.spans[i][uint8(ranks>>(8*i))]
	}
	var corners [hanan.MaxDim + 1]corner
	blend(f, cell(corners[:]).around(spans[:len(f.spans)]), row)
}

// Shortfall implements [potential.Field]. Each corner's weight loses just over one in its last bit, and each value up to one in its own.
func (f *field) Shortfall() fixed {
	sum := fixed(len(f.spans)+2) * (f.widest>>valueBits + 1)
	for _, shift := range f.shifts {
		if shift > 0 { // else it is padding
			sum += 1<<(valueBits-shift) + 1
		}
	}
	return sum
}

// blendGo writes the weighted sum of the corners' rows. The weights add up to at most one, so it fits.
func blendGo(f *field, corners cell, row []fixed) {
	row = row[:len(f.shifts)]
	clear(row)
	for _, c := range corners {
		weight := uint32(c.weight >> (weightBits - valueBits))
		for t, value := range f.rows[c.vertex*len(row):][:len(row)] {
			row[t] += fixed(uint32(value) * weight)
		}
	}
	for t, shift := range f.shifts {
		row[t] = fixed(uint32(row[t]) >> shift)
	}
}

func (c *certificate) field(r *run.Run) *field {
	stride := potential.Stride(len(c.points))
	f := &field{rows: aligned.Make[uint16](c.tiles * lanes * stride), shifts: make([]int32, stride)}
	for i := range c.axes {
		lines := c.whole.Axis(i)
		f.spans = append(f.spans, c.axes[i].spans(lines))
		f.widest += c.scale.Floor(core.Length(lines[len(lines)-1] - lines[0]))
	}
	shiftFor := func(peak fixed) int32 { return int32(min(2*valueBits-bits.Len32(uint32(peak)), valueBits)) }
	for t, peak := range c.peaks {
		f.shifts[t] = shiftFor(peak)
	}
	var fromRoot []fixed
	// The search from the root takes one thread, and about as long as all the rest.
	tasks := []func(){
		func() { fromRoot = c.measure(r, []int{c.rootVertex()}, outwards) },
		func() {
			for tile := 0; tile < c.tiles && (tile%pollEvery != 0 || r.Context.Err() == nil); tile++ {
				for entry, end := c.entries(tile); entry < end; entry++ {
					f.put(tile, int(c.owner[entry]), c.heights[entry][:])
				}
			}
		},
	}
	par.For(c.threads(r), len(tasks), func(_, i int) { tasks[i]() })
	f.shifts[c.root] = shiftFor(slices.Max(fromRoot))
	c.eachTile(r, func(_, tile int, _ *place) { f.put(tile, c.root, fromRoot[tile*lanes:][:lanes]) })
	return f
}

func (f *field) put(tile, t int, heights []fixed) {
	for lane, height := range heights {
		f.rows[(tile*lanes+lane)*len(f.shifts)+t] = uint16(height >> (valueBits - f.shifts[t]))
	}
}
