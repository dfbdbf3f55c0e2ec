package format

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// Output is a format for results.
type Output string

// The output formats.
const (
	Text   Output = "text"   // for people; its layout may change
	JSON   Output = "json"   // one object a line
	CSV    Output = "csv"    // a segment a row
	STP    Output = "stp"    // the tree as a SteinLib graph
	PACE   Output = "pace"   // the solution format of PACE 2018
	DIMACS Output = "dimacs" // the solution format of the 11th DIMACS challenge
	OBJ    Output = "obj"    // Wavefront lines, for up to three dimensions
	DOT    Output = "dot"    // a Graphviz graph
	// GeoJSON is a collection of features, for two or three dimensions. It needs [Writer.Close].
	GeoJSON Output = "geojson"
	// Opens is an answer of the ICCAD 2017 contest, for a scene on layers.
	Opens Output = "opens"
	// Bill is a CSV table of real lengths by axis and level, and of vias, bends and branches. [Writer.Close] adds a batch's totals.
	Bill Output = "bill"
	// DXF is a drawing with a layer for each instance and level, for up to three dimensions. It needs [Writer.Close].
	DXF Output = "dxf"
	// Newick is a rooted tree with the lengths of its branches, and no coordinates.
	Newick Output = "newick"
)

var encoders = map[Output]func(*Writer, *Result){
	Text: (*Writer).text, JSON: (*Writer).json, CSV: (*Writer).csv, STP: (*Writer).stp,
	PACE: (*Writer).pace, DIMACS: (*Writer).dimacs, OBJ: (*Writer).obj, DOT: (*Writer).dot,
	GeoJSON: (*Writer).geoJSON, Opens: (*Writer).opens, Bill: (*Writer).bill, DXF: (*Writer).dxf, Newick: (*Writer).newick,
}

var endings = map[Output]func(*Writer){GeoJSON: (*Writer).geoJSONEnd, Bill: (*Writer).billEnd, DXF: (*Writer).dxfEnd}

// ParseOutput returns the format of the given name.
func ParseOutput(name string) (Output, error) {
	if o := Output(strings.ToLower(name)); encoders[o] != nil {
		return o, nil
	}
	return "", fmt.Errorf("unknown format %q; there are text, json, csv, stp, pace, dimacs, obj, dot, geojson, opens, bill, dxf and newick", name)
}

// OutputFor returns the format that a file's extension stands for, if any.
func OutputFor(file string) (Output, bool) {
	name, _ := SplitCompression(file)
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(name), "."))
	o := cmp.Or(map[string]Output{"txt": Text, "jsonl": JSON, "ndjson": JSON, "gr": PACE, "ost": PACE, "gv": DOT, "nwk": Newick, "tre": Newick}[extension], Output(extension))
	return o, encoders[o] != nil
}

// Holds returns an error if the format cannot hold a tree of the instance.
func (o Output) Holds(in *Instance) error {
	switch {
	case o == Opens && (in.Scene == nil || in.Scene.Layers == nil || in.Dim() != 3):
		return fmt.Errorf("%s: the format opens is for scenes on layers in the plane", Printable(in.Name))
	case (o == STP || o == PACE || o == DIMACS) && in.Scene != nil && in.Scene.Shapes != nil:
		return fmt.Errorf("%s: %s holds one tree, which these wires make only together with the shapes; use --format json or csv", Printable(in.Name), o)
	case (o == OBJ || o == DXF) && in.Dim() == 0:
		return fmt.Errorf("%s: %s needs coordinates, which a graph lacks; use --format dot or json", Printable(in.Name), strings.ToUpper(string(o)))
	case (o == OBJ || o == DXF) && in.Dim() > 3:
		return fmt.Errorf("%s: %s holds up to 3 dimensions, but the points have %d; use --format json or csv", Printable(in.Name), strings.ToUpper(string(o)), in.Dim())
	case o == GeoJSON && in.Dim() != 2 && in.Dim() != 3 && in.features == nil:
		return fmt.Errorf("%s: GeoJSON holds points of 2 or 3 dimensions; use --format json or csv", Printable(in.Name))
	}
	return nil
}

// Writer writes results one after another, each with a single call of Write on
// its destination. Only JSON records a failed instance; the others leave it out.
type Writer struct {
	// Stats adds times and counts of labels, which differ from run to run.
	Stats bool
	// Notes adds an instance's notes to [JSON].
	Notes bool
	// Threads is the number that the statistics of [DIMACS] state; 0 stands for all cores.
	Threads int
	// Levels are the heights of the floors on the last axis, as decimals, for [Bill] and [DXF].
	Levels []string
	// Origin is the root for [Newick]: see [Result.Branches].
	Origin string
	// OnGrid writes each tree as [Result.OnGrid] gives it.
	OnGrid bool

	to        io.Writer
	output    Output
	buffer    []byte
	written   int // results
	vertices  int // in an OBJ file so far
	csvDim    int
	crs       string // of a GeoJSON file
	features  int    // in it so far
	costs     edgeCosts
	rules     *spec.Rules // of the result in hand, if it has a scene
	obstacles sharedText
	totals    []*billRow
	layers    map[string]int // how many in a DXF file have each name
	err       error          // of the encoder
}

// NewWriter returns a writer of the given format.
func NewWriter(w io.Writer, o Output) *Writer { return &Writer{to: w, output: o} }

// Write writes a result.
func (w *Writer) Write(r *Result) (err error) {
	encode := encoders[w.output]
	if w.OnGrid {
		r, err = r.OnGrid()
		if err != nil {
			return err
		}
	}
	switch {
	case encode == nil:
		return fmt.Errorf("unknown format %q", w.output)
	case r.Tree == nil && w.output != JSON:
		return nil
	case r.Tree == nil:
	case r.Tree.Vertices == nil && r.graph() == nil && w.output != JSON && w.output != PACE && w.output != DIMACS:
		return fmt.Errorf("%s needs the costs of the graph, which the result lacks", w.output)
	case w.written > 0 && (w.output == CSV && w.csvDim != r.Dim() || w.output == Bill && w.csvDim != billAxes(r)):
		return fmt.Errorf("%s: one CSV file cannot hold instances of different dimensions; use --format json", Printable(r.Name))
	case w.output == GeoJSON && w.written > 0 && w.crs != r.crs:
		return fmt.Errorf("%s: one GeoJSON file cannot hold instances with different coordinate systems", Printable(r.Name))
	case (w.output == OBJ || w.output == DXF) && (r.Dim() == 0 || r.Dim() > 3), w.output == GeoJSON && r.Dim() != 2 && r.Dim() != 3 && r.features == nil:
		return w.output.Holds(&Instance{Name: r.Name, Points: r.Tree.Vertices})
	}
	if r.Tree != nil && (r.Scene != nil || w.output == Opens) && w.output != JSON {
		if err := cmp.Or(w.output.Holds(&r.Instance), w.price(r)); err != nil {
			return err
		}
	}
	w.buffer, w.err = w.buffer[:0], nil
	encode(w, r)
	if w.err != nil {
		return w.err
	}
	w.written++
	_, err = w.to.Write(w.buffer)
	return err
}

// price prepares edgeLength for a result.
func (w *Writer) price(r *Result) error {
	if r.Scene == nil {
		return nil
	}
	input := r.input()
	if err := input.Check(); err != nil {
		return fmt.Errorf("%s: %w", Printable(r.Name), err)
	}
	w.rules = input.RulesFor(r.wires())
	return nil
}

// Close ends the output, which [GeoJSON], [Bill] and [DXF] need. It leaves the destination open.
func (w *Writer) Close() (err error) {
	if end := endings[w.output]; end != nil {
		w.buffer = w.buffer[:0]
		end(w)
		_, err = w.to.Write(w.buffer)
	}
	return err
}

func (w *Writer) put(s string) { w.buffer = append(w.buffer, s...) }

func (w *Writer) printf(format string, args ...any) {
	w.buffer = fmt.Appendf(w.buffer, format, args...)
}

func (w *Writer) putInt(n int) { w.buffer = strconv.AppendInt(w.buffer, int64(n), 10) }

func (u *Units) appendPoint(dst []byte, p rsmt.Point, separator string) []byte {
	for axis, x := range p {
		if axis > 0 {
			dst = append(dst, separator...)
		}
		dst = decimal.Append(dst, x, u.Decimals)
	}
	return dst
}

// appendPlace writes a point for people, with its name if it has one.
func (u *Units) appendPlace(dst []byte, p rsmt.Point, name string) []byte {
	if name != "" {
		dst = append(append(dst, Printable(name)...), ' ')
	}
	return append(u.appendPoint(append(dst, '('), p, ", "), ')')
}

// Printable returns text with escapes in place of control characters, so that it
// can neither steer a terminal nor break a line.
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

// VertexNames returns the name of each vertex of a tree on points, or nil if none
// has one. Duplicates share a vertex, which takes the first of their names.
func (r *Result) VertexNames() []string {
	if r.Names == nil {
		return nil
	}
	names := make([]string, len(r.Tree.Vertices))
	for i, v := range slices.Backward(r.Tree.Terminals) {
		names[v] = cmp.Or(r.pointName(i), names[v])
	}
	return names
}

func nameAt(names []string, v int) string {
	if names == nil {
		return ""
	}
	return names[v]
}

// edgeCosts finds the cheapest edge between two vertices of a graph.
type edgeCosts struct {
	graph *rsmt.Graph
	order []int32 // of the edges, by their ends and then their costs
}

func compareEnds(a, b rsmt.Edge) int {
	return cmp.Or(cmp.Compare(min(a.U, a.V), min(b.U, b.V)), cmp.Compare(max(a.U, a.V), max(b.U, b.V)))
}

// cheapest returns the number of the edge.
func (c *edgeCosts) cheapest(g *rsmt.Graph, ends [2]int) (edge int32, found bool) {
	if c.graph != g {
		c.graph, c.order = g, c.order[:0]
		for i := range int32(len(g.Edges)) {
			c.order = append(c.order, i)
		}
		slices.SortFunc(c.order, func(a, b int32) int {
			return cmp.Or(compareEnds(g.Edges[a], g.Edges[b]), cmp.Compare(g.Edges[a].Cost, g.Edges[b].Cost), cmp.Compare(a, b))
		})
	}
	at, found := slices.BinarySearchFunc(c.order, rsmt.Edge{U: ends[0], V: ends[1]}, func(i int32, e rsmt.Edge) int { return compareEnds(g.Edges[i], e) })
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
			length += rsmt.Length(max(x-y, y-x) * r.weight(axis))
		}
		return length
	}
	if r.graph() == nil {
		return 0
	}
	if edge, found := w.costs.cheapest(r.graph(), e); found {
		length = r.graph().Edges[edge].Cost
	}
	return length
}

// graph returns one that has the tree's edges, or nil.
func (in *Instance) graph() *rsmt.Graph { return cmp.Or(in.Graph, in.savedEdges) }

// numbered returns the vertices of r's tree in ascending order, and what to add
// to them in the formats that count from 1.
func numbered(r *Result) (vertices []int, offset int) {
	if r.Tree.Vertices != nil {
		offset = 1
	}
	vertices = slices.Clone(r.Tree.Terminals)
	for _, e := range r.Tree.Edges {
		vertices = append(vertices, e[0], e[1])
	}
	slices.Sort(vertices)
	return slices.Compact(vertices), offset
}

// distinctTerminals returns the terminals of r's tree in ascending order.
func distinctTerminals(r *Result) []int {
	return slices.Compact(slices.Sorted(slices.Values(r.Tree.Terminals)))
}
