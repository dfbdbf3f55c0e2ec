package potential

import (
	"math/rand/v2"
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/subset/termset"
)

// A blunt probe rounds the sums of another down.
type blunt struct{ Probe }

const bluntness = 1 << 8

func (b blunt) Sum(ranks uint64) Fixed { return b.Probe.Sum(ranks) / bluntness * bluntness }

func TestRoundingNeverLowersWhatIsPaid(t *testing.T) {
	grid := hanan.NewGrid([]hanan.Point{{0}, {1}, {2}})
	r := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		rows := make([]Fixed, grid.Order()*Lanes)
		for i := Lanes; i < len(rows); i++ {
			rows[i] = r.Int32N(1 << 12)
		}
		fine := FieldOf(NewTable(0, []core.Vertex{0, 1, 2}, 0, rows), grid)
		coarse := *fine
		coarse.Shortfall, coarse.NewProbe = bluntness, func() Probe { return blunt{fine.NewProbe()} }
		exact, rounded := fine.NewGauge(), coarse.NewGauge()
		for terminal := range 3 {
			exact.Select(termset.Of(terminal))
			rounded.Select(termset.Of(terminal))
			if got, least := rounded.Paid(1), exact.Paid(1); got < least {
				t.Fatalf("terminal %d: %d is paid, but exactly %d", terminal, got, least)
			}
		}
	}
}
