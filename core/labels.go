package core

import (
	"math/bits"

	"github.com/steiner/steiner/core/internal/termset"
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
	labels  vertexTable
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
	s.sets[l.set].labels.add(l.vertex, s.count-1)
	return s.count - 1
}

// A vertexTable finds the labels of one set by vertex, through open addressing.
type vertexTable struct {
	slots []vertexSlot
	used  int
}

type vertexSlot struct {
	key   Vertex // the vertex plus one, or 0
	label labelID
}

func (t *vertexTable) slot(v Vertex) *vertexSlot {
	mask := uint32(len(t.slots) - 1)
	for i := uint32(v) * 0x9e3779b1 >> (bits.LeadingZeros32(mask) & 31); ; i = (i + 1) & mask {
		if s := &t.slots[i]; s.key == v+1 || s.key == 0 {
			return s
		}
	}
}

func (t *vertexTable) find(v Vertex) labelID {
	if t.used > 0 {
		if s := t.slot(v); s.key != 0 {
			return s.label
		}
	}
	return none
}

func (t *vertexTable) add(v Vertex, id labelID) {
	if t.used++; 3*t.used > 2*len(t.slots) {
		old := t.slots
		t.slots = make([]vertexSlot, max(2*len(old), 8))
		for _, s := range old {
			if s.key != 0 {
				*t.slot(s.key - 1) = s
			}
		}
	}
	*t.slot(v) = vertexSlot{v + 1, id}
}

// settledLabel returns the label of v and members if it is permanent, else none.
func (s *search) settledLabel(v Vertex, members termset.Set) labelID {
	if set := s.numbers.Find(members); set >= 0 {
		if id := s.sets[set].labels.find(v); id != none && s.label(id).future == permanent {
			return id
		}
	}
	return none
}

// backtrack appends the edges of a label's tree.
func (s *search) backtrack(id labelID, edges []Edge) []Edge {
	for l := s.label(id); l.first != none; l = s.label(l.first) {
		if from := s.label(l.first); l.second == none {
			edges = append(edges, Edge{from.vertex, l.vertex, l.cost - from.cost})
		} else {
			edges = s.backtrack(l.second, edges)
		}
	}
	return edges
}
