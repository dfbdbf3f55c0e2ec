package densedual

import "github.com/steiner/steiner/internal/subset/potential"

// A Layout lets terminals share the places in the program's rows. Each potential is then held at zero outside a region,
// which only restricts the dual. Any layout gives a valid bound, as every solution is checked with a place for each terminal.
type Layout struct {
	// Stride is the length of a row, a multiple of [potential.Lanes].
	Stride int
	// Place goes by terminal. Two of one place have regions that no edge joins.
	Place []int
	// Owner goes by vertex and place. It is a terminal, or else Rim or Nobody. Nil gives every terminal the whole graph.
	Owner []int16
}

// The owners of a place that is in no region, but next to one or not.
const (
	Rim    = -2
	Nobody = -1
)

// Confine gives a solver a layout, from which its next steps start afresh. No region may hold the root.
func Confine(s *Solver, l Layout) { s.layout, s.program = l, nil }

// WholeLayout gives each of so many terminals a place of its own.
func WholeLayout(terminals int) Layout {
	l := Layout{Stride: potential.Stride(terminals), Place: make([]int, terminals)}
	for t := range l.Place {
		l.Place[t] = t
	}
	return l
}

// ownerOf returns the terminal that has a place at a vertex, or a negative number.
func (l *Layout) ownerOf(v, place int) int {
	if l.Owner == nil {
		return place
	}
	return int(l.Owner[v*l.Stride+place])
}

// width returns the number of first places that may be in use.
func (l *Layout) width() int { return min(l.Stride, len(l.Place)) }

// hold lists the places on the rims. No flow reaches those beyond.
func (p *program) hold(l *Layout) {
	p.firstHeld = make([]int32, len(p.first))
	for at, owner := range l.Owner {
		if owner == Rim {
			p.held = append(p.held, at)
		}
		p.firstHeld[at/l.Stride+1] = int32(len(p.held))
	}
}
