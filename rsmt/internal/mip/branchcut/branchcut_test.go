package branchcut

import (
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/mip/lp"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// cover is the model of a vertex cover, whose relaxation is fractional on every odd cycle.
type cover struct {
	run   *run.Run
	costs []int64
	edges []uint // the two ends, as bits
}

func (c *cover) cost(set uint) (sum core.Length) {
	if slices.ContainsFunc(c.edges, func(ends uint) bool { return ends&set == 0 }) {
		return core.MaxLength
	}
	for ; set != 0; set &= set - 1 {
		sum += core.Length(c.costs[bits.TrailingZeros(set)])
	}
	return sum
}

func (c *cover) Separate(x []float64) (rows []lp.Row) {
	for _, ends := range c.edges {
		if u, v := bits.TrailingZeros(ends), bits.Len(ends)-1; x[u]+x[v] < 1-1e-6 {
			rows = append(rows, lp.Row{Terms: []lp.Term{{Column: int32(u), Coefficient: 1}, {Column: int32(v), Coefficient: 1}}, Lo: 1, Hi: 2})
		}
	}
	return rows
}

// Round takes only what is whole, so that the search itself must reach the optimum.
func (c *cover) Round(s Solution, _ int64) {
	var set uint
	for v, x := range s.Values {
		if x > 0.99 {
			set |= 1 << v
		}
	}
	c.run.Found(c.cost(set))
}

func TestSearchMatchesBruteForce(t *testing.T) {
	const order = 11
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 1))
		r := run.New(t.Context(), 2, 1<<30)
		c, want := &cover{run: &r}, core.MaxLength
		base := []int64{3, 3, 1 << 40, 1 << 54}[seed/4%4] // at which floats no longer tell the covers apart
		for v := range order {
			c.costs = append(c.costs, base+random.Int64N(3))
			for _, u := range random.Perm(v)[:min(v, 1+random.IntN(3))] {
				c.edges = append(c.edges, 1<<u|1<<v)
			}
		}
		for set := range uint(1 << order) {
			want = min(want, c.cost(set))
		}
		r.Found(want + 1 + core.Length(seed/2%2*20))
		search := New(Program{Costs: c.costs, Model: c}, []Settings{Branching, Tuned, Parallel}[seed%3])
		err := core.ErrWork
		for work := int64(1000); errors.Is(err, core.ErrWork); work *= 2 {
			err = search.Continue(&r, work)
			if r.Bound() > want {
				t.Fatalf("seed %d: the bound %d passes the optimum %d", seed, r.Bound(), want)
			}
		}
		if err != nil || r.Best() != want || !r.Closed() {
			t.Fatalf("seed %d: got %d to %d and %v, want %d", seed, r.Bound(), r.Best(), err, want)
		}
	}
}
