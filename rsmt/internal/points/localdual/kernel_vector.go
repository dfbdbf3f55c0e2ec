//go:build amd64 || arm64

package localdual

import (
	"runtime"

	"github.com/steiner/steiner/internal/simd"
)

func stepBundle(s *sweep, d *direction, b *bundle, length *vector, first int, above []int32, flows, scratch []vector) bool {
	switch {
	case simd.Best == simd.PureGo:
		return stepBundleGo(s, d, b, length, first, above, flows, scratch)
	case runtime.GOARCH == "amd64" && simd.Best == simd.AVX512:
		return stepBundleAVX512(s, d, b, length, first, len(above), &above[0], &flows[0], &scratch[0])
	}
	return stepBundleVector(s, d, b, length, first, len(above), &above[0], &flows[0], &scratch[0])
}

func stepEntries(s *sweep, gains *vector, first, end int) {
	if simd.Best == simd.PureGo {
		stepEntriesGo(s, gains, first, end)
		return
	}
	stepEntriesVector(s, gains, first, end)
}

func sumTiles(s *selection, firstTile int, sums [][lanes]fixed) {
	if simd.Best == simd.PureGo {
		sumTilesGo(s, firstTile, sums)
		return
	}
	sumTilesVector(s, &s.first[firstTile:][:len(sums)+1][0], &sums[0], len(sums))
}

//go:noescape
func sumTilesVector(s *selection, first *int32, sums *[lanes]fixed, count int)

// stepBundleAVX512 is only for amd64.
//
//go:noescape
func stepBundleAVX512(s *sweep, d *direction, b *bundle, length *vector, first, count int, above *int32, flows, scratch *vector) bool

//go:noescape
func stepBundleVector(s *sweep, d *direction, b *bundle, length *vector, first, count int, above *int32, flows, scratch *vector) bool

//go:noescape
func stepEntriesVector(s *sweep, gains *vector, first, end int)
