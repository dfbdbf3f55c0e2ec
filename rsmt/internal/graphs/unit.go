package graphs

import (
	"github.com/steiner/steiner/core"
)

// GCD returns the greatest common divisor.
func GCD(a, b core.Length) core.Length {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// Coarsen divides the costs by their greatest common divisor, and returns it.
func Coarsen(edges []core.Edge) (unit core.Length) {
	for _, e := range edges {
		unit = GCD(e.Cost, unit)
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
