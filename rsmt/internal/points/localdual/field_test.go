package localdual

import (
	"math/rand/v2"
	"testing"

	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/subset/termset"
)

// One probe serves all the selections, so a terminal that stayed selected would show.
func TestProbesLoseAtMostTheShortfall(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, spec := range []gen.Spec{{Dim: 2, Points: 30}, {Dim: 3, Points: 8}, {Dim: 5, Points: 12}} {
		p, r := stepped(t, spec, 100, 1, mostSteps)
		c := newCertificate(p)
		if _, err := c.certify(r); err != nil {
			t.Fatal(err)
		}
		f := c.field()
		probe := f.NewProbe()
		var selected termset.Set
		for range 2000 {
			if terminal := random.IntN(spec.Points); selected.Has(terminal) {
				selected = selected.Minus(termset.Of(terminal))
			} else if terminal != f.Root {
				selected = selected.Union(termset.Of(terminal))
			}
			probe.Select(selected)
			ranks, at := anyVertex(random, p.whole)
			if lost := c.sumAt(at, selected) - probe.Sum(ranks); lost < 0 || lost > f.Shortfall {
				t.Fatalf("%+v at %v: lost %d, of at most %d", spec, at, lost, f.Shortfall)
			}
		}
	}
}

func anyVertex(random *rand.Rand, grid *hanan.Grid) (ranks uint64, at hanan.Point) {
	for axis := range grid.Dim() {
		rank := random.IntN(len(grid.Axis(axis)))
		ranks |= uint64(rank) << (8 * axis)
		at = append(at, grid.Axis(axis)[rank])
	}
	return ranks, at
}

func (c *certificate) sumAt(at hanan.Point, selected termset.Set) fixed {
	var sum int64
	for _, corner := range c.cell(at, nil) {
		for entry, end := c.entries(corner.vertex / lanes); entry < end; entry++ {
			if selected.Has(int(c.owner[entry])) {
				sum += int64(c.heights[entry][corner.vertex%lanes]) * corner.weight
			}
		}
	}
	return fixed(sum >> weightBits)
}
