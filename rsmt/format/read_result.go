package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"
	"strconv"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/export"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
	"github.com/steiner/steiner/rsmt/format/internal/parse"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// maxResult is the longest result: more than that of the largest input.
const maxResult = 2000 << 20

// ErrNotResult is the cause when [ReadResults] is given some other kind of file.
var ErrNotResult = errors.New("this is not a result: expected rsmt's JSON, or a PACE or DIMACS solution")

// ReadResults yields the results in r: JSON ones, or the solutions of graphs in
// the PACE or DIMACS format. file names r in messages. An error ends the sequence.
func ReadResults(r io.Reader, file string) iter.Seq2[*Result, error] {
	return func(yield func(*Result, error) bool) {
		s, err := source.Open(r, file)
		if err != nil {
			yield(nil, err)
			return
		}
		defer s.Close()
		head, _ := s.Head()
		switch {
		case !parse.IsJSON(head):
			err = readSolutions(s, func(r *Result) bool { return yield(r, nil) })
		case bytes.Contains(head, []byte(`"status"`)) || bytes.Contains(head, []byte(`"edges"`)):
			err = readJSONResults(s, func(r *Result) bool { return yield(r, nil) })
		default:
			err = s.ErrorAt(0, "%w", ErrNotResult)
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

func readJSONResults(s *source.Source, emit func(*Result) bool) error {
	s.MaxLine = maxResult
	for d := range jsonread.Documents(s) {
		if d.Err != nil {
			return d.Err
		}
		p := resultParser{members: maps.Collect(d.Members())}
		r := p.result()
		if p.err != nil {
			return s.ErrorAt(d.Line, "%w", p.err)
		}
		if !emit(r) {
			return nil
		}
	}
	return s.Err()
}

// A resultParser keeps the first error, and goes on with zeros.
type resultParser struct {
	members map[string]jsonread.Value
	err     error
}

func (p *resultParser) fail(format string, args ...any) {
	p.err = cmp.Or(p.err, fmt.Errorf(format, args...))
}

func (p *resultParser) text(key string) string { return string(p.members[key].Text()) }

func (p *resultParser) result() *Result {
	r := &Result{Instance: Instance{Name: p.text("name")}}
	version, _ := strconv.Atoi(p.text("version")) // 0 is refused below
	switch status := p.text("status"); {
	case p.members["version"] == nil || status == "":
		p.err = ErrNotResult
	case version < 1 || version > export.SceneVersion:
		p.fail("the result has version %s, but this program reads up to version %d", source.Quote(p.members["version"]), export.SceneVersion)
	case status == "error":
		r.Err = errors.New(Printable(p.text("error")))
	case status != "optimal" && status != "feasible":
		p.fail("unknown status %q", status)
	case p.members["length"] == nil || !p.members["edges"].IsList():
		p.fail(`the result lacks "length" or "edges"`)
	default:
		p.readTree(r)
		if status == "feasible" {
			r.Tree.Stopped = rsmt.Reason(cmp.Or(p.text("stopped"), unproven))
		}
	}
	return r
}

// unproven is the reason for a tree whose file gives none.
const unproven = "not stated"

func (p *resultParser) number(v jsonread.Value) decimal.Number {
	n, err := decimal.Parse(v)
	if err == nil && n.Rounded {
		err = decimal.ErrRange
	}
	if err != nil {
		p.fail("%s %w", source.Quote(v), err)
	}
	return n
}

func (p *resultParser) scaled(n decimal.Number, places int) int64 {
	x, ok := n.At(places)
	if !ok {
		p.fail("the result has more digits than 64 bits hold")
	}
	return x
}

func (p *resultParser) integers(list jsonread.Value, dst []int) []int {
	for item := range list.Items() {
		n, err := strconv.Atoi(string(item))
		if err != nil {
			p.fail("%s is not the number of a vertex", source.Quote(item))
		}
		dst = append(dst, n)
	}
	return dst
}

// coordinates adds a list of points to all, and returns the most decimal places among them.
func (p *resultParser) coordinates(points jsonread.Value, dim int, all *draft.List[decimal.Number]) (places int) {
	for point := range points.Items() {
		before := all.Len()
		for c := range point.Items() {
			n := p.number(c)
			all.Add(n)
			places = max(places, n.Places())
		}
		if all.Len()-before != dim {
			p.fail("wrong dimension: %s does not have %d coordinates", source.Quote(point), dim)
		}
	}
	return places
}

func (p *resultParser) readTree(r *Result) {
	t := &rsmt.Tree{Terminals: p.integers(p.members["terminals"], nil), Edges: [][2]int{}}
	var ends []int
	for e := range p.members["edges"].Items() {
		ends = p.integers(e, ends[:0])
		if len(ends) != 2 {
			p.fail("the edge %s does not have two ends", source.Quote(e))
			break
		}
		t.Edges = append(t.Edges, [2]int(ends))
	}
	p.readVertexNames(r)
	if p.members["crs"].IsObject() {
		r.chart.CRS = p.members["crs"].Compact()
	}
	if v := p.members["measured_length"]; v != nil {
		r.chart.Measured = new(p.number(v))
	}
	r.Names, r.Columns = p.members["names"].Texts(), p.members["axes"].Texts()
	w, err := parseWeights(p.members["weights"].Texts())
	r.Units = w.Units
	if err != nil {
		p.fail("%w", err)
	}
	scene, _, err := parse.Scene(p.members)
	err = cmp.Or(err, r.takeCostUnits(&scene))
	if err != nil {
		p.fail("%w", err)
	}
	for _, n := range append(slices.Concat(scene.Boxes()...), lengthsOf(&scene)...) {
		r.Decimals = max(r.Decimals, n.Places())
	}
	lengths := map[string]*rsmt.Length{"length": &t.Length, "lower_bound": &t.LowerBound, "error_bound": &r.ErrorBound}
	for key := range lengths {
		if v := p.members[key]; v != nil {
			r.Decimals = max(r.Decimals, p.number(v).Places()-r.WeightDecimals-r.FactorDecimals)
		}
	}
	for cost := range p.members["costs"].Items() {
		r.Decimals = max(r.Decimals, p.number(cost).Places())
	}
	r.Tree = t
	switch {
	case p.members["vertices"] != nil:
		p.readPoints(r)
	case !scene.IsEmpty():
		p.fail(`the result has a scene, but lacks "vertices"`)
	case p.members["costs"] != nil:
		p.readCosts(r)
	}
	if !scene.IsEmpty() && p.err == nil {
		dim, _ := strconv.Atoi(p.text("dim")) // none fits no box
		if err := cmp.Or((&setting{dim: dim}).complete(&scene), r.scaleScene(&scene, newRuler(r.Decimals, scene.Clearance))); err != nil {
			p.fail("%w", err)
		}
	}
	for key, l := range lengths {
		if v := p.members[key]; v != nil {
			*l = rsmt.Length(p.scaled(p.number(v), r.Units.view().LengthDecimals()))
		}
	}
}

func (p *resultParser) readCosts(r *Result) {
	costs := slices.Collect(p.members["costs"].Items())
	if len(costs) != len(r.Tree.Edges) {
		p.fail("there are %d costs for %d edges", len(costs), len(r.Tree.Edges))
		return
	}
	r.savedEdges = &rsmt.Graph{Terminals: r.Tree.Terminals}
	for i, e := range r.Tree.Edges {
		r.savedEdges.Edges = append(r.savedEdges.Edges, rsmt.Edge{U: e[0], V: e[1], Cost: rsmt.Length(p.scaled(p.number(costs[i]), r.Decimals))})
	}
}

func (p *resultParser) readVertexNames(r *Result) {
	for key, name := range p.members["vertex_names"].Members() {
		if r.GraphNames == nil {
			r.GraphNames = map[int]string{}
		}
		v, err := strconv.Atoi(key)
		if err != nil {
			p.fail("%q is not the number of a vertex", key)
		}
		r.GraphNames[v] = string(name.Text())
	}
}

func (p *resultParser) readPoints(r *Result) {
	dim, err := strconv.Atoi(p.text("dim"))
	if err != nil || dim < 1 || dim > hanan.MaxDim || r.Weights != nil && len(r.Weights) != dim {
		p.fail(`"dim" must be from 1 to %d, and match any weights`, hanan.MaxDim)
		return
	}
	var all draft.List[decimal.Number]
	r.Decimals = max(r.Decimals, p.coordinates(p.members["vertices"], dim, &all))
	vertices := all.Len() / dim
	for b := range p.members["obstacles"].Items() {
		r.Decimals = max(r.Decimals, p.coordinates(b, dim, &all))
	}
	if p.err != nil {
		return
	}
	ruler := ruler{places: r.Decimals}
	points := ruler.points(&all, dim)
	if ruler.err != nil {
		p.fail("the result has more digits than 64 bits hold")
	}
	r.Tree.Vertices = points[:vertices:vertices]
	for corners := points[vertices:]; len(corners) >= 2; corners = corners[2:] {
		r.Obstacles = append(r.Obstacles, rsmt.Box{Lo: corners[0], Hi: corners[1]})
	}
	for _, v := range r.Tree.Terminals {
		if v < 0 || v >= vertices {
			p.fail("missing terminal: there is no vertex %d", v)
			return
		}
		r.Points = append(r.Points, points[v])
	}
}
