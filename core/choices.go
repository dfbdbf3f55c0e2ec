package core

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/internal/subset/termset"
)

// A choice is an arc that leads to one branch below a label's vertex.
type choice struct {
	Arc
	excess Length  // over the cheapest way to finish
	branch setID   // the terminals behind the arc
	next   labelID // what is to hang from the arc's head, if anything
	rest   labelID // what else is to hang from its tail
}

// choicesOf returns the choices within the slack, cheapest first.
func (l *lister) choicesOf(at labelID) []choice {
	if l.choices[at] == nil {
		whole := l.label(at)
		members := l.sets[whole.set].members
		choices := l.appendBranches([]choice{}, whole, whole.set, none)
		for _, part := range l.sites[whole.vertex].settled {
			if branch := l.sets[part.set].members; branch != members && branch.Has(members.Min()) && branch.Minus(members).Empty() {
				if rest := l.settledLabel(whole.vertex, members.Minus(branch)); rest != none {
					choices = l.appendBranches(choices, whole, part.set, rest)
				}
			}
		}
		slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(a.excess, b.excess) })
		l.choices[at] = choices
		l.fixedBytes += 40 * int64(cap(choices))
	}
	return l.choices[at]
}

// appendBranches adds a choice for each arc by which a set of terminals can hang from whole's vertex.
func (l *lister) appendBranches(choices []choice, whole *label, set setID, rest labelID) []choice {
	var scratch []Arc
	branch := l.sets[set].members
	for _, arc := range l.graph.Arcs(whole.vertex, &scratch) {
		c, below := choice{arc, arc.Cost - whole.cost, set, none, rest}, branch
		if t := slices.Index(l.terminals, arc.To); t >= 0 {
			if !branch.Has(t) {
				continue
			}
			below = branch.Minus(termset.Of(t))
		}
		if !below.Empty() {
			c.next = l.settledLabel(arc.To, below)
			if c.next == none {
				continue
			}
			c.excess += l.label(c.next).cost
		}
		if rest != none {
			c.excess += l.label(rest).cost
		}
		if 0 <= c.excess && c.excess <= l.slack {
			choices = append(choices, c)
		}
	}
	return choices
}
