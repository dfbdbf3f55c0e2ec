// Package strategy is the one place that chooses which methods run on which problem,
// and in what order: first tree, relax, reduce, bound, prove, and improve what stays open.
//
// A method returns at once from a problem that it does not suit, so its limits are its own.
// Choices go by counted work and by memory, never by the clock, so that results repeat.
package strategy

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/graphs/dicut"
	"github.com/steiner/steiner/rsmt/internal/graphs/extend"
	"github.com/steiner/steiner/rsmt/internal/graphs/fullcomp"
	"github.com/steiner/steiner/rsmt/internal/graphs/vertexbranch"
	"github.com/steiner/steiner/rsmt/internal/mip/branchcut"
	"github.com/steiner/steiner/rsmt/internal/mip/hypermst"
	"github.com/steiner/steiner/rsmt/internal/points"
	"github.com/steiner/steiner/rsmt/internal/points/hwang"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Goal is what a solve is for.
type Goal int

// The goals.
const (
	Proof     Goal = iota // by whichever methods suit
	BoxProof              // by the box engine alone
	Paper                 // by Dijkstra-Steiner as published
	ShortTree             // with no search for a proof
	FirstTree             // quickly, as a start for something else
	Window                // a proof for a part of a larger problem, which opens no windows of its own
)

// Plan is a goal, with the variant that [Paper] needs.
type Plan struct {
	Goal    Goal
	Variant core.Options
}

type (
	pointRoute = []run.Method[*points.Problem]
	graphRoute = []run.Method[*graphs.Problem]
)

func forPoints(plan Plan) pointRoute {
	switch plan.Goal {
	case Paper:
		return pointRoute{paperOnPoints(plan.Variant), points.FirstTree}
	case FirstTree:
		return pointRoute{points.FirstTree, points.AnnealBriefly, skipProof[*points.Problem]}
	case ShortTree:
		return pointRoute{points.FirstTree, pointsInTurns(points.BoundBySpanningTree, points.Polish), skipProof[*points.Problem]}
	case BoxProof:
		return pointRoute{
			points.FirstTree, points.TryBoxes, points.ProveByBoxes,
			pointsInTurns(points.BoundBySpanningTree, points.Polish, points.BoundLocally), points.ExhaustBoxes,
		}
	}
	return pointRoute{
		points.FirstTree, thinPointsProjected, hwang.Prove, crowdedPointsAsGraph, points.TryBoxes, points.ProveByBoxes,
		pointsInTurns(points.BoundBySpanningTree, points.Polish, hwang.Retry, points.BoundLocally), points.ExhaustBoxes,
	}
}

func forGraphs(plan Plan) graphRoute {
	switch plan.Goal {
	case Paper:
		return graphRoute{graphs.AsPaper(plan.Variant), graphs.FirstTree}
	case ShortTree, FirstTree:
		return graphRoute{graphs.Presolve, graphs.Polish, skipProof[*graphs.Problem]}
	case Window:
		return graphRoute{graphs.Presolve, inTurns(windowRota, graphs.ProveBySubsets, fullcomp.Turns(hypermst.Tuned), dicut.Turns(branchcut.Tuned))}
	}
	return graphRoute{graphs.Presolve, inTurns(graphRota,
		graphs.ProveBySubsets, vertexbranch.Turns(), extend.Turns(), fullcomp.Turns(hypermst.Tuned), graphs.Improve, dicut.Turns(branchcut.Tuned),
	)}
}

var (
	// The first turn lets the subset search prove most graphs that it can. A method that gains nothing may be about to prove one.
	graphRota, windowRota = run.Rota{First: 300_000_000, LeastShare: 6}, run.Rota{First: 10_000_000, LeastShare: 6}
	// On points, both the tree and the bound gain a little with every turn, but the tree's gains dry up far sooner.
	pointRota = run.Rota{First: 10_000_000, LeastShare: 20, Decline: 4, LastLeads: true}
)

func inTurns(rota run.Rota, turns ...run.Turn[*graphs.Problem]) run.Method[*graphs.Problem] {
	return func(p *graphs.Problem) error { return run.TakeTurns(p.Run, p, rota, turns...) }
}

func pointsInTurns(turns ...run.Turn[*points.Problem]) run.Method[*points.Problem] {
	return func(p *points.Problem) error { return run.TakeTurns(p.Run, p, pointRota, turns...) }
}

// skipProof ends a route that was not asked for a proof.
func skipProof[P any](P) error { return run.ErrHeuristic }
