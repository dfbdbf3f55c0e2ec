package parse

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
	"github.com/steiner/steiner/rsmt/format/internal/source"
	"github.com/steiner/steiner/rsmt/format/internal/table"
)

// SceneKeys are those of a scene in JSON, beside its points, weights and obstacles.
var SceneKeys = []string{"layers", "bounds", "clearance", "solid", "regions", "shapes"}

// A sceneReader keeps the first error, and where it is.
type sceneReader struct {
	err   error
	at    jsonread.Value
	boxes int
}

// Scene reads the values of [SceneKeys], which may be missing. With an error it returns the value at fault.
func Scene(members map[string]jsonread.Value) (s draft.Scene, at jsonread.Value, err error) {
	r := new(sceneReader)
	r.each(members["layers"], "layers", func(v jsonread.Value) { s.Layers = append(s.Layers, r.layer(v)) })
	r.each(members["regions"], "regions", func(v jsonread.Value) {
		keys := r.object(v, "a region", "box", "factor", "name")
		s.Regions = append(s.Regions, draft.Region{Box: r.box(keys["box"], v), Factor: r.number(keys["factor"], v, "a region's factor")})
	})
	r.each(members["shapes"], "shapes", func(v jsonread.Value) {
		keys := r.object(v, "a shape", "boxes", "name", "any")
		shape := draft.Shape{Name: string(keys["name"].Text()), Any: r.truth(keys["any"], "any")}
		r.each(keys["boxes"], "boxes", func(b jsonread.Value) { shape.Boxes = append(shape.Boxes, r.box(b, v)) })
		s.Shapes = append(s.Shapes, shape)
	})
	if v := members["bounds"]; v != nil {
		s.Bounds = r.box(v, v)
	}
	if v := members["clearance"]; v != nil {
		s.Clearance = r.number(v, v, "the clearance")
	}
	s.Solid = r.truth(members["solid"], "solid")
	if len(s.Layers) > draft.MaxLayers {
		r.fail(members["layers"], "the layers are past the limit of %d", draft.MaxLayers)
	}
	return s, r.at, r.err
}

func (r *sceneReader) fail(at jsonread.Value, format string, args ...any) {
	if r.err == nil {
		r.at, r.err = at, fmt.Errorf(format, args...)
	}
}

func (r *sceneReader) each(list jsonread.Value, key string, visit func(jsonread.Value)) {
	if list != nil && !list.IsList() {
		r.fail(list, "%q must be an array", key)
	}
	for item := range list.Items() {
		r.boxes++
		if r.boxes > draft.MaxSceneBoxes {
			r.fail(list, "the scene is past the limit of %d parts", draft.MaxSceneBoxes)
		}
		if r.err != nil {
			return
		}
		visit(item)
	}
}

// object refuses any key that is not known, since it may have been meant to change the problem.
func (r *sceneReader) object(v jsonread.Value, what string, known ...string) map[string]jsonread.Value {
	members := map[string]jsonread.Value{}
	for key, value := range v.Members() {
		if !slices.Contains(known, key) {
			r.fail(v, "%s has the key %q, but can have only %q", what, key, known)
		} else if string(value) != "null" {
			members[key] = value
		}
	}
	if !v.IsObject() {
		r.fail(v, "%s must be an object with the keys %q", what, known)
	}
	return members
}

func (r *sceneReader) number(v, within jsonread.Value, what string) decimal.Number {
	n, err := decimal.Parse(v.Text())
	if v == nil {
		r.fail(within, "%s is missing", what)
	} else if err != nil {
		r.fail(v, "%s, %s, %w", what, source.Quote(v), err)
	}
	return n
}

func (r *sceneReader) truth(v jsonread.Value, key string) bool {
	truth, err := strconv.ParseBool(cmp.Or(string(v.Text()), "false"))
	if err != nil {
		r.fail(v, "%q must be true or false", key)
	}
	return truth
}

// box reads two corners, or their numbers run together.
func (r *sceneReader) box(v, within jsonread.Value) (box draft.Box) {
	var ends []int
	for item := range v.Items() {
		if !item.IsList() {
			box = append(box, r.number(item, v, "a coordinate"))
		}
		for c := range item.Items() {
			if len(box) <= 2*hanan.MaxDim {
				box = append(box, r.number(c, v, "a coordinate"))
			}
		}
		ends = append(ends, len(box))
		if len(box) > 2*hanan.MaxDim || len(ends) > 2*hanan.MaxDim {
			break
		}
	}
	isPair := len(ends) == 2 && ends[1] == 2*ends[0]
	if !v.IsList() || len(box) == 0 || len(box)%2 != 0 || !isPair && v.First().IsList() {
		r.fail(within, "a box must be an array of its low and its high corner")
	}
	return box
}

func (r *sceneReader) layer(v jsonread.Value) draft.Layer {
	keys := r.object(v, "a layer", "at", "weights", "via", "name")
	l := draft.Layer{At: r.number(keys["at"], v, `a layer's "at"`)}
	r.each(keys["weights"], "weights", func(w jsonread.Value) {
		var weight decimal.Number
		if string(w) != "null" {
			weight = r.number(w, v, "a layer's weight")
			if weight.Digits <= 0 {
				r.fail(w, "a layer's weight must be positive, or null to forbid a direction")
			}
		}
		l.Weights = append(l.Weights, weight)
	})
	if via := keys["via"]; via != nil {
		l.Via = new(r.number(via, v, "a layer's via"))
	}
	return l
}

func (r *jsonReader) readBoxTable(v jsonread.Value) *draft.Draft {
	return r.readTable(v, table.Options{Kind: table.Boxes, Weighted: true}, new(draft.Draft))
}

func (r *jsonReader) readScene(d *draft.Draft, members map[string]jsonread.Value) (err error) {
	for key, into := range map[string]**draft.Draft{"regions": &d.RegionTable, "shapes": &d.ShapeTable} {
		if isTable(members[key]) {
			*into, members[key] = r.readBoxTable(members[key]), jsonread.Value("[]")
		}
	}
	var at jsonread.Value
	d.Scene, at, err = Scene(members)
	if err != nil {
		return r.at(at, err)
	}
	return nil
}

// layered says how to complete points that name no layer, beside others that do.
type layered struct {
	dim    int
	lowest []byte // nil if there are no layers
}

func layeredOf(points jsonread.Value, lowest decimal.Number) (l layered) {
	l.lowest = []byte(lowest.String())
	for p := range points.Items() {
		count := 0
		for range p.Items() {
			count++
		}
		if p.IsList() && count > 2 {
			l.dim = max(l.dim, count)
		}
	}
	return l
}
