package join

import "github.com/steiner/steiner/core/internal/simd"

func sift(s shape, query, blocks []uint16, hits []int32) int {
	if simd.Best < simd.AVX2 {
		return siftGo(s, query, blocks, hits)
	}
	return siftAVX2(s.words, s.axes, query, blocks, hits)
}

//go:noescape
func siftAVX2(words, axes int, query, blocks []uint16, hits []int32) int
