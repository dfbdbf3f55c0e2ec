package rsmt

import "github.com/steiner/steiner/rsmt/internal/graphs"

// The engines count in the greatest unit that divides all lengths. A bound then
// closes once it is within that unit of the best tree, and so points on a
// coarse pitch are proven as quickly as the same points on a pitch of 1.

// coarsen divides f's coordinates by their greatest common divisor.
func (f *frame) coarsen() {
	var unit Length
	for _, x := range f.coords {
		unit = graphs.GCD(Length(x), unit)
		if unit == 1 {
			return
		}
	}
	f.unit = max(unit, 1)
	for i := range f.coords {
		f.coords[i] /= int64(f.unit)
	}
}
