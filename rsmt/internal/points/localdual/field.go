package localdual

import (
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/internal/subset/termset"
)

// field interpolates the certificate at the vertices of the points' Hanan grid. It is for at most core.MaxTerminals points.
func (c *certificate) field() *potential.Field {
	var spans [][]span
	for i := range c.axes {
		spans = append(spans, c.axes[i].spans(c.whole.Axis(i)))
	}
	return &potential.Field{
		Scale: c.scale,
		Root:  c.root,
		Peaks: c.peaks,
		// No sum passes 2^weightBits, so each corner loses two with its weight, and the mean one more.
		Shortfall: fixed(2*(len(c.axes)+1) + 1),
		NewProbe:  func() potential.Probe { return &probe{certificate: c, spans: spans} },
	}
}

// memoBits gives a probe room for the tiles that one set looks at, within the processor's nearest caches.
const memoBits = 10

// A probe adds up a whole tile at a time, and remembers it, since a search looks at vertices near each other.
type probe struct {
	*certificate
	spans     [][]span // by axis, for each line of the Hanan grid
	selected  [termset.Capacity]bool
	selection uint64 // counts them, so that older sums match no key
	keys      [1 << memoBits]memoKey
	sums      [1 << memoBits][lanes]fixed
}

type memoKey struct {
	selection uint64
	tile      int
}

// Select implements [potential.Probe].
func (p *probe) Select(terminals termset.Set) {
	clear(p.selected[:])
	for t := range terminals.All() {
		p.selected[t] = true
	}
	p.selection++
}

// Sum implements [potential.Probe].
func (p *probe) Sum(ranks uint64) fixed {
	var spans [hanan.MaxDim]span
	for i := range p.spans {
		spans[i] = p.spans[i][uint8(ranks>>(8*i))]
	}
	var corners [hanan.MaxDim + 1]corner
	var sum int64
	for _, c := range cell(corners[:]).around(spans[:len(p.spans)]) {
		v := uint(c.vertex)
		sum += int64(p.sumsOf(int(v / lanes))[v%lanes]) * c.weight
	}
	return fixed(sum >> weightBits)
}

func (p *probe) sumsOf(tile int) *[lanes]fixed {
	const golden = 0x9e3779b9
	slot := uint32(tile) * golden >> (32 - memoBits)
	if key := (memoKey{p.selection, tile}); p.keys[slot] != key {
		p.keys[slot] = key
		p.add(tile, &p.sums[slot])
	}
	return &p.sums[slot]
}

func (p *probe) add(tile int, sums *[lanes]fixed) {
	*sums = [lanes]fixed{}
	first, end := p.entries(tile)
	for i, owner := range p.owner[first:end] {
		if p.selected[owner] {
			h := &p.heights[first+i]
			// A loop over the lanes takes twice as long.
			*sums = [lanes]fixed{sums[0] + h[0], sums[1] + h[1], sums[2] + h[2], sums[3] + h[3], sums[4] + h[4], sums[5] + h[5], sums[6] + h[6], sums[7] + h[7]}
		}
	}
}
