package localdual

import (
	"math/rand/v2"
	"testing"

	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/hanan"
)

func TestRowsLoseAtMostTheShortfall(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, spec := range []gen.Spec{{Dim: 2, Points: 30}, {Dim: 3, Points: 4}, {Dim: 5, Points: 12}} {
		p, r := stepped(t, spec, 100, 1, stepsPerGrid)
		c := newCertificate(p)
		if _, err := c.certify(r); err != nil {
			t.Fatal(err)
		}
		f, fromRoot := c.field(r), c.measure(r, []int{c.rootVertex()}, outwards)
		var mostLost int64
		for range 2000 {
			var ranks uint64
			var at hanan.Point
			for axis := range spec.Dim {
				rank := random.IntN(len(p.whole.Axis(axis)))
				ranks, at = ranks|uint64(rank)<<(8*axis), append(at, p.whole.Axis(axis)[rank])
			}
			var exact int64
			for _, corner := range p.cell(at, nil) {
				exact += int64(fromRoot[corner.vertex]) * corner.weight
				for entry, end := p.entries(corner.vertex / lanes); entry < end; entry++ {
					exact += int64(c.heights[entry][corner.vertex%lanes]) * corner.weight
				}
			}
			lost, row := exact>>weightBits, make([]fixed, len(f.shifts))
			f.Row(ranks, row)
			for _, a := range row {
				lost -= int64(a)
			}
			if lost < 0 || lost > int64(f.Shortfall()) {
				t.Fatalf("%+v at %v: lost %d, of at most %d", spec, at, lost, f.Shortfall())
			}
			mostLost = max(mostLost, lost)
		}
		if mostLost == 0 {
			t.Errorf("%+v: nothing was rounded", spec)
		}
	}
}
