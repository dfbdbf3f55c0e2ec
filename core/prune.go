package core

import "github.com/steiner/steiner/internal/subset/termset"

// exceedsKnownTree is the paper's first pruning lemma. The rest of a tree costs
// at least the future cost, so a tree with this label is longer than a known one.
// Without that lemma, it still drops what would overflow.
func (s *search) exceedsKnownTree(l *label) bool {
	most := MaxLength
	if s.Prune == PruneAll || s.Prune == PruneByBound {
		most = s.upperBound
	}
	return l.future > 2*(most+s.slack-l.cost)
}

// exceedsTie is the second lemma. U(I) is the cost of a forest that ties each
// terminal of I to one outside, so it could replace any subtree on I.
func (s *search) exceedsTie(l *label) bool {
	return (s.Prune == PruneAll || s.Prune == PruneBySet) && l.cost > s.sets[l.set].tie+s.slack
}

// tighten lowers U(I) to the cost of a label plus a path from its vertex, or
// from a terminal of I, to the nearest terminal outside.
func (s *search) tighten(l *label) {
	set := s.sets[l.set]
	anchor, d := nearestOf(set.rest, s.row(l.vertex))
	if set.gap < d {
		anchor, d = set.nearest, set.gap
	}
	if l.cost+d < set.tie {
		set.tie, set.anchors = l.cost+d, termset.Of(anchor)
	}
}

// combineTies lowers U of a union to the sum of its parts' U. The two forests
// tie up the union unless each leans on the other's terminals.
func (u *setState) combineTies(a, b *setState) {
	if a.tie+b.tie < u.tie && (!a.anchors.Meets(b.members) || !b.anchors.Meets(a.members)) {
		u.tie, u.anchors = a.tie+b.tie, a.anchors.Union(b.anchors).Minus(u.members)
	}
}

func nearestOf(terminals []uint8, distances []Length) (nearest int, distance Length) {
	distance = unreached
	for _, t := range terminals {
		if distances[t] < distance {
			nearest, distance = int(t), distances[t]
		}
	}
	return nearest, distance
}
