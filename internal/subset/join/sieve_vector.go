//go:build amd64 || arm64

package join

import "github.com/steiner/steiner/internal/simd"

func sift(s shape, query, blocks []uint16, hits []int32) int {
	if simd.Best == simd.PureGo {
		return siftGo(s, query, blocks, hits)
	}
	return siftVector(s.words, s.axes, query, blocks, hits)
}

//go:noescape
func siftVector(words, axes int, query, blocks []uint16, hits []int32) int
