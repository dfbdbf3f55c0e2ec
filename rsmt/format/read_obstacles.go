package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/export"
	"github.com/steiner/steiner/rsmt/format/internal/source"
	"github.com/steiner/steiner/rsmt/format/internal/table"
)

// Obstacles are boxes as read from a file, ready to be scaled with each set of points.
type Obstacles struct {
	files *[]*boxFile // a pointer, so that the type stays comparable
}

type boxFile struct {
	name string
	*draft.Draft
}

// ReadObstacles reads a table with a box in each row. Unless a header says otherwise,
// that is its low corner, and then its high corner.
func ReadObstacles(r io.Reader, file string) (*Obstacles, error) {
	return readBoxes(r, file, table.Options{Kind: table.Boxes})
}

// ReadRegions reads a table of boxes, each with a factor: last in its row, or in the column of that name.
func ReadRegions(r io.Reader, file string) (*Obstacles, error) {
	return readBoxes(r, file, table.Options{Kind: table.Boxes, HasFactor: true})
}

func readBoxes(r io.Reader, file string, o table.Options) (*Obstacles, error) {
	in, err := openInput(r, file, "")
	if err != nil {
		return nil, err
	}
	defer in.Close()
	d, err := in.readTable(o)
	if errors.Is(err, table.ErrEmpty) {
		d, err = &draft.Draft{Notes: []string{"there are no boxes in it"}}, nil
	}
	if err != nil {
		return nil, err
	}
	d.Notes = append(in.notes(), d.Notes...)
	return &Obstacles{&[]*boxFile{{name: file, Draft: d}}}, nil
}

// With returns the boxes of o, which may be nil, and then those of more.
func (o *Obstacles) With(more *Obstacles) *Obstacles {
	files := slices.Concat(o.all(), more.all())
	return &Obstacles{&files}
}

func (o *Obstacles) all() []*boxFile {
	if o == nil || o.files == nil {
		return nil
	}
	return *o.files
}

func (o *Obstacles) namesAxes() bool {
	return slices.ContainsFunc(o.all(), func(f *boxFile) bool { return f.NamesAxes })
}

func (o *Obstacles) notes(options *ReadOptions, used ...string) (notes []string) {
	for _, f := range o.all() {
		notes = append(notes, f.notes(options, used...)...)
	}
	return notes
}

// notes names the columns that mean nothing here, beside what the reader had to say.
func (f *boxFile) notes(o *ReadOptions, used ...string) (notes []string) {
	for _, note := range f.Notes {
		notes = append(notes, f.name+": "+note)
	}
	for _, title := range slices.Sorted(maps.Keys(f.Attributes)) {
		if !slices.Contains(append(used, "name", "layer", strings.ToLower(o.GroupBy)), title) {
			notes = append(notes, fmt.Sprintf("%s: the column %s was left out", f.name, title))
		}
	}
	return notes
}

// A setting is what the boxes of a file must fit.
type setting struct {
	points  *draft.Draft
	dim     int
	layers  []draft.Layer
	groupBy string
	byGroup map[*draft.Draft]map[string][]int // the rows of each file, once they are needed
}

func (f *boxFile) errorf(line int, format string, args ...any) error {
	return &source.Error{File: f.name, Line: line, Cause: fmt.Errorf(format, args...)}
}

// dimFor returns the number of coordinates that the file gives each corner, if that fits.
func (f *boxFile) dimFor(s setting) (int, error) {
	dim := f.Dim
	fits := func(dim int) bool { return dim == s.dim || dim == s.dim-1 && s.layers != nil }
	asCorners := f.LooseCorners && !fits(dim) && fits(2*dim) || f.CornerRows
	if asCorners && !f.CornerRows {
		dim *= 2
	}
	switch {
	case f.Err != nil:
		return 0, f.Err
	case !fits(dim):
		return 0, f.errorf(f.Line, "the boxes have %d dimensions, but the points have %d; a row needs a low and a high corner, and a polygon is not read", f.Dim, s.dim)
	case f.Attributes["layer"] != nil && (s.layers == nil || dim == s.dim):
		return 0, f.errorf(f.Line, "the boxes have a column layer, which needs --layers and corners without one")
	case asCorners && (f.CrowdedLine > 0 || f.Corners.Len() > 2*dim && f.startsFlat(dim)):
		return 0, f.errorf(cmp.Or(f.CrowdedLine, f.Line), "these may be the corners of an outline; a polygon is not read, so give each box only its low and its high corner, on a line of its own")
	case f.Corners.Len()%(2*dim) != 0:
		return 0, f.errorf(0, "the last box lacks its second corner")
	case f.Unit != "" && s.points.Unit != "" && f.Unit != s.points.Unit:
		return 0, f.errorf(f.Line, "the boxes are in %s, but the points in %s; convert them to one unit", f.Unit, s.points.Unit)
	}
	return dim, nil
}

// anyName stands for the column that names the boxes, whatever its title.
const anyName = ""

// eachBox visits the rows that belong to a set of points, with their axes in its order.
func (f *boxFile) eachBox(s setting, visit func(b draft.Box, attribute func(title string) string) error) error {
	if f.Dim == 0 {
		return f.Err
	}
	dim, err := f.dimFor(s)
	if err != nil {
		return err
	}
	order := table.AxisOrder(s.points.Columns[:min(dim, len(s.points.Columns))])
	for _, row := range f.rowsOf(s, f.Corners.Len()/(2*dim)) {
		box := make(draft.Box, 2*dim, 2*s.dim)
		for i := range box {
			to := i
			if f.NamesAxes && len(order) == dim {
				to = i - i%dim + order[i%dim]
			}
			box[to] = f.Corners.At(2*dim*row + i)
		}
		attribute := func(title string) string {
			if title == anyName {
				return export.NameAt(f.Names, row)
			}
			return export.NameAt(f.Attributes[title], row)
		}
		if layer := attribute("layer"); layer != "" {
			at, err := s.points.ParseLayer([]byte(layer), decimal.Number{})
			if err != nil {
				return f.errorf(0, "box %d: %w", row+1, err)
			}
			box = onLayers(box, at, at)
		}
		if err := visit(box, attribute); err != nil {
			return f.errorf(0, "box %d: %w", row+1, err)
		}
	}
	return nil
}

// rowsOf returns those that name the points' group, or none.
func (f *boxFile) rowsOf(s setting, count int) []int {
	rows := s.byGroup[f.Draft]
	if rows == nil {
		rows = map[string][]int{}
		groups := f.Attributes[strings.ToLower(s.groupBy)]
		for row := range count {
			group := norm.NFC.String(export.NameAt(groups, row))
			rows[group] = append(rows[group], row)
		}
		if groups != nil {
			s.byGroup[f.Draft] = rows
		}
	}
	if s.points.Name == "" || len(rows[""]) == count {
		return rows[""]
	}
	return slices.Sorted(slices.Values(slices.Concat(rows[""], rows[norm.NFC.String(s.points.Name)])))
}

// strayGroups returns a note for each file with boxes that name none of the groups of some points.
func strayGroups(file string, d *draft.Draft, o *ReadOptions) (notes []string) {
	for _, f := range slices.Concat(filesOf(file, d.Boxes, o.Obstacles), filesOf(file, d.RegionTable, o.Scene.Regions), filesOf(file, d.ShapeTable, o.Scene.Shapes)) {
		named := slices.Compact(slices.Sorted(slices.Values(f.Attributes[strings.ToLower(o.GroupBy)])))
		if stray := slices.DeleteFunc(named, func(name string) bool { return name == "" || d.HasGroup(name) }); len(stray) > 0 {
			notes = append(notes, fmt.Sprintf("%s: the boxes of %s were left out, as no points have that %s; those are %s", f.name, firstFew(stray), o.GroupBy, firstFew(d.GroupNames())))
		}
	}
	return notes
}

// onLayers adds a last axis to a box.
func onLayers(b draft.Box, from, to decimal.Number) draft.Box {
	return slices.Concat(b[:len(b)/2], draft.Box{from}, b[len(b)/2:], draft.Box{to})
}

// startsFlat reports whether the first two corners share a coordinate, as those of an outline do.
func (f *boxFile) startsFlat(dim int) bool {
	for axis := range dim {
		if f.Corners.At(axis) == f.Corners.At(dim+axis) {
			return true
		}
	}
	return false
}
