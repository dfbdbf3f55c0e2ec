package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
	"github.com/steiner/steiner/rsmt/format/internal/table"
)

// Obstacles are boxes as read from a file, ready to be scaled with each set of points.
type Obstacles struct {
	files []boxFile
}

type boxFile struct {
	name string
	*draft.Draft
}

// ReadObstacles reads a table with a box in each row. Unless a header says otherwise,
// that is its low corner, and then its high corner.
func ReadObstacles(r io.Reader, file string) (*Obstacles, error) {
	in, err := openInput(r, file, "")
	if err != nil {
		return nil, err
	}
	defer in.close()
	d, err := in.readTable(table.Options{Kind: table.Boxes})
	if errors.Is(err, table.ErrEmpty) {
		return new(Obstacles), nil
	}
	if err != nil {
		return nil, err
	}
	d.Notes = append(in.notes(), d.Notes...)
	return &Obstacles{[]boxFile{{file, d}}}, nil
}

// With returns the boxes of o, which may be nil, and then those of more.
func (o *Obstacles) With(more *Obstacles) *Obstacles {
	return &Obstacles{slices.Concat(o.all(), more.all())}
}

func (o *Obstacles) all() []boxFile {
	if o == nil {
		return nil
	}
	return o.files
}

func (o *Obstacles) namesAxes() bool {
	return slices.ContainsFunc(o.all(), func(f boxFile) bool { return f.NamesAxes })
}

func (o *Obstacles) notes() (notes []string) {
	for _, f := range o.all() {
		for _, note := range f.Notes {
			notes = append(notes, f.name+": "+note)
		}
	}
	return notes
}

// cornersFor returns the corners with their axes in the order of some points, if they fit those.
func (f boxFile) cornersFor(points *draft.Draft) (*draft.List[decimal.Number], error) {
	fail := func(line int, format string, args ...any) (*draft.List[decimal.Number], error) {
		return nil, &source.Error{File: f.name, Line: line, Cause: fmt.Errorf(format, args...)}
	}
	dim := points.Dim
	asCorners := f.LooseCorners && 2*f.Dim == dim || f.CornerRows && f.Dim == dim
	switch {
	case f.Dim != dim && !asCorners:
		return fail(f.Line, "the boxes have %d dimensions, but the points have %d", f.Dim, dim)
	case asCorners && (f.CrowdedLine > 0 || f.Corners.Len() > 2*dim && f.startsFlat(dim)):
		return fail(cmp.Or(f.CrowdedLine, f.Line), "these may be the corners of an outline; give each box only its low and its high corner, on a line of its own")
	case f.Corners.Len()%(2*dim) != 0:
		return fail(0, "the last box lacks its second corner")
	case f.Unit != "" && points.Unit != "" && f.Unit != points.Unit:
		return fail(f.Line, "the boxes are in %s, but the points in %s; convert them to one unit", f.Unit, points.Unit)
	}
	order := table.AxisOrder(points.Columns)
	if !f.NamesAxes || len(order) != dim || slices.IsSorted(order) {
		return &f.Corners, nil
	}
	corners := new(draft.List[decimal.Number])
	for i := range f.Corners.Len() {
		corners.Add(f.Corners.At(i - i%dim + slices.Index(order, i%dim)))
	}
	return corners, nil
}

// startsFlat reports whether the first two corners share a coordinate, as those of an outline do.
func (f boxFile) startsFlat(dim int) bool {
	for axis := range dim {
		if f.Corners.At(axis) == f.Corners.At(dim+axis) {
			return true
		}
	}
	return false
}
