package localdual

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/simd"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/internal/subset/termset"
)

func TestSurveysRoundTheLeastExcessesDownWithAllKernels(t *testing.T) {
	for _, spec := range []gen.Spec{{Dim: 2, Points: 30}, {Dim: 3, Points: 12}, {Dim: 5, Points: 9}} {
		p, r := stepped(t, spec, int64(20<<spec.Dim), 1, mostSteps)
		c := newCertificate(p)
		if _, err := c.certify(r); err != nil {
			t.Fatal(err)
		}
		simd.Each(func(simd.Level) { checkSurveys(t, c, rand.New(rand.NewPCG(7, 8))) })
	}
}

func checkSurveys(t *testing.T, c *certificate, random *rand.Rand) {
	probe, passed := c.field().NewProbe(), 0
	for range 60 {
		var selected termset.Set
		for range len(c.points) {
			selected = selected.Union(termset.Of(random.IntN(len(c.points))))
		}
		probe.Select(selected)
		q := potential.Query{Base: 100, IsInverted: random.IntN(2) == 0}
		for axis := range c.axes {
			count := len(c.whole.Axis(axis))
			lo := random.IntN(count)
			q.Lo |= uint64(lo) << (8 * axis)
			q.Hi |= uint64(min(lo+random.IntN(4), count-1)) << (8 * axis)
		}
		excesses := c.exactExcesses(&q, selected)
		q.Most = fixed(excesses[q.Lo]) + 1
		var got potential.Profile
		for axis := range got {
			copy(got[axis][:], slices.Repeat([]fixed{math.MaxInt32}, len(got[axis])))
		}
		probe.Survey(&q, &got)
		for axis := range c.axes {
			for rank := uint8(q.Lo >> (8 * axis)); rank <= uint8(q.Hi>>(8*axis)); rank++ {
				want := leastAt(excesses, axis, rank)
				isHigh := want <= float64(q.Most) && float64(got[axis][rank]) > want
				if isHigh || float64(got[axis][rank]) < want-float64(2*len(c.axes)+1) {
					t.Fatalf("%+v: got %d at rank %d of axis %d, want %f", q, got[axis][rank], rank, axis, want)
				}
				if want <= float64(q.Most) {
					passed++
				}
			}
		}
	}
	if passed < 60 {
		t.Errorf("only %d ranks passed", passed)
	}
}

func leastAt(excesses map[uint64]float64, axis int, rank uint8) float64 {
	least := math.Inf(1)
	for ranks, excess := range excesses {
		if uint8(ranks>>(8*axis)) == rank {
			least = min(least, excess)
		}
	}
	return least
}

// exactExcesses returns those of a query's vertices, by their ranks.
func (c *certificate) exactExcesses(q *potential.Query, selected termset.Set) map[uint64]float64 {
	excesses := map[uint64]float64{}
	var visit func(at hanan.Point, ranks uint64)
	visit = func(at hanan.Point, ranks uint64) {
		axis := len(at)
		if axis == len(c.axes) {
			sum := c.exactSum(at, selected)
			if q.IsInverted {
				sum = float64(potential.Ceiling) - sum
			}
			excesses[ranks] = float64(q.Base) + sum
			return
		}
		for rank := q.Lo >> (8 * axis) & 0xff; rank <= q.Hi>>(8*axis)&0xff; rank++ {
			visit(append(at, c.whole.Axis(axis)[rank]), ranks|rank<<(8*axis))
		}
	}
	visit(nil, 0)
	return excesses
}

// exactSum walks from the lowest corner of a point's cell, along the axes in falling order of their parts.
func (c *certificate) exactSum(at hanan.Point, selected termset.Set) float64 {
	type step struct {
		axis int
		to   int64
		part float64
	}
	var steps []step
	corner := slices.Clone(at)
	for axis, x := range at {
		lines := c.axes[axis].lines
		above, onLine := slices.BinarySearch(lines, x)
		if !onLine {
			corner[axis] = lines[above-1]
			steps = append(steps, step{axis, lines[above], float64(x-corner[axis]) / float64(lines[above]-corner[axis])})
		}
	}
	slices.SortFunc(steps, func(a, b step) int { return cmp.Compare(b.part, a.part) })
	sum := float64(c.sumAt(corner, selected))
	for _, s := range steps {
		before := c.sumAt(corner, selected)
		corner[s.axis] = s.to
		sum += s.part * float64(c.sumAt(corner, selected)-before)
	}
	return sum
}
