// Package core is the Dijkstra-Steiner algorithm, on any graph, as given by
// Hougardy, Silvanus and Vygen in "Dijkstra meets Steiner: a fast exact
// goal-oriented Steiner tree algorithm" (2015). Most callers want package rsmt.
//
// A label (v, I) is the cheapest known tree on the vertex v and the terminals I.
// As in A*, the label with the least cost plus future cost becomes permanent; it
// is then extended along each edge, and merged with each permanent label at v
// whose set is disjoint. The search ends with the root's label for all other
// terminals. It takes O(3^k·n + 2^k·(n log n + m)) time at worst.
//
// Departures from the paper: the queue is a radix heap, labels are hashed by set
// and not by vertex, and there may be up to 192 terminals.
package core

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
)

// MaxTerminals is the largest number of terminals that a search takes.
const MaxTerminals = 192

// Bound is a set of future costs, of which a search takes the greatest.
// The zero value means OneTree.
type Bound uint8

// The paper's future costs.
const (
	NoBound    Bound = 1 << iota // zero
	OneTree                      // half a 1-tree of the terminals left
	TSP                          // half a shortest tour of them; for up to 20 terminals
	Terminals1                   // the j-terminal bound for j = 1: the longest tree on the root and j more
	Terminals2                   // the same for j = 2
	Terminals3                   // the same for j = 3
)

// Prune selects among the paper's two pruning lemmas.
type Prune uint8

// The choices of pruning.
const (
	PruneAll     Prune = iota // both lemmas
	PruneNone                 // neither
	PruneByBound              // the first: cost plus future cost exceeds a known tree
	PruneBySet                // the second: cost exceeds U(I)
)

// Options select the variant of the algorithm. The zero value is the paper's choice.
type Options struct {
	Bound Bound
	Prune Prune
	// Root is the index of the root among the terminals.
	Root int
	// Memory is the number of bytes that the search may hold; zero is no limit.
	Memory int64
	// Progress, if set, now and then receives the best length known and a lower bound.
	Progress func(length, bound Length)
}

// Tree is a set of edges that joins the terminals.
type Tree struct {
	Edges  []Edge
	Length Length
}

// Result is what [Solve] found.
type Result struct {
	// Tree is a shortest tree; if the search was cut short, a heuristic one, or
	// none at all (no edges).
	Tree       Tree
	LowerBound Length
	Stats      Stats
}

// Errors for terminals that no search can join.
var (
	ErrDisconnected = errors.New("the terminals are not connected")
	ErrTooLong      = errors.New("a tree would be longer than the limit of 2^60")
)

// Solve finds a shortest tree on some terminals, which may repeat, of a graph with positive
// costs. If ctx or the memory limit ends the search, it returns that error
// together with what it has.
func Solve(ctx context.Context, g Graph, terminals []Vertex, o Options) (Result, error) {
	terminals, o.Root = distinct(terminals, o.Root)
	if len(terminals) == 1 {
		return Result{}, nil
	}
	s, err := newSearch(ctx, g, terminals, o, 0)
	if err == nil {
		err = s.run(ctx)
	}
	result := Result{s.heuristic, s.lowerBound, s.stats}
	if err == nil {
		result.Tree = Tree{s.backtrack(s.goal, nil), s.label(s.goal).cost}
	}
	return result, err
}

func check(terminals []Vertex, o Options) error {
	switch k := len(terminals); {
	case k == 0 || k > MaxTerminals:
		return fmt.Errorf("the search takes 1 to %d terminals, not %d", MaxTerminals, k)
	case o.Root < 0 || o.Root >= k:
		return fmt.Errorf("the root is not one of the %d terminals", k)
	case o.Bound&TSP != 0 && k > maxTourTerminals:
		return fmt.Errorf("the TSP bound takes up to %d terminals, not %d", maxTourTerminals, k)
	case bits.Len8(uint8(o.Bound)) > bits.Len8(uint8(Terminals3)) || o.Prune > PruneBySet:
		return errors.New("unknown bound or pruning")
	}
	return nil
}

// distinct drops the repeats of terminals, and returns the root's new place. It leaves one that is out of range so.
func distinct(terminals []Vertex, root int) (kept []Vertex, newRoot int) {
	places, newRoot := make(map[Vertex]int, len(terminals)), root
	for i, v := range terminals {
		if _, repeats := places[v]; !repeats {
			places[v], kept = len(kept), append(kept, v)
		}
		if i == root {
			newRoot = places[v]
		}
	}
	return kept, newRoot
}
