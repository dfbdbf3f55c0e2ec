package branchcut

import (
	"slices"

	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/mip/lp"
)

const (
	// Tolerance is the least violation of a row, and the least distance of a value from 0 or 1, that counts.
	Tolerance = 1e-5
	// idleRounds is the number of rounds in a row that a cut may fail to bind before it leaves the linear program.
	idleRounds = 2
	// spareRounds is the number of rounds after which a cut that has not come back is forgotten.
	spareRounds = 60
	// cutsPerTask are tested by one thread at a time.
	cutsPerTask = 1024
	// Bytes counted for a cut and for a term.
	cutBytes, termBytes = 160, 8
)

type cut struct {
	row        lp.Row
	hash       uint64
	idle       int  // rounds since it last bound the solution
	isViolated bool // by the last solution, if it is a spare
}

// A pool has the cuts that are in the linear program, and spare ones that may be violated again.
type pool struct {
	permanent int    // the program's first rows, which stay
	active    []*cut // its others
	spare     []*cut
	known     map[uint64]bool // a collision only loses a cut for as long as the other is known
	bytes     int64
}

func (p *pool) start(solver *lp.Solver, program Program) {
	p.permanent, p.known = len(program.Rows), map[uint64]bool{}
	for _, row := range program.Rows {
		solver.AddRow(row)
		p.bytes += bytesOf(row)
	}
	p.add(solver, program.Start)
	for _, row := range program.Spare {
		if c := p.admit(row); c != nil {
			p.spare = append(p.spare, c)
		}
	}
}

func bytesOf(row lp.Row) int64 { return cutBytes + termBytes*int64(len(row.Terms)) }

// admit returns nil for a row that the pool has.
func (p *pool) admit(row lp.Row) *cut {
	hash := uint64(row.Lo)*31 + uint64(row.Hi)
	for _, t := range row.Terms {
		mixed := (uint64(t.Column)<<32 | uint64(uint32(t.Coefficient))) * 0x9e3779b97f4a7c15
		hash += (mixed ^ mixed>>29) * 0xbf58476d1ce4e5b9
	}
	if p.known[hash] {
		return nil
	}
	p.known[hash] = true
	p.bytes += bytesOf(row)
	return &cut{row: row, hash: hash}
}

func (p *pool) forget(c *cut) {
	delete(p.known, c.hash)
	p.bytes -= bytesOf(c.row)
}

func (p *pool) forgetSpares() {
	for _, c := range p.spare {
		p.forget(c)
	}
	p.spare = nil
}

// add puts the new ones among some rows into the linear program, and returns their number.
func (p *pool) add(solver *lp.Solver, rows []lp.Row) (added int) {
	for _, row := range rows {
		if c := p.admit(row); c != nil {
			p.activate(solver, c)
			added++
		}
	}
	return added
}

func (p *pool) activate(solver *lp.Solver, c *cut) {
	c.idle = 0
	p.active = append(p.active, c)
	solver.AddRow(c.row)
}

// Violation returns by how much x is outside a row's bounds, or a negative number if it is inside.
func Violation(row lp.Row, x []float64) float64 {
	var sum float64
	for _, t := range row.Terms {
		sum += float64(float64(t.Coefficient) * x[t.Column])
	}
	return max(float64(row.Lo)-sum, sum-float64(row.Hi))
}

// revive puts the spare cuts that x violates back, and returns their number and the terms that it read.
func (p *pool) revive(solver *lp.Solver, x []float64, threads int) (added, terms int) {
	par.Ranges(threads, len(p.spare), cutsPerTask, func(lo, hi int) {
		for _, c := range p.spare[lo:hi] {
			c.isViolated = Violation(c.row, x) > Tolerance
		}
	})
	p.spare = slices.DeleteFunc(p.spare, func(c *cut) bool {
		c.idle++
		terms += len(c.row.Terms)
		switch {
		case c.isViolated:
			p.activate(solver, c)
			added++
		case c.idle > spareRounds:
			p.forget(c)
		default:
			return false
		}
		return true
	})
	return added, terms
}

// retire takes the cuts that have not bound the solution lately out of the linear program.
func (p *pool) retire(solver *lp.Solver) {
	for i, c := range p.active {
		c.idle++
		if solver.Binds(p.permanent + i) {
			c.idle = 0
		}
	}
	solver.RemoveRows(func(i int) bool { return i >= p.permanent && p.active[i-p.permanent].idle > idleRounds })
	p.active = slices.DeleteFunc(p.active, func(c *cut) bool {
		if c.idle > idleRounds {
			p.spare = append(p.spare, c)
		}
		return c.idle > idleRounds
	})
}
