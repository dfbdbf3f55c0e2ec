package points

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/subset/boxsearch"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// The schedule of the box engine, tuned on random sets.
const (
	// firstWork is about what the least proof under a dual solution takes. It proves most nets of up to smallNet points.
	firstWork, smallNet = 12_000_000, 14
	// A useful dual solution takes the work vertexPrice for each vertex and axis of the grid.
	vertexPrice = 280
	// A search without any may take that much, up to quickWork. Above richDim dimensions, where grids are coarse, it is up to patientWork.
	quickWork, richDim, patientWork = 60_000_000, 5, 720_000_000
	// earlyAnnealShare is the part of the price that goes to the tree first, up to earlySweeps.
	earlyAnnealShare, earlySweeps = 350, 20
)

// A prover is the box engine with its dual solution.
type prover struct {
	problem *Problem
	field   *potential.Field // or nil
	passes  int              // under that field so far
	last    pass             // or a guess at one
	// hasTies is set once even a first pass finds more ways to join half the points than there are points.
	hasTies bool
}

// TryBoxes proves most small nets. On a larger set, ProveByBoxes would only repeat it.
func TryBoxes(p *Problem) error {
	if len(p.Points) > smallNet {
		return run.ErrTooMany
	}
	return p.searchPlainly(firstWork)
}

// ExhaustBoxes runs the box engine without a dual solution until it ends, or memory does.
func ExhaustBoxes(p *Problem) error { return p.searchPlainly(run.Unlimited) }

func (p *Problem) searchPlainly(work int64) error {
	if len(p.Points) > core.MaxTerminals {
		return run.ErrTooMany
	}
	plain := prover{problem: p}
	return plain.search(p.Run.Best()-1, work)
}

// ProveByBoxes searches without a dual solution for as long as it would take to buy one,
// and then with ever better ones.
func ProveByBoxes(p *Problem) error {
	if len(p.Points) > core.MaxTerminals {
		return run.ErrTooMany
	}
	price := p.priceOfDual()
	p.Improve(min(price/earlyAnnealShare, p.annealWork(earlySweeps)))
	if p.Dim() <= richDim {
		price = min(price, quickWork)
	}
	err := p.searchPlainly(max(price, firstWork))
	if !run.Outgrown(err) {
		return err
	}
	b := prover{problem: p}
	return b.prove()
}

func (p *Problem) priceOfDual() int64 {
	vertices, each := int64(hanan.NewGrid(p.Points).Order()), vertexPrice*int64(p.Dim())
	if vertices == 0 || vertices > patientWork/each {
		return patientWork
	}
	return vertices * each
}

// tighten replaces the dual solution by one that takes more than the least work, or is on the finest grid. It returns the work.
func (b *prover) tighten(least int64) (work int64, err error) {
	r := b.problem.Run
	defer r.Begin(run.LocalDual).End()
	dual := b.problem.localDual()
	before := r.Stats.Work
	b.field, b.passes = nil, 0
	for isDone := false; !isDone; {
		if err := dual.Advance(r); err != nil {
			return 0, err
		}
		isDone = r.Stats.Work > before+least || dual.IsFinest()
	}
	if _, err := dual.Certify(r); err != nil {
		return 0, err
	}
	b.field = dual.Field()
	return r.Stats.Work - before, nil
}

// search looks for a tree within limit, and reports what it finds to the run.
func (b *prover) search(limit core.Length, work int64) error {
	p, r := b.problem, b.problem.Run
	defer r.Begin(run.BoxSearch).End()
	problem := boxsearch.Problem{Points: p.Points, Limit: limit, Guide: p.Tree, Dual: b.field, IsOneWay: b.hasTies}
	result, err := boxsearch.Search(r.Context, problem, r.Budget(work))
	r.Count(result.Stats, result.Bytes)
	b.hasTies = b.hasTies || b.passes == 0 && result.Halves > len(p.Points)
	b.passes++
	switch {
	case err != nil:
		return err
	case result.Topology == nil:
		r.Proved(limit + 1)
	default:
		p.Offer(result.Topology, result.Length)
		r.Proved(result.Length)
	}
	return nil
}
