package densedual

import (
	"context"

	"github.com/steiner/steiner/internal/dualascent"
)

// ascentGrowth suits graphs with few terminals; see [dualascent.Ascent].
const ascentGrowth = 12

// A certificate is a dual solution in integers, in the making.
type certificate struct {
	*Solver
	ascent  dualascent.Ascent[fixed]
	rows    []fixed // the potentials, as in a Solution
	columns []fixed // the rows transposed, for certify
}

// ascend uses up what is left of the arcs. A terminal's potential at a vertex is the weight of its sets that hold the vertex.
func (c *certificate) ascend(ctx context.Context) error {
	for step := range c.ascent.Steps(c.terminals, c.terminals[c.root]) {
		for _, v := range step.Settled {
			c.rows[int(v)*c.stride+step.Terminal] += step.Height - c.ascent.Distance[v]
		}
		if ctx.Err() != nil {
			break
		}
	}
	return ctx.Err()
}

// measureFromRoot puts the reduced distance from the root into the root's place
// in each row. It is at most far, so that the row's sum fits.
func (c *certificate) measureFromRoot() {
	c.ascent.Reset()
	c.ascent.Offer(int32(c.terminals[c.root]), 0)
	c.ascent.Spread(true)
	for v, d := range c.ascent.Distance {
		c.rows[v*c.stride+c.root] = d
	}
}
