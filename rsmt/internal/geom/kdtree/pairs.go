package kdtree

import (
	"slices"
	"sync/atomic"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/par"
)

// A joiner finds the touching pairs below two nodes.
type joiner struct {
	*Tree
	visit func(i, j int) bool
	stop  *atomic.Bool
	near  []int32
	looks int64
}

// Pairs calls visit once for each two boxes that share a point, on some goroutines at once, until it
// returns false. It returns the work done.
func (t *Tree) Pairs(threads int, visit func(i, j int) bool) (work int64) {
	const tasksPerThread = 64
	tasks := [][2]int32{{0, 0}}
	for len(t.items) >= parallelFrom && len(tasks) < tasksPerThread*threads && t.nodes[tasks[0][0]].second != 0 {
		var finer [][2]int32
		for _, task := range tasks {
			t.refine(task[0], task[1], func(a, b int32) { finer = append(finer, [2]int32{a, b}) })
		}
		tasks = finer
	}
	var stop atomic.Bool
	var looks atomic.Int64
	par.For(threads, len(tasks), func(_, i int) {
		j := joiner{Tree: t, visit: visit, stop: &stop}
		j.join(tasks[i][0], tasks[i][1])
		looks.Add(j.looks)
	})
	return t.LookWork() * looks.Load()
}

// refine passes on the pairs of smaller nodes that stand for two nodes, or for one with itself. Two leaves stand for themselves.
func (t *Tree) refine(a, b int32, pair func(a, b int32)) {
	if t.nodes[a].end-t.nodes[a].first < t.nodes[b].end-t.nodes[b].first {
		a, b = b, a
	}
	switch second := t.nodes[a].second; {
	case second == 0:
		pair(a, b)
	case a == b:
		pair(a+1, a+1)
		pair(a+1, second)
		pair(second, second)
	default:
		pair(a+1, b)
		pair(second, b)
	}
}

func (j *joiner) join(a, b int32) {
	j.looks++
	switch {
	case !j.meet(j.bound(a), j.bound(b)) || j.stop.Load():
	case j.nodes[a].second == 0 && j.nodes[b].second == 0:
		j.joinLeaves(a, b)
	default:
		j.refine(a, b, j.join)
	}
}

func (j *joiner) joinLeaves(a, b int32) {
	j.near = j.near[:0]
	for i := j.nodes[a].first; i < j.nodes[a].end; i++ {
		if j.meet(j.box(i), j.bound(b)) {
			j.near = append(j.near, i)
		}
	}
	j.looks += leafSize * int64(1+len(j.near))
	for _, i := range j.near {
		for k := j.nodes[b].first; k < j.nodes[b].end && (a != b || k < i); k++ {
			if j.meet(j.box(i), j.box(k)) && !j.visit(int(j.items[i]), int(j.items[k])) {
				j.stop.Store(true)
				return
			}
		}
	}
}

// meet reports whether two boxes, laid out as in Tree.boxes, share a point.
func (t *Tree) meet(a, b []int64) bool {
	return touches(hanan.Box{Lo: a[:t.dim], Hi: a[t.dim:]}, b)
}

// Link calls join for the edges of a spanning forest of the boxes that share a point. It takes each box
// out once it is reached, so that boxes which all touch each other take no longer than those which do not.
func (t *Tree) Link(join func(i, j int)) {
	isTaken, isEmpty := make([]bool, len(t.items)), make([]bool, len(t.nodes))
	var stack []int32
	var take func(n, from int32)
	take = func(n, from int32) {
		at := t.nodes[n]
		switch {
		case isEmpty[n] || !t.meet(t.box(from), t.bound(n)):
		case at.second != 0:
			take(n+1, from)
			take(at.second, from)
			isEmpty[n] = isEmpty[n+1] && isEmpty[at.second]
		default:
			for i := at.first; i < at.end; i++ {
				if !isTaken[i] && t.meet(t.box(from), t.box(i)) {
					isTaken[i], stack = true, append(stack, i)
					join(int(t.items[from]), int(t.items[i]))
				}
			}
			isEmpty[n] = !slices.Contains(isTaken[at.first:at.end], false)
		}
	}
	for start := range int32(len(t.items)) {
		if !isTaken[start] {
			isTaken[start], stack = true, append(stack, start)
		}
		for len(stack) > 0 {
			last := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			take(0, last)
		}
	}
}
