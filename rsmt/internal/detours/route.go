package detours

import (
	"errors"
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
)

// Reroute leads each edge of a sketch, which is a tree, around the boxes. The
// edges become axis-parallel, but may touch. It never builds the whole grid, so
// it suits any size. No terminal may be inside a box.
func (f *Field) Reroute(s *wire.Sketch) error {
	order, parent := wire.Hang(s.Graph(), 0)
	stand := make([]int32, len(parent)) // where each vertex ends up
	pin := make([]int, len(parent))     // a terminal that is joined to it
	s.Edges = s.Edges[:0]
	for _, v := range order[1:] {
		from, isTerminal := stand[parent[v]], int(v) < s.Terminals
		stand[v], pin[v] = from, pin[parent[v]]
		if !isTerminal && !f.pushOut(s.Point(int32(v))) {
			continue
		}
		path, err := f.route(s.Point(from), s.Point(int32(v)))
		switch {
		case !isTerminal && (errors.Is(err, errStartWalled) || errors.Is(err, errEndWalled)):
			continue
		case errors.Is(err, errStartWalled):
			return &BlockedError{pin[v], -1}
		case errors.Is(err, errEndWalled):
			return &BlockedError{int(v), -1}
		case err != nil:
			return err
		case isTerminal:
			pin[v] = int(v)
		}
		for _, bend := range path {
			next := s.Add(bend)
			s.Edges = append(s.Edges, [2]int32{from, next})
			from = next
		}
		s.Edges = append(s.Edges, [2]int32{from, int32(v)})
		stand[v] = int32(v)
	}
	return nil
}

// pushOut moves p to the nearest face of the box that it is in, and reports whether it is then free.
func (f *Field) pushOut(p hanan.Point) bool {
	at := hanan.Box{Lo: p, Hi: p}
	i := f.Blocker(at)
	if i < 0 {
		return true
	}
	axis, to := 0, f.boxes[i].Lo[0]
	for a, x := range p {
		for _, face := range [...]int64{f.boxes[i].Lo[a], f.boxes[i].Hi[a]} {
			if max(face-x, x-face) < max(to-p[axis], p[axis]-to) {
				axis, to = a, face
			}
		}
	}
	p[axis] = to
	return f.Blocker(at) < 0
}

// firstVisits is the number of vertices that a path search may visit at first.
// maxVisits, a few hundred megabytes, is where it gives up.
const firstVisits, maxVisits = 256, 1 << 22

// The ends of a path that cannot be joined.
var (
	errStartWalled = errors.New("the start is walled in")
	errEndWalled   = errors.New("the end is walled in")
)

// route returns the corners between the ends of a short free path. It searches
// from each end in turn, in a window and with a budget that both grow.
func (f *Field) route(start, end hanan.Point) ([]hanan.Point, error) {
	margin := int64(start.Distance(end))/4 + 1
	for visits := firstVisits; visits <= maxVisits; {
		m := f.newMaze(start, end, margin)
		path, backwards := m.search(end, start, visits)
		switch backwards {
		case found:
			return path, nil
		case walledIn:
			return nil, errEndWalled
		}
		path, forwards := m.search(start, end, visits)
		cramped := backwards == confined || forwards == confined
		switch {
		case forwards == found:
			slices.Reverse(path)
			return path, nil
		case forwards == walledIn:
			return nil, errStartWalled
		case m.hasAllBoxes && (backwards == tooFar || forwards == tooFar):
			return nil, ErrTooLong
		case m.hasAllBoxes && backwards == confined && forwards == confined:
			return nil, errEndWalled // on a line, a box parts two sides that are both open
		case !m.hasAllBoxes && (cramped || backwards == tooFar || forwards == tooFar):
			margin *= 2
		default:
			visits *= 4
		}
	}
	return nil, errNoWay
}
