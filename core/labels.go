package core

import (
	"math/bits"

	"github.com/steiner/steiner/internal/subset/termset"
)

type (
	labelID int32
	setID   int32
)

const none labelID = -1

// A label is the cheapest known tree on a vertex and a set of terminals. It
// extends the label first by an edge, or merges it with second.
type label struct {
	cost          Length
	vertex        Vertex
	set           setID
	first, second labelID
	future        Length // doubled, like all future costs; permanent once settled
}

const permanent Length = -1

// A settled label is listed at its vertex, with the first word of its set at
// hand so that most overlapping sets are passed over without a look-up.
type settled struct {
	word  uint64
	cost  Length
	label labelID
	set   setID
}

// A setState is what the search knows of a set of terminals I.
type setState struct {
	members termset.Set
	rest    []uint8     // the terminals outside I, the root among them
	tie     Length      // U(I)
	anchors termset.Set // S(I)
	gap     Length      // from I to the nearest terminal outside it
	nearest int         // that terminal
	future  futureState
}

// pageBits sets the size of the pages of labels, which spare the search from
// copying them all when it grows.
const pageBits = 12

func (s *search) label(id labelID) *label { return &s.pages[id>>pageBits][id&(1<<pageBits-1)] }

func (s *search) addLabel(l label) labelID {
	if int(s.count>>pageBits) == len(s.pages) {
		s.pages = append(s.pages, new([1 << pageBits]label))
	}
	s.count++
	*s.label(s.count - 1) = l
	s.sites[l.vertex].add(slot{l.set + 1, s.count - 1, l.cost})
	return s.count - 1
}

// A site holds the labels of one vertex, so that all the merges there touch little memory.
type site struct {
	slots   []slot // a hash table by set, with open addressing
	used    int
	settled []settled
}

type slot struct {
	key   setID // the set plus one, or 0
	label labelID
	cost  Length // the label's, which turns most offers down without a look at it
}

// home returns where the search for a set begins, in a table that is not empty.
func (t *site) home(set setID) uint32 {
	return uint32(set) * 0x9e3779b1 >> (bits.LeadingZeros32(uint32(len(t.slots)-1)) & 31)
}

// place returns the slot of a set, or the free one where it belongs.
func (t *site) place(set setID) *slot {
	for i := t.home(set); ; i = (i + 1) & uint32(len(t.slots)-1) {
		if s := &t.slots[i]; s.key == set+1 || s.key == 0 {
			return s
		}
	}
}

// find returns the slot of a set, or nil.
func (t *site) find(set setID) *slot {
	if t.used > 0 {
		if s := t.place(set); s.key != 0 {
			return s
		}
	}
	return nil
}

func (t *site) add(added slot) {
	t.used++
	if 4*t.used > 3*len(t.slots) {
		old := t.slots
		t.slots = make([]slot, max(2*len(old), 4))
		for _, s := range old {
			if s.key != 0 {
				*t.place(s.key - 1) = s
			}
		}
	}
	*t.place(added.key - 1) = added
}

// settledLabel returns the label of v and members if it is permanent, else none.
func (s *search) settledLabel(v Vertex, members termset.Set) labelID {
	if set := s.numbers.Find(members); set >= 0 {
		if found := s.sites[v].find(setID(set)); found != nil && s.label(found.label).future == permanent {
			return found.label
		}
	}
	return none
}

// backtrack appends the edges of a label's tree.
func (s *search) backtrack(id labelID, edges []Edge) []Edge {
	for l := s.label(id); l.first != none; l = s.label(l.first) {
		if from := s.label(l.first); l.second == none {
			edges = append(edges, Edge{U: from.vertex, V: l.vertex, Cost: l.cost - from.cost})
		} else {
			edges = s.backtrack(l.second, edges)
		}
	}
	return edges
}
