// Package potential evaluates a dual solution as a future cost.
//
// A dual solution gives each terminal t a potential a_t(v), zero at the root and
// greatest, Y_t, at t. On every arc the rises of all potentials sum to at most
// the arc's cost; what is left is its reduced cost. A tree directed away from
// the root therefore costs at least its reduced costs plus, for each t, the
// greatest value of a_t on it.
package potential

import "github.com/steiner/steiner/core"

// Lanes is the multiple to which the potentials of a vertex are padded.
const Lanes = 16

// Fixed is a length in the fixed-point units of a [Scale].
type Fixed = int32

// Ceiling is the greatest Fixed; the sum of two still fits.
const Ceiling Fixed = 1<<30 - 1

// Scale is the power of two by which lengths are multiplied to become Fixed.
type Scale int

// ScaleFor returns the finest scale under which the length longest fits.
func ScaleFor(longest core.Length) Scale {
	s := Scale(29)
	for ; longest > 1; longest >>= 1 {
		s--
	}
	return s
}

// Floor converts a length, rounding down and saturating at Ceiling.
func (s Scale) Floor(l core.Length) Fixed {
	if s < 0 {
		return Fixed(min(l>>-s, core.Length(Ceiling)))
	}
	return Fixed(min(min(l, core.Length(Ceiling))<<s, core.Length(Ceiling)))
}

// Length converts a lower bound back. It rounds up, as lengths are whole.
func (s Scale) Length(f Fixed) core.Length { return s.Sum(int64(f)) }

// Sum is Length for a sum of Fixed values.
func (s Scale) Sum(f int64) core.Length {
	if s < 0 {
		return core.Length(f) << -s
	}
	return (core.Length(f) + 1<<s - 1) >> s
}

// Excess returns the part of a cost that is not paid for.
func (s Scale) Excess(cost core.Length, paid Fixed) Fixed { return max(s.Floor(cost)-paid, 0) }

// Table is a dual solution that has been checked in integers. It has a row for each vertex, which holds the potential
// of each terminal. The root has none; its place holds the reduced distance from the root.
type Table struct {
	scale       Scale
	root        int
	stride      int
	rows        []Fixed   // by vertex
	atTerminals [][]Fixed // their rows
	peaks       Fixed     // the sum of all Y_t
}

// Stride returns the length of a vertex's row for so many terminals.
func Stride(terminals int) int { return (terminals + Lanes - 1) / Lanes * Lanes }

// NewTable wraps the rows of all vertices.
func NewTable(scale Scale, terminals []core.Vertex, root int, rows []Fixed) *Table {
	t := &Table{scale: scale, root: root, stride: Stride(len(terminals)), rows: rows}
	for i, v := range terminals {
		t.atTerminals = append(t.atTerminals, t.row(v))
		t.peaks += t.row(v)[i]
	}
	return t
}

// Bound returns the lower bound that the solution proves for every tree.
func (t *Table) Bound() core.Length { return t.scale.Length(t.peaks) }

func (t *Table) row(v core.Vertex) []Fixed { return t.rows[int(v)*t.stride:][:t.stride] }

// Root returns the number of the terminal at which t is rooted.
func Root(t *Table) int { return t.root }

// Gap returns the most by which a tree of the given length exceeds t's bound.
func Gap(t *Table, length core.Length) Fixed { return t.scale.Floor(length) - t.peaks }
