package export

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"iter"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/internal/build"
	"github.com/steiner/steiner/rsmt"
)

// stpString quotes text for SteinLib's formats, which have no escapes.
func stpString(text string) string { return `"` + strings.ReplaceAll(Printable(text), `"`, "'") + `"` }

// STPHead returns the first line and the comment section.
func STPHead(name, remark string) string {
	const magic = "33D32945 STP File, STP Format Version 1.0"
	return fmt.Sprintf("%s\n\nSECTION Comment\nName %s\nCreator \"rsmt\"\nRemark %s\nEND\n\n", magic, stpString(name), stpString(remark))
}

// SteinLib is a graph in that format, or without its head in PACE's.
type SteinLib struct {
	Comments    string
	Order, Size int
	Edges       iter.Seq[rsmt.Edge]
	Terminals   []int
	// Root, unless it is 0, makes arcs of the edges.
	Root int
	// AppendPoint, if set, gives the coordinates of a vertex.
	AppendPoint func(p rsmt.Point, v int) rsmt.Point
}

// Write takes memory that does not grow with the graph.
func (g *SteinLib) Write(to io.Writer) error {
	w := bufio.NewWriter(to) // w keeps its first error, so that only long loops need check it
	putLine := func(tag string, numbers ...int64) bool {
		line := append(w.AvailableBuffer(), tag...)
		for _, n := range numbers {
			line = strconv.AppendInt(append(line, ' '), n, 10)
		}
		_, err := w.Write(append(line, '\n'))
		return err == nil
	}
	kind := "Edges"
	if g.Root != 0 {
		kind = "Arcs"
	}
	putLine(fmt.Sprintf("%sSECTION Graph\nNodes %d\n%s", g.Comments, g.Order, kind), int64(g.Size))
	g.Edges(func(e rsmt.Edge) bool { return putLine(kind[:1], int64(e.U), int64(e.V), int64(e.Cost)) })
	putLine("END\n\nSECTION Terminals\nTerminals", int64(len(g.Terminals)))
	if g.Root != 0 {
		putLine("Root", int64(g.Root))
	}
	for _, v := range g.Terminals {
		putLine("T", int64(v))
	}
	if g.AppendPoint != nil {
		var numbers []int64
		for v, ok := 1, putLine("END\n\nSECTION Coordinates"); v <= g.Order && ok; v++ {
			numbers = g.AppendPoint(append(numbers[:0], int64(v)), v)
			ok = putLine(strings.Repeat("D", len(numbers)-1), numbers...)
		}
	}
	putLine("END\n\nEOF")
	return w.Flush()
}

func (w *Writer) stp(r *Result) {
	t := r.Tree
	vertices, offset := Vertices(t), min(len(t.Vertices), 1)
	remark := r.Summary()
	if r.LengthDecimals() > 0 { // the format allows only whole costs
		remark += "; a cost of 1 is a length of " + r.length(1)
	}
	if vertices[0]+offset == 0 { // and it counts from 1
		offset, remark = 1, remark+"; each vertex has its number in the input plus 1"
	}
	var edges []rsmt.Edge
	for _, e := range t.Edges {
		edges = append(edges, rsmt.Edge{U: e[0] + offset, V: e[1] + offset, Cost: w.edgeLength(r, e)})
	}
	g := SteinLib{Order: max(vertices[len(vertices)-1]+offset, len(t.Vertices)), Size: len(edges), Edges: slices.Values(edges)}
	if r.Terms.Directed {
		g.Root = t.Terminals[r.source()] + offset
	}
	for _, v := range joinedVertices(t) {
		g.Terminals = append(g.Terminals, v+offset)
	}
	if t.Vertices != nil {
		g.AppendPoint = func(p rsmt.Point, v int) rsmt.Point { return append(p, t.Vertices[v-1]...) }
	}
	w.put(STPHead(r.Name, remark))
	w.putNameComments(r)
	text := bytes.NewBuffer(w.buffer)
	w.err = g.Write(text)
	w.buffer = text.Bytes()
}

// putNameComments gives the names of a graph's vertices in a format that has only their numbers.
func (w *Writer) putNameComments(r *Result) {
	if r.GraphNames == nil {
		return
	}
	for _, v := range Vertices(r.Tree) {
		w.printf("# %d %s\n", v, Printable(r.VertexName(v)))
	}
}

func (w *Writer) putEdges(r *Result, prefix string) {
	offset := min(len(r.Tree.Vertices), 1)
	for _, e := range r.Tree.Edges {
		w.put(prefix)
		w.putInt(e[0] + offset)
		w.put(" ")
		w.putInt(e[1] + offset)
		w.put("\n")
	}
}

func (w *Writer) pace(r *Result) {
	w.printf("VALUE %s\n", r.length(r.Tree.Length))
	w.putEdges(r, "")
	w.putNameComments(r)
}

// dimacs follows the logs of SCIP-Jack 2.0.
func (w *Writer) dimacs(r *Result) {
	t, problem, seconds := r.Tree, "SPG", 0.0
	switch {
	case t.Vertices != nil:
		problem = "RSMT"
	case r.Terms.Directed:
		problem = "SAP"
	case r.Terms.Prizes != nil && r.source() >= 0:
		problem = "RPCST"
	case r.Terms.Prizes != nil:
		problem = "PCSPG"
	}
	threads := 1 // like the time, the true number is only among the statistics
	if w.Stats {
		seconds, threads = t.Stats.Elapsed.Seconds(), cmp.Or(w.Threads, runtime.GOMAXPROCS(0))
	}
	w.printf("SECTION Comment\nName %s\nProblem \"%s\"\nProgram \"rsmt\"\nVersion %s\nEnd\n\n", stpString(r.Name), problem, stpString(build.Version()))
	w.putNameComments(r)
	w.printf("SECTION Solutions\nSolution %.3f %s\nEnd\n\n", seconds, r.length(t.Length))
	w.printf("SECTION Run\nThreads %d\nTime %.3f\nDual %s\nPrimal %s\nEnd\n\n", threads, seconds, r.length(t.LowerBound), r.length(t.Length))
	vertices, offset := Vertices(t), min(len(t.Vertices), 1)
	w.printf("SECTION Finalsolution\nVertices %d\n", len(vertices))
	for _, v := range vertices {
		w.printf("V %d\n", v+offset)
	}
	w.printf("Edges %d\n", len(t.Edges))
	w.putEdges(r, "E ")
	if t.Vertices != nil {
		w.printf("Points %d\n", len(t.Vertices))
	}
	for _, p := range t.Vertices {
		w.printf("%s %s\n", strings.Repeat("D", len(p)), r.appendPoint(nil, p, " "))
	}
	w.put("End\n")
}
