package core

import (
	"context"

	"github.com/steiner/steiner/internal/subset/termset"
)

// Futures returns twice the future cost of a vertex and the terminals (as bits) that are still to be joined.
func Futures(g Graph, terminals []Vertex, o Options) (func(v Vertex, left int) Length, error) {
	s, err := newSearch(context.Background(), g, terminals, o, 0)
	return func(v Vertex, left int) Length {
		var members termset.Set
		for t := range terminals {
			if left>>t&1 == 0 {
				members = members.Union(termset.Of(t))
			}
		}
		id := s.set(members)
		return s.future(v, s.sets[id])
	}, err
}
