package costdist

import (
	"cmp"
	"math"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/costdist/regraft"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file finds the trees of a Space.

const (
	// briefWork, for each sink, anneals the first tree of at least briefFrom. With more than manySinks, one that is grown must do.
	briefWork, briefFrom, manySinks = 3000, 7, 20_000
	// walksAtOnce is no count of threads, so that results repeat.
	walksAtOnce = 2
	// A walk with hotFrom work for each sink starts at the full heat, and one with less in proportion to its root.
	hotFrom = 1_000_000
	// A guide is catching up if so many turns like its last would bring it level.
	catchingUp = 4
	// longestWalk, times the cube of the sinks, is the most work that a walk can use. So many turns of that without a gain end annealing.
	longestWalk, patience = 1000, 2
)

// heats are the first and last temperatures of each walk.
var heats = [walksAtOnce][2]float64{{0.35, 0.02}, {0.15, 0.015}}

var briefHeats = [2]float64{0.05, 0.01}

type walks struct {
	// guide, unless nil, is where the cooler walk starts, for as long as it catches up with the best tree.
	guide     *regraft.Tree
	guideCost core.Length
	seed      uint64
	stale     int
}

// FirstTree grows a few, and takes as a bound the sides of the box around the points.
func (s *Space) FirstTree() error {
	defer s.Run.Begin(run.FirstTree).End()
	for _, foresight := range s.foresights() {
		if s.best == nil || s.Run.Err() == nil && len(s.given) <= manySinks {
			s.offer(regraft.Grow(&s.shape, foresight))
			s.Run.Spend(regraft.GrowWork * int64(len(s.given)))
		}
	}
	if s.best == nil {
		return core.ErrTooLong
	}
	brief := regraft.Schedule{Work: briefWork * int64(len(s.given)), Hot: briefHeats[0], Cold: briefHeats[1]}
	if briefFrom <= len(s.given) && len(s.given) <= manySinks {
		annealed, work := regraft.Anneal(s.Run.Context, s.best, brief)
		s.offer(annealed)
		s.Run.Spend(work)
	}
	hull := box.Clone(box.At(s.shape.Source))
	for _, own := range s.shape.Sinks {
		for axis, x := range own.Point {
			hull.Lo[axis], hull.Hi[axis] = min(hull.Lo[axis], x), max(hull.Hi[axis], x)
		}
	}
	s.proved(times(hull.Lo.Distance(hull.Hi)/s.step, s.wire))
	return nil
}

// Anneal is a turn at a cheaper tree.
func (s *Space) Anneal(work int64) error {
	r, w, sinks := s.Run, &s.walks, int64(len(s.given))
	defer r.Begin(run.Annealing).End()
	longest := int64(times(core.Length(sinks*sinks), sinks*longestWalk))
	work = min(work, longest)
	warmth := math.Sqrt(min(float64(work)/float64(sinks*hotFrom), 1))
	var found [walksAtOnce]*regraft.Tree
	var spent [walksAtOnce]int64
	starts := [walksAtOnce]*regraft.Tree{s.best, cmp.Or(w.guide, s.best)}
	par.For(r.Threads, walksAtOnce, func(_, i int) {
		schedule := regraft.Schedule{Work: work, Hot: heats[i][0] * warmth, Cold: heats[i][1] * warmth, Seed: w.seed + uint64(i)}
		found[i], spent[i] = regraft.Anneal(r.Context, starts[i], schedule)
	})
	w.seed += walksAtOnce
	r.Spend(spent[0])
	before := s.bestCost
	s.offer(found[0])
	cooler := s.offer(found[1])
	if w.guide != nil && cooler-s.bestCost < catchingUp*(w.guideCost-cooler) {
		w.guide, w.guideCost = found[1], cooler
	} else {
		w.guide = nil
	}
	w.stale++
	if s.bestCost < before {
		w.stale = 0
	}
	if w.stale >= patience && work == longest || spent[0] == 0 {
		return nil
	}
	return core.ErrWork
}
