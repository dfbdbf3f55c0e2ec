//go:build !amd64 && !arm64

package dual

var (
	stepEdges    = stepEdgesGo
	stepVertices = stepVerticesGo
)
