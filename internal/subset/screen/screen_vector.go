//go:build amd64 || arm64

package screen

import "github.com/steiner/steiner/internal/simd"

func next(axes, budget, skip int, o *Outline, blocks []uint16) int {
	if simd.Best == simd.PureGo {
		return nextGo(axes, budget, skip, o, blocks)
	}
	return nextVector(axes, budget, skip, o, blocks)
}

//go:noescape
func nextVector(axes, budget, skip int, o *Outline, blocks []uint16) int
