//go:build !amd64 && !arm64

package densedual

var (
	stepEdges    = stepEdgesGo
	stepVertices = stepVerticesGo
)
