package hwang

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/geom/fst"
)

// A heading is a direction in which backbones grow. It shows the terminals as if that were east.
type heading struct {
	at         []point
	successors core.Graph // by terminal, those that may come next to it
}

// successorWork is counted for each terminal that may come next, and memberWork for each member that it is then compared with.
const successorWork, memberWork = 15, 10

// A grower lists the components of Hwang's two shapes, which package fst shows.
type grower struct {
	task    *fst.Task
	field   *field
	heading *heading

	// The component in hand.
	level   core.Length // of the backbone
	members []int32
	sorted  []int32
	longest []core.Length // a run for each stage: by member, the longest edge from it to the backbone's end
}

// A stage is the end of a growing backbone.
type stage struct {
	end    point
	side   core.Length // of the last leg: its sign, or 0 at the root
	length core.Length // of all edges so far
}

func (g *grower) growFrom(root int32) {
	at := g.heading.at[root]
	g.level, g.members, g.longest = at.y, append(g.members[:0], root), append(g.longest[:0], 0)
	g.grow(stage{end: at})
}

func (g *grower) grow(s stage) {
	if !g.task.MayGoOn() {
		return
	}
	for _, arc := range g.heading.successors.Arcs(core.Vertex(g.last()), nil) {
		t := int32(arc.To)
		at := g.heading.at[t]
		rise, advance := at.y-g.level, at.x-s.end.x
		g.task.Work += successorWork
		if !fst.MayFollow(len(g.members)-1, s.side, rise, advance) {
			continue
		}
		foot := point{at.x, g.level}
		room := g.room(t)
		if advance >= room || !g.hasEmptyLune(s.end, foot, g.last()) || !g.hasEmptyLune(s.end, foot, t) {
			continue
		}
		if len(g.members) > 1 && advance > 0 && advance+abs(rise) < room && g.hasEmptyLune(s.end, at, t) {
			g.finish(s.length+advance+abs(rise), t)
		}
		if rise != 0 && advance > 0 {
			g.finishForked(s, t, room)
		}
		if rise != 0 && abs(rise) < room && g.hasEmptyLune(foot, at, t) {
			g.extend(s, t, foot)
		}
	}
}

// room is the bottleneck test. It returns the length that each new edge on the way to t must stay
// below, or 0 if an earlier edge has not. An edge of the spanning tree could otherwise replace it.
func (g *grower) room(t int32) core.Length {
	room, longest := core.MaxLength, g.longest[len(g.longest)-len(g.members):]
	g.task.Work += memberWork * int64(len(g.members))
	for i, member := range g.members {
		most := g.field.bottleneck(member, t)
		if longest[i] >= most {
			return 0
		}
		room = min(room, most)
	}
	return room
}

// hasEmptyLune is the lune test for an edge, against the terminals near t. One that is nearer to both ends
// than they are to each other is on one side of the edge, and could be joined to the other side for less.
func (g *grower) hasEmptyLune(p, q point, t int32) bool {
	at := g.heading.at
	length := p.distance(q)
	reach := length + min(at[t].distance(p), at[t].distance(q))
	for _, other := range g.field.near(t) {
		switch z := at[other]; {
		case z.distance(at[t]) >= reach:
			return true
		case z.distance(p) < length && z.distance(q) < length:
			return false
		}
	}
	return true
}

func (g *grower) last() int32 { return g.members[len(g.members)-1] }

// extend adds a leg to t, and grows on from its foot.
func (g *grower) extend(s stage, t int32, foot point) {
	advance, rise := foot.x-s.end.x, g.heading.at[t].y-g.level
	// The edges before the leg only join the members, which the spanning tree can do too.
	if s.length+advance >= g.rejoining(t) {
		return
	}
	stages := len(g.longest)
	for _, longest := range g.longest[stages-len(g.members):] {
		g.longest = append(g.longest, max(longest, advance))
	}
	g.members, g.longest = append(g.members, t), append(g.longest, abs(rise))
	g.grow(stage{foot, rise, s.length + advance + abs(rise)})
	g.members, g.longest = g.members[:len(g.members)-1], g.longest[:stages]
}

// finishForked ends the backbone in the second shape, at a tip and each terminal that can hang beside it.
func (g *grower) finishForked(s stage, tip int32, room core.Length) {
	at := g.heading.at[tip]
	for _, arc := range g.heading.successors.Arcs(core.Vertex(tip), nil) {
		t := int32(arc.To)
		ahead := g.heading.at[t]
		g.task.Work += successorWork
		if ahead.x <= at.x || ahead.y <= min(g.level, at.y) || ahead.y >= max(g.level, at.y) {
			continue
		}
		fork := point{at.x, ahead.y}
		stem, toTip, toAhead := s.end.distance(fork), fork.distance(at), fork.distance(ahead)
		fits := max(stem, toTip) < room && max(stem, toAhead) < g.room(t) && max(toTip, toAhead) < g.field.bottleneck(tip, t)
		if fits && g.hasEmptyLune(s.end, fork, tip) && g.hasEmptyLune(fork, at, tip) && g.hasEmptyLune(fork, ahead, t) {
			g.finish(s.length+stem+toTip+toAhead, tip, t)
		}
	}
}

func (g *grower) rejoining(more ...int32) core.Length {
	g.sorted = append(append(g.sorted[:0], g.members...), more...)
	slices.Sort(g.sorted)
	g.task.Work += 2 * memberWork * int64(len(g.sorted))
	return g.field.spanning.Rejoining(g.sorted)
}

// finish keeps a component, unless edges of the spanning tree can replace it.
func (g *grower) finish(length core.Length, last ...int32) {
	if length < g.rejoining(last...) {
		g.task.Report(append(g.members, last...), length, len(last) > 1)
	}
}
