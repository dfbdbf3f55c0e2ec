package local

import (
	"math"
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// A program is the relaxation on one grid, with the state of the method that solves it.
//
// Each vertex has a row of entries: one for each point whose region it is in, in their order,
// and a last one that stays zero, and stands for all others.
type program struct {
	grid
	points []hanan.Point
	unit   float64 // the length that is 1 to the floats

	regions [][]int32 // of each point: vertices
	entries [][]int32 // and the point's entry at each of them
	rows    []int32   // each vertex's first entry
	owner   []int32   // by entry, as are the next three

	potential, imbalance, mean []float32

	edges    []edge
	slots    []slot
	slabs    []slab
	gains    []float32 // each vertex's step size, relative to others
	sources  []source
	steps    int
	searches []search // by thread
}

// An edge has a slot for each point with an entry at either end.
type edge struct {
	u, w       int32
	first, end int32 // slots
	length     float32
	// p and q are the greatest flows from u to w and back. All flows are zero while both are.
	p, q float32
	pace float32 // its step size, relative to others
}

type slot struct {
	from, to int32 // entries
	flow     float32
}

// A slab is a range of vertices, with the edges to higher ones. Those end in it or in the next slab.
type slab struct{ first, end, firstEdge, endEdge int }

// A source feeds a point's flow at a corner of its cell.
type source struct {
	entry  int32
	amount float32
}

const (
	entryBytes, slotBytes, edgeBytes, sourceBytes = 32, 12, 32, 8
	// maxThreads is where the searches' memory would outweigh their use.
	maxThreads = 8
	maxSlabs   = 32
	noOwner    = math.MaxInt32
)

// newProgram returns nil if it does not fit, or if the run ends.
func newProgram(r *run.Run, g grid, points []hanan.Point, k *ranking) (p *program, bytes int64) {
	dim := int64(len(g.axes))
	bytes = int64(g.order)*(entryBytes+maxThreads*searchBytes+dim*(edgeBytes+2*shareBytes)) + int64(len(points))*(sourceBytes<<dim)
	// An entry has a slot at each edge to a higher vertex, and at those from lower ones outside its region.
	perEntry := entryBytes + 3*dim*slotBytes/2
	if !r.Fits(bytes) {
		return nil, 0
	}
	p = &program{grid: g, points: points, unit: k.unit, searches: make([]search, min(r.Threads, maxThreads))}
	var fits bool
	p.regions, fits = p.findRegions(r, k, min((r.Free()/2-bytes)/perEntry, math.MaxInt32/(2*dim)-int64(g.order)))
	if !fits {
		return nil, 0
	}
	p.makeRows()
	p.makeEdges(r)
	if r.Context.Err() != nil {
		return nil, 0
	}
	r.Spend(setUpWork * int64(len(p.slots)))
	return p, bytes + int64(len(p.owner))*entryBytes + int64(len(p.slots))*slotBytes
}

func (p *program) makeRows() {
	p.rows = make([]int32, p.order+1)
	for _, region := range p.regions {
		for _, v := range region {
			p.rows[v+1]++
		}
	}
	free := make([]int32, p.order)
	for v := range free {
		free[v] = p.rows[v]
		p.rows[v+1] += p.rows[v] + 1
	}
	count := p.rows[p.order]
	p.owner = make([]int32, count)
	p.entries = make([][]int32, len(p.points))
	for t, region := range p.regions {
		p.entries[t] = make([]int32, len(region))
		for i, v := range region {
			p.entries[t][i], p.owner[free[v]] = free[v], int32(t)
			free[v]++
		}
	}
	for _, last := range free {
		p.owner[last] = noOwner
	}
	p.potential, p.imbalance, p.mean = make([]float32, count), make([]float32, count), make([]float32, count)
	p.gains = make([]float32, p.order)
	var corners []corner
	for t, point := range p.points {
		corners = p.cell(point, corners)
		for _, c := range corners {
			if at, found := slices.BinarySearch(p.owner[p.rows[c.vertex]:p.rows[c.vertex+1]], int32(t)); found {
				p.sources = append(p.sources, source{p.rows[c.vertex] + int32(at), c.weight})
			}
		}
	}
}

// makeEdges counts the edges and slots of each slab, and then fills them in.
func (p *program) makeEdges(r *run.Run) {
	reach := 1
	for axis, lines := range p.axes {
		if len(lines) > 1 {
			reach = int(p.strides[axis])
		}
	}
	width := max(reach, p.order/maxSlabs)
	for first := 0; first < p.order; first += width {
		p.slabs = append(p.slabs, slab{first: first, end: min(first+width, p.order)})
	}
	edges, slots := make([]int, len(p.slabs)+1), make([]int, len(p.slabs)+1)
	par.For(r.Threads, len(p.slabs), func(_, i int) {
		p.eachEdge(r, p.slabs[i], func(_ edge, own []slot) {
			edges[i+1]++
			slots[i+1] += len(own)
		})
	})
	for i := range p.slabs {
		edges[i+1] += edges[i]
		slots[i+1] += slots[i]
		p.slabs[i].firstEdge, p.slabs[i].endEdge = edges[i], edges[i+1]
	}
	p.edges, p.slots = make([]edge, edges[len(p.slabs)]), make([]slot, slots[len(p.slabs)])
	par.For(r.Threads, len(p.slabs), func(_, i int) {
		p.eachEdge(r, p.slabs[i], func(e edge, own []slot) {
			e.first = int32(slots[i])
			slots[i] += copy(p.slots[e.first:], own)
			e.end = int32(slots[i])
			p.edges[edges[i]] = e
			edges[i]++
		})
	})
}

// eachEdge visits those of a slab that have slots, unless the run ends.
func (p *program) eachEdge(r *run.Run, s slab, visit func(edge, []slot)) {
	const checkEvery = 4096
	var arcs []arc
	var slots []slot
	for u := int32(s.first); int(u) < s.end && (u%checkEvery != 0 || r.Context.Err() == nil); u++ {
		arcs = p.arcs(u, arcs)
		for _, a := range arcs {
			if a.to < u {
				continue
			}
			slots = p.pairRows(u, a.to, slots[:0])
			if len(slots) > 0 {
				visit(edge{u: u, w: a.to, length: float32(float64(a.length) / p.unit)}, slots)
			}
		}
	}
}

func (p *program) pairRows(u, w int32, slots []slot) []slot {
	zeroU, zeroW := p.rows[u+1]-1, p.rows[w+1]-1
	for i, j := p.rows[u], p.rows[w]; i < zeroU || j < zeroW; {
		s, owner := slot{from: zeroU, to: zeroW}, min(p.owner[i], p.owner[j])
		if p.owner[i] == owner {
			s.from = i
			i++
		}
		if p.owner[j] == owner {
			s.to = j
			j++
		}
		slots = append(slots, s)
	}
	return slots
}

// inherit starts the potentials from those on a coarser grid.
func (p *program) inherit(r *run.Run, coarse *program) {
	par.For(len(coarse.searches), len(p.points), func(worker, t int) {
		if r.Context.Err() != nil {
			return
		}
		s, at := &coarse.searches[worker], make(hanan.Point, len(p.axes))
		s.reset(coarse.order)
		for i, v := range coarse.regions[t] {
			s.value[v] = int64(coarse.entries[t][i]) + 1
		}
		for i, v := range p.regions[t] {
			for axis := range at {
				at[axis] = p.axes[axis][p.rank(v, axis)]
			}
			s.corners = coarse.cell(at, s.corners)
			var sum float32
			for _, c := range s.corners {
				if entry := s.value[c.vertex] - 1; entry >= 0 {
					sum += float32(coarse.mean[entry] * c.weight)
				}
			}
			p.potential[p.entries[t][i]] = sum
		}
		for _, v := range coarse.regions[t] {
			s.value[v] = 0
		}
	})
	copy(p.mean, p.potential)
}
