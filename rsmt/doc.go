// Package rsmt finds shortest rectilinear Steiner trees in 1 to 8 dimensions, and
// Steiner trees in graphs, and proves them shortest.
//
// [Solve] takes points with integer coordinates and returns a [Tree] of
// axis-parallel segments. Within its limits it proves the tree optimal; past
// them it returns the best tree it found, with a lower bound and the reason.
// [SolveGraph] does the same for a [Graph], [SolveAll] for a stream of point
// sets, and [Enumerate] lists all the near-shortest trees. [Verify] checks a
// tree without trusting the solver.
//
// A [Problem] holds any of these with its [Terms]: a source, prices and limits
// on the paths from it, prizes that let terminals be left out, and wires that lead
// only one way.
//
// Package [github.com/steiner/steiner/rsmt/format] reads and writes files,
// and handles decimal coordinates; [github.com/steiner/steiner/plots] draws.
//
// All functions are silent, leave their arguments unchanged, and are safe to call
// from many goroutines. A proven result is the same for any number of threads.
package rsmt
