// Package forest picks from a good tree the cheapest forest that ties each
// terminal of a set to a terminal outside it. Its cost is a value for U(I) in
// the paper's second pruning lemma.
package forest

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/subset/termset"
)

// Guide is a binary tree no longer than [core.MaxLength]. Nodes 0 to k-1 are the
// terminals; node k+i joins the two earlier nodes of merge i.
type Guide struct {
	Merges  [][2]int32
	Lengths []core.Length // of each node's edge upwards
}

// costs are those of tying up the set's terminals below a node, the edge
// upwards included, under three conditions.
type costs struct {
	alone    core.Length // with no help from above
	anchored core.Length // with none, and with the parent tied to an outside terminal below
	helped   core.Length // with the parent tied to an outside terminal elsewhere
}

// nodeMask spares the loop its bounds checks; it covers 2·termset.Capacity nodes.
const nodeMask = 511

// Scratch is the working memory of [Guide.Cheapest].
type Scratch [nodeMask + 1]costs

// impossible exceeds every forest of the guide, and three of it still fit a Length.
const impossible = 2 * core.MaxLength

// Cheapest returns the cost of the cheapest forest for set, in linear time.
func (g *Guide) Cheapest(set termset.Set, c *Scratch) core.Length {
	k := len(g.Merges) + 1
	var word uint64
	for t, up := range g.Lengths[:k] {
		if t&63 == 0 {
			word = set.Word(t >> 6)
		}
		inside := impossible * core.Length(word&1)
		c[t&nodeMask], word = costs{inside, inside + up, min(inside, up)}, word>>1
	}
	for i, m := range g.Merges {
		x, y, up := &c[m[0]&nodeMask], &c[m[1]&nodeMask], g.Lengths[k+i]
		anchored := min(x.anchored+y.helped, x.helped+y.anchored)
		alone := min(x.alone+y.alone, anchored)
		c[(k+i)&nodeMask] = costs{alone, anchored + up, min(alone, x.helped+y.helped+up)}
	}
	return c[(2*k-2)&nodeMask].alone
}
