package localdual

import "github.com/steiner/steiner/internal/subset/termset"

// The kernels of a step, and of a probe. Every version does the same float operations in the same order, so all give the same results.
// The conversions to float32 keep compilers from fusing a multiplication with an addition.

const (
	// relaxation is how far past its plain step each variable moves; it must be below 2.
	relaxation float32 = 1.8
	// flush is added to each flow and taken off again, which rounds away slow denormal numbers.
	flush = 1.0 / 1024
)

type vector [lanes]float32

// A sweep is what the kernels share. Its slices go by entry.
type sweep struct {
	potential []vector
	imbalance []vector // of the flows; zero between steps
	mean      []vector // of the recent potentials
	held      []uint8  // the lanes that stay zero, a bit each
	sigma     float32  // the step size of the flows
	tau       float32  // and that of the potentials
	weight    float32  // of this step in the mean, which is left alone at 0
}

// A bundle is the edges from a tile's vertices along one axis.
type bundle struct {
	// p and q are the greatest flows upwards and downwards. An edge's flows are all zero while both are.
	p, q vector
	pace vector // the step size, relative to other edges
}

// A direction says where the edges of a bundle end.
type direction struct {
	partner [lanes]int32 // the lane at the other end
	beyond  [lanes]int32 // all ones for the lanes that are reached in the next tile
	tolls   [2]vector    // multiply the lengths: upwards by 1, and downwards
	// The same for two entries side by side. An end in the tile itself has 2*lanes added.
	pairEnds   [2 * lanes]int32
	pairBeyond uint16
}

func newDirection(bit int, downToll float32) (d direction) {
	for lane := range lanes {
		d.tolls[0][lane], d.tolls[1][lane] = 1, downToll
		d.partner[lane] = int32(lane ^ bit)
		d.beyond[lane] = -int32(lowerLanes[bit] >> lane & 1)
	}
	for lane := range int32(2 * lanes) {
		d.pairEnds[lane] = lane ^ int32(bit) | ^d.beyond[lane%lanes^int32(bit)]&(2*lanes)
	}
	d.pairBeyond = uint16(lowerLanes[bit]) * (1<<lanes + 1)
	return d
}

// stepBundleGo moves the flows along the rise of the potentials, caps them so that what is cut off pays for the edge, and
// adds the extrapolated flows to the imbalance of its ends. The entries from first on each have a place in above, flows
// and scratch. It reports whether any flow is left.
func stepBundleGo(s *sweep, d *direction, b *bundle, length *vector, first int, above []int32, flows, scratch []vector) (busy bool) {
	flows, scratch = flows[:len(above)], scratch[:len(above)]
	var limit vector
	for lane := range lanes {
		sigma, end := float32(s.sigma*b.pace[lane]), d.partner[lane]%lanes
		limit[lane] = float32(length[lane] * sigma)
		for i := range above {
			rise := s.potential[d.entry(end, first+i, above[i])][end] - s.potential[first+i][lane]
			scratch[i][lane] = float32(rise*sigma) + flows[i][lane]
		}
	}
	before := *b
	b.newton(scratch, &limit, &d.tolls[1])
	if !before.carries() && !b.carries() {
		return false
	}
	b.newton(scratch, &limit, &d.tolls[1])
	for i := range above {
		var moved vector
		for lane := range lanes {
			p, q, rate := b.p[lane], b.q[lane], relaxation
			if p+q == 0 {
				rate = 1
			}
			capped := min(max(scratch[i][lane], -q), p)
			delta := capped - flows[i][lane]
			moved[lane] = capped + delta
			flows[i][lane] = float32(float32(delta*rate)+flows[i][lane]+flush) - flush
			s.imbalance[first+i][lane] += moved[lane]
		}
		for lane, end := range d.partner {
			s.imbalance[d.entry(end, first+i, above[i])][end%lanes] -= moved[lane]
		}
	}
	return b.carries()
}

// entry returns the one of two in which edges reach a lane.
func (d *direction) entry(lane int32, own int, above int32) int {
	if d.beyond[lane%lanes] != 0 {
		return int(above)
	}
	return own
}

func (b *bundle) carries() bool { return b.p != vector{} || b.q != vector{} }

// newton takes one step towards the p and q, not negative, at which the flows stick out by limit in total above p,
// and by as much times the toll below -q.
func (b *bundle) newton(flows []vector, limit, downToll *vector) {
	for lane := range lanes {
		p, q := b.p[lane], b.q[lane]
		var over, under float32
		var countOver, countUnder int
		for i := range flows {
			if d := flows[i][lane] - p; d > 0 {
				over += d
				countOver++
			} else if d := -q - flows[i][lane]; d > 0 {
				under += d
				countUnder++
			}
		}
		b.p[lane] = max(p+(over-limit[lane])/float32(max(countOver, 1)), 0)
		b.q[lane] = max(q+(under-float32(limit[lane]*downToll[lane]))/float32(max(countUnder, 1)), 0)
	}
}

// stepEntriesGo moves the potentials of a tile's entries along their imbalance, which it clears.
func stepEntriesGo(s *sweep, gains *vector, first, end int) {
	for entry := first; entry < end; entry++ {
		a, mean := &s.potential[entry], &s.mean[entry]
		for lane, imbalance := range s.imbalance[entry] {
			if s.held[entry]>>lane&1 == 0 {
				a[lane] += float32(imbalance * float32(gains[lane]*s.tau))
			}
			if s.weight != 0 {
				mean[lane] += float32((a[lane] - mean[lane]) * s.weight)
			}
		}
		s.imbalance[entry] = vector{}
	}
}

// A selection is some of the points, and the heights of all.
type selection struct {
	first   []int32                 // by tile
	owner   []int32                 // by entry
	heights [][lanes]fixed          // likewise
	masks   [termset.Capacity]fixed // by point: all ones if it is selected, or else zero
}

// sumTilesGo adds up the heights of the selected points in each of some tiles in a row.
func sumTilesGo(s *selection, firstTile int, sums [][lanes]fixed) {
	for i := range sums {
		var sum [lanes]fixed
		for entry := s.first[firstTile+i]; entry < s.first[firstTile+i+1]; entry++ {
			if s.masks[s.owner[entry]] == 0 {
				continue
			}
			for lane, height := range &s.heights[entry] {
				sum[lane] += height
			}
		}
		sums[i] = sum
	}
}
