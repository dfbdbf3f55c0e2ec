package fullcomp

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/geom/voronoi"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/mip/hypermst"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// Bytes counted for a vertex, a label, a set, and a pair of sets.
	vertexBytes, labelBytes, setBytes, pairBytes = 250, 44, 300, 40
	// batchSize is the number of sets that are worked on between looks at the limits.
	batchSize = 256
	// meetingWork is counted for two labels at one vertex, and pairWork for two sets that may be merged.
	meetingWork, pairWork = 3, 300
)

// hopeless is the number of sets of one size, for each terminal, at which the components are too many to list.
const hopeless = 300

// A label is the cheapest tree on a set that hangs from a vertex.
type label struct {
	vertex core.Vertex
	from   int32 // the vertex before, or the complement of the place of the pair that was merged here
	cost   core.Length
	fork   int32 // the last merge in its tree
}

// A set is some terminals with their labels.
type set struct {
	members []int32 // ascending
	pairs   [][2]*set
	labels  []label     // by vertex
	arrived []label     // at other terminals, which makes them components
	joined  core.Length // the cheapest known way to join the members
	// forks has a run for each merge: by member, the most that one cut saves between it and the merge.
	forks []core.Length
}

// reach is what cutting a label's last edge saves, if the members are then joined in the best known way.
func (s *set) reach(l label) core.Length { return l.cost - s.joined }

func (s *set) cuts(fork int32) []core.Length {
	return s.forks[int(fork)*len(s.members):][:len(s.members)]
}

// A lister completes the sets one size at a time.
type lister struct {
	problem *graphs.Problem
	version int
	survey  *voronoi.Survey
	layers  []*layer // by size, from 1
	bytes   int64
	workers []*builder

	// The layer in the making: first its sets are found, from the larger parts in turn, and then they are built.
	next    *layer
	parts   []*set
	unbuilt []*set

	// Once all are listed.
	chooser *hypermst.Solver
	traces  [][]core.Vertex // by component: its vertices
}

func newLister(p *graphs.Problem) *lister {
	return &lister{problem: p, version: p.Version(), layers: []*layer{nil}, bytes: vertexBytes * int64(p.Graph().Order())}
}

// list goes on for about so much work, and returns nil once no set is left to merge.
func (l *lister) list(work int64) error {
	p, r := l.problem, l.problem.Run
	end := r.Stats.Work + work
	if l.survey == nil && work < voronoi.ArcWork*voronoi.NearCount*int64(len(p.Graph().All)) {
		return core.ErrWork
	}
	defer r.Begin(run.FullComponents).End()
	for {
		switch {
		case r.Err() != nil:
			return r.Err()
		case !r.Fits(l.bytes):
			return core.ErrMemory
		case r.Stats.Work >= end:
			return core.ErrWork
		case l.survey == nil:
			l.start()
		case l.isHopeless():
			return run.ErrTooMany
		case len(l.parts) > 0:
			l.pairBatch()
		case len(l.unbuilt) > 0:
			l.buildBatch()
		case !l.closeLayer():
			return nil
		}
	}
}

func (l *lister) isHopeless() bool { return len(l.unbuilt) > hopeless*len(l.problem.Terminals()) }

// isTapering reports whether the number of sets of each size has nearly stopped growing.
func (l *lister) isTapering() bool {
	const leastSize, slowGrowth = 4, 2
	size := len(l.layers) - 1
	return size >= leastSize && len(l.layers[size].sets) <= len(l.layers[size-1].sets)+len(l.layers[size-1].sets)/slowGrowth
}

func (l *lister) isShrinking() bool {
	size := len(l.layers) - 1
	return l.isTapering() && len(l.layers[size].sets) < len(l.layers[size-1].sets)
}

func (l *lister) start() {
	p := l.problem
	l.survey = voronoi.New(p.Run, p.Graph(), p.Edges(), p.Terminals())
	l.next, l.workers = new(layer), make([]*builder, p.Run.Threads)
	for t := range p.Terminals() {
		l.unbuilt = append(l.unbuilt, &set{members: []int32{int32(t)}})
	}
}

// each runs a task for each of some sets, and counts the work.
func (l *lister) each(sets []*set, task func(b *builder, i int)) {
	r := l.problem.Run
	par.For(r.Threads, len(sets), func(worker, i int) {
		if l.workers[worker] == nil {
			l.workers[worker] = newBuilder(l)
		}
		if r.Context.Err() == nil {
			task(l.workers[worker], i)
		}
	})
	for _, b := range l.workers {
		if b != nil {
			r.Spend(b.work)
			b.work = 0
		}
	}
}

// batch takes the first sets off a list: fewer on a graph that is large for its terminals.
func (l *lister) batch(sets *[]*set) []*set {
	const leastSize, batchVertices = 8, 1 << 15
	size := min(len(*sets), batchSize, leastSize+batchVertices*len(l.survey.VertexOf)/len(l.survey.Graph.All))
	batch := (*sets)[:size]
	*sets = (*sets)[size:]
	return batch
}

func name(members []int32) string { return string(appendName(nil, members)) }

func appendName(text []byte, members []int32) []byte {
	for _, t := range members {
		text = binary.LittleEndian.AppendUint32(text, uint32(t))
	}
	return text
}

func (l *lister) pairBatch() {
	batch := l.batch(&l.parts)
	partners := make([][]*set, len(batch))
	l.each(batch, func(b *builder, i int) {
		partners[i] = b.partners(batch[i], l.layers[len(l.layers)-len(batch[i].members)])
	})
	var members []int32
	var text []byte
	for i, a := range batch {
		// Each of these also ends the listing.
		if r := l.problem.Run; r.Err() != nil || !r.Fits(l.bytes) || l.isHopeless() {
			return
		}
		for _, b := range partners[i] {
			members = append(append(members[:0], a.members...), b.members...)
			slices.Sort(members)
			text = appendName(text[:0], members)
			union := l.next.named[string(text)]
			if union == nil {
				union = &set{members: slices.Clone(members)}
				l.next.named[string(text)], l.unbuilt = union, append(l.unbuilt, union)
				l.bytes += setBytes
			}
			union.pairs = append(union.pairs, [2]*set{a, b})
		}
		l.bytes += pairBytes * int64(len(partners[i]))
		l.problem.Run.Spend(pairWork * int64(len(partners[i])))
	}
}

func (l *lister) buildBatch() {
	batch := l.batch(&l.unbuilt)
	l.each(batch, func(b *builder, i int) { b.build(batch[i]) })
	for _, s := range batch {
		if len(s.labels) == 0 {
			delete(l.next.named, name(s.members))
			l.bytes -= setBytes + pairBytes*int64(len(s.pairs))
			continue
		}
		l.next.sets = append(l.next.sets, s)
		l.bytes += labelBytes*int64(len(s.labels)) + 8*int64(len(s.forks))
		l.problem.Run.Stats.Labels += int64(len(s.labels))
	}
}

// closeLayer files the labels of the new layer by vertex, and reports whether a larger set could still be made.
func (l *lister) closeLayer() bool {
	if len(l.layers) == 1 {
		l.next.named = map[string]*set{}
		for _, s := range l.next.sets {
			l.next.named[name(s.members)] = s
		}
	}
	if len(l.next.sets) > 0 {
		l.bytes += l.next.index(l.survey.Graph.Order(), len(l.survey.VertexOf))
	}
	l.layers, l.next = append(l.layers, l.next), &layer{named: map[string]*set{}}
	size, largest := len(l.layers), 0
	for part, finished := range l.layers[1:] {
		if len(finished.sets) > 0 {
			largest = part + 1
		}
	}
	for larger := (size + 1) / 2; larger < size; larger++ {
		if len(l.layers[size-larger].sets) > 0 {
			l.parts = append(l.parts, l.layers[larger].sets...)
		}
	}
	return size <= 2*largest
}

func (l *lister) rejoining(sorted []int32) core.Length { return l.survey.Spanning.Rejoining(sorted) }

// components returns the edges of the spanning tree and the larger components, and notes the vertices of each.
// Any terminal of a component can be the one at which its label arrives, so each of them must be.
func (l *lister) components() (*hypermst.Graph, error) {
	type sighting struct {
		members []int32
		set     *set
		label   label
	}
	s := l.survey
	components, r := hypermst.New(len(s.VertexOf)), l.problem.Run
	for i, e := range s.Spanning.Tree {
		components.Add([]int32{s.Spanning.Place[e.U], s.Spanning.Place[e.V]}, e.Cost)
		l.traces = append(l.traces, s.Path(i))
	}
	for _, finished := range l.layers[2:] {
		var all []sighting
		for _, from := range finished.sets {
			r.Spend(pairWork * int64(len(from.arrived)))
			if r.Context.Err() != nil {
				return nil, r.Err()
			}
			for _, arrived := range from.arrived {
				members := append(slices.Clone(from.members), s.Terminal[arrived.vertex])
				slices.Sort(members)
				all = append(all, sighting{members, from, arrived})
			}
		}
		slices.SortStableFunc(all, func(a, b sighting) int {
			return cmp.Or(slices.Compare(a.members, b.members), cmp.Compare(a.label.cost, b.label.cost))
		})
		for i, first := range all {
			last := i + len(first.members) - 1
			if last < len(all) && slices.Equal(all[last].members, first.members) && all[last].label.cost == first.label.cost {
				components.Add(first.members, first.label.cost)
				l.traces = append(l.traces, first.set.trace(first.label, nil))
			}
		}
	}
	return components, r.Context.Err()
}

// find returns the set's label at a vertex, which it must have.
func (s *set) find(v core.Vertex) label {
	at, _ := slices.BinarySearchFunc(s.labels, v, func(l label, v core.Vertex) int { return cmp.Compare(l.vertex, v) })
	return s.labels[at]
}

// trace appends the vertices of a label's tree.
func (s *set) trace(l label, vertices []core.Vertex) []core.Vertex {
	for ; l.from >= 0; l = s.find(core.Vertex(l.from)) {
		vertices = append(vertices, l.vertex)
	}
	if len(s.members) == 1 {
		return append(vertices, l.vertex)
	}
	for _, part := range s.pairs[^l.from] {
		vertices = part.trace(part.find(l.vertex), vertices)
	}
	return vertices
}
