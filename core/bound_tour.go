package core

import (
	"context"
	"math/bits"
)

// maxTourTerminals keeps the table of the TSP bound under a gigabyte.
const maxTourTerminals = 20

// tours holds the shortest Hamiltonian paths of every set of terminals, for
// every pair of ends (Held and Karp).
type tours struct {
	first []int    // by set, as bits: where its lengths begin
	paths []Length // for each set, a row for each member i: to each lesser member
}

// path returns the length for set between its members of the two different ranks i and j.
func (t *tours) path(set uint32, i, j int) Length {
	i, j = max(i, j), min(i, j)
	return t.paths[t.first[set]+i*(i-1)/2+j]
}

func (t *tours) compute(ctx context.Context, s *search) {
	k := len(s.terminals)
	t.first, t.paths = make([]int, 1<<k), make([]Length, 0, k*(k-1)<<k/8)
	var members []int
	for set := uint32(1); set < 1<<k && (set%64 != 0 || ctx.Err() == nil); set++ {
		t.first[set], members = len(t.paths), members[:0]
		for rest := set; rest != 0; rest &= rest - 1 {
			members = append(members, bits.TrailingZeros32(rest))
		}
		for i, end := range members {
			row := s.row(s.terminals[end])
			for j := range i {
				t.paths = append(t.paths, t.extend(set&^(1<<end), members, i, j, row))
			}
		}
	}
}

// extend returns the shortest path from member j through all of the set without,
// and on to member i, whose distances are row.
func (t *tours) extend(without uint32, members []int, i, j int, row []Length) Length {
	if len(members) == 2 {
		return row[members[j]]
	}
	shortest := 4 * MaxLength
	for rank := range len(members) - 1 {
		before := members[rank]
		if rank >= i {
			before = members[rank+1]
		}
		if rank != j {
			shortest = min(shortest, t.path(without, rank, j)+row[before])
		}
	}
	return shortest
}

// through returns the shortest tour of the terminals rest and a vertex with the
// given distances. Walking around a tree on them is a tour of twice its length.
func (t *tours) through(distances []Length, rest []uint8) Length {
	if len(rest) == 1 {
		return 2 * distances[rest[0]]
	}
	var set uint32
	for _, a := range rest {
		set |= 1 << a
	}
	shortest := 4 * MaxLength
	for i, a := range rest {
		for j, b := range rest[:i] {
			shortest = min(shortest, distances[a]+t.path(set, i, j)+distances[b])
		}
	}
	return shortest
}
