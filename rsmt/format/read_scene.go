package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// SceneOptions add to each set of points what [rsmt.Scene] describes. Numbers are decimals.
// What they set takes the place of the same in a file, except that regions and shapes add up.
type SceneOptions struct {
	// Layers is their count, or for each "H" (along x), "V" (along y) or "HV". They are numbered from 1.
	Layers []string
	// Via is the cost of all vias, or of each from the lowest up. It defaults to 1.
	Via []string
	// WrongWay is the weight against a layer's direction. Without it, that is forbidden.
	WrongWay string
	// Bounds is a low corner, and then a high one.
	Bounds    []string
	Clearance string
	Solid     bool
	// Regions come from [ReadRegions]. Shapes come from [ReadObstacles]: rows with one name are one shape, and a column "any" marks choices.
	Regions, Shapes *Obstacles
}

func (o *SceneOptions) parse() (s draft.Scene, err error) {
	single, singleErr := decimal.ParseAll("the clearance and the wrong way", cmp.Or(o.Clearance, "0"), cmp.Or(o.WrongWay, "0"))
	vias, viaErr := decimal.ParseAll("the vias", o.Via...)
	s.Bounds, err = decimal.ParseAll("the bounds", o.Bounds...)
	err = cmp.Or(err, singleErr, viaErr)
	if err != nil {
		return s, err
	}
	s.Clearance, s.Solid = single[0], o.Solid
	names, hasDirection := o.Layers, false
	if count, err := strconv.Atoi(strings.Join(names, ",")); err == nil && 0 < count && count <= draft.MaxLayers {
		names = slices.Repeat([]string{"HV"}, count)
	}
	for i, name := range names {
		weights, known := map[string][]decimal.Number{"H": {decimal.One, single[1]}, "V": {single[1], decimal.One}, "HV": nil, "VH": nil}[strings.ToUpper(name)]
		if !known {
			return s, fmt.Errorf("the layers must be a count from 1 to %d, or a list of H, V and HV; %q is neither", draft.MaxLayers, name)
		}
		l := draft.Layer{At: decimal.Number{Digits: int64(i + 1)}, Weights: weights}
		if vias != nil {
			l.Via = &vias[min(i, len(vias)-1)]
		}
		s.Layers, hasDirection = append(s.Layers, l), hasDirection || weights != nil
	}
	switch {
	case vias != nil && (names == nil || len(vias) != 1 && len(vias) != len(names)-1):
		err = errors.New("--via needs --layers, and one cost, or one for each two neighbouring layers")
	case o.WrongWay != "" && (!hasDirection || single[1].Digits <= 0):
		err = errors.New("--wrong-way must be positive, and needs layers with directions, as in --layers H,V")
	case len(s.Bounds)%2 != 0:
		err = errors.New("the bounds need a low corner and then a high one")
	}
	return s, err
}

// sceneOf puts the flags' parts in the place of a file's.
func (in *Instance) sceneOf(d *draft.Draft, o *ReadOptions) draft.Scene {
	s, given := d.Scene, &o.scene
	if s.Layers != nil && given.Layers != nil || s.Bounds != nil && given.Bounds != nil || s.Clearance.Digits != 0 && o.Scene.Clearance != "" {
		in.Notes = append(in.Notes, "the flags take the place of the layers, bounds or clearance in the file")
	}
	if given.Layers != nil {
		s.Layers = given.Layers
	}
	if given.Bounds != nil {
		s.Bounds = given.Bounds
	}
	if o.Scene.Clearance != "" {
		s.Clearance = given.Clearance
	}
	s.Solid, s.Regions, s.Shapes = s.Solid || given.Solid, slices.Clone(s.Regions), slices.Clone(s.Shapes)
	return s
}

// dimOf returns that of a scene, which on layers may be one more than its points have.
func dimOf(d *draft.Draft, s *draft.Scene, o *ReadOptions) int {
	dim := d.Dim
	if s.Layers == nil {
		return dim
	}
	if i := slices.IndexFunc(s.Layers, func(l draft.Layer) bool { return l.Weights != nil }); i >= 0 {
		return len(s.Layers[i].Weights) + 1
	}
	for _, b := range s.Boxes() {
		dim = max(dim, len(b)/2)
	}
	if d.Boxes != nil {
		dim = max(dim, d.Boxes.Dim)
	}
	// Two coordinates are a plane, unless a file's own layers account for the second.
	namesLayers := o.scene.Layers == nil
	for i := 1; i < d.Coords.Len() && dim == 2 && namesLayers; i += 2 {
		namesLayers = slices.ContainsFunc(s.Layers, func(l draft.Layer) bool { return l.At == d.Coords.At(i) })
	}
	if dim == 2 && !namesLayers {
		return 3
	}
	return dim
}

func filesOf(name string, own *draft.Draft, given *Obstacles) []*boxFile {
	if own == nil {
		return given.all()
	}
	return append([]*boxFile{{name, own}}, given.all()...)
}

// takeScene gathers the points, the obstacles and the scene from a file and the options, and scales them.
func (in *Instance) takeScene(src *source.Source, d *draft.Draft, o *ReadOptions) error {
	s := in.sceneOf(d, o)
	for _, own := range [...]*draft.Draft{d.Boxes, d.RegionTable, d.ShapeTable} {
		if own != nil {
			in.Notes = append(in.Notes, (&boxFile{"the boxes", own}).notes(o, "factor", "any")...)
		}
	}
	if d.Dim == 0 && d.ShapeTable != nil {
		d.Dim = d.ShapeTable.Dim
	}
	set := setting{points: d, dim: dimOf(d, &s, o), layers: s.Layers, groupBy: o.GroupBy, byGroup: o.byGroup}
	if set.dim == 0 {
		return src.ErrorAt(d.Line, "there are no points")
	}
	if set.dim != d.Dim && set.dim != d.Dim+1 {
		return src.ErrorAt(d.Line, "the points have %d coordinates, but the layers are for %d and a layer", d.Dim, set.dim-1)
	}
	if err := set.addTables(&s, filesOf(src.Name, d.RegionTable, o.Scene.Regions), filesOf(src.Name, d.ShapeTable, o.Scene.Shapes)); err != nil {
		return err
	}
	obstacles, err := set.gatherObstacles(src.Name, o)
	if err != nil {
		return err
	}
	if d.Points() == 0 && s.Shapes == nil {
		return src.ErrorAt(d.Line, "there are no points")
	}
	whole := &draft.Draft{Dim: set.dim, Coords: d.Coords, Names: d.Names, Terms: d.Terms}
	if set.dim != d.Dim {
		whole.Coords = set.onLowestLayer()
	}
	if err := cmp.Or(set.complete(&s), in.takeCostUnits(&s)); err != nil {
		return src.ErrorAt(0, "%w", err)
	}
	return in.scale(src, whole, obstacles, &s)
}

// gatherObstacles returns those of the file and the options. It reads them only once if they are the same for all sets.
func (set *setting) gatherObstacles(file string, o *ReadOptions) (*obstacleSet, error) {
	d := set.points
	key := fmt.Sprint(set.dim, d.Columns, d.Unit, set.throughLayers(make(draft.Box, 2*set.dim-2)))
	isCommon := d.Corners.Len() == 0 && d.Boxes == nil
	if isCommon && o.common != nil && o.commonKey == key {
		return o.common, nil
	}
	var corners draft.List[decimal.Number]
	var names []string
	own := &draft.Draft{Dim: d.Dim * min(d.Corners.Len(), 1), Corners: d.Corners}
	for _, f := range append([]*boxFile{{file, own}}, filesOf(file, d.Boxes, o.Obstacles)...) {
		err := f.eachBox(*set, func(b draft.Box, attribute func(string) string) error {
			names = append(names, attribute(anyName))
			for _, n := range set.throughLayers(b) {
				corners.Add(n)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	obstacles := newObstacleSet(corners, set.dim)
	obstacles.names = names
	if isCommon && len(o.byGroup) == 0 {
		o.common, o.commonKey, obstacles.isShared = obstacles, key, o.ShareObstacles
	}
	return obstacles, nil
}

func (set *setting) addTables(s *draft.Scene, regions, shapes []*boxFile) error {
	count := len(s.Boxes())
	for _, f := range slices.Concat(regions, shapes) {
		count += f.Corners.Len() / max(2*f.Dim, 1)
		if count > draft.MaxSceneBoxes {
			return f.errorf(0, "the scene is past the limit of %d parts", draft.MaxSceneBoxes)
		}
	}
	for _, f := range regions {
		err := f.eachBox(*set, func(b draft.Box, attribute func(string) string) error {
			factor, err := decimal.ParseAll("the factor", attribute("factor"))
			if err == nil {
				s.Regions = append(s.Regions, draft.Region{Box: b, Factor: factor[0]})
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	for _, f := range shapes {
		numbers := map[string]int{}
		err := f.eachBox(*set, func(b draft.Box, attribute func(string) string) error {
			isChoice, known := map[string]bool{"": false, "0": false, "no": false, "false": false, "1": true, "yes": true, "true": true}[strings.ToLower(attribute("any"))]
			at, isNamed := numbers[attribute("name")]
			if !isNamed || attribute("name") == "" {
				at, s.Shapes = len(s.Shapes), append(s.Shapes, draft.Shape{Name: attribute("name"), Any: isChoice})
				numbers[attribute("name")] = at
			}
			s.Shapes[at].Boxes = append(s.Shapes[at].Boxes, b)
			if !known || isChoice != s.Shapes[at].Any {
				return errors.New(`"any" must be true or false, and the same in all rows of a shape`)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// throughLayers gives a box that names no layer all of them.
func (set *setting) throughLayers(b draft.Box) draft.Box {
	if set.layers == nil || len(b) != 2*(set.dim-1) {
		return b
	}
	return onLayers(b, set.layers[0].At, set.layers[len(set.layers)-1].At)
}

func (set *setting) onLowestLayer() (coords draft.List[decimal.Number]) {
	for i, n := range set.points.Coords.All() {
		coords.Add(n)
		if (i+1)%set.points.Dim == 0 {
			coords.Add(set.layers[0].At)
		}
	}
	return coords
}

// complete gives each box of a scene its last axis. A shape without one lies, like a point, on the lowest layer.
func (set *setting) complete(s *draft.Scene) error {
	s.Bounds = set.throughLayers(s.Bounds)
	for i, r := range s.Regions {
		s.Regions[i].Box = set.throughLayers(r.Box)
	}
	for i := 0; i < len(s.Shapes) && set.layers != nil; i++ {
		s.Shapes[i].Boxes = slices.Clone(s.Shapes[i].Boxes)
		for j, b := range s.Shapes[i].Boxes {
			if len(b) == 2*(set.dim-1) {
				s.Shapes[i].Boxes[j] = onLayers(b, set.layers[0].At, set.layers[0].At)
			}
		}
	}
	for _, b := range s.Boxes() {
		if len(b) != 2*set.dim {
			return fmt.Errorf("a box of the bounds, the regions or the shapes has %d dimensions, but the points have %d", len(b)/2, set.dim)
		}
	}
	return nil
}

func (in *Instance) noteFlatRegions() {
	for i, r := range in.Scene.Regions {
		for axis := range len(r.Box.Lo) - min(len(in.Scene.Layers), 1) {
			if r.Box.Lo[axis] == r.Box.Hi[axis] {
				in.Notes = append(in.Notes, fmt.Sprintf("region %d has no thickness, and so changes nothing", i+1))
				return
			}
		}
	}
}
