// Package oracle solves small problems by brute force, and draws them at random,
// for tests. It shares no code with the engines.
package oracle

import (
	"flag"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

// Main runs a package's tests with a fixed seed and so many checks of each
// property, unless the command line says otherwise.
func Main(m *testing.M, checks int) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": strconv.Itoa(checks), "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// None is the length when no tree exists.
const None core.Length = math.MaxInt64 / 4

// Table returns, for each set of terminals (as bits) and each vertex, the length
// of a shortest tree on them, by the recursion of Dreyfus and Wagner.
func Table(order int, edges []core.Edge, terminals []core.Vertex) [][]core.Length {
	return groupTable(order, edges, slices.Collect(slices.Chunk(terminals, 1)))
}

// groupTable is Table for terminals that may each be met at any of some vertices.
func groupTable(order int, edges []core.Edge, groups [][]core.Vertex) [][]core.Length {
	return arcTable(order, BothWays(edges), groups)
}

// BothWays returns two arcs for each edge.
func BothWays(edges []core.Edge) (arcs []core.Edge) {
	for _, e := range edges {
		arcs = append(arcs, e, core.Edge{U: e.V, V: e.U, Cost: e.Cost})
	}
	return arcs
}

// arcTable is groupTable for trees whose arcs lead away from the vertex.
func arcTable(order int, arcs []core.Edge, groups [][]core.Vertex) [][]core.Length {
	table := make([][]core.Length, 1<<len(groups))
	table[0] = make([]core.Length, order)
	for set := 1; set < len(table); set++ {
		best := slices.Repeat([]core.Length{None}, order)
		for t, group := range groups {
			for i := 0; set == 1<<t && i < len(group); i++ {
				best[group[i]] = 0
			}
		}
		for part := (set - 1) & set; part > set/2; part = (part - 1) & set {
			for v := range best {
				best[v] = min(best[v], table[part][v]+table[set^part][v])
			}
		}
		for changed := true; changed; {
			changed = false
			for i := range 2 * len(arcs) {
				a := arcs[min(i, 2*len(arcs)-1-i)]
				if through := a.Cost + best[a.V]; through < best[a.U] {
					best[a.U], changed = through, true
				}
			}
		}
		table[set] = best
	}
	return table
}

// OnGraph returns the length of a shortest tree.
func OnGraph(order int, edges []core.Edge, terminals []core.Vertex) core.Length {
	table := Table(order, edges, terminals[1:])
	return table[len(table)-1][terminals[0]]
}

// Grid returns the Hanan grid of some points and boxes, without the edges inside a box.
func Grid(points []hanan.Point, boxes []hanan.Box) (order int, edges []core.Edge, terminals []core.Vertex) {
	all := slices.Clone(points)
	for _, b := range boxes {
		all = append(all, b.Lo, b.Hi)
	}
	places := []hanan.Point{{}}
	for axis := range points[0] {
		var coords []int64
		for _, p := range all {
			coords = append(coords, p[axis])
		}
		slices.Sort(coords)
		var longer []hanan.Point
		before := len(places)
		for _, x := range slices.Compact(coords) {
			for _, p := range places {
				longer = append(longer, append(slices.Clone(p), x))
			}
		}
		for layer, count := before, len(edges); layer < len(longer); layer += before {
			for _, e := range edges[:count] {
				edges = append(edges, core.Edge{U: e.U + core.Vertex(layer), V: e.V + core.Vertex(layer), Cost: e.Cost})
			}
			for v := layer; v < layer+before; v++ {
				edges = append(edges, core.Edge{U: core.Vertex(v - before), V: core.Vertex(v), Cost: core.Length(longer[v][axis] - longer[v-before][axis])})
			}
		}
		places = longer
	}
	edges = slices.DeleteFunc(edges, func(e core.Edge) bool {
		return slices.ContainsFunc(boxes, func(b hanan.Box) bool { return midpointInside(places[e.U], places[e.V], b) })
	})
	for _, p := range points {
		terminals = append(terminals, core.Vertex(slices.IndexFunc(places, func(q hanan.Point) bool { return slices.Equal(p, q) })))
	}
	return len(places), edges, terminals
}

func midpointInside(p, q hanan.Point, b hanan.Box) bool {
	for axis := range p {
		if twice := p[axis] + q[axis]; twice <= 2*b.Lo[axis] || twice >= 2*b.Hi[axis] {
			return false
		}
	}
	return true
}

// OnPoints returns the length of a shortest rectilinear tree that avoids the boxes.
func OnPoints(points []hanan.Point, boxes ...hanan.Box) core.Length {
	return OnGraph(Grid(points, boxes))
}

// Trees returns, by trying every set of edges, each tree that holds all the
// terminals and has no other leaves.
func Trees(order int, edges []core.Edge, terminals []core.Vertex) (trees []core.Tree) {
	for chosen := range 1 << len(edges) {
		part, degree := make([]int, order), make([]int, order)
		for v := range part {
			part[v] = v
		}
		tree, valid := core.Tree{}, true
		for i, e := range edges {
			if chosen>>i&1 == 0 {
				continue
			}
			from, to := part[e.U], part[e.V]
			for v := range part {
				if part[v] == from {
					part[v] = to
				}
			}
			degree[e.U]++
			degree[e.V]++
			valid, tree = valid && from != to, core.Tree{Edges: append(tree.Edges, e), Length: tree.Length + e.Cost}
		}
		for v := range core.Vertex(order) {
			isTerminal := slices.Contains(terminals, v)
			valid = valid && (isTerminal || degree[v] != 1) && (part[v] == part[terminals[0]] || !isTerminal && degree[v] == 0)
		}
		if valid {
			trees = append(trees, tree)
		}
	}
	return trees
}

// Joins reports whether tree is one, holds the terminals, and has its stated length.
func Joins(order int, tree core.Tree, terminals []core.Vertex) bool {
	reached := Table(order, tree.Edges, terminals[:1])[1]
	var length core.Length
	for _, e := range tree.Edges {
		length += e.Cost
	}
	apart := func(v core.Vertex) bool { return reached[v] == None }
	return length == tree.Length && !slices.ContainsFunc(terminals, apart) &&
		len(slices.DeleteFunc(slices.Clone(reached), func(d core.Length) bool { return d == None })) == len(tree.Edges)+1
}

// SpanningTree returns the length of a rectilinear minimum spanning tree, in quadratic time.
func SpanningTree(points []hanan.Point) (length core.Length) {
	left, distances := slices.Clone(points), slices.Repeat([]core.Length{None}, len(points))
	for next := 0; len(left) > 1; length += distances[next] {
		last := left[next]
		left, distances = slices.Delete(left, next, next+1), slices.Delete(distances, next, next+1)
		for i, p := range left {
			distances[i] = min(distances[i], p.Distance(last))
		}
		next = slices.Index(distances, slices.Min(distances))
	}
	return length
}
