package costdist

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// A sink has its costs in parts, and its room in steps.
type sink struct {
	vertex int32
	price  int64       // of a step of slack
	room   core.Length // for slack on its path, or Never
	// allowance is the room as a length, rounded up.
	allowance core.Length
	prize     core.Length // or Never
}

// A ledger keeps costs exact. It counts them in parts of the run's unit, and slack in steps that divide all lengths.
type ledger struct {
	Run *run.Run

	step  core.Length
	wire  int64       // the cost of a step of wire
	parts int64       // in a unit
	base  core.Length // what every tree pays, which no other cost here includes
	grain core.Length // divides those costs

	given  []sink
	sinkOf []int32 // by the terms' sink: its place among those, or else atSource or leftOut
	// isLoose is set if a cheapest tree may lie off the grid. It cannot for limits that allow no detour, which act as high prices do.
	isLoose  bool
	cheapest core.Length // of the trees that were found here, or Never
}

const atSource, leftOut = -1, -2

// times returns a product, or Never.
func times(length core.Length, rate int64) core.Length { return spec.Weigh(0, int64(length), rate) }

// plus returns a sum, or Never.
func plus(a, b core.Length) core.Length { return min(a+b, Never) }

// newLedger is for ways that are multiples of a pitch. It returns nil if a sink that must be joined cannot be.
func newLedger(r *run.Run, terms Terms, pitch core.Length, wayTo func(core.Vertex) core.Length) *ledger {
	l := &ledger{Run: r, wire: terms.Denominator, cheapest: Never}
	l.step = graphs.GCD(pitch, core.Length(l.wire))
	for _, s := range terms.Sinks {
		if s.Direct < Never && l.step > 1 {
			l.step = graphs.GCD(s.Direct, l.step)
		}
	}
	l.parts = l.wire / int64(l.step)
	l.grain = times(pitch/l.step, l.wire)
	l.given, l.sinkOf = make([]sink, 0, len(terms.Sinks)), make([]int32, len(terms.Sinks))
	required := make(map[core.Vertex]int32, len(terms.Sinks))
	for i, s := range terms.Sinks {
		own, owed := l.convert(s, wayTo(s.Vertex))
		place, isTwin := required[s.Vertex]
		switch {
		case own.room < 0 && s.Prize == Never:
			return nil
		case own.room < 0 || own.prize < 0:
			place, owed = leftOut, times(s.Prize, l.parts)
		case s.Vertex == terms.Source:
			place = atSource
		case isTwin && s.Prize == Never:
			twin := &l.given[place]
			twin.price, twin.room, twin.allowance = twin.price+own.price, min(twin.room, own.room), min(twin.allowance, own.allowance)
		default:
			place, l.given = int32(len(l.given)), append(l.given, own)
		}
		if s.Prize == Never && place >= 0 {
			required[s.Vertex] = place
		}
		l.sinkOf[i], l.base = place, plus(l.base, owed)
	}
	for _, s := range l.given {
		l.grain = graphs.GCD(times(pitch/l.step, s.price), l.grain)
		if s.prize < Never {
			l.grain = graphs.GCD(s.prize, l.grain)
		}
		l.isLoose = l.isLoose || terms.IsContinuous && s.isLimitLoose()
	}
	l.grain = max(l.grain, 1)
	return l
}

func (s *sink) isLimitLoose() bool { return 0 < s.allowance && s.allowance < Never }

// convert returns a sink whose room is negative if it is out of reach, and what it owes for the part of its detour that no tree here can avoid.
func (l *ledger) convert(s Sink, way core.Length) (own sink, owed core.Length) {
	own = sink{vertex: int32(s.Vertex), price: s.Price, room: Never, allowance: Never, prize: Never}
	if way == Never || way > s.Limit {
		return sink{room: -1}, 0
	}
	if s.Limit < Never {
		own.allowance = s.Limit - way
		own.room = own.allowance / l.step
	}
	if s.HasFraction {
		own.allowance++
	}
	owed = times((way-s.Direct)/l.step, s.Price)
	if prize := times(s.Prize, l.parts); prize < Never {
		own.prize = prize - owed
	}
	return own, owed
}

// joined returns, for each of the terms' sinks, whether a tree has it.
func (l *ledger) joined(has func(s int32) bool) []bool {
	isJoined := make([]bool, len(l.sinkOf))
	for i, s := range l.sinkOf {
		isJoined[i] = s == atSource || s >= 0 && has(s)
	}
	return isJoined
}

// rounded returns the cost of a tree as the run counts it.
func (l *ledger) rounded(cost core.Length) core.Length {
	return (l.base + cost + core.Length(l.parts) - 1) / core.Length(l.parts)
}

// toBeat returns the cost of the best tree, or more than any can have.
func (l *ledger) toBeat() core.Length {
	if !l.Run.HasTree() {
		return Never
	}
	best := times(l.Run.Best(), l.parts)
	if best == Never {
		return l.cheapest
	}
	return min(best-l.base, l.cheapest)
}

func (l *ledger) found(cost core.Length) {
	l.cheapest = min(l.cheapest, cost)
	l.Run.Found(l.rounded(cost))
}

// proved records a bound on trees anywhere.
func (l *ledger) proved(bound core.Length) {
	if bound >= l.toBeat() {
		l.Run.Proved(l.Run.Best())
		return
	}
	l.Run.Proved((l.base + bound) / core.Length(l.parts))
}

// provedOnGrid records a bound from a problem that has a cheapest tree on the grid, whose cost is a multiple of the grain.
func (l *ledger) provedOnGrid(bound core.Length) {
	l.proved((max(bound, 0) + l.grain - 1) / l.grain * l.grain)
}

// scaled returns x·by/over, rounded down, or Never. None of them is negative.
func scaled(x core.Length, by, over int64) core.Length {
	product, _ := spec.Scale(x, by, over)
	return product
}
