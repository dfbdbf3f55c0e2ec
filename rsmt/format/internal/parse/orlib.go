package parse

import (
	"fmt"

	"github.com/steiner/steiner/rsmt/format/internal/ledger"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// ORLibrary reads the files of Beasley's OR-Library: sets of points, or a graph.
func ORLibrary(s *source.Source, emit Emit) error {
	w := &words{Source: s}
	if !w.next() {
		return s.Err()
	}
	w.mark(ledger.Count)
	if len(w.fields) == 2 {
		return orLibraryGraph(w, emit)
	}
	sets, err := w.takeWhole("the number of sets", draft.MaxNodes)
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
	return w.expectEnd()
}

// orLibraryPoints reads a count, and a line for each point.
func orLibraryPoints(w *words) (*draft.Draft, error) {
	count, err := w.takeWhole("the number of points", draft.MaxPoints)
	if err == nil && len(w.fields) > 0 {
		err = w.Errorf("expected the number of points alone, but found %s", source.Quote(w.line))
	}
	w.mark(ledger.Count)
	d := &draft.Draft{Line: w.Line + 1}
	for err == nil && d.Points() < count {
		if !w.next() {
			return nil, w.endedEarly(d.Points(), count, "points")
		}
		err = w.place(d.AddPoint(w.fields))
	}
	w.fields = nil
	return d, err
}

// orLibraryGraph reads the numbers of vertices and edges, a line for each edge, and the counted terminals.
func orLibraryGraph(w *words, emit Emit) error {
	d := &draft.Draft{IsGraph: true}
	nodes, err := w.takeWhole("the number of vertices", draft.MaxNodes)
	take := func(what string, limit int) (n int) {
		if err == nil {
			n, err = w.takeWhole(what, limit)
		}
		return n
	}
	for edges := take("the number of edges", draft.MaxEdges); err == nil && d.Costs.Len() < edges; {
		ends := [2]int32{int32(take("the vertex", nodes)), int32(take("the vertex", nodes))}
		if err == nil {
			err = w.place(addLastAsCost(d, ends, w))
		}
	}
	for terminals := take("the number of terminals", draft.MaxPoints); err == nil && len(d.Terminals) < terminals; {
		d.Terminals = append(d.Terminals, take("the terminal", nodes))
	}
	if err == nil {
		err = w.expectEnd()
	}
	if err != nil {
		return err
	}
	return finish(w.Source, d, emit)
}

func addLastAsCost(d *draft.Draft, ends [2]int32, w *words) error {
	if len(w.fields) != 1 {
		return fmt.Errorf("expected two vertices and a cost, but found %s", source.Quote(w.line))
	}
	cost, err := decimal.Parse(w.fields[0])
	if err != nil {
		return fmt.Errorf("the cost %s %w", source.Quote(w.fields[0]), err)
	}
	w.fields = nil
	return d.AddEdge(ends, cost)
}
