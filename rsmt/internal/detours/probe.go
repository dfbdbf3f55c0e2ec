package detours

import (
	"math"
	"slices"

	"github.com/steiner/steiner/internal/queue"
)

// A probe is a line search, after Hightower (1969). From each point it sends wires towards the goal, and along any
// obstacle that stops one, to that obstacle's edges. So its work depends on the obstacles in the way, and little
// on the dimension. It is quick, but may miss a path.
//
// It goes on from the point nearest the goal. That alone would try every spot on a wall before going around it, so
// the points that come of the nth meeting with an obstacle wait for those of earlier meetings.
type probe struct {
	*router
	goal     spot
	stops    []probeStop
	seen     map[spot]bool
	meetings map[int]int32 // by obstacle
	queue    queue.Heap[int32]
}

// A probeStop is a point that the search has reached.
type probeStop struct {
	at      spot
	from    int32
	meeting int32
	wish    heading // what it was trying to do, beside reaching the goal
}

// A heading is a coordinate to reach along an axis. The axis is -1 for none.
type heading struct {
	axis int
	to   int64
}

// stopBytes and stopWork are counted for each stop.
const stopBytes, stopWork = 400, 150

// probeFromBothEnds returns nil if neither search finds a path in half the work. It is far easier to leave a pocket than to enter it.
func (t *router) probeFromBothEnds(start, end spot, work int64) path {
	t.probe.router = t
	if way := t.probe.search(end, start, t.limit(work/2)); way != nil {
		return t.shorten(way)
	}
	way := t.probe.search(start, end, t.limit(work/2))
	if way == nil {
		return nil
	}
	slices.Reverse(way)
	return t.shorten(way)
}

// search returns a path from the goal back to the start, or nil.
func (p *probe) search(start, goal spot, l limit) path {
	const keptStops = 1000 // clearing larger maps would cost later searches more than they take
	if p.seen == nil || len(p.stops) > keptStops {
		p.seen, p.meetings = map[spot]bool{}, map[int]int32{}
	}
	clear(p.seen)
	clear(p.meetings)
	p.goal, p.stops = goal, p.stops[:0]
	p.queue.Reset()
	p.reach(probeStop{at: start, from: -1, wish: heading{axis: -1}})
	for !p.queue.Empty() && l.check(stopBytes*int64(len(p.stops))) == nil {
		_, i := p.queue.Pop()
		s := p.stops[i]
		if s.at == goal {
			return p.backtrack(i)
		}
		for axis := range p.dim {
			p.advance(i, heading{axis, goal[axis]})
		}
		if s.wish.axis >= 0 {
			p.advance(i, s.wish)
		}
	}
	return nil
}

// advance sends a wire from a stop. If an obstacle stops it at once, it sends others along that.
func (p *probe) advance(from int32, h heading) {
	s := p.stops[from]
	if s.at[h.axis] == h.to {
		return
	}
	end, blocker := p.cast(s.at, h.axis, h.to)
	if end != s.at {
		p.reach(probeStop{end, from, s.meeting, h})
		return
	}
	b, meeting := p.scene.Obstacles[blocker], p.meetings[blocker]
	p.meetings[blocker]++
	for axis := range p.dim {
		if axis == h.axis {
			continue
		}
		for _, edge := range [...]int64{b.Lo[axis], b.Hi[axis]} {
			end, _ := p.cast(s.at, axis, edge)
			wish := h
			if end[axis] != edge {
				wish = heading{axis, edge}
			}
			p.reach(probeStop{end, from, meeting, wish})
		}
	}
}

func (p *probe) reach(s probeStop) {
	if p.seen[s.at] {
		return
	}
	p.seen[s.at] = true
	p.run.Spend(stopWork)
	// The bits of a float that is not negative are in its order.
	nearness := math.Float32bits(float32(s.at.distance(&p.goal)))
	p.queue.Push(int64(s.meeting)<<32|int64(nearness), int32(len(p.stops)))
	p.stops = append(p.stops, s)
}

func (p *probe) backtrack(last int32) (way path) {
	for i := last; i >= 0; i = p.stops[i].from {
		way = append(way, p.stops[i].at)
	}
	return way
}
