//go:build !amd64

package dual

var (
	stepEdges    = stepEdgesGo
	stepVertices = stepVerticesGo
)
