package local

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/spatial"
)

// reachInTenths is how far a region goes beyond its cluster, in tenths of the distance to the next cluster.
// Half as far doubles the gap, and further gains little.
const reachInTenths = 16

// A ranking gives each point but the root the cluster that it leads until single linkage joins that to a
// larger one. So a point lies in at most log₂ n clusters. Any regions would give a valid bound.
type ranking struct {
	root  int32
	next  []int32 // a cluster is its leader and those that follow it here
	size  []int32
	reach []int64
	unit  float64 // the mean length of a link
}

func rank(ctx context.Context, points []hanan.Point) *ranking {
	n := len(points)
	links, _ := spatial.SpanningTree(ctx, points) // any tree will do
	slices.SortStableFunc(links, func(a, b core.Edge) int { return cmp.Compare(a.Cost, b.Cost) })
	k := &ranking{next: make([]int32, n), size: slices.Repeat([]int32{1}, n), reach: make([]int64, n)}
	joined := disjoint.New(n, nil)
	leader, last := make([]int32, n), make([]int32, n)
	for i := range leader {
		leader[i], last[i] = int32(i), int32(i)
	}
	for _, link := range links {
		u, v := int32(link.U), int32(link.V)
		larger, smaller := leader[joined.Find(u)], leader[joined.Find(v)]
		if k.size[larger] < k.size[smaller] {
			larger, smaller = smaller, larger
		}
		k.reach[smaller] = int64(link.Cost)/10*reachInTenths + int64(link.Cost)%10*reachInTenths/10 + 1
		k.next[last[larger]], last[larger] = smaller, last[smaller]
		k.size[larger] += k.size[smaller]
		joined.Join(u, v)
		leader[joined.Find(u)], k.root = larger, larger
		k.unit += float64(link.Cost)
	}
	k.unit /= float64(len(links))
	return k
}

const unreached = math.MaxInt64

// A search is the scratch of one thread: a value for each vertex, and shortest distances.
type search struct {
	value    []int64 // zero between uses
	distance []int64
	reached  []int32
	queue    queue.Monotone
	arcs     []arc
	corners  []corner
}

// searchBytes is the memory of a search, for each vertex.
const searchBytes = 16

func (s *search) reset(order int) {
	if s.distance == nil {
		s.value, s.distance = make([]int64, order), slices.Repeat([]int64{unreached}, order)
	}
	for _, v := range s.reached {
		s.distance[v] = unreached
	}
	s.reached = s.reached[:0]
	s.queue.Reset()
}

func (s *search) offer(v int32, distance int64) {
	if distance >= s.distance[v] {
		return
	}
	if s.distance[v] == unreached {
		s.reached = append(s.reached, v)
	}
	s.distance[v] = distance
	s.queue.Push(distance, v)
}

// next settles the nearest vertex, or returns -1.
func (s *search) next() (v int32, distance int64) {
	for !s.queue.Empty() {
		distance, v = s.queue.Pop()
		if distance == s.distance[v] {
			return v, distance
		}
	}
	return -1, unreached
}

// findRegions returns the vertices of each point's region, or false if they are more than most in all.
// No region has a corner of the root's cell, so every potential is zero at the root.
func (p *program) findRegions(r *run.Run, k *ranking, most int64) (regions [][]int32, ok bool) {
	atRoot := make([]bool, p.order)
	for _, c := range p.cell(p.points[k.root], nil) {
		atRoot[c.vertex] = true
	}
	regions = make([][]int32, len(p.points))
	var total atomic.Int64
	par.For(len(p.searches), len(regions), func(worker, t int) {
		if int32(t) == k.root || total.Load() > most || r.Context.Err() != nil {
			return
		}
		regions[t] = slices.DeleteFunc(slices.Clone(p.around(&p.searches[worker], k, int32(t))), func(v int32) bool { return atRoot[v] })
		total.Add(int64(len(regions[t])))
	})
	return regions, total.Load() <= most && r.Context.Err() == nil
}

// around returns the vertices within reach of the cluster that a point leads.
func (p *program) around(s *search, k *ranking, leader int32) []int32 {
	s.reset(p.order)
	reach, member := k.reach[leader], leader
	for range k.size[leader] {
		s.corners = p.cell(p.points[member], s.corners)
		for _, c := range s.corners {
			if c.distance < reach {
				s.offer(c.vertex, c.distance)
			}
		}
		member = k.next[member]
	}
	for v, distance := s.next(); v >= 0; v, distance = s.next() {
		s.arcs = p.arcs(v, s.arcs)
		for _, a := range s.arcs {
			if distance+a.length < reach {
				s.offer(a.to, distance+a.length)
			}
		}
	}
	return s.reached
}
