package gis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
)

// Draft returns the graph whose terminals are some vertices by name, and then some sites. Each edge is a piece
// of a line between two nodes, or a drop from a line to a site, which costs so many times its length.
func (n *Network) Draft(named []draft.Terminal, layers []*Sites, dropCost decimal.Number) (*draft.Draft, error) {
	var sites []*site
	for _, layer := range layers {
		if err := n.checkSystem(layer); err != nil {
			return nil, err
		}
		sites = append(sites, layer.all...)
	}
	if sites != nil {
		if err := n.tie(sites); err != nil {
			return nil, err
		}
	}
	for _, t := range named {
		if v := n.vertexNamed(t.Name); v != nil {
			v.isNode = true
		}
	}
	for _, s := range n.streets {
		if err := n.prepare(s); err != nil {
			return nil, err
		}
	}
	for _, s := range n.streets {
		if err := n.addStreet(s); err != nil {
			return nil, fmt.Errorf("feature %d: %w", s.number, err)
		}
	}
	for _, t := range named {
		if v := n.vertexNamed(t.Name); v != nil {
			n.draft.AddTerminalAt(n.numberOf(v), t)
		} else {
			n.draft.AddTerminal(t)
		}
	}
	return n.draft, n.addDrops(sites, dropCost)
}

// prepare makes nodes of the ends of a street's lines. Between named ends, its lines are one, though a gap has no length.
func (n *Network) prepare(s *street) error {
	if !n.NamesEnds() {
		for _, line := range s.lines {
			line[0].isNode, line[len(line)-1].isNode = true, true
		}
		return nil
	}
	whole := slices.Concat(s.lines...)
	isCut := slices.ContainsFunc(whole[1:len(whole)-1], func(p stop) bool { return p.isNode })
	for i, line := range s.lines[1:] {
		if before := s.lines[i]; isCut && before[len(before)-1].at != line[0].at {
			return fmt.Errorf("feature %d has parts that do not follow one another, so it cannot be cut between its ends; split it", s.number)
		}
	}
	return nil
}

func (n *Network) numberOf(v *vertex) int32 {
	if v.number == nil {
		v.number = new(n.draft.NewVertex(v.name.String()))
	}
	return *v.number
}

// A piece is a part of a street between two nodes.
type piece struct {
	ends      [2]*vertex
	positions []draft.Position
	reach     float64 // the length of the street up to its end
}

func (n *Network) piecesOf(s *street) (pieces []piece) {
	var p piece
	for _, line := range s.lines {
		for i, next := range line {
			if i > 0 {
				p.reach += distance(line[i-1].at, next.at, n.draft.InDegrees)
			}
			if i == 0 && !n.NamesEnds() || p.positions == nil {
				p.ends[0], p.positions = next.vertex, []draft.Position{next.at}
				continue
			}
			p.ends[1], p.positions = next.vertex, append(p.positions, next.at)
			if next.isNode {
				pieces = append(pieces, p)
				p.ends[0], p.positions = next.vertex, []draft.Position{next.at}
			}
		}
	}
	return pieces
}

func (n *Network) addStreet(s *street) error {
	pieces := n.piecesOf(s)
	if pieces == nil {
		return nil
	}
	s.Pieces, n.length = len(pieces), n.length+pieces[len(pieces)-1].reach
	length, err := rounded(pieces[len(pieces)-1].reach)
	if err != nil {
		return err
	}
	costs, lengths := share(*cmp.Or(s.cost, &length), pieces), share(length, pieces)
	for i, p := range pieces {
		n.draft.Courses = append(n.draft.Courses, draft.Course{Feature: &s.Feature, Positions: p.positions, Length: lengths[i]})
		if err := n.draft.AddEdge([2]int32{n.numberOf(p.ends[0]), n.numberOf(p.ends[1])}, costs[i]); err != nil {
			return err
		}
	}
	return nil
}

func rounded(length float64) (decimal.Number, error) {
	n, err := decimal.Parse(strconv.AppendFloat(nil, length, 'f', draft.LengthPlaces, 64))
	if err != nil {
		err = fmt.Errorf("the length %g %w", length, err)
	}
	return n, err
}

// share divides an amount among pieces by their lengths. It rounds their running sum, so that they add up to it exactly.
func share(amount decimal.Number, pieces []piece) []decimal.Number {
	const leastUnits = 10_000
	shares := slices.Repeat([]decimal.Number{amount}, len(pieces))
	if len(pieces) == 1 || amount == draft.Closed {
		return shares
	}
	places, whole := amount.Places(), amount.Digits
	for ; 0 < whole && whole < math.MaxInt64/10 && (places < draft.LengthPlaces || whole < leastUnits); places++ {
		whole *= 10
	}
	given, length := int64(0), pieces[len(pieces)-1].reach
	for i, p := range pieces {
		sum := whole
		if p.reach < length {
			sum = min(int64(math.Round(float64(whole)*p.reach/length)), whole)
		}
		shares[i], given = decimal.New(sum-given, places), sum
	}
	return shares
}

func (n *Network) addDrops(sites []*site, dropCost decimal.Number) error {
	d, longest, farthest := n.draft, -1.0, ""
	for _, s := range sites {
		way := distance(s.foot.at, s.at, d.InDegrees)
		if way > longest {
			longest, farthest = way, s.Name
		}
		length, lengthErr := rounded(way)
		cost, costErr := rounded(length.Float() * dropCost.Float())
		ends := [2]int32{n.numberOf(s.foot.vertex), d.NewVertex(s.Name)}
		if err := cmp.Or(lengthErr, costErr, d.AddEdge(ends, cost)); err != nil {
			return fmt.Errorf("the drop to %q: %w", s.Name, err)
		}
		positions := []draft.Position{s.foot.at, s.at}
		if s.foot.at[2] == draft.NoHeight || s.at[2] == draft.NoHeight {
			positions = []draft.Position{placeOf(s.foot.at), placeOf(s.at)}
		}
		d.AddTerminalAt(ends[1], s.Terminal)
		d.Courses = append(d.Courses, draft.Course{Feature: &s.Feature, Positions: positions, Length: length})
	}
	if sites == nil {
		return nil
	}
	isPlain := dropCost == decimal.One
	if isPlain && !d.CostIsLength {
		d.Note("each drop costs its length, though the lines do not; --drop-cost gives the price of a unit")
	}
	d.CostIsLength = d.CostIsLength && isPlain
	d.Note("each point was tied to the nearest line; the longest drop is %.1f%s, to %q", longest, n.unit(" m"), farthest)
	if longest > n.length {
		d.Note("that drop is longer than all the lines together; are the points in the lines' coordinate system?")
	}
	return nil
}
