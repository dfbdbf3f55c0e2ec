package format

import "github.com/steiner/steiner/internal/staged"

// PartialSuffix is added to the name of a [File] until it is committed.
const PartialSuffix = staged.PartialSuffix

// SplitCompression returns a file's name without the extension .gz or .zst, and that extension.
func SplitCompression(file string) (name, extension string) { return staged.SplitCompression(file) }

// File is an output that replaces its destination all at once, or not at all.
// Until then it is a file beside the destination, named with [PartialSuffix].
type File struct{ staged *staged.File }

// Create starts a file, compressed if its name ends in .gz or .zst. It fails now
// if the destination cannot be written. A device or a pipe is written directly.
func Create(path string) (*File, error) {
	f, err := staged.Create(path)
	if err != nil {
		return nil, err
	}
	return &File{f}, nil
}

// Write implements [io.Writer].
func (f *File) Write(p []byte) (int, error) { return f.staged.Write(p) }

// Commit finishes the file and puts it in place. If it fails, the destination is as it was,
// unless that had to be overwritten in place to keep its owner or its other names.
func (f *File) Commit() error { return f.staged.Commit() }

// Discard drops what was written, unless it has been committed.
func (f *File) Discard() { f.staged.Discard() }
