package export

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// This file has what a result says of the paths from its source.

// hang follows the tree from there. For a graph, it takes the cost of each edge.
func (r *Result) hang(costs []rsmt.Length) spec.Hanging {
	t := r.Tree
	if t.Vertices == nil {
		return spec.OutlineInGraph(t.Edges, costs, t.Terminals, t.LeavesOut).Hang(r.source())
	}
	input := r.input()
	return input.OutlineOf(t.Vertices, t.Edges, t.Terminals, t.LeavesOut).Hang(r.source())
}

// Paths returns the cost from the source to each terminal.
func (r *Result) Paths() []rsmt.Length { return r.hang(r.graphCosts()).Paths }

// EdgePaths is as in the package format.
func (r *Result) EdgePaths() [][2]rsmt.Length {
	if r.Tree == nil || r.source() < 0 || r.checkTerms() != nil {
		return nil
	}
	return r.hang(r.graphCosts()).AtEnds
}

// graphCosts returns those of the tree's edges, or nil for points.
func (r *Result) graphCosts() (costs []rsmt.Length) {
	var w Writer
	for i := 0; r.Tree.Vertices == nil && i < len(r.Tree.Edges); i++ {
		costs = append(costs, w.edgeLength(r, r.Tree.Edges[i]))
	}
	return costs
}

// rooted returns the tree with the end that is nearer to the source first in each edge, and the cost from there to the other end.
func (r *Result) rooted() (t *rsmt.Tree, farPaths []rsmt.Length) {
	t, hanging := new(*r.Tree), r.hang(r.graphCosts())
	t.Edges = slices.Clone(t.Edges)
	for i, e := range t.Edges {
		if hanging.IsReversed[i] {
			t.Edges[i] = [2]int{e[1], e[0]}
		}
		farPaths = append(farPaths, slices.Max(hanging.AtEnds[i][:]))
	}
	return t, farPaths
}

// farthest returns the first terminal with the longest path, or -1.
func farthest(t *rsmt.Tree) int {
	if len(t.Paths) == 0 {
		return -1
	}
	return slices.Index(t.Paths, slices.Max(t.Paths))
}

// stretchText has three decimal places at most.
func stretchText(stretch float64) string {
	return strconv.FormatFloat(math.Round(stretch*1000)/1000, 'f', -1, 64)
}

// pathSummary gives the longest path and the greatest stretch.
func (r *Result) pathSummary() string {
	text := "longest path " + r.length(r.Tree.Paths[farthest(r.Tree)])
	if terminal, stretch := r.Tree.MostStretched(); terminal >= 0 {
		text += ", greatest stretch " + stretchText(stretch)
	}
	return text
}

// putWorstPaths names the terminals that have those.
func (w *Writer) putWorstPaths(r *Result) {
	t := r.Tree
	if len(t.Paths) != r.terminalCount() || !r.namesTerminals() {
		return
	}
	last := farthest(t)
	w.printf("  longest path: %s to %s\n", r.length(t.Paths[last]), r.TerminalName(last))
	if terminal, stretch := t.MostStretched(); stretch > 1 {
		w.printf("  greatest stretch: %s to %s, which is %s away\n", r.length(t.Paths[terminal]), r.TerminalName(terminal), r.length(t.Direct[terminal]))
	}
}

// putPathProperties writes those of a terminal in GeoJSON, each after a comma.
func (w *Writer) putPathProperties(r *Result, terminal int) {
	for i, lengths := range [...][]rsmt.Length{r.Tree.Paths, r.Tree.Direct} {
		if terminal < len(lengths) && lengths[terminal] != spec.NoPath {
			w.printf(`,%q:%s`, [...]string{"path", "direct"}[i], r.length(lengths[terminal]))
		}
	}
}

// putPathTerms writes a value that all terminals have only once.
func (w *Writer) putPathTerms(r *Result) {
	prices, limits := r.Terms.DetourCosts, r.Terms.MaxPaths
	switch {
	case isShared(prices, r.terminalCount()):
		w.put(`,"detour_cost":`)
		w.putRatio(prices[0])
	case prices != nil:
		w.putList(`,"detour_cost":`, len(prices), func(i int) { w.putRatio(prices[i]) })
	}
	if r.Terms.MaxStretch != (rsmt.Ratio{}) {
		w.put(`,"max_stretch":`)
		w.putRatio(r.Terms.MaxStretch)
	}
	switch {
	case isShared(limits, r.terminalCount()) && limits[0] != rsmt.NoLimit:
		w.put(`,"max_path":` + r.length(limits[0]))
	case limits != nil:
		w.putLengths(`,"max_path":`, r, limits, rsmt.NoLimit)
	}
}

func isShared[T comparable](values []T, terminals int) bool {
	return len(values) == terminals && terminals > 0 && !slices.ContainsFunc(values, func(v T) bool { return v != values[0] })
}

func (w *Writer) putRatio(ratio rsmt.Ratio) {
	number := big.NewRat(ratio.Num, max(ratio.Den, 1))
	places, isExact := number.FloatPrec()
	if !isExact {
		w.fail(fmt.Sprintf("JSON holds decimal numbers, which %v is not", number))
	}
	w.put(number.FloatString(places))
}
