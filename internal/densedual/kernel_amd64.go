package densedual

import "github.com/steiner/steiner/internal/simd"

func stepEdges(s *sweep, list []uint32) {
	switch simd.Best {
	case simd.AVX512:
		stepEdgesAVX512(s, list)
	case simd.Vector:
		stepEdgesAVX2(s, list)
	default:
		stepEdgesGo(s, list)
	}
}

func stepVertices(s *sweep, first int, gains []float32) {
	switch simd.Best {
	case simd.AVX512:
		stepVerticesAVX512(s, first, gains)
	case simd.Vector:
		stepVerticesAVX2(s, first, gains)
	default:
		stepVerticesGo(s, first, gains)
	}
}

//go:noescape
func stepEdgesAVX512(s *sweep, list []uint32)

//go:noescape
func stepEdgesAVX2(s *sweep, list []uint32)

//go:noescape
func stepVerticesAVX512(s *sweep, first int, gains []float32)

//go:noescape
func stepVerticesAVX2(s *sweep, first int, gains []float32)
