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
	"github.com/steiner/steiner/rsmt/format/internal/export"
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

// reachedFrom returns the vertices to which the terms let a way lead from one.
func (in *Instance) reachedFrom(start int) map[int]bool {
	heads := map[int][]int{}
	for _, e := range in.Graph.Edges {
		heads[e.U] = append(heads[e.U], e.V)
		if !in.Terms.Directed {
			heads[e.V] = append(heads[e.V], e.U)
		}
	}
	for _, v := range in.Graph.Terminals {
		if in.Terms.Leaves && v != start {
			delete(heads, v)
		}
	}
	isReached := map[int]bool{start: true}
	for waiting := []int{start}; len(waiting) > 0; waiting = waiting[1:] {
		for _, v := range heads[waiting[0]] {
			if !isReached[v] {
				isReached[v], waiting = true, append(waiting, v)
			}
		}
	}
	return isReached
}

func (in *Instance) isRequired(terminal int) bool {
	return terminal >= len(in.Terms.Prizes) || in.Terms.Prizes[terminal] == rsmt.Required
}

// cutOff returns the source, or else a required terminal of the part that has most, and the required ones that it does not reach.
func (in *Instance) cutOff() (from int, apart []int) {
	required := rsmt.Graph{Edges: in.Graph.Edges}
	for terminal, v := range in.Graph.Terminals {
		if in.isRequired(terminal) {
			required.Terminals = append(required.Terminals, v)
		}
	}
	switch {
	case in.Terms.Source != nil:
		from = in.Graph.Terminals[*in.Terms.Source]
	case required.Terminals == nil:
		return 0, nil
	default:
		joined, apart := largestPart(&required)
		from = joined[0]
		if !in.Terms.Leaves {
			return from, apart
		}
	}
	isReached := in.reachedFrom(from)
	return from, slices.DeleteFunc(required.Terminals, func(v int) bool { return isReached[v] })
}

// skipUnreachable drops the required terminals that are cut off, and notes them with some that are absent.
func (in *Instance) skipUnreachable(absent []string) {
	_, apart := in.cutOff()
	sorted, t := slices.Sorted(slices.Values(apart)), &in.Terms
	var kept []int
	for terminal, v := range in.Graph.Terminals {
		if _, isApart := slices.BinarySearch(sorted, v); !isApart {
			kept = append(kept, terminal)
		}
	}
	if t.Source != nil {
		t.Source = new(slices.Index(kept, *t.Source))
	}
	in.Graph.Terminals, t.Prizes = picked(in.Graph.Terminals, kept), picked(t.Prizes, kept)
	t.DetourCosts, t.MaxPaths = picked(t.DetourCosts, kept), picked(t.MaxPaths, kept)
	if skipped := append(in.vertexNames(apart), absent...); skipped != nil {
		in.Notes = append(in.Notes, fmt.Sprintf("left out %s that no edges lead to: %s", export.Counted(len(skipped), "terminal"), quoted(skipped)))
	}
}

// picked returns the items at some places of a list that may be nil.
func picked[T any](list []T, places []int) (items []T) {
	for i := 0; list != nil && i < len(places); i++ {
		items = append(items, list[places[i]])
	}
	return items
}

// explainDisconnection says which ways were tried.
func (in *Instance) explainDisconnection(cause *rsmt.DisconnectedError) error {
	from, apart := in.cutOff()
	advice := fmt.Sprintf("; --skip-unreachable leaves out %d of the %d", len(apart), len(in.Graph.Terminals))
	if len(apart) == 0 { // only a main through the first of them would join them
		from, apart, advice = cause.From, cause.Apart, ""
	}
	text := (&rsmt.DisconnectedError{From: from, Apart: apart}).Error()
	if in.GraphNames != nil {
		text = fmt.Sprintf("the terminals are not connected: no path leads from %q to %s", in.GraphNames[from], firstFew(in.vertexNames(apart)))
	}
	switch {
	case in.isDrained:
		text += " by which it could drain without climbing"
	case in.Terms.Directed:
		text += " along the directed edges"
	}
	if in.Terms.Leaves {
		text += " without passing through a terminal"
	}
	return rewording{cause, text + advice}
}

func (in *Instance) vertexNames(vertices []int) (names []string) {
	view := in.view()
	for _, v := range vertices {
		names = append(names, view.VertexName(v))
	}
	return names
}
