package screen

import "github.com/steiner/steiner/core/internal/simd"

func next(axes, budget, skip int, o *Outline, blocks []uint16) int {
	if simd.Best < simd.AVX2 {
		return nextGo(axes, budget, skip, o, blocks)
	}
	return nextAVX2(axes, budget, skip, o, blocks)
}

//go:noescape
func nextAVX2(axes, budget, skip int, o *Outline, blocks []uint16) int
