package arborescence

import "slices"

// A degreeTest removes the vertices with up to two neighbours. It changes arcs in their places, so that a whole chain goes in one pass.
type degreeTest struct {
	*network
	problem   *Problem
	ins, outs []int32 // by vertex: the number of arcs that are left
	places    []int32 // by arc: its place in out
	waiting   []int32
}

func (p *Problem) removeSmallDegrees(n *network) {
	d := degreeTest{network: n, problem: p, ins: make([]int32, n.order()), outs: make([]int32, n.order()), places: make([]int32, len(n.arcs))}
	for place, a := range n.out {
		d.places[a] = int32(place)
		d.ins[n.arcs[a].head]++
		d.outs[n.arcs[a].tail]++
	}
	for v := range n.order() {
		d.waiting = append(d.waiting, v)
		for len(d.waiting) > 0 {
			last := d.waiting[len(d.waiting)-1]
			d.waiting = d.waiting[:len(d.waiting)-1]
			d.test(last)
		}
	}
}

func (d *degreeTest) remove(a int32) {
	own := &d.arcs[a]
	if own.cost == deleted {
		return
	}
	own.cost = deleted
	d.outs[own.tail]--
	d.ins[own.head]--
	d.waiting = append(d.waiting, own.tail, own.head)
}

// arcsAt appends those that are left at a vertex.
func (d *degreeTest) arcsAt(v int32, ins, outs []int32) ([]int32, []int32) {
	for a, end := d.into(v); a < end; a++ {
		if d.arcs[a].cost != deleted {
			ins = append(ins, a)
		}
	}
	for _, a := range d.from(v) {
		if d.arcs[a].cost != deleted {
			outs = append(outs, a)
		}
	}
	return ins, outs
}

func (d *degreeTest) test(v int32) {
	hasPrize := d.vertices[v].prize > 0
	isDeadEnd := d.ins[v] == 0 || d.outs[v] == 0 && !hasPrize
	if v == d.root || d.ins[v]+d.outs[v] == 0 || !isDeadEnd && max(d.ins[v], d.outs[v]) > 2 {
		return
	}
	ins, outs := d.arcsAt(v, make([]int32, 0, 2), make([]int32, 0, 2))
	if isDeadEnd {
		for _, a := range append(ins, outs...) {
			d.remove(a)
		}
		return
	}
	// A way never turns back, so an arc out needs an arc in from elsewhere, and the reverse holds too unless the way may end here.
	leadsOn := func(in, out int32) bool { return d.arcs[in].tail != d.arcs[out].head }
	for _, out := range outs {
		if !slices.ContainsFunc(ins, func(in int32) bool { return leadsOn(in, out) }) {
			d.remove(out)
			return
		}
	}
	for _, in := range ins {
		if !hasPrize && !slices.ContainsFunc(outs, func(out int32) bool { return leadsOn(in, out) }) {
			d.remove(in)
			return
		}
	}
	switch {
	case len(ins) == 1 && len(outs) == 0:
		d.fold(ins[0])
	case hasPrize || len(ins) != len(outs):
	case len(ins) == 1:
		d.bypass(ins[0], outs[0])
	case !leadsOn(ins[0], outs[0]) && !leadsOn(ins[1], outs[1]):
		d.bypass(ins[0], outs[1])
		d.bypass(ins[1], outs[0])
	case !leadsOn(ins[0], outs[1]) && !leadsOn(ins[1], outs[0]):
		d.bypass(ins[0], outs[0])
		d.bypass(ins[1], outs[1])
	}
}

// fold gives what a leaf earns to the tail of its only arc. A tree with that tail takes the leaf exactly if it earns anything.
func (d *degreeTest) fold(in int32) {
	a := d.arcs[in]
	leaf := &d.vertices[a.head]
	if leaf.prize > a.cost {
		d.problem.absorb(d.network, a.tail, vertex{prize: leaf.prize - a.cost, trail: d.problem.trails.join(a.trail, leaf.trail)})
		leaf.prize = a.cost
	}
	d.remove(in)
}

// bypass makes one arc of two that a tree takes together or not at all.
func (d *degreeTest) bypass(in, out int32) {
	first, second, trails := &d.arcs[in], &d.arcs[out], &d.problem.trails
	v := first.head
	second.tail, second.cost = first.tail, addCosts(first.cost, second.cost)
	second.trail = trails.join(trails.join(first.trail, d.vertices[v].trail), second.trail)
	first.cost = deleted
	d.out[d.places[in]], d.out[d.places[out]] = out, in
	d.places[in], d.places[out] = d.places[out], d.places[in]
	d.ins[v]--
	d.outs[v]--
	d.waiting = append(d.waiting, second.tail, second.head)
}
