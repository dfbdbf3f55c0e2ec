package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
)

// This file finds and names the terminals of a graph that no tree can join.

func adviceOnAbsent(d *draft.Draft) string {
	switch {
	case d.Courses != nil && strings.HasPrefix(d.Absent[0], "("):
		return "; to tie points to the nearest line, give them as --terminals @FILE"
	case strings.ContainsAny(d.Absent[0], " \t,;"):
		return "; list the vertices alone, one a line or with commas between them"
	}
	return "; remove any header from the list, or use --skip-unreachable"
}

func quoted(names []string) string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = strconv.Quote(name)
	}
	return strings.Join(texts, ", ")
}

func firstFew(names []string) string {
	const most = 5
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", quoted(names[:most]), len(names)-most)
	}
	return quoted(names)
}

// parts are those of a graph, whatever the numbers of its vertices.
type parts struct {
	sets    disjoint.Sets
	numbers map[int]int32
}

func newParts(vertices int) parts { return parts{disjoint.New(vertices, nil), map[int]int32{}} }

func (p parts) of(v int) int32 {
	if _, known := p.numbers[v]; !known {
		p.numbers[v] = int32(len(p.numbers))
	}
	return p.sets.Find(p.numbers[v])
}

func (p parts) join(u, v int) bool { return p.sets.Join(p.of(u), p.of(v)) }

// largestPart divides the terminals into those of the part that has most, or the first such, and the rest.
func largestPart(g *rsmt.Graph) (joined, apart []int) {
	p, counts := newParts(len(g.Terminals)+2*len(g.Edges)), map[int32]int{}
	for _, e := range g.Edges {
		p.join(e.U, e.V)
	}
	for _, v := range slices.Compact(slices.Sorted(slices.Values(g.Terminals))) {
		counts[p.of(v)]++
	}
	best := p.of(slices.MaxFunc(g.Terminals, func(u, v int) int { return cmp.Compare(counts[p.of(u)], counts[p.of(v)]) }))
	for _, v := range g.Terminals {
		if p.of(v) == best {
			joined = append(joined, v)
		} else {
			apart = append(apart, v)
		}
	}
	return joined, apart
}

// A disconnection counts from the part with the most terminals, and calls them as the file does.
type disconnection struct {
	cause *rsmt.DisconnectedError
	text  string
}

func (e disconnection) Unwrap() error { return e.cause }

func (e disconnection) Error() string { return e.text }

func (in *Instance) vertexNames(vertices []int) (names []string) {
	view := in.view()
	for _, v := range vertices {
		names = append(names, view.VertexName(v))
	}
	return names
}
