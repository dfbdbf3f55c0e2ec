package detours

import (
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/routing"
)

// laziness says how far it pays to solve among some of the obstacles first.
type laziness struct {
	share float64 // their grid may have one in so many of the whole grid's vertices
	work  float64 // and take so much for each
}

// In the plane, few of the whole grid's vertices lie on escape lines, but no cheaper bound comes after it.
var lazyInPlane, lazyInSpace = laziness{share: 32, work: 250_000}, laziness{share: 16, work: 50_000}

// mostLazyWork, some tens of seconds, is the most for one round.
const mostLazyWork = 8e9

// AddObstaclesLazily solves the problem with only those obstacles that its trees have run into. Leaving
// the others out can only shorten a tree, so each round gives a bound, and a tree that misses them all is shortest.
func (p *Problem) AddObstaclesLazily(mostVertices float64, solve graphs.Solver) error {
	lazy := lazyInSpace
	if len(p.Points[0]) == 2 {
		lazy = lazyInPlane
	}
	mostVertices = min(mostVertices, routing.VertexCount(Lines(p.Points, p.Scene.Obstacles))/lazy.share)
	for known := []hanan.Box(nil); !p.Run.Over(); {
		before := len(known)
		known = p.Scene.AppendEntered(known, p.relaxed.Wires())
		vertices := routing.VertexCount(Lines(p.Points, known))
		gainsSkeleton := p.suitsSkeleton(known) && !p.suitsSkeleton(p.Scene.Obstacles)
		if len(known) == before || vertices > mostVertices && !gainsSkeleton {
			return nil
		}
		work := min(lazy.work*(vertices+float64(len(p.Points))), mostLazyWork)
		relaxed := p.Run.Part(int64(work))
		relaxed.Found(p.Run.Best())
		relaxed.PassBoundsTo(p.Run)
		tree, stopped := p.solveAmong(relaxed, known, mostVertices, solve)
		p.Run.Absorb(relaxed)
		if tree == nil || stopped != nil {
			return stopped
		}
		p.relaxed = *tree
		_ = p.offerRerouted(tree.Clone()) // the best tree stays if this one finds no way
	}
	return nil
}
