package costdist

import (
	"fmt"
	"math/bits"
	"sync/atomic"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/dualascent"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file turns floats, which may be anything at all, into a dual solution. They only propose how each arc's cost is
// shared among the sinks. The heights are then distances under shares that fit, and every arc is checked.

// A proposal has its heights as lengths of wire, and its surcharges as multiples of the cost of wire.
type proposal interface {
	Potentials(dst []float64, v core.Vertex) []float64
	Surcharge(sink int) float64
}

const (
	// factorBits is the precision of the factor by which an arc's shares are scaled, up to mostFactor.
	factorBits, mostFactor = 30, 2
	// A task takes so many vertices, or sinks.
	verticesAtOnce, sinksAtOnce = 256, 8
	// certifyWork is counted for each arc and sink.
	certifyWork = 10
)

// A corner is a vertex with its weight in the mean that is a sink's height. The weights have weightBits binary places, and are rounded down.
type corner struct {
	vertex int32
	weight int64
}

const weightBits = 40

// certify replaces the solution. It takes the corners of each sink, and returns false if the run has ended.
func (d *dual) certify(l *ledger, from proposal, corners [][]corner) bool {
	r := l.Run
	d.round(l, from)
	factors := d.residues
	d.eachNeed(r, func(a int32, need core.Length) {
		factors[a] = min(scaled(d.fixed(d.arcs[a].cost), 1<<factorBits, int64(max(need, 1))), mostFactor<<factorBits)
	})
	fronts, columns := make([]*front, r.Threads), make([][]core.Length, r.Threads)
	par.For(r.Threads, (len(d.sinks)+sinksAtOnce-1)/sinksAtOnce, func(worker, task int) {
		if fronts[worker] == nil {
			fronts[worker], columns[worker] = dualascent.NewFront(d.order(), Never), make([]core.Length, d.order())
		}
		for s := task * sinksAtOnce; s < min((task+1)*sinksAtOnce, len(d.sinks)) && r.Context.Err() == nil; s++ {
			d.rebuild(fronts[worker], columns[worker], s, corners[s], factors)
		}
	})
	var isInfeasible atomic.Bool
	d.eachNeed(r, func(a int32, need core.Length) {
		d.residues[a] = d.fixed(d.arcs[a].cost) - need
		if d.residues[a] < 0 {
			isInfeasible.Store(true)
		}
	})
	r.Spend(certifyWork * int64(len(d.arcs)) * int64(len(d.sinks)))
	if r.Context.Err() == nil && isInfeasible.Load() {
		r.Fail(fmt.Errorf("%w: the heights of a dual solution exceed the cost of an arc", run.ErrInternal))
	}
	return r.Context.Err() == nil && r.Fault() == nil
}

// round takes the proposal as it is.
func (d *dual) round(l *ledger, from proposal) {
	unit := float64(d.fixed(core.Length(l.wire)))
	perStep := 1 / float64(l.step)
	toFixed := func(x float64) core.Length {
		if x > 0 { // as NaN is not
			return core.Length(min(x*unit, float64(core.MaxLength)))
		}
		return 0
	}
	for s, own := range d.sinks {
		surcharge := int64(toFixed(from.Surcharge(s)))
		credit := scaled(own.allowance, surcharge, int64(l.step)) + 1
		if surcharge == 0 || !own.isLimitLoose() || credit > core.MaxLength/core.Length(len(d.sinks)) {
			surcharge, credit = 0, 0
		}
		d.charge(s, surcharge, credit, l.toBeat())
	}
	d.eachRange(l.Run, func(lo, hi int32) {
		var floats []float64
		for v := lo; v < hi; v++ {
			floats = from.Potentials(floats[:0], core.Vertex(v))
			for s, x := range floats {
				d.at(v)[s] = toFixed(x * perStep)
			}
		}
	})
}

func (d *dual) eachRange(r *run.Run, task func(lo, hi int32)) {
	par.Ranges(r.Threads, d.order(), verticesAtOnce, func(lo, hi int) {
		if r.Context.Err() == nil {
			task(int32(lo), int32(hi))
		}
	})
}

// eachNeed reports, for every arc, the sum of the rises beyond their tolls.
func (d *dual) eachNeed(r *run.Run, report func(a int32, need core.Length)) {
	d.eachRange(r, func(lo, hi int32) {
		for i := d.first[lo]; i < d.first[hi]; i++ {
			a := &d.arcs[i]
			var need core.Length
			above := d.at(a.head)
			for s, below := range d.at(a.tail) {
				rise := above[s] - below
				if a.slack > 0 && rise > 0 {
					rise -= times(a.slack, d.dues[s].rate)
				}
				need = min(need+max(rise, 0), 4*core.MaxLength)
			}
			report(i, need)
		}
	})
}

// rebuild gives a sink as its height the distance from the source to its corners, less that from each vertex.
// An arc is as long as the sink's toll and its share, and a corner is as far as it lies below the highest.
func (d *dual) rebuild(f *front, proposed []core.Length, s int, corners []corner, factors []core.Length) {
	for v := range proposed {
		proposed[v], d.at(int32(v))[s] = d.height(int32(v), s), 0
	}
	var top core.Length
	for _, c := range corners {
		top = max(top, proposed[c.vertex])
	}
	f.Reset()
	for _, c := range corners {
		f.Offer(c.vertex, top-proposed[c.vertex])
	}
	v, height := f.Next()
	for ; v != none && v != d.source && proposed[v] > 0; v, height = f.Next() {
		for i := d.first[v]; i < d.first[v+1]; i++ {
			a := &d.arcs[i]
			if f.Distance[a.tail] > height {
				toll := times(a.slack, d.dues[s].rate)
				f.Offer(a.tail, height+toll+scaleBy(max(proposed[v]-proposed[a.tail]-toll, 0), factors[i], factorBits))
			}
		}
	}
	height = min(height, core.MaxLength)
	if len(corners) == 1 {
		height = min(height, d.dues[s].ceiling)
	}
	for _, u := range f.Reached {
		d.at(u)[s] = max(height-f.Distance[u], 0)
	}
}

// scaleBy multiplies by a factor with so many binary places, and rounds down. The product must fit.
func scaleBy(x, factor core.Length, places uint) core.Length {
	hi, lo := bits.Mul64(uint64(x), uint64(factor))
	return core.Length(hi<<(64-places) | lo>>places)
}

// shareAmong returns what a sink that lies among some corners adds to the bound.
func (d *dual) shareAmong(s int, corners []corner) (share core.Length) {
	for _, c := range corners {
		share += scaleBy(d.height(c.vertex, s), core.Length(c.weight), weightBits)
	}
	return share - d.dues[s].credit
}
