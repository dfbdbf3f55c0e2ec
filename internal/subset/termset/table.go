package termset

import "math/bits"

// Table numbers distinct sets in the order in which they are first added.
// Call Reset before its first use.
type Table struct {
	Sets  []Set   // by number
	slots []int32 // open addressing: a number plus one, or 0
	shift uint8
}

// Reset empties the table and sizes it for about n sets.
func (t *Table) Reset(n int) {
	t.Sets = t.Sets[:0]
	t.resize(max(bits.Len(uint(n))+1, 4))
}

func (t *Table) resize(log int) {
	t.shift = uint8(64 - log)
	t.slots = append(t.slots[:0], make([]int32, 1<<log)...)
	for i, s := range t.Sets {
		*t.slot(s) = int32(i + 1)
	}
}

func (t *Table) slot(s Set) *int32 {
	for i := s.Hash() >> (t.shift & 63); ; i = (i + 1) & uint64(len(t.slots)-1) {
		if n := &t.slots[i]; *n == 0 || t.Sets[*n-1] == s {
			return n
		}
	}
}

// Find returns the number of s, or -1.
func (t *Table) Find(s Set) int32 { return *t.slot(s) - 1 }

// Add returns the number of s, and whether s is new.
func (t *Table) Add(s Set) (int32, bool) {
	slot := t.slot(s)
	if *slot != 0 {
		return *slot - 1, false
	}
	t.Sets = append(t.Sets, s)
	*slot = int32(len(t.Sets))
	if 2*len(t.Sets) > len(t.slots) {
		t.resize(65 - int(t.shift))
	}
	return int32(len(t.Sets) - 1), true
}
