package queue

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestQueuesPopInOrder(t *testing.T) {
	type queue interface {
		Push(int64, int32)
		Pop() (int64, int32)
		Empty() bool
	}
	r := rand.New(rand.NewPCG(1, 2))
	for name, q := range map[string]queue{"monotone": new(Monotone), "heap": new(Heap[int32])} {
		var held []int64
		var last int64
		for range 20_000 {
			if q.Empty() != (len(held) == 0) {
				t.Fatalf("%s: Empty is wrong with %d items", name, len(held))
			}
			if q.Empty() || r.IntN(2) == 0 {
				key := last + r.Int64N(1<<r.IntN(40))
				q.Push(key, int32(key))
				held = append(held, key)
				continue
			}
			slices.Sort(held)
			if key, value := q.Pop(); key != held[0] || value != int32(key) {
				t.Fatalf("%s: popped %d with %d, want %d", name, key, value, held[0])
			}
			last, held = held[0], held[1:]
		}
	}
}

func TestBucketsSortRoughly(t *testing.T) {
	var q Buckets
	for range 2 {
		q.Reset(1<<15, 2000)
		for value, key := range []int32{900, 1 << 30, 41, 40, 5} {
			q.Push(key, int32(value))
		}
		for _, want := range []int32{4, 2, 3, 0} {
			if _, got, ok := q.Pop(); !ok || got != want {
				t.Fatalf("got %d, want %d", got, want)
			}
		}
	}
	if _, got, _ := q.Pop(); got != 1 {
		t.Errorf("the last is %d", got)
	}
}
