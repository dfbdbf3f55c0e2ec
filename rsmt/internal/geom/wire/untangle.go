package wire

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
)

// Untangle makes a tree of a connected sketch with axis-parallel edges, no longer
// than it was: it splits the edges wherever they touch, drops the longest piece
// of each cycle, and tidies up. A shortest tree never needs it.
func (s *Sketch) Untangle() {
	if len(s.Edges) == 0 {
		return
	}
	s.splitAtContacts()
	s.weld()
	type piece struct {
		length core.Length
		ends   [2]int32
	}
	pieces := make([]piece, len(s.Edges))
	for i, e := range s.Edges {
		pieces[i] = piece{s.Point(e[0]).Distance(s.Point(e[1])), e}
	}
	slices.SortFunc(pieces, func(a, b piece) int { return cmp.Compare(a.length, b.length) })
	joined := disjoint.New(s.Order(), nil)
	s.Edges = s.Edges[:0]
	for _, p := range pieces {
		if joined.Join(p.ends[0], p.ends[1]) {
			s.Edges = append(s.Edges, p.ends)
		}
	}
	s.Tidy()
}

func (s *Sketch) splitAtContacts() {
	index, count := kdtree.New(len(s.Edges), s.Box), len(s.Edges)
	whole := Sketch{Dim: s.Dim, Coords: s.Coords, Edges: slices.Clone(s.Edges)}
	var cuts []int64
	for i := range count {
		b := whole.Box(i)
		axis := Direction(b.Lo, b.Hi)
		if axis == s.Dim {
			continue
		}
		cuts = cuts[:0]
		index.Touching(b, func(j int) bool {
			other := whole.Box(j)
			for _, x := range [...]int64{other.Lo[axis], other.Hi[axis]} {
				if b.Lo[axis] < x && x < b.Hi[axis] {
					cuts = append(cuts, x)
				}
			}
			return true
		})
		slices.Sort(cuts)
		from, to := s.Edges[i][0], s.Edges[i][1]
		if s.Point(from)[axis] > s.Point(to)[axis] {
			from, to = to, from
		}
		for _, x := range slices.Compact(cuts) {
			cut := s.Add(b.Lo)
			s.Point(cut)[axis] = x
			s.Edges, from = append(s.Edges, [2]int32{from, cut}), cut
		}
		s.Edges[i] = [2]int32{from, to}
	}
}

// weld moves all edges at one place to the first vertex there.
func (s *Sketch) weld() {
	first := Firsts(s.Order(), s.Point, nil)
	for i, e := range s.Edges {
		s.Edges[i] = [2]int32{first[e[0]], first[e[1]]}
	}
}

// Firsts returns in dst, for each of n points, the first one at the same place.
func Firsts(n int, point func(int32) hanan.Point, dst []int32) []int32 {
	size := 4
	for size < 2*n {
		size *= 2
	}
	dst = append(dst[:0], make([]int32, n+size)...)
	slots := dst[n:] // open addressing: a point plus one, or 0
	for i := range int32(n) {
		p, hash := point(i), uint64(0)
		for _, x := range p {
			hash = (hash ^ uint64(x)) * 0x9e3779b97f4a7c15
			hash ^= hash >> 32
		}
		at := int(hash * 0xbf58476d1ce4e5b9 >> 33)
		for slots[at&(size-1)] != 0 && !slices.Equal(point(slots[at&(size-1)]-1), p) {
			at++
		}
		if slots[at&(size-1)] == 0 {
			slots[at&(size-1)] = i + 1
		}
		dst[i] = slots[at&(size-1)] - 1
	}
	return dst[:n]
}
