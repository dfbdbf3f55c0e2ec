package screen

import (
	"math/rand/v2"
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/simd"
)

// A priced is a box and a cost, in exact units.
type priced struct {
	lo, hi [hanan.MaxDim]int
	cost   int
}

func randomPriced(r *rand.Rand, axes, longest int) (p priced) {
	for axis := range axes {
		a, b := r.IntN(longest/axes+1), r.IntN(longest/axes+1)
		p.lo[axis], p.hi[axis] = min(a, b), max(a, b)
	}
	p.cost = r.IntN(longest + 1)
	return p
}

func (p priced) outline(shift int) *Outline {
	o := &Outline{Cost: uint16(p.cost >> shift)}
	for axis := range hanan.MaxDim {
		o.Lo[axis], o.Hi[axis] = uint16(p.lo[axis]>>shift), uint16(p.hi[axis]>>shift)
	}
	return o
}

// faceCost returns the least cost at which p reaches all corners of some face of b.
func (p priced) faceCost(b priced, axes int) int {
	var faces [hanan.MaxDim][2]int
	for corner := range 1 << axes {
		cost := p.cost
		for axis := range axes {
			x := [...]int{b.lo[axis], b.hi[axis]}[corner>>axis&1]
			cost += max(p.lo[axis]-x, x-p.hi[axis], 0)
		}
		for axis := range axes {
			faces[axis][corner>>axis&1] = max(faces[axis][corner>>axis&1], cost)
		}
	}
	least := faces[0][0]
	for _, face := range faces[:axes] {
		least = min(least, face[0], face[1])
	}
	return least
}

func TestScreenPassesWhatReachesAFace(t *testing.T) {
	r, hits, misses := rand.New(rand.NewPCG(1, 2)), 0, 0
	for range 1000 {
		axes, longest := 1+r.IntN(hanan.MaxDim), []int{40, 1<<15 - 1, 1<<18 - 1, 1 << 30}[r.IntN(4)]
		shift, candidate := Shift(core.Length(longest)), randomPriced(r, axes, longest)
		var s Screen
		var costs []int
		s.Reset(axes)
		for range 1 + r.IntN(50) {
			rival := randomPriced(r, axes, longest)
			s.Add(rival.outline(shift))
			costs = append(costs, rival.faceCost(candidate, axes))
		}
		candidate.cost = min(costs[r.IntN(len(costs))], longest) // a tie
		o := candidate.outline(shift)
		for i, cost := range costs {
			var got []int
			simd.Each(func(simd.Level) { got = append(got, s.Next(o, i)) })
			passed := got[0] == i
			if got[0] != got[len(got)-1] || cost <= candidate.cost && !passed || cost > candidate.cost+(2*axes+1)<<shift && passed {
				t.Fatalf("rival %d reaches a face of %+v for %d, but the kernels went on to %v", i, candidate, cost, got)
			}
			if passed {
				hits++
			} else {
				misses++
			}
		}
	}
	if hits < 1000 || misses < 1000 {
		t.Errorf("%d hits and %d misses test too little", hits, misses)
	}
}

func BenchmarkNext(b *testing.B) {
	r, s := rand.New(rand.NewPCG(1, 2)), new(Screen)
	s.Reset(5)
	for range 128 {
		s.Add(randomPriced(r, 5, 30_000).outline(0))
	}
	simd.Each(func(level simd.Level) {
		b.Run(level.String(), func(b *testing.B) {
			for b.Loop() {
				s.Next(new(Outline), 0)
			}
		})
	})
}
