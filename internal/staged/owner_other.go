//go:build !unix

package staged

import (
	"io/fs"
	"os"
)

func canStandIn(*os.File, fs.FileInfo) bool { return true }
