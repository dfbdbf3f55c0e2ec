package routing

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// This file leads a tree that ignores the scene, or a part of it, through the whole.

// An OpenSolver returns a tree on points in open space, or nil. Its edges may be slanted, and at has the vertex of each point.
// Its bounds hold in the scene, less the rebate.
type OpenSolver func(points []hanan.Point, rebate core.Length) (tree *wire.Sketch, at []int32)

// FollowOpenTree leads through the scene a tree on a point of each terminal, under the metric. That gives a
// tree if there is any. It takes about linear time, and some times longer if it must be thorough.
func (p *Problem) FollowOpenTree(solve OpenSolver, thorough bool) error {
	images, radii := make([]hanan.Point, p.Count), make([]core.Length, p.Count)
	for terminal := range images {
		anchor := p.anchor(int32(terminal))
		switch {
		case anchor != nil:
			images[terminal] = p.metric.image(anchor)
			radii[terminal] = p.metric.radius(anchor, p.Boxes[terminal])
		case p.Count == 1 && p.Pieces == 1:
			p.Offer(nil)
			return nil
		default:
			return p.cutOffError(int32(terminal), true)
		}
	}
	guide, at := solve(images, p.rebate(radii))
	defer p.Run.Begin(run.Leading).End()
	if guide == nil {
		return p.complete(nil)
	}
	p.open, p.relaxed = guide.Length(), nil
	// A vertex that is blocked stands where its parent does.
	order, parent := wire.Hang(guide.Graph(), core.Vertex(at[0]))
	stands := make([]hanan.Point, guide.Order())
	pairs := []pair{{from: box.At(p.anchors[0]), to: box.At(p.anchors[0])}}
	join := func(from, to hanan.Point) { pairs = append(pairs, pair{from: box.At(from), to: box.At(to)}) }
	for terminal, v := range at {
		if stands[v] != nil { // as on layers with free vias between them
			join(stands[v], p.anchors[terminal])
		}
		stands[v] = p.anchors[terminal]
	}
	for _, v := range order[1:] {
		place := p.metric.original(guide.Point(int32(v)))
		p.relaxed = appendWalk(p.relaxed, p.metric.original(guide.Point(int32(parent[v]))), place)
		if stands[v] == nil && !p.pricer(0).IsFree(place) {
			place = stands[parent[v]]
		}
		if stands[v] == nil {
			stands[v] = place
		}
		join(stands[parent[v]], stands[v])
	}
	return p.complete(p.joinAll(pairs, thorough))
}

func (p *Problem) anchor(terminal int32) hanan.Point {
	if p.anchors == nil {
		p.anchors = make([]hanan.Point, p.Count)
		p.inParallel(len(p.anchors), func(pricer *scene.Pricer, i int) { p.anchors[i] = pricer.Anchor(p.Boxes[i]) })
	}
	return p.anchors[terminal]
}

// appendWalk appends the wires from one point to another, along the axes in order.
func appendWalk(wires []hanan.Box, from, to hanan.Point) []hanan.Box {
	for axis, x := range to {
		if x != from[axis] {
			next := slices.Clone(from)
			next[axis] = x
			wires, from = append(wires, wire.Between(from, next)), next
		}
	}
	return wires
}

// lead offers a tree of a relaxed scene, with each strand that is dearer here found afresh. It
// notes the ends of those as tried. A tree that has only such strands would come out as before.
func (p *Problem) lead(t *Tree, tried map[string]bool) error {
	defer p.Run.Begin(run.Leading).End()
	var pairs []pair
	strands, before := t.strands(), len(tried)
	for _, s := range strands {
		if p.costOf(p.pricer(0), s.wires) != s.cost {
			from, to := t.Point(s.ends[0]), t.Point(s.ends[1])
			pairs = append(pairs, pair{from: box.At(from), to: box.At(to)})
			tried[fmt.Sprint(from, to)] = true
		}
	}
	if len(pairs) == len(strands) && len(tried) == before {
		return nil
	}
	return p.complete(append(t.wires(), p.joinAll(pairs, true)...))
}

// costOf returns that of some wires, or scene.Blocked.
func (p *Problem) costOf(pricer *scene.Pricer, wires []hanan.Box) (sum core.Length) {
	for _, w := range wires {
		cost := pricer.Cost(w)
		if cost == scene.Blocked {
			return cost
		}
		sum = min(sum+cost, core.MaxLength+1)
	}
	return sum
}

// A pair is two boxes that a way should join.
type pair struct {
	from, to hanan.Box
	// If they are sites, these are the cost between them under the metric, and their terminals.
	gap       core.Length
	terminals [2]int32
}

const (
	// A search for a way may take wayWork for each axis, and its share of wallWork for each wall.
	wayWork, wallWork = 100_000, 10_000
	// A thorough one first tries a grid of up to firstVertices, with a margin of half the gap. Each try has more of both.
	firstVertices, vertexGrowth, marginGrowth, tries = 1 << 9, 4, 2.5, 3
)

// joinAll returns the ways that it finds within a share of work for each.
func (p *Problem) joinAll(pairs []pair, thorough bool) []hanan.Box {
	ways := make([][]hanan.Box, len(pairs))
	work := int64(p.Scene.Dim()) * (wayWork + wallWork*int64(len(p.Scene.Walls()))/int64(len(pairs)+1))
	p.inParallel(len(pairs), func(pricer *scene.Pricer, i int) {
		from := box.Nearest(pairs[i].from, pairs[i].to.Lo)
		to := box.Nearest(pairs[i].to, from)
		ways[i] = p.direct(pricer, from, to)
		if thorough && (ways[i] == nil || p.costOf(pricer, ways[i]) > p.metric.gap(box.At(from), box.At(to))) {
			if cheapest := p.joinOnGrid(pricer, pairs[i], false); cheapest != nil {
				ways[i] = cheapest
			}
		}
		if ways[i] == nil && (p.best == nil || p.Run.Context.Err() == nil) {
			ways[i] = p.joinLazily(pricer, pairs[i], work)
		}
	})
	return slices.Concat(ways...)
}

// direct returns a way with one wire along each axis, or nil if it finds no free order for them.
func (p *Problem) direct(pricer *scene.Pricer, at, to hanan.Point) []hanan.Box {
	if slices.Equal(at, to) {
		return []hanan.Box{box.At(at)}
	}
	var wires []hanan.Box
	for before := -1; !slices.Equal(at, to); {
		if len(wires) == before {
			return nil
		}
		before = len(wires)
		for axis, x := range to {
			next := slices.Clone(at)
			next[axis] = x
			if x != at[axis] && pricer.Cost(wire.Between(at, next)) != scene.Blocked {
				wires, at = append(wires, wire.Between(at, next)), next
			}
		}
	}
	return wires
}

// joinOnGrid looks for a cheapest way in ever larger windows around the nearest points of a pair.
func (p *Problem) joinOnGrid(pricer *scene.Pricer, pair pair, isDownhill bool) []hanan.Box {
	between := box.Hull([]hanan.Box{box.Clipped(pair.from, pair.to), box.Clipped(pair.to, pair.from)})
	margin, vertices := float64(p.metric.gap(pair.from, pair.to)/2+1), float64(firstVertices)
	for range tries {
		frame := p.metric.around(between, core.Length(math.Min(margin, float64(core.MaxLength))))
		if found := p.cheapestWay(p.Run.Context, pricer, frame, []hanan.Box{between}, []hanan.Box{pair.from}, []hanan.Box{pair.to}, vertices, isDownhill); found.wires != nil {
			return found.wires
		}
		margin, vertices = margin*marginGrowth, vertices*vertexGrowth
	}
	return nil
}

// joinLazily floods among only the walls that its ways have run into. So its work depends on those in the way, and little on the dimension.
func (p *Problem) joinLazily(pricer *scene.Pricer, pair pair, work int64) []hanan.Box {
	ends := &scene.Terminals{Sites: box.List{All: []hanan.Box{pair.to}}, Owner: []int32{1}, Pieces: 1, Count: 2}
	for known := new(scene.Selection); ; {
		f := newFlood(&p.metric, p.Scene.NewSpace(p.frame, known.Walls), ends)
		f.aim = &pair.to
		f.start(0, pair.from)
		stuck, err := f.run(func(done, _ int64) error {
			if done > work {
				return core.ErrWork
			}
			return nil
		})
		work -= f.space.Work
		pricer.Work += f.space.Work
		if stuck != none || err != nil {
			return nil
		}
		isFree := func(w hanan.Box) bool { return pricer.IsFree(w.Lo) && pricer.Cost(w) != scene.Blocked }
		if !p.Scene.Select(known, slices.DeleteFunc(slices.Clone(f.wires), isFree)) {
			return f.wires
		}
	}
}

// A first tree is owed, whatever the limits. So some megabytes always fit, and once the run is over it may take owedWork more, and owedWallWork for each wall.
const owedBytes, owedWork, owedWallWork = 16 << 20, 500_000_000, 100_000

// complete offers a tree within some wires, and within the ways that a flood adds to them. Without one, it says which terminal is cut off.
func (p *Problem) complete(wires []hanan.Box) error {
	if p.Offer(wires) || p.best != nil && p.Run.Over() {
		return p.unlessTree(ErrTooLong)
	}
	space := p.Scene.NewSpace(p.frame, p.Scene.WallsAt(p.frame))
	defer func() { p.Run.Spend(space.Work) }()
	last := int64(0)
	check := func(work, bytes int64) error {
		if p.Run.Context.Err() == nil {
			last = work
		}
		switch {
		case bytes > owedBytes && !p.Run.Fits(bytes):
			return core.ErrMemory
		case work > last && (p.best != nil || work-last > owedWork+owedWallWork*int64(len(p.Scene.Walls()))):
			return core.ErrWork
		}
		return nil
	}
	var cutOff error
	for f := range p.floods(space, wires) {
		stuck, err := f.run(check)
		switch {
		case err != nil:
			return p.unlessTree(p.cutOffError(f.apartFrom(0), false))
		case stuck == none:
			p.Offer(append(wires, f.wires...))
			return p.unlessTree(ErrTooLong)
		}
		// Where a layer forbids a direction, a start in each free part of a choice does not try all of it.
		cutOff = p.cutOffError(p.toBlame(f, stuck), p.Pieces > 0 || !p.Scene.IsOneWay())
	}
	return p.unlessTree(cutOff)
}

func (p *Problem) unlessTree(err error) error {
	if p.best != nil {
		return nil
	}
	return err
}

// floods yields one from all pieces, in the groups that some wires make. If there are only choices, it yields one from each free part of the first.
func (p *Problem) floods(space *scene.Space, wires []hanan.Box) iter.Seq[*flood] {
	return func(yield func(*flood) bool) {
		if p.Pieces == 0 {
			for part := range p.Scene.FreeParts(p.Boxes[0]) {
				f := newFlood(&p.metric, space, p.Terminals)
				f.start(0, box.At(part.Lo))
				if !yield(f) {
					break
				}
			}
			return
		}
		f, m := newFlood(&p.metric, space, p.Terminals), p.overlay(wires)
		parts := m.span(p.Terminals)
		for piece := range p.Pieces {
			f.join(piece, parts.Find(piece))
			f.start(piece, p.Boxes[piece]...)
		}
		for _, at := range m.meets {
			if parts.Find(node(p.Terminals, m.piece, core.Vertex(at.vertex))) < p.Pieces && !f.isMet[at.choice] {
				f.isMet[at.choice] = true
				f.left--
			}
		}
		yield(f)
	}
}

// apartFrom returns the first terminal that is not joined to a group.
func (f *flood) apartFrom(group int32) (terminal int32) {
	for f.isMet[terminal] && (!f.isSource(terminal) || f.groups.Find(terminal) == group) {
		terminal++
	}
	return terminal
}

// toBlame returns a terminal of a group that is stuck, unless that is the outside: it has all pieces, or it
// has come to the border, and beyond that is open space or fewer terminals than it has.
func (p *Problem) toBlame(f *flood, stuck int32) int32 {
	inside := box.Grown(p.frame, p.Scene.Plane(), -1)
	isAtBorder := slices.ContainsFunc(f.reaches, func(r reach) bool {
		return r.from != none && f.groups.Find(r.terminal) == stuck && !box.Holds(inside, r.area)
	})
	var members int32
	for terminal := range p.Count {
		if f.groups.Find(terminal) == stuck {
			members++
		}
	}
	isMost := 2*members > p.Pieces || 2*members == p.Pieces && stuck == 0
	if members >= p.Pieces || isAtBorder && (!p.Scene.IsBounded() || isMost) {
		return f.apartFrom(stuck)
	}
	return stuck
}
