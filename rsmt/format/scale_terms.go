package format

import (
	"fmt"
	"math"
	"slices"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
)

// This file turns the decimals of the terms into integers and ratios.

// A detour cost or a stretch with more than mostRatePlaces, as a float has, is rounded to roundedRatePlaces.
const mostRatePlaces, roundedRatePlaces = 9, 6

// takeRates rounds those of a draft, if they must be.
func (in *Instance) takeRates(d *draft.Draft) {
	round := func(n decimal.Number) decimal.Number {
		if n == draft.Blank || n.Places() <= mostRatePlaces {
			return n
		}
		rounded, _ := n.At(roundedRatePlaces) // as it has fewer digits
		return decimal.New(rounded, roundedRatePlaces)
	}
	before := d.Given(draft.DetourCost)
	d.Lists[draft.DetourCost] = slices.Clone(d.Lists[draft.DetourCost])
	for i, price := range d.Lists[draft.DetourCost] {
		d.Lists[draft.DetourCost][i] = round(price)
	}
	for _, price := range before {
		in.detourRate += price.Float()
	}
	if shared := d.Shared[draft.DetourCost]; shared != nil {
		d.Shared[draft.DetourCost] = new(round(*shared))
		in.detourRate *= float64(d.Points() + len(d.Scene.Shapes) + len(d.Terminals))
	}
	if !slices.Equal(before, d.Given(draft.DetourCost)) {
		in.Notes = append(in.Notes, fmt.Sprintf("detour costs with more than %d decimal places were rounded to %d", mostRatePlaces, roundedRatePlaces))
	}
	if d.MaxStretch != nil && round(*d.MaxStretch) != *d.MaxStretch {
		rounded, _ := d.MaxStretch.Floor(roundedRatePlaces) // likewise
		d.MaxStretch = new(decimal.New(rounded, roundedRatePlaces))
		in.Notes = append(in.Notes, "the limit on stretch was rounded down to "+d.MaxStretch.String())
	}
}

// withDetours returns by how much a cost may change if the wire of any tree or way changes by some length.
func (in *Instance) withDetours(change rsmt.Length) rsmt.Length {
	if in.detourRate == 0 {
		return change
	}
	return rsmt.Length(min(math.Ceil(float64(change)*(1+2*in.detourRate)), float64(rsmt.MaxLength)))
}

// A termScale is what some terms need of a scale.
type termScale struct {
	places int     // of the prizes and limits
	sum    float64 // of the prizes
	// pricePlaces and stretchPlaces, beyond those of the costs, make whole numbers of what detours cost and of the limits on them.
	pricePlaces, stretchPlaces int
}

func placesOf(numbers []decimal.Number) (places int) {
	for _, n := range numbers {
		places = max(places, n.Places())
	}
	return places
}

func termScaleOf(t *draft.Terms) (s termScale) {
	prizes := t.Given(draft.Prize)
	for _, prize := range prizes {
		s.sum += prize.Float()
	}
	s.places, s.pricePlaces = max(placesOf(prizes), placesOf(t.Given(draft.MaxPath))), placesOf(t.Given(draft.DetourCost))
	if t.MaxStretch != nil {
		s.stretchPlaces = t.MaxStretch.Places()
	}
	return s
}

// finest is finestScale with the places that the rates add. Without all of those, the solver counts in parts of a unit, and needs room for them.
func (s termScale) finest(wanted int, coordinate, length float64) int {
	places := finestScale(wanted+max(s.pricePlaces, s.stretchPlaces), coordinate, length)
	if places < wanted+s.pricePlaces {
		return finestScale(wanted, coordinate, length*math.Pow10(s.pricePlaces))
	}
	return places
}

// takeValues scales those of so many terminals.
func (in *Instance) takeValues(t *draft.Terms, terminals int) error {
	rounded, err := in.scaleValues(t, terminals)
	if rounded > 0 {
		in.noteRounding("prizes", rounded)
	}
	return err
}

// scaleValues returns how many prizes it has rounded. A limit is rounded down, so that it is kept.
func (in *Instance) scaleValues(t *draft.Terms, terminals int) (rounded rsmt.Length, err error) {
	fits := true
	in.Terms.Prizes = valuesOf(t, draft.Prize, terminals, rsmt.Required, func(prize decimal.Number) rsmt.Length {
		scaled, ok := prize.At(in.lengthDecimals())
		fits = fits && ok
		if prize.Rounded || prize.Places() > in.lengthDecimals() {
			rounded++
		}
		return rsmt.Length(scaled)
	})
	in.Terms.MaxPaths = valuesOf(t, draft.MaxPath, terminals, rsmt.NoLimit, func(limit decimal.Number) rsmt.Length {
		scaled, ok := limit.Floor(in.lengthDecimals())
		if !ok {
			return rsmt.NoLimit
		}
		return rsmt.Length(scaled)
	})
	ratioOf := func(n decimal.Number) rsmt.Ratio {
		numerator, ok := n.At(n.Places())
		denominator, alsoOK := decimal.One.At(n.Places())
		fits = fits && ok && alsoOK
		return rsmt.Ratio{Num: numerator, Den: denominator}
	}
	in.Terms.DetourCosts = valuesOf(t, draft.DetourCost, terminals, rsmt.Ratio{Den: 1}, ratioOf)
	if t.MaxStretch != nil {
		in.Terms.MaxStretch = ratioOf(*t.MaxStretch)
	}
	if !fits {
		return 0, errDigits
	}
	return rounded, nil
}

// valuesOf returns nil for a term that there are none of.
func valuesOf[T any](t *draft.Terms, term draft.Term, terminals int, blank T, convert func(decimal.Number) T) []T {
	if !t.Has(term) {
		return nil
	}
	values := slices.Repeat([]T{blank}, terminals)
	for terminal := range values {
		value := t.Value(term, terminal)
		if value != draft.Blank {
			values[terminal] = convert(value)
		}
	}
	return values
}

// noteRoundedDetours is for an instance with some decimal places fewer than its detour costs need.
func (in *Instance) noteRoundedDetours(t termScale, wanted int) {
	if t.pricePlaces > 0 && in.Decimals < wanted+t.pricePlaces {
		in.ErrorBound++
		in.Notes = append(in.Notes, fmt.Sprintf("what the detours cost is rounded up to a multiple of %s", in.Length(1)))
	}
}
