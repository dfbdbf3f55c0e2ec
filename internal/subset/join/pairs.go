package join

import "github.com/steiner/steiner/internal/par"

const (
	// siftSpan is the number of groups sifted in one call: few enough for their
	// blocks to stay in cache while a task's queries pass over them.
	siftSpan = 1024
	// taskQueries is the number of groups that one task finds partners for.
	taskQueries = 32
	// parallelFrom is the number of comparisons that repays waking other threads.
	parallelFrom = 20_000
	// hitWork is the work of passing one pair on.
	hitWork = 12
)

// Sizes names two layers to pair; Small is at most Large.
type Sizes struct{ Small, Large int }

// A task pairs a range of queries with the groups of one layer.
type task struct {
	from, against *layer
	first, end    Group
}

// Visitor receives the partners of the group a. It may be called from several
// goroutines, each with its own worker number.
type Visitor func(worker int, a Group, partners []Group)

// Pairs visits, once each, the pairs of groups of the given sizes that pass the
// sieve. It stops early if the meter runs out.
func (x *Index) Pairs(sizes []Sizes, visit Visitor) {
	x.run(x.plan(sizes), visit)
}

// plan lists the tasks, and returns the number of threads that they are worth.
func (x *Index) plan(sizes []Sizes) (threads int) {
	x.tasks = x.tasks[:0]
	var comparisons int64
	for _, s := range sizes {
		from, against := &x.layers[s.Small], &x.layers[s.Large]
		comparisons += int64(from.end-from.first) * int64(against.end-against.first)
		step := Group(min(taskQueries, 1+(1<<18)/(1+int(against.end-against.first))*4))
		for first := from.first; first < from.end && against.first < against.end; first += step {
			x.tasks = append(x.tasks, task{from, against, first, min(first+step, from.end)})
		}
	}
	if comparisons < parallelFrom {
		return 1
	}
	return x.meter.Threads()
}

func (x *Index) run(threads int, visit Visitor) {
	par.For(threads, len(x.tasks), func(worker, i int) { x.sweep(worker, x.tasks[i], visit) })
}

func (x *Index) sweep(worker int, t task, visit Visitor) {
	w, planes := x.workers[worker], x.shape.planes()
	var ends [taskQueries]Group
	for a := t.first; a < t.end; a++ {
		ends[a-t.first] = x.affordable(t.against, a)
		if t.from == t.against {
			ends[a-t.first] = min(ends[a-t.first], a)
		}
	}
	for first, work := t.against.first, 0; x.meter.Spend(work); first += siftSpan {
		work = 0
		for a := t.first; a < t.end; a++ {
			n := int(min(ends[a-t.first]-first, siftSpan))
			if n <= 0 {
				continue
			}
			blocks := x.lane(t.against, first)[:(n+lanes-1)/lanes*lanes*planes]
			partners := w.partners[:0]
			for _, hit := range w.hits[:sift(x.shape, x.lane(t.from, a), blocks, w.hits[:])] {
				if int(hit) < n {
					partners = append(partners, first+Group(hit))
				}
			}
			work += 1 + n/8 + hitWork*len(partners)
			if len(partners) > 0 {
				visit(worker, a, partners)
			}
		}
		if work == 0 {
			return
		}
	}
}
