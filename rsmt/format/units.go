package format

import (
	"fmt"
	"math"
	"strings"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// Units relates the integers of a problem to the decimals of its file.
type Units struct {
	// Decimals is the number of decimal places in a coordinate, or in a graph's cost.
	Decimals int
	// Weights, if any, have WeightDecimals decimal places.
	Weights        []int64
	WeightDecimals int
	// ErrorBound is by how much rounding the input may have changed a length, in
	// the units of a length. It is zero if nothing was rounded.
	ErrorBound rsmt.Length
}

// Coordinate writes a coordinate in the file's units.
func (u *Units) Coordinate(x int64) string { return decimal.String(x, u.Decimals) }

// Length writes a length in the file's units.
func (u *Units) Length(l rsmt.Length) string { return string(u.appendLength(nil, l)) }

// ParseLength reads a length in the file's units, rounding down.
func (u *Units) ParseLength(text string) (rsmt.Length, error) {
	n, err := decimal.Parse([]byte(text))
	if err != nil {
		return 0, fmt.Errorf("%q %w", text, err)
	}
	places := u.Decimals + u.WeightDecimals
	for ; n.Places() > places; n.Exp++ {
		n.Digits /= 10
	}
	l, ok := n.At(places)
	if !ok || l < 0 || l > int64(rsmt.MaxLength) || strings.HasPrefix(text, "-") {
		return 0, fmt.Errorf("%q is not a length from 0 to %s", text, u.Length(rsmt.MaxLength))
	}
	return rsmt.Length(l), nil
}

func (u *Units) appendLength(dst []byte, l rsmt.Length) []byte {
	return decimal.Append(dst, int64(l), u.Decimals+u.WeightDecimals)
}

func (u *Units) weight(axis int) int64 {
	if u.Weights == nil {
		return 1
	}
	return u.Weights[axis]
}

// maxWeight, as an integer, leaves room for coordinates.
const maxWeight = 1e12

func parseWeights(texts []string) (u Units, err error) {
	numbers := make([]decimal.Number, len(texts))
	for i, text := range texts {
		if numbers[i], err = decimal.Parse([]byte(strings.TrimSpace(text))); err != nil || numbers[i].Digits <= 0 {
			return u, fmt.Errorf("the weight %q is not a positive number", text)
		}
		u.WeightDecimals = max(u.WeightDecimals, numbers[i].Places())
	}
	for i, n := range numbers {
		w, ok := n.At(u.WeightDecimals)
		if !ok || w > maxWeight {
			return u, fmt.Errorf("the weight %q is past the limit of 12 digits, counting the decimal places of the others", texts[i])
		}
		u.Weights = append(u.Weights, w)
	}
	return u, nil
}

// newInstance scales a draft to integers.
func newInstance(s *source.Source, d *draft.Draft, units Units, o *ReadOptions) *Instance {
	in := &Instance{Name: d.Name, Err: d.Err, Units: units, Columns: d.Columns, Notes: d.Notes, GraphNames: d.VertexNames, fixed: d.Fixed}
	if d.Weights != nil && in.Err == nil {
		in.Err = in.takeWeights(s, d)
	}
	extra := o.Obstacles
	if extra != nil && extra.draft.Dim == 0 {
		extra = nil
	}
	switch {
	case in.Err != nil:
	case d.IsGraph && (o.Dim != 0 || o.Weights != nil || o.Obstacles != nil):
		in.Err = s.ErrorAt(0, "this is a graph, which takes no --dim, --weights or --obstacles")
	case d.IsGraph:
		in.scaleGraph(d)
	case d.Points() == 0:
		in.Err = s.ErrorAt(d.Line, "there are no points")
	case o.Dim != 0 && o.Dim != d.Dim:
		in.Err = s.ErrorAt(d.Line, "the points have %d coordinates, but --dim is %d", d.Dim, o.Dim)
	case units.Weights != nil && len(units.Weights) != d.Dim:
		in.Err = s.ErrorAt(d.Line, "the points have %d coordinates, but there are %d weights", d.Dim, len(units.Weights))
	case extra != nil && extra.fit(d.Dim) != nil:
		in.Err = extra.fit(d.Dim)
	case extra != nil:
		in.scalePoints(d, []*draft.List[decimal.Number]{&d.Coords, &d.Corners, &extra.draft.Corners})
	default:
		in.scalePoints(d, []*draft.List[decimal.Number]{&d.Coords, &d.Corners})
	}
	return in
}

// takeWeights obeys the weights in a file, unless others were given.
func (in *Instance) takeWeights(s *source.Source, d *draft.Draft) (err error) {
	if in.Weights != nil {
		in.Notes = append(in.Notes, "--weights takes the place of the weights in the file")
		return nil
	}
	if in.Units, err = parseWeights(d.Weights); err != nil {
		return s.ErrorAt(d.Line, "%w", err)
	}
	return nil
}

// finestScale returns the most decimal places, up to those wanted, at which the
// given magnitudes fit: one a coordinate, the other a length. Floats do here, as
// the solver checks every limit again in integers.
func finestScale(wanted int, coordinate, length float64) int {
	room := min(math.Log10(0.99*math.MaxInt64)-math.Log10(coordinate), math.Log10(0.99*float64(rsmt.MaxLength))-math.Log10(length))
	return int(max(min(float64(wanted), room), 0))
}

// scalePoints fills in the points from the first list, and the boxes from the others.
func (in *Instance) scalePoints(d *draft.Draft, lists []*draft.List[decimal.Number]) {
	wanted, total, rounded := 0, 0, false
	for _, list := range lists {
		total += list.Len()
		for _, n := range list.All() {
			wanted, rounded = max(wanted, n.Places()), rounded || n.Rounded
		}
	}
	if wanted > 0 {
		in.Decimals = in.fit(wanted, d, lists)
	}
	coords := make([]int64, 0, total)
	for _, list := range lists {
		for _, n := range list.All() {
			x, _ := n.At(in.Decimals) // the scale was chosen to fit
			coords = append(coords, x)
		}
	}
	next := func() (p rsmt.Point) {
		p, coords = coords[:d.Dim:d.Dim], coords[d.Dim:]
		return p
	}
	in.Points = make([]rsmt.Point, d.Points())
	for i := range in.Points {
		in.Points[i] = next()
	}
	for len(coords) > 0 {
		b := rsmt.Box{Lo: next(), Hi: next()}
		for axis, lo := range b.Lo {
			b.Lo[axis], b.Hi[axis] = min(lo, b.Hi[axis]), max(lo, b.Hi[axis])
		}
		in.Obstacles = append(in.Obstacles, b)
	}
	if d.Names != nil {
		in.Names = make([]string, len(in.Points))
		copy(in.Names, d.Names)
	}
	if rounded || in.Decimals < wanted {
		// Each point moves by at most half a unit on each axis, and a tree can follow it for that much.
		var step rsmt.Length
		for axis := range d.Dim {
			step += rsmt.Length(in.weight(axis))
		}
		in.noteRounding("coordinates", min(step, rsmt.MaxLength/rsmt.Length(total))*rsmt.Length(total/d.Dim))
	}
}

func (in *Instance) fit(wanted int, d *draft.Draft, lists []*draft.List[decimal.Number]) int {
	var lo, hi [hanan.MaxDim]float64
	for axis := range d.Dim {
		lo[axis], hi[axis] = math.Inf(1), math.Inf(-1)
	}
	for _, list := range lists {
		for i, n := range list.All() {
			axis, x := i%d.Dim, n.Float()
			lo[axis], hi[axis] = min(lo[axis], x), max(hi[axis], x)
		}
	}
	var largest, span float64
	for axis := range d.Dim {
		size := max(-lo[axis], hi[axis])
		largest, span = max(largest, size), span+(hi[axis]-lo[axis]+size*1e-15)*float64(in.weight(axis))
	}
	return finestScale(wanted, largest, span*float64(max(d.Points()-1, 1)))
}

func (in *Instance) noteRounding(what string, halves rsmt.Length) {
	in.ErrorBound = (halves + 1) / 2
	in.Notes = append(in.Notes, fmt.Sprintf("the %s have more digits than 64-bit sums can hold, and were rounded to %d decimal places; a length may be off by up to %s",
		what, in.Decimals, in.Length(in.ErrorBound)))
}

func (in *Instance) scaleGraph(d *draft.Draft) {
	wanted, sum, rounded := 0, 0.0, false
	for _, n := range d.Costs.All() {
		wanted, sum, rounded = max(wanted, n.Places()), sum+n.Float(), rounded || n.Rounded
	}
	in.Decimals = finestScale(wanted, sum, sum)
	in.Graph = &rsmt.Graph{Edges: make([]rsmt.Edge, d.Ends.Len()), Terminals: d.Terminals}
	for i, ends := range d.Ends.All() {
		cost, _ := d.Costs.At(i).At(in.Decimals) // the scale was chosen to fit
		in.Graph.Edges[i] = rsmt.Edge{U: int(ends[0]), V: int(ends[1]), Cost: rsmt.Length(cost)}
	}
	if rounded || in.Decimals < wanted {
		in.noteRounding("costs", rsmt.Length(d.Ends.Len()))
	}
}
