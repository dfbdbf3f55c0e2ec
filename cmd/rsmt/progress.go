package main

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

const (
	progressDelay    = 500 * time.Millisecond // so that quick runs show nothing
	progressInterval = 200 * time.Millisecond
)

// A progress keeps one line on the terminal up to date. A nil one shows nothing.
type progress struct {
	mutex   sync.Mutex
	timer   *time.Timer
	shown   int // columns
	stopped bool
	inputs  *inputs
	size    int64 // of the inputs, or 0

	done    int // instances of a batch
	solving *format.Instance
	state   rsmt.Progress
	began   time.Time
}

// newProgress returns nil unless standard error is a terminal.
func newProgress(quiet bool, in *inputs) *progress {
	if quiet || !term.IsTerminal(int(os.Stderr.Fd())) {
		return nil
	}
	p := &progress{inputs: in, size: in.size()}
	p.locked(func() { p.timer = time.AfterFunc(progressDelay, p.draw) })
	return p
}

func (p *progress) locked(change func()) {
	if p != nil {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		change()
	}
}

func (p *progress) update(in *format.Instance, state rsmt.Progress) {
	p.locked(func() { p.solving, p.state, p.began = in, state, time.Now().Add(-state.Elapsed) })
}

// aside clears the line, and keeps it clear while write writes to the terminal.
func (p *progress) aside(write func()) {
	if p == nil {
		write()
	}
	p.locked(func() {
		p.show("")
		write()
	})
}

func (p *progress) finished(r *format.Result) {
	p.locked(func() {
		p.done++
		if p.solving != nil && p.solving.Name == r.Name {
			p.solving = nil
		}
	})
}

func (p *progress) stop() {
	p.locked(func() {
		p.timer.Stop()
		p.show("")
		p.stopped = true
	})
}

func (p *progress) draw() {
	p.locked(func() {
		if !p.stopped {
			p.show(p.line())
			p.timer.Reset(progressInterval)
		}
	})
}

func (p *progress) line() string {
	var parts []string
	if p.done > 0 || p.solving != nil && p.solving.InBatch {
		if p.size > 0 {
			const width = 12
			filled := int(min(p.inputs.read.Load()*width/p.size, width-1))
			parts = append(parts, "["+strings.Repeat("#", filled)+strings.Repeat(".", width-filled)+"]")
		}
		parts = append(parts, fmt.Sprintf("%d done", p.done))
	}
	if in, s := p.solving, p.state; in != nil {
		gap := (&rsmt.Tree{Length: s.Length, LowerBound: s.LowerBound}).Gap()
		parts = append(parts, s.Phase, "best "+in.Length(s.Length), "bound "+in.Length(s.LowerBound),
			fmt.Sprintf("gap %.2f%%", 100*gap), fmt.Sprintf("%.1f s", time.Since(p.began).Seconds()), formatSize(memoryInUse()))
	}
	return strings.Join(parts, "  ")
}

// show overwrites the line with blanks, which needs no escape codes.
func (p *progress) show(line string) {
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); line != "" && err == nil && width > 0 {
		line = line[:min(len(line), width-1)]
	}
	if line != "" || p.shown > 0 {
		fmt.Fprintf(os.Stderr, "\r%-*s\r", p.shown, line)
	}
	p.shown = len(line)
}
