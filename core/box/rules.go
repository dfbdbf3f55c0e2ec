package box

import "github.com/steiner/steiner/core"

// Each rule shrinks a candidate's box to the points where it can still be part
// of a shortest tree, and reports whether any are left.

// A rival is a way to connect the terminals of the set in hand to any point of
// a box, or to outside terminals, which is not itself kept as a label.
type rival struct {
	box
	cost core.Length
}

// beats removes from l the points that r reaches for strictly less: a tree that
// used l there would get shorter by using r. A tie must not count, since r
// leaves no label to take l's place.
func (b *builder) beats(r rival, l *label) (gone bool) {
	if r.cost >= l.cost {
		return false
	}
	var left bool
	l.box, left = b.cut(l.box, r.box, l.cost-r.cost-1)
	return !left
}

// dominate is rule 1, applied to all waiting candidates. Where a kept label
// reaches a point of a candidate for no more, it also reaches everything beyond
// that point for no more, and takes the candidate's place.
func (b *builder) dominate(kept *label) {
	left := b.candidates[:0]
	for _, l := range b.candidates {
		alive := l.cost <= b.ceiling
		if alive {
			l.box, alive = b.cut(l.box, kept.box, l.cost-kept.cost)
		}
		if alive {
			left = append(left, l)
		}
	}
	b.work += cutWork * len(b.candidates)
	b.candidates = left
}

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
