// Package dualascent is Wong's dual ascent on the directed cut relaxation ("A dual ascent approach
// for Steiner tree problems on a directed graph", 1984), in exact integers.
//
// A tree that is directed away from its root enters every set of vertices that holds a terminal but not
// the root. Giving such a set a weight takes that much off each arc that enters it. While no arc falls below
// zero, every tree costs at least the sum of the weights plus what is left of its own arcs, their reduced costs.
// A terminal with a prize is as good as reached by an arc of that cost from the root, which enters all its sets.
package dualascent

import (
	"iter"
	"math"
	"slices"

	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/internal/queue"
)

// Cost is a length, or one in fixed point.
type Cost interface{ ~int32 | ~int64 }

// A Network is a graph with numbered arcs. Searches run against the arcs, so those of a vertex enter it.
type Network struct {
	First []int32 // each vertex's first arc
	Tail  []int32
	Twin  []int32 // the opposite arc, which only Spread needs
}

// Order returns the number of vertices.
func (n *Network) Order() int { return len(n.First) - 1 }

// Ascent raises weights in a network. Its memory does not depend on the number of terminals.
type Ascent[C Cost] struct {
	*Network
	*Front[C]
	// Reduced has the reduced costs, by arc.
	Reduced []C
	// Prizes has what is left of each terminal's. Without them, the root must reach all terminals.
	Prizes []C
	// Growth is by how much, in eighths, a terminal's set grows in one step. Smaller steps give a better bound, and take longer.
	Growth int
	// Patience, if set, is how large a set may be, in eighths of the next in turn, before it has to wait. That gives a better bound.
	Patience int
	// Guide, if set, has each vertex's parent in a good tree, or -1. A set that the tree enters twice then has to wait longer.
	Guide []int32
	// Level, if set, receives sets that get weight.
	Level func(set []int32)
	// Scanned counts the arcs that have been looked at.
	Scanned int64

	// carrier leads from a vertex to a terminal that reaches it for nothing, and whose sets are still being raised, or is -1.
	carrier []int32
	onward  []int32 // by vertex: the next on the way to the terminal in hand
	settled []int32
	riders  [][]int // by vertex: the terminals with a prize that it has taken over
}

// A Step is some weight on the sets around a terminal. Each vertex in Settled is in sets that weigh Height less its distance.
type Step[C Cost] struct {
	Terminal int // its place among the terminals
	Height   C
	Settled  []int32
}

// Steps raises the sets around the terminals, the smallest first, until the root reaches them all for nothing or
// their prizes are spent. The reduced costs are valid after each step.
func (a *Ascent[C]) Steps(terminals []graph.Vertex, root graph.Vertex) iter.Seq[Step[C]] {
	return func(yield func(Step[C]) bool) {
		a.carrier, a.onward = slices.Repeat([]int32{-1}, a.Order()), make([]int32, a.Order())
		if a.Prizes != nil {
			a.riders = make([][]int, a.Order())
		}
		var waiting queue.Heap[int]
		enqueue := func(t, size int) {
			a.carrier[terminals[t]] = int32(terminals[t])
			waiting.Push(int64(size)<<32|int64(t), t)
		}
		a.carrier[root] = int32(root)
		for t, v := range terminals {
			if v != root {
				enqueue(t, int(a.First[v+1]-a.First[v]))
			}
		}
		for !waiting.Empty() {
			_, t := waiting.Pop()
			v, most := int32(terminals[t]), a.Far
			if a.Prizes != nil {
				most = min(most, a.Prizes[t])
			}
			largest := math.MaxInt
			if a.Patience > 0 && !waiting.Empty() {
				largest = int(waiting.Least()>>32) * a.Patience / 8
			}
			height, size, done := a.raise(v, most, largest)
			if !done {
				enqueue(t, size)
			}
			if a.Prizes != nil {
				a.Prizes[t] -= height
			}
			switch carrier := a.carrier[v]; {
			case a.Prizes == nil || !done || carrier == int32(root):
			case carrier != v:
				a.riders[carrier] = append(a.riders[carrier], t)
			default: // it is spent, so those that it carried go on by themselves
				a.carrier[v] = -1
				for _, rider := range a.riders[v] {
					enqueue(rider, size)
				}
			}
			if !yield(Step[C]{t, height, a.settled}) {
				return
			}
		}
	}
}

// raise weighs the sets around t, level by level of reduced distance to it. It is done at the most height,
// or when it meets a vertex that another terminal carries, who carries t from then on. The root carries itself for good.
func (a *Ascent[C]) raise(t int32, most C, largest int) (height C, size int, done bool) {
	a.Reset()
	a.Offer(t, 0)
	a.settled = a.settled[:0]
	penalty := 0
	free := 0 // arcs into the vertices at distance 0
	for {
		v, distance := a.Next()
		if distance > 0 && height == 0 {
			penalty = a.penalty()
			if size+penalty > largest {
				break
			}
		}
		if distance >= most {
			done = true
			if a.Prizes != nil {
				height = most
			}
			break
		}
		higher := distance > height
		if higher && a.Level != nil {
			a.Level(a.settled)
		}
		height, done = distance, a.handsOver(t, v)
		if done || higher && 8*size >= a.Growth*free {
			break
		}
		a.settled = append(a.settled, v)
		for arc := a.First[v]; arc < a.First[v+1]; arc++ {
			if a.Offer(a.Tail[arc], distance+a.Reduced[arc]) {
				a.onward[a.Tail[arc]] = v
			}
		}
		size += int(a.First[v+1] - a.First[v])
		if distance == 0 {
			free = size
		}
	}
	a.Scanned += int64(size)
	for _, v := range a.settled {
		for arc := a.First[v]; arc < a.First[v+1] && a.Distance[v] < height; arc++ {
			a.Reduced[arc] -= max(min(a.Distance[a.Tail[arc]], height)-a.Distance[v], 0)
		}
	}
	return height, size + penalty, done
}

// penalty is for the settled vertices, which are at distance 0. Only a set that a cheapest tree enters once can have weight in a tight bound.
func (a *Ascent[C]) penalty() int {
	entries := 0
	for i := 0; i < len(a.settled) && a.Guide != nil; i++ {
		if parent := a.Guide[a.settled[i]]; parent >= 0 && a.Distance[parent] > 0 {
			entries++
		}
	}
	return min(max(entries-1, 0)*(len(a.Tail)+1), math.MaxInt32/2)
}

// handsOver reports whether another terminal than t carries v. That then carries the whole way to t,
// which spares later searches the arcs of any hub on it.
func (a *Ascent[C]) handsOver(t, v int32) bool {
	carrier := a.carrierOf(v)
	if carrier < 0 || carrier == t {
		return false
	}
	for v != t {
		v = a.onward[v]
		a.carrier[v] = carrier
	}
	return true
}

func (a *Ascent[C]) carrierOf(v int32) int32 {
	for v >= 0 && a.carrier[v] != v {
		if a.carrier[v] >= 0 {
			a.carrier[v] = a.carrier[a.carrier[v]]
		}
		v = a.carrier[v]
	}
	return v
}

// Spread finishes the search that has been begun in the front, along the arcs or against them.
func (a *Ascent[C]) Spread(forwards bool) {
	for v, distance := a.Next(); v >= 0; v, distance = a.Next() {
		for arc := a.First[v]; arc < a.First[v+1]; arc++ {
			if forwards {
				a.Offer(a.Tail[arc], distance+a.Reduced[a.Twin[arc]])
			} else {
				a.Offer(a.Tail[arc], distance+a.Reduced[arc])
			}
		}
	}
	a.Scanned += int64(len(a.Tail))
}
