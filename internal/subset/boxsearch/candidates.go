package boxsearch

// candidates is a binary heap of the labels that wait for the rules, cheapest first.
type candidates []label

// before breaks ties by the children, so that the order in which the pairs arrived does not matter.
func (l *label) before(m *label) bool {
	return l.cost < m.cost || l.cost == m.cost && (l.left < m.left || l.left == m.left && l.right < m.right)
}

func (c candidates) order() {
	for i := len(c)/2 - 1; i >= 0; i-- {
		c.sink(i, c[i])
	}
}

func (c *candidates) pop() label {
	top, last := (*c)[0], len(*c)-1
	if last > 0 {
		(*c)[:last].sink(0, (*c)[last])
	}
	*c = (*c)[:last]
	return top
}

// sink puts l in the place at, or as far below as it belongs.
func (c candidates) sink(at int, l label) {
	for child := 2*at + 1; child < len(c); at, child = child, 2*child+1 {
		if child+1 < len(c) && c[child+1].before(&c[child]) {
			child++
		}
		if !c[child].before(&l) {
			break
		}
		c[at] = c[child]
	}
	c[at] = l
}
