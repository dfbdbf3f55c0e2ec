package hypermst

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
)

const (
	// lifetime is the part by which prices must rise, while a cluster stays apart, for it to be reported.
	lifetime = 0.003
	// largeShare is the part of the vertices, one in so many, from which a cluster's row is too long to guess at.
	largeShare = 4
)

// A cluster is a set of vertices that the links below some price join. A set that stays
// apart over a wide range of prices is likely to have a row that binds the linear program.
type cluster struct {
	first, end int32 // places in the line
	since      core.Length
}

// clusters reports each that lasts, and whether it ends by joining a large one.
func (l *lagrangian) clusters(report func(set []int32, lastApart bool)) {
	order := l.graph.order
	line, all := make([]int32, order), make([]cluster, order)
	for v, place := range l.tree.Place {
		line[place], all[v] = int32(v), cluster{first: place, end: place + 1}
	}
	large := int32(order / largeShare)
	joined := disjoint.New(order, nil)
	for _, link := range l.tree.Tree {
		a, b := joined.Find(int32(link.U)), joined.Find(int32(link.V))
		merged := cluster{min(all[a].first, all[b].first), max(all[a].end, all[b].end), link.Cost}
		for _, c := range [...]cluster{all[a], all[b]} {
			size := c.end - c.first
			lasts := float64(link.Cost-c.since) > lifetime*float64(link.Cost)
			switch {
			case size == 1 || size > large:
			case lasts:
				report(line[c.first:c.end], merged.end-merged.first-size > large)
			case 2*size > merged.end-merged.first:
				merged.since = c.since // so that steady growth is reported now and then
			}
		}
		joined.Join(a, b)
		all[min(a, b)] = merged
	}
}
