//go:build !amd64 && !arm64

package join

func sift(s shape, query, blocks []uint16, hits []int32) int { return siftGo(s, query, blocks, hits) }
