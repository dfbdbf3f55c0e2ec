package rsmt_test

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/testdata/oracle"
)

func termsOf(t oracle.Terms) rsmt.Terms {
	return rsmt.Terms{Source: t.Source, Prizes: t.Prizes, Downhill: t.Downhill, Directed: t.Directed, Leaves: t.Leaves}
}

func problemInGraph(n *oracle.Network) *rsmt.Problem {
	p := &rsmt.Problem{Graph: new(rsmt.Graph), Terms: termsOf(n.Terms)}
	for _, e := range n.Edges {
		p.Graph.Edges = append(p.Graph.Edges, rsmt.Edge{U: int(e.U), V: int(e.V), Cost: e.Cost})
	}
	for _, v := range n.Terminals {
		p.Graph.Terminals = append(p.Graph.Terminals, int(v))
	}
	return p
}

// solveAs returns nil if there is rightly no tree.
func solveAs(t *rapid.T, p *rsmt.Problem, want rsmt.Length) *rsmt.Tree {
	tree, err := p.Solve(context.Background(), rsmt.Options{Threads: 1})
	if want > rsmt.MaxLength {
		if err == nil || strings.Contains(err.Error(), "internal") {
			t.Fatalf("there is no tree, but got %+v, %v", tree, err)
		}
		return nil
	}
	if err != nil || tree.Length != want || !tree.Optimal() {
		t.Fatalf("got %+v, %v; want %d", tree, err, want)
	}
	if err := p.Verify(tree); err != nil {
		t.Fatal(err)
	}
	again, _ := p.Solve(context.Background(), rsmt.Options{Threads: 2})
	again.Stats = tree.Stats
	if !reflect.DeepEqual(again, tree) {
		t.Fatalf("two threads give %+v, and one %+v", again, tree)
	}
	for name, corrupt := range termCorruptions {
		q, wrong := *p, cloneWithTerms(tree)
		q.Prizes = slices.Clone(p.Prizes)
		if corrupt(&q, wrong) && q.Verify(wrong) == nil {
			t.Fatalf("verify accepts a tree with %s: %+v", name, wrong)
		}
	}
	return tree
}

func cloneWithTerms(t *rsmt.Tree) *rsmt.Tree {
	c := *t
	c.Terminals, c.Edges, c.LeftOut, c.Paths = slices.Clone(t.Terminals), slices.Clone(t.Edges), slices.Clone(t.LeftOut), slices.Clone(t.Paths)
	return &c
}

// Each reports whether it applies.
var termCorruptions = map[string]func(*rsmt.Problem, *rsmt.Tree) bool{
	"the prizes left out of its cost": func(_ *rsmt.Problem, t *rsmt.Tree) bool {
		lost := t.Parts.Prizes
		t.Length, t.LowerBound, t.Parts = t.Parts.Wire, 0, rsmt.Parts{}
		return lost > 0
	},
	"wire counted as a prize": func(_ *rsmt.Problem, t *rsmt.Tree) bool {
		t.Parts.Wire--
		t.Parts.Prizes++
		return true
	},
	"a path that is too long": func(_ *rsmt.Problem, t *rsmt.Tree) bool {
		for i := range t.Paths[:min(len(t.Paths), 1)] {
			t.Paths[i]++
		}
		return t.Paths != nil
	},
	"a required terminal left out": func(p *rsmt.Problem, t *rsmt.Tree) bool {
		for _, terminal := range t.LeftOut {
			p.Prizes[terminal] = rsmt.Required
		}
		return t.LeftOut != nil
	},
	"its source left out": func(p *rsmt.Problem, t *rsmt.Tree) bool {
		if t.LeftOut != nil {
			p.Source, t.Paths = &t.LeftOut[0], nil
		}
		return t.LeftOut != nil
	},
	"a claim to a prize that it does not reach": func(p *rsmt.Problem, t *rsmt.Tree) bool {
		if t.LeftOut == nil {
			return false
		}
		t.Length, t.LowerBound, t.Parts, t.Paths = t.Length-p.Prizes[t.LeftOut[0]], 0, rsmt.Parts{}, nil
		if p.Graph != nil {
			t.Terminals[t.LeftOut[0]] = p.Graph.Terminals[t.LeftOut[0]]
		}
		t.LeftOut = t.LeftOut[1:]
		return true
	},
	"a terminal both met and left out": func(p *rsmt.Problem, t *rsmt.Tree) bool {
		if p.Prizes == nil || t.Edges == nil || len(t.Terminals) == 0 || t.Terminals[0] < 0 {
			return false
		}
		isOnAnEdge := slices.ContainsFunc(t.Edges, func(e [2]int) bool { return e[0] == t.Terminals[0] || e[1] == t.Terminals[0] })
		p.Prizes[0], t.Terminals[0], t.LeftOut, t.Paths = 0, -1, append([]int{0}, t.LeftOut...), nil
		return isOnAnEdge
	},
	"an edge missing": func(_ *rsmt.Problem, t *rsmt.Tree) bool {
		hasEdges := len(t.Edges) > 0
		t.Edges = t.Edges[min(len(t.Edges), 1):]
		return hasEdges
	},
	"an arc turned around": func(p *rsmt.Problem, t *rsmt.Tree) bool {
		for i, e := range t.Edges[:min(len(t.Edges), 1)] {
			t.Edges[i] = [2]int{e[1], e[0]}
		}
		return p.Directed && len(t.Edges) > 0
	},
}

// A tree that is valid under harder terms can cost no less than their optimum.
func TestGraphsUnderTermsAgreeWithTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := oracle.DrawNetwork(t)
		tree := solveAs(t, problemInGraph(n), n.Optimum())
		if tree == nil {
			return
		}
		tree.Paths = nil
		if n.Leaves {
			n.Source, n.Directed = new(rapid.IntRange(0, len(n.Terminals)-1).Draw(t, "source")), true
		}
		n.Leaves = true
		if problemInGraph(n).Verify(tree) == nil && n.Optimum() > tree.Length {
			t.Fatalf("verify accepts %+v in %+v", tree, n)
		}
	})
}

func TestScenesUnderTermsAgreeWithTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := oracle.DrawScene(t)
		terms := s.DrawTerms(t)
		p := &rsmt.Problem{Points: s.Points, Scene: &s.Scene, Weights: s.Weights, Obstacles: s.Obstacles, Terms: termsOf(terms)}
		tree := solveAs(t, p, s.OptimumUnder(terms))
		if tree == nil || len(s.Points) == 0 {
			return
		}
		terms.Source, terms.Downhill = new(rapid.IntRange(0, len(s.Points)-1).Draw(t, "source")), true
		p.Terms, tree.Paths = termsOf(terms), nil
		if p.Verify(tree) == nil && s.OptimumUnder(terms) > tree.Length {
			t.Fatalf("verify accepts %+v as drained to %d", tree, *terms.Source)
		}
	})
}

func TestASourceAloneChangesNoTree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.SmallPoints(t, 2, 7)
		plain, _ := rsmt.Solve(context.Background(), points, rsmt.Options{})
		p := rsmt.Problem{Points: points, Terms: rsmt.Terms{Source: new(1)}}
		tree, err := p.Solve(context.Background(), rsmt.Options{})
		if err != nil || !slices.Equal(tree.Edges, plain.Edges) || tree.Paths[1] != 0 || tree.Paths[0] < points[0].Distance(points[1]) {
			t.Fatalf("got %+v, %v; without a source %+v", tree, err, plain)
		}
	})
}

func TestWrongTermsAreNamed(t *testing.T) {
	points := []rsmt.Point{{0, 5}, {4, 7}, {9, 2}}
	path := &rsmt.Graph{Edges: []rsmt.Edge{{U: 1, V: 2, Cost: 1}, {U: 3, V: 2, Cost: 1}}, Terminals: []int{1, 2, 3}}
	for want, p := range map[string]rsmt.Problem{
		"the prize of point 2 is negative":   {Points: points, Terms: rsmt.Terms{Prizes: []rsmt.Length{1, -1, 1}}},
		"there are 2 prizes for 3 terminals": {Points: points, Terms: rsmt.Terms{Prizes: []rsmt.Length{1, 1}}},
		"the prizes sum to more":             {Points: points, Terms: rsmt.Terms{Prizes: []rsmt.Length{rsmt.MaxLength, 1, 0}}},
		"the source, 3, is no terminal":      {Points: points, Terms: rsmt.Terms{Source: new(3)}},
		"point 3":                            {Points: points, Terms: rsmt.Terms{Downhill: true}},
		"for graphs, not points":             {Points: points, Terms: rsmt.Terms{Leaves: true}},
		"downhill is for points":             {Graph: path, Terms: rsmt.Terms{Downhill: true}},
		"terminal 3":                         {Graph: path, Terms: rsmt.Terms{Directed: true}},
		errors.ErrUnsupported.Error():        {Points: points, Terms: rsmt.Terms{Bend: 1}},
	} {
		_, err := p.Solve(context.Background(), rsmt.Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}
