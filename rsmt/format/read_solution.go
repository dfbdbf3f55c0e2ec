package format

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/export"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// A solution is that of a graph in the PACE or DIMACS format, as it is being read.
type solution struct {
	err             error // the first
	result          *Result
	pace            bool
	vertices, edges int // as counted, or -1
	listed          []int
}

// readSolutions reads "VALUE x" and then "u v" lines for PACE, or the Primal value
// and the final solution of DIMACS. Neither proves anything.
func readSolutions(s *source.Source, emit func(*Result) bool) error {
	if head, _ := s.Head(); !bytes.HasPrefix(bytes.TrimSpace(head), []byte("VALUE ")) && !bytes.Contains(bytes.ToLower(head), []byte("section finalsolution")) {
		return s.ErrorAt(0, "%w", ErrNotResult)
	}
	var p *solution
	var fields [][]byte
	for line, ok := s.Next(); ok; line, ok = s.Next() {
		fields = source.Fields(fields[:0], line)
		if len(fields) == 0 || fields[0][0] == '#' {
			continue
		}
		switch keyword := string(bytes.ToLower(fields[0])); {
		case len(fields) == 2 && (keyword == "value" || keyword == "primal"):
			if p != nil && (!p.checkCounts() || !emit(p.result)) {
				return p.placed(s)
			}
			p = newSolution(fields[1], keyword == "value")
		case p != nil:
			p.read(keyword, fields, line)
		case keyword == "e":
			return s.Errorf("an edge comes before the solution's value")
		}
		if p != nil && p.err != nil {
			return p.placed(s)
		}
	}
	if p == nil || s.Err() != nil {
		return cmp.Or(s.Err(), s.ErrorAt(0, "the solution states no value"))
	}
	if p.checkCounts() {
		emit(p.result)
	}
	return p.placed(s)
}

func newSolution(value []byte, pace bool) *solution {
	p := &solution{pace: pace, vertices: -1, edges: -1}
	var n decimal.Number
	if err := n.UnmarshalJSON(value); err != nil {
		p.fail("%s %w", source.Quote(value), err)
	}
	p.result = &Result{Tree: &rsmt.Tree{Length: rsmt.Length(n.Digits), Stopped: unproven}}
	p.result.Decimals = n.Places()
	return p
}

func (p *solution) fail(format string, args ...any) {
	p.err = cmp.Or(p.err, fmt.Errorf(format, args...))
}

func (p *solution) placed(s *source.Source) error {
	if p.err == nil {
		return nil
	}
	return s.Errorf("%w", p.err)
}

func (p *solution) read(keyword string, fields [][]byte, line []byte) {
	whole := func(i int) int {
		n, err := 0, strconv.ErrSyntax
		if i < len(fields) {
			n, err = strconv.Atoi(string(fields[i]))
		}
		if err != nil {
			p.fail("%s is not an edge, a vertex or a count of a solution", source.Quote(line))
		}
		return n
	}
	t := p.result.Tree
	switch {
	case len(t.Edges) > draft.MaxEdges || len(p.listed) > draft.MaxEdges:
		p.fail("the solution is past the limit of %d edges", draft.MaxEdges)
	case p.pace && len(fields) != 2:
		p.fail("%s is not an edge of a solution", source.Quote(line))
	case p.pace:
		t.Edges = append(t.Edges, [2]int{whole(0), whole(1)})
	case keyword == "e":
		t.Edges = append(t.Edges, [2]int{whole(1), whole(2)})
	case keyword == "v":
		p.listed = append(p.listed, whole(1))
	case keyword == "vertices":
		p.vertices = whole(1)
	case keyword == "edges":
		p.edges = whole(1)
	}
}

// checkCounts reports whether the counts and the V lines agree with the edges.
func (p *solution) checkCounts() bool {
	if len(p.listed) == 1 {
		p.result.loneVertex = &p.listed[0]
	}
	ends := export.Vertices(p.result.Tree)
	slices.Sort(p.listed)
	switch edges := len(p.result.Tree.Edges); {
	case p.edges >= 0 && p.edges != edges:
		p.fail("Edges is %d, but %d are listed", p.edges, edges)
	case p.vertices >= 0 && p.vertices != len(p.listed):
		p.fail("Vertices is %d, but %d are listed", p.vertices, len(p.listed))
	case (p.listed != nil || p.vertices == 0) && !slices.Equal(p.listed, ends) && (edges > 0 || len(p.listed) > 1):
		p.fail("the V lines are not the ends of the edges")
	}
	return p.err == nil
}
