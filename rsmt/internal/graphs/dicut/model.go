package dicut

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/mip/branchcut"
	"github.com/steiner/steiner/rsmt/internal/mip/lp"
)

const (
	// none is the column of what no tree shorter than the best has, or every tree.
	none = -1
	// seedTerms, for each arc, bounds the size of the cuts that dual ascent gives the linear program to start with.
	seedTerms = 12
	// termWork is counted for each arc that is looked at for a row.
	termWork = 10
)

// A model has a column for each arc, and for each vertex that is no terminal.
type model struct {
	problem *graphs.Problem
	version int
	graph   *graph.Stored
	root    core.Vertex
	twin    []int32

	costs        []int64
	arcColumn    []int32
	vertexColumn []int32
	inSet        []bool // by vertex; clear between uses
	flows        flows
	rounded      int64 // the work that the last rounding took
}

func newModel(p *graphs.Problem) *model {
	g := p.Graph()
	return &model{problem: p, version: p.Version(), graph: g, root: p.CentralTerminal(), twin: graphs.Twins(g), inSet: make([]bool, g.Order())}
}

func (m *model) program() branchcut.Program {
	p, g := m.problem, m.graph
	bounds := p.Ascend(m.root, nil).ArcBounds()
	// The columns are then only for trees shorter than the best.
	p.Run.Scope.OnlyShorter = true
	addColumn := func(wanted bool, cost core.Length) int32 {
		if !wanted {
			return none
		}
		m.costs = append(m.costs, int64(cost))
		return int32(len(m.costs) - 1)
	}
	for v := range core.Vertex(g.Order()) {
		m.vertexColumn = append(m.vertexColumn, addColumn(!p.IsTerminal(v), 0))
	}
	program := branchcut.Program{Model: m, Preferred: len(m.costs)}
	for arc, a := range g.All {
		m.arcColumn = append(m.arcColumn, addColumn(a.To != m.root && bounds[arc] < p.Run.Best(), a.Cost))
	}
	program.Costs = m.costs
	for v := range core.Vertex(g.Order()) {
		if v != m.root {
			program.Rows = append(program.Rows, m.balance(v, true))
		}
	}
	room := seedTerms * len(g.All)
	var set []core.Vertex
	p.Ascend(m.root, func(level []int32) {
		if len(level) > 1 && room > 0 {
			set = set[:0]
			for _, v := range level {
				set = append(set, core.Vertex(v))
			}
			program.Start = append(program.Start, m.cut(set))
			room -= len(set) + len(program.Start[len(program.Start)-1].Terms)
		}
	})
	return program
}

func addTerm(row *lp.Row, column, coefficient int32) {
	if column != none {
		row.Terms = append(row.Terms, lp.Term{Column: column, Coefficient: coefficient})
	}
}

// subtractVertex takes from a row's sum 1 if v is in the tree.
func (m *model) subtractVertex(row *lp.Row, v core.Vertex) {
	if m.vertexColumn[v] != none {
		addTerm(row, m.vertexColumn[v], -1)
		return
	}
	if row.Lo != -lp.NoBound {
		row.Lo++
	}
	if row.Hi != lp.NoBound {
		row.Hi++
	}
}

// balance says that a vertex in the tree is entered once, or for one that is no terminal, left at least once.
func (m *model) balance(v core.Vertex, entering bool) (row lp.Row) {
	if !entering {
		row.Hi = lp.NoBound
	}
	for arc := m.graph.First[v]; arc < m.graph.First[v+1]; arc++ {
		if entering {
			addTerm(&row, m.arcColumn[m.twin[arc]], 1)
		} else {
			addTerm(&row, m.arcColumn[arc], 1)
		}
	}
	m.subtractVertex(&row, v)
	return row
}

// edgeRow says that an edge is used one way at most, and only if its end v is in the tree.
func (m *model) edgeRow(v core.Vertex, arc int32) lp.Row {
	row := lp.Row{Lo: -lp.NoBound}
	addTerm(&row, m.arcColumn[arc], 1)
	addTerm(&row, m.arcColumn[m.twin[arc]], 1)
	m.subtractVertex(&row, v)
	return row
}

// cut says that the tree enters a set. As each vertex is entered once, that is the same
// as having fewer arcs than vertices within the set; it returns the shorter form.
func (m *model) cut(set []core.Vertex) lp.Row {
	g := m.graph
	for _, v := range set {
		m.inSet[v] = true
	}
	entering, within := lp.Row{Lo: 1, Hi: lp.NoBound}, lp.Row{Lo: -lp.NoBound, Hi: -1}
	for _, v := range set {
		for arc := g.First[v]; arc < g.First[v+1]; arc++ {
			if m.inSet[g.All[arc].To] {
				addTerm(&within, m.arcColumn[m.twin[arc]], 1)
			} else {
				addTerm(&entering, m.arcColumn[m.twin[arc]], 1)
			}
		}
		m.subtractVertex(&within, v)
		m.problem.Run.Spend(termWork * int64(g.Degree(v)))
	}
	for _, v := range set {
		m.inSet[v] = false
	}
	if len(within.Terms) < len(entering.Terms) {
		return within
	}
	return entering
}

func valueOf(column int32, x []float64) float64 {
	if column == none {
		return 0
	}
	return x[column]
}

// Separate implements [branchcut.Model].
func (m *model) Separate(x []float64) (rows []lp.Row) {
	g := m.graph
	for v := range core.Vertex(g.Order()) {
		inTree, leaving := 1.0, 0.0
		if m.vertexColumn[v] != none {
			inTree = x[m.vertexColumn[v]]
		}
		for arc := g.First[v]; arc < g.First[v+1]; arc++ {
			out := valueOf(m.arcColumn[arc], x)
			leaving += out
			if out > 0 && out+valueOf(m.arcColumn[m.twin[arc]], x) > inTree+branchcut.Tolerance {
				rows = append(rows, m.edgeRow(v, arc))
			}
		}
		if m.vertexColumn[v] != none && leaving < inTree-branchcut.Tolerance {
			rows = append(rows, m.balance(v, false))
		}
	}
	m.problem.Run.Spend(termWork * int64(len(g.All)))
	m.findCuts(x, func(set []core.Vertex) {
		if row := m.cut(set); branchcut.Violation(row, x) > branchcut.Tolerance {
			rows = append(rows, row)
		}
	})
	return rows
}

// Round implements [branchcut.Model].
func (m *model) Round(s branchcut.Solution, work int64) {
	p := m.problem
	if work < m.rounded && !s.Feasible {
		return
	}
	before := p.Run.Stats.Work
	shares := make([]float64, len(p.Edges()))
	var vertices []core.Vertex
	for arc, column := range m.arcColumn {
		shares[m.graph.EdgeOf[arc]] += valueOf(column, s.Values)
		if valueOf(column, s.Values) > 1-branchcut.Tolerance {
			vertices = append(vertices, m.graph.All[arc].To)
		}
	}
	p.OfferSpanning(vertices)
	if work >= m.rounded {
		p.FollowShares(shares, work)
		m.rounded = p.Run.Stats.Work - before
	}
}

// ruledOutEdges marks the edges that no tree shorter than the best has either way.
func (m *model) ruledOutEdges(columns []bool) []bool {
	edges := make([]bool, len(m.problem.Edges()))
	out := func(arc int32) bool { return m.arcColumn[arc] == none || columns[m.arcColumn[arc]] }
	for arc, twin := range m.twin {
		edges[m.graph.EdgeOf[arc]] = out(int32(arc)) && out(twin)
	}
	return edges
}
