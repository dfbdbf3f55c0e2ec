package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// PartialSuffix is added to the name of a [File] until it is committed.
const PartialSuffix = ".partial"

// SplitCompression returns a file's name without the extension .gz or .zst, and that extension.
func SplitCompression(file string) (name, extension string) {
	if extension = strings.ToLower(filepath.Ext(file)); extension == ".gz" || extension == ".zst" {
		return file[:len(file)-len(extension)], extension
	}
	return file, ""
}

// File is an output that replaces its destination all at once, or not at all.
// Until then it is a file beside the destination, named with [PartialSuffix].
type File struct {
	path       string // "" if file is the destination itself
	file       *os.File
	compressor io.WriteCloser
}

// Create starts a file, compressed if its name ends in .gz or .zst. It fails now
// if the destination cannot be written. A device or a pipe is written directly.
func Create(path string) (*File, error) {
	f, err := create(path)
	if err != nil {
		if named := new(fs.PathError); errors.As(err, &named) {
			err = named.Err
		}
		return nil, fmt.Errorf("cannot write %s: %w", path, err)
	}
	switch _, extension := SplitCompression(path); extension {
	case ".gz":
		f.compressor = gzip.NewWriter(f.file)
	case ".zst":
		f.compressor, _ = zstd.NewWriter(f.file, zstd.WithEncoderConcurrency(1)) // fails only on bad options
	}
	return f, nil
}

func create(path string) (*File, error) {
	var old fs.FileInfo
	switch existing, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0); {
	case err == nil:
		// /dev/stdout may lead to a regular file, which is the shell's to manage.
		if old, err = existing.Stat(); err != nil || !old.Mode().IsRegular() || strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/") {
			return &File{file: existing}, err
		}
		_ = existing.Close() // nothing was written
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return nil, err
		}
	case !errors.Is(err, fs.ErrNotExist) || path == "":
		return nil, err
	}
	_ = os.Remove(path + PartialSuffix) // left by a run that was killed; if it stays, the next line says so
	file, err := os.OpenFile(path+PartialSuffix, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil && old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	return &File{path: path, file: file}, err
}

// Write implements [io.Writer].
func (f *File) Write(p []byte) (int, error) {
	if f.compressor != nil {
		return f.compressor.Write(p)
	}
	return f.file.Write(p)
}

// Commit finishes the file and puts it in place. If it fails, the destination is as it was.
func (f *File) Commit() (err error) {
	defer f.Discard()
	if f.compressor != nil {
		err = f.compressor.Close()
	}
	if f.path == "" {
		return cmp.Or(err, f.file.Close())
	}
	if err = cmp.Or(err, f.file.Sync()); err != nil {
		return err
	}
	if !f.ownsPartial() {
		return fmt.Errorf("cannot write %s: another program is writing it too", f.path)
	}
	if err = f.file.Close(); err == nil {
		err = os.Rename(f.path+PartialSuffix, f.path)
	}
	if err != nil {
		_ = os.Remove(f.path + PartialSuffix) // the error above is the one to report
	}
	return err
}

func (f *File) ownsPartial() bool {
	ours, err := f.file.Stat()
	named, namedErr := os.Stat(f.path + PartialSuffix)
	return f.path != "" && err == nil && namedErr == nil && os.SameFile(ours, named)
}

// Discard drops what was written, unless it has been committed.
func (f *File) Discard() {
	owned := f.ownsPartial()
	if _ = f.file.Close(); owned { // the content is not wanted
		_ = os.Remove(f.path + PartialSuffix)
	}
}
