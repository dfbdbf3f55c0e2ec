// Package spec is a problem as its caller states it: whether it is valid, and what it means, in the plainest code.
// Trees are checked and priced by it. It shares only geometry with the solver, so a fault in one shows in the other.
package spec

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
)

// Input is a problem on points.
type Input struct {
	hanan.Scene
	Points    []hanan.Point
	Weights   []int64
	Obstacles []hanan.Box
	// IsNear is set by Check if no coordinate is past Farthest. Only plain points and obstacles may be.
	IsNear bool
}

// New takes a scene that may be nil.
func New(points []hanan.Point, weights []int64, obstacles []hanan.Box, scene *hanan.Scene) Input {
	in := Input{Points: points, Weights: weights, Obstacles: obstacles}
	if scene != nil {
		in.Scene = *scene
	}
	return in
}

// ErrTooWide is the error for a problem in which a cost may pass [core.MaxLength].
var ErrTooWide = errors.New("the points are too far apart: lengths must stay within the limit of 2^60 (about 1.15e18) units")

// TooDear stands for any cost past the limit.
const TooDear = core.MaxLength + 1

// Farthest is the greatest coordinate in a scene, so that growing a box cannot overflow.
const Farthest = math.MaxInt64 / 4

// Weigh returns hi - lo times a weight, or TooDear.
func Weigh(lo, hi, weight int64) core.Length {
	over, product := bits.Mul64(uint64(hi)-uint64(lo), uint64(weight))
	if over != 0 {
		return TooDear
	}
	return core.Length(min(product, uint64(TooDear)))
}

// Scale returns l·by/over, rounded down or TooDear, and whether it was rounded. None of them is negative.
func Scale(l core.Length, by, over int64) (product core.Length, hasFraction bool) {
	hi, lo := bits.Mul64(uint64(l), uint64(by))
	if hi >= uint64(over) {
		return TooDear, false
	}
	quotient, rest := bits.Div64(hi, lo, uint64(over))
	return core.Length(min(quotient, uint64(TooDear))), rest != 0 && quotient < uint64(core.MaxLength)
}

// Dim returns the number of axes, or -1 if there is no terminal.
func (in *Input) Dim() int {
	switch {
	case len(in.Points) > 0:
		return len(in.Points[0])
	case len(in.Shapes) > 0 && len(in.Shapes[0].Boxes) > 0:
		return len(in.Shapes[0].Boxes[0].Lo)
	}
	return -1
}

// Plane returns the number of axes that are not discrete.
func (in *Input) Plane() int { return in.Dim() - min(len(in.Layers), 1) }

// IsPlain reports whether there is nothing but points, weights and obstacles.
func (in *Input) IsPlain() bool {
	return len(in.Layers)+len(in.Regions)+len(in.Shapes) == 0 && in.Bounds == nil && in.Clearance == 0 && in.Ambient == 0 && !in.Solid
}

// LayersWithin returns the range of the layers that a box covers.
func (in *Input) LayersWithin(b hanan.Box) (first, end int) {
	last := len(b.Lo) - 1
	first = sort.Search(len(in.Layers), func(i int) bool { return in.Layers[i].At >= b.Lo[last] })
	end = sort.Search(len(in.Layers), func(i int) bool { return in.Layers[i].At > b.Hi[last] })
	return first, end
}

// Move gives the input new points and boxes, and leaves the old ones as they are.
func (in *Input) Move(move func(hanan.Point) hanan.Point) {
	moveBox := func(b hanan.Box) hanan.Box { return hanan.Box{Lo: move(b.Lo), Hi: move(b.Hi)} }
	in.Points, in.Obstacles = mapped(in.Points, move), mapped(in.Obstacles, moveBox)
	in.Regions = mapped(in.Regions, func(r hanan.Region) hanan.Region { return hanan.Region{Box: moveBox(r.Box), Factor: r.Factor} })
	in.Shapes = mapped(in.Shapes, func(s hanan.Shape) hanan.Shape {
		return hanan.Shape{Name: s.Name, Boxes: mapped(s.Boxes, moveBox), Any: s.Any}
	})
	if in.Bounds != nil {
		in.Bounds = new(moveBox(*in.Bounds))
	}
}

func mapped[T any](list []T, change func(T) T) []T {
	changed := make([]T, len(list))
	for i, item := range list {
		changed[i] = change(item)
	}
	return changed
}

// Name calls a terminal by its number, among the points and then the shapes, and by its name if it has one.
func (in *Input) Name(terminal int) string {
	shape := terminal - len(in.Points)
	switch {
	case shape < 0:
		return fmt.Sprintf("point %d", terminal+1)
	case in.Shapes[shape].Name == "":
		return fmt.Sprintf("shape %d", shape+1)
	}
	return fmt.Sprintf("shape %d (%q)", shape+1, in.Shapes[shape].Name)
}

// Check says what is wrong with the input, short of where its wires can go. All else in this package needs it to pass.
func (in *Input) Check() error {
	dim := in.Dim()
	switch {
	case dim < 0:
		return errors.New("there are no points")
	case dim < 1 || dim > hanan.MaxDim:
		return fmt.Errorf("the points have %d dimensions; the limit is 1 to %d", dim, hanan.MaxDim)
	case in.Weights != nil && len(in.Weights) != dim:
		return fmt.Errorf("there are %d weights for %d dimensions", len(in.Weights), dim)
	case in.Weights != nil && slices.Min(in.Weights) <= 0:
		return errors.New("weights must be positive")
	case in.Clearance < 0 || in.Clearance > Farthest || in.Ambient < 0:
		return errors.New("the clearance and the ambient factor cannot be negative, or past 2^61")
	case len(in.Layers) > 0 && (in.Weights != nil || dim == 1):
		return errors.New("layers need points of at least two coordinates, and take no weights beside their own")
	}
	for i, l := range in.Layers {
		switch {
		case i > 0 && l.At <= in.Layers[i-1].At:
			return fmt.Errorf("layer %d is not above the one before it; list them lowest first", i+1)
		case l.Weights != nil && (len(l.Weights) != dim-1 || slices.Min(l.Weights) < 0) || l.Via < 0:
			return fmt.Errorf("layer %d needs %d weights and a via's cost, none of them negative", i+1, dim-1)
		case l.At < -Farthest || l.At > Farthest:
			return ErrTooWide
		}
	}
	return in.checkBoxes(dim)
}

func (in *Input) checkBoxes(dim int) (err error) {
	in.IsNear = true
	check := func(kind string, number int, b hanan.Box) {
		if len(in.Layers) > 0 || !isOrdinary(b, dim) {
			err = cmp.Or(err, in.checkBox(kind, number+1, b))
		}
	}
	for i, p := range in.Points {
		check("point", i, box.At(p))
	}
	for i, b := range in.Obstacles {
		check("obstacle", i, b)
	}
	if in.Bounds != nil {
		check("bounding box", 0, *in.Bounds)
	}
	for i, r := range in.Regions {
		if r.Factor <= 0 {
			return fmt.Errorf("region %d: its factor is not positive", i+1)
		}
		check("region", i, r.Box)
	}
	for i, shape := range in.Shapes {
		if len(shape.Boxes) == 0 {
			return fmt.Errorf("%s has no boxes", in.Name(len(in.Points)+i))
		}
		for _, b := range shape.Boxes {
			check("shape", i, b)
		}
	}
	return err
}

func isOrdinary(b hanan.Box, dim int) bool {
	is := len(b.Lo) == dim && len(b.Hi) == dim
	for axis := 0; is && axis < dim; axis++ {
		is = -Farthest <= b.Lo[axis] && b.Lo[axis] <= b.Hi[axis] && b.Hi[axis] <= Farthest
	}
	return is
}

func (in *Input) checkBox(kind string, number int, b hanan.Box) error {
	switch dim := in.Dim(); {
	case len(b.Lo) != dim && kind == "point":
		return fmt.Errorf("point %d has %d coordinates, but point 1 has %d", number, len(b.Lo), dim)
	case len(b.Lo) != dim || len(b.Hi) != dim:
		return fmt.Errorf("%s %d does not have the points' %d dimensions", kind, number, dim)
	case !box.Touch(b, b):
		return fmt.Errorf("%s %d: its low corner is above its high corner", kind, number)
	case in.IsPlain():
		in.IsNear = false
	case !isOrdinary(b, dim):
		return ErrTooWide
	default:
		if first, end := in.LayersWithin(b); first == end {
			return fmt.Errorf("%s %d lies on no layer", kind, number)
		}
	}
	return nil
}
