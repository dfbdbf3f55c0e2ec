package format_test

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
	"github.com/steiner/steiner/testdata/oracle"
)

// tester is what the testing types and *rapid.T have in common.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

func written(t tester, r *format.Result, o format.Output) string {
	t.Helper()
	var b strings.Builder
	if err := cmp.Or(r.Err, format.NewWriter(&b, o).Write(r)); err != nil {
		t.Fatalf("%s: %v", o, err)
	}
	return b.String()
}

func readOne(t tester, text string, o format.ReadOptions) *format.Instance {
	t.Helper()
	all, err := readAll(strings.NewReader(text), o)
	if err != nil || len(all) != 1 {
		t.Fatalf("%d instances, %v, from %s", len(all), err, text)
	}
	return all[0]
}

func readResult(t tester, text string) (r *format.Result) {
	t.Helper()
	for r, err := range format.ReadResults(strings.NewReader(text), "result") {
		if err == nil {
			return r
		}
		t.Fatalf("%v, from %s", err, text)
	}
	return nil
}

// roundTrip checks that r's JSON is valid, verifies against r's input, and is written again the same.
func roundTrip(t tester, r *format.Result) {
	t.Helper()
	text := written(t, r, format.JSON)
	back := readResult(t, text)
	if err := r.Verify(back); err != nil || !json.Valid([]byte(text)) || r.Tree.Optimal() && written(t, back, format.JSON) != text {
		t.Fatalf("%v: wrote %s and then %s", err, text, written(t, back, format.JSON))
	}
}

func TestRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.SmallPoints(t, 1, 6)
		in := &format.Instance{Name: strings.ToValidUTF8(rapid.String().Draw(t, "name"), ""), Points: points}
		in.Names = rapid.SliceOfN(rapid.String(), len(points), len(points)).Draw(t, "names")
		in.Decimals, in.WeightDecimals = rapid.IntRange(0, 20).Draw(t, "decimals"), rapid.IntRange(0, 2).Draw(t, "weight decimals")
		in.Weights = rapid.SliceOfN(rapid.Int64Range(1, 30), in.Dim(), in.Dim()).Draw(t, "weights")
		r := in.Solve(t.Context(), rsmt.Options{})
		roundTrip(t, r)

		// The tree as a graph, and the whole grid, have the same optimum; so have their solutions.
		var stp, pace strings.Builder
		if err := cmp.Or(in.WriteGrid(&stp, format.STP), in.WriteGrid(&pace, format.PACE)); err != nil {
			t.Fatal(err)
		}
		whole := fmt.Sprint(r.Tree.Length)
		for text, want := range map[string]string{written(t, r, format.STP): whole, stp.String(): whole, pace.String(): whole} {
			graph := readOne(t, text, format.ReadOptions{}).Solve(t.Context(), rsmt.Options{})
			roundTrip(t, graph)
			if graph.Length(graph.Tree.Length) != want {
				t.Fatalf("got %s, want %s, from %s", graph.Length(graph.Tree.Length), want, text)
			}
			for _, o := range []format.Output{format.PACE, format.DIMACS} {
				if err := graph.Verify(readResult(t, written(t, graph, o))); err != nil && graph.Graph != nil {
					t.Fatalf("%s: %v", o, err)
				}
			}
		}
	})
}

// A result saved by a release must open in every later one. Never edit this text.
func TestVersion1Opens(t *testing.T) {
	const saved = `{"version":1,"name":"pins","dim":2,"status":"feasible","stopped":"time limit","length":11.5,"lower_bound":10,"gap":0.130435,` +
		`"error_bound":0.1,"vertices":[[0,0],[10,0.5],[10,0]],"terminals":[0,1,0],"edges":[[0,2],[1,2]],"names":["a","b",""],` +
		`"weights":[1,3],"obstacles":[[[1,1],[2,2.5]]]}` + "\n"
	if got := written(t, readResult(t, saved), format.JSON); got != saved {
		t.Errorf("got %s", got)
	}
}

func hostileResult(t *testing.T) *format.Result {
	in := &format.Instance{
		Name:   "=cmd|\"a\\\x1b[31m\nEND\\",
		Points: []rsmt.Point{{0, 0, 0}, {-4, 0, 1}, {2, 3, 0}, {5, 5, 5}},
		Names:  []string{"=1+1", "\t@x", "a\",b\u009b\u202e\\", "-2 &amp; <b>"},
	}
	return in.Solve(t.Context(), rsmt.Options{})
}

func TestNamesStayText(t *testing.T) {
	r := hostileResult(t)
	for _, o := range []format.Output{format.Text, format.JSON, format.CSV, format.STP, format.DIMACS, format.OBJ, format.DOT} {
		if text := written(t, r, o); strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && unicode.IsControl(r) || r == '\u202e' }) {
			t.Errorf("%s has a control character: %q", o, text)
		}
	}
	rows, err := csv.NewReader(strings.NewReader(written(t, r, format.CSV))).ReadAll()
	if err != nil || len(rows) != len(r.Tree.Edges)+1 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for _, row := range rows {
		for _, cell := range []string{row[0], row[len(row)-2], row[len(row)-1]} {
			if cell != "" && strings.ContainsAny(cell[:1], "=+-@\t") {
				t.Errorf("%q is a formula", cell)
			}
		}
	}
	roundTrip(t, r)
	if len(readOne(t, written(t, r, format.STP), format.ReadOptions{}).Graph.Edges) != len(r.Tree.Edges) {
		t.Error("the name broke the STP file")
	}
}

// runTool runs another program on a result. RSMT_REQUIRE_TOOLS makes its absence a failure.
func runTool(t *testing.T, r *format.Result, o format.Output, tool string, args ...string) string {
	if _, err := exec.LookPath(tool); err != nil && os.Getenv("RSMT_REQUIRE_TOOLS") == "" {
		t.Skipf("%s is not installed", tool)
	}
	file := filepath.Join(t.TempDir(), "tree."+string(o))
	if err := os.WriteFile(file, []byte(written(t, r, o)), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), tool, append(args, file)...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return string(out)
}

func TestGraphvizReadsDOT(t *testing.T) {
	r := hostileResult(t)
	if out := runTool(t, r, format.DOT, "dot", "-Tplain"); strings.Count(out, "\nedge ") != len(r.Tree.Edges) || strings.Contains(out, "Warning") {
		t.Errorf("want %d edges, got %s", len(r.Tree.Edges), out)
	}
}

func TestAssimpReadsOBJ(t *testing.T) {
	r := hostileResult(t)
	out := strings.Join(strings.Fields(runTool(t, r, format.OBJ, "assimp", "info")), " ")
	for _, want := range []string{fmt.Sprintf("Faces: %d ", len(r.Tree.Edges)), "Primitive Types: lines", "Minimum point (-4.0", "Maximum point (5.0"} {
		if !strings.Contains(out, want) {
			t.Errorf("want %q, got %s", want, out)
		}
	}
}

func TestFileIsReplacedWholeOrNotAtAll(t *testing.T) {
	for _, name := range []string{"a.txt", "a.txt.gz", "a.zst"} {
		path := filepath.Join(t.TempDir(), name)
		for _, step := range []struct {
			text   string
			commit bool
			want   string
		}{{"1 1\n", true, "1 1"}, {"2 2\n", false, "1 1"}, {"3 3\n", true, "3 3"}} {
			f, err := format.Create(path)
			if err != nil {
				t.Fatal(err)
			}
			_, err = f.Write([]byte(step.text))
			if step.commit {
				err = cmp.Or(err, f.Commit())
			}
			f.Discard()
			content, _ := os.ReadFile(path)
			left, _ := os.ReadDir(filepath.Dir(path))
			if got := describe(readOne(t, string(content), format.ReadOptions{})); err != nil || got != step.want || len(left) != 1 || (name == "a.txt") != (len(content) == 4) {
				t.Errorf("%s: holds %q among %d files, %v; want %q", name, content, len(left), err, step.want)
			}
		}
	}
}

func TestDOTSplitsLongNames(t *testing.T) {
	const graphvizLimit = 16384
	in := &format.Instance{Name: strings.Repeat("&", 20_000), Points: []rsmt.Point{{0, 0}}}
	for piece := range strings.SplitSeq(written(t, in.Solve(t.Context(), rsmt.Options{}), format.DOT), `"`) {
		if len(piece) >= graphvizLimit {
			t.Fatalf("a string has %d bytes", len(piece))
		}
	}
}
