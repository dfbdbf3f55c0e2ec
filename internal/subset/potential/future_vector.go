//go:build amd64 || arm64

package potential

import (
	"github.com/steiner/steiner/internal/simd"
	"github.com/steiner/steiner/internal/subset/termset"
)

func raise(floors, row []Fixed) {
	if simd.Best == simd.PureGo {
		raiseGo(floors, row)
		return
	}
	raiseVector(floors, row)
}

func sums(row []Fixed, floors, inside *[termset.Capacity]Fixed) (total, own Fixed) {
	if simd.Best == simd.PureGo {
		return sumsGo(row, floors, inside)
	}
	return sumsVector(row, floors, inside)
}

//go:noescape
func raiseVector(floors, row []int32)

//go:noescape
func sumsVector(row []int32, floors, inside *[termset.Capacity]int32) (total, own int32)
