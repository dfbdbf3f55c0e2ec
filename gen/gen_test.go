package gen

import (
	"fmt"
	"slices"
	"testing"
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
				if distinct[fmt.Sprint(p)] = true; len(p) != dim || slices.Min(p) < 0 || slices.Max(p) > 999 {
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
