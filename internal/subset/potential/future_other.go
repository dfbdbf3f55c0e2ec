//go:build !amd64 && !arm64

package potential

var (
	raise = raiseGo
	sums  = sumsGo
)
