package staged

import (
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
)

// PartialSuffix is added to the name of a [File] until it is committed.
const PartialSuffix = ".partial"

const (
	// maxName is the most bytes in a file's name on the usual file systems.
	maxName = 255
	// maxLinks is where Linux, too, takes a chain of links for a loop.
	maxLinks = 40
)

// PartialPath returns where the file for path is written until it is committed.
func PartialPath(path string) string {
	path, _ = Resolve(path)
	dir, name := filepath.Split(path)
	if len(name)+len(PartialSuffix) > maxName {
		tag := fmt.Sprintf("~%08x", crc32.ChecksumIEEE([]byte(name)))
		name = strings.ToValidUTF8(name[:maxName-len(tag)-len(PartialSuffix)], "") + tag
	}
	return dir + name + PartialSuffix
}

// Resolve follows a link, even one that leads to no file yet. It also reports
// whether the way passes an open descriptor, whose file is the shell's to manage.
func Resolve(path string) (target string, isDescriptor bool) {
	for range maxLinks {
		if strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/") {
			return path, true
		}
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			dir, _ := filepath.Split(path)
			next = dir + next // not cleaned, since ".." after a linked directory is not its parent
		}
		path = next
	}
	return path, false
}

// Is reports whether path leads to an open file.
func Is(path string, open *os.File) bool {
	named, err := os.Stat(path)
	opened, openErr := open.Stat()
	return err == nil && openErr == nil && os.SameFile(named, opened)
}

// Same reports whether two paths lead to one file, which need not exist yet.
func Same(a, b string) bool {
	exists := func(a, b string) bool {
		x, errX := os.Stat(a)
		y, errY := os.Stat(b)
		return errX == nil && errY == nil && os.SameFile(x, y)
	}
	a, _ = Resolve(a)
	b, _ = Resolve(b)
	dirA, nameA := filepath.Split(a)
	dirB, nameB := filepath.Split(b)
	return exists(a, b) || nameA == nameB && exists(dirA+".", dirB+".")
}

// replace is a variable so that tests can make it fail, as it does on a mount point.
var replace = os.Rename

// rename is os.Rename, made to last through a power cut.
func rename(from, to string) error {
	if err := replace(from, to); err != nil {
		return err
	}
	dir, _ := filepath.Split(to)
	syncDirectory(dir + ".")
	return nil
}

// syncDirectory does what it can: Windows and some file systems sync no directories.
var syncDirectory = func(path string) {
	if dir, err := os.Open(path); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
}
