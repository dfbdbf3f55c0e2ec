package boxsearch

// Each rule shrinks a candidate's box to the points where it can still be part
// of a shortest tree, and reports whether any are left. Rule 1 is in rivals.go,
// rule 2 in tie.go, and rule 5 in excess.go.

// withinReach is rule 3. A child and its edge up to l cost at most the child's
// U, or else tying the child's terminals elsewhere would be cheaper.
func (b *builder) withinReach(l *label) bool {
	x, y := &b.search.labels[l.left], &b.search.labels[l.right]
	return !b.beats(rival{x.box, x.cost + y.tie}, l) && !b.beats(rival{y.box, y.cost + x.tie}, l)
}

// detachDepth limits the subtrees that rule 4 tries. Deeper ones hardly move
// the box, and so have already been tried when the children were made.
const detachDepth = 2

// undetached is rule 4. Taking a subtree J out of l, and tying J's terminals to
// others for U(J), leaves a rival: all that J is tied to stays connected.
func (b *builder) undetached(l *label) bool {
	x, y := &b.search.labels[l.left], &b.search.labels[l.right]
	var path [detachDepth]*label
	path[0] = y
	if b.detachBelow(l, x, &path, 1) {
		return false
	}
	path[0] = x
	return !b.detachBelow(l, y, &path, 1)
}

// detachBelow tries the subtrees below node as J, and reports whether that was
// the end of l. siblings holds what joins node on its way up, nearest last.
func (b *builder) detachBelow(l, node *label, siblings *[detachDepth]*label, depth int) (gone bool) {
	if node.left == leaf {
		return false
	}
	children := [2]*label{&b.search.labels[node.left], &b.search.labels[node.right]}
	for i, stays := range children {
		r := rival{stays.box, stays.cost + children[1-i].tie}
		for up := depth - 1; up >= 0; up-- {
			merged, gap := b.merge(r.box, siblings[up].box)
			r = rival{merged, r.cost + siblings[up].cost + gap}
		}
		if b.beats(r, l) {
			return true
		}
	}
	if depth == detachDepth {
		return false
	}
	for i, child := range children {
		siblings[depth] = children[1-i]
		if b.detachBelow(l, child, siblings, depth+1) {
			return true
		}
	}
	return false
}
