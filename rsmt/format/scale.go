package format

import (
	"errors"
	"math"
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// This file turns the decimals of points and scenes into integers.

// An extent is what the choice of a scale needs to know of some coordinates.
type extent struct {
	lo, hi  [hanan.MaxDim]float64
	count   int
	places  int
	rounded bool
}

// add takes the coordinates of each point in turn.
func (e *extent) add(n decimal.Number, dim int) {
	axis, x := e.count%dim, n.Float()
	if e.count < dim {
		e.lo[axis], e.hi[axis] = x, x
	}
	e.lo[axis], e.hi[axis] = min(e.lo[axis], x), max(e.hi[axis], x)
	e.places, e.rounded = max(e.places, n.Places()), e.rounded || n.Rounded
	e.count++
}

// An obstacleSet is the corners of some boxes, which the sets of a batch may have in common.
type obstacleSet struct {
	extent
	corners draft.List[decimal.Number]
	names   []string
	sides   [hanan.MaxDim]float64 // their sums
	// scaled is nil, or has them with so many decimals.
	scaled   []rsmt.Box
	decimals int
	isShared bool
}

func newObstacleSet(corners draft.List[decimal.Number], dim int) *obstacleSet {
	o := &obstacleSet{corners: corners}
	for i, n := range corners.All() {
		o.add(n, dim)
		if i/dim%2 == 1 {
			o.sides[i%dim] += math.Abs(n.Float() - corners.At(i-dim).Float())
		}
	}
	return o
}

func (o *obstacleSet) scale(r *ruler, dim int) []rsmt.Box {
	if o.isShared && o.scaled != nil && o.decimals == r.places && r.raised[0] == nil {
		return o.scaled
	}
	var boxes []rsmt.Box
	for corners := range slices.Chunk(r.points(&o.corners, dim), 2) {
		boxes = append(boxes, ordered(corners[0], corners[1]))
	}
	if r.raised[0] == nil {
		o.scaled, o.decimals = boxes, r.places
	}
	return boxes
}

// scale fills in the points, the obstacles and any scene, at the finest scale that they need and that fits.
func (in *Instance) scale(src *source.Source, d *draft.Draft, o *obstacleSet, s *draft.Scene) error {
	e := o.extent
	for _, n := range d.Coords.All() {
		e.add(n, d.Dim)
	}
	for _, n := range slices.Concat(s.Boxes()...) {
		e.add(n, d.Dim)
	}
	for _, n := range lengthsOf(s) {
		e.places, e.rounded = max(e.places, n.Places()), e.rounded || n.Rounded
	}
	largest, length := in.magnitudes(d.Dim, o, s, &e)
	excess, share := e.places+int(math.Ceil(math.Log10(max(length, 1)/roomyLength))), 0.0
	hasBoxes := !s.IsEmpty() || o.count > 0
	if excess > 0 && hasBoxes {
		share = in.roundCosts(s, excess)
		largest, length = in.magnitudes(d.Dim, o, s, &e)
	}
	terms, costPlaces := termScaleOf(&d.Terms), in.WeightDecimals+in.FactorDecimals
	in.Decimals = terms.finest(max(e.places, terms.places-costPlaces), largest, length+terms.sum*math.Pow10(costPlaces))
	in.noteRoundedDetours(terms, e.places)
	if share > 0 {
		in.noteRoundedCosts(share * min(length*math.Pow10(in.Decimals), roomyLength))
	}
	r := newRuler(in.Decimals, s.Clearance)
	if e.rounded || in.Decimals < e.places {
		var drift int64
		var err error
		if hasBoxes { // points in open space need no order
			drift, err = r.keepOrder(d.Dim, s, &d.Coords, &o.corners)
		}
		if err != nil {
			return src.ErrorAt(0, "%w", err)
		}
		// Each point moves by at most half a unit and the drift on each axis, and a tree can follow it for that much.
		var step rsmt.Length
		for axis := range d.Dim {
			step += rsmt.Length(min(float64(in.Units.view().Weight(axis))*in.dearestRate(s)*float64(1+2*drift), float64(rsmt.MaxLength/hanan.MaxDim)))
		}
		in.noteRounding("coordinates", min(step, rsmt.MaxLength/rsmt.Length(e.count))*rsmt.Length(e.count/d.Dim))
	}
	in.Points, in.Obstacles, in.obstacleNames = r.points(&d.Coords, d.Dim), o.scale(r, d.Dim), o.names
	if o.isShared && o.count > 0 {
		in.shared = &in.Obstacles[0]
	}
	if d.Names != nil {
		in.Names = make([]string, len(in.Points))
		copy(in.Names, d.Names)
	}
	if err := in.scaleScene(s, r); err != nil {
		return src.ErrorAt(0, "%w", err)
	}
	return nil
}

// magnitudes returns that of the largest coordinate, and of a tree that crosses the whole for each terminal and goes round each obstacle.
func (in *Instance) magnitudes(dim int, o *obstacleSet, s *draft.Scene, e *extent) (largest, length float64) {
	crossings, margin := max((e.count-o.count)/dim-1, 1)+min(o.count, 1), 2*s.Clearance.Float()
	for axis := range dim {
		size := max(-e.lo[axis], e.hi[axis])
		wire := (e.hi[axis]-e.lo[axis]+margin+size*1e-15)*float64(crossings) + o.sides[axis] + margin*float64(o.count/dim)
		largest, length = max(largest, size), length+wire*float64(in.Units.view().Weight(axis))
	}
	for _, l := range s.Layers {
		largest = max(largest, math.Abs(l.At.Float()))
	}
	length += float64(max(len(s.Layers)-1, 0)) // a via through them all, whether a tree takes it or not
	if !s.IsEmpty() {
		largest *= 4 // as spec.Farthest says
	}
	return largest, length * in.dearestRate(s)
}

// dearestRate returns the most by which a scene multiplies a length, as an integer.
func (u *Units) dearestRate(s *draft.Scene) float64 {
	weights, factors := costsOf(s)
	rate := math.Pow10(u.FactorDecimals)
	if s.Layers != nil {
		rate *= math.Pow10(u.WeightDecimals)
	}
	for _, costs := range [...][]decimal.Number{weights, factors} {
		dearest := 1.0
		for _, n := range costs {
			dearest = max(dearest, n.Float())
		}
		rate *= dearest
	}
	return rate
}

// costsOf returns the weights and vias of a scene, and its factors.
func costsOf(s *draft.Scene) (weights, factors []decimal.Number) {
	for _, l := range s.Layers {
		weights = append(weights, l.Weights...)
		if l.Via != nil {
			weights = append(weights, *l.Via)
		}
	}
	for _, r := range s.Regions {
		factors = append(factors, r.Factor)
	}
	return weights, factors
}

// takeCostUnits finds their decimal places.
func (u *Units) takeCostUnits(s *draft.Scene) error {
	if s.Layers != nil && u.Weights != nil {
		return errors.New("layers have their own weights, and take none beside them")
	}
	weights, factors := costsOf(s)
	for _, n := range weights {
		u.WeightDecimals = max(u.WeightDecimals, n.Places())
	}
	for _, n := range factors {
		u.FactorDecimals = max(u.FactorDecimals, n.Places())
	}
	return nil
}

// lengthsOf returns those of a scene that are no corners of boxes.
func lengthsOf(s *draft.Scene) []decimal.Number {
	lengths := []decimal.Number{s.Clearance}
	for _, l := range s.Layers {
		lengths = append(lengths, l.At)
	}
	return lengths
}

func (r *ruler) points(list *draft.List[decimal.Number], dim int) []rsmt.Point {
	coords, points := make([]int64, list.Len()), make([]rsmt.Point, list.Len()/dim)
	for i := range points {
		points[i] = coords[i*dim : (i+1)*dim : (i+1)*dim]
		for axis := range dim {
			points[i][axis] = r.place(axis, list.At(i*dim+axis))
		}
	}
	return points
}

// ordered makes a box of two opposite corners, which it changes.
func ordered(a, b rsmt.Point) rsmt.Box {
	for axis, x := range a {
		a[axis], b[axis] = min(x, b[axis]), max(x, b[axis])
	}
	return rsmt.Box{Lo: a, Hi: b}
}

// scaleScene sets the instance's scene, if it has one.
func (in *Instance) scaleScene(s *draft.Scene, r *ruler) error {
	if s.IsEmpty() {
		return nil
	}
	box := func(numbers draft.Box) rsmt.Box {
		dim, corners := len(numbers)/2, make(rsmt.Point, len(numbers))
		for i, n := range numbers {
			corners[i] = r.place(i%dim, n)
		}
		return ordered(corners[:dim:dim], corners[dim:])
	}
	scene := &rsmt.Scene{Clearance: r.clearance, Solid: s.Solid, Ambient: r.scaled(decimal.One, in.FactorDecimals)}
	in.Scene = scene
	if s.Bounds != nil {
		scene.Bounds = new(box(s.Bounds))
	}
	for _, region := range s.Regions {
		scene.Regions = append(scene.Regions, rsmt.Region{Box: box(region.Box), Factor: r.scaled(region.Factor, in.FactorDecimals)})
	}
	for i, shape := range s.Shapes {
		scene.Shapes = append(scene.Shapes, rsmt.Shape{Name: shape.Name, Any: shape.Any})
		for _, b := range shape.Boxes {
			scene.Shapes[i].Boxes = append(scene.Shapes[i].Boxes, box(b))
		}
	}
	last := max(in.Dim()-1, 0)
	for i, l := range s.Layers {
		layer := rsmt.Layer{At: r.place(last, l.At)}
		if l.Weights == nil {
			l.Weights = slices.Repeat([]decimal.Number{decimal.One}, last)
		}
		for _, w := range l.Weights {
			layer.Weights = append(layer.Weights, r.scaled(w, in.WeightDecimals))
		}
		if i+1 < len(s.Layers) {
			via, places := r.place(last, s.Layers[i+1].At)-layer.At, in.Decimals
			if l.Via != nil {
				via, places = r.scaled(*l.Via, in.WeightDecimals), in.WeightDecimals
			}
			layer.Via = rsmt.Length(r.scaled(decimal.Number{Digits: via}, in.lengthDecimals()-places))
		}
		scene.Layers = append(scene.Layers, layer)
	}
	in.noteFlatRegions()
	return r.err
}
