package rehang

import "github.com/steiner/steiner/core"

// isBelow reports whether v is in the subtree of u.
func (w *walker) isBelow(v, u core.Vertex) bool {
	if w.children[u] == 0 {
		return v == u
	}
	for v != u && v >= 0 {
		v = w.places[v].parent
		w.work += stepWork
	}
	return v == u
}

// rehang gives v the parent at the end of an arc, and drops what then leads to no terminal.
func (w *walker) rehang(v core.Vertex, arc core.Arc) {
	old := w.places[v].parent
	w.change(hanging{v, arc.To, arc.Cost})
	w.prune(old)
}

func (w *walker) prune(v core.Vertex) {
	for v >= 0 && w.children[v] == 0 && !w.isTerminal[v] {
		parent := w.places[v].parent
		w.change(hanging{vertex: v, parent: outside})
		v = parent
	}
}

func (w *walker) reroot(v core.Vertex) {
	for above := (hanging{parent: top}); v >= 0; {
		old := w.places[v]
		w.set(hanging{v, above.parent, above.cost})
		above, v = hanging{parent: v, cost: old.cost}, old.parent
		w.work += stepWork
	}
}

// nearest returns a cheapest arc from v to the tree that ends neither at shunned nor below moved, which may be outside.
func (w *walker) nearest(v, shunned, moved core.Vertex) (best core.Arc, found bool) {
	arcs := w.links.Of(v)
	w.work += stepWork * int64(len(arcs))
	start := w.draw(len(arcs)) // which breaks ties
	for _, part := range [...][]core.Arc{arcs[start:], arcs[:start]} {
		for _, arc := range part {
			if w.places[arc.To].parent != outside && arc.To != shunned && (!found || arc.Cost < best.Cost) && !w.isBelow(arc.To, moved) {
				best, found = arc, true
			}
		}
	}
	return best, found
}

// insert hangs v into the tree, and from it each neighbour for which that costs no more.
func (w *walker) insert(v core.Vertex) bool {
	up, found := w.nearest(v, outside, v)
	if !found {
		return false
	}
	w.change(hanging{v, up.To, up.Cost})
	w.work += stepWork * int64(w.links.Degree(v))
	for _, arc := range w.links.Of(v) {
		h := w.places[arc.To]
		if h.parent < 0 {
			continue
		}
		saved := h.cost
		if w.children[h.parent] == 1 && !w.isTerminal[h.parent] {
			saved += w.places[h.parent].cost
		}
		if arc.Cost <= saved && !w.isBelow(v, arc.To) {
			w.rehang(arc.To, core.Arc{To: v, Cost: arc.Cost})
		}
	}
	return w.children[v] > 0
}

// evacuate hangs all the children of v elsewhere, and brings in a vertex for those that need one.
func (w *walker) evacuate(v core.Vertex) bool {
	arcs := w.links.Of(v)
	w.work += stepWork * int64(len(arcs))
	guests := 0
	for _, arc := range arcs {
		child := arc.To
		if w.places[child].parent != v {
			continue
		}
		up, found := w.nearest(child, v, child)
		if !found && guests < mostGuests {
			guests++
			up, found = w.invite(child, v)
		}
		if !found {
			return false
		}
		w.rehang(child, up)
	}
	return true
}

// mostGuests is the most vertices that take the place of one.
const mostGuests = 2

// invite brings a random neighbour of child into the tree, without help from child or its parent, and returns the arc to it.
func (w *walker) invite(child, parent core.Vertex) (toGuest core.Arc, found bool) {
	arcs := w.links.Of(child)
	toGuest = arcs[w.draw(len(arcs))]
	if w.places[toGuest.To].parent != outside {
		return toGuest, false
	}
	up, found := w.nearest(toGuest.To, parent, child)
	if found {
		w.change(hanging{toGuest.To, up.To, up.Cost})
	}
	return toGuest, found
}
