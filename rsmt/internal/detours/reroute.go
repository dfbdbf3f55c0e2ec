package detours

import (
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// These share out the work of leading a tree around the obstacles.
const (
	// A search for a short path may take probeWork for each axis, and its share of obstacleWork for each obstacle.
	probeWork, obstacleWork = 25_000, 10_000
	// owedWork, and as much again as the searches' shares a hundred times, is allowed for a first tree once the run is over.
	owedWork = 1_000_000_000
)

// The ends of a path that cannot be joined.
var (
	errStartWalled = errors.New("the start is walled in")
	errEndWalled   = errors.New("the end is walled in")
)

// A spot is a point as a value.
type spot [hanan.MaxDim]int64

func spotOf(p hanan.Point) (at spot) {
	copy(at[:], p)
	return at
}

func (a *spot) distance(b *spot) core.Length { return hanan.Point(a[:]).Distance(b[:]) }

// A path is the points at which a wire starts, bends and ends.
type path []spot

// A router finds paths among the obstacles, and looks only at those that it meets.
type router struct {
	run   *run.Run
	scene *scene.Scene
	dim   int
	share int64 // of work, for one path
	owed  int64 // what is left of the work that may be done after the run is over
	probe probe
}

// reroute leads each edge of a sketch, which is a tree, around the obstacles. The edges
// become axis-parallel, but may touch. No terminal may be inside an obstacle.
func reroute(r *run.Run, in *scene.Scene, s *wire.Sketch) error {
	order, parent := wire.Hang(s.Graph(), 0)
	t := &router{run: r, scene: in, dim: s.Dim}
	t.share = int64(s.Dim) * (probeWork + obstacleWork*int64(len(in.Obstacles))/int64(len(order)))
	if !r.HasTree() {
		t.owed = owedWork + 100*t.share*int64(len(order))
	}
	stand := make([]int32, len(parent)) // where each vertex ends up
	pin := make([]int, len(parent))     // a terminal that is joined to it
	s.Edges = s.Edges[:0]
	for _, v := range order[1:] {
		if r.HasTree() && r.Err() != nil {
			return r.Err()
		}
		from, isTerminal := stand[parent[v]], int(v) < s.Terminals
		stand[v], pin[v] = from, pin[parent[v]]
		if !isTerminal && !pushOut(in, s.Point(int32(v))) {
			continue
		}
		way, err := t.route(spotOf(s.Point(from)), spotOf(s.Point(int32(v))), isTerminal)
		switch {
		case err != nil && !isTerminal:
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
		for i := 1; i < len(way)-1; i++ {
			next := s.Add(way[i][:s.Dim])
			s.Edges = append(s.Edges, [2]int32{from, next})
			from = next
		}
		s.Edges = append(s.Edges, [2]int32{from, int32(v)})
		stand[v] = int32(v)
	}
	return nil
}

// pushOut moves p to the nearest face of the obstacle that it is in, and reports whether it is then free.
func pushOut(in *scene.Scene, p hanan.Point) bool {
	at := hanan.Box{Lo: p, Hi: p}
	i := in.Blocker(at)
	if i < 0 {
		return true
	}
	b := in.Obstacles[i]
	axis, to := 0, b.Lo[0]
	for a, x := range p {
		for _, face := range [...]int64{b.Lo[a], b.Hi[a]} {
			if max(face-x, x-face) < max(to-p[axis], p[axis]-to) {
				axis, to = a, face
			}
		}
	}
	p[axis] = to
	return in.Blocker(at) < 0
}

// route returns a free path between two free points. Each way of finding one gives way to the next
// when it has used its share. Only if the path is needed does it go on to those that can be dear.
func (t *router) route(start, end spot, needed bool) (path, error) {
	if way := t.direct(path{start}, end); way != nil {
		return way, nil
	}
	if t.run.Err() == nil {
		if way := t.probeFromBothEnds(start, end, t.share); way != nil {
			return way, nil
		}
	}
	if !needed {
		return nil, errNoWay
	}
	if way := t.roundTheOutside(start, end); way != nil {
		return t.shorten(way), nil
	}
	maze := newMaze(t, start, end)
	for work := 2 * t.share; t.mayTake(work); work = min(4*work, run.Unlimited) {
		if way := t.probeFromBothEnds(start, end, work); way != nil {
			return way, nil
		}
		if way, err := maze.solve(work); !errors.Is(err, core.ErrWork) {
			return way, err
		}
	}
	return nil, errNoWay
}

// mayTake reports whether a search may do so much more work.
func (t *router) mayTake(work int64) bool {
	if t.run.Err() != nil {
		t.owed -= work
	}
	return t.owed >= 0
}

// A limit is where one search must stop.
type limit struct {
	run     *run.Run
	end     int64 // of the run's work
	wasOver bool  // the run, when the search began
}

func (t *router) limit(work int64) limit {
	return limit{t.run, t.run.Stats.Work + work, t.run.Err() != nil}
}

// check returns core.ErrMemory if a search cannot hold so many bytes, and core.ErrWork if its work or time is up.
// A first tree is owed however small the memory limit, so a few megabytes always fit.
func (l limit) check(bytes int64) error {
	const alwaysFits = 8 << 20
	switch {
	case bytes > alwaysFits && !l.run.Fits(bytes):
		return core.ErrMemory
	case l.run.Stats.Work >= l.end, !l.wasOver && l.run.Err() != nil:
		return core.ErrWork
	}
	return nil
}

// cast returns where a wire from a point towards a coordinate ends, and the obstacle that stops it or -1.
func (t *router) cast(from spot, axis int, to int64) (end spot, blocker int) {
	const castWork = 30
	var work int64
	from[axis], blocker, work = t.scene.Cast(from[:t.dim], axis, to)
	t.run.Spend(castWork + work)
	return from, blocker
}

// direct extends a path to an end by one stretch along each axis, or returns nil if it finds no free order for them.
func (t *router) direct(way path, end spot) path {
	for at := way[len(way)-1]; at != end; {
		before := at
		for axis := range t.dim {
			if at[axis] == end[axis] {
				continue
			}
			if next, blocker := t.cast(at, axis, end[axis]); blocker < 0 {
				at, way = next, append(way, next)
			}
		}
		if at == before {
			return nil
		}
	}
	return way
}

// shorten replaces stretches of a free path by direct ones that are shorter.
func (t *router) shorten(way path) path {
	const lookBack = 6
	short := path{way[0]}
	for _, end := range way[1:] {
		short = append(short, end)
		length := core.Length(0)
		for i := len(short) - 2; i >= max(len(short)-1-lookBack, 0); i-- {
			length = min(length+short[i].distance(&short[i+1]), core.MaxLength+1)
			if length == short[i].distance(&end) {
				continue
			}
			if cut := t.direct(path{short[i]}, end); cut != nil {
				short, length = append(short[:i], cut...), short[i].distance(&end)
			}
		}
	}
	return short
}

// roundTheOutside leads both ends straight out of the box around all obstacles, and joins
// them on its surface. It returns nil if an end has no straight way out.
func (t *router) roundTheOutside(start, end spot) path {
	from, fromAxis := t.wayOut(start)
	to, toAxis := t.wayOut(end)
	if fromAxis < 0 || toAxis < 0 {
		return nil
	}
	way := path{start, from}
	if fromAxis == toAxis && from[fromAxis] != to[toAxis] && t.dim > 1 {
		// The ends may be on opposite faces, so the wire crosses over on a third.
		aside := (fromAxis + 1) % t.dim
		from[aside] = t.scene.Extent().Lo[aside]
		way = append(way, from)
		from[fromAxis] = to[toAxis]
		way = append(way, from)
	}
	way = t.direct(way, to)
	if way == nil {
		return nil
	}
	return slices.Compact(append(way, end))
}

// wayOut returns the nearest point that is not inside the box around all obstacles and that
// a straight wire reaches, with an axis on which it is not. That is -1 if there is none.
func (t *router) wayOut(from spot) (exit spot, axis int) {
	extent, axis := t.scene.Extent(), -1
	for a := range t.dim {
		if from[a] <= extent.Lo[a] || from[a] >= extent.Hi[a] {
			return from, a
		}
		for _, face := range [...]int64{extent.Lo[a], extent.Hi[a]} {
			if end, blocker := t.cast(from, a, face); blocker < 0 && (axis < 0 || from.distance(&end) < from.distance(&exit)) {
				exit, axis = end, a
			}
		}
	}
	return exit, axis
}
