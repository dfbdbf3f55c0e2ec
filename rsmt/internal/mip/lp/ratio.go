package lp

import "math"

const (
	// leastCandidate is the least magnitude of a pivot.
	leastCandidate = 1e-8
	// sturdyShare is the least part of the largest candidate passed that the pivot should have.
	sturdyShare = 0.01
	// reachGrowth is by how much the first sifting of the ratio test widens its range in a pass.
	reachGrowth = 8
	// longStepWork ends a step early, as its work grows with the square of the candidates passed.
	// The shorter step keeps the duals feasible too, and lets the caller look at its limits.
	longStepWork = 1 << 25
)

// A candidate is a nonbasic variable whose reduced cost falls towards zero as the duals move.
type candidate struct {
	variable variable
	size     float64 // the magnitude of its entry in the pivot row
	ratio    float64 // how far the duals move until it gets there
}

// ratioTest returns the entering variable, or -1, and those that flip to their other bound. The duals
// move past a variable as long as flipping it leaves the leaving one infeasible. Among nearly
// tied candidates, the one with the largest pivot enters (Harris).
func (s *Solver) ratioTest(excess float64) (entering variable, flips []candidate) {
	slope := math.Abs(excess)
	candidates := s.withinReach(s.listCandidates(excess), slope)
	entering = -1
	var largest float64
	end := s.work + longStepWork
	for passed := 0; passed < len(candidates) && slope > primalTolerance; {
		if s.work > end {
			return entering, flips
		}
		limit := math.Inf(1)
		for _, c := range candidates[passed:] {
			limit = min(limit, c.ratio+dualTolerance/c.size)
		}
		tied, drop := s.moveToFront(candidates[passed:], limit)
		best := candidates[passed]
		for _, c := range candidates[passed : passed+tied] {
			if c.size > best.size {
				best = c
			}
		}
		largest = max(largest, best.size)
		if best.size >= sturdyShare*largest {
			entering, flips = best.variable, candidates[:passed]
		}
		passed += max(tied, 1)
		slope -= drop
	}
	if slope > primalTolerance {
		return -1, nil
	}
	return entering, flips
}

func (s *Solver) listCandidates(excess float64) []candidate {
	st, row, candidates := &s.state, &s.scratch.pivotRow, s.scratch.candidates[:0]
	sign := math.Copysign(1, excess)
	for _, v := range row.places {
		move := float64(st.move[v])
		if size := sign * move * row.values[v]; size > leastCandidate {
			candidates = append(candidates, candidate{v, size, move * st.reduced[v] / size})
		}
	}
	s.scratch.candidates = candidates
	return candidates
}

// withinReach drops most of the candidates that lie beyond where the slope turns.
func (s *Solver) withinReach(candidates []candidate, slope float64) []candidate {
	kept := 0
	for reach := dualTolerance; kept < len(candidates) && slope > 0; reach *= reachGrowth {
		nearest := math.Inf(1)
		for _, c := range candidates[kept:] {
			if c.ratio < nearest {
				nearest = c.ratio
			}
		}
		reach = max(reach, 2*nearest)
		count, drop := s.moveToFront(candidates[kept:], reach)
		kept += max(count, 1)
		slope -= drop
	}
	return candidates[:kept]
}

// moveToFront moves the candidates up to a ratio. It returns their number, and by how much flipping them lowers the slope.
func (s *Solver) moveToFront(candidates []candidate, ratio float64) (count int, drop float64) {
	for i, c := range candidates {
		if c.ratio <= ratio {
			candidates[i], candidates[count] = candidates[count], c
			drop += float64(c.size * (s.state.upper[c.variable] - s.state.lower[c.variable]))
			count++
		}
	}
	s.work += int64(2 * len(candidates))
	return count, drop
}
