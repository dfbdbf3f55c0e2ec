package format

import (
	"cmp"
	"runtime"
	"strings"

	"github.com/steiner/steiner/internal/build"
)

const stpMagic = "33D32945 STP File, STP Format Version 1.0\n\n"

// stpString quotes text for SteinLib's formats, which have no escapes.
func stpString(text string) string { return `"` + strings.ReplaceAll(Printable(text), `"`, "'") + `"` }

func (w *Writer) stp(r *Result) {
	t := r.Tree
	vertices, offset := numbered(r)
	remark := r.Summary()
	if r.lengthDecimals() > 0 { // the format allows only whole costs
		remark += "; a cost of 1 is a length of " + r.Length(1)
	}
	if vertices[0]+offset == 0 { // and it counts from 1
		offset, remark = 1, remark+"; each vertex has its number in the input plus 1"
	}
	w.printf("%sSECTION Comment\nName %s\nCreator \"rsmt\"\nRemark %s\nEND\n\n", stpMagic, stpString(r.Name), stpString(remark))
	w.putNameComments(r, "#")
	w.printf("SECTION Graph\nNodes %d\nEdges %d\n", vertices[len(vertices)-1]+offset, len(t.Edges))
	for _, e := range t.Edges {
		w.printf("E %d %d %d\n", e[0]+offset, e[1]+offset, w.edgeLength(r, e))
	}
	terminals := distinctTerminals(r)
	w.printf("END\n\nSECTION Terminals\nTerminals %d\n", len(terminals))
	for _, v := range terminals {
		w.printf("T %d\n", v+offset)
	}
	w.put("END\n\n")
	if t.Vertices != nil {
		w.put("SECTION Coordinates\n")
		for v, p := range t.Vertices {
			w.printf("%s %d %s\n", strings.Repeat("D", len(p)), v+offset, new(Units).appendPoint(nil, p, " "))
		}
		w.put("END\n\n")
	}
	w.put("EOF\n")
}

// putNameComments gives the names of a graph's vertices in a format that has only their numbers.
func (w *Writer) putNameComments(r *Result, sign string) {
	if r.GraphNames == nil {
		return
	}
	vertices, _ := numbered(r)
	for _, v := range vertices {
		w.printf("%s %d %s\n", sign, v, Printable(r.vertexName(v)))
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
	w.printf("VALUE %s\n", r.Length(r.Tree.Length))
	w.putEdges(r, "")
	w.putNameComments(r, "#")
}

// dimacs follows the logs of SCIP-Jack 2.0.
func (w *Writer) dimacs(r *Result) {
	t, problem, seconds := r.Tree, "SPG", 0.0
	if t.Vertices != nil {
		problem = "RSMT"
	}
	threads := 1 // like the time, the true number is only among the statistics
	if w.Stats {
		seconds, threads = t.Stats.Elapsed.Seconds(), cmp.Or(w.Threads, runtime.GOMAXPROCS(0))
	}
	w.printf("SECTION Comment\nName %s\nProblem \"%s\"\nProgram \"rsmt\"\nVersion %s\nEnd\n\n", stpString(r.Name), problem, stpString(build.Version()))
	w.putNameComments(r, "#")
	w.printf("SECTION Solutions\nSolution %.3f %s\nEnd\n\n", seconds, r.Length(t.Length))
	w.printf("SECTION Run\nThreads %d\nTime %.3f\nDual %s\nPrimal %s\nEnd\n\n", threads, seconds, r.Length(t.LowerBound), r.Length(t.Length))
	vertices, offset := numbered(r)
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
