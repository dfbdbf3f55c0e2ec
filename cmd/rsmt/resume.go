package main

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/steiner/steiner/internal/staged"
	"github.com/steiner/steiner/rsmt/format"
)

// resume opens a file of JSON results to add to. It takes from next the instances
// that the file has answered, and checks each answer, before it changes anything.
// What a killed run left beside the file is newer, and takes its place.
func resume(path string, next func() (*format.Instance, bool), done *summary) (*output, error) {
	path, _ = staged.Resolve(path)
	from, partial := path, staged.PartialPath(path)
	if info, err := os.Stat(partial); err == nil && info.Size() > 0 {
		from = partial
	}
	f, err := os.OpenFile(from, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	size, err := finishedPart(f)
	if err == nil && size > 0 {
		err = skipAnswered(io.NewSectionReader(f, 0, size), from, next, done)
	}
	if err == nil {
		err = f.Truncate(size)
	}
	err = cmp.Or(err, f.Close())
	if err == nil && from != path {
		err = staged.PutInPlace(from, path)
	}
	if err == nil {
		_ = os.Remove(partial) // an empty one, if any
		f, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot resume: %w", err)
	}
	commit := func() error { return cmp.Or(f.Sync(), f.Close()) }
	return newOutput(f, commit, func() { _ = commit() }), nil // what was finished is kept for the next try
}

// finishedPart returns the size of the whole lines before any result that an interruption cut short.
func finishedPart(f *os.File) (size int64, err error) {
	const opening = `{"version":`
	for r := bufio.NewReaderSize(f, 1<<16); ; {
		line, err := r.ReadBytes('\n')
		// After a power cut, what had not reached the disk reads as NULs.
		written, rest, lost := bytes.Cut(line, []byte{0})
		isForeign := size == 0 && len(written) == 0 && len(bytes.Trim(rest, "\x00")) > 0
		if !isForeign {
			line = written
		}
		switch n := min(len(line), len(opening)); {
		case err != nil && !errors.Is(err, io.EOF):
			return 0, err
		case string(line[:n]) != opening[:n]:
			return 0, fmt.Errorf("%s holds something other than rsmt's JSON results", f.Name())
		case err != nil || lost || bytes.Contains(line, []byte(`"stopped":"interrupted"`)):
			return size, nil
		}
		size += int64(len(line))
	}
}

func skipAnswered(results io.Reader, file string, next func() (*format.Instance, bool), done *summary) error {
	for r, err := range format.ReadResults(results, file) {
		if err != nil {
			return err
		}
		switch in, ok := next(); {
		case !ok:
			return fmt.Errorf("%s has more results than the input has instances", file)
		case in.Err != nil && !in.InBatch:
			return in.Err
		case in.Name != r.Name:
			return fmt.Errorf("%s has a result for %q where the input has %q", file, r.Name, in.Name)
		case r.Tree != nil && in.Err == nil && !in.HasTermsOf(r):
			return fmt.Errorf("the result for %q in %s was made with other prizes, detour costs or limits, another source, or other rules for its ways", r.Name, file)
		case r.Tree != nil:
			if err := in.Verify(r); err != nil {
				return fmt.Errorf("the result for %q in %s does not fit the input: %w", r.Name, file, err)
			}
		}
		r.InBatch = true
		done.add(r)
	}
	return nil
}
