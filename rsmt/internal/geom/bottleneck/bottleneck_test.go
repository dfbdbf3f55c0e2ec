package bottleneck

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 300) }

func TestBottlenecksMatchFloydWarshall(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		order, edges, _ := oracle.Graph(t, oracle.Shape{Vertices: 20, Edges: 50, Terminals: 2})
		want := make([][]core.Length, order)
		for v := range want {
			want[v] = slices.Repeat([]core.Length{oracle.None}, order)
			want[v][v] = 0
		}
		for _, e := range edges {
			want[e.U][e.V], want[e.V][e.U] = e.Cost, e.Cost
		}
		for via := range order {
			for i := range order * order {
				u, v := i/order, i%order
				want[u][v] = min(want[u][v], max(want[u][via], want[via][v]))
			}
		}
		table := New(order, edges)
		for i := range order * order {
			u, v := i/order, i%order
			if got := table.Between(int32(u), int32(v)); got != want[u][v] {
				t.Fatalf("from %d to %d: got %d, want %d", u, v, got, want[u][v])
			}
		}
	})
}
