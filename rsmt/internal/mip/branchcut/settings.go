package branchcut

// Settings say how much is tried at a node before it is split. None of them decides what is proven.
type Settings struct {
	Root, Node Effort
	// Gomory adds Gomory cuts at the root.
	Gomory bool
	// Rounding lets the model look for trees near fractional solutions.
	Rounding bool
	// ParallelFrom is the number of rows that repays waking other threads.
	ParallelFrom int
}

// Effort is what one node gets.
type Effort struct {
	// Cutting ends once so many Rounds together have closed less than a Share of the node's gap.
	Rounds int
	Share  float64
	// Trials is the most columns on which strong branching takes some pivots.
	Trials int
}

// Tuned suits the sets of the benchmarks.
var Tuned = Settings{Root: Effort{15, 0.02, 40}, Node: Effort{3, 0.05, 8}, Gomory: true, Rounding: true, ParallelFrom: 1000}

// Parallel treats every program as a large one.
var Parallel = Settings{Root: Tuned.Root, Node: Tuned.Node, Gomory: true, Rounding: true}

// Branching splits a node at its first fractional solution, and finds trees only at the leaves.
// Under it, inputs small enough for brute force reach the code that otherwise only hard ones do.
var Branching = Settings{Root: Effort{Trials: 1}, Node: Effort{Trials: 1}}

func (s *Search) effort() Effort {
	if s.current == s.root {
		return s.settings.Root
	}
	return s.settings.Node
}
