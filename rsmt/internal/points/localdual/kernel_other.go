//go:build !amd64 && !arm64

package localdual

var (
	stepBundle  = stepBundleGo
	stepEntries = stepEntriesGo
	sumTiles    = sumTilesGo
)
