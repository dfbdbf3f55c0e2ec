// Package graph reads the formats of Steiner problems in graphs, which may also hold plain points.
package graph

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// A tally is a count that a file declares.
type tally struct{ count, line int }

// stp is the state of one instance of a SteinLib or PACE file.
type stp struct {
	*source.Words
	draft.Draft
	section                       string
	nodes, edges, arcs, terminals tally
	isArc                         []bool // by edge, up to the last that is one
	roots                         []int
	nodeOf                        []int // of each point
	coordinateErr                 error // matters only if there are no edges
}

// STP reads SteinLib files, of graphs or of points, and PACE files.
func STP(s *source.Source, emit draft.Emit) error {
	w := &source.Words{Source: s, HasComments: true}
	var p *stp
	finish := func() bool {
		done := p
		p = nil
		if done != nil && done.Err == nil {
			done.Err = done.finish()
		}
		return done == nil || emit(&done.Draft)
	}
	for w.NextUnless(func(line []byte) bool { return p != nil && p.takePlainEdge(line) }) {
		if first, last := w.Is(0, "33D32945"), w.Is(0, "EOF"); first || last {
			w.Mark(ledger.Frame)
			if !finish() {
				return nil
			}
			continue
		}
		if p == nil {
			p = &stp{Words: w}
		}
		if p.Err == nil {
			p.Err = w.Place(p.read())
		}
	}
	if s.Err() == nil {
		finish()
	}
	return s.Err()
}

var errObstacles = errors.New("obstacles in an STP file are not supported; give them with --obstacles")

// unsupported names the kinds of problem that SteinLib's other keywords stand for.
var unsupported = map[string]string{
	"aa":             "two-way directed",
	"maximumdegrees": "degree-constrained", "md": "degree-constrained", "hoplimit": "hop-constrained",
	"nodeweights": "node-weighted", "nw": "node-weighted", "groups": "group", "g": "group",
}

func (p *stp) read() error {
	switch {
	case p.section == "graph" && p.Is(0, "E"):
		return p.readEdge()
	case p.section == "graph" && p.Is(0, "A"):
		return p.readArc()
	case p.Is(0, "SECTION") && len(p.Fields) > 1:
		p.Mark(ledger.Frame)
		p.section = strings.ToLower(string(p.Fields[1]))
		if err := refuse(p.section); err != nil || slices.Contains(knownSections, p.section) {
			return err
		}
		return fmt.Errorf("section %s is not known, and may change the problem; remove it if it does not", source.Quote(p.Fields[1]))
	case p.Is(0, "END"):
		p.Mark(ledger.Frame)
		p.section = ""
	case p.section == "obstacles":
		return errObstacles
	case p.section == "":
		return fmt.Errorf("expected SECTION or EOF, but found %s", source.Quote(p.Text))
	case p.section == "comment" || p.section == "comments":
		p.Mark(ledger.Comment)
		if p.Is(0, "Name") {
			p.Name = string(bytes.Trim(p.After(), `"`))
		}
	case p.section == "coordinates" && p.Costs.Len() == 0:
		if p.coordinateErr == nil {
			p.coordinateErr = p.Place(p.readPoint())
		}
	case p.section == "coordinates" && len(p.Fields) > 2:
		p.Mark(ledger.Unused)
		if v, err := p.vertex(p.Fields[1]); err == nil {
			p.AddPlace(int(v), p.Fields[2:])
		}
	case p.section == "presolve" && p.Is(0, "Fixed"):
		return p.readFixed()
	case p.section == "graph" || p.section == "terminals":
		return p.readEntry()
	default:
		p.Mark(ledger.Unused)
	}
	return nil
}

// knownSections are those that we read, or that leave the problem as it is.
var knownSections = strings.Fields("comment comments graph terminals coordinates obstacles presolve tree drawing solution solutions run finalsolution")

// readFixed reads the cost of the edges that a presolver has contracted.
func (p *stp) readFixed() (err error) {
	p.Fixed, err = decimal.Parse(p.After())
	if err != nil {
		err = fmt.Errorf("the fixed cost %s %w", source.Quote(p.After()), err)
	}
	return err
}

func refuse(keyword string) error {
	if kind := unsupported[keyword]; kind != "" {
		return fmt.Errorf("this is a %s Steiner problem, which is not supported", kind)
	}
	return nil
}

func (p *stp) readEntry() (err error) {
	keyword := strings.ToLower(string(p.Fields[0]))
	if err := refuse(keyword); err != nil {
		return err
	}
	declare := func(t *tally, limit int) {
		p.Mark(ledger.Count)
		t.line = p.Words.Line
		t.count, err = source.Whole(p.After(), string(p.Fields[0]), limit)
	}
	switch keyword {
	case "nodes":
		declare(&p.nodes, draft.MaxNodes)
	case "edges":
		declare(&p.edges, draft.MaxEdges)
		p.Ends.Reserve(p.edges.count)
		p.Costs.Reserve(p.edges.count)
	case "terminals":
		declare(&p.terminals, draft.MaxPoints)
	case "arcs":
		declare(&p.arcs, draft.MaxEdges)
	case "t", "tp", "root", "rootp":
		return p.readTerminal(keyword)
	case "obstacles":
		if string(p.After()) != "0" {
			return errObstacles
		}
	default:
		return fmt.Errorf("%s has no meaning in section %s", source.Quote(p.Fields[0]), p.section)
	}
	return err
}

func (p *stp) readTerminal(keyword string) error {
	fields, form := 2, "a vertex"
	if keyword == "tp" {
		fields, form = 3, "a vertex and its prize"
	}
	switch {
	case len(p.Fields) > fields && keyword == "t":
		return errors.New("the terminal has a second number; in a prize-collecting problem, its line begins with TP")
	case len(p.Fields) != fields:
		return fmt.Errorf("expected %s and %s, but found %s", p.Fields[0], form, source.Quote(p.Text))
	case len(p.Terminals)+len(p.roots) == draft.MaxPoints:
		return fmt.Errorf("the terminals are past the limit of %d", draft.MaxPoints)
	}
	v, err := p.vertex(p.Fields[1])
	if strings.HasPrefix(keyword, "root") {
		p.roots, p.IsRooted = append(p.roots, int(v)), p.IsRooted || keyword == "rootp"
		return err
	}
	if keyword == "tp" && err == nil {
		var prize decimal.Number
		prize, err = draft.Prize.Parse(p.Fields[2], decimal.Parse)
		p.Set(draft.Prize, len(p.Terminals), prize)
	}
	p.Terminals = append(p.Terminals, int(v))
	return err
}

// readArc passes over a fourth number, which SteinLib's directed graphs have.
func (p *stp) readArc() error {
	const withExtra = 5
	if len(p.Fields) == withExtra {
		p.Fields = p.Fields[:withExtra-1]
		if p.Notes == nil {
			p.Note("the fourth number of each arc was left out")
		}
	}
	p.isArc = append(append(p.isArc, make([]bool, p.Costs.Len()-len(p.isArc))...), true)
	return p.readEdge()
}

// checkEdges compares them with their counts, of which Edges may include the arcs.
func (p *stp) checkEdges() error {
	arcs := len(slices.DeleteFunc(slices.Clone(p.isArc), func(isArc bool) bool { return !isArc }))
	if p.arcs.line == 0 {
		return p.agree(p.edges, "Edges", p.Costs.Len())
	}
	return cmp.Or(p.agree(p.arcs, "Arcs", arcs), p.agree(p.edges, "Edges", p.Costs.Len()-arcs))
}

// directEdges makes two arcs of each edge, in a graph that has arcs.
func (p *stp) directEdges() error {
	p.Directed = p.isArc != nil
	for i, count := 0, p.Costs.Len(); i < count && p.Directed; i++ {
		if i < len(p.isArc) && p.isArc[i] {
			continue
		}
		if err := p.AddEdge([2]int32{p.Ends.At(i)[1], p.Ends.At(i)[0]}, p.Costs.At(i)); err != nil {
			return p.Errorf("%w", err)
		}
	}
	return nil
}

func (p *stp) agree(t tally, keyword string, found int) error {
	if t.line > 0 && t.count != found {
		return p.ErrorAt(t.line, "%s is %d, but %d are listed", keyword, t.count, found)
	}
	return nil
}

func (p *stp) vertex(field []byte) (int32, error) {
	v, err := source.Whole(field, "the vertex", draft.MaxNodes)
	if err == nil && p.nodes.line > 0 && v > p.nodes.count {
		err = fmt.Errorf("there is no vertex %d, as Nodes is %d", v, p.nodes.count)
	}
	return int32(v), err
}

func (p *stp) readEdge() error {
	if len(p.Fields) == 3 {
		return errors.New("the edge has no cost; problems with weights only on their vertices, such as the maximum-weight connected subgraph, are not supported")
	}
	if len(p.Fields) != 4 {
		return fmt.Errorf("expected %s, two vertices and a cost, but found %s", p.Fields[0], source.Quote(p.Text))
	}
	if p.Costs.Len() == draft.MaxEdges {
		return fmt.Errorf("the edges are past the limit of %d", draft.MaxEdges)
	}
	var ends [2]int32
	for i := range ends {
		var err error
		ends[i], err = p.vertex(p.Fields[1+i])
		if err != nil {
			return err
		}
	}
	cost, err := decimal.Parse(p.Fields[3])
	if err != nil && draft.IsClosed(p.Fields[3], err) {
		cost, err = draft.Closed, nil
	}
	if err == nil && cost.Digits < 0 {
		err = errors.New("is negative")
	}
	if err != nil {
		return fmt.Errorf("the cost %s %w", source.Quote(p.Fields[3]), err)
	}
	p.Ends.Add(ends)
	p.Costs.Add(cost)
	return nil
}

// takePlainEdge is a short cut for nearly every line of a graph: "E" and three
// short whole numbers, with single spaces. It leaves all else to readEdge.
func (p *stp) takePlainEdge(line []byte) bool {
	if len(line) < len("E 1 2 3") || line[0] != 'E' || line[1] != ' ' || p.section != "graph" || p.Costs.Len() == draft.MaxEdges {
		return false
	}
	var numbers [3]int
	at, digits := 0, 0
	for _, c := range line[2:] {
		switch {
		case c-'0' <= 9 && digits < 9:
			numbers[at], digits = 10*numbers[at]+int(c-'0'), digits+1
		case c == ' ' && digits > 0 && at < 2:
			at, digits = at+1, 0
		default:
			return false
		}
	}
	if at < 2 || digits == 0 || max(numbers[0], numbers[1]) > p.nodes.count {
		return false
	}
	p.Ends.Add([2]int32{int32(numbers[0]), int32(numbers[1])})
	p.Costs.Add(decimal.Number{Digits: int64(numbers[2])})
	return true
}

func (p *stp) readPoint() error {
	tag := p.Fields[0]
	if len(bytes.Trim(tag, "Dd")) > 0 || len(p.Fields) != len(tag)+2 {
		return fmt.Errorf("expected a D for each axis, a node and that many coordinates, but found %s", source.Quote(p.Text))
	}
	node, err := p.vertex(p.Fields[1])
	if err != nil {
		return err
	}
	p.nodeOf = append(p.nodeOf, int(node))
	if len(p.nodeOf) == 1 {
		p.Line = p.Words.Line
		p.NameFields(len(tag), ledger.Column{Title: "tag", Role: ledger.Frame}, ledger.Column{Title: "node", Role: ledger.Index})
	}
	return p.AddPoint(p.Fields[2:])
}

func (p *stp) finish() error {
	if p.section != "" {
		return p.Errorf("section %s has no END; the file may be truncated", p.section)
	}
	miscounted := p.agree(p.terminals, "Terminals", len(p.Terminals))
	p.addRoots()
	if p.terminals.count == len(p.Terminals) { // the count may include a root
		miscounted = nil
	}
	if err := cmp.Or(p.checkEdges(), miscounted); err != nil {
		return err
	}
	p.IsGraph = p.Costs.Len() > 0 || len(p.nodeOf) == 0 && p.coordinateErr == nil
	if p.IsGraph {
		if len(p.Terminals) == 0 {
			return p.Errorf("there are neither terminals nor points")
		}
		return p.directEdges()
	}
	if p.IsRooted {
		p.SourcePlace = strconv.Itoa(slices.Index(p.Terminals, *p.Root))
	}
	if err := cmp.Or(p.coordinateErr, p.agree(p.nodes, "Nodes", p.Points())); err != nil || len(p.Terminals) == 0 {
		return err
	}
	return p.keepTerminals()
}

// addRoots makes required terminals of the roots, as SCIP-Jack does.
func (p *stp) addRoots() {
	if p.roots == nil {
		return
	}
	p.Root = &p.roots[0]
	roots := slices.Compact(slices.Sorted(slices.Values(p.roots)))
	for terminal, v := range p.Terminals[:len(p.Lists[draft.Prize])] {
		if _, isRoot := slices.BinarySearch(roots, v); isRoot {
			p.Lists[draft.Prize][terminal] = draft.Blank
		}
	}
	listed := slices.Sorted(slices.Values(p.Terminals))
	for _, root := range roots {
		if _, found := slices.BinarySearch(listed, root); !found {
			p.Terminals = append(p.Terminals, root)
		}
	}
}

// keepTerminals drops the points that a Terminals section leaves out.
func (p *stp) keepTerminals() error {
	pointOf := make(map[int]int, len(p.nodeOf))
	for point, node := range p.nodeOf {
		pointOf[node] = point
	}
	var kept draft.List[decimal.Number]
	for _, t := range p.Terminals {
		point, known := pointOf[t]
		if !known {
			return p.ErrorAt(p.terminals.line, "terminal %d has no coordinates", t)
		}
		for axis := range p.Dim {
			kept.Add(p.Coords.At(point*p.Dim + axis))
		}
	}
	p.Coords = kept
	return nil
}
