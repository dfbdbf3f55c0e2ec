package localdual

import (
	"math"
	"slices"

	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// A program is the relaxation on one grid, with the state of the method that solves it.
//
// A tile has an entry for each point whose region it is in, in their order: a vector of that point's potentials.
// Along each axis it has a bundle, the edges that lead upwards from its vertices, with a vector of flows for each entry.
// So a potential is held at zero at the end of any edge that comes from a tile outside its region, and at the root.
type program struct {
	*problem
	grid
	sweep

	first   []int32    // each tile's first entry
	owner   []int32    // by entry
	regions [][]listed // by point

	bundles    []bundle // by tile, and then axis
	busy       []bool   // likewise: whether any flow is not zero
	stirred    []int32  // by tile: the last step in which flow met it
	flows      []vector // by tile, axis and entry
	above      []int32  // likewise: the owner's entry in the next tile, or a spare one of zeros
	gains      []vector // by tile: its vertices' step sizes, relative to others
	directions []direction
	lengths    [][]vector // by axis and position
	// In a terrain, each bundle has its own.
	ownLengths []vector
	costs      [][lanes]fixed

	// holds is set if it is a relaxation. Until the faces of the shapes are lines, it is only a start for the next.
	holds bool

	slabs          []slab
	madeWidth      float64 // the width that its regions have
	sources        []source
	steps          int32
	searches       []search // by thread
	lendsImbalance bool     // to a certificate
}

type listed struct{ tile, entry int32 }

// A source feeds a point's flow at a corner of its cell.
type source struct {
	tile, entry, lane int32
	share, amount     float32 // of the flow, as a part of it and as it is
}

const (
	// maxThreads is where the searches' memory would outweigh their use.
	maxThreads = 8
	maxSlabs   = 32
	// sparesApart keeps the spare entries of the slabs in different cache lines.
	sparesApart = 4
	// parallelEntries repay waking other threads.
	parallelEntries = 4000
	// wall is the length of an edge that is not there.
	wall = 1e30
	// barred is the toll of a way that only an edge of no length may take.
	barred = 1e20
)

// tileBytes and entryBytes include what a certificate takes.
func tileBytes(dim int64) int64  { return 8 + lanes*(8+maxThreads/2*searchBytes+dim*20) }
func entryBytes(dim int64) int64 { return 20 + 4*dim + lanes*4*(3+dim) }

// newProgram returns nil if it does not fit, or if the run ends.
func newProgram(r *run.Run, of *problem, g grid, coarse *program) (p *program, bytes int64) {
	dim := int64(len(g.axes))
	bytes = int64(g.tiles)*tileBytes(dim) + int64(len(of.points))*(12<<dim)
	if of.isPriced {
		bytes += int64(g.tiles) * lanes * (8*dim + of.terrain.VertexBytes)
	}
	if !r.Fits(bytes) || int64(g.tiles)*lanes*2*dim > math.MaxInt32 {
		return nil, 0
	}
	p = &program{problem: of, madeWidth: of.width, grid: g, searches: make([]search, min(r.Threads, maxThreads))}
	for i := 0; coarse != nil && i < min(len(p.searches), len(coarse.searches)); i++ {
		p.searches[i].buckets, coarse.searches[i].buckets = coarse.searches[i].buckets, queue.Buckets{} // which take long to grow
	}
	regions, fits := p.findRegions(r, coarse, min((r.Room()-bytes)/entryBytes(dim), math.MaxInt32/(lanes*dim)))
	if !fits {
		return nil, 0
	}
	p.makeSlabs()
	p.makeEntries(regions)
	p.makeAxes()
	if p.isPriced {
		p.price(r)
	}
	p.connect(r)
	p.makeSources()
	r.Spend(setUpWork * int64(len(p.flows)))
	return p, bytes + int64(len(p.owner))*entryBytes(dim)
}

// layer returns how far apart two tiles with an edge between them can be.
func (p *program) layer() int {
	for _, a := range slices.Backward(p.axes) {
		if a.tiles > 1 {
			return a.stride
		}
	}
	return 1
}

func (p *program) makeSlabs() {
	width := max(p.layer(), (p.tiles+maxSlabs-1)/maxSlabs)
	p.slabs = make([]slab, (p.tiles+width-1)/width)
	for i := range p.slabs {
		p.slabs[i].first, p.slabs[i].end = i*width, min((i+1)*width, p.tiles)
	}
}

func (p *program) makeEntries(regions [][]int32) {
	p.first = make([]int32, p.tiles+1)
	for _, region := range regions {
		for _, tile := range region {
			p.first[tile+1]++
		}
	}
	// A kernel may write one vector past the entries of a tile.
	longest := int(slices.Max(p.first)) + 1
	for i := range p.slabs {
		p.slabs[i].scratch = aligned.Make[vector](longest)
	}
	for tile := range p.tiles {
		p.first[tile+1] += p.first[tile]
	}
	count, free := int(p.first[p.tiles]), slices.Clone(p.first)
	p.owner = make([]int32, count)
	p.regions = make([][]listed, len(regions))
	for t, region := range regions {
		p.regions[t] = make([]listed, len(region))
		for i, tile := range region {
			p.regions[t][i] = listed{tile, free[tile]}
			p.owner[free[tile]] = int32(t)
			free[tile]++
		}
	}
	p.potential = aligned.Make[vector](p.spare(len(p.slabs)))
	p.imbalance = aligned.Make[vector](len(p.potential))
	p.mean = aligned.Make[vector](count)
	p.held = make([]uint8, count)
	p.flows = aligned.Make[vector](count * len(p.axes))
	p.above = aligned.Make[int32](len(p.flows))
}

// spare returns the entry that stands, for a slab, for all those outside their regions.
func (p *program) spare(slab int) int { return len(p.owner) + (slab+1)*sparesApart }

func (p *program) entries(tile int) (first, end int) {
	return int(p.first[tile]), int(p.first[tile+1])
}

// links returns where the flows and links of a bundle are.
func (p *program) links(tile, axis int) (from, to int) {
	first, end := p.entries(tile)
	from = first*len(p.axes) + axis*(end-first)
	return from, from + end - first
}

// entryOf returns a point's entry in a tile, or -1.
func (p *program) entryOf(tile int, point int32) int {
	first, end := p.entries(tile)
	if at, found := slices.BinarySearch(p.owner[first:end], point); found {
		return first + at
	}
	return -1
}

func (p *program) makeAxes() {
	p.bundles = aligned.Make[bundle](p.tiles * len(p.axes))
	p.busy = make([]bool, len(p.bundles))
	p.stirred = make([]int32, p.tiles)
	p.gains = aligned.Make[vector](p.tiles)
	for i, a := range p.axes {
		lengths := make([]vector, a.tiles)
		for position := range lengths {
			for lane := range lanes {
				lengths[position][lane] = wall
				if length := a.length(a.rank(position, lane)); length > 0 {
					lengths[position][lane] = float32(float64(length) / p.unit)
				}
			}
		}
		p.lengths = append(p.lengths, lengths)
		downToll := float32(1)
		if p.isOneWay(i) {
			downToll = barred
		}
		p.directions = append(p.directions, newDirection(a.bit, downToll))
	}
}

// eachTile visits all tiles in parallel, unless the run ends.
func (p *program) eachTile(r *run.Run, visit func(worker, tile int, at *place)) {
	const span = 256
	par.For(p.threads(r), (p.tiles+span-1)/span, func(worker, i int) {
		if r.Context.Err() != nil {
			return
		}
		at := p.place(i * span)
		for tile := i * span; tile < min((i+1)*span, p.tiles); tile++ {
			visit(worker, tile, &at)
			p.advance(&at)
		}
	})
}

func (p *program) threads(r *run.Run) int {
	if len(p.owner) < parallelEntries {
		return 1
	}
	return r.Threads
}

// connect finds each entry's neighbours, and the lanes that it holds at zero.
func (p *program) connect(r *run.Run) {
	p.eachTile(r, func(_, tile int, at *place) {
		first, _ := p.entries(tile)
		spare := int32(p.spare(tile / p.slabs[0].end))
		for i := range p.axes {
			a := &p.axes[i]
			from, to := p.links(tile, i)
			for link := from; link < to; link++ {
				p.above[link] = spare
			}
			if at[i]+1 < a.tiles {
				p.match(tile, tile+a.stride, func(own, other int) {
					if other >= 0 {
						p.above[from+own-first] = int32(other)
					}
				})
			}
			if at[i] > 0 {
				p.match(tile, tile-a.stride, func(own, other int) {
					if other < 0 {
						p.held[own] |= lowerLanes[a.bit]
					}
				})
			}
		}
	})
	for _, v := range p.grounds() {
		for entry, end := p.entries(v / lanes); entry < end; entry++ {
			p.held[entry] |= 1 << (v % lanes)
		}
	}
}

// lowerLanes has, for an axis's bit, the lanes in which the edges from the tile below end.
var lowerLanes = [...]uint8{0: 0xff, 1: 0x55, 2: 0x33, 4: 0x0f}

// match visits each entry of a tile with its owner's in another tile, or -1.
func (p *program) match(tile, otherTile int, visit func(own, other int)) {
	other, otherEnd := p.entries(otherTile)
	for own, end := p.entries(tile); own < end; own++ {
		for other < otherEnd && p.owner[other] < p.owner[own] {
			other++
		}
		if other < otherEnd && p.owner[other] == p.owner[own] {
			visit(own, other)
		} else {
			visit(own, -1)
		}
	}
}

func (p *program) makeSources() {
	var corners cell
	for t, point := range p.points {
		corners = p.cell(point, corners)
		for _, c := range corners {
			if entry := p.entryOf(c.vertex/lanes, int32(t)); entry >= 0 {
				p.sources = append(p.sources, source{int32(c.vertex / lanes), int32(entry), int32(c.vertex % lanes), c.share(), c.share()})
			}
		}
	}
}
