// Package draft holds an instance as a parser reads it, before its decimals are scaled to integers.
package draft

import (
	"fmt"
	"iter"
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// Limits on one instance. They keep a refused input under 512 MiB.
const (
	MaxPoints      = 4_000_000
	MaxCoordinates = 12_000_000
	MaxEdges       = 8_000_000
	MaxNodes       = 1_000_000_000
	MaxNameBytes   = 48 << 20
)

// Draft is one instance: points, perhaps with boxes, or a graph.
type Draft struct {
	Name string
	// Line is where the points begin.
	Line int
	// Err, if set, is why the instance cannot be solved; the rest of its file can still be read.
	Err error

	Dim     int
	Coords  List[decimal.Number]
	Corners List[decimal.Number] // of each box, low and then high
	Names   []string             // of the points, or nil
	Columns []string             // where a table's coordinates came from
	Notes   []string
	Weights []string // of the axes, if the file gives them
	// LooseCorners is set if each box may be only a corner, of twice the dimension.
	LooseCorners bool
	// CornerRows is set if it must be, as its numbers are odd in count.
	CornerRows bool
	// CrowdedLine is the first with more than two such corners, or 0.
	CrowdedLine int
	// NamesAxes is set if a header tied the corners to x, y and z.
	NamesAxes bool
	Scene     Scene
	// Boxes, RegionTable and ShapeTable are more of those, from tables of their own, or nil.
	Boxes, RegionTable, ShapeTable *Draft
	// Attributes are the other columns of a table of boxes, by their titles in lower case.
	Attributes map[string][]string
	// Unit is that of all coordinates, if the file says.
	Unit string
	Map
	Terms

	IsGraph   bool
	Ends      List[[2]int32]
	Costs     List[decimal.Number]
	Terminals []int
	// Fixed is the cost of what a presolver took out of the graph.
	Fixed decimal.Number
	// VertexNames is set if the file's vertices are not plain numbers.
	VertexNames map[int]string
	// Places has the coordinates of some vertices.
	Places map[int][]float64
	// Absent are the names of terminals that are no vertices.
	Absent []string
	// Stranded are those of such terminals with prizes, which have been given vertices of their own.
	Stranded []string

	groups, vertices numbering
	labels           []string    // by terminal, as a list gave them
	groupOf          List[int32] // by point
	nameBytes        int
	layerName        string         // the first with letters, such as met1
	hasTwins         bool           // two vertices may have one name
	mentioned        map[int32]bool // the ends of edges without names, once that is needed
}

// Emit receives each instance of a file, valid until it returns, and reports whether to go on.
type Emit func(*Draft) bool

// Points returns the number of points.
func (d *Draft) Points() int { return d.Coords.Len() / max(d.Dim, 1) }

// AddPoint parses the coordinates of a point. The first point sets the dimension, unless it is set.
func (d *Draft) AddPoint(fields [][]byte) error {
	if err := d.Expect(len(fields)); err != nil {
		return err
	}
	return Parse(&d.Coords, fields)
}

// Expect checks that there is room for one more point of the given dimension.
func (d *Draft) Expect(dim int) error {
	switch {
	case dim < 1 || dim > hanan.MaxDim:
		return fmt.Errorf("a point has %d coordinates; the limit is 1 to %d", dim, hanan.MaxDim)
	case d.Dim != 0 && dim != d.Dim:
		return fmt.Errorf("a point has %d coordinates, but those before it have %d", dim, d.Dim)
	case d.Coords.Len()+d.Corners.Len()+dim > min(MaxCoordinates, MaxPoints*dim):
		return fmt.Errorf("the input is past the limit of %d points and %d coordinates", MaxPoints, MaxCoordinates)
	}
	d.Dim = dim
	return nil
}

// NameLast names the point that was added last.
func (d *Draft) NameLast(name []byte) error {
	if err := d.countName(len(name)); err != nil {
		return err
	}
	if len(name) > 0 {
		d.Names = append(append(d.Names, make([]string, d.Points()-1-len(d.Names))...), string(name))
	}
	return nil
}

func (d *Draft) countName(bytes int) error {
	d.nameBytes += bytes
	if d.nameBytes > MaxNameBytes {
		return fmt.Errorf("the names are past the limit of %d MiB", MaxNameBytes>>20)
	}
	return nil
}

// Note tells the user of a guess, or of what was left out.
func (d *Draft) Note(format string, args ...any) {
	d.Notes = append(d.Notes, fmt.Sprintf(format, args...))
}

// AddBox parses the two corners of a box, in the dimension of the points.
func (d *Draft) AddBox(fields [][]byte) error {
	if len(fields) != 2*d.Dim {
		return fmt.Errorf("a box has %d numbers, but needs %d: its low corner, then its high corner", len(fields), 2*d.Dim)
	}
	if err := d.Expect(d.Dim); err != nil {
		return err
	}
	return Parse(&d.Corners, fields)
}

// Parse adds numbers to a list.
func Parse(list *List[decimal.Number], fields [][]byte) error {
	for _, field := range fields {
		n, err := decimal.Parse(field)
		if err != nil {
			return fmt.Errorf("%s %w", source.Quote(field), err)
		}
		list.Add(n)
	}
	return nil
}

// pageSize bounds what a List copies or wastes as it grows.
const pageSize = 1 << 15

// List is a sequence that grows in pages, so that it never needs twice its size.
type List[T comparable] struct {
	full [][]T
	last []T
}

// Len returns the number of items.
func (l *List[T]) Len() int { return len(l.full)*pageSize + len(l.last) }

// Add appends an item.
func (l *List[T]) Add(item T) {
	if len(l.last) == pageSize {
		l.full, l.last = append(l.full, l.last), make([]T, 0, pageSize)
	}
	l.last = append(l.last, item)
}

// Reserve makes room for about n items in an empty list.
func (l *List[T]) Reserve(n int) { l.last = slices.Grow(l.last, min(n, pageSize)) }

// Reset empties l, and keeps the memory of one page.
func (l *List[T]) Reset() { l.full, l.last = nil, l.last[:0] }

// Drop empties l, and leaves its memory to any copy of it.
func (l *List[T]) Drop() { *l = List[T]{} }

// At returns item i.
func (l *List[T]) At(i int) T {
	if page := i / pageSize; page < len(l.full) {
		return l.full[page][i%pageSize]
	}
	return l.last[i%pageSize]
}

// All yields the items with their numbers.
func (l *List[T]) All() iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for i := range l.Len() {
			if !yield(i, l.At(i)) {
				return
			}
		}
	}
}
