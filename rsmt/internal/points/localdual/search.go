package localdual

import (
	"math"

	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/queue"
)

const unreached = math.MaxInt32

// A search is one thread's scratch for shortest paths, among vertices or tiles.
type search struct {
	nodes   []node
	reached []int32
	queue   queue.Monotone
	buckets queue.Buckets
	cell    cell

	_ [64]byte // keeps the searches of different threads in different cache lines
}

type node struct {
	distance fixed
	height   fixed // zero between uses
}

// searchBytes is the memory of a search, for each vertex.
const searchBytes = 16

func (s *search) reset(g *grid) {
	if s.nodes == nil {
		s.nodes = aligned.Make[node](g.tiles * lanes)
		for v := range s.nodes {
			s.nodes[v].distance = unreached
		}
	}
	for _, v := range s.reached {
		s.nodes[v].distance = unreached
	}
	s.reached = s.reached[:0]
	s.queue.Reset()
}

func (s *search) offer(v int, distance int64) {
	if distance < int64(s.nodes[v].distance) {
		s.lower(v, distance)
	}
}

func (s *search) lower(v int, distance int64) {
	if s.nodes[v].distance == unreached {
		s.reached = append(s.reached, int32(v))
	}
	s.nodes[v].distance = fixed(distance)
	s.queue.Push(distance, int32(v))
}

// next settles the nearest node, or returns -1.
func (s *search) next() (v int, distance int64) {
	for !s.queue.Empty() {
		distance, v := s.queue.Pop()
		if distance == int64(s.nodes[v].distance) {
			return int(v), distance
		}
	}
	return -1, unreached
}

// mark adds a node to those reached, with no search from it.
func (s *search) mark(v int) {
	if s.nodes[v].distance == unreached {
		s.nodes[v].distance, s.reached = 0, append(s.reached, int32(v))
	}
}
