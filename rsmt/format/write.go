package format

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/export"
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

// ParseOutput returns the format of the given name.
func ParseOutput(name string) (Output, error) {
	if o := Output(strings.ToLower(name)); export.Knows(string(o)) {
		return o, nil
	}
	return "", fmt.Errorf("unknown format %q; there are text, json, csv, stp, pace, dimacs, obj, dot, geojson, opens, bill, dxf and newick", name)
}

// OutputFor returns the format that a file's extension stands for, if any.
func OutputFor(file string) (Output, bool) {
	name, _ := SplitCompression(file)
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(name), "."))
	o := cmp.Or(map[string]Output{"txt": Text, "jsonl": JSON, "ndjson": JSON, "gr": PACE, "ost": PACE, "gv": DOT, "nwk": Newick, "tre": Newick}[extension], Output(extension))
	return o, export.Knows(string(o))
}

// Holds returns an error if the format cannot hold a tree of the instance.
func (o Output) Holds(in *Instance) error { return in.view().CheckFormat(string(o)) }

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
	// Warn, if set, is told once of something that the output lacks.
	Warn func(warning string)

	inner export.Writer
}

// NewWriter returns a writer of the given format.
func NewWriter(w io.Writer, o Output) *Writer {
	return &Writer{inner: export.Writer{To: w, Format: string(o)}}
}

// Write writes a result.
func (w *Writer) Write(r *Result) (err error) {
	if w.OnGrid {
		r, err = r.OnGrid()
		if err != nil {
			return err
		}
	}
	inner, warning := &w.inner, w.inner.Warning
	inner.Stats, inner.Notes, inner.Threads, inner.Levels, inner.Origin = w.Stats, w.Notes, w.Threads, w.Levels, w.Origin
	err = inner.Write(r.view())
	if inner.Warning != warning && w.Warn != nil {
		w.Warn(inner.Warning)
	}
	return err
}

// Close ends the output, which [GeoJSON], [Bill] and [DXF] need. It leaves the destination open.
func (w *Writer) Close() error { return w.inner.Close() }

func (in *Instance) view() *export.Result { return in.describe(new(export.Result), nil) }

func (r *Result) view() *export.Result { return r.describe(new(export.Result), r.Tree) }

// describe fills in a view, which can so stay on its caller's stack.
func (in *Instance) describe(view *export.Result, t *rsmt.Tree) *export.Result {
	*view = export.Result{
		Name: in.Name, Err: in.Err, Tree: t, Dim: in.dimWith(t), Points: in.Points, Obstacles: in.Obstacles, Shared: in.shared, Scene: in.Scene, Graph: in.graph(),
		IsWholeGraph: in.Graph != nil, GraphNames: in.GraphNames, Names: in.Names, Columns: in.Columns, Notes: in.Notes, Terms: in.Terms, Map: in.chart, Units: export.Units(in.Units),
	}
	return view
}

// Printable returns text with escapes in place of control characters, so that it
// can neither steer a terminal nor break a line.
func Printable(text string) string { return export.Printable(text) }

// AxisName returns the name of an axis, counted from 0: x, y, z, w, v, u, t or s.
func AxisName(axis int) string { return export.StandardAxis(axis) }

// AxisName returns that of an axis's column, or else the standard one.
func (r *Result) AxisName(axis int) string { return r.view().AxisName(axis) }

// MapOrder returns all axes: first those whose columns say that they point east, north and up.
func (r *Result) MapOrder() []int { return r.view().MapOrder() }

// Summary returns r's length and status for people, such as "length 20, optimal". With prizes it adds what is joined and earned,
// and with a source the longest path and the greatest stretch.
func (r *Result) Summary() string { return r.view().Summary() }

// EdgePaths returns the cost from the source to each end of each edge, or nil if there is no source.
func (r *Result) EdgePaths() [][2]rsmt.Length { return r.view().EdgePaths() }

// VertexNames returns the name of each vertex of a tree on points, or nil if none
// has one. Duplicates share a vertex, which takes the first of their names.
func (r *Result) VertexNames() []string { return r.view().VertexNames() }

// A Branch is a node of a tree without its geometry: a terminal, a branch point or the root.
type Branch struct {
	// Parent is the place of an earlier branch, or -1 at the root.
	Parent int
	// Length is the cost of the way from the parent.
	Length rsmt.Length
	// Names has one for each terminal here. A point without a name goes by its number from 1.
	Names []string
	// Vertices are the tree's own. A conducting shape makes one branch of several.
	Vertices []int
}

// Branches returns the tree without its bends, each parent before its children. It hangs from origin, which is
// a terminal's name or a point on the tree, such as "2,0.5". The default is the source, or else the first terminal that is joined.
func (r *Result) Branches(origin string) (branches []Branch, err error) {
	all, err := r.view().Branches(origin)
	for _, b := range all {
		branches = append(branches, Branch(b))
	}
	return branches, err
}
