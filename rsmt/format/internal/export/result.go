package export

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/table"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// Result is what the writers see of the type of that name in the package format.
type Result struct {
	Name                  string
	Err                   error
	Tree                  *rsmt.Tree
	Dim                   int
	Points                []rsmt.Point
	Obstacles             []rsmt.Box
	Shared                *rsmt.Box // the first of the obstacles, if a batch shares them
	Scene                 *rsmt.Scene
	Graph                 *rsmt.Graph // one that has the tree's edges, or nil
	IsWholeGraph          bool
	GraphNames            map[int]string
	Names, Columns, Notes []string
	Terms                 rsmt.Terms
	draft.Map
	Units
}

// Units are as in the package format.
type Units struct {
	Decimals       int
	Weights        []int64
	WeightDecimals int
	FactorDecimals int
	ErrorBound     rsmt.Length
}

// LengthDecimals returns the decimal places of a length.
func (u *Units) LengthDecimals() int { return u.Decimals + u.WeightDecimals + u.FactorDecimals }

func (u *Units) coordinate(x int64) string { return decimal.String(x, u.Decimals) }

func (u *Units) length(l rsmt.Length) string { return string(u.appendLength(nil, l)) }

func (u *Units) appendLength(dst []byte, l rsmt.Length) []byte {
	return decimal.Append(dst, int64(l), u.LengthDecimals())
}

// Weight returns that of an axis.
func (u *Units) Weight(axis int) int64 {
	if u.Weights == nil {
		return 1
	}
	return u.Weights[axis]
}

// WeightTexts returns the weights as decimals.
func (u *Units) WeightTexts() (texts []string) {
	for _, w := range u.Weights {
		texts = append(texts, decimal.String(w, u.WeightDecimals))
	}
	return texts
}

func (u *Units) appendPoint(dst []byte, p rsmt.Point, separator string) []byte {
	for axis, x := range p {
		if axis > 0 {
			dst = append(dst, separator...)
		}
		dst = decimal.Append(dst, x, u.Decimals)
	}
	return dst
}

// ParsePoint reads one such as "2,0.5", or returns nil.
func (r *Result) ParsePoint(text string) (p rsmt.Point) {
	numbers, _ := decimal.ParseAll("", strings.Split(strings.Trim(text, "() "), ",")...) // or else there are none
	for _, n := range numbers {
		x, fits := n.At(r.Decimals)
		if !fits || n.Places() > r.Decimals || len(numbers) != r.Dim {
			return nil
		}
		p = append(p, x)
	}
	return p
}

// AppendPlace writes a point for people, with its name if it has one.
func (u *Units) AppendPlace(dst []byte, p rsmt.Point, name string) []byte {
	if name != "" {
		dst = append(append(dst, Printable(name)...), ' ')
	}
	return append(u.appendPoint(append(dst, '('), p, ", "), ')')
}

func (r *Result) input() spec.Input { return spec.New(r.Points, r.Weights, r.Obstacles, r.Scene) }

// Wires returns the boxes that the edges of a tree on points fill.
func (r *Result) Wires() (wires []rsmt.Box) {
	for _, e := range r.Tree.Edges {
		wires = append(wires, wire.Between(r.Tree.Vertices[e[0]], r.Tree.Vertices[e[1]]))
	}
	return wires
}

// VertexName returns what a graph's file calls a vertex.
func (r *Result) VertexName(v int) string {
	if name, known := r.GraphNames[v]; known {
		return name
	}
	return strconv.Itoa(v)
}

// NameAt returns one of some names, or "".
func NameAt(names []string, i int) string {
	if i < 0 || i >= len(names) {
		return ""
	}
	return names[i]
}

// VertexNames returns the name of each vertex of a tree on points, or nil.
func (r *Result) VertexNames() []string {
	if r.Names == nil {
		return nil
	}
	names := make([]string, len(r.Tree.Vertices))
	for i, v := range slices.Backward(r.Tree.Terminals) {
		if v >= 0 {
			names[v] = cmp.Or(NameAt(r.Names, i), names[v])
		}
	}
	return names
}

// StandardAxis returns the letter of an axis.
func StandardAxis(axis int) string { return "xyzwvuts"[axis&7:][:1] }

// AxisName returns that of an axis's column, or else the standard one.
func (r *Result) AxisName(axis int) string {
	if axis >= len(r.Columns) || len(r.Columns) > r.Dim {
		return StandardAxis(axis)
	}
	if _, err := strconv.Atoi(r.Columns[axis]); err == nil {
		return StandardAxis(axis)
	}
	return r.Columns[axis]
}

// MapOrder returns the axes that point east, north and up, if their names say so, and else all as they come.
func (r *Result) MapOrder() []int {
	for named := min(len(r.Columns), r.Dim); named >= 2; named-- {
		if order := table.AxisOrder(r.Columns[:named]); order != nil {
			return append(order, upTo(r.Dim)[named:]...)
		}
	}
	return upTo(r.Dim)
}

func upTo(n int) (numbers []int) {
	for i := range n {
		numbers = append(numbers, i)
	}
	return numbers
}

func inOrder(p rsmt.Point, axes []int) (turned rsmt.Point) {
	for _, axis := range axes {
		turned = append(turned, p[axis])
	}
	return turned
}

// Vertices returns those of a tree in ascending order.
func Vertices(t *rsmt.Tree) []int {
	vertices := joinedVertices(t)
	for _, e := range t.Edges {
		vertices = append(vertices, e[0], e[1])
	}
	return distinct(vertices)
}

func distinct(numbers []int) []int { return slices.Compact(slices.Sorted(slices.Values(numbers))) }
