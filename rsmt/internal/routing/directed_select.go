package routing

import (
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/arborescence"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
	"github.com/steiner/steiner/rsmt/internal/points/localdual"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// This file is branch and bound on which terminals are joined: first on the root, and then depth first.
// Its bound is the local dual, which sees only the pieces.

const (
	// marginGaps is the margin that is asked of the dual, in gaps.
	marginGaps = 2
	// A round on the finest grid has stalled if it closes less than one in stalledShare of the gap.
	// A node that cannot be split is given up after mostStalls in a row.
	stalledShare, mostStalls = 5, 4
	// A node is split on a terminal of which the dual joins a part that is less than mostDoubt from a half.
	mostDoubt = 0.45
)

// A verdict is what a node says about a terminal.
type verdict int8

const (
	undecided verdict = iota
	joined
	leftOut
)

// A branch is a node of the search: the trees that keep some verdicts.
type branch struct {
	verdicts []verdict
	bound    core.Length
	isSplit  bool // it has verdicts beyond those on the roots
	stalls   int
}

// A selection is the state of the search.
type selection struct {
	terrain localdual.Terrain
	root    int32
	open    []branch // with that root
	// rootless has the verdicts for the trees without the root.
	rootless []verdict
	// others are their candidates, as the last root left them, and ranked as the best dual from this one does.
	others, ranked arborescence.Roots

	solved  map[string]bool // sets of terminals that have no cheaper tree
	setWork int64           // that the last of those took
}

// Select is a turn of the search. Once the dual leaves few sets of terminals in a node, it solves each as a plain problem.
func (d *Directed) Select(work int64, solve run.Method[*Problem]) (err error) {
	if d.selection == nil && !d.startSelection() {
		return nil
	}
	r, s := d.Run, d.selection
	for end := r.Stats.Work + work; err == nil; err = d.tighten(solve) {
		s.open = slices.DeleteFunc(s.open, func(b branch) bool { return b.bound >= d.Run.Best() })
		d.reportSelection()
		if r.Stats.Work >= end {
			return core.ErrWork
		}
		if r.Over() || len(s.open) == 0 && !d.takeRoot() || s.top().stalls == mostStalls {
			break
		}
	}
	d.closeDual()
	return err
}

func (s *selection) top() *branch { return &s.open[len(s.open)-1] }

// startSelection reports whether the dual suits the problem.
func (d *Directed) startSelection() bool {
	if !d.ground.suitsDual() {
		return false
	}
	s := &selection{terrain: *d.ground.terrain(), rootless: make([]verdict, d.ground.Count), solved: map[string]bool{}}
	for terminal := range d.ground.Count {
		switch {
		case d.isBlocked(terminal):
			s.rootless[terminal] = leftOut
		case terminal < d.ground.Pieces:
			s.ranked.Candidates = append(s.ranked.Candidates, arborescence.Candidate{Vertex: core.Vertex(terminal)})
		}
		if d.isRequired(terminal) {
			s.rootless[terminal] = joined
		}
	}
	var corners []hanan.Point
	for _, boxes := range s.terrain.Pieces {
		corners = append(corners, boxes[0].Lo)
	}
	spanning := kdtree.SpanningTree(d.Run, corners, kdtree.Quick)
	s.terrain.Links, d.selection = spanning.Edges, s
	return spanning.Length > 0
}

func (d *Directed) closeDual() {
	if d.ground.dual != nil {
		d.ground.dual.Close()
		d.ground.dual = nil
	}
}

// takeRoot starts a dual from the next candidate, and reports whether there is one. It prefers the source, and then those in the best tree.
func (d *Directed) takeRoot() bool {
	s := d.selection
	d.closeDual()
	bound := s.ranked.Bound(d.Run.Best())
	if len(s.ranked.Candidates) == 0 {
		return false
	}
	s.root = int32(s.ranked.Take(func(v core.Vertex) core.Length {
		if int32(v) == d.Source {
			return math.MaxInt64
		}
		if d.isJoined[v] {
			return min(d.Prizes[v], spec.TooDear) + spec.TooDear
		}
		return d.Prizes[v]
	}))
	if d.isRequired(s.root) {
		s.ranked.Candidates = nil
	}
	s.others, s.open = s.ranked.Clone(), []branch{{verdicts: slices.Clone(s.rootless), bound: bound}}
	s.top().verdicts[s.root], s.rootless[s.root] = joined, leftOut
	t := s.terrain
	t.Root, t.Open, t.IsRising = int(s.root), d.Run.Best()-d.hindrance, d.IsDownhill
	t.Prizes, _ = d.prizesIn(s.top())
	d.ground.dual = localdual.NewInTerrain(d.Run, &t)
	return true
}

// prizesIn returns those of the pieces in a node, and the sum that it has lost.
func (d *Directed) prizesIn(b *branch) (prizes []core.Length, lost core.Length) {
	prizes = slices.Clone(d.Prizes[:d.ground.Pieces])
	for piece, prize := range prizes {
		switch b.verdicts[piece] {
		case joined:
			prizes[piece] = arborescence.Required
		case leftOut:
			prizes[piece], lost = 0, lost+prize
		}
	}
	return prizes, lost
}

// tighten takes one round of the dual on the last node. That may close it, or split it.
func (d *Directed) tighten(solve run.Method[*Problem]) error {
	r, s, dual, b := d.Run, d.selection, d.ground.dual, d.selection.top()
	before, wasFinest, gap := r.Stats.Work, dual.IsFinest(), d.Run.Best()-b.bound
	prizes, lost := d.prizesIn(b)
	turn := r.Begin(run.LocalDual)
	bound, accounts, err := dual.Settle(r, prizes, marginGaps*gap)
	turn.End()
	if accounts == nil {
		return err
	}
	if !b.isSplit {
		paid := prizes[s.root] - accounts[s.root].Slack
		d.rankRoots(bound+lost-paid+min(d.Prizes[s.root], spec.TooDear), accounts)
	}
	bound += lost - accounts[s.root].Depth
	b.bound = max(b.bound, bound)
	d.reportSelection()
	work := r.Stats.Work - before
	d.followDual(work, solve)
	b.stalls++
	if !wasFinest || stalledShare*(gap-(d.Run.Best()-b.bound)) > gap {
		b.stalls = 0
	}
	if b.stalls == mostStalls {
		work = run.Unlimited
	}
	switch {
	case b.bound >= d.Run.Best() || d.solveRest(bound, accounts, work, solve):
		b.bound = d.Run.Best()
	case b.stalls > 0 && bound+gap/stalledShare >= b.bound:
		d.split(bound, accounts)
	}
	return nil
}

// solveRest reports whether it has ruled out, within so much work, the cheaper trees that a dual of some bound leaves in the last node.
func (d *Directed) solveRest(bound core.Length, accounts []localdual.Account, work int64, solve run.Method[*Problem]) bool {
	if !d.IsDownhill {
		return d.solveSets(bound, accounts, work, solve)
	}
	return d.ground.isNarrow(d.Run.Best()-bound) && d.solveReduced(d.selection.root, work)
}

// split puts two nodes in the place of the last, if the dual is in doubt about a terminal. Both keep the verdicts that its margins give.
func (d *Directed) split(bound core.Length, accounts []localdual.Account) {
	s, b := d.selection, d.selection.top()
	verdicts, chosen, least := slices.Clone(b.verdicts), none, float32(mostDoubt)
	favoured, flips := d.flips(accounts)
	for _, f := range flips {
		switch {
		case bound+f.margin >= d.Run.Best():
			verdicts[f.terminal] = leftOut
			if favoured[f.terminal] {
				verdicts[f.terminal] = joined
			}
		case f.terminal < d.ground.Pieces:
			part := d.ground.dual.Joined(int(f.terminal))
			if doubt := max(part-0.5, 0.5-part); doubt < least {
				chosen, least = f.terminal, doubt
			}
		}
	}
	if chosen == none {
		return
	}
	*b = branch{verdicts: verdicts, bound: b.bound, isSplit: true}
	other := *b
	other.verdicts = slices.Clone(verdicts)
	b.verdicts[chosen], other.verdicts[chosen] = joined, leftOut
	s.open = append(s.open, other)
}

// rankRoots takes a bound for the trees without the root. It keeps the ranking that is highest, or leaves the fewest candidates.
func (d *Directed) rankRoots(bound core.Length, accounts []localdual.Account) {
	s := d.selection
	again := s.others.Clone()
	again.Rank(bound, func(v core.Vertex) (slack, depth core.Length) { return accounts[v].Slack, accounts[v].Depth })
	if again.Bound(d.Run.Best()) > s.ranked.Bound(d.Run.Best()) || len(again.Candidates) < len(s.ranked.Candidates) {
		s.ranked = again
	}
}

// reportSelection tells the run the least bound: on the trees with the root, with another piece, and with choices alone.
func (d *Directed) reportSelection() {
	g, s := d.ground, d.selection
	bound := s.ranked.Bound(d.Run.Best())
	for _, b := range s.open {
		bound = min(bound, b.bound)
	}
	if g.Count > g.Pieces {
		var all core.Length
		for _, prize := range d.Prizes[:g.Pieces] {
			all = min(all+prize, spec.TooDear)
		}
		bound = min(bound, all)
	}
	d.Run.ProvedOrBest(bound)
}

// followDual looks for a cheaper tree on the terminals that the dual joins, with so much work, and where its flows are.
func (d *Directed) followDual(work int64, solve run.Method[*Problem]) {
	g, s := d.ground, d.selection
	if d.Run.Over() || s.top().bound >= d.Run.Best() {
		return
	}
	defer d.Run.Begin(run.LocalSearch).End()
	set := slices.Clone(d.isJoined)
	for piece, own := range s.top().verdicts[:g.Pieces] {
		set[piece] = own == joined || own == undecided && g.dual.Joined(piece) > 0.5
	}
	if !d.IsDownhill && work >= s.setWork {
		d.solveSet(set, work, solve)
	}
	if wires := g.support(); wires != nil {
		d.recombine(wires, d.anchorAmong(d.isJoined), directedWork)
	}
}
