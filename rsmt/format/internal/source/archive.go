package source

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// An archive may expand to freeSize, or maxRatio times its size if that is more.
const (
	freeSize  = 256 << 20
	maxRatio  = 100
	maxWindow = 128 << 20 // of zstd: what its --long asks for
)

var errBomb = fmt.Errorf("the archive expands past the limit of %d MiB and %d times its size; if it is genuine, decompress it first", freeSize>>20, maxRatio)

type archive struct {
	kind     string
	origin   io.Reader
	start    int64 // the offset in origin, or -1 if it cannot be read twice
	packed   counter
	unpacked counter
	close    func()
}

type counter struct {
	io.Reader
	bytes int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.bytes += int64(n)
	return n, err
}

// decompress returns the content of r, and its archive if it is one.
func decompress(r io.Reader) (io.Reader, *archive, error) {
	start := int64(-1)
	if seeker, ok := r.(io.Seeker); ok {
		if at, err := seeker.Seek(0, io.SeekCurrent); err == nil {
			start = at
		}
	}
	buffered := bufio.NewReaderSize(r, 64<<10)
	magic, err := buffered.Peek(4)
	if err != nil {
		return io.MultiReader(bytes.NewReader(magic), failing{err}), nil, nil
	}
	a := &archive{origin: r, start: start, packed: counter{Reader: buffered}, close: func() {}}
	switch skippable := magic[0]&0xf0 == 0x50 && string(magic[1:]) == "\x2a\x4d\x18"; {
	case string(magic[:2]) == "\x1f\x8b":
		a.kind = "gzip"
		a.unpacked.Reader, err = openMembers(&a.packed)
	case string(magic) == "\x28\xb5\x2f\xfd" || skippable:
		var decoder *zstd.Decoder
		a.kind = "zstd"
		decoder, err = zstd.NewReader(&a.packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderLowmem(true))
		if err == nil {
			a.unpacked.Reader, a.close = decoder, decoder.Close
		}
	default:
		return buffered, nil, nil
	}
	return a, a, a.explain(err)
}

// members reads the members of a gzip file, and passes over the zeros that pad it on tape.
type members struct {
	packed *bufio.Reader
	member gzip.Reader
}

func openMembers(r io.Reader) (*members, error) {
	m := &members{packed: bufio.NewReader(r)}
	return m, m.start()
}

func (m *members) start() error {
	next, err := m.packed.Peek(1)
	for err == nil && next[0] == 0 {
		_, _ = m.packed.Discard(1) // it is in the buffer
		next, err = m.packed.Peek(1)
	}
	if err == nil {
		err = m.member.Reset(m.packed)
		m.member.Multistream(false)
	}
	return err
}

func (m *members) Read(p []byte) (int, error) {
	n, err := m.member.Read(p)
	if err == io.EOF { //nolint:errorlint // readers return io.EOF itself
		err = m.start()
	}
	return n, err
}

// failing repeats an error, so that a terminal is not read again after its end.
type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

func (a *archive) Read(p []byte) (int, error) {
	n, err := a.unpacked.Read(p)
	if a.unpacked.bytes > max(freeSize, maxRatio*a.packed.bytes) {
		return 0, errBomb
	}
	return n, a.explain(err)
}

func (a *archive) explain(err error) error {
	switch {
	case err == nil || err == io.EOF: //nolint:errorlint // readers return io.EOF itself
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s archive is truncated", a.kind)
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fmt.Errorf("the zstd archive asks for a window past the limit of %d MiB", maxWindow>>20)
	}
	return fmt.Errorf("the %s archive is corrupt: %w", a.kind, err)
}

// CheckArchive reads an archive to its end ahead of time, if it is a file that
// can be read twice. An archive's faults show last, and a batch should not start
// on a broken one.
func (s *Source) CheckArchive() error {
	if s.archive == nil || s.archive.start < 0 || s.err != nil {
		return nil
	}
	file, ok := s.archive.origin.(io.ReaderAt)
	if !ok {
		return nil
	}
	content, again, err := decompress(io.NewSectionReader(file, s.archive.start, math.MaxInt64-s.archive.start))
	if again != nil {
		defer again.close()
	}
	if err == nil {
		_, err = io.Copy(io.Discard, content)
	}
	if err != nil {
		return &Error{File: s.Name, Cause: err}
	}
	return nil
}
