package plots

import (
	"bytes"
	"image/png"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

func solvedText(t testing.TB, text string, o format.ReadOptions) (results []*format.Result) {
	for in, err := range format.Read(strings.NewReader(text), "test", o) {
		if err != nil {
			t.Fatal(err)
		}
		r := in.Solve(t.Context(), rsmt.Options{})
		if r.Err != nil {
			t.Fatal(r.Err)
		}
		results = append(results, r)
	}
	return results
}

func sample(t testing.TB, name string) *format.Result {
	text, err := os.ReadFile("../testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return solvedText(t, string(text), format.ReadOptions{})[0]
}

const bareGraph = "SECTION Graph\nNodes 3\nEdges 3\nE 1 2 7\nE 2 3 4\nE 1 3 20\nEND\nSECTION Terminals\nT 1\nT 3\nEND\n"

const placedGraph = bareGraph + "SECTION Coordinates\nDD 1 0 0\nDD 2 5 9.5\nDD 3 10 0\nEND\nEOF\n"

func TestPicturesSayWhatTheyShow(t *testing.T) {
	board, house := []*format.Result{sample(t, "board.json")}, []*format.Result{sample(t, "house.json")}
	batch := solvedText(t, "net,east,north\nclk,0,0\nclk,3,4\nvdd,0.5,1\nvdd,9,1\n", format.ReadOptions{GroupBy: "net", Columns: []string{"east", "north"}})
	for name, c := range map[string]struct {
		results    []*format.Result
		o          Options
		has, lacks string
	}{
		"layers":    {board, Options{Names: true}, "layer 1|layer 2|via up|bounds|shape|old trace", "along x"},
		"a cut":     {board, Options{Names: true, Cut: &[2]float64{2, 2}}, "layer 2|J1.5", "layer 1|U1.3"},
		"a stack":   {board, Options{View: &View{30, 20}}, "layer|along x", "layer 1"},
		"levels":    {house, Options{Levels: []float64{0, 3.1}, Path: &[2]string{"boiler", "bath"}}, "level 3.1|R1|cheap region|from boiler to bath", "R2"},
		"for print": {house, Options{Title: new(""), NoLegend: true}, "x", "house|terminal"},
		"a title":   {house, Options{Title: new("Figure 2")}, "Figure 2|terminal", "house"},
		"a diagram": {house, Options{Diagram: true, Origin: "bath"}, "boiler|study|1.4", "x"},
		"a batch":   {batch, Options{}, "2 trees|clk|vdd|east|north", "x"},
		"a forest":  {batch, Options{Diagram: true}, "clk|7|8.5", "east"},
		"a map":     {solvedText(t, placedGraph, format.ReadOptions{}), Options{}, "x|y", "11"},
		"a graph":   {solvedText(t, bareGraph, format.ReadOptions{}), Options{}, "11|3", "x"},
		"one point": {[]*format.Result{solved(t, rsmt.Point{1, 2, 3})}, Options{Levels: []float64{3}}, "level 3", "R1"},
		"one node":  {[]*format.Result{solved(t, rsmt.Point{1, 2, 3})}, Options{Diagram: true}, "1", "x"},
	} {
		var svg strings.Builder
		for kind, to := range map[string]io.Writer{"svg": &svg, "png": io.Discard, "pdf": io.Discard, "html": io.Discard} {
			if err := write(to, kind, c.results, c.o); err != nil || strings.Contains(svg.String(), "NaN") {
				t.Fatalf("%s as %s: %v", name, kind, err)
			}
		}
		for i, words := range [...]string{c.has, c.lacks} {
			for text := range strings.SplitSeq(words, "|") {
				if strings.Contains(svg.String(), ">"+text+"<") != (i == 0) {
					t.Errorf("%s is wrong about %q", name, text)
				}
			}
		}
	}
}

func TestMoreDotsKeepTheSize(t *testing.T) {
	var file bytes.Buffer
	if err := Write(&file, "png", random(t, 2, 5), Options{Width: 400, Height: 200, DPI: 240}); err != nil {
		t.Fatal(err)
	}
	const resolution = "pHYs\x00\x00\x24\xe9" // 9,449 dots a metre
	statesIt := strings.Contains(file.String(), resolution)
	if image, err := png.Decode(&file); err != nil || image.Bounds().Dx() != 1000 || !statesIt {
		t.Errorf("the PNG is not 1,000 dots wide, at 240 an inch: %v", err)
	}
}
