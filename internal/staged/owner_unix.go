//go:build unix

package staged

import (
	"io/fs"
	"os"
	"syscall"
)

// canStandIn gives a new file the owner of an old one, and reports whether a rename would then lose nothing.
func canStandIn(file *os.File, old fs.FileInfo) bool {
	stat, known := old.Sys().(*syscall.Stat_t)
	return !known || stat.Nlink == 1 && file.Chown(int(stat.Uid), int(stat.Gid)) == nil
}
