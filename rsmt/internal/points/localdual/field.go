package localdual

import (
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/internal/subset/termset"
)

// field interpolates the certificate at the vertices of the points' Hanan grid. It is for at most core.MaxTerminals points.
func (c *certificate) field() *potential.Field {
	places := new(atlas)
	for i := range c.axes {
		a := &c.axes[i]
		for rank, x := range c.whole.Axis(i) {
			above, _ := slices.BinarySearch(a.lines, x+1)
			places[i][rank] = placed{a.span(x), above - 1}
		}
	}
	return &potential.Field{
		Scale: c.scale,
		Root:  c.Root,
		Peaks: c.peaks,
		// No sum passes 2^weightBits, so each corner loses two with its weight, and the mean one more.
		Shortfall: fixed(2*(len(c.axes)+1) + 1),
		NewProbe: func() potential.Probe {
			return &probe{grid: c.grid, places: places, selection: selection{first: c.first, owner: c.owner, heights: c.heights}}
		},
	}
}

// An atlas places the lines of the Hanan grid on that of a certificate, by axis and rank.
type atlas [hanan.MaxDim][termset.Capacity]placed

type placed struct {
	span
	line int // the lower one
}

// A probe reads a certificate.
type probe struct {
	grid
	selection
	places    *atlas
	terminals termset.Set
	surveyor  surveyor
}

// Select implements [potential.Probe].
func (p *probe) Select(terminals termset.Set) {
	changed := p.terminals.Minus(terminals).Union(terminals.Minus(p.terminals))
	for t := range changed.All() {
		p.masks[t] = ^p.masks[t]
	}
	p.terminals = terminals
}

// Sum implements [potential.Probe].
func (p *probe) Sum(ranks uint64) fixed {
	var spans [hanan.MaxDim]span
	for i := range p.axes {
		spans[i] = p.places[i][uint8(ranks>>(8*i))].span
	}
	var corners [hanan.MaxDim + 1]corner
	var sums [1][lanes]fixed
	var mean int64
	summed := -1
	for _, c := range cell(corners[:]).around(spans[:len(p.axes)]) {
		tile, lane := int(uint(c.vertex)/lanes), uint(c.vertex)%lanes
		if tile != summed {
			sumTiles(&p.selection, tile, sums[:])
			summed = tile
		}
		mean += int64(sums[0][lane]) * c.weight
	}
	return fixed(mean >> weightBits)
}
