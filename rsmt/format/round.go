package format

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
)

// This file rounds a scene that has more digits than sums of 64 bits hold.

// roundCosts takes up to so many decimal places from the weights, vias and factors. The least keeps six digits.
// It returns the share by which a length may have changed.
func (in *Instance) roundCosts(s *draft.Scene, excess int) (share float64) {
	weights, factors := costsOf(s)
	for _, w := range in.Weights {
		weights = append(weights, decimal.Number{Digits: w, Exp: int16(-in.WeightDecimals)})
	}
	places := [...]*int{&in.WeightDecimals, &in.FactorDecimals}
	least := [...]float64{leastOf(weights), leastOf(factors)}
	var change [2]float64
	for range excess {
		spare := func(kind int) float64 { return least[kind] * math.Pow10(*places[kind]-1) / minRoundedWeight }
		kind := 0
		if spare(1) > spare(0) {
			kind = 1
		}
		if spare(kind) < 1 {
			break
		}
		*places[kind]--
		change[kind] = math.Pow10(-*places[kind]) / least[kind]
	}
	in.Weights = slices.Clone(in.Weights)
	for i := range in.Weights {
		in.Weights[i], _ = weights[i].At(in.WeightDecimals) // which fitted with more digits
	}
	return change[0] + change[1]
}

// leastOf returns the least cost that is not zero, or 1 if that is less.
func leastOf(costs []decimal.Number) float64 {
	least := 1.0
	for _, n := range costs {
		if n.Digits > 0 {
			least = min(least, n.Float())
		}
	}
	return least
}

func (in *Instance) noteRoundedCosts(change float64) {
	in.ErrorBound += in.withDetours(rsmt.Length(math.Ceil(change)))
	in.Notes = append(in.Notes, "the weights, vias or factors have more digits than 64-bit sums can hold, and were rounded; a length may be off by up to "+in.Length(in.ErrorBound))
}

// A ruler turns coordinates into integers, in units of a decimal place.
type ruler struct {
	places    int
	clearance int64
	raised    [hanan.MaxDim]map[decimal.Number]int64 // by axis: those that are not at their nearest integer
	err       error
}

var errDigits = errors.New("the numbers have more digits than 64 bits hold")

func newRuler(places int, clearance decimal.Number) *ruler {
	r := &ruler{places: places}
	r.clearance = cmp.Or(r.scaled(clearance, places), int64(cmp.Compare(clearance.Digits, 0)))
	return r
}

func (r *ruler) scaled(n decimal.Number, places int) int64 {
	x, fits := n.At(places)
	if !fits {
		r.err = errDigits
	}
	return x
}

func (r *ruler) place(axis int, n decimal.Number) int64 {
	if r.raised[axis] != nil { // which is quicker than a look into no map
		if x, isRaised := r.raised[axis][n]; isRaised {
			return x
		}
	}
	return r.scaled(n, r.places)
}

// A mark is a place on an axis: a coordinate, and the clearance on a side of it, -1, 0 or 1.
type mark struct {
	decimal.Number
	side int64
}

// keepOrder raises some coordinates, so that those that differ stay different. Else a thin wall could vanish, or a
// door shut. It returns the most units by which a place has moved beyond half a unit.
func (r *ruler) keepOrder(dim int, s *draft.Scene, lists ...*draft.List[decimal.Number]) (drift int64, err error) {
	corners := slices.Concat(s.Boxes()...)
	for axis := range dim {
		isLayers := s.Layers != nil && axis == dim-1
		var marks []mark
		add := func(n decimal.Number) {
			marks = append(marks, mark{n, 0})
			if r.clearance > 0 && !isLayers {
				marks = append(marks, mark{n, -1}, mark{n, 1})
			}
		}
		for _, list := range lists {
			for i := axis; i < list.Len(); i += dim {
				add(list.At(i))
			}
		}
		for i := axis; i < len(corners); i += dim {
			add(corners[i])
		}
		for i := 0; isLayers && i < len(s.Layers); i++ {
			add(s.Layers[i].At)
		}
		if !r.separate(axis, marks, s.Clearance) {
			return 0, errors.New("the coordinates have more digits than 64-bit sums can hold, and rounding would change which gaps are wider than the clearance; round them")
		}
		for n, x := range r.raised[axis] {
			drift = max(drift, x-r.scaled(n, r.places))
		}
	}
	return drift + min(r.clearance, 1), nil
}

// separate raises coordinates until the marks have the order that they have as decimals, and reports whether it could.
// Without a clearance one sweep does it. With one, a raise also moves a mark that the sweep has passed.
func (r *ruler) separate(axis int, marks []mark, clearance decimal.Number) bool {
	const mostSweeps, mostError = 50, 3 // in units, of the difference of two marks
	isKnown := true
	compare := func(a, b mark) int {
		x, y := r.scaled(a.Number, r.places)+a.side*r.clearance, r.scaled(b.Number, r.places)+b.side*r.clearance
		if a == b || max(x, y)-mostError > min(x, y) {
			return cmp.Compare(x, y)
		}
		sign, isSure := decimal.Compare(a.Number, b.Number, clearance, a.side-b.side)
		isKnown = isKnown && isSure
		return sign
	}
	slices.SortFunc(marks, compare)
	marks = slices.Compact(marks)
	r.raised[axis] = map[decimal.Number]int64{}
	at := func(m mark) int64 { return r.place(axis, m.Number) + m.side*r.clearance }
	for range mostSweeps {
		isStable := true
		raise := func(m mark, to int64) {
			if at(m) < to {
				r.raised[axis][m.Number], isStable = to-m.side*r.clearance, false
			}
		}
		for i, m := range marks[1:] {
			gap := int64(compare(m, marks[i]))
			raise(m, at(marks[i])+gap)
			if gap == 0 {
				raise(marks[i], at(m))
			}
		}
		if isStable {
			return isKnown
		}
	}
	return false
}
