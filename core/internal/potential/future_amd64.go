package potential

import (
	"github.com/steiner/steiner/core/internal/simd"
	"github.com/steiner/steiner/core/internal/termset"
)

func raise(floors, row []Fixed) {
	if simd.Best < simd.AVX2 {
		raiseGo(floors, row)
		return
	}
	raiseAVX2(floors, row)
}

func sums(row []Fixed, floors, inside *[termset.Capacity]Fixed) (total, own Fixed) {
	if simd.Best < simd.AVX2 {
		return sumsGo(row, floors, inside)
	}
	return sumsAVX2(row, floors, inside)
}

//go:noescape
func raiseAVX2(floors, row []int32)

//go:noescape
func sumsAVX2(row []int32, floors, inside *[termset.Capacity]int32) (total, own int32)
