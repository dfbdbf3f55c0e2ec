package format

import (
	"cmp"
	"errors"
	"slices"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
)

// This file gives the edges of a graph of lines the directions in which they may be built.

func (in *Instance) reverse(edge int) {
	e, c := &in.Graph.Edges[edge], &in.chart.Courses[edge]
	e.U, e.V = e.V, e.U
	c.Positions = slices.Clone(c.Positions)
	slices.Reverse(c.Positions)
}

// directLines lets the source's own drop lead to its line. For downhill, it makes arcs of the ways along which a line never falls.
func (in *Instance) directLines() error {
	t, g, courses := &in.Terms, in.Graph, in.chart.Courses
	if courses == nil || !in.isOneWay() {
		return nil
	}
	for i, e := range g.Edges {
		if courses[i].IsDrop && e.V == g.Terminals[*t.Source] {
			in.reverse(i)
		}
	}
	if !t.Downhill {
		return nil
	}
	edges := g.Edges
	g.Edges, in.chart.Courses = nil, nil
	add := func(i int) {
		g.Edges, in.chart.Courses = append(g.Edges, edges[i]), append(in.chart.Courses, courses[i])
	}
	for i, c := range courses {
		if !c.IsDrop && slices.ContainsFunc(c.Positions, func(p draft.Position) bool { return p.Dim() < 3 }) {
			return errors.New("--downhill needs a height at each position of the lines")
		}
		if slices.IsSortedFunc(c.Positions, func(p, q draft.Position) int { return cmp.Compare(p[2], q[2]) }) {
			add(i)
		}
		if !t.Directed && !c.IsDrop && slices.IsSortedFunc(c.Positions, func(p, q draft.Position) int { return cmp.Compare(q[2], p[2]) }) {
			add(i)
			in.reverse(len(g.Edges) - 1)
		}
	}
	t.Downhill, t.Directed, in.isDrained = false, true, true
	return nil
}
