package queue

import "math/bits"

// There are about as many buckets as items, from 2^fewestBits to 2^mostBits.
const fewestBits, mostBits = 8, 13

// Buckets pops its items roughly in order of their keys, and those of one bucket in the order in which they came
// (Dial, 1969). It suits a search that can take a vertex up again. No key may be pushed that is less than the last one popped.
type Buckets struct {
	shift     int
	at, taken int // the bucket in hand, and its items that are gone
	last      int // that holds any
	final     int // the bucket for all greater keys
	buckets   [][]keyed
}

type keyed struct{ key, value int32 }

// Reset empties q, for about so many items, of whose keys few are greater than most.
func (q *Buckets) Reset(most int64, items int) {
	for i := q.at; i <= q.last && q.buckets != nil; i++ {
		q.buckets[i] = q.buckets[i][:0]
	}
	bucketBits := min(max(bits.Len(uint(items)), fewestBits), mostBits)
	q.buckets = append(q.buckets, make([][]keyed, max(1<<bucketBits-len(q.buckets), 0))...)
	q.final = 1<<bucketBits - 1
	q.shift, q.at, q.taken, q.last = max(bits.Len64(uint64(most))-bucketBits, 0), 0, 0, 0
}

// Push adds an item.
func (q *Buckets) Push(key, value int32) {
	i := min(int(key>>(q.shift&31)), q.final)
	q.buckets[i], q.last = append(q.buckets[i], keyed{key, value}), max(q.last, i)
}

// Pop reports false if there is no item.
func (q *Buckets) Pop() (key, value int32, ok bool) {
	for q.taken == len(q.buckets[q.at]) {
		if q.at == q.last {
			return 0, 0, false
		}
		q.buckets[q.at], q.at, q.taken = q.buckets[q.at][:0], q.at+1, 0
	}
	e := q.buckets[q.at][q.taken]
	q.taken++
	return e.key, e.value, true
}
