package costdist

import (
	"slices"

	"github.com/steiner/steiner/core"
)

// settleWork is counted for each arc and sink.
const settleWork = 100

// A tree has arcs of a model, each after the one that leads to it.
type tree struct {
	arcs     []int32
	isJoined []bool      // by sink
	cost     core.Length // or Never if it breaks the terms
}

// settle returns the tree of the paths of least slack within some arcs, cut back to the sinks that are worth joining.
func (m *model) settle(arcs []int32) *tree {
	for _, a := range arcs {
		m.isGiven[a] = true
	}
	reached := m.spread(func(a int32) core.Length {
		if !m.isGiven[a] {
			return Never
		}
		return m.arcs[a].slack
	})
	for _, a := range arcs {
		m.isGiven[a] = false
	}
	t, detours := &tree{isJoined: make([]bool, len(m.sinks))}, m.front.Distance
	m.weighBranches(reached, t)
	for _, v := range reached[1:] {
		a := &m.arcs[m.via[v]]
		if m.gains[v] <= a.cost && m.gains[v] < Never || detours[a.tail] == Never {
			detours[v] = Never
			continue
		}
		t.arcs, t.cost = append(t.arcs, m.via[v]), plus(t.cost, a.cost)
	}
	for i, s := range m.sinks {
		t.isJoined[i] = t.isJoined[i] && detours[s.vertex] < Never
		if t.isJoined[i] {
			t.cost = plus(t.cost, times(detours[s.vertex], s.price))
		} else {
			t.cost = plus(t.cost, s.prize)
		}
	}
	return t
}

// weighBranches notes what the branch below each vertex gains, which is Never if it has a sink that must be joined.
// It marks as joined the sinks that would be worth their detours.
func (m *model) weighBranches(reached []int32, t *tree) {
	for _, v := range reached {
		m.gains[v] = 0
	}
	for i, s := range m.sinks {
		detour, gain := m.front.Distance[s.vertex], s.prize
		if gain < Never {
			gain -= times(detour, s.price)
		}
		t.isJoined[i] = detour < Never && detour <= s.room && gain >= 0
		if t.isJoined[i] {
			m.gains[s.vertex] = plus(m.gains[s.vertex], gain)
		}
	}
	for _, v := range slices.Backward(reached[1:]) {
		a, gain := &m.arcs[m.via[v]], m.gains[v]
		if gain < Never {
			gain = max(gain-a.cost, 0)
		}
		m.gains[a.tail] = plus(m.gains[a.tail], gain)
	}
}
