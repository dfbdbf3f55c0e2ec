package export

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// joined yields the places and the vertices of the points, or of a graph's terminals, that a tree joins.
func joined(t *rsmt.Tree) iter.Seq2[int, int] {
	return func(yield func(terminal, vertex int) bool) {
		for terminal, v := range t.Terminals {
			if !t.LeavesOut(terminal) && !yield(terminal, v) {
				return
			}
		}
	}
}

// joinedVertices returns those in ascending order.
func joinedVertices(t *rsmt.Tree) (vertices []int) {
	for _, v := range joined(t) {
		vertices = append(vertices, v)
	}
	return distinct(vertices)
}

// wireOf returns the part of a tree's cost that its edges have.
func wireOf(t *rsmt.Tree) rsmt.Length { return t.Length - t.Parts.Detours - t.Parts.Prizes }

func (r *Result) source() int { return r.Terms.SourcePlace() }

func (r *Result) terminalCount() int {
	if r.Scene != nil {
		return len(r.Tree.Terminals) + len(r.Scene.Shapes)
	}
	return len(r.Tree.Terminals)
}

// pointOf returns one of the input, joined or not.
func (r *Result) pointOf(terminal int) rsmt.Point {
	if r.Tree.LeavesOut(terminal) {
		return r.Points[terminal]
	}
	return r.Tree.Vertices[r.Tree.Terminals[terminal]]
}

// OwnName returns that of a point or a shape, or "".
func (r *Result) OwnName(terminal int) string {
	if shape := terminal - len(r.Points); r.Scene != nil && 0 <= shape && shape < len(r.Scene.Shapes) {
		return r.Scene.Shapes[shape].Name
	}
	return NameAt(r.Names, terminal)
}

// namesTerminals reports whether the result knows them by more than their vertices.
func (r *Result) namesTerminals() bool { return r.Graph != nil || r.Points != nil || r.Scene != nil }

// TerminalName calls one for people: a point with its coordinates.
func (r *Result) TerminalName(terminal int) string {
	switch {
	case r.Graph != nil:
		return Printable(r.VertexName(r.Graph.Terminals[terminal]))
	case terminal < len(r.Points):
		return string(r.AppendPlace(nil, r.Points[terminal], r.OwnName(terminal)))
	}
	return cmp.Or(Printable(r.OwnName(terminal)), "shape "+strconv.Itoa(terminal-len(r.Points)+1))
}

// checkTerms refuses a result that does not hold what its terms and its tree refer to.
func (r *Result) checkTerms() error {
	t, known := r.Tree, len(r.Points)
	if r.Graph != nil {
		known = len(r.Graph.Terminals)
	}
	isStray := func(terminal int) bool { return terminal < 0 || terminal >= r.terminalCount() }
	switch {
	case t.LeftOut != nil && known != len(t.Terminals):
		return r.fault("the tree leaves terminals out, so the result needs its points or its graph")
	case slices.ContainsFunc(t.LeftOut, isStray), r.source() >= 0 && (isStray(r.source()) || t.LeavesOut(r.source())):
		return r.fault("the source, or a terminal that is left out, does not fit the tree")
	}
	return nil
}

// earnings says how many terminals are joined, and what their prizes bring in beyond the wire.
func (r *Result) earnings() string {
	t, earned := r.Tree, r.Tree.Parts.Prizes-r.Tree.Length
	for terminal, prize := range r.Terms.Prizes {
		if prize != rsmt.Required && !t.LeavesOut(terminal) {
			earned += prize
		}
	}
	count := r.terminalCount()
	return fmt.Sprintf("%d of %d joined, which earn %s after %s", count-len(t.LeftOut), count, r.length(earned), r.spending())
}

// spending says what the tree pays, apart from prizes.
func (r *Result) spending() string {
	text := r.length(wireOf(r.Tree)) + " of wire"
	if r.Terms.DetourCosts != nil {
		text += " and " + r.length(r.Tree.Parts.Detours) + " for detours"
	}
	return text
}

// Complete returns a tree in the graph with all that follows from its edges, or if it has none, from its one vertex.
// Its length stays as it is stated.
func (r *Result) Complete(lone int) *rsmt.Tree {
	t, isHeld := *r.Tree, map[int]bool{}
	r.Tree, isHeld[lone] = &t, len(t.Edges) == 0
	for _, e := range t.Edges {
		isHeld[e[0]], isHeld[e[1]] = true, true
	}
	mayPass, given := r.Terms.DetourCosts != nil || r.Terms.MaxPaths != nil || r.Terms.MaxStretch != rsmt.Ratio{}, t
	t.Terminals, t.LeftOut, t.Parts, t.Paths = slices.Clone(r.Graph.Terminals), nil, rsmt.Parts{}, nil
	for terminal, prize := range r.Terms.Prizes {
		isOut := !isHeld[t.Terminals[terminal]] || mayPass && given.LeavesOut(terminal)
		if prize != rsmt.Required && terminal != r.source() && isOut {
			t.Terminals[terminal], t.LeftOut = -1, append(t.LeftOut, terminal)
			t.Parts.Prizes += prize
		}
	}
	if r.Terms.Directed {
		rooted, _ := r.rooted()
		t.Edges = rooted.Edges
	}
	if !r.Terms.ChangeTrees() && r.source() < 0 {
		return &t
	}
	costs := r.graphCosts()
	for i := 0; i < len(costs) && r.Terms.ChangeTrees(); i++ {
		t.Parts.Wire += costs[i]
	}
	if r.source() >= 0 {
		t.Paths = r.hang(costs).Paths
	}
	return &t
}

// putLengths writes some, with null for the one that stands for none.
func (w *Writer) putLengths(key string, r *Result, lengths []rsmt.Length, null rsmt.Length) {
	w.putList(key, len(lengths), func(i int) {
		if lengths[i] == null {
			w.put("null")
		} else {
			w.buffer = r.appendLength(w.buffer, lengths[i])
		}
	})
}

// putTerms writes their keys as an input has them, and what the tree has under them.
func (w *Writer) putTerms(r *Result) {
	t, terms := r.Tree, &r.Terms
	if r.source() >= 0 {
		w.printf(`,"source":%d`, r.source())
	}
	if t.Paths != nil {
		w.putLengths(`,"paths":`, r, t.Paths, spec.NoPath)
	}
	if t.Direct != nil {
		w.putLengths(`,"direct":`, r, t.Direct, spec.NoPath)
	}
	if !terms.ChangeTrees() {
		return
	}
	w.printf(`,"parts":{"wire":%s,"joints":%s,"detours":%s,"prizes":%s}`, r.length(wireOf(t)), r.length(t.Parts.Joints), r.length(t.Parts.Detours), r.length(t.Parts.Prizes))
	if terms.Prizes != nil {
		w.putLengths(`,"prizes":`, r, terms.Prizes, rsmt.Required)
		w.putList(`,"left_out":`, len(t.LeftOut), func(i int) { w.putLeftOut(r, t.LeftOut[i]) })
	}
	w.putPathTerms(r)
	for i, isSet := range [...]bool{terms.Downhill, terms.Directed, terms.Leaves} {
		if isSet {
			w.printf(`,%q:true`, [...]string{"downhill", "directed", "leaves"}[i])
		}
	}
}

func (w *Writer) putLeftOut(r *Result, terminal int) {
	w.printf(`{"terminal":%d`, terminal)
	if r.Graph != nil {
		w.printf(`,"vertex":%d`, r.Graph.Terminals[terminal])
	} else if terminal < len(r.Points) {
		w.printf(`,"point":[%s]`, r.appendPoint(nil, r.Points[terminal], ","))
	}
	w.put("}")
}
