package wire

import (
	"slices"

	"github.com/steiner/steiner/hanan"
)

// Firsts returns in dst, for each of n points, the first one at the same place.
func Firsts(n int, point func(int32) hanan.Point, dst []int32) []int32 {
	size := 4
	for size < 2*n {
		size *= 2
	}
	dst = append(dst[:0], make([]int32, n+size)...)
	slots := dst[n:] // open addressing: a point plus one, or 0
	for i := range int32(n) {
		p, hash := point(i), uint64(0)
		for _, x := range p {
			hash = (hash ^ uint64(x)) * 0x9e3779b97f4a7c15
			hash ^= hash >> 32
		}
		at := int(hash * 0xbf58476d1ce4e5b9 >> 33)
		for slots[at&(size-1)] != 0 && !slices.Equal(point(slots[at&(size-1)]-1), p) {
			at++
		}
		if slots[at&(size-1)] == 0 {
			slots[at&(size-1)] = i + 1
		}
		dst[i] = slots[at&(size-1)] - 1
	}
	return dst[:n]
}
