package table

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
)

// A bound is what a column of a box gives on its axis.
type bound int

const (
	low bound = iota
	high
	size
	centre
	bounds // their number
)

var (
	// cornerName matches an axis with a word on either side, once punctuation is gone.
	cornerName = pattern(`^([a-w0-9]*?)([xyz])([a-w0-9]*)$`)
	boundWords = map[string]bound{
		"": low, "min": low, "lo": low, "low": low, "lower": low, "l": low, "ll": low, "start": low, "from": low, "origin": low, "pos": low, "left": low, "bottom": low,
		"max": high, "hi": high, "high": high, "upper": high, "h": high, "u": high, "ur": high, "end": high, "to": high, "right": high, "top": high,
		"d": size, "s": size, "len": size, "length": size, "dim": size, "c": centre, "center": centre, "centre": centre, "mid": centre,
	}
	sideWords = map[string]struct {
		axis  int
		bound bound
	}{
		"left": {0, low}, "west": {0, low}, "right": {0, high}, "east": {0, high}, "width": {0, size}, "w": {0, size},
		"bottom": {1, low}, "south": {1, low}, "top": {1, high}, "north": {1, high}, "height": {1, size}, "h": {1, size},
		"depth": {2, size}, "d": {2, size},
	}
)

// A side is the columns of a box on one axis, by bound, or -1.
type side [bounds]int

// readCornerName reports what a column's name says of a box. Of x1 and x2, or x0 and x1, the first seen is called low.
func readCornerName(name string) (axis int, b bound, ok bool) {
	words, _ := wordsOf(name)
	for i, word := range words {
		if name, known := axisWords[word]; known && len(words) > 1 {
			words[i] = firstLetters[name.axis : name.axis+1]
		} else if word == "layer" && len(words) > 1 {
			words[i] = "z"
		}
	}
	glued := strings.NewReplacer("size", "s", "extent", "s", "max", "hi").Replace(strings.Join(words, ""))
	if named, known := sideWords[glued]; known {
		return named.axis, named.bound, true
	}
	match := cornerName().FindStringSubmatch(glued)
	if match == nil {
		return 0, 0, false
	}
	b, ok = boundWords[strings.TrimRight(match[1]+match[3], "012")]
	return strings.Index("xyz", match[2]), b, ok
}

// highCorner returns the columns that name high bounds, by axis, and then that of any layer. It is nil if they make no box.
func (t *reader) highCorner() []int {
	columns := []int{-1, -1, -1, t.layerColumn}
	for c, name := range t.header {
		if axis, b, ok := readCornerName(name); ok && b == high {
			columns[axis] = c
		}
	}
	if columns[0] < 0 || columns[1] < 0 {
		return nil
	}
	return slices.DeleteFunc(columns, func(c int) bool { return c < 0 })
}

// chooseCorners obeys a header that names a box's bounds. Without one, a row is a low corner and then a high one.
func (t *reader) chooseCorners(all []int) error {
	var others []int
	line := t.data[0].line
	isAttribute := func(c int) bool {
		return slices.Contains([]string{"factor", "layer", "any"}, strings.ToLower(t.heading(c))) || IsGroupName(t.heading(c))
	}
	all = slices.DeleteFunc(all, isAttribute)
	if t.HasFactor && t.header == nil {
		t.attributes, all = map[int]string{all[len(all)-1]: "factor"}, all[:len(all)-1]
	}
	if len(all) == 0 {
		return t.ErrorAt(line, "no column holds a corner")
	}
	for _, c := range all {
		axis, b, ok := readCornerName(t.heading(c))
		for ok && len(t.sides) <= axis {
			t.sides = append(t.sides, side{-1, -1, -1, -1})
		}
		if ok && b == low && t.sides[axis][low] >= 0 {
			b = high
		}
		if ok && t.sides[axis][b] < 0 {
			t.sides[axis][b], t.columns = c, append(t.columns, c)
		} else {
			others = append(others, c)
		}
	}
	if t.sides == nil {
		t.columns, t.guessed = all, t.header != nil
		return nil
	}
	t.draft.NamesAxes = true
	incomplete := slices.ContainsFunc(t.sides, func(s side) bool {
		given := slices.DeleteFunc(slices.Clone(s[:]), func(c int) bool { return c < 0 })
		return len(given) != 2 || s[centre] >= 0 && s[size] < 0
	})
	// From the top, a height may go either way.
	incomplete = incomplete || slices.ContainsFunc(t.sides, func(s side) bool { return s[high] >= 0 && s[size] >= 0 })
	changesShape := func(c int) bool { return hasWordOf(t.heading(c), shapeWords) || hasWordOf(t.heading(c), heightWords) }
	if incomplete || slices.ContainsFunc(others, changesShape) {
		return t.ErrorAt(line, "the columns %q do not make an axis-parallel box; head them xmin,ymin,xmax,ymax or x,y,width,height%s", t.titles(all), noPolygons)
	}
	if slices.ContainsFunc(t.sides, func(s side) bool { return s[size] >= 0 && s[low] >= 0 }) {
		t.note("each obstacle was read as its low corner and its size; for a centre, head the columns cx and cy")
	}
	return nil
}

var shapeWords = set("rot rotation angle theta orientation radius")

func (t *reader) keepAttribute(column int) {
	if t.attributes == nil {
		t.attributes = map[int]string{}
	}
	title := strings.ToLower(t.title(column))
	if column == t.nameColumn && (t.header == nil || IsIDName(title) && !IsGroupName(title) || title == "shape") {
		title = "name"
	}
	if t.KeepsColumns && t.header != nil {
		title = t.title(column)
	}
	if t.attributes[column] == "" && !slices.Contains(slices.Collect(maps.Values(t.attributes)), title) {
		t.attributes[column] = title
	}
}

func (t *reader) keepCells(r *row) error {
	for column, title := range t.attributes {
		cell := r.cell(column)
		if title == "factor" && t.Kind == Boxes {
			factor, err := t.readNumber(cell)
			if err != nil {
				return fmt.Errorf("the factor %q %w", cell, err)
			}
			cell = []byte(factor.String())
		}
		if err := t.draft.Keep(title, cell); err != nil {
			return err
		}
	}
	return nil
}

func (t *reader) addBox(r *row) error {
	d, dim := t.draft, len(t.sides)
	if err := t.keepCells(r); err != nil {
		return err
	}
	if t.nameColumn >= 0 {
		d.Names = append(d.Names, string(r.cell(t.nameColumn)))
	}
	if t.sides == nil {
		dim = len(t.columns) / 2
		// Only the points can tell whether a pair of brackets holds a box or one corner.
		d.LooseCorners = t.separator == tuples
		if r.place > 2 {
			d.CrowdedLine = cmp.Or(d.CrowdedLine, r.line)
		}
		if len(t.columns)%2 != 0 && !d.LooseCorners {
			return fmt.Errorf("a box needs its low corner and then its high corner, but the row has %d numbers", len(t.columns))
		}
		if len(t.columns)%2 != 0 {
			dim, d.LooseCorners, d.CornerRows = len(t.columns), false, true
		}
	}
	if err := d.Expect(dim); err != nil {
		return err
	}
	if t.sides == nil {
		return t.readCells(r, &d.Corners)
	}
	var highs []decimal.Number
	for _, s := range t.sides {
		lo, hi, err := t.readSide(r, s)
		if err != nil {
			return err
		}
		d.Corners.Add(lo)
		highs = append(highs, hi)
	}
	for _, hi := range highs {
		d.Corners.Add(hi)
	}
	return nil
}

func (t *reader) readSide(r *row, s side) (lo, hi decimal.Number, err error) {
	var given [bounds]decimal.Number
	for b, column := range s {
		if column >= 0 && err == nil {
			given[b], err = t.readCell(r, column)
		}
	}
	if err != nil || s[size] < 0 {
		return given[low], given[high], err
	}
	lo, fits := given[low], true
	if s[centre] >= 0 {
		lo, fits = decimal.Sum(given[centre], given[size], -5)
	}
	hi, alsoFits := decimal.Sum(lo, given[size], 10)
	if !fits || !alsoFits {
		err = errors.New("the box's corner has more digits than 64 bits hold")
	}
	return lo, hi, err
}

// startsBoxes recognises an obstacle benchmark too long for its boxes to be in the head: the first
// row of a plain table has counted the points, and a row of four numbers follows them.
func (t *reader) startsBoxes(r *row) bool {
	d := t.draft
	return len(r.cells) == 4 && t.isPlainPairs() && d.Points() > 1 && d.Coords.At(0) == decimal.Number{Digits: int64(d.Points() - 1)}
}

func (t *reader) isPlainPairs() bool {
	return t.Kind == Points && t.header == nil && t.width == 2 && t.draft.Dim == 2 && t.separator == blanks && t.Columns == nil && t.Guessing
}

func (t *reader) readBoxes(r *row) error {
	d := t.draft
	t.endsInBoxes = true
	counted := d.Coords
	d.Coords.Drop()
	for i := 2; i < counted.Len(); i++ {
		d.Coords.Add(counted.At(i))
	}
	for ok := true; ok; ok = t.next(r) {
		if r.comment {
			continue
		}
		if err := d.AddBox(r.cells); err != nil {
			return t.ErrorAt(r.line, "%w", err)
		}
	}
	if boxes := int64(d.Corners.Len() / 4); t.Err() == nil && counted.At(1) != (decimal.Number{Digits: boxes}) {
		return t.ErrorAt(d.Line, "this counts the pins, and should count the %d boxes after them", boxes)
	}
	d.Columns = nil
	return t.Err()
}
