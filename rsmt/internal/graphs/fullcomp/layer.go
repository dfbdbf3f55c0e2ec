package fullcomp

import (
	"math/bits"

	"github.com/steiner/steiner/core"
)

// A layer is the sets of one size.
type layer struct {
	sets  []*set
	named map[string]*set

	holders  roster        // by terminal
	visitors roster        // by vertex: the sets that have a label there
	reaches  []core.Length // of those labels, in that order
}

// A roster lists some of a layer's sets for each key, in blocks. Neighbours have much in common, so blocks are well filled.
type roster struct {
	first  []int32 // by key: its place in blocks
	blocks []block
}

// A block is some of 64 consecutive sets.
type block struct {
	word   int32
	before int32 // how many sets the roster lists ahead of these
	mask   uint64
}

const blockBytes = 16

func (r *roster) of(key int32) []block { return r.blocks[r.first[key]:r.first[key+1]] }

// rank returns the place in the roster of the set at a bit.
func (b *block) rank(bit int) int { return int(b.before) + bits.OnesCount64(b.mask&(1<<bit-1)) }

// newRoster lists each set under the keys that each passes to list. That returns the set's place in the roster, once it is known.
func newRoster(keys int, sets []*set, each func(s *set, list func(key int32) (place int32))) (r roster) {
	next := make([]int32, keys+2)
	for _, s := range sets {
		each(s, func(key int32) int32 {
			next[key+2]++
			return -1
		})
	}
	for key := 2; key < len(next); key++ {
		next[key] += next[key-1]
	}
	listed := make([]int32, next[keys+1])
	for i, s := range sets {
		each(s, func(key int32) int32 {
			listed[next[key+1]] = int32(i)
			next[key+1]++
			return next[key+1] - 1
		})
	}
	r.first = make([]int32, keys+1)
	for key := range keys {
		for place := next[key]; place < next[key+1]; place++ {
			if word := listed[place] / 64; place == next[key] || word != listed[place-1]/64 {
				r.blocks = append(r.blocks, block{word: word, before: place})
			}
			r.blocks[len(r.blocks)-1].mask |= 1 << (listed[place] % 64)
		}
		r.first[key+1] = int32(len(r.blocks))
	}
	return r
}

// index files the sets by their members and by the vertices of their labels, and returns the memory that this takes.
func (y *layer) index(vertices, terminals int) (bytes int64) {
	y.holders = newRoster(terminals, y.sets, func(s *set, list func(int32) int32) {
		for _, t := range s.members {
			list(t)
		}
	})
	labels := 0
	for _, s := range y.sets {
		labels += len(s.labels)
	}
	y.reaches = make([]core.Length, labels)
	y.visitors = newRoster(vertices, y.sets, func(s *set, list func(int32) int32) {
		for _, l := range s.labels {
			if place := list(int32(l.vertex)); place >= 0 {
				y.reaches[place] = s.reach(l)
			}
		}
	})
	return 4*int64(vertices+terminals) + blockBytes*int64(len(y.holders.blocks)+len(y.visitors.blocks))
}
