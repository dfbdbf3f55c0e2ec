package core

// structures lets a lister skip the trees that branch like earlier ones. Two
// partial trees with the same splits and the same work pending can be finished
// in the same ways, so only the first, which is the cheaper, is grown on. That
// merges the routes of a wire as soon as they meet.
type structures struct {
	splits   fingerprint // of the tree in hand
	wire     labelID     // the label at the end of the wire being laid, unless that is at a terminal
	seen     map[fingerprint]struct{}
	doubtful bool // a choice was blocked that a skipped route might have left free
}

// A fingerprint stands for a set as the sum of 128-bit hashes of its elements.
type fingerprint [2]uint64

func (f *fingerprint) add(element uint64) {
	for i := range f {
		x := (element<<1 + uint64(i) + 1) * 0x9e3779b97f4a7c15 // splitmix64
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		f[i] += x ^ x>>31
	}
}

func newStructures() *structures { return &structures{seen: map[fingerprint]struct{}{}} }

// record notes the terminals behind the arc that c takes from the label at,
// unless the arc only carries a wire on.
func (st *structures) record(s *search, c choice, at labelID) {
	if continues := c.rest == none && at == st.wire; !continues {
		st.splits.add(uint64(c.branch))
	}
	st.wire = none
	if c.next != none && s.label(c.next).set == c.branch {
		st.wire = c.next
	}
}

// firstAt reports whether no earlier tree had the splits so far and these labels pending.
func (st *structures) firstAt(s *search, pending []labelID) bool {
	key := st.splits
	for _, id := range pending {
		key.add(1<<32 + uint64(id))
	}
	if st.wire != none {
		key.add(1 << 33)
	}
	if _, seen := st.seen[key]; seen {
		return false
	}
	st.seen[key] = struct{}{}
	s.fixedBytes += 48
	return true
}
