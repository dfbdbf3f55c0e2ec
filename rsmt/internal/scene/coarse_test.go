package scene

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/spec"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 5000) }

func TestNoCoarseEdgeIsDearerThanAWireBesideIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		drawn := oracle.DrawScene(t)
		in := spec.New(drawn.Points, drawn.Weights, drawn.Obstacles, &drawn.Scene)
		s, err := New(&in).Among(NewTerminals(drawn.Points, drawn.Shapes))
		if err != nil {
			return
		}
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "lines"), 0))
		lines := make([][]int64, s.dim)
		for axis := range s.plane {
			for x := -drawn.Clearance; x <= drawn.Side+drawn.Clearance; x++ {
				if isEnd := x == -drawn.Clearance || x == drawn.Side+drawn.Clearance; isEnd || random.IntN(3) > 0 {
					lines[axis] = append(lines[axis], x)
				}
			}
		}
		if s.plane < s.dim {
			lines[s.plane] = s.heights
		}
		coarse, _ := s.Coarsen(lines)
		pricer := s.Pricer()
		const tries = 300
		for range tries {
			ranks, axis := make([]int, s.dim), random.IntN(s.dim)
			for a, own := range lines {
				ranks[a] = random.IntN(len(own))
			}
			if ranks[axis]+1 == len(lines[axis]) {
				continue
			}
			step, steps := stepBeside(random, coarse, ranks, axis)
			cost, least := pricer.Cost(step), coarse.Cost(ranks, axis)
			if cost != Blocked && (least == Blocked || least > steps*cost) {
				t.Fatalf("on the lines %v, the edge from %v along %d costs %d, but %v only %d", lines, ranks, axis, least, step, cost)
			}
		}
	})
}

// stepBeside returns a via or a unit of wire that is parallel to an edge and short of the next lines, and how many make up the edge.
func stepBeside(random *rand.Rand, c *Coarse, ranks []int, axis int) (step hanan.Box, steps core.Length) {
	for a, own := range c.lines {
		first, last := own[ranks[a]], own[ranks[a]]
		if a < c.plane && a != axis && ranks[a] > 0 {
			first = own[ranks[a]-1] + 1
		}
		if a < c.plane && ranks[a]+1 < len(own) {
			last = own[ranks[a]+1] - 1
		}
		step.Lo = append(step.Lo, first+random.Int64N(last-first+1))
	}
	step.Hi = slices.Clone(step.Lo)
	from, to := c.lines[axis][ranks[axis]], c.lines[axis][ranks[axis]+1]
	if axis == c.plane {
		step.Hi[axis] = to
		return step, 1
	}
	step.Hi[axis]++
	return step, core.Length(to - from)
}
