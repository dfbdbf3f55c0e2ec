package routing

import (
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// A whole grid has the best tree, so a bound above that is a fault. A part of one may lack it.
func TestOnlyAPartOfTheGridMayHaveABoundAboveTheBestTree(t *testing.T) {
	const best, onlyEdge = 5, 7
	solve := func(r *run.Run, _ graphs.Instance) ([]int32, error) {
		r.Proved(onlyEdge)
		return nil, nil
	}
	for _, isWhole := range []bool{false, true} {
		g := &Graph{isWhole: isWhole}
		g.Instance = graphs.Instance{Order: 2, Edges: []core.Edge{{V: 1, Cost: onlyEdge}, {V: 1, Cost: onlyEdge + 1}}, Terminals: []core.Vertex{0, 1}}
		r, proved := run.New(t.Context(), 1, 1<<20), core.Length(0)
		_, _, err := g.solve(&r, solve, best, func(bound core.Length) { proved = bound })
		if err != nil || (r.Fault() != nil) != isWhole || !isWhole && proved != best {
			t.Errorf("whole %t: got a bound of %d, %v and %v", isWhole, proved, err, r.Fault())
		}
	}
}
