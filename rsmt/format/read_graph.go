package format

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
)

// A costScale is what the costs of some edges need.
type costScale struct {
	wanted, places int
	rounded, fits  bool
}

func scaleOf(d *draft.Draft, leftOut map[int]bool) (s costScale) {
	sum := 0.0
	for i, n := range d.Costs.All() {
		if !leftOut[i] {
			s.wanted, sum, s.rounded = max(s.wanted, n.Places()), sum+n.Float(), s.rounded || n.Rounded
		}
	}
	s.places = finestScale(s.wanted, sum, sum)
	s.fits = s.places == s.wanted && sum < 0.99*float64(rsmt.MaxLength)
	return s
}

func (in *Instance) scaleGraph(d *draft.Draft) {
	var leftOut map[int]bool
	scale := scaleOf(d, nil)
	if !scale.fits {
		leftOut = tooDear(d, scale.wanted)
		scale = scaleOf(d, leftOut)
	}
	in.Decimals, in.GraphPlaces = scale.places, d.Places
	in.Graph = &rsmt.Graph{Edges: make([]rsmt.Edge, 0, d.Ends.Len()), Terminals: d.Terminals}
	for i, ends := range d.Ends.All() {
		if leftOut[i] {
			continue
		}
		cost, _ := d.Costs.At(i).At(in.Decimals) // the scale was chosen to fit
		in.Graph.Edges = append(in.Graph.Edges, rsmt.Edge{U: int(ends[0]), V: int(ends[1]), Cost: rsmt.Length(cost)})
		if d.Features != nil {
			in.features = append(in.features, d.Features[i])
		}
	}
	if len(leftOut) > 0 {
		in.Notes = append(in.Notes, fmt.Sprintf("edges that are closed, or cost more than a whole tree, were left out: %d", len(leftOut)))
	}
	if scale.rounded || scale.places < scale.wanted {
		in.noteRounding("costs", rsmt.Length(d.Ends.Len()))
	}
}

// tooDear returns the closed edges, and those that each cost more than a forest that joins the terminals.
// No shortest tree has them, and they would take the digits that the others need.
func tooDear(d *draft.Draft, places int) map[int]bool {
	exact := func(n decimal.Number) *big.Int {
		x := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places+int(n.Exp))), nil)
		return x.Mul(x, big.NewInt(n.Digits))
	}
	order, sizes := make([]int, d.Costs.Len()), make([]float64, d.Costs.Len())
	for i, n := range d.Costs.All() {
		order[i], sizes[i] = i, n.Float()
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[a], sizes[b]) })

	// Kruskal's method. The terminals take the first numbers.
	numbers := map[int32]int32{}
	number := func(v int32) int32 {
		if _, known := numbers[v]; !known {
			numbers[v] = int32(len(numbers))
		}
		return numbers[v]
	}
	for _, v := range d.Terminals {
		number(int32(v))
	}
	terminals, parts, forest := int32(len(numbers)), disjoint.New(len(numbers)+2*len(order), nil), new(big.Int)
	joined := int32(1) // so many of the first terminals are in one part
	for _, i := range order {
		for joined < terminals && parts.Find(joined) == parts.Find(0) {
			joined++
		}
		if ends := d.Ends.At(i); joined < terminals && parts.Join(number(ends[0]), number(ends[1])) {
			forest.Add(forest, exact(d.Costs.At(i)))
		}
	}
	dear := map[int]bool{}
	for _, i := range slices.Backward(order) {
		if n := d.Costs.At(i); n != draft.Closed && exact(n).Cmp(forest) <= 0 {
			break
		}
		dear[i] = true
	}
	return dear
}
