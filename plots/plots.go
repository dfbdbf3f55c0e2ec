// Package plots draws trees as SVG, PNG or PDF, or as an HTML page in which they can be turned.
//
// A tree in the plane is drawn to scale, one in three dimensions axonometrically,
// and one in more as a sheet of its projections onto each pair of axes. To draw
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
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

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
}

// View is a direction in degrees: around the third axis from the first, and above the plane of the first two.
type View struct{ Azimuth, Elevation float64 }

const minSize, maxSize = 200, 10_000

// Check reports whether o can draw a tree of the given dimension.
func (o Options) Check(dim int) error {
	outOfRange := func(size int) bool { return size != 0 && (size < minSize || size > maxSize) }
	switch {
	case dim == 0:
		return errors.New("a graph has no coordinates to draw; write it with --format dot")
	case outOfRange(o.Width) || outOfRange(o.Height):
		return fmt.Errorf("a picture's width and height must be from %d to %d pixels", minSize, maxSize)
	case o.View != nil && !(math.Abs(o.View.Azimuth) <= 360 && math.Abs(o.View.Elevation) <= 90):
		return errors.New("the azimuth must be within 360 degrees of 0, and the elevation within 90")
	case len(o.Axes) == 0:
		return nil
	case len(o.Axes) < 2 || len(o.Axes) > 3 || len(slices.Compact(slices.Sorted(slices.Values(o.Axes)))) < len(o.Axes):
		return errors.New("a projection needs two or three different axes")
	case slices.Min(o.Axes) < 0 || slices.Max(o.Axes) >= dim:
		return fmt.Errorf("the projection names an axis that %d-dimensional points lack", dim)
	}
	return nil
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
	return save(path, func(w io.Writer) error { return Write(w, kindOf(path), r, o) })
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
	if r == nil || r.Tree == nil {
		return errors.New("there is no tree to draw")
	}
	if err := cmp.Or(o.Check(r.Dim()), checkTree(r)); err != nil {
		return err
	}
	s := newScene(r, o)
	if kind == "html" {
		return s.writeViewer(w)
	}
	width, height := s.size()
	return render(w, kind, width, height, s.draw)
}

// checkTree keeps a damaged result from being drawn as if it were whole.
func checkTree(r *format.Result) error {
	var points []rsmt.Point
	for _, v := range r.Tree.Terminals {
		if v < 0 || v >= len(r.Tree.Vertices) {
			return fmt.Errorf("the tree is not valid: there is no vertex %d", v)
		}
		points = append(points, r.Tree.Vertices[v])
	}
	if err := rsmt.Verify(points, r.Tree, rsmt.Options{Weights: r.Weights, Obstacles: r.Obstacles}); err != nil {
		return fmt.Errorf("the tree is not valid: %w", err)
	}
	return nil
}

const pixel = vg.Inch / 96

func render(w io.Writer, kind string, width, height vg.Length, paint func(draw.Canvas)) error {
	var canvas vg.CanvasWriterTo
	switch kind {
	case "svg":
		canvas = vgsvg.New(width, height)
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(96))}
	case "pdf":
		canvas = outliner{vgpdf.New(width, height)}
	default:
		return fmt.Errorf("cannot draw this as %q", kind)
	}
	paint(draw.New(canvas))
	if kind == "svg" {
		return writeWithFallback(w, canvas)
	}
	_, err := canvas.WriteTo(w)
	return err
}

// writeWithFallback names fonts of the same widths for viewers that lack ours. Text has its quotes escaped, so it cannot match.
func writeWithFallback(w io.Writer, svg io.WriterTo) error {
	const family = `style="font-family:Liberation Sans`
	var text strings.Builder
	if _, err := svg.WriteTo(&text); err != nil {
		return err
	}
	_, err := strings.NewReplacer(family, family+",Arial,Helvetica,sans-serif").WriteString(w, text.String())
	return err
}
