package rsmt

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/run"
)

type (
	// Point has one integer coordinate for each axis.
	Point = hanan.Point
	// Box is the axis-parallel box between a low and a high corner.
	Box = hanan.Box
	// Length is an exact length or cost.
	Length = core.Length
	// Scene is layers, bounds, a clearance, regions and shapes. See [hanan.Scene].
	Scene = hanan.Scene
	// Layer is one value of a scene's last axis.
	Layer = hanan.Layer
	// Region is a box in which wire is cheap or dear.
	Region = hanan.Region
	// Shape is a terminal with an extent.
	Shape = hanan.Shape
)

// MaxLength is the limit, 2^60, on the length of a spanning tree of the points
// and on the sum of a graph's costs. It keeps every sum within 64 bits.
const MaxLength = core.MaxLength

// Tree is a tree that joins the terminals of a problem.
//
// For points, every edge is parallel to an axis and has positive length; edges
// neither overlap nor cross; and a vertex that is no terminal is a branch or a
// bend. In a [Scene], Length is the cost, the edges form one tree together with the conducting shapes,
// and a wire meets a shape at a vertex. For a graph, Vertices is nil, and the graph's own numbers name the vertices.
type Tree struct {
	Vertices []Point
	// Terminals has the vertex of each input point or terminal. Duplicates share one. One that is left out has -1.
	Terminals []int
	// Edges are pairs of vertices, in ascending order. Each has the lesser first, or in a directed graph its tail.
	Edges [][2]int
	// Length is the sum of the edges' lengths, each times its axis's weight, and of all else that the [Terms] charge.
	Length Length
	// LowerBound is proven: no tree is shorter.
	LowerBound Length
	// Stopped is why the tree is not proven shortest, and empty if it is.
	Stopped Reason
	Stats   Stats
	// Methods says where Stats.Elapsed went, in the order in which the methods first ended a turn.
	// It is nil unless [Options.Trace] was set, so that equal problems give equal trees but for their Stats.
	Methods []MethodTime

	// Parts add up to Length. They are zero unless the terms change trees.
	Parts Parts
	// LeftOut has the places among the terminals of those that are not joined, in ascending order.
	LeftOut []int
	// Paths has, if there is a source, the cost of the wire from there to each terminal, or -1 for one that is left out.
	Paths []Length
	// Direct has likewise the cheapest way that a wire may take, or -1 if there is none. In a scene
	// it is nil if it takes long to find, unless the terms depend on it.
	Direct []Length
}

// Optimal reports whether t is proven to be a shortest tree.
func (t *Tree) Optimal() bool { return t.Stopped == "" && t.LowerBound == t.Length }

// LeavesOut reports whether t does not join the terminal at some place, from 0.
func (t *Tree) LeavesOut(terminal int) bool {
	_, isLeftOut := slices.BinarySearch(t.LeftOut, terminal)
	return isLeftOut
}

// MostStretched returns the first terminal whose path is most times its direct way, and that stretch.
// The terminal is -1 if those ways are not known, or all cost nothing.
func (t *Tree) MostStretched() (terminal int, stretch float64) {
	terminal = -1
	for i := 0; i < len(t.Paths) && len(t.Direct) == len(t.Paths); i++ {
		own := float64(t.Paths[i]) / float64(t.Direct[i])
		if t.Direct[i] > 0 && own > stretch {
			terminal, stretch = i, own
		}
	}
	return terminal, stretch
}

// Gap returns the fraction of t's length by which it may be too long.
func (t *Tree) Gap() float64 {
	if t.Length == 0 {
		return 0
	}
	return float64(t.Length-t.LowerBound) / float64(t.Length)
}

// Reason says why a tree is not proven shortest.
type Reason string

// The reasons.
const (
	TimeLimit        Reason = "time limit"         // Options.TimeLimit or the context's deadline
	MemoryLimit      Reason = "memory limit"       // Options.MemoryLimit
	Interrupted      Reason = "interrupted"        // the context was cancelled
	TooManyTerminals Reason = "too many terminals" // for an exact search, even after reductions
	HeuristicOnly    Reason = "heuristic"          // HeuristicEngine was asked for
	OffGrid          Reason = "off the grid"       // under a limit on paths, a cheaper tree may lie between the lines of the Hanan grid
	NearOptimal      Reason = "enumerated"         // Enumerate listed it after a shorter tree
)

// Stats counts what a solve did. Unlike a proven tree, it may differ from run to run.
type Stats struct {
	// Labels is the number of labels made, and Pruned the number that a rule dropped.
	Labels, Pruned int64
	Elapsed        time.Duration
}

// conclude fills in what the run proved about t, in multiples of unit. err is
// what ended the run; it is returned unless it is a limit.
func (t *Tree) conclude(r *run.Run, unit Length, err error) error {
	if r.Fault() != nil {
		return r.Fault()
	}
	t.LowerBound = r.Bound() * unit
	var reason Reason
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		reason = TimeLimit
	case errors.Is(err, context.Canceled):
		reason = Interrupted
	case errors.Is(err, core.ErrMemory):
		reason = MemoryLimit
	case errors.Is(err, run.ErrTooMany):
		reason = TooManyTerminals
	case errors.Is(err, run.ErrHeuristic):
		reason = HeuristicOnly
	case errors.Is(err, errOffGrid):
		reason = OffGrid
	case err != nil:
		return err
	}
	if t.LowerBound != t.Length {
		t.Stopped = reason
	}
	return nil
}

func sortEdges(edges [][2]int) {
	for i, e := range edges {
		edges[i] = [2]int{min(e[0], e[1]), max(e[0], e[1])}
	}
	slices.SortFunc(edges, compareEdges)
}

func compareEdges(a, b [2]int) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) }
