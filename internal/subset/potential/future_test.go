package potential

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/subset/termset"
)

func TestKernelsMatchTheirTwins(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for stride := Lanes; stride <= termset.Capacity; stride += Lanes {
		var floors, inside [termset.Capacity]Fixed
		row := make([]Fixed, stride)
		for i := range row {
			row[i], floors[i], inside[i] = r.Int32N(1<<22), r.Int32N(1<<22), -r.Int32N(2)
		}
		total, own := sums(row, &floors, &inside)
		if wantTotal, wantOwn := sumsGo(row, &floors, &inside); total != wantTotal || own != wantOwn {
			t.Errorf("stride %d: sums %d and %d, want %d and %d", stride, total, own, wantTotal, wantOwn)
		}
		got, want := slices.Clone(floors[:stride]), floors[:stride]
		raise(got, row)
		raiseGo(want, row)
		if !slices.Equal(got, want) {
			t.Errorf("stride %d: raised to %v, want %v", stride, got, want)
		}
	}
}

func TestScaleNeverRoundsABoundUp(t *testing.T) {
	for _, longest := range []core.Length{1, 2, 1000, 1<<30 - 1, 1 << 30, 12345678901234567, core.MaxLength} {
		s := ScaleFor(longest)
		if back := s.Length(s.Floor(longest)); back > longest || back < longest-longest>>28 || s.Floor(2*longest+1) < s.Floor(longest) {
			t.Errorf("%d comes back as %d", longest, back)
		}
	}
}
