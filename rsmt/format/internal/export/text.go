package export

import (
	"fmt"
	"strings"
	"time"
)

// Counted returns a number with its noun.
func Counted(n int, noun string) string { return fmt.Sprintf("%d %s", n, Plural(n, noun)) }

// Plural returns a noun as a number needs it.
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return noun
}

// Summary returns r's length and status for people, such as "length 20, optimal".
func (r *Result) Summary() string {
	t := r.Tree
	summary := "length " + r.length(t.Length) + ", optimal"
	if !t.Optimal() {
		summary = fmt.Sprintf("length %s, feasible (%s); lower bound %s, gap %.3g%%", r.length(t.Length), Printable(string(t.Stopped)), r.length(t.LowerBound), 100*t.Gap())
	}
	if r.Terms.Prizes != nil {
		summary += "; " + r.earnings()
	} else if r.Terms.DetourCosts != nil {
		summary += "; " + r.spending()
	}
	if len(t.Paths) > 0 {
		summary += "; " + r.pathSummary()
	}
	return summary
}

func (w *Writer) text(r *Result) {
	t := r.Tree
	if w.written > 0 {
		w.put("\n")
	}
	w.printf("%s: ", Printable(r.Name))
	switch {
	case r.IsWholeGraph:
		w.printf("a graph with %s and %s", Counted(len(r.Graph.Edges), "edge"), Counted(len(t.Terminals), "terminal"))
	case t.Vertices == nil:
		w.printf("a graph with %s", Counted(len(t.Terminals), "terminal"))
	default:
		w.printf("%s in %s", Counted(len(t.Terminals), "point"), Counted(r.Dim, "dimension"))
	}
	if r.Columns != nil {
		w.printf(", from %s %s", Plural(len(r.Columns), "column"), Printable(strings.Join(r.Columns, ", ")))
	}
	if r.Obstacles != nil {
		w.printf(", with %s", Counted(len(r.Obstacles), "obstacle"))
	}
	if s := r.Scene; s != nil {
		for i, count := range [...]int{len(s.Layers), len(s.Regions), len(s.Shapes)} {
			if count > 0 {
				w.printf(", %s", Counted(count, [...]string{"layer", "region", "shape"}[i]))
			}
		}
	}
	if r.Weights != nil {
		w.printf(", weighted %s", strings.Join(r.WeightTexts(), ", "))
	}
	if r.source() >= 0 && r.namesTerminals() {
		w.printf(", %s %s", map[bool]string{true: "downhill to", false: "from"}[r.Terms.Downhill], r.TerminalName(r.source()))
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
			w.printf("  %s - %s", Printable(r.VertexName(e[0])), Printable(r.VertexName(e[1])))
		} else {
			w.buffer = r.AppendPlace(append(w.buffer, "  "...), t.Vertices[e[0]], NameAt(names, e[0]))
			w.buffer = r.AppendPlace(append(w.buffer, " - "...), t.Vertices[e[1]], NameAt(names, e[1]))
		}
		w.buffer = append(r.appendLength(append(w.buffer, "  "...), w.edgeLength(r, e)), '\n')
	}
	for _, terminal := range t.LeftOut {
		w.printf("  left out: %s\n", r.TerminalName(terminal))
	}
	w.putWorstPaths(r)
}
