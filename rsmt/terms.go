package rsmt

import (
	"math"

	"github.com/steiner/steiner/rsmt/internal/arborescence"
)

// Terms say what a tree pays beyond its wire, and which ways it may lead. Under their zero value it is a shortest one. Otherwise
//
//	cost = wire + bend × joints + Σ detour cost × (path − direct way) + Σ prizes of the terminals left out
//
// A list goes by terminal. One that ends with the points gives the shapes no price, limit or prize.
type Terms struct {
	// Source is the place among the terminals, from 0, at which paths start. Alone it changes no tree.
	// Without one, the first terminal is the source wherever one is needed.
	Source *int
	// Prizes are what is lost if a terminal is left out, or [Required]. The source is always required.
	// If no terminal is, the tree may lie anywhere. One with a prize that cannot be reached is left out.
	Prizes []Length
	// Downhill keeps the last axis from rising on the way from any point to the source, except within a conducting shape.
	Downhill bool
	// Directed lets an edge of a graph lead only from U to V, away from the source.
	Directed bool
	// Leaves lets no terminal of a graph but the source have two edges.
	Leaves bool

	// DetourCosts are the prices of a unit by which a path is dearer than its direct way: the cheapest that a wire may take.
	// Their sum is rounded up. For it to be exact, multiply the weights or a graph's costs by their denominator.
	DetourCosts []Ratio
	// MaxStretch limits each path to so many times its direct way, and MaxPaths to a cost or [NoLimit].
	// Under those or detour costs, a tree may pass a terminal that it leaves out.
	MaxStretch Ratio
	MaxPaths   []Length

	// Bend is the price of a joint: of each axis after the first along which a wire leaves a vertex.
	// It is refused with [errors.ErrUnsupported] unless it is zero.
	Bend Length
}

// Ratio is the exact number Num/Den. Its zero value is none.
type Ratio struct{ Num, Den int64 }

// Required is the prize of a terminal that must be joined.
const Required Length = math.MaxInt64

// Parts are what the cost of a tree is made of.
type Parts struct{ Wire, Joints, Detours, Prizes Length }

// ChangeTrees reports whether there is any term but a source.
func (t *Terms) ChangeTrees() bool { return t.needArcs() || t.hasPathTerms() }

// needArcs reports whether there are any that the methods for undirected problems do not take, even if the paths are free.
func (t *Terms) needArcs() bool { return t.Prizes != nil || t.Downhill || t.Directed || t.Leaves }

// name returns that of one which needs arcs.
func (t *Terms) name() string {
	switch {
	case t.Prizes != nil:
		return "prizes"
	case t.Downhill:
		return "downhill"
	case t.Directed:
		return "directed graphs"
	}
	return "leaves"
}

// noSource is the place of the source in a problem without one.
const noSource = -1

// SourcePlace returns that of the source, given or by default, or -1 if there is none.
func (t *Terms) SourcePlace() int {
	switch {
	case t.Source != nil:
		return *t.Source
	case t.Downhill || t.Directed || t.hasPathTerms():
		return 0
	}
	return noSource
}

func (t *Terms) prizeOf(terminal int) Length {
	if terminal >= len(t.Prizes) || terminal == t.SourcePlace() {
		return Required
	}
	return t.Prizes[terminal]
}

// gatherPrizes adds up the prizes of so many terminals by the vertices that they are at, of which there are order.
func (t *Terms) gatherPrizes(terminals, order int, vertexOf func(terminal int) int32) []Length {
	prizes := make([]Length, order)
	for terminal := range terminals {
		v := vertexOf(terminal)
		prizes[v] = min(prizes[v]+min(t.prizeOf(terminal), arborescence.Required), arborescence.Required)
	}
	return prizes
}

// settle gives a tree its cost and its parts, and marks the terminals that it does not hold.
func (t *Terms) settle(tree *Tree, wire Length, terminals int, isJoined func(terminal int) bool) {
	tree.Parts = Parts{Wire: wire}
	for terminal := range terminals {
		if isJoined(terminal) {
			continue
		}
		tree.LeftOut = append(tree.LeftOut, terminal)
		tree.Parts.Prizes += t.prizeOf(terminal)
		if terminal < len(tree.Terminals) {
			tree.Terminals[terminal] = -1
		}
	}
	tree.Length = wire + tree.Parts.Prizes
}
