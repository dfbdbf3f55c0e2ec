package format

import (
	"strings"
)

const stpMagic = "33D32945 STP File, STP Format Version 1.0\n\n"

// stpString quotes text for SteinLib's formats, which have no escapes.
func stpString(text string) string { return `"` + strings.ReplaceAll(Printable(text), `"`, "'") + `"` }

func (w *Writer) stp(r *Result) {
	t := r.Tree
	vertices, offset := numbered(r)
	w.printf("%sSECTION Comment\nName %s\nCreator \"rsmt\"\nRemark %s\nEND\n\n", stpMagic, stpString(r.Name), stpString(r.Summary()))
	w.printf("SECTION Graph\nNodes %d\nEdges %d\n", vertices[len(vertices)-1]+offset, len(t.Edges))
	for _, e := range t.Edges {
		w.printf("E %d %d %s\n", e[0]+offset, e[1]+offset, r.Length(w.edgeLength(r, e)))
	}
	terminals := distinctTerminals(r)
	w.printf("END\n\nSECTION Terminals\nTerminals %d\n", len(terminals))
	for _, v := range terminals {
		w.printf("T %d\n", v+offset)
	}
	if w.put("END\n\n"); t.Vertices != nil {
		w.put("SECTION Coordinates\n")
		for v, p := range t.Vertices {
			w.printf("%s %d %s\n", strings.Repeat("D", len(p)), v+offset, r.appendPoint(nil, p, " "))
		}
		w.put("END\n\n")
	}
	w.put("EOF\n")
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
}

// dimacs follows the logs of SCIP-Jack 2.0.
func (w *Writer) dimacs(r *Result) {
	t, problem, seconds := r.Tree, "SPG", 0.0
	if t.Vertices != nil {
		problem = "RSMT"
	}
	if w.Stats {
		seconds = t.Stats.Elapsed.Seconds()
	}
	w.printf("SECTION Comment\nName %s\nProblem \"%s\"\nProgram \"rsmt\"\nEnd\n\n", stpString(r.Name), problem)
	w.printf("SECTION Solutions\nSolution %.3f %s\nEnd\n\n", seconds, r.Length(t.Length))
	w.printf("SECTION Run\nTime %.3f\nDual %s\nPrimal %s\nEnd\n\n", seconds, r.Length(t.LowerBound), r.Length(t.Length))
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
