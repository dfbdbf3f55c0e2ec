package join

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/steiner/steiner/internal/simd"
)

func randomBlocks(r *rand.Rand, s shape, count int, top uint32) []uint16 {
	blocks := make([]uint16, count*s.planes()*lanes)
	for i := range blocks {
		switch plane := i / lanes % s.planes(); {
		case plane < s.words:
			blocks[i] = uint16(1 << r.IntN(16+8*s.words))
		case (plane-s.words)%2 == 1: // a high side is at least the low one
			blocks[i] = uint16(min(uint32(blocks[i-lanes])+r.Uint32N(top/4), 0xffff))
		default:
			blocks[i] = uint16(r.Uint32N(top))
		}
	}
	return blocks
}

func TestSiftMatchesItsTwin(t *testing.T) {
	r, hits, misses := rand.New(rand.NewPCG(1, 2)), 0, 0
	for range 2000 {
		s := shape{words: 1 + r.IntN(12), axes: 1 + r.IntN(MaxAxes)}
		blocks := randomBlocks(r, s, 1+r.IntN(4), []uint32{8, 1000, 1 << 16}[r.IntN(3)])
		query, got, want := blocks[r.IntN(lanes):], make([]int32, 64), make([]int32, 64)
		got, want = got[:sift(s, query, blocks, got)], want[:siftGo(s, query, blocks, want)]
		if !slices.Equal(got, want) {
			t.Fatalf("%+v: got %v, want %v", s, got, want)
		}
		hits, misses = hits+len(got), misses+len(blocks)/s.planes()-len(got)
	}
	if hits < 1000 || misses < 1000 {
		t.Errorf("%d hits and %d misses test too little", hits, misses)
	}
}

func BenchmarkSift(b *testing.B) {
	s := shape{words: 2, axes: 4}
	blocks, hits := randomBlocks(rand.New(rand.NewPCG(1, 2)), s, siftSpan/lanes, 1000), make([]int32, siftSpan)
	simd.Each(func(level simd.Level) {
		b.Run(level.String(), func(b *testing.B) {
			for b.Loop() {
				sift(s, blocks, blocks, hits)
			}
		})
	})
}
