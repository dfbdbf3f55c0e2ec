package export

import (
	"slices"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
)

func (w *Writer) putBox(key string, u *Units, b rsmt.Box) {
	w.put(key + "[[")
	w.buffer = append(u.appendPoint(w.buffer, b.Lo, ","), "],["...)
	w.buffer = append(u.appendPoint(w.buffer, b.Hi, ","), "]]"...)
}

func (w *Writer) putBoxes(key string, u *Units, boxes []rsmt.Box) {
	w.putList(key, len(boxes), func(i int) { w.putBox("", u, boxes[i]) })
}

// A sharedText is the JSON of some obstacles that do not change.
type sharedText struct {
	first *rsmt.Box
	count int
	text  string
}

func (w *Writer) putObstacles(r *Result) {
	isShared, start := len(r.Obstacles) > 0 && r.Shared == &r.Obstacles[0], len(w.buffer)
	if isShared && w.obstacles.first == r.Shared && w.obstacles.count == len(r.Obstacles) {
		w.put(w.obstacles.text)
		return
	}
	w.putBoxes(`,"obstacles":`, &r.Units, r.Obstacles)
	if isShared {
		w.obstacles = sharedText{r.Shared, len(r.Obstacles), string(w.buffer[start:])}
	}
}

// putScene writes the keys of a scene as an input has them.
func (w *Writer) putScene(u *Units, s *rsmt.Scene) {
	if s.Layers != nil {
		w.putList(`,"layers":`, len(s.Layers), func(i int) { w.putLayer(u, s.Layers[i], i+1 < len(s.Layers)) })
	}
	if s.Bounds != nil {
		w.putBox(`,"bounds":`, u, *s.Bounds)
	}
	if s.Clearance != 0 {
		w.put(`,"clearance":` + u.coordinate(s.Clearance))
	}
	if s.Solid {
		w.put(`,"solid":true`)
	}
	if s.Regions != nil {
		w.putList(`,"regions":`, len(s.Regions), func(i int) {
			w.putBox(`{"box":`, u, s.Regions[i].Box)
			w.printf(`,"factor":%s}`, decimal.String(s.Regions[i].Factor, u.FactorDecimals))
		})
	}
	if s.Shapes != nil {
		w.putList(`,"shapes":`, len(s.Shapes), func(i int) { w.putShape(u, s.Shapes[i]) })
	}
}

func (w *Writer) putLayer(u *Units, l rsmt.Layer, hasVia bool) {
	w.put(`{"at":` + u.coordinate(l.At))
	if l.Weights != nil {
		w.putList(`,"weights":`, len(l.Weights), func(axis int) {
			if l.Weights[axis] == 0 {
				w.put("null")
			} else {
				w.buffer = decimal.Append(w.buffer, l.Weights[axis], u.WeightDecimals)
			}
		})
	}
	if hasVia {
		w.put(`,"via":` + u.length(l.Via))
	}
	w.put("}")
}

func (w *Writer) putShape(u *Units, shape rsmt.Shape) {
	w.putBoxes(`{"boxes":`, u, shape.Boxes)
	if shape.Name != "" {
		w.put(`,"name":`)
		w.putString(shape.Name)
	}
	if shape.Any {
		w.put(`,"any":true`)
	}
	w.put("}")
}

// opens writes an answer of the ICCAD 2017 contest. Its layers count from 1, and a via joins two neighbours.
func (w *Writer) opens(r *Result) {
	layerOf := func(p rsmt.Point) int {
		return 1 + slices.IndexFunc(r.Scene.Layers, func(l rsmt.Layer) bool { return l.At == p[2] })
	}
	for _, e := range r.Tree.Edges {
		b := wire.Between(r.Tree.Vertices[e[0]], r.Tree.Vertices[e[1]])
		from, to := r.appendPoint(nil, b.Lo[:2], ","), r.appendPoint(nil, b.Hi[:2], ",")
		if axis := wire.Direction(b.Lo, b.Hi); axis < 2 {
			w.printf("%c-line M%d (%s) (%s)\n", "HV"[axis], layerOf(b.Lo), from, to)
		}
		for layer := layerOf(b.Lo); layer < layerOf(b.Hi); layer++ {
			w.printf("Via V%d (%s)\n", layer, from)
		}
	}
}
