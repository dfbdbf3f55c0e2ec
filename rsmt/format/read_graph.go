package format

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/export"
	"github.com/steiner/steiner/rsmt/format/internal/source"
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
	terms := termScaleOf(&d.Terms)
	s.wanted, sum = max(s.wanted, terms.places), sum+terms.sum
	s.places = terms.finest(s.wanted, sum, sum)
	s.fits = s.places >= s.wanted && sum < 0.99*float64(rsmt.MaxLength)
	return s
}

func (in *Instance) takeGraph(s *source.Source, d *draft.Draft, o *ReadOptions) error {
	term := slices.IndexFunc(o.columns[:], func(name string) bool { return name != "" })
	switch {
	case term == int(draft.Prize) && o.terminals() == nil:
		return s.ErrorAt(0, "--prizes names a column of the file that --terminals @FILE gives; those of an STP file need no flag")
	case term >= 0 && o.terminals() == nil:
		return s.ErrorAt(0, "%s is a number, or names a column of the file that --terminals @FILE gives", draft.Term(term).Flag())
	case len(d.Absent) == 0, o.SkipUnreachable && d.Terminals != nil:
	case len(d.Absent) > 1:
		return s.ErrorAt(0, "--terminals names %d vertices that are at no edge: %s%s", len(d.Absent), firstFew(d.Absent), adviceOnAbsent(d))
	default:
		return s.ErrorAt(0, "--terminals names %q, which is at no edge%s", d.Absent[0], adviceOnAbsent(d))
	}
	if d.Stranded != nil {
		in.Notes = append(in.Notes, fmt.Sprintf("no edge leads to %s with a prize: %s", export.Counted(len(d.Stranded), "terminal"), firstFew(d.Stranded)))
	}
	if err := in.findGraphSource(d, &o.Terms); err != nil {
		return s.ErrorAt(0, "%w", err)
	}
	d.Number()
	in.GraphNames, in.GraphPlaces = d.VertexNames, d.Places
	in.scaleGraph(d)
	if err := cmp.Or(in.takeValues(&d.Terms, len(d.Terminals)), in.directLines()); err != nil {
		return s.ErrorAt(0, "%w", err)
	}
	if o.SkipUnreachable && d.Terminals != nil {
		in.skipUnreachable(d.Absent)
	}
	return nil
}

// addCourse puts the ends of an edge where its line has them.
func (in *Instance) addCourse(ends [2]int32, c draft.Course) {
	if in.GraphPlaces == nil {
		in.GraphPlaces = map[int][]float64{}
	}
	in.GraphPlaces[int(ends[0])], in.GraphPlaces[int(ends[1])] = c.Positions[0][:2], c.Positions[len(c.Positions)-1][:2]
	in.chart.Courses = append(in.chart.Courses, c)
}

// Course returns the x and y of each position of the line that an edge of the graph follows from U to V, or nil.
func (in *Instance) Course(edge int) (places [][]float64) {
	if edge < 0 || edge >= len(in.chart.Courses) {
		return nil
	}
	for _, p := range in.chart.Courses[edge].Positions {
		places = append(places, p[:2])
	}
	return places
}

// InDegrees reports whether the places of a graph are longitudes and latitudes.
func (in *Instance) InDegrees() bool { return in.chart.InDegrees }

func (in *Instance) scaleGraph(d *draft.Draft) {
	var leftOut map[int]bool
	scale := scaleOf(d, nil)
	if !scale.fits {
		leftOut = tooDear(d, scale.wanted, in.Terms.Directed || in.Terms.Leaves || in.Terms.Downhill || d.HasPathTerms())
		scale = scaleOf(d, leftOut)
	}
	in.Decimals, in.chart.Courses = scale.places, nil
	in.Graph = &rsmt.Graph{Edges: make([]rsmt.Edge, 0, d.Ends.Len()), Terminals: d.Terminals}
	for i, ends := range d.Ends.All() {
		if leftOut[i] {
			continue
		}
		cost, _ := d.Costs.At(i).At(in.Decimals) // the scale was chosen to fit
		in.Graph.Edges = append(in.Graph.Edges, rsmt.Edge{U: int(ends[0]), V: int(ends[1]), Cost: rsmt.Length(cost)})
		if d.Courses != nil {
			in.addCourse(ends, d.Courses[i])
		}
	}
	in.noteRoundedDetours(termScaleOf(&d.Terms), scale.wanted)
	if len(leftOut) > 0 {
		in.Notes = append(in.Notes, fmt.Sprintf("edges that are closed, or cost more than a whole tree, were left out: %d", len(leftOut)))
	}
	if scale.rounded || scale.places < scale.wanted {
		in.noteRounding("costs", rsmt.Length(d.Ends.Len()))
	}
}

// tooDear returns the closed edges, and those that each cost more than a forest that joins the terminals.
// No shortest tree has them, and they would take the digits that the others need. Where ways are restricted, a forest says nothing.
func tooDear(d *draft.Draft, places int, isRestricted bool) map[int]bool {
	exact := func(n decimal.Number) *big.Int {
		x := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places+int(n.Exp))), nil)
		return x.Mul(x, big.NewInt(n.Digits))
	}
	order, sizes := make([]int, d.Costs.Len()), make([]float64, d.Costs.Len())
	for i, n := range d.Costs.All() {
		order[i], sizes[i] = i, n.Float()
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[a], sizes[b]) })

	// Kruskal's method.
	p, forest := newParts(len(d.Terminals)+2*len(order)), new(big.Int)
	joined := 1 // so many of the first terminals are in one part
	for _, i := range order {
		for joined < len(d.Terminals) && p.of(d.Terminals[joined]) == p.of(d.Terminals[0]) {
			joined++
		}
		if ends := d.Ends.At(i); joined < len(d.Terminals) && p.join(int(ends[0]), int(ends[1])) {
			forest.Add(forest, exact(d.Costs.At(i)))
		}
	}
	dear := map[int]bool{}
	for _, i := range slices.Backward(order) {
		if n := d.Costs.At(i); n != draft.Closed && (isRestricted || exact(n).Cmp(forest) <= 0) {
			break
		}
		dear[i] = true
	}
	return dear
}
