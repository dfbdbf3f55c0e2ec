package draft

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
)

// AddEdge adds an edge between numbered vertices.
func (d *Draft) AddEdge(ends [2]int32, cost decimal.Number) error {
	switch {
	case d.Costs.Len() == MaxEdges:
		return fmt.Errorf("the edges are past the limit of %d", MaxEdges)
	case cost.Digits < 0:
		return errors.New("the cost is negative")
	}
	d.Ends.Add(ends)
	d.Costs.Add(cost)
	return nil
}

// AddNamedEdge adds an edge between vertices with any names. [Draft.SetTerminals] must follow the last.
func (d *Draft) AddNamedEdge(from, to []byte, cost decimal.Number) error {
	u, errFrom := d.number(&d.vertices, from)
	v, errTo := d.number(&d.vertices, to)
	if errFrom != nil || errTo != nil {
		return errors.Join(errFrom, errTo)
	}
	return d.AddEdge([2]int32{u, v}, cost)
}

// plainNumber reads a vertex's number, which pandas may have saved as a float.
func plainNumber(name string) (int32, bool) {
	name = strings.TrimSuffix(name, ".0")
	n, err := strconv.Atoi(name)
	return int32(n), err == nil && 0 <= n && n <= MaxNodes && strconv.Itoa(n) == name
}

// SetTerminals makes the named vertices the terminals. Vertices whose names are all
// plain numbers keep them. Otherwise they are numbered from 1, and VertexNames is set.
func (d *Draft) SetTerminals(names []string) error {
	if d.vertices.names != nil {
		d.numberVertices()
	}
	d.Terminals = nil
	mentioned := map[int32]bool{}
	for _, name := range names {
		v, known := plainNumber(name)
		if d.VertexNames != nil {
			v, known = d.vertices.numbers[name]
			v++
		}
		if !known {
			return fmt.Errorf("--terminals names %q, which is at no edge", name)
		}
		d.Terminals, mentioned[v] = append(d.Terminals, int(v)), false
	}
	for _, ends := range d.Ends.All() {
		for _, v := range ends {
			if _, isTerminal := mentioned[v]; isTerminal {
				mentioned[v] = true
			}
		}
	}
	if i := slices.IndexFunc(d.Terminals, func(v int) bool { return !mentioned[int32(v)] }); i >= 0 {
		return fmt.Errorf("--terminals names %q, which is at no edge", names[i])
	}
	return nil
}

func (d *Draft) numberVertices() {
	numbers, allPlain := make([]int32, len(d.vertices.names)), true
	for i, name := range d.vertices.names {
		var plain bool
		numbers[i], plain = plainNumber(name)
		allPlain = allPlain && plain
	}
	if !allPlain {
		d.VertexNames = make(map[int]string, len(numbers))
		for i, name := range d.vertices.names {
			numbers[i], d.VertexNames[i+1] = int32(i+1), name
		}
	}
	named := d.Ends
	d.Ends.Drop()
	for _, ends := range named.All() {
		d.Ends.Add([2]int32{numbers[ends[0]], numbers[ends[1]]})
	}
}
