package densedual

import (
	"context"
	"math"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

// Tolled is the relaxation of a problem in which the path from a source to each sink also pays for itself: the sink's rate,
// times a toll on each arc. It only proposes floats, from which its caller builds a bound.
type Tolled struct {
	program *program
	grid    *hanan.Grid // the graph, if it is one
	unit    float64     // the length that is 1 to the program
	source  int
	sinks   []Sink
	states  []sinkState
}

// A Sink has its numbers in lengths. Its flow comes from the source.
type Sink struct {
	// Vertex is where the flow ends in a graph, and Point where it does on a grid.
	Vertex core.Vertex
	Point  hanan.Point
	Rate   float64
	// Allowance is the most tolls that its path may have, and Prize what is lost without a path. Either may be infinite.
	Allowance, Prize float64
}

type sinkState struct {
	corners   []weighted
	demand    float64 // the flow, up to 1
	surcharge float64 // on its rate, which holds it to its allowance
	mean      float64 // of the recent surcharges
	excess    float64 // of its tolls over the allowance, at the last look
}

// Tolls returns those of an edge from u to w and back. That of a way that is barred is infinite.
type Tolls func(u, w core.Vertex) (up, down float64)

const (
	// A rate is at least leastRate, so that a toll of barred stops its flow. One of stoppingRate is stopped by any toll.
	leastRate, barred, stoppingRate = 1e-12, 1e20, 1e6
	// surchargeEvery is the number of steps between changes of the surcharges, each by surchargeStep over the number of sinks for an excess of one unit.
	surchargeEvery, surchargeStep = 8, 0.2
	// tolledSigma is the step size of the flows on a grid. On other graphs it grows, up to mostTolledSigma.
	tolledSigma, mostTolledSigma = 0.07, 0.3
	// tolledWork is counted for each edge in a step, and laneWork more for each 16 sinks.
	tolledWork, laneWork = 6, 3
)

// TolledBytes returns the memory of a [Tolled], and of the one on half as large a grid that it may start from.
func TolledBytes(vertices, edges, sinks int) int64 {
	row := 4 * int64(WholeLayout(sinks).Stride)
	return (int64(vertices)*(3*row+16) + int64(edges)*(row+40)) * 3 / 2
}

// NewTolled takes at most [MostLanes] sinks. The unit is about the length of a tree for each of them.
// If the graph is a grid, the sinks may lie between its lines.
func NewTolled(g core.Graph, source core.Vertex, sinks []Sink, tolls Tolls, unit float64) *Tolled {
	layout := WholeLayout(len(sinks))
	p := newProgram(g, &layout, unit)
	t := &Tolled{program: p, unit: unit, source: int(source), sinks: sinks, states: make([]sinkState, len(sinks))}
	t.grid, _ = g.(*hanan.Grid)
	p.rates, p.tolls = make([]float32, p.stride), make([][2]float32, len(p.edges))
	for i, e := range p.edges {
		up, down := tolls(core.Vertex(e.u), core.Vertex(e.w))
		p.tolls[i] = [2]float32{float32(min(up/unit, barred)), float32(min(down/unit, barred))}
	}
	for i, sink := range sinks {
		t.states[i] = sinkState{corners: []weighted{{int(sink.Vertex), 1}}, demand: 1}
		if t.grid != nil {
			t.states[i].corners = cell(t.grid, sink.Point, nil)
		}
	}
	return t
}

// Inherit starts from the solution on a grid with some of the lines.
func (t *Tolled) Inherit(ctx context.Context, coarse *Tolled, threads int) {
	t.program.inherit(ctx, t.grid, coarse.program, coarse.grid, threads)
	for i, state := range coarse.states {
		state.corners = t.states[i].corners
		t.states[i] = state
	}
}

// Resume starts from some potentials, given as lengths.
func (t *Tolled) Resume(potentialAt func(v core.Vertex, sink int) float64) {
	p := t.program
	for v := range p.gains {
		for i := range t.sinks {
			p.potential[v*p.stride+i] = float32(potentialAt(core.Vertex(v), i) / t.unit)
		}
	}
}

// StepWork returns that of one step, in the units of [core.Budget].
func (t *Tolled) StepWork() int64 {
	return int64(len(t.program.edges)) * int64(tolledWork+laneWork*t.program.stride/lanes)
}

// Step takes so many more.
func (t *Tolled) Step(ctx context.Context, steps, threads int) {
	p := t.program
	for ; steps > 0 && ctx.Err() == nil; steps-- {
		if p.steps%paceEvery == 0 {
			p.setPaces(faintOn(t.grid))
		}
		if p.steps%surchargeEvery == 0 {
			t.stepSurcharges()
		}
		sigma := tolledSigma
		if t.grid == nil {
			sigma = min(sigmaOn(nil, p.steps)/2, mostTolledSigma)
		}
		t.stepDemands(sigma)
		p.step(ctx, sigma, threads)
	}
}

// stepDemands lets a flow fall while its potential passes its prize, and feeds them all.
func (t *Tolled) stepDemands(sigma float64) {
	p := t.program
	p.sources = p.sources[:0]
	for i, sink := range t.sinks {
		state, amount := &t.states[i], 1.0
		if !math.IsInf(sink.Prize, 1) {
			worth := sink.Prize / t.unit
			if state.surcharge > 0 {
				worth += float64(state.surcharge*sink.Allowance) / t.unit
			}
			height := float64(p.potential[state.corners[0].vertex*p.stride+i] - p.potential[t.source*p.stride+i])
			before := state.demand
			state.demand = min(max(before+float64(sigma*(worth-height)), 0), 1)
			amount = 2*state.demand - before
		}
		p.sources = append(p.sources, source{t.source*p.stride + i, -float32(amount)})
		for _, c := range state.corners {
			p.sources = append(p.sources, source{c.vertex*p.stride + i, float32(amount) * c.weight})
		}
	}
}

// stepSurcharges raises the rate of a flow that pays more tolls than it may, and lowers that of one that pays less.
func (t *Tolled) stepSurcharges() {
	var paid []float32
	for i, sink := range t.sinks {
		state := &t.states[i]
		if sink.Allowance > 0 && !math.IsInf(sink.Allowance, 1) && t.program.steps > 0 {
			if paid == nil {
				paid = t.program.paidTolls()
			}
			excess := float64(paid[i]) - float64(state.demand*sink.Allowance)/t.unit
			state.surcharge = max(state.surcharge+surchargeStep*(float64(2*excess)-state.excess)/float64(len(t.sinks)), 0)
			state.excess = excess
			state.mean += float64((state.surcharge - state.mean) * min(1, meanWindow*surchargeEvery/float64(t.program.steps)))
		}
		t.program.rates[i] = float32(max(sink.Rate+state.surcharge, leastRate))
		if sink.Allowance == 0 {
			t.program.rates[i] = stoppingRate
		}
	}
}

// paidTolls returns those of each flow.
func (p *program) paidTolls() []float32 {
	paid := make([]float32, p.stride)
	for i, e := range p.edges {
		up, down := p.tolls[i][0], p.tolls[i][1]
		if (e.p == 0 || up == 0) && (e.q == 0 || down == 0) {
			continue
		}
		for t, flow := range p.flows[i*p.stride:][:len(paid)] {
			if flow > 0 && up < barred {
				paid[t] += float32(flow * up)
			} else if flow < 0 && down < barred {
				paid[t] -= float32(flow * down)
			}
		}
	}
	return paid
}

// Potentials appends those of the sinks at a vertex, as lengths. They are zero at the source.
func (t *Tolled) Potentials(dst []float64, v core.Vertex) []float64 {
	p := t.program
	atSource := p.mean[t.source*p.stride:]
	for i, a := range p.mean[int(v)*p.stride:][:len(t.sinks)] {
		dst = append(dst, float64(a-atSource[i])*t.unit)
	}
	return dst
}

// Surcharge returns by how much a sink's rate has been raised.
func (t *Tolled) Surcharge(sink int) float64 { return t.states[sink].mean }

// EachFlow visits the arcs that the fractional tree has, with its share of each.
func (t *Tolled) EachFlow(visit func(from, to core.Vertex, share float32)) {
	for _, e := range t.program.edges {
		if e.p > 0 {
			visit(core.Vertex(e.u), core.Vertex(e.w), e.p)
		}
		if e.q > 0 {
			visit(core.Vertex(e.w), core.Vertex(e.u), e.q)
		}
	}
}
