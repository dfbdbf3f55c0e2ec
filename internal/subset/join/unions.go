package join

import (
	"math/bits"

	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/internal/subset/termset"
)

// A layer's pairs are split twice. Shards go by the union, so that each one's hash table fits in cache and threads share no set.
// Districts then go by the place, so that sets which are built one after another read the same labels and potentials.

const (
	// There is a shard, and a district, for every groupsPerPart groups, up to mostParts.
	groupsPerPart, mostParts = 64, 1 << placeBits
	// pairBytes is for a pair in its shard and its district, and allows for the spare capacity of growing slices.
	pairBytes = 32
	// parallelPairs is the number of pairs that repays waking other threads.
	parallelPairs = 200
	// reportedWork is what a thread does between looks at the meter.
	reportedWork = 100_000
)

type worker struct {
	hits      [siftSpan]int32
	partners  [siftSpan]Group
	shards    [][]Pair
	districts [][]Pair // in runs of one union, each after a header whose A is its length
	pairs     int      // in all shards
	held      int      // bytes reported to the meter

	unions termset.Table
	number []int32 // of each pair's union
	runs   []run   // by union
}

// A run is where the pairs of a union go.
type run struct {
	district    uint16
	count, next int32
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
	parts := min(1<<bits.Len(uint(len(x.Sets)/groupsPerPart)), mostParts)
	leastPairs := parallelPairs
	if x.HasDearSets {
		parts, leastPairs = max(parts, groupsPerPart), 2
	}
	if parts > 1 {
		x.placeAll()
	}
	workers := x.workers[:x.meter.Threads()]
	for _, w := range workers {
		w.shards, w.districts, w.pairs, w.held = emptied(w.shards, parts), emptied(w.districts, parts), 0, 0
	}
	x.run(x.plan(sizes), x.collect)

	pairs, held := 0, 0
	for _, w := range workers {
		pairs, held = pairs+w.pairs, held+w.held
	}
	threads := len(workers)
	if pairs < leastPairs {
		threads = 1
	}
	par.For(threads, parts, func(worker, shard int) {
		if x.meter.Err() == nil {
			x.sortShard(workers[worker], shard)
		}
	})
	par.For(threads, parts*len(workers), func(worker, i int) {
		x.buildAll(worker, workers[i%len(workers)].districts[i/len(workers)], build)
	})
	x.meter.Hold(-held)
}

// emptied returns n empty lists, in the memory of some old ones.
func emptied(lists [][]Pair, n int) [][]Pair {
	for len(lists) < n {
		lists = append(lists, nil)
	}
	for i := range n {
		lists[i] = lists[i][:0]
	}
	return lists[:n]
}

func (x *Index) collect(worker int, a Group, partners []Group) {
	w, set := x.workers[worker], x.Sets[a]
	for _, b := range partners {
		shard := &w.shards[set.Union(x.Sets[b]).Hash()>>20&uint64(len(w.shards)-1)]
		*shard = append(*shard, Pair{a, b})
	}
	w.pairs += len(partners)
	// Reporting in batches keeps the threads off the shared count.
	unreported := w.pairs*pairBytes - w.held
	if unreported > 1<<16 {
		x.meter.Hold(unreported)
		w.held += unreported
	}
}

// sortShard moves a shard's pairs into the worker's districts, sorted by union.
func (x *Index) sortShard(w *worker, shard int) {
	sources, n := x.workers[:x.meter.Threads()], 0
	for _, source := range sources {
		n += len(source.shards[shard])
	}
	w.unions.Reset(n)
	w.number, w.runs = w.number[:0], w.runs[:0]
	for _, source := range sources {
		for _, p := range source.shards[shard] {
			i, added := w.unions.Add(x.Sets[p.A].Union(x.Sets[p.B]))
			if added {
				w.runs = append(w.runs, run{district: x.districtOf(p.B, len(w.districts))})
			}
			w.runs[i].count++
			w.number = append(w.number, i)
		}
	}
	for i := range w.runs {
		r := &w.runs[i]
		district := &w.districts[r.district]
		*district = append(*district, Pair{A: Group(r.count)})
		r.next = int32(len(*district))
		*district = append(*district, make([]Pair, r.count)...)
	}
	number := w.number
	for _, source := range sources {
		for i, p := range source.shards[shard] {
			r := &w.runs[number[i]]
			w.districts[r.district][r.next] = p
			r.next++
		}
		number = number[len(source.shards[shard]):]
	}
}

func (x *Index) districtOf(g Group, districts int) uint16 {
	if districts == 1 {
		return 0
	}
	return uint16(int(x.places[g]) * districts >> placeBits)
}

// buildAll builds the unions of a district.
func (x *Index) buildAll(worker int, district []Pair, build Builder) {
	for work := 0; len(district) > 0 && x.meter.Err() == nil; work = 0 {
		for len(district) > 0 && work < reportedWork {
			pairs := district[1:][:district[0].A]
			work += build(worker, x.Sets[pairs[0].A].Union(x.Sets[pairs[0].B]), pairs)
			district = district[1+len(pairs):]
		}
		x.meter.Spend(work)
	}
}
