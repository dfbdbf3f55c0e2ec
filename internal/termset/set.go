// Package termset provides sets of terminals as small values, and a hash table
// keyed by them.
package termset

import (
	"cmp"
	"iter"
	"math/bits"
)

// Capacity is the number of terminals that a Set can tell apart.
const Capacity = 192

// Set is a set of the terminals 0 to Capacity-1. Its words are fields, not an
// array, because the compiler keeps only fields in registers.
type Set struct{ low, mid, high uint64 }

// Of returns the set of the one terminal t.
func Of(t int) Set {
	bit := uint64(1) << (t & 63)
	switch t >> 6 {
	case 0:
		return Set{low: bit}
	case 1:
		return Set{mid: bit}
	}
	return Set{high: bit}
}

// First returns the set of the terminals 0 to n-1.
func First(n int) Set {
	ones := func(n int) uint64 { return 1<<max(n, 0) - 1 }
	return Set{ones(n), ones(n - 64), ones(n - 128)}
}

// Union returns the terminals in s or o.
func (s Set) Union(o Set) Set { return Set{s.low | o.low, s.mid | o.mid, s.high | o.high} }

// Minus returns the terminals in s but not in o.
func (s Set) Minus(o Set) Set { return Set{s.low &^ o.low, s.mid &^ o.mid, s.high &^ o.high} }

// Meets reports whether s and o share a terminal.
func (s Set) Meets(o Set) bool { return s.low&o.low|s.mid&o.mid|s.high&o.high != 0 }

// Empty reports whether s has no terminal.
func (s Set) Empty() bool { return s.low|s.mid|s.high == 0 }

// Has reports whether t is in s.
func (s Set) Has(t int) bool { return s.Word(t>>6)>>(t&63)&1 != 0 }

// Word returns terminals 64·i to 64·i+63 as bits.
func (s Set) Word(i int) uint64 {
	switch i {
	case 0:
		return s.low
	case 1:
		return s.mid
	}
	return s.high
}

// Len returns the number of terminals in s.
func (s Set) Len() int {
	return bits.OnesCount64(s.low) + bits.OnesCount64(s.mid) + bits.OnesCount64(s.high)
}

// Min returns the least terminal of s, or Capacity if there is none.
func (s Set) Min() int {
	switch {
	case s.low != 0:
		return bits.TrailingZeros64(s.low)
	case s.mid != 0:
		return 64 + bits.TrailingZeros64(s.mid)
	}
	return 128 + bits.TrailingZeros64(s.high)
}

// All yields the terminals of s in ascending order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range [...]uint64{s.low, s.mid, s.high} {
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
	low, borrow := bits.Sub64(s.low, 1, 0)
	mid, borrow := bits.Sub64(s.mid, 0, borrow)
	return Set{low & whole.low, mid & whole.mid, (s.high - borrow) & whole.high}
}

// Compare orders sets as numbers.
func (s Set) Compare(o Set) int {
	switch {
	case s.high != o.high:
		return cmp.Compare(s.high, o.high)
	case s.mid != o.mid:
		return cmp.Compare(s.mid, o.mid)
	}
	return cmp.Compare(s.low, o.low)
}

// Hash mixes s into 64 bits, of which the high ones are best.
func (s Set) Hash() uint64 {
	h := s.low*0x9e3779b97f4a7c15 + s.mid*0xc2b2ae3d27d4eb4f + s.high*0x165667b19e3779f9
	return (h ^ h>>29) * 0xbf58476d1ce4e5b9
}
