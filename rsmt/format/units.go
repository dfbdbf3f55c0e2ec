package format

import (
	"fmt"
	"math"
	"strings"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/export"
	"github.com/steiner/steiner/rsmt/format/internal/source"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
)

// Units relates the integers of a problem to the decimals of its file.
type Units struct {
	// Decimals is the number of decimal places in a coordinate, or in a graph's cost.
	Decimals int
	// Weights, if any, have WeightDecimals decimal places.
	Weights        []int64
	WeightDecimals int
	// FactorDecimals are those of a scene's factors. A length has all three kinds together.
	FactorDecimals int
	// ErrorBound is by how much rounding the input may have changed a length, in
	// the units of a length. It is zero if nothing was rounded.
	ErrorBound rsmt.Length
}

func (u *Units) view() *export.Units { return (*export.Units)(u) }

func (u *Units) lengthDecimals() int { return u.view().LengthDecimals() }

// Coordinate writes a coordinate in the file's units.
func (u *Units) Coordinate(x int64) string { return decimal.String(x, u.Decimals) }

// Length writes a length in the file's units.
func (u *Units) Length(l rsmt.Length) string {
	return decimal.String(int64(l), u.lengthDecimals())
}

// ParseLength reads a length in the file's units, rounding down.
func (u *Units) ParseLength(text string) (rsmt.Length, error) {
	n, err := decimal.Parse([]byte(text))
	if err != nil {
		return 0, fmt.Errorf("%q %w", text, err)
	}
	l, ok := n.Floor(u.lengthDecimals())
	if !ok || l < 0 || l > int64(rsmt.MaxLength) || strings.HasPrefix(text, "-") {
		return 0, fmt.Errorf("%q is not a length from 0 to %s", text, u.Length(rsmt.MaxLength))
	}
	return rsmt.Length(l), nil
}

// maxWeight, as an integer, leaves room for coordinates. Weights that must be rounded leave more.
const maxWeight, maxRoundedWeight, minRoundedWeight = 1e12, 1e9, 1e5

// A weighting is the units of some weights.
type weighting struct {
	Units
	rounded bool
}

func parseWeights(texts []string) (w weighting, err error) {
	numbers, least, greatest := make([]decimal.Number, len(texts)), math.Inf(1), 0.0
	for i, text := range texts {
		numbers[i], err = decimal.Parse([]byte(strings.TrimSpace(text)))
		if err != nil || numbers[i].Digits <= 0 {
			return w, fmt.Errorf("the weight %q is not a positive number", text)
		}
		w.WeightDecimals, least, greatest = max(w.WeightDecimals, numbers[i].Places()), min(least, numbers[i].Float()), max(greatest, numbers[i].Float())
	}
	w.rounded = greatest*math.Pow10(w.WeightDecimals) > 1.001*maxWeight
	if w.rounded {
		w.WeightDecimals = int(max(math.Log10(maxRoundedWeight/greatest), math.Ceil(math.Log10(minRoundedWeight/least)), 0))
	}
	for i, n := range numbers {
		weight, ok := n.At(w.WeightDecimals)
		if !ok || weight > maxWeight {
			return w, fmt.Errorf("the weight %q is past the limit of 12 digits, counting the decimal places of the others", texts[i])
		}
		w.Weights = append(w.Weights, weight)
	}
	return w, nil
}

// newInstance scales a draft to integers.
func newInstance(s *source.Source, d *draft.Draft, w weighting, o *ReadOptions) *Instance {
	in := &Instance{Name: d.Name, Err: d.Err, Columns: d.Columns, Notes: d.Notes, fixed: d.Fixed, chart: d.Map}
	if d.Weights != nil && in.Err == nil {
		w, in.Err = in.takeWeights(s, d, w)
	}
	hasFlags := o.Obstacles != nil || !o.scene.IsEmpty() || o.Scene.Regions != nil || o.Scene.Shapes != nil
	isBare := !hasFlags && d.Scene.IsEmpty() && d.Boxes == nil && d.RegionTable == nil && d.ShapeTable == nil
	in.Units = w.Units
	in.takeSwitches(d, o)
	switch {
	case in.Err != nil:
	case d.IsGraph && (o.Dim != 0 || o.Weights != nil || hasFlags):
		in.Err = s.ErrorAt(0, "this is a graph, which takes no --dim, --weights, --obstacles or other part of a scene")
	case d.IsGraph:
		in.Err = in.takeGraph(s, d, o)
	case o.SkipUnreachable:
		in.Err = s.ErrorAt(0, "--skip-unreachable is for graphs, but these are points")
	case d.Points() == 0 && isBare:
		in.Err = s.ErrorAt(d.Line, "there are no points")
	case o.Dim != 0 && o.Dim != d.Dim:
		in.Err = s.ErrorAt(d.Line, "the points have %d coordinates, but --dim is %d", d.Dim, o.Dim)
	case w.Weights != nil && len(w.Weights) != d.Dim:
		in.Err = s.ErrorAt(d.Line, "the points have %d coordinates, but there are %d weights", d.Dim, len(w.Weights))
	case isBare:
		in.Err = in.scale(s, d, newObstacleSet(d.Corners, d.Dim), new(draft.Scene))
	default:
		in.Err = in.takeScene(s, d, o)
	}
	hasTerms := d.Has(draft.Prize) || d.HasPathTerms() || d.SourcePlace != "" || in.Terms.ChangeTrees() || o.Terms != TermOptions{}
	if hasTerms && !d.IsGraph && in.Err == nil {
		if err := in.takePointTerms(s, d, o); err != nil {
			in.Err = s.ErrorAt(d.Line, "%w", err)
		}
	}
	if w.rounded && in.Err == nil {
		in.noteRoundedWeights()
	}
	return in
}

// takeWeights obeys the weights in a file, unless others were given.
func (in *Instance) takeWeights(s *source.Source, d *draft.Draft, given weighting) (weighting, error) {
	if given.Weights != nil {
		in.Notes = append(in.Notes, "--weights takes the place of the weights in the file")
		return given, nil
	}
	w, err := parseWeights(d.Weights)
	if err != nil {
		err = s.ErrorAt(d.Line, "%w", err)
	}
	return w, err
}

// noteRoundedWeights adds half a unit for each unit of wire, at the greatest factor. A tree need cross
// the box around its terminals only once for each but the first, and go round each obstacle.
func (in *Instance) noteRoundedWeights() {
	input := in.input()
	if input.Check() != nil {
		return // and so will the solver
	}
	var sites []rsmt.Box
	for _, p := range input.Points {
		sites = append(sites, box.At(p))
	}
	for _, shape := range input.Shapes {
		sites = append(sites, box.Hull(shape.Boxes))
	}
	factor := max(input.Ambient, 1)
	for _, r := range input.Regions {
		factor = max(factor, r.Factor)
	}
	wire := sumOfSides(box.Hull(sites), 0) * float64(len(sites)-1)
	for _, b := range input.Obstacles {
		wire += 2 * sumOfSides(b, input.Clearance)
	}
	wire *= float64(factor)
	in.ErrorBound += in.withDetours(rsmt.Length(min(math.Ceil(wire/2), float64(rsmt.MaxLength))))
	in.Notes = append(in.Notes, fmt.Sprintf("the weights were rounded to %s; a length may be off by up to %s", strings.Join(in.view().WeightTexts(), ", "), in.Length(in.ErrorBound)))
}

func sumOfSides(b rsmt.Box, clearance int64) (sum float64) {
	for axis, lo := range b.Lo {
		sum += float64(b.Hi[axis]) - float64(lo) + 2*float64(clearance)
	}
	return sum
}

// roomyLength leaves room for the errors of floats.
const roomyLength = 0.99 * float64(rsmt.MaxLength)

// finestScale returns the most decimal places, up to those wanted, at which the
// given magnitudes fit: one a coordinate, the other a length. Floats do here, as
// the solver checks every limit again in integers.
func finestScale(wanted int, coordinate, length float64) int {
	room := min(math.Log10(0.99*math.MaxInt64)-math.Log10(coordinate), math.Log10(roomyLength)-math.Log10(length))
	return int(max(min(float64(wanted), room), 0))
}

func (in *Instance) noteRounding(what string, halves rsmt.Length) {
	in.ErrorBound += in.withDetours((halves + 1) / 2)
	in.Notes = append(in.Notes, fmt.Sprintf("the %s have more digits than 64-bit sums can hold, and were rounded to %d decimal places; a length may be off by up to %s",
		what, in.Decimals, in.Length(in.ErrorBound)))
}
