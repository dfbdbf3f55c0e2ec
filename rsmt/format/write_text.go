package format

import (
	"fmt"
	"strings"
	"time"
)

// counted returns a number with its noun.
func counted(n int, noun string) string { return fmt.Sprintf("%d %s", n, plural(n, noun)) }

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return noun
}

// Summary returns r's length and status for people, such as "length 20, optimal".
func (r *Result) Summary() string {
	t := r.Tree
	if t.Optimal() {
		return "length " + r.Length(t.Length) + ", optimal"
	}
	return fmt.Sprintf("length %s, feasible (%s); lower bound %s, gap %.3g%%", r.Length(t.Length), Printable(string(t.Stopped)), r.Length(t.LowerBound), 100*t.Gap())
}

func (w *Writer) text(r *Result) {
	t := r.Tree
	if w.written > 0 {
		w.put("\n")
	}
	w.printf("%s: ", Printable(r.Name))
	switch {
	case r.Graph != nil:
		w.printf("a graph with %s and %s", counted(len(r.Graph.Edges), "edge"), counted(len(t.Terminals), "terminal"))
	case t.Vertices == nil:
		w.printf("a graph with %s", counted(len(t.Terminals), "terminal"))
	default:
		w.printf("%s in %s", counted(len(t.Terminals), "point"), counted(r.Dim(), "dimension"))
	}
	if r.Columns != nil {
		w.printf(", from %s %s", plural(len(r.Columns), "column"), Printable(strings.Join(r.Columns, ", ")))
	}
	if r.Obstacles != nil {
		w.printf(", with %s", counted(len(r.Obstacles), "obstacle"))
	}
	if s := r.Scene; s != nil {
		for i, count := range [...]int{len(s.Layers), len(s.Regions), len(s.Shapes)} {
			if count > 0 {
				w.printf(", %s", counted(count, [...]string{"layer", "region", "shape"}[i]))
			}
		}
	}
	if r.Weights != nil {
		w.printf(", weighted %s", strings.Join(r.weightTexts(), ", "))
	}
	w.printf("\n%s\n", r.Summary())
	if w.Stats {
		w.printf("%d labels made, %d pruned, in %v\n", t.Stats.Labels, t.Stats.Pruned, t.Stats.Elapsed.Round(time.Microsecond))
		for _, m := range t.Methods {
			w.printf("%12v in %s\n", m.Elapsed.Round(time.Microsecond), m.Name)
		}
	}
	names := r.VertexNames()
	for _, e := range t.Edges {
		if t.Vertices == nil {
			w.printf("  %s - %s", Printable(r.vertexName(e[0])), Printable(r.vertexName(e[1])))
		} else {
			w.buffer = r.appendPlace(append(w.buffer, "  "...), t.Vertices[e[0]], nameAt(names, e[0]))
			w.buffer = r.appendPlace(append(w.buffer, " - "...), t.Vertices[e[1]], nameAt(names, e[1]))
		}
		w.buffer = append(r.appendLength(append(w.buffer, "  "...), w.edgeLength(r, e)), '\n')
	}
}
