package run

import (
	"time"

	"github.com/steiner/steiner/core"
)

// A Record describes one turn of a method. Its time and work leave out the turns within it.
type Record struct {
	Method  string
	Elapsed time.Duration
	Work    int64
	Memory  int64 // the most bytes that the run held
	// Length and Bound are those of the whole problem afterwards. Length is -1 before the first tree.
	Length, Bound core.Length
}

// A Reporter receives each turn as it ends.
type Reporter interface{ Report(Record) }

// A Trace shares out all the time of a solve among the turns of its methods. What passes
// between two turns goes to the later one. It keeps its memory from one Attach to the next.
type Trace struct {
	to      Reporter
	root    *Run
	start   time.Time
	counted time.Duration // since start
	memory  int64         // that the root had at first
	open    []Record      // the innermost last
}

// Attach makes t report the turns of a run that began at start, and those of its parts.
func (t *Trace) Attach(r *Run, start time.Time, to Reporter) {
	*t = Trace{to: to, root: r, start: start, memory: r.free, open: t.open[:0]}
	r.trace = t
}

// clock gives the time since it was last called to the innermost turn.
func (t *Trace) clock() {
	now := time.Since(t.start)
	t.open[len(t.open)-1].Elapsed += now - t.counted
	t.counted = now
}

// An OpenTurn is a turn that has begun.
type OpenTurn struct {
	run       *Run
	firstWork int64
}

// Begin starts a turn of a method: defer r.Begin(name).End().
func (r *Run) Begin(name Name) OpenTurn {
	if name.phase != "" {
		r.Enter(name.phase)
	}
	if t := r.trace; t != nil {
		if len(t.open) > 0 {
			t.clock()
		}
		t.open = append(t.open, Record{Method: name.text})
		r.notePeak(0)
	}
	return OpenTurn{r, r.Stats.Work}
}

// End reports the turn.
func (o OpenTurn) End() {
	t := o.run.trace
	if t == nil {
		return
	}
	t.clock()
	last, work := len(t.open)-1, o.run.Stats.Work-o.firstWork
	record := t.open[last]
	t.open = t.open[:last]
	if last > 0 {
		t.open[last-1].Work -= work
	}
	record.Work += work
	record.Length, record.Bound = -1, t.root.bound
	if t.root.hasTree {
		record.Length = t.root.length
	}
	t.to.Report(record)
}

// notePeak records that so many bytes are in use beside those that the run holds.
func (r *Run) notePeak(bytes int64) {
	if t := r.trace; t != nil && len(t.open) > 0 {
		turn := &t.open[len(t.open)-1]
		turn.Memory = max(turn.Memory, t.memory-r.free+bytes)
	}
}
