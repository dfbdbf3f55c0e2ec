package boxsearch

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/subset/potential"
)

const testLines = 5

func drawBox(t *rapid.T, dim int) (b box) {
	for axis := range dim {
		lo := rapid.IntRange(0, testLines-1).Draw(t, "low")
		b.lo += corner(lo) * unit(axis)
		b.hi += corner(rapid.IntRange(lo, testLines-1).Draw(t, "high")) * unit(axis)
	}
	return b
}

func (a box) eachVertex(dim int, visit func(box)) {
	for axis := range dim {
		if a.lo.rank(axis) < a.hi.rank(axis) {
			low, high := a.halves(axis)
			low.eachVertex(dim, visit)
			high.eachVertex(dim, visit)
			return
		}
	}
	visit(a)
}

// The sum of the potentials here is the distance to the nearer of two boxes, which changes as fast as any may.
func TestFacesBoundTheExcessWhereLabelsMerge(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := &search{labels: []label{{}}, faceShift: rapid.IntRange(0, 1).Draw(t, "shift")}
		s.dim, s.mostExcess = rapid.IntRange(1, 3).Draw(t, "dim"), rapid.Int32Range(0, 9).Draw(t, "most")
		for axis := range s.dim {
			for rank := 1; rank < testLines; rank++ {
				s.coords[axis][rank] = s.coords[axis][rank-1] + core.Length(rapid.IntRange(1, 3).Draw(t, "step"))
			}
		}
		first, second := drawBox(t, s.dim), drawBox(t, s.dim)
		b, l := builder{search: s}, label{box: drawBox(t, s.dim)}
		excessAt := func(v box) potential.Fixed {
			return potential.Fixed(min(s.distance(v, first), s.distance(v, second)) + s.distance(v, l.box))
		}
		b.lower(l.box, func(potential.Fixed) potential.Fixed { return math.MaxInt32 })
		l.eachVertex(s.dim, func(v box) {
			b.lower(v, func(known potential.Fixed) potential.Fixed { return min(known, excessAt(v)) })
		})
		if !b.trim(&l) {
			return
		}
		other := drawBox(t, s.dim)
		merged, _ := s.merge(l.box, other)
		got := s.excessTowards(&l, other)
		merged.eachVertex(s.dim, func(v box) {
			if got > excessAt(v) {
				t.Fatalf("got %d, but the excess at %x is %d", got, v.lo, excessAt(v))
			}
		})
	})
}

func TestOnlyTheFaceTowardsAPartnerCounts(t *testing.T) {
	s := &search{}
	s.dim = 1
	l := label{box: box{1, 3}, excess: 2, faces: box{5, 7}}
	for partner, want := range []potential.Fixed{5, 5, 2, 7, 7} {
		got := s.excessTowards(&l, box{corner(partner), corner(partner)})
		if got != want {
			t.Errorf("towards rank %d: got %d, want %d", partner, got, want)
		}
	}
}
