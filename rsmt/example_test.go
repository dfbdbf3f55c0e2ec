package rsmt_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/steiner/steiner/rsmt"
)

func ExampleSolve() {
	tree, err := rsmt.Solve(context.Background(), []rsmt.Point{{0, 0}, {10, 0}, {5, 10}}, rsmt.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Length, tree.Optimal())
	for _, e := range tree.Edges {
		fmt.Println(tree.Vertices[e[0]], tree.Vertices[e[1]])
	}
	// Output:
	// 20 true
	// [0 0] [5 0]
	// [10 0] [5 0]
	// [5 10] [5 0]
}

func ExampleSolve_obstacles() {
	options := rsmt.Options{
		Weights:   []int64{1, 3}, // a step in y costs three times one in x
		Obstacles: []rsmt.Box{{Lo: rsmt.Point{4, -2}, Hi: rsmt.Point{6, 2}}},
	}
	tree, err := rsmt.Solve(context.Background(), []rsmt.Point{{0, 0}, {10, 0}}, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Length)
	// Output: 22
}

func ExampleSolveAll() {
	nets := [][]rsmt.Point{{{0, 0}, {3, 4}}, {}, {{0, 1}, {2, 1}, {1, 0}, {1, 2}}}
	for tree, err := range rsmt.SolveAll(context.Background(), slices.Values(nets), rsmt.Options{}) {
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println(tree.Length)
	}
	// Output:
	// 7
	// there are no points
	// 4
}

func ExampleSolveGraph() {
	g := rsmt.Graph{
		Edges:     []rsmt.Edge{{U: 1, V: 2, Cost: 5}, {U: 2, V: 3, Cost: 5}, {U: 1, V: 9, Cost: 3}, {U: 2, V: 9, Cost: 3}, {U: 3, V: 9, Cost: 3}},
		Terminals: []int{1, 2, 3},
	}
	tree, err := rsmt.SolveGraph(context.Background(), g, rsmt.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Length, tree.Edges)
	// Output: 9 [[1 9] [2 9] [3 9]]
}

func ExampleProblem_Solve() {
	p := rsmt.Problem{
		Points: []rsmt.Point{{0, 0}, {8, 1}, {9, 4}, {2, 14}},
		Terms:  rsmt.Terms{Source: new(0), Prizes: []rsmt.Length{rsmt.Required, 7, 7, 7}},
	}
	tree, err := p.Solve(context.Background(), rsmt.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Length, tree.Parts.Wire, tree.LeftOut, tree.Paths)
	// Output: 20 13 [3] [0 9 13 -1]
}

func ExampleEnumerateGraph() {
	g := rsmt.Graph{Edges: []rsmt.Edge{{U: 1, V: 2, Cost: 1}, {U: 2, V: 3, Cost: 1}, {U: 1, V: 3, Cost: 3}}, Terminals: []int{1, 3}}
	for tree, err := range rsmt.EnumerateGraph(context.Background(), g, rsmt.Listing{Delta: 1}, rsmt.Options{}) {
		if err != nil {
			log.Fatal(err) // the list is incomplete
		}
		fmt.Println(tree.Length, tree.Edges)
	}
	// Output:
	// 2 [[1 2] [2 3]]
	// 3 [[1 3]]
}
