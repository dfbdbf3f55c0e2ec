package run

// The phases of a run, which its progress reports.
const (
	Heuristic = "heuristic"
	Reducing  = "reducing"
	Bounding  = "bounding"
	Searching = "searching"
)

// A Name is what the trace calls a method, with the phase that it starts, if any.
type Name struct{ text, phase string }

// Every solve begins and ends with these.
var (
	SetUp        = Name{text: "set-up"}
	FirstTree    = Name{"first tree", Heuristic}
	Layout       = Name{text: "layout"}
	Verification = Name{text: "verification"}
)

// The methods for points.
var (
	SpanningTree    = Name{"spanning tree", Bounding}
	Annealing       = Name{"annealing", Heuristic}
	LocalDual       = Name{"local dual", Bounding}
	BoxSearch       = Name{"box search", Searching}
	DijkstraSteiner = Name{"Dijkstra-Steiner", Searching}
)

// The methods that list full components and choose among them.
var (
	FullComponents = Name{"full components", Reducing}
	Concatenation  = Name{"concatenation", Bounding}
)

// The methods for graphs.
var (
	Reductions         = Name{"reductions", Reducing}
	ExtendedReductions = Name{"extended reductions", Reducing}
	DualAscent         = Name{"dual ascent", Bounding}
	DenseDual          = Name{"dense dual", Bounding}
	SubsetSearch       = Name{"subset search", Searching}
	VertexBranching    = Name{"vertex branching", Searching}
	DirectedCuts       = Name{"directed cuts", Bounding}
	LocalSearch        = Name{"local search", Heuristic}
)

// The methods for scenes.
var (
	Leading       = Name{"leading", Heuristic}
	Skeleton      = Name{"skeleton", Reducing}
	Grid          = Name{"grid", Reducing}
	Shortcuts     = Name{"shortcuts", Heuristic}
	Windows       = Name{"windows", Heuristic}
	Straightening = Name{text: "straightening"}
	DirectWays    = Name{text: "direct ways"}
	Selection     = Name{"selection", Searching}
)
