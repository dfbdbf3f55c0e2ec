package format

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// GridSize returns about how many vertices and edges the Hanan grid of a set of
// points has, counting the lines of its obstacles. Floats hold any size.
func (in *Instance) GridSize() (vertices, edges float64) {
	if in.Dim() == 0 {
		return 0, 0
	}
	grid := in.lines()
	vertices = 1
	for axis := range grid.Dim() {
		vertices *= float64(len(grid.Axis(axis)))
	}
	for axis := range grid.Dim() {
		edges += vertices - vertices/float64(len(grid.Axis(axis)))
	}
	return vertices, edges
}

func (in *Instance) lines() *hanan.Grid {
	if in.Scene != nil {
		if p, err := in.problem(); err == nil {
			return p.Lines()
		}
	}
	if in.Points == nil {
		return hanan.NewGrid([]rsmt.Point{make(rsmt.Point, in.Dim())})
	}
	corners := slices.Clone(in.Points)
	for _, b := range in.Obstacles {
		corners = append(corners, b.Lo, b.Hi)
	}
	return hanan.NewGrid(corners)
}

// problem is not presolved, so that the numbers of the grid follow from the input alone. It has the distinct points in ascending order.
func (in *Instance) problem() (*routing.Problem, error) {
	input := in.input()
	if err := input.Check(); err != nil {
		return nil, err
	}
	shapes := slices.Clone(input.Shapes)
	for i, shape := range shapes {
		shapes[i].Boxes = input.OnLayers(shape.Boxes...)
	}
	points := slices.CompactFunc(slices.SortedFunc(slices.Values(in.Points), slices.Compare), slices.Equal)
	terminals := scene.NewTerminals(points, shapes)
	ground, err := scene.New(&input).Among(terminals)
	if blocked, isBlocked := errors.AsType[*scene.PointError](err); isBlocked {
		first := slices.IndexFunc(in.Points, func(p rsmt.Point) bool { return slices.Equal(p, points[blocked.Point]) })
		return nil, &rsmt.BlockedError{Point: first, Obstacle: blocked.Obstacle, OutOfBounds: blocked.Obstacle < 0}
	}
	r := run.New(context.Background(), 1, rsmt.DefaultMemoryLimit())
	return routing.NewProblem(&r, ground, terminals)
}

// writeSceneGrid writes a graph in which each piece that conducts is one vertex, and each choice one more.
func (in *Instance) writeSceneGrid(to io.Writer, o Output) error {
	var g *routing.Graph
	p, err := in.problem()
	if err == nil {
		g, err = p.WholeGraph(rsmt.MaxLength, false)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", Printable(in.Name), err)
	}
	w := gridWriter{Writer: bufio.NewWriterSize(to, 1<<16)}
	if o == STP {
		w.printf("%sSECTION Comment\nName %s\nCreator \"rsmt\"\nRemark \"Hanan grid of a scene; a cost of 1 is a length of %s\"\nEND\n\n", stpMagic, stpString(in.Name), in.Length(1))
	}
	if g.Penalty > 0 {
		w.printf("# The edges to the choices add %d to the cost of every tree.\n", g.Penalty)
	}
	w.printf("SECTION Graph\nNodes %d\nEdges %d\n", g.Order, len(g.Edges))
	for _, e := range g.Edges {
		w.printf("E %d %d %d\n", e.U+1, e.V+1, e.Cost)
	}
	w.printf("END\n\nSECTION Terminals\nTerminals %d\n", len(g.Terminals))
	for _, t := range g.Terminals {
		w.printf("T %d\n", t+1)
	}
	w.printf("END\n\nEOF\n")
	return w.Flush()
}

// WriteGrid writes the Hanan grid of a set of points as a graph, in the format STP
// or PACE, in memory that does not grow with the grid unless there is a scene. Costs are weighted, and
// edges inside an obstacle are left out. They are whole numbers, as other solvers
// require: lengths times ten to the power of Decimals + WeightDecimals.
func (in *Instance) WriteGrid(to io.Writer, o Output) error {
	switch vertices, _ := in.GridSize(); {
	case o != STP && o != PACE:
		return fmt.Errorf("a grid is written as stp or pace, not %s", o)
	case vertices == 0:
		return errors.New("only points have a Hanan grid")
	case vertices > math.MaxInt64/(2*hanan.MaxDim):
		return errors.New("the grid has too many vertices to number in 64 bits")
	case in.Scene != nil:
		return in.writeSceneGrid(to, o)
	}
	g := gridWriter{Instance: in, Writer: bufio.NewWriterSize(to, 1<<16), grid: in.lines(), order: 1}
	var edges int64
	for axis := range g.grid.Dim() {
		coords := g.grid.Axis(axis)
		if float64(coords[len(coords)-1])-float64(coords[0]) > float64(rsmt.MaxLength)/float64(in.weight(axis)) {
			return rsmt.ErrTooWide
		}
		g.strides, g.order = append(g.strides, g.order), g.order*int64(len(coords))
	}
	for axis := range g.grid.Dim() {
		edges += g.order - g.order/int64(len(g.grid.Axis(axis)))
	}
	if in.Obstacles != nil {
		g.walls, edges = box.Index(in.Obstacles), 0
		_ = g.eachEdge(func(_, _, _ int64) error { edges++; return nil })
	}
	return g.write(o == STP, edges)
}

type gridWriter struct {
	*Instance
	*bufio.Writer // keeps its first error, so that only loops need check it
	grid          *hanan.Grid
	walls         box.List
	strides       []int64
	order         int64
}

func (g *gridWriter) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(g.Writer, format, args...)
}

func (g *gridWriter) write(steinlib bool, edges int64) error {
	if steinlib {
		g.printf("%sSECTION Comment\nName %s\nCreator \"rsmt\"\nRemark \"Hanan grid; a cost of 1 is a length of %s\"\nEND\n\n", stpMagic, stpString(g.Name), g.Length(1))
	}
	g.printf("SECTION Graph\nNodes %d\nEdges %d\n", g.order, edges)
	err := g.eachEdge(func(u, v, cost int64) error {
		line := append(g.AvailableBuffer(), 'E')
		for _, n := range [...]int64{u, v, cost} {
			line = strconv.AppendInt(append(line, ' '), n, 10)
		}
		_, err := g.Write(append(line, '\n'))
		return err
	})
	terminals := make([]int64, len(g.Points))
	for i, p := range g.Points {
		for axis, x := range p {
			rank, _ := slices.BinarySearch(g.grid.Axis(axis), x)
			terminals[i] += int64(rank) * g.strides[axis]
		}
	}
	slices.Sort(terminals)
	terminals = slices.Compact(terminals)
	g.printf("END\n\nSECTION Terminals\nTerminals %d\n", len(terminals))
	for _, t := range terminals {
		g.printf("T %d\n", t+1)
	}
	g.printf("END\n\n")
	if steinlib && err == nil {
		g.printf("SECTION Coordinates\n")
		tag := strings.Repeat("D", g.Dim()) + " "
		err = g.eachVertex(func(v int64, p rsmt.Point, _ []int) error {
			line := strconv.AppendInt(append(g.AvailableBuffer(), tag...), v, 10)
			_, err := g.Write(append((&Units{}).appendPoint(append(line, ' '), p, " "), '\n'))
			return err
		})
		g.printf("END\n\n")
	}
	g.printf("EOF\n")
	return cmp.Or(err, g.Flush())
}

// eachVertex visits the vertices, numbered from 1, with their positions and ranks.
func (g *gridWriter) eachVertex(visit func(v int64, p rsmt.Point, ranks []int) error) error {
	p, ranks := make(rsmt.Point, g.Dim()), make([]int, g.Dim())
	for v := int64(1); v <= g.order; v++ {
		for axis, rank := range ranks {
			p[axis] = g.grid.Axis(axis)[rank]
		}
		if err := visit(v, p, ranks); err != nil {
			return err
		}
		for axis := range ranks {
			ranks[axis]++
			if ranks[axis] < len(g.grid.Axis(axis)) {
				break
			}
			ranks[axis] = 0
		}
	}
	return nil
}

func (g *gridWriter) eachEdge(visit func(u, v, cost int64) error) error {
	end := make(rsmt.Point, g.Dim())
	return g.eachVertex(func(v int64, p rsmt.Point, ranks []int) error {
		for axis, rank := range ranks {
			if rank+1 == len(g.grid.Axis(axis)) {
				continue
			}
			copy(end, p)
			end[axis] = g.grid.Axis(axis)[rank+1]
			edge := rsmt.Box{Lo: p, Hi: end}
			if g.walls.Any(edge, func(i int) bool { return box.Enters(edge, g.walls.All[i], len(p), 0) }) {
				continue
			}
			if err := visit(v, v+g.strides[axis], (end[axis]-p[axis])*g.weight(axis)); err != nil {
				return err
			}
		}
		return nil
	})
}
