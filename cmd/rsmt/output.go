package main

import (
	"bufio"
	"cmp"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/internal/staged"
	"github.com/steiner/steiner/plots"
	"github.com/steiner/steiner/rsmt/format"
)

func resultFlags() []cli.Flag {
	return append(layoutFlags(),
		textFlag(outputGroup, "format", "`FORMAT`: text, json, csv, bill, dxf, newick, stp, pace, dimacs, obj, dot, geojson or opens (default: by the extension of -o, else text)"),
		outputFlag("write to `FILE`, all at once or not at all; .gz and .zst compress"),
		switchFlag(outputGroup, "on-grid", "write the tree as one in the graph of 'rsmt grid'"),
		quietFlag())
}

// layoutFlags serve both pictures and exports.
func layoutFlags() []cli.Flag {
	return []cli.Flag{
		textFlag(outputGroup, "levels", "the `HEIGHTS` of the floors, such as 0,3,6, for a picture, a bill or DXF"),
		textFlag(outputGroup, "origin", "root Newick and a diagram at a terminal's `NAME`, or at a point such as 2,2,2"),
	}
}

func newWriter(c *cli.Context, to io.Writer, o format.Output) *format.Writer {
	w := format.NewWriter(to, o)
	w.Levels, w.Origin, w.OnGrid = list(c.String("levels")), c.String("origin"), c.Bool("on-grid")
	w.Warn = func(warning string) { warn("%s", warning) }
	return w
}

// outputFormat returns the format that the flags ask for, or else standard.
func outputFormat(c *cli.Context, standard format.Output) (o format.Output, err error) {
	path := c.String("output")
	o, isKnown := format.OutputFor(path)
	switch name, _ := format.SplitCompression(path); {
	case c.IsSet("format"):
		o, err = format.ParseOutput(c.String("format"))
		if err != nil {
			return o, usageError{err}
		}
	case isKnown:
	case plots.CheckName(path) == nil:
		return "", usagef("%s names a picture, which takes --plot or 'rsmt plot'", path)
	default:
		o = standard
		if filepath.Ext(name) != "" {
			warn("%s is no known extension, so the format is %s; --format picks another", filepath.Ext(name), o)
		}
	}
	return o, checkLayoutFlags(c, o)
}

// checkLayoutFlags refuses those that nothing would use.
func checkLayoutFlags(c *cli.Context, o format.Output) error {
	switch {
	case c.IsSet("levels") && o != format.Bill && o != format.DXF && !c.IsSet("plot"):
		return usagef("--levels is for a picture, a bill or DXF")
	case c.IsSet("origin") && o != format.Newick && !c.IsSet("plot"):
		return usagef("--origin is for Newick or a diagram")
	}
	return nil
}

// flushDelay is the longest that a result waits in the buffer.
const flushDelay = 100 * time.Millisecond

// An output is where a command's results go. It buffers them, but only briefly,
// so that a reader sees them and a killed batch loses few.
type output struct {
	mutex    sync.Mutex
	buffer   *bufio.Writer
	timer    *time.Timer
	commit   func() error
	rollBack func()
	file     *staged.File // if it is one
}

func newOutput(w io.Writer, commit func() error, rollBack func()) *output {
	return &output{buffer: bufio.NewWriterSize(w, 1<<16), commit: commit, rollBack: rollBack}
}

// openOutput opens a file, or standard output for "" or "-".
func openOutput(path string) (*output, error) {
	if path == "" || path == "-" {
		return newOutput(os.Stdout, func() error { return nil }, func() {}), nil
	}
	f, err := staged.Create(path)
	if err != nil {
		return nil, err
	}
	o := newOutput(f, f.Commit, f.Discard)
	o.file = f
	return o, nil
}

func (o *output) Write(p []byte) (int, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.timer == nil {
		o.timer = time.AfterFunc(flushDelay, func() { _ = o.flush() }) // the buffer keeps its error for the next call
	}
	return o.buffer.Write(p)
}

func (o *output) flush() error {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.timer != nil {
		o.timer.Stop()
		o.timer = nil
	}
	return o.buffer.Flush()
}

// finish commits the output if err is nil, and else drops it. It returns the first error.
func (o *output) finish(err error) error {
	err = cmp.Or(err, o.flush())
	if err != nil {
		o.mutex.Lock()
		defer o.mutex.Unlock()
		o.rollBack()
		return err
	}
	return o.commit()
}

// replacesFile reports whether finishing would replace an older file.
func (o *output) replacesFile() bool { return o.file != nil && o.file.Replaces() }

// suspend keeps what was written beside the older file, and returns its path.
func (o *output) suspend() (string, error) {
	if err := o.flush(); err != nil {
		return "", o.finish(err)
	}
	return o.file.Suspend()
}

// failed reports whether a write has.
func (o *output) failed() bool { return o.flush() != nil }

// abandon leaves a partial file as it is, and returns its path, or "" if there is none.
func (o *output) abandon() string {
	if o.file == nil || !o.file.IsStaged() {
		return ""
	}
	partial, _ := o.file.Suspend() // it has failed already
	return partial
}
