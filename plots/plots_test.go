package plots

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"

	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

func solved(t testing.TB, points ...rsmt.Point) *format.Result {
	r := (&format.Instance{Name: "test", Points: points}).Solve(t.Context(), rsmt.Options{Engine: rsmt.HeuristicEngine, TimeLimit: 200e6})
	if r.Err != nil {
		t.Fatal(r.Err)
	}
	return r
}

func random(t testing.TB, dim, count int) *format.Result {
	points, _ := gen.Points(gen.Spec{Kind: gen.Bonn, Dim: dim, Points: count, Seed: 1})
	return solved(t, points...)
}

// A drawing is what was painted, told apart by shape and colour.
type drawing struct {
	size      vg.Point
	wires     []line     // strokes in some colour
	diamonds  []vg.Point // the marks of hidden edges
	terminals []vg.Point
	texts     map[string][]vg.Point
}

func record(r *format.Result, o Options) drawing {
	s, err := newFigure([]*format.Result{r}, o)
	if err != nil {
		panic(err)
	}
	canvas := new(recorder.Canvas)
	d := drawing{texts: map[string][]vg.Point{}}
	d.size.X, d.size.Y = s.size()
	c := draw.NewCanvas(canvas, d.size.X, d.size.Y)
	legendTop := newPainter(c, s).paintFrame().Min.Y
	canvas.Reset()
	s.draw(c)
	var colour color.NRGBA
	for _, action := range canvas.Actions {
		switch a := action.(type) {
		case *recorder.SetColor:
			colour = color.NRGBAModel.Convert(a.Color).(color.NRGBA)
		case *recorder.FillString:
			d.texts[a.String] = append(d.texts[a.String], a.Point)
		case *recorder.Stroke:
			for _, shape := range shapesOf(a.Path, legendTop) {
				if len(shape) == 2 && colour.R != colour.B {
					d.wires = append(d.wires, line(shape))
				} else if len(shape) == 4 && colour.R != colour.B {
					d.diamonds = append(d.diamonds, shape[0].Add(shape[2]).Scale(0.5))
				}
			}
		case *recorder.Fill:
			for _, shape := range shapesOf(a.Path, legendTop) {
				if len(shape) == 4 && colour.R < 0x80 {
					d.terminals = append(d.terminals, shape[0].Add(shape[2]).Scale(0.5))
				}
			}
		}
	}
	return d
}

// shapesOf returns the corners of each part of a path that begins above a height.
func shapesOf(path vg.Path, above vg.Length) (shapes [][]vg.Point) {
	for _, c := range path {
		switch c.Type {
		case vg.MoveComp:
			shapes = append(shapes, []vg.Point{c.Pos})
		case vg.LineComp:
			shapes[len(shapes)-1] = append(shapes[len(shapes)-1], c.Pos)
		}
	}
	return slices.DeleteFunc(shapes, func(s []vg.Point) bool { return s[0].Y < above })
}

func near(a, b vg.Point) bool { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) < 1e-6 }

func (d drawing) hasWire(a, b vg.Point) bool {
	return slices.ContainsFunc(d.wires, func(l line) bool { return near(l[0], a) && near(l[1], b) || near(l[0], b) && near(l[1], a) })
}

func TestPlaneIsTrueToScale(t *testing.T) {
	for _, offset := range []int64{0, 1e17} {
		for _, o := range []Options{{}, {Width: 1200, Height: 300}, {Width: 300, Height: 900}} {
			r := solved(t, rsmt.Point{offset, -offset}, rsmt.Point{offset + 40, -offset}, rsmt.Point{offset + 10, 10 - offset}, rsmt.Point{offset + 33, 7 - offset})
			d := record(r, o)
			origin, unit := d.terminals[0], (d.terminals[1].X-d.terminals[0].X)/40
			at := func(v int) vg.Point {
				p := r.Tree.Vertices[v]
				return origin.Add(vg.Point{X: vg.Length(p[0] - offset), Y: vg.Length(p[1] + offset)}.Scale(unit))
			}
			for _, e := range r.Tree.Edges {
				if unit < 3 || !near(d.terminals[2], at(2)) || !d.hasWire(at(e[0]), at(e[1])) {
					t.Errorf("offset %d, %+v: edge %v is not where a unit of %v puts it", offset, o, e, unit)
				}
			}
			if labels := d.texts["20"]; offset == 0 && !slices.ContainsFunc(labels, func(p vg.Point) bool { return math.Abs(float64(p.X-origin.X-20*unit)) < 12 }) {
				t.Errorf("%+v: the label 20 is at %v, not under x = 20", o, labels)
			}
		}
	}
}

func TestSpaceIsAxonometric(t *testing.T) {
	r := solved(t, rsmt.Point{0, 0, 0}, rsmt.Point{10, 0, 0}, rsmt.Point{0, 10, 0}, rsmt.Point{0, 0, 10})
	d := record(r, Options{View: &View{Azimuth: -30, Elevation: 30}})
	origin := d.wires[0][0]
	top := slices.MaxFunc(d.terminals, func(a, b vg.Point) int { return int(a.Y - b.Y) })
	sin, cos := vg.Length(0.5), vg.Length(math.Sqrt(0.75))
	for axis, direction := range []vg.Point{{X: sin, Y: -sin * cos}, {X: cos, Y: sin * sin}, {Y: cos}} {
		if !d.hasWire(origin, origin.Add(direction.Scale((top.Y-origin.Y)/cos))) {
			t.Errorf("the edge along axis %d is not among %v", axis, d.wires)
		}
	}
}

func TestEveryEdgeIsDrawnOrMarked(t *testing.T) {
	for _, c := range []struct {
		dim, panels int
		axes        []int
	}{{2, 1, nil}, {3, 1, nil}, {3, 1, []int{2, 0}}, {4, 6, nil}, {4, 1, []int{0, 1, 3}}, {5, 10, nil}} {
		r := random(t, c.dim, 20)
		d, edges := record(r, Options{Axes: c.axes, Grid: true, Names: true, HiddenEdges: true}), len(r.Tree.Edges)
		if len(d.wires)+len(d.diamonds) != c.panels*edges || len(d.terminals) != c.panels*20 || c.panels > 1 && len(d.wires) != (c.dim-1)*edges {
			t.Errorf("%+v: %d wires, %d marks and %d terminals for %d edges", c, len(d.wires), len(d.diamonds), len(d.terminals), edges)
		}
	}
}

func TestDegenerateSetsDraw(t *testing.T) {
	for dim := 1; dim <= 5; dim++ {
		at := func(x, rest int64) rsmt.Point { return append(rsmt.Point{x}, slices.Repeat([]int64{rest}, dim-1)...) }
		for _, points := range [][]rsmt.Point{
			{at(5, 5)}, {at(0, 3), at(9, 3), at(4, 3)}, {at(1e17, -1e17), at(1e17+1, 2-1e17)}, {at(-1e17, 0), at(1e17, 1e17)}, {at(math.MaxInt64, math.MinInt64)},
		} {
			r := solved(t, points...)
			d := record(r, Options{Names: true})
			for _, p := range d.terminals {
				if !(p.X > 0 && p.X < d.size.X && p.Y > 0 && p.Y < d.size.Y) {
					t.Errorf("%v: a terminal is at %v", points, p)
				}
			}
			if len(d.terminals) < len(points) || len(points) > 1 && near(d.terminals[0], d.terminals[1]) {
				t.Errorf("%v: the terminals are at %v", points, d.terminals)
			}
		}
	}
}

const hostile = "</script><b>&"

func TestFilesAreWellFormed(t *testing.T) {
	r := random(t, 3, 5)
	r.Name, r.Names = hostile+"\x1b", []string{hostile, "é", "Ω", "中", "(a\\"}
	content := func(kind string) []byte {
		path := filepath.Join(t.TempDir(), "tree."+kind)
		if err := Save(path, r, Options{Names: true, Width: 640, Height: 480}); err != nil {
			t.Fatal(err)
		}
		data, _ := os.ReadFile(path)
		return data
	}
	if image, err := png.Decode(bytes.NewReader(content("png"))); err != nil || image.Bounds().Dx() != 640 || image.Bounds().Dy() != 480 {
		t.Errorf("the PNG is not 640 by 480: %v", err)
	}
	if pdf := content("pdf"); !bytes.HasPrefix(pdf, []byte("%PDF-")) || !bytes.Contains(pdf, []byte("%%EOF")) {
		t.Error("the PDF is not whole")
	}
	var texts []string
	for decoder := xml.NewDecoder(bytes.NewReader(content("svg"))); ; {
		token, err := decoder.Token()
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		} else if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
	}
	if !slices.Contains(texts, hostile) || !slices.Contains(texts, hostile+`\x1b`) {
		t.Errorf("the names are not among the SVG's texts: %q", texts)
	}
	if page := string(content("html")); strings.Contains(page, "<b>") || strings.Count(page, "</script>") != 2 {
		t.Error("a name became markup")
	}
}

func TestRefusalsLeaveNoFile(t *testing.T) {
	dir, good, broken := t.TempDir(), random(t, 3, 5), random(t, 3, 5)
	broken.Tree.Edges[0][1] = 99
	for _, err := range []error{
		Save(filepath.Join(dir, "a.bmp"), good, Options{}), Save(filepath.Join(dir, "a.svg"), good, Options{Axes: []int{0, 3}}),
		Save(filepath.Join(dir, "a.svg"), good, Options{Width: 5}), Save(filepath.Join(dir, "a.svg"), broken, Options{}),
		Save(filepath.Join(dir, "a.svg"), &format.Result{Tree: new(rsmt.Tree)}, Options{}), SaveTimings(filepath.Join(dir, "a.svg"), nil),
	} {
		if left, _ := os.ReadDir(dir); err == nil || len(left) > 0 {
			t.Errorf("got %v, and the files %v", err, left)
		}
	}
}

func BenchmarkTenThousandPoints(b *testing.B) {
	for _, dim := range []int{2, 3, 5} {
		r := random(b, dim, 10_000)
		for _, kind := range []string{"svg", "png", "pdf", "html"} {
			b.Run(string(rune('0'+dim))+"D/"+kind, func(b *testing.B) {
				for b.Loop() {
					if err := Write(io.Discard, kind, r, Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
