package plots

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

// A place is a position measured from the figure's low corner. Subtracting in
// integers first keeps neighbours apart even near 10^17.
type place [hanan.MaxDim]float64

// A segment is an edge of one of the trees.
type segment struct {
	from, to  int
	axis, net int
	isOnPath  bool
	reach     [2]float64 // the cost from the source to each end, if that is drawn
}

// slanted is the axis of a graph's edge.
const slanted = -1

// A figure is some trees made ready to draw.
type figure struct {
	Options
	results   []*format.Result
	units     format.Units
	dim       int
	origin    [hanan.MaxDim]int64
	extent    place
	points    []rsmt.Point // by vertex
	places    []place
	roles     []role
	labels    []string // for terminals
	terminals int
	segments  []segment
	streets   [][2]place // the edges of a graph, in the tree or not
	joins     [][2]int   // vertices that a shape joins
	blocks    []block
	// floors are the heights of the layers or levels, or nil.
	floors    []float64
	isLayered bool
	isMap     bool // of lines that have courses
	cut       [2]float64
	bands     int // of distances, or 0
	bandWidth float64
}

var errTooFine = errors.New("the trees together have more digits than 64 bits hold")

func newFigure(results []*format.Result, o Options) (*figure, error) {
	f := &figure{Options: o, results: results, dim: dimOf(results[0]), isMap: results[0].Course(0) != nil}
	for _, r := range results {
		f.units.Decimals = max(f.units.Decimals, decimalsOf(r))
		if dimOf(r) != f.dim {
			return nil, errors.New("trees of different dimensions cannot be drawn together, except as a diagram")
		}
	}
	var boxes []sceneBox
	for net, r := range results {
		first, fits := len(f.points), true
		scale := func(p rsmt.Point) rsmt.Point { return rescaled(p, f.units.Decimals-decimalsOf(r), &fits) }
		firstSegment := len(f.segments)
		var courses []course
		if r.Tree.Vertices == nil {
			courses = coursesOf(r)
			boxes = f.addGraph(boxes, r, net, courses)
		} else {
			f.addTree(r, net, scale)
			boxes = appendBoxes(boxes, r, scale)
		}
		if o.Distances {
			f.measureReach(r, f.segments[firstSegment:], courses)
		}
		if err := f.addJoins(r, first); err != nil || !fits {
			return nil, cmp.Or(err, errTooFine)
		}
	}
	f.measure(boxes)
	f.setRoles()
	if err := cmp.Or(f.setFloors(), f.markPath()); err != nil {
		return nil, err
	}
	if o.Distances {
		f.cutIntoBands()
	}
	if len(f.Axes) == 0 && f.dim <= 3 {
		f.Axes = f.mapOrder()[:max(f.dim, 2)]
		if f.dim == 3 && f.floors != nil && f.View == nil {
			f.Axes = nil
		}
	}
	return f, nil
}

// mapOrder returns three axes, of which the first two point east and north if their names tell.
func (f *figure) mapOrder() []int {
	if order := f.results[0].MapOrder(); len(order) == 2 || len(order) == 3 && (order[2] == 2 || f.floors == nil && f.Cut == nil) {
		return append(order, 2)[:3]
	}
	return []int{0, 1, 2}
}

func rescaled(p rsmt.Point, places int, fits *bool) rsmt.Point {
	if places > 0 {
		p = slices.Clone(p)
	}
	for i := range places * len(p) {
		x := &p[i%len(p)]
		*fits = *fits && *x*10/10 == *x
		*x *= 10
	}
	return p
}

func (f *figure) addVertex(p rsmt.Point) {
	f.points, f.roles, f.labels = append(f.points, p), append(f.roles, bend), append(f.labels, "")
}

func (f *figure) addTree(r *format.Result, net int, scale func(rsmt.Point) rsmt.Point) {
	t, first := r.Tree, len(f.points)
	for _, p := range t.Vertices {
		f.addVertex(scale(p))
	}
	for _, e := range t.Edges {
		axis := 0
		for t.Vertices[e[0]][axis] == t.Vertices[e[1]][axis] {
			axis++
		}
		f.segments = append(f.segments, segment{from: first + e[0], to: first + e[1], axis: axis, net: net})
	}
	names := r.VertexNames()
	for i, v := range slices.Backward(t.Terminals) {
		own, name := terminal, ""
		switch {
		case v < 0:
			own, v, name = leftOut, len(f.points)-first, leftOutName(r, i)
			f.addVertex(scale(r.Points[i]))
		case names != nil:
			name = format.Printable(names[v])
		}
		f.roles[first+v], f.labels[first+v] = own, cmp.Or(name, strconv.Itoa(i+1))
	}
	if i := r.Terms.SourcePlace(); 0 <= i && i < len(t.Terminals) {
		f.roles[first+t.Terminals[i]] = source
	}
}

func (f *figure) addJoins(r *format.Result, first int) error {
	if r.Scene == nil || r.Scene.Shapes == nil {
		return nil
	}
	branches, err := r.Branches("")
	for _, b := range branches {
		for i := 1; i < len(b.Vertices); i++ {
			f.joins = append(f.joins, [2]int{first + b.Vertices[0], first + b.Vertices[i]})
		}
	}
	return err
}

// measure sets the origin, and the places of the vertices and of some boxes.
func (f *figure) measure(boxes []sceneBox) {
	all := slices.Clone(f.points)
	for _, b := range boxes {
		all = append(all, b.Lo, b.Hi)
	}
	for axis := range f.dim {
		f.origin[axis] = slices.MinFunc(all, func(p, q rsmt.Point) int { return cmp.Compare(p[axis], q[axis]) })[axis]
	}
	placeOf := func(p rsmt.Point) (at place) {
		for axis, x := range p {
			at[axis] = float64(uint64(x - f.origin[axis]))
			f.extent[axis] = max(f.extent[axis], at[axis])
		}
		return at
	}
	for _, p := range f.points {
		f.places = append(f.places, placeOf(p))
	}
	seen := map[block]bool{} // the nets of a batch share their obstacles
	for _, b := range boxes {
		b.lo, b.hi = placeOf(b.Lo), placeOf(b.Hi)
		if b.kind == street {
			f.streets = append(f.streets, [2]place{b.lo, b.hi})
		} else if !seen[b.block] {
			seen[b.block], f.blocks = true, append(f.blocks, b.block)
		}
	}
	slices.SortStableFunc(f.blocks, func(a, b block) int { return cmp.Compare(a.kind, b.kind) })
}

func (f *figure) setRoles() {
	degree := make([]int, len(f.points))
	for _, s := range f.segments {
		degree[s.from]++
		degree[s.to]++
	}
	for v, r := range f.roles {
		if r.isTerminal() {
			f.terminals++
		} else if degree[v] > 2 {
			f.roles[v] = steinerPoint
		}
	}
}

// height returns the place on the last axis of a coordinate in the file's units.
func (f *figure) height(x float64) float64 {
	const exact = 1 << 20 // rounding to these parts undoes the error of a float
	return math.Round((x*math.Pow10(f.units.Decimals)-float64(f.origin[f.dim-1]))*exact) / exact
}

func (f *figure) setFloors() error {
	f.cut = [2]float64{math.Inf(-1), math.Inf(1)}
	if f.Cut != nil {
		f.cut = [2]float64{f.height(f.Cut[0]), f.height(f.Cut[1])}
	}
	for _, x := range f.Levels {
		f.floors = append(f.floors, f.height(x))
	}
	for _, r := range f.results {
		for i := 0; r.Scene != nil && i < len(r.Scene.Layers); i++ {
			f.isLayered, f.floors = true, append(f.floors, f.height(float64(r.Scene.Layers[i].At)/math.Pow10(r.Decimals)))
		}
	}
	if f.Levels != nil && (f.isLayered || f.dim != 3) {
		return errors.New("levels are for points in three dimensions that are not on layers")
	}
	slices.Sort(f.floors)
	f.floors = slices.Compact(f.floors)
	return nil
}

// markPath finds the edges between two terminals.
func (f *figure) markPath() error {
	if f.Path == nil {
		return nil
	}
	var ends [2]int
	for i, name := range f.Path {
		ends[i] = slices.Index(f.labels, format.Printable(name))
		if ends[i] < 0 || name == "" {
			return fmt.Errorf("the path names %q, which is no terminal", name)
		}
	}
	type arc struct{ to, segment int }
	arcs := make([][]arc, len(f.points))
	link := func(u, v, segment int) {
		arcs[u], arcs[v] = append(arcs[u], arc{v, segment}), append(arcs[v], arc{u, segment})
	}
	for i, s := range f.segments {
		link(s.from, s.to, i)
	}
	for _, j := range f.joins {
		link(j[0], j[1], -1)
	}
	back := map[int]arc{ends[0]: {}}
	for queue := []int{ends[0]}; len(queue) > 0; queue = queue[1:] {
		for _, a := range arcs[queue[0]] {
			if _, seen := back[a.to]; !seen {
				back[a.to], queue = arc{queue[0], a.segment}, append(queue, a.to)
			}
		}
	}
	if _, reached := back[ends[1]]; !reached {
		return errors.New("the ends of the path are in different trees, or one is left out")
	}
	for v := ends[1]; v != ends[0]; v = back[v].to {
		if s := back[v].segment; s >= 0 {
			f.segments[s].isOnPath = true
		}
	}
	return nil
}

// within returns the part of an edge or a box that lies between two heights, if there is any.
func (f *figure) within(heights [2]float64, a, b place) (from, to place, exists bool) {
	last := f.dim - 1
	if a[last] > b[last] {
		a, b = b, a
	}
	from, to = a, b
	from[last], to[last] = max(a[last], heights[0]), min(b[last], heights[1])
	return from, to, from[last] <= to[last]
}

func (f *figure) isWithin(heights [2]float64, at place) bool {
	return heights[0] <= at[f.dim-1] && at[f.dim-1] <= heights[1]
}

// longest returns the greatest extent along some axes; for a single point, one unit of the file.
func (f *figure) longest(axes ...int) (longest float64) {
	for _, axis := range axes {
		longest = max(longest, f.extent[axis])
	}
	return cmp.Or(longest, math.Pow10(min(f.units.Decimals, 15)))
}

// lines returns the coordinates of the Hanan grid along an axis.
func (f *figure) lines(axis int) (lines []float64) {
	for v, at := range f.places {
		if f.roles[v].isTerminal() {
			lines = append(lines, at[axis])
		}
	}
	for _, b := range f.blocks {
		lines = append(lines, b.lo[axis], b.hi[axis])
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

func (f *figure) axisName(axis int) string {
	name := f.results[0].AxisName(axis)
	if f.results[0].InDegrees() && axis < 2 {
		return [...]string{"longitude", "latitude"}[axis]
	}
	if f.isLayered && axis == f.dim-1 && name == format.AxisName(axis) {
		return "layer"
	}
	return shorten(format.Printable(name), maxLabel)
}

// hidden returns the axes that are not among those shown.
func (f *figure) hidden(shown []int) (axes []int) {
	for axis := range f.dim {
		if !slices.Contains(shown, axis) {
			axes = append(axes, axis)
		}
	}
	return axes
}

// coloursAxes reports whether a wire's colour tells its axis. In the plane, its direction says enough.
func (f *figure) coloursAxes() bool {
	return len(f.results) == 1 && f.dim > 2 && f.streets == nil && !f.showsFloors() && !f.Distances
}

func (f *figure) showsFloors() bool { return f.Axes == nil && f.dim == 3 }

// shade returns the place of an edge's colour among shades.
func (f *figure) shade(s segment) int {
	if f.Distances {
		return f.bandShade(int((s.reach[0] + s.reach[1]) / 2 / f.bandWidth))
	}
	if f.coloursAxes() {
		return max(s.axis, 0)
	}
	return s.net % len(axisColours)
}
