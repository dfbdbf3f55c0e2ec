package routing

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/scene"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// A flood spreads from cell to cell of a space, from several groups of terminals at once and the nearest cells first. Where two groups
// meet, or one comes to a choice, it adds the way there. So it finds ways wherever there are any, in about as many steps as there
// are cells, and a closed room is found from inside.
type flood struct {
	metric *metric
	space  *scene.Space
	ends   *scene.Terminals
	aim    *hanan.Box // if set, the cells near it come first

	groups  disjoint.Sets // of the terminals; a choice joins none
	isMet   []bool        // by terminal: it is a source, or a choice that has been met
	left    int           // the ways that are still to be found
	waiting []int         // by group: its visits in the queue
	queue   queue.Heap[visit]
	reaches []reach
	last    map[*scene.Cell]int32 // the latest reach of each, plus one
	stack   []*scene.Cell
	wires   []hanan.Box
}

// A reach is a source, or the part of a free cell that a wire can get to from another reach. That is all of it, unless its layer forbids a direction.
type reach struct {
	area          hanan.Box
	entry         hanan.Point // about where a short way enters, at a cost; nil in a source
	cost          core.Length
	from, earlier int32 // the reach before, and another in the same cell; or none
	terminal      int32
}

type visit struct {
	cell *scene.Cell
	from int32
}

// Work that is counted for passing a cell that is cut, work and bytes for a visit, and bytes for a reach.
const cutWork, visitWork, visitBytes, reachBytes = 30, 400, 48, 300

func newFlood(m *metric, space *scene.Space, ends *scene.Terminals) *flood {
	count := int(ends.Count)
	return &flood{
		metric: m, space: space, ends: ends, groups: disjoint.New(count, nil), isMet: make([]bool, count), left: count - 1,
		waiting: make([]int, count), last: map[*scene.Cell]int32{},
	}
}

// start adds sources. Their terminal must be in its group already.
func (f *flood) start(terminal int32, sources ...hanan.Box) {
	f.isMet[terminal] = true
	for _, b := range sources {
		f.spread(reach{area: b, from: none, terminal: terminal})
	}
}

// run returns a group that can get no further, or none once all are joined. It gives up with the first error of check.
func (f *flood) run(check func(work, bytes int64) error) (stuck int32, err error) {
	for terminal := range f.ends.Count {
		if f.left > 0 && f.isMet[terminal] && f.isSource(terminal) && f.waiting[f.groups.Find(terminal)] == 0 {
			return f.groups.Find(terminal), nil
		}
	}
	for f.left > 0 {
		_, v := f.queue.Pop()
		if v.cell.IsFree {
			f.arrive(v)
		} else {
			f.offer(f.space.Parts(v.cell), v.from)
		}
		group := f.groups.Find(f.reaches[v.from].terminal)
		f.waiting[group]--
		if f.waiting[group] == 0 && f.left > 0 {
			return group, nil
		}
		if err := check(f.space.Work, f.space.Bytes+visitBytes*int64(f.queue.Len())); err != nil {
			return none, err
		}
	}
	return none, nil
}

func (f *flood) isSource(terminal int32) bool { return terminal < max(f.ends.Pieces, 1) }

// portal returns the places that are no more than a via away from a reach.
func (f *flood) portal(r *reach) hanan.Box {
	heights, last := f.space.Heights(), f.space.Plane()
	if heights == nil || r.from == none {
		return r.area
	}
	portal := box.Clone(r.area)
	layer, _ := slices.BinarySearch(heights, portal.Lo[last])
	portal.Lo[last], portal.Hi[last] = heights[max(layer-1, 0)], heights[min(layer+1, len(heights)-1)]
	return portal
}

func (f *flood) spread(r reach) {
	f.reaches = append(f.reaches, r)
	f.space.Bytes += reachBytes
	f.offer(f.space.Roots(f.portal(&r)), int32(len(f.reaches)-1))
}

// offer queues the cells that a reach leads into.
func (f *flood) offer(cells []*scene.Cell, from int32) {
	r := &f.reaches[from]
	portal := f.portal(r)
	for f.stack = append(f.stack, cells...); len(f.stack) > 0; {
		c := f.stack[len(f.stack)-1]
		f.stack = f.stack[:len(f.stack)-1]
		if !box.Touch(c.Box, portal) {
			continue
		}
		if c.IsCut() {
			f.space.Work += cutWork
			f.stack = append(f.stack, f.space.Parts(c)...)
			continue
		}
		f.space.Work += visitWork
		key := r.cost
		switch {
		case f.aim != nil:
			entry, cost := f.enter(r, box.Clipped(c.Box, portal))
			rest := f.metric.gap(box.At(entry), *f.aim)
			key = cost + rest + rest/8 // a little too much breaks the many ties towards the aim
		case r.entry != nil:
			key += f.metric.gap(box.At(r.entry), c.Box)
		default:
			key = -1 // all sources enter first, or a group could seem stuck beside another
		}
		f.queue.Push(int64(key), visit{c, from})
		f.waiting[f.groups.Find(r.terminal)]++
	}
}

// enter returns where a wire from a reach best passes a door, and about its cost up to there.
func (f *flood) enter(r *reach, door hanan.Box) (entry hanan.Point, cost core.Length) {
	switch {
	case r.entry != nil:
		entry = box.Nearest(door, r.entry)
		return entry, min(r.cost+f.metric.gap(box.At(r.entry), box.At(entry)), spec.TooDear)
	case f.aim != nil:
		return box.Nearest(door, f.aim.Lo), 0
	}
	return f.space.Middle(door), 0
}

func (f *flood) arrive(v visit) {
	from := &f.reaches[v.from]
	door := box.Clipped(v.cell.Box, f.portal(from))
	r := reach{area: box.Clone(v.cell.Box), from: v.from, earlier: f.last[v.cell] - 1, terminal: from.terminal}
	r.entry, r.cost = f.enter(from, door)
	for axis := range f.space.Plane() {
		if f.space.Weight(door.Lo, axis) == 0 {
			r.area.Lo[axis], r.area.Hi[axis] = door.Lo[axis], door.Hi[axis]
		}
	}
	for i := r.earlier; i != none; i = f.reaches[i].earlier {
		other := &f.reaches[i]
		f.space.Work++
		if box.Touch(r.area, other.area) && f.join(r.terminal, other.terminal) {
			meeting := box.Nearest(box.Clipped(r.area, other.area), r.entry)
			f.trace(&r, meeting)
			f.trace(other, meeting)
		}
		if box.Holds(other.area, r.area) {
			return
		}
	}
	for _, site := range f.ends.Sites.AppendTouching(nil, r.area) {
		if choice := f.ends.Owner[site]; !f.isMet[choice] {
			f.isMet[choice] = true
			f.left--
			f.trace(&r, box.Nearest(box.Clipped(r.area, f.ends.Sites.All[site]), r.entry))
		}
	}
	f.spread(r)
	f.last[v.cell] = int32(len(f.reaches))
}

// join reports whether two terminals were in different groups.
func (f *flood) join(a, b int32) bool {
	waiting := f.waiting[f.groups.Find(a)] + f.waiting[f.groups.Find(b)]
	if !f.groups.Join(a, b) {
		return false
	}
	f.waiting[f.groups.Find(a)] = waiting
	f.left--
	return true
}

// trace adds the way from a point of a reach back to its source. It goes to the nearest
// point of each reach before, which is in both, and on layers takes the via last.
func (f *flood) trace(r *reach, at hanan.Point) {
	f.wires = append(f.wires, box.At(at))
	for r.from != none {
		r = &f.reaches[r.from]
		f.space.Work += visitWork
		next := box.Nearest(r.area, at)
		f.wires, at = appendWalk(f.wires, at, next), next
	}
}
