package rsmt

import "github.com/steiner/steiner/core"

// The engines count in the greatest unit that divides all lengths. A bound then
// closes once it is within that unit of the best tree, and so points on a
// coarse pitch are proven as quickly as the same points on a pitch of 1.

func gcd(a, b Length) Length {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// coarsen divides f's coordinates by their greatest common divisor.
func (f *frame) coarsen() {
	var unit Length
	for _, x := range f.coords {
		unit = gcd(Length(x), unit)
		if unit == 1 {
			return
		}
	}
	f.unit = max(unit, 1)
	for i := range f.coords {
		f.coords[i] /= int64(f.unit)
	}
}

// coarsenCosts divides the costs by their greatest common divisor, and returns it.
func coarsenCosts(edges []core.Edge) (unit Length) {
	for _, e := range edges {
		unit = gcd(e.Cost, unit)
		if unit == 1 {
			return 1
		}
	}
	unit = max(unit, 1)
	for i := range edges {
		edges[i].Cost /= unit
	}
	return unit
}
