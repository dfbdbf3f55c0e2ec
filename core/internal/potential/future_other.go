//go:build !amd64

package potential

var (
	raise = raiseGo
	sums  = sumsGo
)
