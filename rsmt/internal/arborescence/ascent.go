package arborescence

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/dualascent"
)

const (
	// These let a set grow by one level at a time, and seldom out of turn; see [dualascent.Ascent].
	ascentGrowth, ascentPatience = 8, 10
	// That takes quadratic time on thousands of terminals, so after carefulScans for each arc, sets grow faster.
	carefulScans, hastyGrowth = 10, 10
	// scanWork is counted for each arc that dual ascent or a search for distances looks at.
	scanWork = 8
	// mostScans, for each arc, end an ascent that is growing with the square of the network.
	mostScans = 400
	// pollEvery is the number of steps between looks at the run.
	pollEvery = 1 << 10
)

// A dual solution says what a tree pays beyond its bound: the reduced costs of its arcs, and the slack of the vertices that it leaves out.
type dual struct {
	bound   core.Length
	reduced []core.Length // by arc
	// These go by vertex. Depth is the weight of the sets that hold it.
	slack, depth []core.Length
}

// ascend runs dual ascent until it is done, rules the network out, or has had its share.
func (p *Problem) ascend(n *network, guide []int32) *dual {
	d := &dual{bound: n.offset, reduced: make([]core.Length, len(n.arcs)), slack: make([]core.Length, n.order()), depth: make([]core.Length, n.order())}
	for i, a := range n.arcs {
		d.reduced[i] = a.cost
	}
	a := dualascent.Ascent[core.Length]{Network: &n.entering, Front: p.front, Reduced: d.reduced, Growth: ascentGrowth, Patience: ascentPatience, Guide: guide}
	var terminals []core.Vertex
	for v, own := range n.vertices {
		if own.prize > 0 && int32(v) != n.root {
			terminals, a.Prizes = append(terminals, core.Vertex(v)), append(a.Prizes, own.prize)
		}
	}
	toBeat, nextPoll := p.toBeat(), int64(pollEvery)
	for step := range a.Steps(terminals, core.Vertex(n.root)) {
		d.bound = addCosts(d.bound, step.Height)
		for _, v := range step.Settled {
			d.depth[v] += step.Height - a.Distance[v]
		}
		if d.bound >= toBeat || a.Scanned > mostScans*n.size() {
			break
		}
		if a.Scanned > carefulScans*n.size() {
			a.Growth, a.Patience = hastyGrowth, 0
		}
		if a.Scanned > nextPoll {
			nextPoll = a.Scanned + pollEvery
			if p.Run.Context.Err() != nil {
				break
			}
		}
	}
	for t, v := range terminals {
		d.slack[v] = a.Prizes[t]
	}
	p.Run.Spend(scanWork * (2*a.Scanned + n.size()))
	return d
}

// eliminate deletes the arcs that no tree cheaper than the best has, and requires the vertices that all such trees hold.
// The leaves of a tree have prizes, so each of its arcs lies on a path from the root to one. It returns the number of changes.
func (p *Problem) eliminate(n *network, d *dual) (changes int64) {
	gap := p.toBeat() - d.bound
	fromRoot, toPrize := p.distancesFromRoot(n, d, gap), p.distancesToPrizes(n, d, gap)
	for i := range n.arcs {
		if a := &n.arcs[i]; fromRoot[a.tail]+d.reduced[i]+toPrize[a.head] >= gap {
			a.cost = deleted
			changes++
		}
	}
	for v, slack := range d.slack {
		if own := &n.vertices[v]; slack >= gap && !isRequired(own.prize) {
			own.prize = Required
			changes++
		}
	}
	p.Run.Spend(2 * scanWork * n.size())
	return changes
}

// distancesFromRoot returns the reduced ones, as far as they are less than a limit.
func (p *Problem) distancesFromRoot(n *network, d *dual, limit core.Length) []core.Length {
	f := p.front
	f.Reset()
	f.Offer(n.root, 0)
	for v, distance := f.Next(); distance < limit; v, distance = f.Next() {
		for _, a := range n.from(v) {
			f.Offer(n.arcs[a].head, distance+d.reduced[a])
		}
	}
	return slices.Clone(f.Distance[:n.order()])
}

// distancesToPrizes is likewise, but lasts only until the next search.
func (p *Problem) distancesToPrizes(n *network, d *dual, limit core.Length) []core.Length {
	f := p.front
	f.Reset()
	for v, own := range n.vertices {
		if own.prize > 0 {
			f.Offer(int32(v), 0)
		}
	}
	for v, distance := f.Next(); distance < limit; v, distance = f.Next() {
		for a, end := n.into(v); a < end; a++ {
			f.Offer(n.entering.Tail[a], distance+d.reduced[a])
		}
	}
	return f.Distance
}
