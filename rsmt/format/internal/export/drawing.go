package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt"
)

func (w *Writer) obj(r *Result) {
	// A backslash would continue the line, and a # or a blank end the name.
	name := strings.NewReplacer(`\`, "_", "#", "_", " ", "_").Replace(Printable(r.Name))
	w.printf("# %s\no %s\n", r.Summary(), cmp.Or(name, "tree"))
	order := r.MapOrder()
	for _, p := range r.Tree.Vertices {
		w.printf("v %s%s\n", r.appendPoint(nil, inOrder(p, order), " "), strings.Repeat(" 0", 3-len(p)))
	}
	for _, e := range r.Tree.Edges {
		w.printf("l %d %d\n", w.vertices+e[0]+1, w.vertices+e[1]+1)
	}
	if len(r.Tree.Vertices) == 1 {
		w.printf("p %d\n", w.vertices+1)
	}
	w.vertices += len(r.Tree.Vertices)
}

// dotPiece is the most characters between two quotes. Graphviz takes 16,384 bytes, and joins pieces.
const dotPiece = 2000

// dotString quotes text for Graphviz, which reads backslashes and entities in labels.
func dotString(text string) string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	var pieces []string
	for piece := range slices.Chunk([]rune(Printable(text)), dotPiece) {
		pieces = append(pieces, escape.Replace(string(piece)))
	}
	return `"` + strings.Join(pieces, `" + "`) + `"`
}

// dotSize is the extent, in points, to which the positions of a 2-D tree are scaled.
const dotSize = 720

func (w *Writer) dot(r *Result) {
	t := r.Tree
	kind, link := "graph", "--"
	if r.Terms.Directed {
		kind, link = "digraph", "->"
	}
	w.printf("%s %s {\n  label=%s;\n  node [shape=point];\n", kind, dotString(r.Name), dotString(r.Name+": "+r.Summary()))
	var origin [2]int64
	var extent int64 = 1
	for axis := 0; axis < 2 && r.Dim == 2 && len(t.Vertices) > 0; axis++ {
		along := func(p, q rsmt.Point) int { return cmp.Compare(p[axis], q[axis]) }
		origin[axis] = slices.MinFunc(t.Vertices, along)[axis]
		extent = max(extent, slices.MaxFunc(t.Vertices, along)[axis]-origin[axis])
	}
	vertices, order := Vertices(t), r.MapOrder()
	names, terminals := r.VertexNames(), joinedVertices(t)
	position := func(p rsmt.Point) string {
		at := func(axis int) float64 { return dotSize * float64(p[axis]-origin[axis]) / float64(extent) }
		return fmt.Sprintf(`pos="%.2f,%.2f"`, at(order[0]), at(order[1]))
	}
	for _, terminal := range t.LeftOut {
		attributes := []string{"shape=box", "style=dashed", "label=" + dotString(r.TerminalName(terminal))}
		if r.Dim == 2 && terminal < len(r.Points) {
			attributes = append(attributes, position(r.Points[terminal]))
		}
		w.printf("  out%d [%s];\n", terminal, strings.Join(attributes, ", "))
	}
	for _, v := range vertices {
		var attributes []string
		if _, isTerminal := slices.BinarySearch(terminals, v); isTerminal && t.Vertices != nil {
			attributes = append(attributes, "shape=box", "label="+dotString(string(r.AppendPlace(nil, t.Vertices[v], NameAt(names, v)))))
		} else if isTerminal {
			attributes = append(attributes, "shape=box")
		} else if t.Vertices == nil {
			attributes = append(attributes, "shape=circle")
		}
		if source := r.source(); 0 <= source && source < len(t.Terminals) && t.Terminals[source] == v {
			attributes = append(attributes, "peripheries=2")
		}
		if r.GraphNames != nil {
			attributes = append(attributes, "label="+dotString(r.VertexName(v)))
		}
		if r.Dim == 2 {
			attributes = append(attributes, position(t.Vertices[v]))
		}
		w.printf("  %d [%s];\n", v, strings.Join(attributes, ", "))
	}
	for _, e := range t.Edges {
		w.printf("  %d %s %d [label=\"%s\"];\n", e[0], link, e[1], r.length(w.edgeLength(r, e)))
	}
	w.put("}\n")
}
