package windows

import (
	"math/rand/v2"
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/topology"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestChainShrinksBelowTheSpanningTree(t *testing.T) {
	random, points := rand.New(rand.NewPCG(1, 1)), make([]hanan.Point, 100)
	var chain topology.Topology
	for i := range points {
		points[i] = hanan.Point{int64(10 * i), random.Int64N(300), random.Int64N(300)}
	}
	for i, last := int32(1), int32(0); int(i) < len(points); i++ {
		chain, last = append(chain, [2]int32{last, i}), int32(len(points))+i-1
	}
	r := run.New(t.Context(), 2, 1<<30)
	m := NewImprover(&r, points, chain, func(tree topology.Topology, length core.Length) {
		if got := wire.LengthOf(points, tree); got > length {
			t.Errorf("a tree of %d is offered as %d", got, length)
		}
	})
	if err := m.Continue(run.Unlimited); err != nil || m.Length() >= oracle.SpanningTree(points) {
		t.Errorf("got %d and %v, against a spanning tree of %d", m.Length(), err, oracle.SpanningTree(points))
	}
}
