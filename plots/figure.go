package plots

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

// A role is what a vertex is to the tree.
type role int

const (
	bend role = iota
	steinerPoint
	terminal
)

// A place is a position measured from the scene's low corner. Subtracting in
// integers first keeps neighbours apart even near 10^17.
type place [hanan.MaxDim]float64

// A segment is an edge along an axis.
type segment struct{ from, to, axis int }

// A scene is a tree made ready to draw.
type scene struct {
	Options
	result   *format.Result
	dim      int
	origin   [hanan.MaxDim]int64
	extent   place
	places   []place // by vertex
	roles    []role
	labels   []string // by vertex, for terminals
	segments []segment
	boxes    [][2]place
}

func newScene(r *format.Result, o Options) *scene {
	t := r.Tree
	s := &scene{Options: o, result: r, dim: r.Dim(), roles: make([]role, len(t.Vertices)), labels: make([]string, len(t.Vertices))}
	all := slices.Clone(t.Vertices)
	for _, b := range r.Obstacles {
		all = append(all, b.Lo, b.Hi)
	}
	for axis := range s.dim {
		s.origin[axis] = slices.MinFunc(all, func(p, q rsmt.Point) int { return cmp.Compare(p[axis], q[axis]) })[axis]
	}
	for _, p := range all {
		var at place
		for axis, x := range p {
			at[axis] = float64(uint64(x - s.origin[axis]))
			s.extent[axis] = max(s.extent[axis], at[axis])
		}
		s.places = append(s.places, at)
	}
	for corners := s.places[len(t.Vertices):]; len(corners) > 0; corners = corners[2:] {
		s.boxes = append(s.boxes, [2]place(corners))
	}
	s.places = s.places[:len(t.Vertices)]
	degree := make([]int, len(t.Vertices))
	for _, e := range t.Edges {
		axis := 0
		for t.Vertices[e[0]][axis] == t.Vertices[e[1]][axis] {
			axis++
		}
		s.segments = append(s.segments, segment{e[0], e[1], axis})
		for _, v := range e {
			degree[v]++
			if degree[v] > 2 {
				s.roles[v] = steinerPoint
			}
		}
	}
	names := r.VertexNames()
	for i, v := range slices.Backward(t.Terminals) {
		s.roles[v], s.labels[v] = terminal, strconv.Itoa(i+1)
		if names != nil && names[v] != "" {
			s.labels[v] = format.Printable(names[v])
		}
	}
	if len(s.Axes) == 0 && s.dim <= 3 {
		s.Axes = []int{0, 1, 2}[:max(s.dim, 2)]
	}
	return s
}

// longest returns the greatest extent along some axes; for a single point, one unit of the file.
func (s *scene) longest(axes ...int) (longest float64) {
	for _, axis := range axes {
		longest = max(longest, s.extent[axis])
	}
	return cmp.Or(longest, math.Pow10(min(s.result.Decimals, 15)))
}

// lines returns the coordinates of the Hanan grid along an axis.
func (s *scene) lines(axis int) (lines []float64) {
	for v, at := range s.places {
		if s.roles[v] == terminal {
			lines = append(lines, at[axis])
		}
	}
	for _, b := range s.boxes {
		lines = append(lines, b[0][axis], b[1][axis])
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

func (s *scene) axisName(axis int) string {
	if columns := s.result.Columns; len(columns) == s.dim && axis < s.dim {
		if _, err := strconv.Atoi(columns[axis]); err != nil {
			return shorten(format.Printable(columns[axis]), maxLabel)
		}
	}
	return format.AxisName(axis)
}

func (s *scene) name() string { return cmp.Or(format.Printable(s.result.Name), "Steiner tree") }

func (s *scene) size() (width, height vg.Length) {
	w := cmp.Or(s.Width, s.Height, 800)
	if s.Width+s.Height == 0 && len(s.Axes) == 0 {
		w = 320 * (s.dim - 1)
	}
	h := float64(w) * 1.04
	if len(s.Axes) == 2 {
		// A flat tree gets a flat picture.
		h = 130 + float64(w-80)*min(max(s.extent[s.Axes[1]]/s.longest(s.Axes[0]), 0.25), 1.1)
	}
	return vg.Length(w) * pixel, vg.Length(cmp.Or(s.Height, int(h))) * pixel
}

// draw paints the whole picture. Its text and marks grow with the canvas.
func (s *scene) draw(c draw.Canvas) {
	p := newPainter(c, s)
	area := p.paintFrame()
	switch len(s.Axes) {
	case 2:
		p.plane(area)
	case 3:
		p.space(area)
	default:
		p.sheet(area)
	}
}
