// Package export writes results, with a file for each format.
package export

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

var encoders = map[string]func(*Writer, *Result){
	"text": (*Writer).text, "json": (*Writer).json, "csv": (*Writer).csv, "stp": (*Writer).stp,
	"pace": (*Writer).pace, "dimacs": (*Writer).dimacs, "obj": (*Writer).obj, "dot": (*Writer).dot,
	"geojson": (*Writer).geoJSON, "opens": (*Writer).opens, "bill": (*Writer).bill, "dxf": (*Writer).dxf, "newick": (*Writer).newick,
}

var endings = map[string]func(*Writer){"geojson": (*Writer).geoJSONEnd, "bill": (*Writer).billEnd, "dxf": (*Writer).dxfEnd}

// Knows reports whether there is a format of that name.
func Knows(format string) bool { return encoders[format] != nil }

// CheckFormat returns an error if a format cannot hold r.
func (r *Result) CheckFormat(format string) error {
	var fault string
	switch isDrawing := format == "obj" || format == "dxf"; {
	case format == "opens" && (r.Scene == nil || r.Scene.Layers == nil || r.Dim != 3):
		fault = "the format opens is for scenes on layers in the plane"
	case (format == "stp" || format == "pace" || format == "dimacs") && r.Scene != nil && r.Scene.Shapes != nil:
		fault = format + " holds one tree, which these wires make only together with the shapes; use --format json or csv"
	case isDrawing && r.Dim == 0:
		fault = strings.ToUpper(format) + " needs coordinates, which a graph lacks; use --format dot or json"
	case isDrawing && r.Dim > 3:
		fault = fmt.Sprintf("%s holds up to 3 dimensions, but the points have %d; use --format json or csv", strings.ToUpper(format), r.Dim)
	case format == "geojson" && r.Dim != 2 && r.Dim != 3 && r.Courses == nil:
		fault = "GeoJSON holds points of 2 or 3 dimensions; use --format json or csv"
	default:
		return nil
	}
	return r.fault(fault)
}

func (r *Result) fault(cause string) error { return fmt.Errorf("%s: %s", Printable(r.Name), cause) }

// Writer is as in the package format.
type Writer struct {
	To           io.Writer
	Format       string
	Stats, Notes bool
	Threads      int
	Levels       []string
	Origin       string
	// Warning, if set, is what the output lacks.
	Warning string

	result    Result        // in hand
	farPaths  []rsmt.Length // by its edge, if it has a source
	hasPaths  bool          // a CSV file has their column
	buffer    []byte
	written   int // results
	rows      *csv.Writer
	columns   int    // of a CSV file
	crs       string // of a GeoJSON file
	vertices  int    // in an OBJ file so far
	features  int    // in a GeoJSON file so far
	costs     edgeCosts
	rules     *spec.Rules // of the result in hand, if it has a scene
	obstacles sharedText
	totals    []*billRow
	layers    map[string]int // how many in a DXF file have each name
	err       error          // of the encoder
}

// Write writes a result with one call of Write on the destination.
func (w *Writer) Write(result *Result) (err error) {
	w.result = *result
	r, encode := &w.result, encoders[w.Format]
	switch {
	case encode == nil:
		err = fmt.Errorf("unknown format %q", w.Format)
	case r.Tree == nil && w.Format == "json":
	case r.Tree == nil:
		return nil
	case w.Format == "json":
		err = r.checkTerms()
	case r.Tree.Vertices == nil && r.Graph == nil && w.Format != "pace" && w.Format != "dimacs":
		err = errors.New(w.Format + " needs the costs of the graph, which the result lacks")
	default:
		err = cmp.Or(r.CheckFormat(w.Format), r.checkTerms(), w.price(r))
	}
	if err != nil {
		return err
	}
	w.farPaths = nil
	if r.source() >= 0 && w.Format != "json" {
		r.Tree, w.farPaths = r.rooted()
	}
	w.buffer, w.err = w.buffer[:0], nil
	encode(w, r)
	if w.err != nil {
		return w.err
	}
	w.written++
	_, err = w.To.Write(w.buffer)
	return err
}

func (w *Writer) fail(cause string) { w.err = w.result.fault(cause) }

// price prepares edgeLength for a result.
func (w *Writer) price(r *Result) error {
	if r.Scene == nil {
		return nil
	}
	input := r.input()
	if err := input.Check(); err != nil {
		return fmt.Errorf("%s: %w", Printable(r.Name), err)
	}
	w.rules = input.RulesFor(r.Wires())
	return nil
}

// Close ends the output.
func (w *Writer) Close() (err error) {
	if end := endings[w.Format]; end != nil {
		w.buffer = w.buffer[:0]
		end(w)
		_, err = w.To.Write(w.buffer)
	}
	return err
}

func (w *Writer) put(s string) { w.buffer = append(w.buffer, s...) }

func (w *Writer) printf(format string, args ...any) {
	w.buffer = fmt.Appendf(w.buffer, format, args...)
}

func (w *Writer) putInt(n int) { w.buffer = strconv.AppendInt(w.buffer, int64(n), 10) }

// Printable is as in the package format.
func Printable(text string) string {
	unsafe := func(r rune) bool {
		return unicode.IsControl(r) || r > 0x600 && (unicode.Is(unicode.Bidi_Control, r) || r == '\u2028' || r == '\u2029' || r == '\ufffe' || r == '\uffff')
	}
	text = strings.ToValidUTF8(text, "\uFFFD")
	if !strings.ContainsFunc(text, unsafe) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if unsafe(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// edgeCosts finds the cheapest edge between two vertices of a graph.
type edgeCosts struct {
	graph      *rsmt.Graph
	isDirected bool
	order      []int32 // of the edges, by their ends and then their costs
}

func (c *edgeCosts) compareEnds(a, b rsmt.Edge) int {
	if c.isDirected {
		return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V))
	}
	return cmp.Or(cmp.Compare(min(a.U, a.V), min(b.U, b.V)), cmp.Compare(max(a.U, a.V), max(b.U, b.V)))
}

// cheapest returns the number of the edge.
func (c *edgeCosts) cheapest(r *Result, ends [2]int) (edge int32, found bool) {
	g := r.Graph
	if c.graph != g || c.isDirected != r.Terms.Directed {
		c.graph, c.isDirected, c.order = g, r.Terms.Directed, c.order[:0]
		for i := range int32(len(g.Edges)) {
			c.order = append(c.order, i)
		}
		slices.SortFunc(c.order, func(a, b int32) int {
			return cmp.Or(c.compareEnds(g.Edges[a], g.Edges[b]), cmp.Compare(g.Edges[a].Cost, g.Edges[b].Cost), cmp.Compare(a, b))
		})
	}
	at, found := slices.BinarySearchFunc(c.order, rsmt.Edge{U: ends[0], V: ends[1]}, func(i int32, e rsmt.Edge) int { return c.compareEnds(g.Edges[i], e) })
	if !found {
		return 0, false
	}
	return c.order[at], true
}

// edgeLength returns the weighted length of an edge of r's tree.
func (w *Writer) edgeLength(r *Result, e [2]int) (length rsmt.Length) {
	if r.Scene != nil {
		length, _ = w.rules.Price(wire.Between(r.Tree.Vertices[e[0]], r.Tree.Vertices[e[1]]))
		return length
	}
	if r.Tree.Vertices != nil {
		for axis, x := range r.Tree.Vertices[e[0]] {
			y := r.Tree.Vertices[e[1]][axis]
			length += rsmt.Length(max(x-y, y-x) * r.Weight(axis))
		}
		return length
	}
	if r.Graph == nil {
		return 0
	}
	if edge, found := w.costs.cheapest(r, e); found {
		length = r.Graph.Edges[edge].Cost
	}
	return length
}
