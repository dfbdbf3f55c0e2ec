package rsmt

import (
	"fmt"
	"slices"
	"time"

	"github.com/steiner/steiner/rsmt/internal/run"
)

// Turn is what one method did in one turn of a solve. See [Options.Trace].
type Turn struct {
	// Method is a name for people, such as "local dual".
	Method string
	// Elapsed and Work leave out the turns of other methods that this one called.
	// Work is counted in steps of very roughly a nanosecond.
	Elapsed time.Duration
	Work    int64
	// Memory is the most bytes that were counted against the limit.
	Memory int64
	// Length and LowerBound are the best afterwards. Length is -1 before the first tree.
	Length, LowerBound Length
}

// MethodTime is the time of all the turns of one method.
type MethodTime struct {
	Name    string
	Elapsed time.Duration
}

// A tracer adds up the turns of one solve, and passes them on.
type tracer struct {
	run.Trace
	start   time.Time
	unit    Length
	forward func(Turn)
	methods []MethodTime
}

// watch makes a run that began at start report to t and to o's callbacks, in multiples of unit.
func (t *tracer) watch(r *run.Run, o *Options, start time.Time, unit Length) {
	t.start, t.unit, t.forward, t.methods = start, unit, o.Trace, nil
	if o.Trace != nil {
		t.Attach(r, start, t)
	}
	if report := o.Progress; report != nil {
		r.Observe = func(phase string, length, bound Length) {
			report(Progress{phase, length * unit, bound * unit, time.Since(start)})
		}
	}
}

// Report implements [run.Reporter].
func (t *tracer) Report(turn run.Record) {
	at := slices.IndexFunc(t.methods, func(m MethodTime) bool { return m.Name == turn.Method })
	if at < 0 {
		at, t.methods = len(t.methods), append(t.methods, MethodTime{Name: turn.Method})
	}
	t.methods[at].Elapsed += turn.Elapsed
	t.forward(Turn{turn.Method, turn.Elapsed, turn.Work, turn.Memory, max(turn.Length*t.unit, -1), turn.Bound * t.unit})
}

// finish has a tree checked, and gives it the figures of the solve.
func (t *tracer) finish(r *run.Run, tree *Tree, verify func() error) (*Tree, error) {
	turn := r.Begin(run.Verification)
	err := verify()
	turn.End()
	if err != nil {
		return nil, fmt.Errorf("%w: the tree found is not valid: %w", run.ErrInternal, err)
	}
	tree.Stats = Stats{r.Stats.Labels, r.Stats.Pruned, time.Since(t.start)}
	tree.Methods, t.methods, t.forward = t.methods, nil, nil
	return tree, nil
}
