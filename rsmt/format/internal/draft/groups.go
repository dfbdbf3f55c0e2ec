package draft

import (
	"bytes"
	"iter"
	"math"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A numbering gives distinct names numbers from 0, in the order in which they come.
type numbering struct {
	numbers map[string]int32
	names   []string
}

// number counts a new name towards the limit. Names with one key are one, and keep the first spelling.
func (d *Draft) number(n *numbering, key, name []byte) (int32, error) {
	number, known := n.numbers[string(key)]
	if known {
		return number, nil
	}
	if n.numbers == nil {
		n.numbers = map[string]int32{}
	}
	number = int32(len(n.names))
	n.names = append(n.names, string(name))
	if bytes.Equal(key, name) {
		n.numbers[n.names[number]] = number
	} else {
		n.numbers[string(key)] = number
	}
	return number, d.countName(len(name) + numberingBytes)
}

// numberingBytes is counted for each distinct name, so that the limit on names also bounds their number.
const numberingBytes = 16

// noteCase mentions two names that may have been meant as one.
func (d *Draft) noteCase(n *numbering) {
	spellings := make(map[string]string, len(n.names))
	for _, name := range n.names {
		folded := strings.ToLower(name)
		if other, known := spellings[folded]; known {
			d.Note("the names %q and %q differ only in case, and were kept apart", other, name)
			return
		}
		spellings[folded] = name
	}
}

// GroupLast puts the point that was added last in the group of a name.
func (d *Draft) GroupLast(name []byte) error {
	group, err := d.number(&d.groups, norm.NFC.Bytes(name), name)
	d.groupOf.Add(group)
	return err
}

// GroupNames returns those of the groups.
func (d *Draft) GroupNames() []string { return d.groups.names }

// HasGroup reports whether there is one of that name.
func (d *Draft) HasGroup(name string) bool {
	_, known := d.groups.numbers[norm.NFC.String(name)]
	return known
}

// Split yields a draft for each group, in the order of their first points. The first has the notes.
func (d *Draft) Split() iter.Seq[*Draft] {
	return func(yield func(*Draft) bool) {
		next, first := make([]int32, d.groupOf.Len()), make([]int32, len(d.groups.names))
		for group := range first {
			first[group] = -1
		}
		for point := len(next) - 1; point >= 0; point-- {
			group := d.groupOf.At(point)
			next[point], first[group] = first[group], int32(point)
		}
		d.noteCase(&d.groups)
		notes := d.Notes
		for group, name := range d.groups.names {
			part := &Draft{Name: name, Line: d.Line, Dim: d.Dim, Columns: d.Columns, Corners: d.Corners, Weights: d.Weights, Notes: notes, Unit: d.Unit, Map: d.Map, layerName: d.layerName, Scene: d.Scene, Boxes: d.Boxes, RegionTable: d.RegionTable, ShapeTable: d.ShapeTable}
			part.Terms = d.Terms
			var divided []Term
			for term, list := range d.Lists {
				if list != nil && (!d.IsApart[term] || len(list) == d.Points()) {
					divided, part.Lists[term], part.IsApart[term] = append(divided, Term(term)), nil, false
				}
			}
			for point := first[group]; point >= 0; point = next[point] {
				for _, term := range divided {
					part.Lists[term] = append(part.Lists[term], d.Value(term, int(point)))
				}
				for axis := range d.Dim {
					part.Coords.Add(d.Coords.At(int(point)*d.Dim + axis))
				}
				if int(point) < len(d.Names) {
					part.Names = append(part.Names, d.Names[point])
				}
			}
			notes = nil
			if !yield(part) {
				return
			}
		}
	}
}

// FitsDegrees reports whether the points could be longitudes and latitudes, and are not all whole numbers.
func (d *Draft) FitsDegrees() bool {
	fractional := false
	for i, n := range d.Coords.All() {
		if axis := i % d.Dim; axis < 2 && math.Abs(n.Float()) > 180/float64(1+axis) {
			return false
		}
		fractional = fractional || n.Places() > 0
	}
	return fractional
}

// NoteDegrees warns of coordinates that are longitudes and latitudes, or if not sure, may be.
func (d *Draft) NoteDegrees(sure bool) {
	start := "if these are longitudes and latitudes, note that"
	if sure {
		start = "longitudes and latitudes were read as plain coordinates, but"
	}
	d.Note("%s degrees are not lengths; project the points first, or scale them with --weights", start)
}
