//go:build !amd64 && !arm64

package screen

func next(axes, budget, skip int, o *Outline, blocks []uint16) int {
	return nextGo(axes, budget, skip, o, blocks)
}
