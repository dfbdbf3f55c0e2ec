package plots

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

type vector [3]float64

func (a vector) dot(b vector) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// with returns a with one coordinate changed.
func (a vector) with(i int, x float64) vector {
	a[i] = x
	return a
}

// A camera shows three axes of the figure, in parallel projection and at one scale.
type camera struct {
	*painter
	right, up, toward vector
	lo, hi            vector // the frame
	back, front       vector // its farthest and nearest corners
	centre            vg.Point
	scale             float64
	stretch           vector
}

func (f *figure) view() View { return *cmp.Or(f.View, &View{Azimuth: -60, Elevation: 25}) }

// stretch returns by how much an axis is drawn longer. Layers are pulled apart, since their heights are no lengths.
func (f *figure) stretch(axis int) float64 {
	const stackHeight = 0.6
	if !f.isLayered || axis != f.dim-1 || f.extent[axis] == 0 {
		return f.mapStretch(axis)
	}
	return stackHeight * f.longest(f.hidden([]int{axis})...) / f.extent[axis]
}

func newCamera(p *painter, area vg.Rectangle) *camera {
	sinA, cosA := math.Sincos(p.view().Azimuth * math.Pi / 180)
	sinE, cosE := math.Sincos(p.view().Elevation * math.Pi / 180)
	c := &camera{
		painter: p, centre: area.Min.Add(area.Max).Scale(0.5),
		right: vector{-sinA, cosA, 0}, up: vector{-sinE * cosA, -sinE * sinA, cosE}, toward: vector{cosE * cosA, cosE * sinA, sinE},
	}
	var longest, width, height float64
	for i, axis := range p.Axes {
		c.stretch[i] = p.stretch(axis)
		longest = max(longest, p.extent[axis]*c.stretch[i])
	}
	longest = cmp.Or(longest, p.longest())
	for i, extent := range c.vectorOf(p.extent) {
		pad := max(longest*0.04, (longest*0.25-extent)/2)
		c.lo[i], c.hi[i] = -pad, extent+pad
		c.back[i], c.front[i] = c.lo[i], c.hi[i]
		if c.toward[i] < 0 {
			c.back[i], c.front[i] = c.hi[i], c.lo[i]
		}
		width, height = width+math.Abs(c.right[i])*(c.hi[i]-c.lo[i]), height+math.Abs(c.up[i])*(c.hi[i]-c.lo[i])
	}
	c.scale = min(float64(max(area.Size().X, 1))/width, float64(max(area.Size().Y, 1))/height)
	return c
}

func (c *camera) vectorOf(at place) vector {
	return vector{at[c.Axes[0]] * c.stretch[0], at[c.Axes[1]] * c.stretch[1], at[c.Axes[2]] * c.stretch[2]}
}

func (c *camera) locate(at place) vg.Point { return c.project(c.vectorOf(at)) }

func (c *camera) project(v vector) vg.Point {
	for i := range v {
		v[i] -= (c.lo[i] + c.hi[i]) / 2
	}
	return c.centre.Add(vg.Point{X: vg.Length(v.dot(c.right) * c.scale), Y: vg.Length(v.dot(c.up) * c.scale)})
}

// nearness is 0 at the back corner of the frame, and 1 at the front one.
func (c *camera) nearness(v vector) float64 {
	return (v.dot(c.toward) - c.back.dot(c.toward)) / (c.front.dot(c.toward) - c.back.dot(c.toward))
}

// face returns the corners of a box's face across axis i, at the given coordinate.
func (c *camera) face(lo, hi vector, i int, x float64) []vg.Point {
	lo, hi = lo.with(i, x), hi.with(i, x)
	j := (i + 1) % 3
	return []vg.Point{c.project(lo), c.project(lo.with(j, hi[j])), c.project(hi), c.project(hi.with(j, lo[j]))}
}

// space draws three axes. What is nearer is darker and thicker, and covers what is behind.
func (p *painter) space(area vg.Rectangle) {
	gutters := p.gutters()
	inner := vg.Rectangle{Min: area.Min.Add(vg.Point{X: gutters.X + p.em, Y: gutters.Y}), Max: area.Max.Sub(vg.Point{X: gutters.X - p.em, Y: p.em / 2})}
	c := newCamera(p, inner)
	p.sizeMarks(inner.Size().X)
	c.paintWalls()
	c.paintBlocks()
	c.paintStreets(c.locate)
	c.paintShadow()
	labels, lines := c.paintTree()
	if p.Names {
		p.paintNames(append(labels, p.blockLabels(p.cut, c.locate)...), lines, area)
	}
}

// paintBlocks draws the faces that are turned to the viewer. The more obstacles there are, the fainter is each.
func (c *camera) paintBlocks() {
	for _, b := range c.blocks {
		from, to, exists := c.within(c.cut, b.lo, b.hi)
		lo, hi, l := c.vectorOf(from), c.vectorOf(to), c.lookOf(b.kind, c.haze())
		for i := 0; i < len(lo) && exists; i++ {
			c.paintFace(l, c.face(lo, hi, i, map[bool]float64{true: lo[i], false: hi[i]}[c.toward[i] < 0])...)
		}
	}
}

// paintWalls draws the three far faces of the frame, with the rulers along their rims.
func (c *camera) paintWalls() {
	for i := range c.back {
		c.fill(grey([...]uint8{0xf8, 0xfb, 0xf3}[i]), obstacleEdge, c.face(c.lo, c.hi, i, c.back[i])...)
	}
	for i, axis := range c.Axes {
		foreshortening := math.Hypot(c.right[i], c.up[i])
		r := c.spacedRuler(axis, c.lo[i]/c.stretch[i], c.hi[i]/c.stretch[i], c.scale*c.stretch[i]*max(foreshortening, 0.01))
		var across []float64
		for j, t := range r.ticks {
			across, r.ticks[j].at = append(across, t.at), t.at*c.stretch[i]
		}
		if c.Grid {
			across = c.lines(axis)
		}
		var lines []line
		for _, x := range across {
			x *= c.stretch[i]
			for _, j := range [...]int{(i + 1) % 3, (i + 2) % 3} {
				lines = append(lines, line{c.project(c.back.with(i, x)), c.project(c.back.with(i, x).with(j, c.front[j]))})
			}
		}
		c.stroke(rule, c.em/22, lines...)
		if foreshortening > 0.1 {
			c.paintRuler(i, r)
		}
	}
}

// paintRuler labels axis i along the rim of the frame: its lower one, or for the upright axis, its left one.
func (c *camera) paintRuler(i int, r ruler) {
	j, k := (i+1)%3, (i+2)%3
	rims := []vector{c.back.with(j, c.front[j]), c.back.with(k, c.front[k])}
	along := vg.Point{X: vg.Length(c.right[i]), Y: vg.Length(c.up[i])}.Scale(1 / vg.Length(math.Hypot(c.right[i], c.up[i])))
	out := vg.Point{X: along.Y, Y: -along.X}
	if out.Y > 1e-6 || out.Y > -1e-6 && out.X > 0 {
		out = out.Scale(-1)
	}
	rim := slices.MaxFunc(rims, func(a, b vector) int { return cmp.Compare(c.project(a).Dot(out), c.project(b).Dot(out)) })
	// put writes beside the rim, and returns how far out the text reaches.
	put := func(style text.Style, words string, x float64, from vg.Length) vg.Length {
		half := (vg.Length(math.Abs(float64(out.X)))*style.Width(words) + vg.Length(math.Abs(float64(out.Y)))*c.em) / 2
		at := c.project(rim.with(i, x)).Add(out.Scale(from + half))
		room := style.Width(words)/2 + c.em/4
		at.X = min(max(at.X, c.canvas.Min.X+room), c.canvas.Max.X-room)
		c.canvas.FillText(style, at, words)
		return from + 2*half
	}
	reach := c.em
	for _, t := range r.ticks {
		foot := c.project(rim.with(i, t.at))
		c.stroke(faint, c.em/18, line{foot, foot.Add(out.Scale(c.em * 0.35))})
		reach = max(reach, put(c.tickStyle(text.XCenter, text.YCenter), t.label, t.at, c.em*0.6))
	}
	style := textStyle(c.em*1.15, axisColours[c.Axes[i]], text.XCenter, text.YCenter)
	if len(r.title) <= 2 {
		put(style, r.title, (c.lo[i]+c.hi[i])/2, reach+c.em*0.5)
		return
	}
	style.Rotation = math.Atan(float64(along.Y / along.X))
	c.canvas.FillText(style, c.project(rim.with(i, (c.lo[i]+c.hi[i])/2)).Add(out.Scale(reach+c.em)), r.title)
}

// maxShadowed is the most terminals for which a shadow helps more than it clutters.
const maxShadowed = 100

// paintShadow draws the tree's shadow on the floor, and for a small tree, a plumb line from each terminal.
func (c *camera) paintShadow() {
	if c.terminals > maxShadowed || c.blocks != nil || c.Cut != nil {
		return
	}
	floor := func(v int) vg.Point { return c.project(c.vectorOf(c.places[v]).with(2, c.back[2])) }
	var shadow, plumbs []line
	for _, s := range c.segments {
		shadow = append(shadow, line{floor(s.from), floor(s.to)})
	}
	for v, r := range c.roles {
		if r.isTerminal() && c.terminals <= maxShadowed/4 {
			plumbs = append(plumbs, line{c.project(c.vectorOf(c.places[v])), floor(v)})
		}
	}
	c.stroke(grey(0xd2), c.mark*0.45, shadow...)
	c.stroke(grey(0xc4), c.mark*0.14, plumbs...)
}

// depthLayers is the number of slices, back to front, in which the tree is painted.
const depthLayers = 24

func (c *camera) paintTree() (labels []label, lines []line) {
	type layer struct {
		wires
		marks [roleCount][]vg.Point
	}
	var layers [depthLayers]layer
	depth := make([]int, len(c.places))
	for v, at := range c.places {
		depth[v] = min(max(int(c.nearness(c.vectorOf(at))*depthLayers), 0), depthLayers-1)
	}
	top := slices.Clone(depth) // a mark goes over all its edges
	for _, s := range c.segments {
		d := (depth[s.from] + depth[s.to]) / 2
		top[s.from], top[s.to] = max(top[s.from], d), max(top[s.to], d)
		if from, to, exists := c.within(c.cut, c.places[s.from], c.places[s.to]); exists {
			lines = append(lines, line{c.locate(from), c.locate(to)})
			layers[d].add(c.figure, s, lines[len(lines)-1], c.Axes...)
		}
	}
	for v, r := range c.roles {
		if r.isTerminal() { // nor is it hidden by a branch right beside it
			top[v] = min(top[v]+3, depthLayers-1)
		}
		if at := c.locate(c.places[v]); c.isWithin(c.cut, c.places[v]) && c.marks(r) {
			layers[top[v]].marks[r], labels = append(layers[top[v]].marks[r], at), append(labels, label{at, c.labels[v]})
		}
	}
	for d := range layers {
		c.paintPath(layers[d].path)
	}
	for d := range layers {
		near := (float64(d) + 0.5) / depthLayers
		size, haze := c.mark*vg.Length(0.65+0.65*near), 0.55*max(0.75-near, 0)
		c.paintWires(&layers[d].wires, size, haze, c.Axes...)
		for r, places := range layers[d].marks {
			c.vertices(role(r), paler(ink, haze), size, places...)
		}
	}
	return labels, lines
}
