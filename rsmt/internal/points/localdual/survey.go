package localdual

import (
	"math"
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/subset/potential"
)

// A survey reads the sums at all corners of the cells that a box meets. It then fixes one axis after another, the last first.
// With some axes fixed, any mean is at least that of the least sums over the others, so most of the box needs no look.

// Work counted for a corner that is read, and for a mean.
const cornerWork, meanWork = 7, 14

// A surveyor is a probe's scratch.
type surveyor struct {
	lo, hi  [hanan.MaxDim]uint8 // ranks in the Hanan grid
	first   [hanan.MaxDim]int   // of the lines around the box
	tiles   [hanan.MaxDim]int   // that those meet
	sums    [][lanes]fixed      // by tile
	offsets [hanan.MaxDim][]int // of each line, among the lanes of those
	// least has, by axis, the least sum over all lower axes. It goes by the lines of this one and the higher ones, the last slowest.
	least      [hanan.MaxDim][]fixed
	flip       fixed                                   // Ceiling if the sums are taken from that, or else 0
	base, most int64                                   // of the query
	walks      [hanan.MaxDim][hanan.MaxDim + 1]stretch // by axis
	profile    *potential.Profile
	work       int
}

// A stretch is a part of the walk through a simplex, from the lowest corner to the highest, and stays at one corner.
type stretch struct {
	corner   int   // its place in one of surveyor.least
	from, to int64 // it has the axes whose parts are above these
}

// Survey implements [potential.Probe].
func (p *probe) Survey(q *potential.Query, into *potential.Profile) (work int) {
	s, top := &p.surveyor, len(p.axes)-1
	// Each part is rounded by less than one in 2^weightBits, and no sum is greater.
	rounding := int64(len(p.axes))
	s.flip, s.base, s.most, s.profile = 0, q.Base-rounding, int64(q.Most), into
	if q.IsInverted {
		s.flip = potential.Ceiling
	}
	tiles, corner := 1, 0
	for i := range p.axes {
		a := &p.axes[i]
		s.lo[i], s.hi[i] = uint8(q.Lo>>(8*i)), uint8(q.Hi>>(8*i))
		upper := &p.places[i][s.hi[i]]
		first, last := p.places[i][s.lo[i]].line, upper.line+min(int(upper.step), 1)
		s.first[i], s.least[i], s.offsets[i] = first, s.least[i][:0], s.offsets[i][:0]
		shift := a.width - 1 // which divides by it
		for line := first; line <= last; line++ {
			s.offsets[i] = append(s.offsets[i], (line>>shift-first>>shift)*tiles*lanes+line&shift*a.bit)
		}
		s.tiles[i] = last>>shift - first>>shift + 1
		tiles, corner = tiles*s.tiles[i], corner+first>>shift*a.stride
	}
	s.sums = slices.Grow(s.sums[:0], tiles)
	p.sumAll(top, corner)
	s.read(top, 0)
	s.work = cornerWork * len(s.least[0])
	for i := range p.axes {
		s.least[i] = append(s.least[i], 0) // which gets no weight
	}
	p.fix(top, []stretch{{0, 0, 1 << weightBits}})
	return s.work
}

// sumAll appends the sums of the tiles along an axis and all lower ones.
func (p *probe) sumAll(axis, firstTile int) {
	s := &p.surveyor
	if axis == 0 {
		done := len(s.sums)
		s.sums = s.sums[:done+s.tiles[0]]
		sumTiles(&p.selection, firstTile, s.sums[done:])
		return
	}
	for i := range s.tiles[axis] {
		p.sumAll(axis-1, firstTile+i*p.axes[axis].stride)
	}
}

// read returns the least sum over an axis and all lower ones, from a lane of the sums.
func (s *surveyor) read(axis, from int) fixed {
	sums, least := s.least[axis], potential.Ceiling
	for _, offset := range s.offsets[axis] {
		var sum fixed
		if axis == 0 {
			at := uint(from + offset)
			sum = s.sums[at/lanes][at%lanes] ^ s.flip // as Ceiling has all the bits that a sum can
		} else {
			sum = s.read(axis-1, from+offset)
		}
		sums, least = append(sums, sum), min(least, sum)
	}
	s.least[axis] = sums
	return least
}

// fix tries each rank of an axis, after the higher axes have led to a walk. It returns the least excess, if any is low enough.
func (p *probe) fix(axis int, walk []stretch) (least int64) {
	s, least := &p.surveyor, int64(math.MaxInt32)
	sums, lines := s.least[axis], len(s.offsets[axis])
	s.work += meanWork * int(s.hi[axis]-s.lo[axis]+1)
	for rank := int(s.lo[axis]); rank <= int(s.hi[axis]); rank++ {
		at := &p.places[axis][uint8(rank)]
		line, part := at.line-s.first[axis], int64(at.part)
		var mean int64
		for _, x := range walk {
			corner, turn := x.corner*lines+line, min(max(part, x.from), x.to)
			mean += (turn-x.from)*int64(sums[corner+1]) + (x.to-turn)*int64(sums[corner])
		}
		excess := max(s.base+mean>>weightBits, 0)
		if axis > 0 {
			if excess > s.most {
				continue
			}
			excess = p.fix(axis-1, turned(s.walks[axis][:0], walk, lines, line, part))
		}
		known := &s.profile[axis][uint8(rank)]
		*known, least = fixed(min(int64(*known), excess)), min(least, excess)
	}
	return least
}

// turned appends the walk that also has an axis with so many lines, at a part of the way from one to the next.
func turned(to, walk []stretch, lines, line int, part int64) []stretch {
	for _, x := range walk {
		corner := x.corner*lines + line
		if x.from < part {
			to = append(to, stretch{corner + 1, x.from, min(part, x.to)})
		}
		if part < x.to {
			to = append(to, stretch{corner, max(part, x.from), x.to})
		}
	}
	return to
}
