package lp

import (
	"math"
	"slices"
)

const (
	// perturbation is the most by which a working cost is raised, so that few reduced costs tie.
	perturbation = 2e-7
	// dearest caps the working costs of a refinement. A variable that dear stays where it is.
	dearest = 1e7
)

// costs are what the simplex minimises: a scaled and perturbed copy of the true costs, or,
// in a refinement, of the exact reduced costs under the duals so far.
type costs struct {
	working []float64 // by variable
	unit    float64   // the true cost that is 1 in working
	base    []wide    // by row: the duals so far, or nil
	offset  float64   // the true objective where the working one is zero
	// slack is how wrong a reduced cost's sign may be for its cost to be shifted, and not its variable moved.
	slack float64
}

func (c *costs) refined() bool { return c.base != nil }

func (c *costs) addRow() {
	c.working = append(c.working, 0)
	if c.refined() {
		c.base = append(c.base, wide{})
	}
}

func (c *costs) trueObjective(working float64) float64 { return c.offset + float64(working*c.unit) }

// noise returns a number from 1/2 to 1 that depends on v alone.
func noise(v int) float64 {
	h := uint64(v+1) * 0x9e3779b97f4a7c15
	h = (h ^ h>>31) * 0xbf58476d1ce4e5b9
	return float64(1<<23|h>>41) / (1 << 24)
}

// resetCosts returns to the true costs, in the unit of a typical one.
func (s *Solver) resetCosts() {
	c := &s.pricing
	c.unit, c.base, c.offset, c.slack = typical(s.costs), nil, 0, 100*perturbation
	c.working = zeroed(c.working, len(s.state.value))
	for j, cost := range s.costs {
		working := float64(cost) / c.unit
		c.working[j] = working + float64(perturbation*noise(j)*max(math.Abs(working), 1))
	}
	s.dirty.factor = true
}

// typical returns the median magnitude of a sample of the costs that are not zero, unless the greatest would then be too large to work with.
func typical(costs []int64) float64 {
	const sample, widestRange = 200, 1e6
	magnitudes, greatest := []int64{1}, int64(1)
	for j, cost := range costs {
		greatest = max(greatest, cost, -cost)
		if cost != 0 && j%(len(costs)/sample+1) == 0 {
			magnitudes = append(magnitudes, max(cost, -cost))
		}
	}
	slices.Sort(magnitudes)
	return max(float64(magnitudes[len(magnitudes)/2]), float64(greatest)/widestRange)
}

// Refine makes later solves resolve differences as small as a millionth of unit, which floats
// and the perturbation hide at the scale of the costs. It takes the duals of a certificate
// out of the costs exactly (Gleixner, Steffy and Wolter's iterative refinement).
func (s *Solver) Refine(from *Certificate, unit float64) {
	c, st := &s.pricing, &s.state
	c.unit, c.base, c.slack = unit, slices.Clone(from.duals), dualTolerance
	var atBound float64 // the working objective where the certificate takes its bound
	for v, exact := range slices.Concat(from.reduced, from.duals) {
		c.working[v] = max(min(exact.float()/unit, dearest), -dearest)
		if v < len(s.costs) {
			c.working[v] += float64(perturbation * noise(v))
		}
		atBound += min(c.working[v]*st.lower[v], c.working[v]*st.upper[v])
	}
	c.offset = from.bound.float() - float64(atBound*unit)
	s.dirty.factor = true
}

// Coarsen undoes Refine.
func (s *Solver) Coarsen() {
	if s.pricing.refined() {
		s.resetCosts()
	}
}

// Resolution returns about by how much the perturbation and the floats may keep a certified bound below the optimum.
func (s *Solver) Resolution() float64 {
	return float64(s.pricing.unit * perturbation * float64(100+len(s.rows)))
}
