package core

import "context"

// The future costs of the paper's section 3. Each is valid in its sense: it
// falls by no more than the cost of the edge or the subtree that a step adds, so
// a label is final when it leaves the queue. All are doubled, to stay whole.

// futures holds what the selected bounds compute in advance.
type futures struct {
	small smallTrees
	tours tours
}

// futureState is the part of the bounds that depends on a set alone.
type futureState struct {
	spanning Length // a minimum spanning tree of the terminals left
	small    Length // the longest small tree on them
}

// j returns the j of the strongest j-terminal bound in b, or 0.
func (b Bound) j() int {
	for j := 3; j > 0; j-- {
		if b&(Terminals1<<(j-1)) != 0 {
			return j
		}
	}
	return 0
}

func futureBytes(b Bound, vertices, terminals int) (bytes int64) {
	k := int64(terminals)
	if b&TSP != 0 {
		bytes += 2 * k * k << k
	}
	return bytes + 8*int64(vertices)*[...]int64{0, 0, k, k * (k + 3) / 2}[b.j()]
}

func (s *search) prepareFutures(ctx context.Context) {
	if s.Bound.j() > 1 {
		s.futures.small.compute(ctx, s)
	}
	if s.Bound&TSP != 0 {
		s.futures.tours.compute(ctx, s)
	}
}

func (s *search) prepareFuture(set *setState) {
	if s.Bound&OneTree != 0 {
		set.future.spanning = s.spanningTree(set.rest)
	}
	if s.Bound.j() > 0 {
		for _, t := range set.rest {
			set.future.small = max(set.future.small, s.longestSmallTree(s.terminals[t], set.rest))
		}
	}
}

// future returns twice a lower bound on the tree that joins v to the terminals outside set.
func (s *search) future(v Vertex, set *setState) (doubled Length) {
	if s.Bound&OneTree != 0 {
		doubled = oneTree(s.row(v), set)
	}
	if s.Bound.j() > 0 {
		doubled = max(doubled, 2*set.future.small, 2*s.longestSmallTree(v, set.rest))
	}
	if s.Bound&TSP != 0 {
		doubled = max(doubled, s.futures.tours.through(s.row(v), set.rest))
	}
	return doubled
}

// oneTree returns a spanning tree of the terminals left plus the two shortest
// edges from a vertex to them. No tour is shorter, and walking around a tree is a tour.
func oneTree(distances []Length, set *setState) Length {
	if len(set.rest) == 1 {
		return 2 * distances[set.rest[0]]
	}
	first, second := unreached, unreached
	for _, t := range set.rest {
		first, second = min(first, distances[t]), min(second, max(first, distances[t]))
	}
	return first + second + set.future.spanning
}

// spanningTree returns the length of a minimum spanning tree of some terminals (Prim).
func (s *search) spanningTree(terminals []uint8) (length Length) {
	var waiting [MaxTerminals]struct {
		terminal uint8
		distance Length
	}
	n := len(terminals) - 1
	for i, t := range terminals[:n] {
		waiting[i].terminal, waiting[i].distance = t, unreached
	}
	for last := terminals[n]; n > 0; n-- {
		row, next := s.row(s.terminals[last]), 0
		for i := range n {
			w := &waiting[i]
			w.distance = min(w.distance, row[w.terminal])
			if w.distance < waiting[next].distance {
				next = i
			}
		}
		length, last = length+waiting[next].distance, waiting[next].terminal
		waiting[next] = waiting[n-1]
	}
	return length
}
