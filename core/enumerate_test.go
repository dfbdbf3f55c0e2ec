package core_test

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/testdata/oracle"
)

func edgeKey(tree core.Tree) string {
	var keys []string
	for _, e := range tree.Edges {
		keys = append(keys, fmt.Sprint(min(e.U, e.V), "-", max(e.U, e.V)))
	}
	return fmt.Sprint(slices.Sorted(slices.Values(keys)))
}

// splitKey names the ways in which the edges of a tree split the terminals.
func splitKey(order int, tree core.Tree, terminals []core.Vertex) string {
	var splits []int
	for i := range tree.Edges {
		reached, split := oracle.Table(order, slices.Delete(slices.Clone(tree.Edges), i, i+1), terminals[:1])[1], 0
		for t, v := range terminals {
			if reached[v] == oracle.None {
				split |= 1 << t
			}
		}
		splits = append(splits, split)
	}
	slices.Sort(splits)
	return fmt.Sprint(slices.Compact(splits))
}

func TestEnumerationMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		least := core.Length(rapid.IntRange(0, 1).Draw(t, "least cost"))
		order, edges, terminals := oracle.Graph(t, oracle.Shape{Vertices: 8, Edges: 14, Terminals: 5, LeastCost: least})
		optimum, all := oracle.OnGraph(order, edges, terminals), oracle.Trees(order, edges, terminals)
		o := core.Options{Bound: rapid.SampledFrom(bounds).Draw(t, "bound"), Root: rapid.IntRange(0, len(terminals)-1).Draw(t, "root")}
		for _, l := range []core.Listing{{}, {Delta: 1}, {Delta: 3}, {Delta: 1000}, {Structures: true}, {Delta: 2, Structures: true}} {
			key := edgeKey
			if l.Structures {
				key = func(tree core.Tree) string { return splitKey(order, tree, terminals) }
			}
			want, got := map[string]core.Length{}, map[string]core.Length{}
			for _, tree := range all {
				if known, ok := want[key(tree)]; tree.Length <= optimum+l.Delta && (!ok || tree.Length < known) {
					want[key(tree)] = tree.Length
				}
			}
			last, complete := optimum, true
			for tree, err := range core.Enumerate(t.Context(), core.NewGraph(order, edges), terminals, l, o) {
				if errors.Is(err, core.ErrIncomplete) && l.Structures && (l.Delta > 0 || least == 0) {
					complete = false
					break
				}
				if _, repeated := got[key(tree)]; err != nil || repeated || tree.Length < last || !oracle.Joins(order, tree, terminals) {
					t.Fatalf("%+v: after length %d came %+v, %v; repeated: %t", l, last, tree, err, repeated)
				}
				got[key(tree)], last = tree.Length, tree.Length
			}
			if complete && !maps.Equal(got, want) {
				t.Fatalf("%+v: got %v, want %v", l, got, want)
			}
		}
	})
}

// BenchmarkEnumerate lists trees on a 14 by 14 grid, whose staircases never run out.
func BenchmarkEnumerate(b *testing.B) {
	var lines []int64
	for i := range int64(14) {
		lines = append(lines, i)
	}
	grid := hanan.FromAxes([][]int64{lines, slices.Clone(lines)})
	var terminals []core.Vertex
	for _, p := range []hanan.Point{{0, 0}, {6, 6}, {13, 13}, {13, 0}, {0, 13}, {3, 9}} {
		terminals = append(terminals, grid.Vertex(p))
	}
	for _, want := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(want), func(b *testing.B) {
			for b.Loop() {
				count := 0
				for _, err := range core.Enumerate(b.Context(), grid, terminals, core.Listing{Delta: 6}, core.Options{}) {
					count++
					if err != nil || count == want {
						break
					}
				}
				if count < want {
					b.Fatalf("only %d trees", count)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*want), "ns/tree")
		})
	}
}
