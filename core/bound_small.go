package core

import "context"

// smallTrees holds, for the j-terminal bounds, the length of a shortest tree on
// each vertex, the root, and one or two more terminals.
type smallTrees struct {
	one [][]Length   // by terminal, then vertex
	two [][][]Length // by terminal, lesser terminal, then vertex
}

// compute runs the recursion of Dreyfus and Wagner as far as the bound needs.
func (t *smallTrees) compute(ctx context.Context, s *search) {
	// spread returns the trees that branch at some vertex at the given cost, and go on from there.
	spread := func(branch func(v int, distances []Length) Length) []Length {
		lengths := make([]Length, s.graph.Order())
		for v := range lengths {
			lengths[v] = min(branch(v, s.row(Vertex(v))), unreached)
		}
		relax(ctx, s.graph, lengths)
		return lengths
	}
	pair := func(a, b int) []Length { return spread(func(_ int, d []Length) Length { return d[a] + d[b] }) }
	k := len(s.terminals)
	t.one, t.two = make([][]Length, k), make([][][]Length, k)
	for a := 0; a < k && ctx.Err() == nil; a++ {
		t.one[a] = pair(a, s.Root)
		for b := 0; b < a && s.Bound.j() == 3 && ctx.Err() == nil; b++ {
			both := pair(a, b)
			t.two[a] = append(t.two[a], spread(func(v int, d []Length) Length {
				return min(both[v]+d[s.Root], t.one[a][v]+d[b], t.one[b][v]+d[a])
			}))
		}
	}
}

// longestSmallTree returns the longest of the shortest trees on v, the root and
// up to j-1 of the terminals rest. A tree on all of them contains one on each part.
func (s *search) longestSmallTree(v Vertex, rest []uint8) Length {
	longest, j, t := s.row(v)[s.Root], s.Bound.j(), &s.futures.small
	for i := 0; i < len(rest) && j > 1; i++ {
		longest = max(longest, t.one[rest[i]][v])
		for other := 0; other < i && j > 2; other++ {
			longest = max(longest, t.two[rest[i]][rest[other]][v])
		}
	}
	return longest
}
