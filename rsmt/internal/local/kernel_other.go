//go:build !amd64 && !arm64

package local

var (
	stepBundle  = stepBundleGo
	stepEntries = stepEntriesGo
	blend       = blendGo
)
