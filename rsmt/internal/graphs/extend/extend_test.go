package extend

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 2000) }

// The run has no tree, and knows of one just longer than the optimum, or of one so long that only the walks can rule anything out.
func TestWhatIsLeftHasAShortestTree(t *testing.T) {
	beyondPlain := 0
	rapid.Check(t, func(t *rapid.T) {
		order, edges, terminals := oracle.Graph(t, oracle.Shape{Vertices: 18, Edges: 32, Terminals: 6, LeastCost: 1})
		if rapid.Bool().Draw(t, "covering") {
			order, edges, terminals = oracle.Covering(t)
		}
		want := oracle.OnGraph(order, edges, terminals)
		r := run.New(t.Context(), 2, 1<<30)
		r.Found(want + rapid.SampledFrom([]core.Length{1, want + 1}).Draw(t, "excess"))
		p := graphs.Open(&r, graphs.Instance{Order: order, Edges: edges, Terminals: terminals}, nil)
		p.Tidy()
		if len(p.Terminals()) < 2 {
			return
		}
		want = oracle.OnGraph(p.Graph().Order(), slices.Clone(p.Edges()), p.Terminals())
		plain := p.Ascend(p.CentralTerminal(), nil).EdgeBounds()
		var left []core.Edge
		for i, isOut := range ruledOutEdges(p, batches*len(p.Edges())) {
			if !isOut {
				left = append(left, p.Edges()[i])
			} else if plain[i] < r.Best() {
				beyondPlain++
			}
		}
		if got := oracle.OnGraph(p.Graph().Order(), left, p.Terminals()); got != want {
			t.Fatalf("what is left gives %d, want %d", got, want)
		}
	})
	if beyondPlain == 0 {
		t.Error("it never ruled out more than reduced costs alone do")
	}
}
