package costdist

import (
	"math/bits"

	"github.com/steiner/steiner/core"
)

// A Sink is a terminal with its terms.
type Sink struct {
	// Vertex is where it is, or among points, which one.
	Vertex core.Vertex
	// Direct is the cheapest way to it, in the whole problem of which an instance may be a part.
	Direct core.Length
	// Price is that of a unit of detour, over the denominator.
	Price        int64
	Limit, Prize core.Length
	// HasFraction is set if the limit has been rounded down.
	HasFraction bool
}

// Terms say what a tree costs. That is rounded up to a whole number, but trees are compared exactly.
type Terms struct {
	Source      core.Vertex
	Sinks       []Sink
	Denominator int64
	// IsContinuous is set for a Hanan grid, whose bounds must hold for wires between its lines too.
	IsContinuous bool
}

// Farthest returns the dearest direct way to a sink that must be joined, which is a first bound.
func (t *Terms) Farthest() (way core.Length) {
	for _, s := range t.Sinks {
		if s.Prize == Never {
			way = max(way, s.Direct)
		}
	}
	return way
}

// Detours returns what they cost, rounded up, or Never. It takes the path to each sink, which is negative for one that is left out.
func (t *Terms) Detours(pathTo func(sink int) core.Length) core.Length {
	high, low := uint64(0), uint64(t.Denominator-1)
	for i, s := range t.Sinks {
		if pathTo(i) >= 0 {
			hi, lo := bits.Mul64(uint64(pathTo(i)-s.Direct), uint64(s.Price))
			var carry uint64
			low, carry = bits.Add64(low, lo, 0)
			high += hi + carry
		}
	}
	if high >= uint64(t.Denominator) {
		return Never
	}
	sum, _ := bits.Div64(high, low, uint64(t.Denominator))
	return core.Length(min(sum, uint64(Never)))
}
