package format_test

import (
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
	"github.com/steiner/steiner/testdata/oracle"
)

// The tree of riser has one route: 4 along x, 5 up, and 2 along y. A repeat of its first point has a name of its own.
const riser = `{"name":"a/b","points":[[0,0,1],[4,0,1],[4,2,6],[4,0,6],[0,0,1]],"names":["it's","%%d é^\\P","top","(x:y)","twin"]}`

func writtenAll(t *testing.T, o format.Output, set func(*format.Writer), results ...*format.Result) string {
	var text strings.Builder
	w := format.NewWriter(&text, o)
	set(w)
	for _, r := range results {
		if err := w.Write(r); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func onTwoLevels(w *format.Writer) { w.Levels = []string{"0", "3.5"} }

func TestBillHasRealLengths(t *testing.T) {
	weighted := solved(t, riser, format.ReadOptions{Weights: []string{"2", "1", "9"}})
	bent := solved(t, `{"name":"=b","points":[[0,0,0],[0.25,1,0]]}`, format.ReadOptions{})
	want := `instance,level,x,y,z,length,vias,bends,branches
a/b,0,4,0,2.5,6.5,1,0,0
a/b,3.5,0,2,2.5,4.5,0,0,0
a/b,all,4,2,5,11,1,0,0
'=b,0,0.25,1,0,1.25,0,1,0
'=b,3.5,0,0,0,0,0,0,0
'=b,all,0.25,1,0,1.25,0,1,0
total,0,4.25,1,2.5,7.75,1,1,0
total,3.5,0,2,2.5,4.5,0,0,0
total,all,4.25,3,5,12.25,1,1,0
`
	if got := writtenAll(t, format.Bill, onTwoLevels, weighted, bent); got != want {
		t.Errorf("got\n%s", got)
	}
	board := solved(t, "x,y\n0,0\n9,0\n4,3\n", onLayers("H,V", "50"))
	if got := written(t, board, format.Bill); !strings.HasSuffix(got, ",all,9,3,12,2,0,1\n") {
		t.Errorf("got\n%s", got)
	}
}

// inPython returns what a script prints of a text, with a module from the system's Python.
func inPython(t *testing.T, module, script, text string) string {
	const python = "/usr/bin/python3"
	if exec.CommandContext(t.Context(), python, "-c", "import "+module).Run() != nil && os.Getenv("RSMT_REQUIRE_TOOLS") == "" {
		t.Skipf("this test needs the Python module %s", module)
	}
	command := exec.CommandContext(t.Context(), python, "-X", "utf8", "-c", "import sys, "+module+"\n"+script)
	command.Stdin = strings.NewReader(text)
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return strings.TrimSpace(string(out))
}

func TestEzdxfReadsDXF(t *testing.T) {
	r := solved(t, riser, format.ReadOptions{})
	got := inPython(t, "ezdxf", `
space, lengths = ezdxf.read(sys.stdin).modelspace(), {}
for e in space.query("LINE"):
    lengths[e.dxf.layer] = lengths.get(e.dxf.layer, 0) + e.dxf.start.distance(e.dxf.end)
print(sorted(lengths.items()), len(space.query("POINT")), ezdxf.decode_dxf_unicode(space.query("TEXT")[1].dxf.text))`,
		writtenAll(t, format.DXF, onTwoLevels, r, r))
	if want := `[('a_b_0', 6.5), ('a_b_0$2', 6.5), ('a_b_3_5', 4.5), ('a_b_3_5$2', 4.5)] 10 %%%%%%d é^ \P`; got != want {
		t.Errorf("got %s", got)
	}
}

func TestBiopythonReadsNewick(t *testing.T) {
	r := solved(t, strings.Replace(riser, "it's", "a b", 1), format.ReadOptions{})
	for origin, want := range map[string]string{
		"top":     `11.0 [('%%d é^\\P', 7.0), ('(x:y)', 2.0), ('a b', 11.0), ('top', 0.0), ('twin', 11.0)]`,
		"(4,0,3)": `11.0 [('%%d é^\\P', 2.0), ('(x:y)', 3.0), ('a b', 6.0), ('top', 5.0), ('twin', 6.0)]`,
	} {
		got := inPython(t, "Bio.Phylo", `
tree = Bio.Phylo.read(sys.stdin, "newick")
print(tree.total_branch_length(), sorted((tip.name, float(tree.distance(tip))) for tip in tree.get_terminals()))`,
			writtenAll(t, format.Newick, func(w *format.Writer) { w.Origin = origin }, r))
		if got != want {
			t.Errorf("from %s: got %s", origin, got)
		}
	}
	if got := written(t, solved(t, riser, format.ReadOptions{}), format.Newick); !strings.HasPrefix(got, `('it''s':0,'twin':0,`) {
		t.Errorf("got %s", got)
	}
}

// Each scene goes through its branches, and to the grid and back as another solver's answer would.
func TestBranchesAndGridKeepTheLength(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := oracle.DrawScene(t)
		in := &format.Instance{Points: s.Points, Obstacles: s.Obstacles, Scene: &s.Scene, Units: format.Units{Weights: s.Weights}}
		if s.Layers == nil && s.Shapes == nil {
			in.Scene = nil
		}
		r := in.Solve(t.Context(), rsmt.Options{Threads: 1})
		if r.Err != nil {
			return
		}
		branches, err := r.Branches("")
		length, names := rsmt.Length(0), 0
		for _, b := range branches {
			length, names = length+b.Length, names+len(b.Names)
		}
		if err != nil || length != r.Tree.Length || names != len(s.Points)+len(s.Shapes) {
			t.Fatalf("got %v, %v for %+v", branches, err, r.Tree)
		}
		var grid strings.Builder
		onGrid, err := r.OnGrid()
		if err != nil || in.WriteGrid(&grid, format.STP) != nil {
			t.Fatal(err, r.Tree)
		}
		answer, graph := readResult(t, written(t, onGrid, format.PACE)), readOne(t, grid.String(), format.ReadOptions{})
		if err := graph.Verify(answer); err != nil && graph.Graph != nil {
			t.Fatal(err)
		}
		back, err := in.Adopt(answer)
		if err != nil || back.Tree.Length != r.Tree.Length || in.Verify(back) != nil {
			t.Fatalf("got %+v, %v", back, err)
		}
		if _, err := in.Adopt(readResult(t, "VALUE "+strconv.Itoa(int(onGrid.Tree.Length))+"\n")); err == nil && r.Tree.Length > 0 {
			t.Fatal("an answer without edges is accepted")
		}
	})
}
