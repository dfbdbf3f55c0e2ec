package localdual

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
	"github.com/steiner/steiner/rsmt/internal/geom/linkage"
)

// rankEffort gives a minimum spanning tree on all but large sets in many dimensions.
const rankEffort = 10 * kdtree.Quick

// A ranking says around which cluster each point's region lies. Any regions would give a valid bound.
type ranking struct {
	*linkage.Ranking
	// unit is about the length of the link that a unit of wire lies in, and spread its ratio to the mean link.
	unit, spread float64
}

// rank takes any spanning tree of the points.
func rank(links []core.Edge, isGrounded []bool) *ranking {
	k := &ranking{Ranking: linkage.Rank(links, isGrounded)}
	var total, squares float64
	for _, link := range links {
		total += float64(link.Cost)
		squares += float64(float64(link.Cost) * float64(link.Cost))
	}
	const uniformShare = 0.9 // which makes the spread of uniform points about 1
	k.unit = uniformShare * squares / total
	k.spread = k.unit * float64(len(links)) / total
	return k
}
