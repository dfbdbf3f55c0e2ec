package regraft

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

// A Schedule cools from Hot to Cold, in the mean cost of wire for a sink, while it does so much work.
type Schedule struct {
	Work      int64
	Hot, Cold float64
	Seed      uint64
}

const (
	// moveWork is counted for each move, and climbWork for each node that it passes on the way to the source.
	moveWork, climbWork = 350, 5
	// stages is the number of temperatures. The last has none.
	stages = 64
	// edgesTried is the number of edges above a node at which a move looks.
	edgesTried = 8
)

// A walker changes a tree, and can take a move back.
type walker struct {
	*Tree
	random *rand.PCG
	change float64 // of the cost, in the move in hand
	work   int64

	saved     []savedNode
	moved     []savedCoord
	unsure    []int32 // branches that may be off their medians
	sliding   []int32
	worst     []int32 // the nodes on the path that is farthest past its limit
	chain     []int32
	isCareful bool // the move in hand lets no slide lengthen a path
}

type savedNode struct {
	v int32
	node
}

type savedCoord struct {
	at int
	x  int64
}

// Anneal returns the cheapest tree that it meets after some start, which it does not change, and the work done.
func Anneal(ctx context.Context, start *Tree, s Schedule) (best *Tree, work int64) {
	if len(start.Sinks) < 3 {
		return start, 0
	}
	start.findNeighbours()
	w := &walker{Tree: start.clone(), random: rand.NewPCG(s.Seed, 0)}
	wire, _ := start.Measure()
	heat := s.Hot * float64(wire) * float64(start.Wire) / float64(len(start.Sinks))
	cooling := math.Pow(s.Cold/s.Hot, 1.0/stages)
	var cost, least float64
	best = start
	for stage, next := int64(1), 0; stage <= stages; stage++ {
		if stage == stages {
			heat = 0
		}
		for ; w.work < s.Work/stages*stage; next = (next + 1) % len(w.nodes) {
			if next%pollEvery == 0 && ctx.Err() != nil {
				stage = stages
				break
			}
			cost += w.move(int32(next), heat)
		}
		if cost < least {
			best, least = w.clone(), cost
		}
		heat *= cooling
	}
	return best, w.work
}

const pollEvery = 256

func (w *walker) draw(n int) int { return int(w.random.Uint64() >> 32 * uint64(n) >> 32) }

// tolerance returns heat times about -log₂ of a uniform number, by arithmetic that is the same on every processor.
func (w *walker) tolerance(heat float64) float64 {
	u := w.random.Uint64()
	return float64(heat * (float64(bits.LeadingZeros32(uint32(u))) + float64(float64(u>>32)/(1<<32))))
}

// move tries to hang a node elsewhere, and returns the change in cost.
func (w *walker) move(x int32, heat float64) float64 {
	w.work += moveWork
	branch := w.nodes[x].parent
	if !w.isBranch(branch) {
		return 0
	}
	sibling, from := w.siblingOf(x), w.somewhereNear(x)
	w.change, w.saved, w.moved = 0, w.saved[:0], w.moved[:0]
	w.isCareful = w.hasLimits && w.draw(2) == 0
	w.detach(x, branch, sibling)
	edge := w.bestEdgeAbove(from, x, sibling)
	if edge != none {
		w.attach(x, branch, edge)
	}
	if edge != none && w.isTolerable(w.tolerance(heat)) {
		return w.change
	}
	for i := len(w.saved) - 1; i >= 0; i-- {
		w.nodes[w.saved[i].v] = w.saved[i].node
	}
	for i := len(w.moved) - 1; i >= 0; i-- {
		w.coords[w.moved[i].at] = w.moved[i].x
	}
	return 0
}

func (w *walker) isTolerable(tolerance float64) bool {
	return w.change <= tolerance && w.keepsLimits(tolerance)
}

// somewhereNear returns a node above which an edge may pass close to x: one nearby in the tree, or a neighbour of a sink just below x.
func (w *walker) somewhereNear(x int32) int32 {
	random, sibling := w.random.Uint64(), w.siblingOf(x)
	if random&3 == 0 {
		v, above := sibling, w.nodes[w.nodes[x].parent].parent
		if random&4 != 0 && w.isBranch(above) {
			v = w.siblingOf(w.nodes[x].parent)
		}
		for steps := 0; steps < 2 && w.isBranch(v); steps++ {
			v = w.nodes[v].children[random>>(3+steps)&1]
		}
		return v
	}
	v := x
	if random&4 != 0 && w.isBranch(x) {
		v = sibling
	}
	for w.isBranch(v) {
		left, right := w.nodes[v].children[0], w.nodes[v].children[1]
		v = left
		if w.nodes[right].length < w.nodes[left].length {
			v = right
		}
	}
	return w.near(v)[w.draw(w.each)]
}

// edit returns a node that the move may change.
func (w *walker) edit(v int32) *node {
	w.saved = append(w.saved, savedNode{v, w.nodes[v]})
	return &w.nodes[v]
}

func (w *walker) setLength(v int32, length core.Length) {
	if length != w.nodes[v].length {
		n := w.edit(v)
		w.change += float64(float64(length-n.length) * float64(w.Wire+n.weight))
		n.length = length
	}
}

func (w *walker) measureEdge(v int32) {
	w.setLength(v, w.Point(v).Distance(w.Point(w.nodes[v].parent)))
}

// addWeight changes that of a node and of all above it.
func (w *walker) addWeight(v int32, weight int64) {
	var path core.Length
	for ; v != w.root && weight != 0; v = w.nodes[v].parent {
		w.edit(v).weight += weight
		path += w.nodes[v].length
		w.work += climbWork
	}
	w.change += float64(float64(path) * float64(weight))
}

// detach takes x and its branch out of the tree.
func (w *walker) detach(x, branch, sibling int32) {
	above := w.nodes[branch].parent
	w.setLength(x, 0)
	w.setLength(branch, 0)
	w.addWeight(above, -w.nodes[x].weight)
	w.edit(above)
	w.edit(sibling)
	w.replaceChild(above, branch, sibling)
	w.edit(x).parent = none
	w.measureEdge(sibling)
	w.relax(above, sibling)
}

// attach puts them into an edge.
func (w *walker) attach(x, branch, edge int32) {
	above := w.nodes[edge].parent
	w.edit(above)
	w.edit(edge)
	w.edit(branch).weight = w.nodes[edge].weight + w.nodes[x].weight
	w.splice(branch, edge, x)
	w.addWeight(above, w.nodes[x].weight)
	left, right := w.ends(x)
	for axis, from := range w.Point(above) {
		w.setCoord(branch, axis, median(from, w.Point(edge)[axis], median(from, left[axis], right[axis])))
	}
	w.measureEdge(branch)
	w.measureEdge(edge)
	w.measureEdge(x)
	w.relax(above, edge, x)
}

// ends returns the corners of the box in which x can lie at no cost in wire.
func (w *walker) ends(x int32) (left, right hanan.Point) {
	if !w.isBranch(x) {
		return w.Point(x), w.Point(x)
	}
	return w.Point(w.nodes[x].children[0]), w.Point(w.nodes[x].children[1])
}

func (w *walker) setCoord(v int32, axis int, x int64) {
	at := int(v)*w.dim + axis
	w.moved = append(w.moved, savedCoord{at, w.coords[at]})
	w.coords[at] = x
}

// bestEdgeAbove returns, of the first few from a node upwards, that from which x seems cheapest to hang. That of its sibling does not count.
func (w *walker) bestEdgeAbove(v, x, sibling int32) (best int32) {
	var path core.Length
	for w.chain = w.chain[:0]; v != w.root; v = w.nodes[v].parent {
		if v == x {
			return none
		}
		if len(w.chain) < edgesTried {
			w.chain = append(w.chain, v)
		}
		path += w.nodes[v].length
		w.work += climbWork
	}
	left, right := w.ends(x)
	below := [2]*node{&w.nodes[x], &w.nodes[x]}
	if w.isBranch(x) {
		below = [2]*node{&w.nodes[w.nodes[x].children[0]], &w.nodes[w.nodes[x].children[1]]}
	}
	share := float64(w.nodes[x].weight) / float64(max(below[0].weight+below[1].weight, 1))
	best, least := none, math.Inf(1)
	for _, edge := range w.chain {
		path -= w.nodes[edge].length
		above, end := w.Point(w.nodes[edge].parent), w.Point(edge)
		var stub int64
		for axis, from := range above {
			meeting := median(from, end[axis], median(from, left[axis], right[axis]))
			stub += distance(meeting, median(meeting, left[axis], right[axis]))
		}
		toLeft, toRight := path+above.Distance(left), path+above.Distance(right)
		paths := float64(float64(toLeft)*float64(below[0].weight)) + float64(float64(toRight)*float64(below[1].weight))
		cost := float64(float64(stub)*float64(w.Wire)) + float64(paths*share)
		excess := max(toLeft-below[0].room, toRight-below[1].room, 0)
		cost += float64(float64(excess) / 2 * float64(w.Wire)) // which a pull is likely to cost
		if cost < least && edge != sibling && (excess == 0 || !w.isCareful) {
			best, least = edge, cost
		}
	}
	return best
}
