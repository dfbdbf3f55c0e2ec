package join

import (
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/internal/subset/termset"
)

const (
	// maxShards bounds the parts into which a layer's pairs are split by union,
	// so that each part's hash table fits in cache and threads share no set.
	maxShards = 1024
	// pairBytes allows for the spare capacity of growing slices.
	pairBytes = 16
	// parallelPairs is the number of pairs that repays waking other threads.
	parallelPairs = 600
)

type worker struct {
	hits     [siftSpan]int32
	partners [siftSpan]Group
	shards   [][]Pair
	pairs    int // in all shards
	held     int // bytes reported to the meter

	unions termset.Table
	number []int32 // of each pair's union
	ends   []int32 // of each union's run in sorted
	sorted []Pair
}

// Builder receives all the pairs whose union is set, in no fixed order, and
// returns the work it did. It may be called from several goroutines, each with
// its own worker number.
type Builder func(worker int, set termset.Set, pairs []Pair) (work int)

// Unions calls build once for each set of the given size that is the union of
// a pair that passes the sieve. It stops early if the meter runs out.
func (x *Index) Unions(size int, build Builder) {
	var buffer [termset.Capacity / 2]Sizes
	sizes := buffer[:0]
	for small := 1; 2*small <= size; small++ {
		sizes = append(sizes, Sizes{small, size - small})
	}
	shards := 1
	for shards < maxShards && shards*64 < len(x.Sets) {
		shards *= 2
	}
	workers := x.workers[:x.meter.Threads()]
	for _, w := range workers {
		w.openShards(shards)
	}
	x.run(x.plan(sizes), x.collect)

	pairs, held := 0, 0
	for _, w := range workers {
		pairs, held = pairs+w.pairs, held+w.held
	}
	threads := len(workers)
	if pairs < parallelPairs {
		threads = 1
	}
	par.For(threads, shards, func(worker, shard int) {
		if x.meter.Err() == nil {
			x.buildShard(worker, shard, build)
		}
	})
	x.meter.Hold(-held)
}

func (w *worker) openShards(n int) {
	for len(w.shards) < n {
		w.shards = append(w.shards, nil)
	}
	w.shards, w.pairs, w.held = w.shards[:n], 0, 0
	for i := range w.shards {
		w.shards[i] = w.shards[i][:0]
	}
}

func (x *Index) collect(worker int, a Group, partners []Group) {
	w, set := x.workers[worker], x.Sets[a]
	for _, b := range partners {
		shard := &w.shards[set.Union(x.Sets[b]).Hash()>>20&uint64(len(w.shards)-1)]
		*shard = append(*shard, Pair{a, b})
	}
	w.pairs += len(partners)
	// Reporting in batches keeps the threads off the shared count.
	if unreported := w.pairs*pairBytes - w.held; unreported > 1<<16 {
		x.meter.Hold(unreported)
		w.held += unreported
	}
}

// buildShard sorts a shard's pairs by union, by counting, and builds each union.
func (x *Index) buildShard(worker, shard int, build Builder) {
	w, sources, n := x.workers[worker], x.workers[:x.meter.Threads()], 0
	for _, source := range sources {
		n += len(source.shards[shard])
	}
	w.unions.Reset(n)
	w.number, w.ends = w.number[:0], w.ends[:0]
	for _, source := range sources {
		for _, p := range source.shards[shard] {
			i, added := w.unions.Add(x.Sets[p.A].Union(x.Sets[p.B]))
			if added {
				w.ends = append(w.ends, 0)
			}
			w.ends[i]++
			w.number = append(w.number, i)
		}
	}
	var start int32
	for i, count := range w.ends {
		w.ends[i], start = start, start+count
	}
	w.sorted = append(w.sorted[:0], make([]Pair, n)...)
	number := w.number
	for _, source := range sources {
		for i, p := range source.shards[shard] {
			w.sorted[w.ends[number[i]]] = p
			w.ends[number[i]]++
		}
		number = number[len(source.shards[shard]):]
	}
	start, work := 0, 0
	for i, end := range w.ends {
		work += build(worker, w.unions.Sets[i], w.sorted[start:end])
		if work > 100_000 {
			if !x.meter.Spend(work) {
				return
			}
			work = 0
		}
		start = end
	}
	x.meter.Spend(work)
}
