// Package plots draws trees as SVG, PNG or PDF, or as an HTML page in which they can be turned.
//
// A tree in the plane is drawn to scale, one in three dimensions axonometrically,
// and one in more as a sheet of its projections onto each pair of axes. Layers and
// levels get a panel each, and a graph without coordinates is a diagram. To draw
// an [rsmt.Tree] that came from no file, pass &format.Result{Tree: tree}.
package plots

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/plots/internal/viewer"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

// Options adjust a picture. The zero value suits most trees.
type Options struct {
	// Width and Height are in pixels, from 200 to 10,000; a pixel of SVG or PDF is
	// 1/96 inch. Zero means 800, or more for a sheet, and a height to match.
	Width, Height int
	// Names labels the points with their names, or else their numbers.
	Names bool
	// Grid draws the Hanan grid behind the tree.
	Grid bool
	// Axes are two or three axes, counted from 0, to project onto.
	Axes []int
	// View is where three axes are seen from. Nil means an azimuth of -60 and an elevation of 25.
	View *View

	// Title, if set, takes the place of the tree's name. An empty one also drops the line with the length.
	Title *string
	// NoLegend drops the legend.
	NoLegend bool
	// DPI gives a PNG more or fewer dots for the same size on paper. Zero means 96.
	DPI int
	// Levels are the heights of the floors of a tree in three dimensions, each of which gets a panel.
	Levels []float64
	// Cut, if set, is the lowest and the highest coordinate of the last axis that are shown.
	Cut *[2]float64
	// Fade, from 0 to 1, makes the obstacles fainter.
	Fade float64
	// Path, if set, is the names of two terminals, between which the wire is highlighted.
	Path *[2]string
	// HiddenEdges marks the edges along axes that are not shown.
	HiddenEdges bool
	// Distances colours the wire by its cost from the source, which each result must have.
	Distances bool
	// Diagram draws the tree without its geometry, from Origin: see [format.Result.Branches].
	Diagram bool
	Origin  string
}

// View is a direction in degrees: around the third axis from the first, and above the plane of the first two.
type View struct{ Azimuth, Elevation float64 }

const (
	minSize, maxSize            = 200, 10_000
	standardDPI, minDPI, maxDPI = 96, 24, 1200
	// maxDots keeps a PNG within a GiB of memory.
	maxDots = 200_000_000
)

// Check reports whether o can draw a tree of the given dimension, which is 0 for a graph.
func (o Options) Check(dim int) error {
	outOfRange := func(size int) bool { return size != 0 && (size < minSize || size > maxSize) }
	switch {
	case o.DPI != 0 && (o.DPI < minDPI || o.DPI > maxDPI):
		return fmt.Errorf("the dots for each inch must be from %d to %d", minDPI, maxDPI)
	case !(0 <= o.Fade && o.Fade <= 1) || o.Cut != nil && !(o.Cut[0] <= o.Cut[1]):
		return errors.New("the fade must be from 0 to 1, and a cut must go from low to high")
	case len(o.Levels) > maxLevels || slices.ContainsFunc(o.Levels, func(x float64) bool { return math.IsNaN(x - x) }):
		return fmt.Errorf("the levels must be up to %d numbers", maxLevels)
	case o.Diagram && o.needsGeometry():
		return errors.New("a diagram has no geometry, and so no axes, view, grid, levels, cut, path or colours for distances")
	case outOfRange(o.Width) || outOfRange(o.Height):
		return fmt.Errorf("a picture's width and height must be from %d to %d pixels", minSize, maxSize)
	case o.View != nil && !(math.Abs(o.View.Azimuth) <= 360 && math.Abs(o.View.Elevation) <= 90):
		return errors.New("the azimuth must be within 360 degrees of 0, and the elevation within 90")
	case len(o.Axes) == 0:
		return nil
	case len(o.Axes) < 2 || len(o.Axes) > 3 || len(slices.Compact(slices.Sorted(slices.Values(o.Axes)))) < len(o.Axes):
		return errors.New("a projection needs two or three different axes")
	case slices.Min(o.Axes) < 0 || slices.Max(o.Axes) >= cmp.Or(dim, hanan.MaxDim):
		return fmt.Errorf("the projection names an axis that %d-dimensional points lack", dim)
	}
	return nil
}

const maxLevels, maxPanels = 200, 1000

func (o Options) needsGeometry() bool {
	return o.Axes != nil || o.View != nil || o.Grid || o.Levels != nil || o.Cut != nil || o.Path != nil || o.Distances
}

func kindOf(path string) string { return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")) }

// CheckName reports whether a file's extension is that of a picture.
func CheckName(path string) error {
	if !slices.Contains([]string{"svg", "png", "pdf", "html"}, kindOf(path)) {
		return fmt.Errorf("cannot draw in %q: a picture's name must end in .svg, .png, .pdf or .html", path)
	}
	return nil
}

// Save draws r in a file of the kind that its extension names. The file is replaced all at once, or not at all.
func Save(path string, r *format.Result, o Options) error {
	return SaveAll(path, []*format.Result{r}, o)
}

// SaveAll is [Save] for a batch, whose trees are drawn together, each in a colour.
func SaveAll(path string, results []*format.Result, o Options) error {
	return save(path, func(w io.Writer) error { return write(w, kindOf(path), results, o) })
}

func save(path string, write func(io.Writer) error) error {
	if err := CheckName(path); err != nil {
		return err
	}
	f, err := format.Create(path)
	if err != nil {
		return err
	}
	defer f.Discard()
	if err := write(f); err != nil {
		return err
	}
	return f.Commit()
}

// Write draws r to w. The kind is "svg", "png", "pdf" or "html".
func Write(w io.Writer, kind string, r *format.Result, o Options) error {
	return write(w, kind, []*format.Result{r}, o)
}

// A picture is a figure or a diagram.
type picture interface {
	size() (width, height vg.Length)
	draw(c draw.Canvas)
}

func write(w io.Writer, kind string, results []*format.Result, o Options) error {
	p, err := newPicture(results, o)
	if err != nil {
		return err
	}
	switch f, isFigure := p.(*figure); {
	case isFigure && kind == "html":
		return f.writeViewer(w)
	case isFigure && len(f.panels()) > maxPanels:
		return fmt.Errorf("there are %d layers, but a sheet holds %d; pick some with a cut, or give a view", len(f.panels()), maxPanels)
	}
	width, height := p.size()
	if kind != "html" {
		return render(w, kind, width, height, cmp.Or(o.DPI, standardDPI), p.draw)
	}
	var svg strings.Builder
	title, _ := headings(o, results)
	return cmp.Or(render(&svg, "svg", width, height, 0, p.draw), viewer.WriteStill(w, title, svg.String()))
}

func newPicture(results []*format.Result, o Options) (picture, error) {
	if len(results) == 0 || slices.ContainsFunc(results, func(r *format.Result) bool { return r == nil || r.Tree == nil }) {
		return nil, errors.New("there is no tree to draw")
	}
	for _, r := range results {
		if err := checkTree(r); err != nil {
			return nil, err
		}
		if o.Distances && r.Terms.SourcePlace() < 0 {
			return nil, errors.New("distances are measured from a source, and the result has none")
		}
		o.Diagram = o.Diagram || dimOf(r) == 0
	}
	if err := o.Check(dimOf(results[0])); err != nil {
		return nil, err
	}
	if o.Diagram {
		return newDiagram(results, o)
	}
	return newFigure(results, o)
}

// checkTree keeps a damaged result from being drawn as if it were whole.
func checkTree(r *format.Result) error {
	if r.Tree.Vertices == nil {
		return nil // any edges make a diagram
	}
	p := rsmt.Problem{Weights: r.Weights, Obstacles: r.Obstacles, Scene: r.Scene, Terms: r.Terms}
	for i, v := range r.Tree.Terminals {
		switch {
		case v == -1 && len(r.Points) == len(r.Tree.Terminals):
			p.Points = append(p.Points, r.Points[i])
		case v < 0 || v >= len(r.Tree.Vertices):
			return fmt.Errorf("the tree is not valid: there is no vertex %d", v)
		default:
			p.Points = append(p.Points, r.Tree.Vertices[v])
		}
	}
	tree := *r.Tree
	if !r.Terms.ChangeTrees() {
		tree.Direct = nil // which is not drawn, and may take long to check
	}
	if err := p.Verify(&tree); err != nil {
		return fmt.Errorf("the tree is not valid: %w", err)
	}
	return nil
}
