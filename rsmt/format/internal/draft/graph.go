package draft

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/steiner/steiner/hanan"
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
	u, errFrom := d.number(&d.vertices, vertexKey(from), from)
	v, errTo := d.number(&d.vertices, vertexKey(to), to)
	if errFrom != nil || errTo != nil {
		return errors.Join(errFrom, errTo)
	}
	return d.AddEdge([2]int32{u, v}, cost)
}

// vertexKey gives all spellings of a vertex one form: Unicode's, a tuple's, and those of a whole number saved as a float.
func vertexKey(name []byte) []byte {
	if bytes.ContainsAny(name, ".+") && name[0] != '+' {
		if n, err := decimal.Parse(name); err == nil && n.Places() == 0 && !n.Rounded {
			whole, _ := n.At(0) // Parse has checked the range
			return strconv.AppendInt(nil, whole, 10)
		}
	}
	if bytes.HasPrefix(name, []byte("(")) {
		name = bytes.ReplaceAll(name, []byte(", "), []byte(","))
	}
	return norm.NFC.Bytes(name)
}

// plainNumber reads a vertex's number.
func plainNumber(name string) (int32, bool) {
	name = string(vertexKey([]byte(name)))
	n, err := strconv.Atoi(name)
	return int32(n), err == nil && 0 <= n && n <= MaxNodes && strconv.Itoa(n) == name
}

// HasVertex reports whether a named edge has that end.
func (d *Draft) HasVertex(name string) bool {
	_, known := d.vertices.numbers[string(vertexKey([]byte(name)))]
	return known
}

// CountsVertices reports whether n could be the number of vertices of the named edges, which may leave some out.
func (d *Draft) CountsVertices(n int) bool {
	return n == len(d.vertices.names) || !slices.ContainsFunc(d.vertices.names, func(name string) bool {
		v, plain := plainNumber(name)
		return !plain || int(v) > n
	})
}

// Closed is the cost of an edge that no tree can use: an infinite one, or one past 64 bits.
var Closed = decimal.Number{Digits: math.MaxInt64}

// IsClosed reports whether a cost, which gave an error as a number, stands for [Closed].
func IsClosed(text []byte, err error) bool {
	infinite := errors.Is(err, decimal.ErrInfinite) && bytes.ContainsAny(text, "iI")
	return (infinite || errors.Is(err, decimal.ErrRange)) && text[0] != '-'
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
			v, known = d.vertices.numbers[string(vertexKey([]byte(name)))]
			v++
		}
		if !known {
			return errNoVertex(name)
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
		return errNoVertex(names[i])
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

func errNoVertex(name string) error {
	if strings.ContainsAny(name, " \t,;") {
		return fmt.Errorf("--terminals names %q, which is at no edge; list the vertices alone, one a line or with commas between them", name)
	}
	return fmt.Errorf("--terminals names %q, which is at no edge; if that is the header of a list, remove it", name)
}

// Place notes where a vertex is drawn. Coordinates do not change a graph, so those that make no sense are passed over.
func (d *Draft) Place(vertex int, coordinates [][]byte) {
	if d.Places == nil {
		d.Places = map[int][]float64{}
	}
	var place []float64
	for _, text := range coordinates[:min(len(coordinates), hanan.MaxDim)] {
		n, err := decimal.Parse(text)
		if err != nil || len(d.Places) == maxPlaces {
			return
		}
		place = append(place, n.Float())
	}
	d.Places[vertex] = place
}

// maxPlaces is more than a picture can show.
const maxPlaces = 500_000
