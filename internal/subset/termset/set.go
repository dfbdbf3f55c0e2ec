// Package termset provides sets of terminals as small values, and a hash table
// keyed by them.
package termset

import (
	"cmp"
	"iter"
	"math/bits"
)

// Capacity is the number of terminals that a Set can tell apart.
const Capacity = 256

// Set is a set of the terminals 0 to Capacity-1. Its words are fields, not an
// array, because the compiler keeps only fields in registers.
type Set struct{ w0, w1, w2, w3 uint64 }

// Of returns the set of the one terminal t.
func Of(t int) Set {
	bit := uint64(1) << (t & 63)
	switch t >> 6 {
	case 0:
		return Set{w0: bit}
	case 1:
		return Set{w1: bit}
	case 2:
		return Set{w2: bit}
	}
	return Set{w3: bit}
}

// First returns the set of the terminals 0 to n-1.
func First(n int) Set {
	ones := func(n int) uint64 { return 1<<max(n, 0) - 1 }
	return Set{ones(n), ones(n - 64), ones(n - 128), ones(n - 192)}
}

// Union returns the terminals in s or o.
func (s Set) Union(o Set) Set { return Set{s.w0 | o.w0, s.w1 | o.w1, s.w2 | o.w2, s.w3 | o.w3} }

// Minus returns the terminals in s but not in o.
func (s Set) Minus(o Set) Set { return Set{s.w0 &^ o.w0, s.w1 &^ o.w1, s.w2 &^ o.w2, s.w3 &^ o.w3} }

// Meets reports whether s and o share a terminal.
func (s Set) Meets(o Set) bool { return s.w0&o.w0|s.w1&o.w1|s.w2&o.w2|s.w3&o.w3 != 0 }

// Empty reports whether s has no terminal.
func (s Set) Empty() bool { return s.w0|s.w1|s.w2|s.w3 == 0 }

// Has reports whether t is in s.
func (s Set) Has(t int) bool { return s.Word(t>>6)>>(t&63)&1 != 0 }

// Word returns terminals 64·i to 64·i+63 as bits.
func (s Set) Word(i int) uint64 {
	switch i {
	case 0:
		return s.w0
	case 1:
		return s.w1
	case 2:
		return s.w2
	}
	return s.w3
}

// Len returns the number of terminals in s.
func (s Set) Len() int {
	return bits.OnesCount64(s.w0) + bits.OnesCount64(s.w1) + bits.OnesCount64(s.w2) + bits.OnesCount64(s.w3)
}

// Min returns the least terminal of s, or Capacity if there is none.
func (s Set) Min() int {
	switch {
	case s.w0 != 0:
		return bits.TrailingZeros64(s.w0)
	case s.w1 != 0:
		return 64 + bits.TrailingZeros64(s.w1)
	case s.w2 != 0:
		return 128 + bits.TrailingZeros64(s.w2)
	}
	return 192 + bits.TrailingZeros64(s.w3)
}

// All yields the terminals of s in ascending order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range [...]uint64{s.w0, s.w1, s.w2, s.w3} {
			for ; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// NextSubset returns the greatest subset of whole that is less than s, reading
// sets as numbers. From whole down to the empty set, it visits every subset.
func (s Set) NextSubset(whole Set) Set {
	w0, borrow := bits.Sub64(s.w0, 1, 0)
	w1, borrow := bits.Sub64(s.w1, 0, borrow)
	w2, borrow := bits.Sub64(s.w2, 0, borrow)
	return Set{w0 & whole.w0, w1 & whole.w1, w2 & whole.w2, (s.w3 - borrow) & whole.w3}
}

// Compare orders sets as numbers.
func (s Set) Compare(o Set) int {
	switch {
	case s.w3 != o.w3:
		return cmp.Compare(s.w3, o.w3)
	case s.w2 != o.w2:
		return cmp.Compare(s.w2, o.w2)
	case s.w1 != o.w1:
		return cmp.Compare(s.w1, o.w1)
	}
	return cmp.Compare(s.w0, o.w0)
}

// Hash mixes s into 64 bits, of which the high ones are best.
func (s Set) Hash() uint64 {
	h := s.w0*0x9e3779b97f4a7c15 + s.w1*0xc2b2ae3d27d4eb4f + s.w2*0x165667b19e3779f9 + s.w3*0x27d4eb2f165667c5
	return (h ^ h>>29) * 0xbf58476d1ce4e5b9
}
