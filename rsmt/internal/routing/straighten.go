package routing

import (
	"context"
	"slices"
	"time"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// A strand is the edges between two vertices of a tree at which it does more than bend.
type strand struct {
	way
	ends [2]int32
}

func (t *Tree) strands() (strands []strand) {
	var links graph.Stored
	links.Link(t.Order(), t.edges())
	isEnd := make([]bool, t.Order())
	for v := range isEnd {
		isEnd[v] = links.Degree(core.Vertex(v)) != 2 || t.piece[v] != none
	}
	for _, m := range t.meets {
		isEnd[m.vertex] = true
	}
	for start := range core.Vertex(t.Order()) {
		for i := 0; isEnd[start] && i < links.Degree(start); i++ {
			var w way
			at, arc := start, links.Of(start)[i]
			for {
				w.wires = append(w.wires, wire.Between(t.Point(int32(at)), t.Point(int32(arc.To))))
				w.cost += arc.Cost
				if isEnd[arc.To] {
					break
				}
				onward := links.Of(arc.To)
				at, arc = arc.To, onward[slices.IndexFunc(onward, func(next core.Arc) bool { return next.To != at })]
			}
			if start < arc.To {
				strands = append(strands, strand{w, [2]int32{int32(start), int32(arc.To)}})
			}
		}
	}
	return strands
}

// leafChoices returns, by vertex, the choice that it is a leaf for and meets alone, or none. Such a leaf may move within its choice.
func (t *Tree) leafChoices() []int32 {
	choices, uses := slices.Repeat([]int32{none}, t.Order()), make([]int, t.Order())
	for _, e := range t.Edges {
		uses[e[0]]++
		uses[e[1]]++
	}
	for _, m := range t.meets {
		uses[m.vertex]++
	}
	for _, m := range t.meets {
		if uses[m.vertex] == 2 {
			choices[m.vertex] = m.choice
		}
	}
	return choices
}

const (
	// straighteningTime is allowed for straightening once the run is over, for a tree of up to mostLateEdges.
	straighteningTime, mostLateEdges = 100 * time.Millisecond, 20_000
	// mostStraightened is the number of vertices from which a strand's grid leaves out the boxes that matter least.
	firstStraightened, mostStraightened = 1 << 12, 1 << 18
	mostRounds                          = 4
)

// Straighten gives each strand of the best tree the fewest bends that its cost allows, or a lower cost. An end on a shape may move along it.
// In a cheapest tree that is safe: a way that touched another wire would close a cycle.
func (p *Problem) Straighten() { p.straightenAll(false, func(wires []hanan.Box) { p.Offer(wires) }) }

// straightenAll hands the better wires to offer. If the tree is downhill, its strands keep their ends, and fall from one to the other.
func (p *Problem) straightenAll(isDownhill bool, offer func([]hanan.Box)) {
	defer p.Run.Begin(run.Straightening).End()
	ctx, cancel := context.WithCancel(context.WithoutCancel(p.Run.Context))
	defer cancel()
	defer context.AfterFunc(p.Run.Context, func() { time.AfterFunc(straighteningTime, cancel) })()
	isTooLate := p.Run.Context.Err() != nil && len(p.best.Edges) > mostLateEdges
	for round := 0; round < mostRounds && ctx.Err() == nil && !isTooLate; round++ {
		before, strands, choices := p.best, p.best.strands(), p.best.leafChoices()
		isBetter := make([]bool, len(strands))
		p.inParallel(len(strands), func(pricer *scene.Pricer, i int) {
			isBetter[i] = p.straighten(ctx, pricer, &strands[i], choices, isDownhill)
		})
		if !slices.Contains(isBetter, true) {
			return
		}
		var wires []hanan.Box
		for _, s := range strands {
			wires = append(wires, s.wires...)
		}
		offer(wires)
		if p.best.Cost == before.Cost && (p.ArePoints() || len(p.best.Edges) >= len(before.Edges)) {
			return
		}
	}
}

func (p *Problem) straighten(ctx context.Context, pricer *scene.Pricer, s *strand, choices []int32, isDownhill bool) (isBetter bool) {
	from, to := p.best.Point(s.ends[0]), p.best.Point(s.ends[1])
	if isDownhill && heightOf(from) < heightOf(to) {
		from, to = to, from
	}
	places := [2][]hanan.Box{{box.At(from)}, {box.At(to)}}
	hull, endsMove := box.Hull(places[:]...), false
	// A way that leaves the box of its ends pays twice for going out.
	frame, fewest := p.metric.around(hull, (s.cost-p.metric.gap(places[0][0], places[1][0]))/2), len(appendWalk(nil, from, to))
	for i, v := range s.ends {
		terminal := max(p.best.piece[v], choices[v])
		isOnShape := terminal != none && (len(p.Boxes[terminal]) > 1 || !box.IsPoint(p.Boxes[terminal][0]))
		if isOnShape && !isDownhill {
			frame, fewest, endsMove = p.metric.around(hull, s.cost), 1, true
			places[i] = p.sitesOf(terminal, frame)
		}
	}
	// A small grid has all ways between two points that take each axis once, so only those can have fewer wires than one more.
	for _, vertices := range [...]float64{firstStraightened, mostStraightened} {
		if len(s.wires) <= fewest {
			break
		}
		found := p.cheapestWay(ctx, pricer, frame, s.wires, places[0], places[1], vertices, isDownhill)
		if found.wires != nil && (found.cost < s.cost || found.cost == s.cost && len(found.wires) < len(s.wires)) {
			s.way, isBetter = found, true
		}
		if found.wires != nil && !endsMove {
			fewest++
		}
	}
	return isBetter
}

// sitesOf returns those of a terminal that touch a frame.
func (p *Problem) sitesOf(terminal int32, frame hanan.Box) (sites []hanan.Box) {
	for _, site := range p.Sites.AppendTouching(nil, frame) {
		if p.Owner[site] == terminal {
			sites = append(sites, p.Sites.All[site])
		}
	}
	return sites
}
