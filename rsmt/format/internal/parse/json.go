package parse

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/gis"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
	"github.com/steiner/steiner/rsmt/format/internal/table"
)

var axisKeys = []string{"x", "y", "z", "w", "v"}

type jsonReader struct {
	*source.Source
	table.Options
	noted    map[string]bool // keys
	document jsonread.Document
	fields   [][]byte
	layered  layered
}

// JSON reads arrays of points, objects with "name" and "points", or arrays of
// those. A point is an array, or an object whose keys are the columns asked for, or are
// x, y, z, w, v. Such objects, one a line, make a single instance.
// So does GeoJSON. A list of points or boxes may also be a table, with "columns" and "data".
func JSON(s *source.Source, o table.Options, emit draft.Emit) error {
	s.MaxLine = jsonread.MaxInput
	r := jsonReader{Source: s, Options: o, noted: map[string]bool{}}
	var loose *draft.Draft
	var places *gis.Layer
	for r.document = range jsonread.Documents(s) {
		switch v := r.document.Value; {
		case loose != nil && r.document.Err != nil:
			return r.document.Err
		case r.document.Err != nil:
			if s.Err() != nil || !emit(&draft.Draft{Err: r.document.Err}) {
				return s.Err()
			}
		case places != nil || loose == nil && gis.IsGeoJSON(v):
			if places == nil {
				loose = &draft.Draft{Line: r.document.Line, Columns: r.Columns}
				places = &gis.Layer{Source: s, Visit: func(shape gis.Shape) error { return r.addShape(loose, shape) }}
			}
			if err := places.Add(r.document); err != nil {
				return err
			}
		case loose != nil || r.isPoint(v):
			loose = cmp.Or(loose, &draft.Draft{Line: r.document.Line, Columns: r.Columns})
			if err := r.addPoint(loose, v); err != nil {
				return r.at(v, err)
			}
		case v.IsList() && v.First() != nil && !r.isPoint(v.First()):
			for item := range v.Items() {
				if !emit(r.instance(item)) {
					return nil
				}
				// Counting lines from here on keeps a long list linear.
				r.document.Line, r.document.Value = r.document.LineOf(item), r.document.Value[cap(r.document.Value)-cap(item):]
			}
		default:
			if !emit(r.instance(v)) {
				return nil
			}
		}
	}
	if places != nil {
		noteLayer(loose, places)
	}
	if loose != nil && s.Err() == nil {
		emit(loose)
	}
	return s.Err()
}

func (r *jsonReader) at(v jsonread.Value, err error) error { return r.document.Place(r.Source, v, err) }

func (r *jsonReader) isPoint(v jsonread.Value) bool {
	if v.IsObject() {
		for key := range v.Members() {
			if slices.Contains(r.Columns, key) || strings.EqualFold(key, "x") {
				return v.Member("points") == nil
			}
		}
		return false
	}
	first := v.First()
	return first != nil && !first.IsList() && !first.IsObject()
}

func (r *jsonReader) instance(v jsonread.Value) *draft.Draft {
	d, points := &draft.Draft{Line: r.document.LineOf(v), Columns: r.Columns}, v
	var names, weights, obstacles jsonread.Value
	var ofScene map[string]jsonread.Value
	hasTerms := false
	if v.IsObject() {
		points = nil
		for key, value := range v.Members() {
			key = strings.ToLower(key)
			switch {
			case string(value) == "null":
			case key == "name":
				d.Name = string(value.Text())
			case key == "points":
				points = value
			case (key == "columns" || key == "data") && isTable(v):
				points = v
			case key == "names":
				names = value
			case key == "weights":
				weights = value
			case key == "obstacles":
				obstacles = value
			case slices.Contains(SceneKeys, key):
				if ofScene == nil {
					ofScene = map[string]jsonread.Value{}
				}
				ofScene[key] = value
			case slices.Contains(termKeys, key), slices.Contains(reservedKeys, key):
				hasTerms = true
			default:
				r.leaveOut(d, key)
			}
		}
	}
	o := r.Options
	if ofScene != nil {
		d.Err = r.readScene(d, ofScene)
		if d.Scene.Layers != nil && o.LowestLayer == nil {
			o.LowestLayer = &d.Scene.Layers[0].At
		}
	}
	switch {
	case d.Err != nil, points == nil && ofScene["shapes"] != nil && v.Member("status") == nil:
	case isTable(points):
		o.Weighted = o.Weighted || weights != nil
		d, points = r.readTable(points, o, d), nil
	case points == nil && v.Member("status") != nil:
		d.Err = r.at(v, errors.New("this is a result, not an input"))
	case points == nil && v.Member("nodes") != nil:
		d.Err = r.at(v, errors.New("this is a graph in JSON, which is not read; "+viaEdgeList))
	case !points.IsList():
		d.Err = r.at(v, errors.New(`expected an array of points, or an object with one as "points"; for points with other keys than x and y, give --columns`))
	}
	r.layered = layered{}
	if o.LowestLayer != nil && r.Columns == nil {
		r.layered = layeredOf(points, *o.LowestLayer)
	}
	for p := range points.Items() {
		if d.Err == nil {
			if err := r.addPoint(d, p); err != nil {
				d.Err = r.at(p, fmt.Errorf("point %d: %w", d.Points()+1, err))
			}
		}
	}
	if names != nil && d.Err == nil {
		d.Names = nil
		for name := range names.Items() {
			d.Names = append(d.Names, string(name.Text()))
			if len(d.Names) > d.Points() {
				break
			}
		}
		if len(d.Names) != d.Points() {
			d.Err = r.at(names, fmt.Errorf("the names are not as many as the %d points", d.Points()))
		}
	}
	if d.Dim == 0 && len(d.Scene.Shapes) > 0 && len(d.Scene.Shapes[0].Boxes) > 0 {
		d.Dim = len(d.Scene.Shapes[0].Boxes[0]) / 2
	}
	if weights != nil && d.Err == nil {
		d.Err = r.readWeights(d, weights)
	}
	if obstacles != nil && d.Err == nil {
		d.Err = r.readObstacles(d, obstacles)
	}
	if hasTerms && d.Err == nil {
		d.Err = r.readTerms(d, v)
	}
	return d
}

func (r *jsonReader) leaveOut(d *draft.Draft, key string) {
	r.Ledger.Key(key, ledger.Unused)
	r.noteKey(d, key, "the key %q was left out")
}

// maxNotedKeys keeps a file with ever new keys from filling the screen.
const maxNotedKeys = 10

// noteKey mentions a key, once in a file.
func (r *jsonReader) noteKey(d *draft.Draft, key, format string) {
	if !r.noted[key] && len(r.noted) < maxNotedKeys {
		r.noted[key] = true
		d.Note(format, key)
	}
}

func (r *jsonReader) readWeights(d *draft.Draft, weights jsonread.Value) error {
	if weights.IsObject() {
		return r.readNamedWeights(d, weights)
	}
	for w := range weights.Items() {
		d.Weights = append(d.Weights, string(w.Text()))
		if len(d.Weights) > d.Dim {
			break
		}
	}
	if !weights.IsList() || len(d.Weights) != d.Dim {
		return r.at(weights, fmt.Errorf(`"weights" must be an array with a number for each of the %d axes`, d.Dim))
	}
	return nil
}

// readObstacles reads boxes as results have them, or with their corners run together.
func (r *jsonReader) readObstacles(d *draft.Draft, boxes jsonread.Value) error {
	errShape := errors.New(`"obstacles" must be an array of boxes, each an array of its low and its high corner`)
	if isTable(boxes) {
		d.Boxes = r.readBoxTable(boxes)
		return d.Boxes.Err
	}
	if !boxes.IsList() {
		return r.at(boxes, errShape)
	}
	// On layers, the boxes may have one coordinate more than the points, or one less.
	if first := boxes.First(); first != nil && (d.Scene.Layers != nil || r.LowestLayer != nil || d.Dim == 0) {
		box := new(sceneReader).box(first, first)
		d.Boxes = &draft.Draft{Line: r.document.LineOf(boxes), Dim: min(len(box)/2, hanan.MaxDim)}
		d = d.Boxes
	}
	for box := range boxes.Items() {
		r.fields = r.fields[:0]
		wellFormed := box.IsList()
		for corner := range box.Items() {
			before := len(r.fields)
			if corner.IsList() {
				r.appendFields(corner)
				wellFormed = wellFormed && len(r.fields)-before == d.Dim
			} else {
				r.fields = append(r.fields, corner.Text())
			}
			if len(r.fields) > 2*d.Dim {
				break
			}
		}
		if !wellFormed {
			return r.at(box, errShape)
		}
		if err := d.AddBox(r.fields); err != nil {
			return r.at(box, err)
		}
	}
	return nil
}

func (r *jsonReader) appendFields(list jsonread.Value) {
	for c := range list.Items() {
		r.fields = append(r.fields, c.Text())
		if len(r.fields) > 2*hanan.MaxDim {
			return
		}
	}
}

// A label is the name, the group and the terms that an object's keys give a point.
type label struct {
	name, group []byte
	values      [draft.TermCount][]byte
}

func (r *jsonReader) labelOf(d *draft.Draft, object jsonread.Value) (l label) {
	for key, value := range object.Members() {
		role := ledger.Unused
		switch {
		case r.Terms.Has(key):
			for term, name := range r.Terms {
				if strings.EqualFold(key, name) {
					l.values[term], role = append([]byte{}, value.Text()...), ledger.Role(draft.Term(term).Noun())
				}
			}
		case string(value) == "null":
			continue
		case r.GroupBy != "" && strings.EqualFold(key, r.GroupBy):
			l.group, role = value.Text(), ledger.Group
		case strings.EqualFold(key, "name") || strings.EqualFold(key, "label") || strings.EqualFold(key, "id") && l.name == nil:
			l.name, role = value.Text(), ledger.Name
		case r.GroupBy == "" && len(key) > 1 && table.IsGroupName(key):
			r.noteKey(d, key, "all points were joined in one tree; for a tree for each %[1]q, use --group-by '%[1]s'")
		}
		r.Ledger.Key(key, role)
	}
	return l
}

// addLabelled adds the point in r.fields.
func (r *jsonReader) addLabelled(d *draft.Draft, l label) error {
	if err := d.AddPoint(r.fields); err != nil {
		return err
	}
	if r.GroupBy != "" && len(l.group) == 0 {
		return fmt.Errorf("the point has no key %q, which --group-by names", r.GroupBy)
	}
	for term := range draft.TermCount {
		if l.values[term] == nil {
			continue
		}
		value, err := term.Parse(l.values[term], decimal.Parse)
		if err != nil {
			return err
		}
		d.Set(term, d.Points()-1, value)
	}
	if l.group != nil {
		if err := d.GroupLast(l.group); err != nil {
			return err
		}
	}
	return d.NameLast(l.name)
}

// pickFields keeps those of a list's coordinates that --columns names, by number or by letter.
func (r *jsonReader) pickFields() error {
	given, picked := len(r.fields), 0
	for _, column := range r.Columns {
		place, _ := strconv.Atoi(column) // or else it is a name
		if order := slices.Index(axisKeys, strings.ToLower(column)); order >= 0 {
			place = order + 1
		}
		if place < 1 || place > given {
			return fmt.Errorf("--columns names %q, but the point is a list of %d numbers; name them x, y, z or by number", column, given)
		}
		r.fields, picked = append(r.fields, r.fields[place-1]), picked|1<<place
	}
	if r.Columns != nil {
		for place := 1; place <= given; place++ {
			r.Ledger.Key(strconv.Itoa(place), [...]ledger.Role{ledger.Unused, ledger.Axis}[picked>>place&1])
		}
		r.fields = r.fields[:copy(r.fields, r.fields[given:])]
	}
	return nil
}

func (r *jsonReader) addPoint(d *draft.Draft, p jsonread.Value) error {
	r.fields = r.fields[:0]
	var l label
	switch {
	case p.IsList():
		r.appendFields(p)
		if err := r.pickFields(); err != nil {
			return err
		}
		if len(r.fields) == r.layered.dim-1 {
			r.fields = append(r.fields, r.layered.lowest)
		}
	case p.IsObject():
		if err := r.readMembers(d, p); err != nil {
			return err
		}
		l = r.labelOf(d, p)
	default:
		return fmt.Errorf("%s is not a point", source.Quote(p))
	}
	return r.addLabelled(d, l)
}

// readMembers puts the coordinates of an object into r.fields.
func (r *jsonReader) readMembers(d *draft.Draft, p jsonread.Value) error {
	keys := r.Columns
	if keys == nil {
		keys = axisKeys
	}
	r.fields = append(r.fields, make([][]byte, len(keys))...)
	var layer []byte
	for key, value := range p.Members() {
		switch axis := slices.IndexFunc(keys, func(k string) bool { return strings.EqualFold(k, key) }); {
		case axis >= 0:
			r.fields[axis] = value.Text()
			r.Ledger.Key(key, ledger.Axis)
		case strings.EqualFold(key, "layer") && r.layered.lowest != nil:
			layer = value.Text()
			r.Ledger.Key(key, ledger.Axis)
		case strings.EqualFold(key, r.GroupBy), r.Terms.Has(key), slices.Contains([]string{"name", "label", "id", "index"}, strings.ToLower(key)):
		case r.Columns == nil && isNumber(value):
			return fmt.Errorf("the key %q may or may not be a coordinate; say which are with --columns", key)
		case r.Columns == nil && !table.IsGroupName(key):
			r.leaveOut(d, key)
		}
	}
	for r.Columns == nil && len(r.fields) > 0 && r.fields[len(r.fields)-1] == nil {
		r.fields = r.fields[:len(r.fields)-1]
	}
	if layer != nil || len(r.fields) == 2 && r.layered.lowest != nil {
		if layer == nil || string(layer) == "null" {
			layer = r.layered.lowest
		}
		r.fields = append(r.fields, layer)
	}
	if missing := slices.IndexFunc(r.fields, func(f []byte) bool { return f == nil }); missing >= 0 {
		return fmt.Errorf("the key %q is missing", keys[missing])
	}
	return nil
}
