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
	for v >= 0 && w.children[v] == 0 && w.isSpare(v) {
		parent := w.places[v].parent
		w.change(hanging{vertex: v, parent: outside})
		v = parent
	}
}

// isSpare reports whether a vertex would earn nothing as a leaf.
func (w *walker) isSpare(v core.Vertex) bool {
	return !w.isTerminal[v] && w.prizes[v] <= w.places[v].cost && w.places[v].parent != top
}

// drop takes out a leaf that is no terminal, whatever it earns.
func (w *walker) drop(v core.Vertex) bool {
	parent := w.places[v].parent
	if w.isTerminal[v] || w.children[v] > 0 || parent < 0 {
		return false
	}
	w.change(hanging{vertex: v, parent: outside})
	w.prune(parent)
	return true
}

// changeRoot takes a terminal. With prizes there may be few or none, so it takes v if that is in the tree.
func (w *walker) changeRoot(v core.Vertex) {
	switch {
	case !w.hasPrizes:
		w.reroot(w.terminals[w.draw(len(w.terminals))])
	case w.places[v].parent != outside:
		w.prune(w.reroot(v))
	}
}

// reroot returns the old root.
func (w *walker) reroot(v core.Vertex) (last core.Vertex) {
	for above := (hanging{parent: top}); v >= 0; {
		old := w.places[v]
		w.set(hanging{v, above.parent, above.cost})
		above, last, v = hanging{parent: v, cost: old.cost}, v, old.parent
		w.work += stepWork
	}
	return last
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

// insert hangs v into the tree, and from it each neighbour for which that costs no more, or whose prize pays for it.
func (w *walker) insert(v core.Vertex) bool {
	up, found := w.nearest(v, outside, v)
	if !found {
		return false
	}
	w.change(hanging{v, up.To, up.Cost})
	w.work += stepWork * int64(w.links.Degree(v))
	for _, arc := range w.links.Of(v) {
		h := w.places[arc.To]
		if h.parent == outside && w.prizes[arc.To] > arc.Cost {
			w.change(hanging{arc.To, v, arc.Cost})
		}
		if h.parent < 0 {
			continue
		}
		saved := h.cost
		if w.children[h.parent] == 1 && w.isSpare(h.parent) {
			saved += w.places[h.parent].cost - w.prizes[h.parent]
		}
		if arc.Cost <= saved && !w.isBelow(v, arc.To) {
			w.rehang(arc.To, core.Arc{To: v, Cost: arc.Cost})
		}
	}
	return w.children[v] > 0 || w.prizes[v] > 0
}

// evacuate takes v out. It hangs the children elsewhere, brings in a vertex for those that need one, or else drops them.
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
		if found {
			w.rehang(child, up)
			w.prune(child)
		} else if !w.drop(child) {
			return false
		}
	}
	return w.places[v].parent == outside || w.drop(v)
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
