package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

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
		r, err := readResult(d.Value)
		if err != nil {
			return s.ErrorAt(d.Line, "%w", err)
		}
		if !emit(r) {
			return nil
		}
	}
	return s.Err()
}

// A savedResult is the JSON of one, but for its scene.
type savedResult struct {
	Version     int                   `json:"version"`
	Name        string                `json:"name"`
	Status      string                `json:"status"`
	Stopped     string                `json:"stopped"`
	Error       string                `json:"error"`
	Dim         int                   `json:"dim"`
	Length      *decimal.Number       `json:"length"`
	LowerBound  decimal.Number        `json:"lower_bound"`
	ErrorBound  decimal.Number        `json:"error_bound"`
	Measured    *decimal.Number       `json:"measured_length"`
	Vertices    [][]decimal.Number    `json:"vertices"`
	Obstacles   [][2][]decimal.Number `json:"obstacles"`
	Terminals   []int                 `json:"terminals"`
	Edges       [][2]int              `json:"edges"`
	Costs       []decimal.Number      `json:"costs"`
	Names       []string              `json:"names"`
	Axes        []string              `json:"axes"`
	VertexNames map[int]string        `json:"vertex_names"`
	savedTerms
}

// unproven is the reason for a tree whose file gives none.
const unproven = "not stated"

func readResult(text jsonread.Value) (*Result, error) {
	if text.Member("version") == nil || text.Member("status") == nil {
		return nil, ErrNotResult
	}
	var saved savedResult
	err := jsonread.Decode(text, &saved)
	r := &Result{Instance: Instance{Name: saved.Name}}
	switch {
	case saved.Version < 1 || saved.Version > export.LastVersion:
		return nil, fmt.Errorf("the result has version %s, but this program reads up to version %d", source.Quote(text.Member("version")), export.LastVersion)
	case err != nil:
		return nil, err
	case saved.Status == "error":
		r.Err = errors.New(Printable(saved.Error))
		return r, nil
	case saved.Status != "optimal" && saved.Status != "feasible":
		return nil, fmt.Errorf("unknown status %q", saved.Status)
	case saved.Length == nil || saved.Edges == nil:
		return nil, errors.New(`the result lacks "length" or "edges"`)
	}
	r.Tree = &rsmt.Tree{Terminals: saved.Terminals, Edges: saved.Edges}
	if err := saved.readTerms(r, text); err != nil {
		return nil, err
	}
	if saved.Status == "feasible" {
		r.Tree.Stopped = rsmt.Reason(cmp.Or(saved.Stopped, unproven))
	}
	r.Names, r.Columns, r.GraphNames, r.chart.Measured = saved.Names, saved.Axes, saved.VertexNames, saved.Measured
	if crs := text.Member("crs"); crs.IsObject() {
		r.chart.CRS = crs.Compact()
	}
	members := map[string]jsonread.Value{}
	for _, key := range parse.SceneKeys {
		members[key] = text.Member(key)
	}
	w, errWeights := parseWeights(text.Member("weights").Texts())
	r.Units = w.Units
	scene, _, err := parse.Scene(members)
	if err := cmp.Or(errWeights, err, r.takeCostUnits(&scene)); err != nil {
		return nil, err
	}
	return r, saved.scale(r, &scene)
}

// scale gives r the numbers, with as many decimal places as they need.
func (saved *savedResult) scale(r *Result, scene *draft.Scene) error {
	places := saved.Vertices
	for _, out := range saved.LeftOut {
		if out.Point != nil {
			places = append(places, out.Point)
		}
	}
	for _, corners := range saved.Obstacles {
		places = append(places, corners[:]...)
	}
	for _, numbers := range append(places, saved.Costs, lengthsOf(scene), slices.Concat(scene.Boxes()...)) {
		for _, n := range numbers {
			r.Decimals = max(r.Decimals, n.Places())
		}
	}
	r.Decimals = max(r.Decimals, max(saved.Length.Places(), saved.LowerBound.Places(), saved.ErrorBound.Places(), saved.termPlaces())-r.WeightDecimals-r.FactorDecimals)
	ruler, t := newRuler(r.Decimals, scene.Clearance), r.Tree
	length := func(n decimal.Number) rsmt.Length {
		return rsmt.Length(ruler.scaled(n, r.lengthDecimals()))
	}
	t.Length, t.LowerBound, r.ErrorBound = length(*saved.Length), length(saved.LowerBound), length(saved.ErrorBound)
	if err := saved.scaleTerms(r, len(t.Terminals)+len(scene.Shapes), length); err != nil {
		return err
	}
	switch {
	case saved.Vertices != nil:
		err := cmp.Or(saved.scalePoints(r, places, ruler), (&setting{dim: saved.Dim}).complete(scene))
		if err != nil {
			return err
		}
		return cmp.Or(r.scaleScene(scene, ruler), ruler.err)
	case !scene.IsEmpty():
		return errors.New(`the result has a scene, but lacks "vertices"`)
	case saved.Costs == nil:
	case len(saved.Costs) != len(t.Edges):
		return fmt.Errorf("there are %d costs for %d edges", len(saved.Costs), len(t.Edges))
	default:
		r.savedEdges = &rsmt.Graph{Terminals: saved.graphTerminals(t)}
		for i, e := range t.Edges {
			r.savedEdges.Edges = append(r.savedEdges.Edges, rsmt.Edge{U: e[0], V: e[1], Cost: rsmt.Length(ruler.scaled(saved.Costs[i], r.Decimals))})
		}
	}
	return ruler.err
}

// scalePoints takes the vertices, the points that are left out, and then the corners of the obstacles.
func (saved *savedResult) scalePoints(r *Result, places [][]decimal.Number, ruler *ruler) error {
	if saved.Dim < 1 || saved.Dim > hanan.MaxDim || r.Weights != nil && len(r.Weights) != saved.Dim {
		return fmt.Errorf(`"dim" must be from 1 to %d, and match any weights`, hanan.MaxDim)
	}
	var all draft.List[decimal.Number]
	for _, place := range places {
		if len(place) != saved.Dim {
			return fmt.Errorf("wrong dimension: %v does not have %d coordinates", place, saved.Dim)
		}
		for _, n := range place {
			all.Add(n)
		}
	}
	points, vertices := ruler.points(&all, saved.Dim), len(saved.Vertices)
	r.Tree.Vertices = points[:vertices:vertices]
	rest := points[vertices:]
	for terminal, v := range r.Tree.Terminals {
		switch {
		case r.Tree.LeavesOut(terminal):
			r.Points, rest = append(r.Points, rest[0]), rest[1:]
		case v < 0 || v >= vertices:
			return fmt.Errorf("missing terminal: there is no vertex %d", v)
		default:
			r.Points = append(r.Points, points[v])
		}
	}
	for corners := range slices.Chunk(rest, 2) {
		r.Obstacles = append(r.Obstacles, rsmt.Box{Lo: corners[0], Hi: corners[1]})
	}
	return nil
}
