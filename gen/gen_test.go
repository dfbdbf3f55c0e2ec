package gen

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/steiner/steiner/hanan"
)

// The reference outputs of SplitMix64 for the seed 1234567 begin 6457827717110365317,
// 3203168211198807973, 9817491932198370423: that is 0.350, 0.173 and 0.532 of 2^64.
func TestBonnFollowsSplitMix(t *testing.T) {
	points, err := Points(Spec{Kind: Bonn, Dim: 3, Points: 1, Seed: 1234567})
	if got := fmt.Sprint(points); err != nil || got != "[[350 173 532]]" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestSetsStayInRange(t *testing.T) {
	for _, kind := range []Kind{Bonn, Clustered, Lattice} {
		for dim := 1; dim <= 8; dim++ {
			points, err := Points(Spec{Kind: kind, Dim: dim, Points: 300, Seed: uint64(dim)})
			distinct := map[string]bool{}
			for _, p := range points {
				distinct[fmt.Sprint(p)] = true
				if len(p) != dim || slices.Min(p) < 0 || slices.Max(p) > 999 {
					t.Fatalf("%s in %d-D has the point %v", kind, dim, p)
				}
			}
			if err != nil || len(points) != 300 || kind == Lattice && len(distinct) != 300 {
				t.Errorf("%s in %d-D: %d points, %d distinct, %v", kind, dim, len(points), len(distinct), err)
			}
		}
	}
}

func TestBadSpecs(t *testing.T) {
	for _, s := range []Spec{{Kind: "x", Dim: 2, Points: 2}, {Kind: Bonn, Dim: 9, Points: 2}, {Kind: Bonn, Dim: 2}, {Kind: Bonn, Dim: 2, Points: 2, Side: -1}} {
		if _, err := Points(s); err == nil {
			t.Errorf("%+v was taken", s)
		}
	}
}

func TestFamiliesHaveTheirShapes(t *testing.T) {
	draw := func(kind Kind) []hanan.Point {
		points, err := Points(Spec{Kind: kind, Dim: 3, Points: 144, Seed: 1, Side: 100_000})
		if err != nil || len(points) != 144 {
			t.Fatalf("%s: got %d points and %v", kind, len(points), err)
		}
		return points
	}
	for kind, holds := range map[Kind]func(p, later hanan.Point) bool{
		Islands: func(p, later hanan.Point) bool { return p.Distance(later) < 6000 },
		Nested:  func(p, later hanan.Point) bool { return p.Distance(later) < 3000 },
		Jitter:  func(p, _ hanan.Point) bool { return p[0]%10_000 <= 1 },
		Rows:    func(p, later hanan.Point) bool { return later[0] > p[0] && p[1] < 80 },
		Flat:    func(p, later hanan.Point) bool { return p[2] == later[2] },
		Slab:    func(p, _ hanan.Point) bool { return p[2] <= 200 },
		Checker: func(p, _ hanan.Point) bool { return (p[0]+p[1]+p[2])%2 == 0 },
		Sphere: func(p, _ hanan.Point) bool {
			return math.Abs(math.Hypot(math.Hypot(float64(p[0]-50_000), float64(p[1]-50_000)), float64(p[2]-50_000))-50_000) < 3
		},
	} {
		points := draw(kind)
		for i, later := range points[36:] {
			if !holds(points[i], later) {
				t.Errorf("%s has %v and %v", kind, points[i], later)
			}
		}
	}
}
