package draft

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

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

// Vertex returns the number of the one of a name, until [Draft.Number] changes that.
func (d *Draft) Vertex(name []byte) (int32, error) {
	return d.number(&d.vertices, vertexKey(name), name)
}

// NewVertex is Vertex for one that is no other, whatever its name.
func (d *Draft) NewVertex(name string) int32 {
	d.vertices.names, d.hasTwins = append(d.vertices.names, name), true
	return int32(len(d.vertices.names) - 1)
}

// vertexKey gives all spellings of a vertex one form: Unicode's, a tuple's, and those of a whole number saved as a float.
func vertexKey(name []byte) []byte {
	if !slices.ContainsFunc(name, func(c byte) bool { return c < '0' || c > 'z' }) { // as with nearly all names
		return name
	}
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

// find returns the vertex of a name, if an edge has that end.
func (d *Draft) find(name string) (v int32, known bool) {
	if d.vertices.names != nil {
		v, known = d.vertices.numbers[string(vertexKey([]byte(name)))]
		return v, known
	}
	if d.mentioned == nil {
		d.mentioned = map[int32]bool{}
		for _, ends := range d.Ends.All() {
			d.mentioned[ends[0]], d.mentioned[ends[1]] = true, true
		}
	}
	v, known = plainNumber(name)
	return v, known && d.mentioned[v]
}

// HasVertex reports whether an edge has that end.
func (d *Draft) HasVertex(name string) bool {
	_, known := d.find(name)
	return known
}

// AddTerminal makes one of the vertex of its name. Without one it is absent, or if it has a prize, stranded.
func (d *Draft) AddTerminal(t Terminal) {
	v, known := d.find(t.Name)
	if !known && t.Values[Prize] != Blank {
		v, known = d.addLoneVertex(t.Name)
	}
	if known {
		d.AddTerminalAt(v, t)
	} else {
		d.Absent = append(d.Absent, t.Name)
	}
}

func (d *Draft) addLoneVertex(name string) (v int32, isAdded bool) {
	v, isAdded = plainNumber(name)
	if d.vertices.names != nil {
		var err error
		v, err = d.Vertex([]byte(name))
		isAdded = err == nil && name != ""
	}
	if isAdded {
		d.Stranded = append(d.Stranded, name)
	}
	return v, isAdded
}

// AddTerminalAt makes one of a vertex.
func (d *Draft) AddTerminalAt(v int32, t Terminal) {
	for term, value := range t.Values {
		if value != Blank {
			d.Set(Term(term), len(d.Terminals), value)
		}
	}
	d.Terminals, d.labels = append(d.Terminals, int(v)), append(d.labels, t.Name)
}

// FindTerminal returns the place of the first at the vertex of a name. An error completes a sentence about the name.
func (d *Draft) FindTerminal(name string) (terminal int, err error) {
	v, known := d.find(name)
	if d.vertices.names == nil {
		v, known = plainNumber(name)
	}
	key := vertexKey([]byte(name))
	for i, label := range d.labels {
		if !bytes.Equal(vertexKey([]byte(label)), key) {
			continue
		}
		if known && int(v) != d.Terminals[i] {
			return 0, errors.New("as several terminals are called")
		}
		v, known = int32(d.Terminals[i]), true
	}
	terminal = slices.Index(d.Terminals, int(v))
	if !known || terminal < 0 {
		return 0, errors.New("which is no terminal; it must be among those to join")
	}
	return terminal, nil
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

// Number gives named vertices their final numbers. If their names are all plain numbers, they
// keep them. Otherwise they count from 1, and VertexNames is set.
func (d *Draft) Number() {
	if d.vertices.names == nil {
		return
	}
	numbers, allPlain := make([]int32, len(d.vertices.names)), !d.hasTwins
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
	for i, v := range d.Terminals {
		d.Terminals[i] = int(numbers[v])
	}
}

// AddPlace notes where a vertex is drawn. Coordinates do not change a graph, so those that make no sense are passed over.
func (d *Draft) AddPlace(vertex int, coordinates [][]byte) {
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
