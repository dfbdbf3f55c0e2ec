package rsmt_test

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

// primDijkstra returns the parents in the spanning tree of Alpert, Hu, Huang, Kahng and Karger (1995). It adds the point that is
// nearest to the tree, where each point of that counts as farther by alpha times its path. It also returns the least
// greater alpha at which it could choose otherwise, so that all its trees can be listed.
func primDijkstra(points []rsmt.Point, source int, alpha float64) (order, parents []int, next float64) {
	paths, isJoined := make([]float64, len(points)), make([]bool, len(points))
	order, parents, isJoined[source], next = []int{source}, slices.Repeat([]int{source}, len(points)), true, 2
	stub := func(from, to int) float64 { return float64(points[from].Distance(points[to])) }
	key := func(from, to int) float64 { return alpha*paths[from] + stub(from, to) }
	// beats notes when the loser of a comparison would win it.
	beats := func(from, to, otherFrom, otherTo int) bool {
		wins := key(from, to) < key(otherFrom, otherTo)
		crossing := (stub(otherFrom, otherTo) - stub(from, to)) / (paths[from] - paths[otherFrom])
		if crossing > alpha {
			next = min(next, crossing)
		}
		return wins
	}
	for len(order) < len(points) {
		last, nearest := order[len(order)-1], -1
		for v := range points {
			if isJoined[v] {
				continue
			}
			if beats(last, v, parents[v], v) {
				parents[v] = last
			}
			if nearest < 0 || beats(parents[v], v, parents[nearest], nearest) {
				nearest = v
			}
		}
		order, isJoined[nearest], paths[nearest] = append(order, nearest), true, paths[parents[nearest]]+stub(parents[nearest], nearest)
	}
	return order, parents, next
}

// sharedWire returns what a spanning tree saves if two edges at a point share the way to their median, for as long as any do. No path gets longer.
func sharedWire(points []rsmt.Point, order, parents []int) (saved rsmt.Length) {
	children := make([][]rsmt.Point, len(points))
	for _, v := range order[1:] {
		children[parents[v]] = append(children[parents[v]], points[v])
	}
	for _, v := range order {
		ends := slices.Clone(children[v])
		for {
			var best [2]int
			var meeting rsmt.Point
			var most rsmt.Length
			for i, a := range ends {
				for j, b := range ends[:i] {
					m := median(points[v], a, b)
					if points[v].Distance(m) > most {
						best, meeting, most = [2]int{i, j}, m, points[v].Distance(m)
					}
				}
			}
			if most == 0 {
				break
			}
			saved, ends[best[1]] = saved+most, meeting
			ends = slices.Delete(ends, best[0], best[0]+1)
		}
	}
	return saved
}

func median(a, b, c rsmt.Point) (m rsmt.Point) {
	for axis := range a {
		m = append(m, max(min(a[axis], b[axis]), min(max(a[axis], b[axis]), c[axis])))
	}
	return m
}

// cheapestPrimDijkstra returns the least cost of those trees, as they are and with shared wire. For a large net, alpha moves in steps.
func cheapestPrimDijkstra(points []rsmt.Point, source int, price float64) (plain, shared float64) {
	const manyPoints, leastStep, nudge = 100, 0.002, 1e-9
	plain, shared = math.Inf(1), math.Inf(1)
	for alpha := 0.0; ; {
		order, parents, next := primDijkstra(points, source, alpha)
		paths, cost := make([]rsmt.Length, len(points)), 0.0
		for _, v := range order[1:] {
			edge := points[v].Distance(points[parents[v]])
			paths[v] = paths[parents[v]] + edge
			cost += float64(edge) + price*float64(paths[v]-points[v].Distance(points[source]))
		}
		plain, shared = min(plain, cost), min(shared, cost-float64(sharedWire(points, order, parents)))
		if len(points) > manyPoints {
			next = max(next, alpha+leastStep)
		}
		switch { // ties may go otherwise at the ends
		case alpha == 0:
			alpha = nudge
		case alpha < 1:
			alpha = min(next+nudge, 1)
		default:
			return plain, shared
		}
	}
}

// BenchmarkAgainstPrimDijkstra reports by how much the cheapest such tree is beaten, in the mean over the nets of a chip and in their sum.
func BenchmarkAgainstPrimDijkstra(b *testing.B) {
	data := os.Getenv("RSMT_DATA")
	if data == "" {
		b.Skip("RSMT_DATA is not set")
	}
	for _, chip := range []string{"gcd.nets", "aes.txt"} {
		for _, price := range []string{"0.1", "0.35"} {
			b.Run(chip+"/"+price, func(b *testing.B) { compareWithPrimDijkstra(b, filepath.Join(data, "nets", chip), price) })
		}
	}
}

func compareWithPrimDijkstra(b *testing.B, file, price string) {
	text, err := os.ReadFile(file)
	if err != nil {
		b.Fatal(err)
	}
	var nets, ours float64
	var savings, sums [2]float64
	for in, err := range format.Read(bytes.NewReader(text), file, format.ReadOptions{Terms: format.TermOptions{DetourCost: price}}) {
		if err != nil {
			b.Fatal(err)
		}
		r, ratio := in.Solve(b.Context(), rsmt.Options{TimeLimit: 10 * time.Second}), in.Terms.DetourCosts[0]
		if r.Err != nil {
			b.Fatal(r.Err)
		}
		plain, shared := cheapestPrimDijkstra(in.Points, in.Terms.SourcePlace(), float64(ratio.Num)/float64(ratio.Den))
		own := float64(r.Tree.Length)
		if own > math.Round(shared) {
			b.Errorf("%s costs %v, and a Prim-Dijkstra tree %v", in.Name, own, shared)
		}
		nets, ours = nets+1, ours+own
		for i, theirs := range [...]float64{plain, shared} {
			savings[i], sums[i] = savings[i]+(theirs-own)/max(theirs, 1), sums[i]+theirs
		}
	}
	for i, name := range [...]string{"spanning", "steiner"} {
		b.ReportMetric(100*savings[i]/nets, "%mean-"+name)
		b.ReportMetric(100*(1-ours/sums[i]), "%sum-"+name)
	}
}
