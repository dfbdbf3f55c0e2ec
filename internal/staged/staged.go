// Package staged writes files that replace their destination all at once, or not at all.
package staged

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

// SplitCompression returns a file's name without the extension .gz or .zst, and that extension.
func SplitCompression(file string) (name, extension string) {
	extension = strings.ToLower(filepath.Ext(file))
	if extension != ".gz" && extension != ".zst" {
		return file, ""
	}
	return file[:len(file)-len(extension)], extension
}

// File is an output. Until it is committed, it is a partial file beside the destination.
type File struct {
	file       *os.File
	compressor io.WriteCloser
	path       string // of the destination, or "" if file is that
	borrowed   bool   // file is a standard stream, which stays open
	replaces   bool   // the destination exists
	inPlace    bool   // a rename would lose its owner, its ACL or its other names, so it is overwritten
}

// Create starts a file, compressed if its name ends in .gz or .zst. It fails now
// if the destination cannot be written. A device or a pipe is written directly.
func Create(path string) (*File, error) {
	f, err := create(path)
	if err != nil {
		return nil, cannotWrite(path, err)
	}
	switch _, extension := SplitCompression(path); extension {
	case ".gz":
		f.compressor = gzip.NewWriter(f.file)
	case ".zst":
		f.compressor, _ = zstd.NewWriter(f.file, zstd.WithEncoderConcurrency(1)) // fails only on bad options
	}
	return f, nil
}

// Check reports whether Create would fail. It does not open a pipe, whose reader would take that for the end.
func Check(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		return nil
	}
	f, err := Create(path)
	if err == nil {
		f.compressor = nil
		f.Discard()
	}
	return err
}

func cannotWrite(path string, err error) error {
	if named := new(fs.PathError); errors.As(err, &named) {
		err = named.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func create(path string) (*File, error) {
	// Opening a standard stream again would give it a second offset, and one writer would overwrite the other.
	for _, stream := range [...]*os.File{os.Stdout, os.Stderr} {
		if Is(path, stream) {
			return &File{file: stream, borrowed: true}, nil
		}
	}
	target, isDescriptor := Resolve(path)
	existing, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if errors.Is(err, fs.ErrNotExist) && path != "" {
		return stage(target, nil)
	}
	if err != nil {
		return nil, err
	}
	old, err := existing.Stat()
	if err != nil || !old.Mode().IsRegular() || isDescriptor {
		return &File{file: existing}, err
	}
	_ = existing.Close() // nothing was written
	return stage(target, old)
}

// stage opens the partial file for a destination, which exists if old is set.
func stage(path string, old fs.FileInfo) (f *File, err error) {
	f = &File{path: path, replaces: old != nil}
	_ = os.Remove(PartialPath(path)) // left by a run that was killed; if it stays, the next line says so
	f.file, err = os.OpenFile(PartialPath(path), os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	switch {
	case old == nil:
	case err == nil:
		// A new file may also have taken an ACL from its directory.
		listed := hasAccessList(path) || hasAccessList(f.file.Name())
		f.inPlace = listed || !canStandIn(f.file, old)
		mode := old.Mode().Perm()
		if listed {
			mode = 0o600 // the group's bits are then the ACL's mask
		}
		_ = f.file.Chmod(mode) // some file systems have no modes
	case errors.Is(err, fs.ErrPermission):
		f.inPlace = true
		f.file, err = os.CreateTemp("", "rsmt-*"+PartialSuffix)
	}
	return f, err
}

// Write implements [io.Writer].
func (f *File) Write(p []byte) (int, error) {
	if f.compressor != nil {
		return f.compressor.Write(p)
	}
	return f.file.Write(p)
}

// Replaces reports whether Commit would replace a file.
func (f *File) Replaces() bool { return f.replaces }

// Commit finishes the file and puts it in place.
func (f *File) Commit() error {
	defer f.Discard()
	if err := f.flush(); err != nil || f.borrowed {
		return err
	}
	switch {
	case f.path == "":
		return f.file.Close()
	case !f.ownsPartial():
		return fmt.Errorf("cannot write %s: another program is writing it too", f.path)
	case f.inPlace:
		return cmp.Or(f.file.Close(), overwrite(f.file.Name(), f.path))
	}
	if err := f.file.Close(); err != nil {
		_ = os.Remove(f.file.Name()) // the error above is the one to report
		return err
	}
	return PutInPlace(f.file.Name(), f.path)
}

// PutInPlace renames a finished partial file. If the destination cannot be replaced, as when
// it is a mount point, it is overwritten. If that fails too, the partial file stays.
func PutInPlace(partial, path string) error {
	if !hasAccessList(path) && rename(partial, path) == nil {
		return nil
	}
	return overwrite(partial, path)
}

// IsStaged reports whether what is written goes to a partial file.
func (f *File) IsStaged() bool { return f.path != "" }

// Suspend finishes the partial file, leaves it where it is, and returns its path.
func (f *File) Suspend() (string, error) { return f.file.Name(), cmp.Or(f.flush(), f.file.Close()) }

func (f *File) flush() error {
	if f.compressor != nil {
		if err := f.compressor.Close(); err != nil {
			return err
		}
	}
	if f.path == "" {
		return nil
	}
	return f.file.Sync()
}

// overwrite copies a partial file over the destination, and removes it if that succeeds.
func overwrite(partial, path string) error {
	source, err := os.Open(partial)
	if err != nil {
		return err
	}
	destination, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err == nil {
		_, err = io.Copy(destination, source)
		err = cmp.Or(err, destination.Sync(), destination.Close())
	}
	_ = source.Close() // it was only read
	if err != nil {
		return fmt.Errorf("%w; the result is in %s", cannotWrite(path, err), partial)
	}
	return os.Remove(partial)
}

func (f *File) ownsPartial() bool { return f.path != "" && Is(f.file.Name(), f.file) }

// Discard drops what was written, unless it has been committed or suspended.
func (f *File) Discard() {
	if f.borrowed {
		return
	}
	owned := f.ownsPartial()
	_ = f.file.Close() // the content is not wanted
	if owned {
		_ = os.Remove(f.file.Name())
	}
}
