package parse

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// MaxJSON is the longest JSON document or line.
const MaxJSON = 96 << 20

type jsonReader struct {
	*source.Source
	columns  []string
	document jsonread.Document
	fields   [][]byte
}

// JSON reads arrays of points, objects with "name" and "points", or arrays of
// those. A point is an array, or an object whose keys are given by columns or are
// x, y, z, w, v. Such objects, one a line, make a single instance.
func JSON(s *source.Source, columns []string, emit Emit) error {
	s.MaxLine = MaxJSON
	r := jsonReader{Source: s, columns: columns}
	var loose *draft.Draft
	for r.document = range jsonread.Documents(s) {
		switch v := r.document.Value; {
		case loose != nil && r.document.Err != nil:
			return r.document.Err
		case r.document.Err != nil:
			if s.Err() != nil || !emit(&draft.Draft{Err: r.document.Err}) {
				return s.Err()
			}
		case loose != nil || r.isPoint(v):
			loose = cmp.Or(loose, &draft.Draft{Line: r.document.Line})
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
	if loose != nil && s.Err() == nil {
		emit(loose)
	}
	return s.Err()
}

func (r *jsonReader) at(v jsonread.Value, err error) error {
	return r.ErrorAt(r.document.LineOf(v), "%w", err)
}

func (r *jsonReader) isPoint(v jsonread.Value) bool {
	if v.IsObject() {
		for key := range v.Members() {
			if slices.Contains(r.columns, key) || strings.EqualFold(key, "x") {
				return v.Member("points") == nil
			}
		}
		return false
	}
	first := v.First()
	return first != nil && !first.IsList() && !first.IsObject()
}

func (r *jsonReader) instance(v jsonread.Value) *draft.Draft {
	d, points := &draft.Draft{Line: r.document.LineOf(v)}, v
	var names jsonread.Value
	if v.IsObject() {
		points = nil
		for key, value := range v.Members() {
			switch key = strings.ToLower(key); {
			case string(value) == "null":
			case key == "name":
				d.Name = string(value.Text())
			case key == "points":
				points = value
			case key == "names":
				names = value
			}
		}
	}
	switch {
	case points == nil && v.Member("status") != nil:
		d.Err = r.at(v, errors.New("this is a result, not an input"))
	case !points.IsList():
		d.Err = r.at(v, errors.New(`expected an array of points, or an object with one as "points"`))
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
			if d.Names = append(d.Names, string(name.Text())); len(d.Names) > d.Points() {
				break
			}
		}
		if len(d.Names) != d.Points() {
			d.Err = r.at(names, fmt.Errorf("the names are not as many as the %d points", d.Points()))
		}
	}
	return d
}

func (r *jsonReader) addPoint(d *draft.Draft, p jsonread.Value) error {
	r.fields = r.fields[:0]
	var name []byte
	switch {
	case p.IsList():
		for c := range p.Items() {
			if r.fields = append(r.fields, c.Text()); len(r.fields) > 2*hanan.MaxDim {
				break
			}
		}
	case p.IsObject():
		var err error
		if name, err = r.readMembers(p); err != nil {
			return err
		}
	default:
		return fmt.Errorf("%s is not a point", source.Quote(p))
	}
	if err := d.AddPoint(r.fields); err != nil {
		return err
	}
	return d.NameLast(name)
}

// readMembers puts the coordinates of an object into r.fields, and returns its name.
func (r *jsonReader) readMembers(p jsonread.Value) (name []byte, err error) {
	keys := r.columns
	if keys == nil {
		keys = []string{"x", "y", "z", "w", "v"}
	}
	r.fields = append(r.fields, make([][]byte, len(keys))...)
	for key, value := range p.Members() {
		switch axis := slices.IndexFunc(keys, func(k string) bool { return strings.EqualFold(k, key) }); {
		case axis >= 0:
			r.fields[axis] = value.Text()
		case strings.EqualFold(key, "name") || strings.EqualFold(key, "label") || strings.EqualFold(key, "id") && name == nil:
			name = value.Text()
		case r.columns == nil && isNumber(value) && !strings.EqualFold(key, "id") && key != "index":
			return nil, fmt.Errorf("the key %q may or may not be a coordinate; say which are with --columns", key)
		}
	}
	for r.columns == nil && len(r.fields) > 0 && r.fields[len(r.fields)-1] == nil {
		r.fields = r.fields[:len(r.fields)-1]
	}
	if missing := slices.IndexFunc(r.fields, func(f []byte) bool { return f == nil }); missing >= 0 {
		return nil, fmt.Errorf("the key %q is missing", keys[missing])
	}
	return name, nil
}
