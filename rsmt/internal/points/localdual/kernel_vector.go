//go:build amd64 || arm64

package localdual

import "github.com/steiner/steiner/internal/simd"

func stepBundle(s *sweep, d *direction, b *bundle, length *vector, first int, above []int32, flows, scratch []vector) bool {
	if simd.Best == simd.PureGo {
		return stepBundleGo(s, d, b, length, first, above, flows, scratch)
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

//go:noescape
func stepBundleVector(s *sweep, d *direction, b *bundle, length *vector, first, count int, above *int32, flows, scratch *vector) bool

//go:noescape
func stepEntriesVector(s *sweep, gains *vector, first, end int)
