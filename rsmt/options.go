package rsmt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"time"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/memory"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/strategy"
)

// Engine selects how trees are found.
type Engine int

// The engines.
const (
	// Auto picks among the others by counted work and memory.
	Auto Engine = iota
	// BoxEngine labels boxes of the Hanan grid. It takes neither graphs nor obstacles.
	BoxEngine
	// GridEngine is Dijkstra-Steiner as published, with a label for each vertex. It is far slower.
	GridEngine
	// HeuristicEngine looks for a short tree, and does not search for a proof.
	HeuristicEngine
)

// NoTimeLimit is the [Options.TimeLimit] that sets none.
const NoTimeLimit time.Duration = -1

// LastTerminal is the [Options.Root] that names the last terminal.
const LastTerminal = -1

// Options adjust a solve. The zero value suits most uses.
type Options struct {
	Engine Engine
	// TimeLimit is the time for one problem. Zero means a minute.
	TimeLimit time.Duration
	// MemoryLimit is the bytes that one solve may hold. Zero means [DefaultMemoryLimit].
	// An input that needs much more just to be held is refused with [core.ErrMemory].
	// To hold the process to it, garbage included, also call [runtime/debug.SetMemoryLimit].
	MemoryLimit int64
	// Threads is the number of cores to use. Zero means all.
	Threads int

	// Weights are the positive costs of one unit along each axis. Nil means all 1.
	Weights []int64
	// Obstacles are boxes whose interior no wire may enter.
	Obstacles []Box
	// Scene, if set, adds layers, bounds, a clearance, regions and shapes. With shapes, there need be no points.
	Scene *Scene

	// Bound, Prune and Root select a variant of [GridEngine], and with Auto, that
	// engine. Root counts the terminals from 1; zero means the point nearest the
	// centroid, or the last terminal of a graph.
	Bound core.Bound
	Prune core.Prune
	Root  int

	// Progress, if set, is called when the phase or a bound changes, on the
	// goroutine that solves. It should return quickly.
	Progress func(Progress)
	// Trace, if set, is called likewise at the end of each turn of a method. It changes no result,
	// but fills in [Tree.Methods].
	Trace func(Turn)
}

// Progress is the state of a solve that is under way.
type Progress struct {
	// Phase is a word for people, such as "searching".
	Phase              string
	Length, LowerBound Length
	Elapsed            time.Duration
}

// DefaultMemoryLimit returns half of what the process can have: the least of the
// machine's memory, its cgroup's limits, and its own on address space and data.
// It is at most the Go runtime's limit (GOMEMLIMIT) at the first call.
func DefaultMemoryLimit() int64 { return defaultMemory() }

var defaultMemory = sync.OnceValue(memory.DefaultLimit)

// split returns the problem that o holds a part of, and o without that.
func (o Options) split(points []Point, g *Graph) (Problem, Options) {
	p := Problem{Points: points, Weights: o.Weights, Obstacles: o.Obstacles, Scene: o.Scene, Graph: g}
	o.Weights, o.Obstacles, o.Scene = nil, nil, nil
	return p, o
}

func (o *Options) hasVariant() bool { return o.Bound != 0 || o.Prune != 0 || o.Root != 0 }

func (o *Options) goal() strategy.Goal {
	return [...]strategy.Goal{Auto: strategy.Proof, BoxEngine: strategy.BoxProof, GridEngine: strategy.Paper, HeuristicEngine: strategy.ShortTree}[o.Engine]
}

// resolve checks o for so many terminals, and fills in the defaults.
func (o *Options) resolve(terminals int) error {
	variant := o.hasVariant()
	switch {
	case o.Engine < Auto || o.Engine > HeuristicEngine:
		return fmt.Errorf("unknown engine %d", o.Engine)
	case o.Threads < 0 || o.MemoryLimit < 0:
		return errors.New("the threads and the memory limit cannot be negative")
	case o.Root < LastTerminal || o.Root > terminals:
		return fmt.Errorf("the root is terminal %d, but there are %d", o.Root, terminals)
	case variant && o.Engine == Auto:
		o.Engine = GridEngine
	case variant && o.Engine != GridEngine:
		return errors.New("only the grid engine has a choice of bound, pruning and root")
	}
	if o.Root == LastTerminal {
		o.Root = terminals
	}
	if o.Threads == 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	o.Threads = min(o.Threads, par.MaxThreads)
	return nil
}

func (o *Options) variant(root int) core.Options {
	return core.Options{Bound: o.Bound, Prune: o.Prune, Root: root, Memory: o.memory()}
}

func (o *Options) memory() int64 {
	if o.MemoryLimit == 0 {
		return defaultMemory()
	}
	return o.MemoryLimit
}

// limit returns ctx under the time limit, less what is kept back for finishing.
func (o *Options) limit(ctx context.Context, finishing time.Duration) (context.Context, context.CancelFunc) {
	if o.TimeLimit < 0 {
		return context.WithCancel(ctx)
	}
	whole := cmp.Or(o.TimeLimit, time.Minute)
	return context.WithTimeout(ctx, max(whole-finishing, whole/2))
}

// checkMemory refuses an input whose first tree would not fit. That tree is owed however small the limit, so it may take a few megabytes more.
func (o *Options) checkMemory(need int64, count int, things string) error {
	const spare, mebibyte = 5 << 20, 1 << 20
	if need-spare <= o.memory() {
		return nil
	}
	return fmt.Errorf("%w: %d %s need about %d MiB, but the limit leaves the solver %d MiB", core.ErrMemory, count, things, need/mebibyte+1, o.memory()/mebibyte)
}
