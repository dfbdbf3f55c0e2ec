package rsmt

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// Verify checks that t is a tree on the points with all the properties listed at
// [Tree], under o's weights, obstacles and scene, and says which one fails. It checks
// that the bound and the status agree with the length, but cannot repeat their proof.
func Verify(points []Point, t *Tree, o Options) error {
	p, _ := o.split(points, nil)
	return p.verify(t, min(max(o.Threads, 1), par.MaxThreads))
}

var errNoTree = errors.New("there is no tree")

// smallTree is the most edges for which comparing all pairs beats an index.
const smallTree = 48

// A joint is what meets at a vertex.
type joint struct {
	degree   int32
	axes     uint8
	terminal bool
}

// measureTree checks all but the terms and the cost of a tree, and returns that of its wire.
func measureTree(in *spec.Input, t *Tree, threads int) (Length, error) {
	var jointBuffer [smallTree + 1]joint
	joints := append(jointBuffer[:0], make([]joint, len(t.Vertices))...)
	if err := checkTerminals(in.Points, in.Dim(), t, joints); err != nil {
		return 0, err
	}
	length, err := measureEdges(t, in.Weights, joints)
	if err != nil {
		return 0, err
	}
	if len(in.Shapes) > 0 {
		err = checkShapes(in, t, joints)
	} else {
		var buffer [smallTree + 1]int32
		err = checkSpans(t, disjoint.New(len(t.Vertices), buffer[:0]), 0)
	}
	if err != nil {
		return 0, err
	}
	if err := cmp.Or(checkJoints(joints), checkContacts(t, threads)); err != nil {
		return 0, err
	}
	if len(in.Obstacles) > 0 || !in.IsPlain() {
		return priceEdges(in, t)
	}
	return length, nil
}

func checkTerminals(points []Point, dim int, t *Tree, joints []joint) error {
	for v, p := range t.Vertices {
		if len(p) != dim {
			return fmt.Errorf("wrong dimension: vertex %d has %d coordinates, but the points have %d", v, len(p), dim)
		}
	}
	if len(t.Terminals) != len(points) {
		return fmt.Errorf("missing terminal: the tree has %d, but the input has %d points", len(t.Terminals), len(points))
	}
	for i, v := range t.Terminals {
		if v < 0 && t.LeavesOut(i) {
			continue
		}
		if v < 0 || v >= len(t.Vertices) || !slices.Equal(t.Vertices[v], points[i]) {
			return fmt.Errorf("missing terminal: point %d of the input is not at vertex %d", i+1, v)
		}
		joints[v].terminal = true
	}
	if t.LeftOut != nil {
		markPassed(points, t, joints)
	}
	return nil
}

// markPassed lets a tree have a vertex at a point that it leaves out.
func markPassed(points []Point, t *Tree, joints []joint) {
	var passed []Box
	for i, p := range points {
		if t.LeavesOut(i) {
			passed = append(passed, box.At(p))
		}
	}
	index := box.Index(passed)
	for v, p := range t.Vertices {
		joints[v].terminal = joints[v].terminal || index.First(box.At(p)) >= 0
	}
}

func checkJoints(joints []joint) error {
	for v, j := range joints {
		if bend := j.axes&(j.axes-1) != 0; !j.terminal && j.degree < 3 && !bend {
			return fmt.Errorf("needless vertex: vertex %d is no terminal, branch or bend", v)
		}
	}
	return nil
}

// measureEdges checks each edge on its own, notes it at its ends, and returns the total length.
func measureEdges(t *Tree, weights []int64, joints []joint) (length Length, err error) {
	for _, e := range t.Edges {
		if min(e[0], e[1]) < 0 || max(e[0], e[1]) >= len(t.Vertices) {
			return 0, fmt.Errorf("unknown vertex: edge %v, but there are %d vertices", e, len(t.Vertices))
		}
		var axes uint8
		for axis, x := range t.Vertices[e[0]] {
			if y, weight := t.Vertices[e[1]][axis], int64(1); x != y {
				if weights != nil {
					weight = weights[axis]
				}
				axes, length = axes|1<<axis, min(length+spec.Weigh(min(x, y), max(x, y), weight), 2*MaxLength)
			}
		}
		if axes == 0 {
			return 0, fmt.Errorf("empty edge: edge %v has no length", e)
		}
		if axes&(axes-1) != 0 {
			return 0, fmt.Errorf("slanted edge: edge %v is not parallel to an axis", e)
		}
		for _, v := range e {
			joints[v].degree, joints[v].axes = joints[v].degree+1, joints[v].axes|axes
		}
	}
	if length > MaxLength {
		return 0, errors.New("wrong length: the edges sum to more than the limit of 2^60")
	}
	return length, nil
}

// checkSpans checks that the edges form one tree on all the vertices. Some may be joined already, in parts that number them from first.
func checkSpans(t *Tree, parts disjoint.Sets, first int32) error {
	for _, e := range t.Edges {
		if !parts.Join(first+int32(e[0]), first+int32(e[1])) {
			return fmt.Errorf("cycle: edge %v closes one", e)
		}
	}
	for v := range int32(len(t.Vertices)) {
		if parts.Find(first+v) != parts.Find(first) {
			return fmt.Errorf("not connected: no path leads from vertex 0 to vertex %d", v)
		}
	}
	return nil
}

// segment returns the box that an axis-parallel edge fills.
func (t *Tree) segment(edge int) Box {
	return wire.Between(t.Vertices[t.Edges[edge][0]], t.Vertices[t.Edges[edge][1]])
}

// checkContacts checks that edges meet only at a vertex that they share.
func checkContacts(t *Tree, threads int) error {
	if len(t.Edges) > smallTree {
		index := kdtree.Build(threads, len(t.Edges), t.segment)
		check := func(i, j int) error {
			i, j = min(i, j), max(i, j)
			return checkContact(t.Edges[i], t.Edges[j], t.segment(i), t.segment(j))
		}
		var faulty atomic.Bool
		index.Pairs(threads, func(i, j int) bool {
			if check(i, j) != nil {
				faulty.Store(true)
			}
			return !faulty.Load()
		})
		var err error
		if faulty.Load() { // which fault one thread meets first repeats
			index.Pairs(1, func(i, j int) bool {
				err = check(i, j)
				return err == nil
			})
		}
		return err
	}
	// The first and last axes alone tell most pairs apart.
	var sides [smallTree][4]int64
	for i := range t.Edges {
		s := t.segment(i)
		a := [4]int64{s.Lo[0], s.Hi[0], s.Lo[len(s.Lo)-1], s.Hi[len(s.Hi)-1]}
		for j, b := range sides[:i] {
			if max(a[0], b[0]) <= min(a[1], b[1]) && max(a[2], b[2]) <= min(a[3], b[3]) {
				if err := checkContact(t.Edges[j], t.Edges[i], t.segment(j), s); err != nil {
					return err
				}
			}
		}
		sides[i] = a
	}
	return nil
}

func checkContact(e, f [2]int, a, b Box) error {
	overlap := false
	for axis := range a.Lo {
		lo, hi := max(a.Lo[axis], b.Lo[axis]), min(a.Hi[axis], b.Hi[axis])
		if lo > hi {
			return nil
		}
		overlap = overlap || lo < hi
	}
	switch {
	case overlap:
		return fmt.Errorf("overlap: edges %v and %v run along each other", e, f)
	case e[0] != f[0] && e[0] != f[1] && e[1] != f[0] && e[1] != f[1]:
		return fmt.Errorf("crossing: edges %v and %v meet, but share no vertex", e, f)
	}
	return nil
}

// LengthError is the error of [Verify] and [VerifyGraph] for a tree whose edges do not sum to its length.
type LengthError struct{ Stated, Actual Length }

func (e *LengthError) Error() string {
	return fmt.Sprintf("wrong length: it is given as %d, but the edges sum to %d", e.Stated, e.Actual)
}

func checkLength(t *Tree, actual Length) error {
	switch {
	case t.Length != actual:
		return &LengthError{t.Length, actual}
	case t.LowerBound < 0 || t.LowerBound > t.Length:
		return errors.New("wrong lower bound: it is negative, or above the length")
	case t.Stopped == "" && t.LowerBound != t.Length:
		return errors.New("wrong status: the tree is called optimal, but its lower bound is below its length")
	}
	return nil
}
