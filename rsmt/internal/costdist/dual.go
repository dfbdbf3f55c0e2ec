package costdist

import (
	"math/bits"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// A dual gives each sink a height at each vertex, zero at the source. Along an arc, a height may rise by the sink's toll: its rate
// times the slack. The rises beyond that sum to at most the arc's cost, and what is left of that is its residue. So the
// heights of the sinks in a tree sum to no more than its wire and its tolls (after Balakrishnan, Magnanti and Wong, 1989).
//
// A sink's rate is its price, plus a surcharge if it has a limit. Its credit is the most that it can pay of that within the limit.
// A tree thus costs at least the sum of the heights less the credits, none of which is let pass its prize.
//
// All its numbers are in fixed point, with shift binary places.
type dual struct {
	*model
	shift    int
	heights  []core.Length // by vertex and sink
	residues []core.Length // by arc
	dues     []dues        // by sink
}

type dues struct {
	rate, surcharge int64
	credit          core.Length
	ceiling         core.Length // of its height
}

// fixedBits is what the best tree takes of a number in fixed point, if it has no more of its own.
const fixedBits = 50

func dualBytes(order, arcs, sinks int) int64 {
	return 8 * (int64(order)*int64(sinks+2) + 2*int64(arcs))
}

// newDual returns the solution of no height, for trees that cost up to some sum.
func newDual(m *model, most core.Length) *dual {
	d := &dual{model: m, shift: max(fixedBits-bits.Len64(uint64(most)), 0)}
	d.heights, d.residues, d.dues = aligned.Make[core.Length](m.order()*len(m.sinks)), make([]core.Length, len(m.arcs)), make([]dues, len(m.sinks))
	for i := range m.arcs {
		d.residues[i] = d.fixed(m.arcs[i].cost)
	}
	for s := range m.sinks {
		d.charge(s, 0, 0, most)
	}
	return d
}

func (d *dual) fixed(cost core.Length) core.Length { return times(cost, 1<<d.shift) }

// charge sets the dues of a sink. One that may make no detour gets any surcharge for nothing.
func (d *dual) charge(s int, surcharge int64, credit, most core.Length) {
	own := &d.sinks[s]
	rate := plus(d.fixed(core.Length(own.price)), core.Length(surcharge))
	if own.allowance == 0 {
		rate = Never
	}
	d.dues[s] = dues{int64(rate), surcharge, credit, d.fixed(min(own.prize, most)) + credit}
}

func (d *dual) at(v int32) []core.Length { return d.heights[int(v)*len(d.sinks):][:len(d.sinks)] }

func (d *dual) height(v int32, s int) core.Length { return d.heights[int(v)*len(d.sinks)+s] }

// share returns what a sink adds to the bound.
func (d *dual) share(s int) core.Length { return d.height(d.sinks[s].vertex, s) - d.dues[s].credit }

// bound returns the sum of some shares. The credits sum to at most core.MaxLength.
func (d *dual) bound(shareOf func(s int) core.Length) (sum core.Length) {
	for s := range d.sinks {
		sum = min(sum+shareOf(s), 4*core.MaxLength)
	}
	return sum
}

// isSurcharged reports whether the bound rests on any limit that allows a detour.
func (d *dual) isSurcharged() bool {
	for _, own := range d.dues {
		if own.surcharge > 0 {
			return true
		}
	}
	return false
}

// In each turn of an ascent, the vertices at which a sink has a height grow by one in growthShare.
const growthShare = 2

// ascend raises the heights until none can rise (Wong). The sink that is high at the fewest vertices comes first.
func (d *dual) ascend(r *run.Run) {
	var waiting queue.Heap[int]
	for s := range d.sinks {
		waiting.Push(0, s)
	}
	for !waiting.Empty() && r.Err() == nil {
		_, s := waiting.Pop()
		raised, canRise := d.raise(r, s, growthShare)
		if canRise {
			waiting.Push(int64(raised), s)
		}
	}
}

// finish raises each height once, as far as it can go.
func (d *dual) finish(r *run.Run) {
	for s := 0; s < len(d.sinks) && r.Err() == nil; s++ {
		d.raise(r, s, 0)
	}
}

// raise lifts a sink, and each vertex by that less its distance to the sink along what is left of the arcs. Unless share is 0,
// it stops once one in so many more vertices have risen than lie at no distance.
func (d *dual) raise(r *run.Run, s, share int) (raised int, canRise bool) {
	f, rate, top := d.front, d.dues[s].rate, d.sinks[s].vertex
	// spare returns by how much the rise along an arc is less than its toll, which is negative if it takes some of the cost.
	spare := func(a *arc) core.Length { return times(a.slack, rate) - (d.height(a.head, s) - d.height(a.tail, s)) }
	lift, level, scanned := min(d.dues[s].ceiling-d.height(top, s), core.MaxLength), 0, 0
	f.Reset()
	f.Offer(top, 0)
	for v, distance := f.Next(); distance < lift; v, distance = f.Next() {
		if distance == 0 {
			level++
		}
		canRise = share > 0 && distance > 0 && raised >= level+level/share
		if v == d.source || canRise {
			lift, canRise = distance, v != d.source
			break
		}
		for i := d.first[v]; i < d.first[v+1]; i++ {
			a := &d.arcs[i]
			if f.Distance[a.tail] > distance {
				f.Offer(a.tail, distance+d.residues[i]+max(spare(a), 0))
			}
		}
		raised, scanned = raised+1, scanned+int(d.first[v+1]-d.first[v])
	}
	r.Spend(2 * scanWork * int64(scanned+1))
	liftAt := func(v int32) core.Length { return max(lift-f.Distance[v], 0) }
	for _, v := range f.Reached {
		own := liftAt(v)
		for i := d.first[v]; i < d.first[v+1] && own > 0; i++ {
			a := &d.arcs[i]
			if more := own - liftAt(a.tail); more != 0 {
				before := spare(a)
				d.residues[i] += min(before-more, 0) - min(before, 0)
			}
		}
	}
	for _, v := range f.Reached {
		d.at(v)[s] += liftAt(v)
	}
	return raised, canRise
}
