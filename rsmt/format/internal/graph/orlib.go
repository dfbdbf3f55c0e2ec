package graph

import (
	"fmt"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// ORLibrary reads the files of Beasley's OR-Library: sets of points, or a graph.
func ORLibrary(s *source.Source, emit draft.Emit) error {
	w := &source.Words{Source: s}
	if !w.NextRow() {
		return s.Err()
	}
	w.Mark(ledger.Count)
	if len(w.Fields) == 2 {
		return orLibraryGraph(w, emit)
	}
	sets, err := w.TakeWhole("the number of sets", draft.MaxNodes)
	for set := 0; set < sets && err == nil; set++ {
		var d *draft.Draft
		d, err = orLibraryPoints(w)
		if err == nil && !emit(d) {
			return nil
		}
	}
	if err != nil {
		return err
	}
	return w.ExpectEnd()
}

// orLibraryPoints reads a count, and a line for each point.
func orLibraryPoints(w *source.Words) (*draft.Draft, error) {
	count, err := w.TakeWhole("the number of points", draft.MaxPoints)
	if err == nil && len(w.Fields) > 0 {
		err = w.Errorf("expected the number of points alone, but found %s", source.Quote(w.Text))
	}
	w.Mark(ledger.Count)
	d := &draft.Draft{Line: w.Line + 1}
	for err == nil && d.Points() < count {
		if !w.NextRow() {
			return nil, w.EndedEarly(d.Points(), count, "points")
		}
		err = w.Place(d.AddPoint(w.Fields))
	}
	w.Fields = nil
	return d, err
}

// orLibraryGraph reads the numbers of vertices and edges, a line for each edge, and the counted terminals.
func orLibraryGraph(w *source.Words, emit draft.Emit) error {
	d := &draft.Draft{IsGraph: true}
	nodes, err := w.TakeWhole("the number of vertices", draft.MaxNodes)
	take := func(what string, limit int) (n int) {
		if err == nil {
			n, err = w.TakeWhole(what, limit)
		}
		return n
	}
	for edges := take("the number of edges", draft.MaxEdges); err == nil && d.Costs.Len() < edges; {
		ends := [2]int32{int32(take("the vertex", nodes)), int32(take("the vertex", nodes))}
		if err == nil {
			err = w.Place(addLastAsCost(d, ends, w))
		}
	}
	for terminals := take("the number of terminals", draft.MaxPoints); err == nil && len(d.Terminals) < terminals; {
		d.Terminals = append(d.Terminals, take("the terminal", nodes))
	}
	if err == nil {
		err = w.ExpectEnd()
	}
	if err != nil {
		return err
	}
	emit(d)
	return nil
}

func addLastAsCost(d *draft.Draft, ends [2]int32, w *source.Words) error {
	if len(w.Fields) != 1 {
		return fmt.Errorf("expected two vertices and a cost, but found %s", source.Quote(w.Text))
	}
	cost, err := decimal.Parse(w.Fields[0])
	if err != nil {
		return fmt.Errorf("the cost %s %w", source.Quote(w.Fields[0]), err)
	}
	w.Fields = nil
	return d.AddEdge(ends, cost)
}
