// Package disjoint is the union-find structure.
package disjoint

import "slices"

// Sets partitions the numbers below its length.
type Sets []int32

// New returns n sets of one number each, in the memory of reuse if that is large enough.
func New(n int, reuse Sets) Sets {
	s := slices.Grow(reuse[:0], n)[:n]
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Find returns the least number in the set of i.
func (s Sets) Find(i int32) int32 {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

// Join unites the sets of i and j, and reports whether they were apart.
func (s Sets) Join(i, j int32) bool {
	i, j = s.Find(i), s.Find(j)
	s[max(i, j)] = min(i, j)
	return i != j
}
