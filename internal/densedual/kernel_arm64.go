package densedual

import "github.com/steiner/steiner/internal/simd"

func stepEdges(s *sweep, list []uint32) {
	if simd.Best == simd.PureGo {
		stepEdgesGo(s, list)
		return
	}
	stepEdgesNEON(s, list)
}

func stepVertices(s *sweep, first int, gains []float32) {
	if simd.Best == simd.PureGo {
		stepVerticesGo(s, first, gains)
		return
	}
	stepVerticesNEON(s, first, gains)
}

//go:noescape
func stepEdgesNEON(s *sweep, list []uint32)

//go:noescape
func stepVerticesNEON(s *sweep, first int, gains []float32)
