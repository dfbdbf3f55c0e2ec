package format_test

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

const brokenNet = `ViaCost = 7
Spacing = 1
Boundary = (0,0) (40,20)
#MetalLayers = 2
#RoutedShapes = 2
#RoutedVias = 1
#Obstacles = 1
RoutedShape M1 (2,2) (5,5)
RoutedShape M1 (30,2) (33,5)
RoutedVia V1 (31,3)
Obstacle M1 (10,0) (12,20)
`

func onLayers(names, via string) format.ReadOptions {
	return format.ReadOptions{Scene: format.SceneOptions{Layers: strings.Split(names, ","), Via: []string{via}}}
}

var scenes = map[string]readCase{
	"a blocked layer":   {text: `{"points":[[0,0,1],[8,0,1]],"layers":[{"at":1,"via":2.5},{"at":2}],"obstacles":[[[3,-99,1],[4,99,1]]]}`, want: "13"},
	"a blocked via":     {text: `{"points":[[0,0,1],[0,0,3]],"layers":[{"at":1},{"at":2},{"at":3}],"obstacles":[[[-3,-9,2],[9,9,2]]]}`, want: "8"},
	"directions":        {text: `{"points":[[0,0],[7,2]],"layers":[{"at":1,"weights":[1,null],"via":4},{"at":2,"weights":[null,1]}]}`, want: "17"},
	"a cheap layer":     {text: `{"points":[[0,0,1],[50,0,1]],"layers":[{"at":1,"via":3},{"at":2,"weights":[0.2,0.2]}]}`, want: "16"},
	"a main":            {text: `{"points":[[1,2],[30,-3]],"shapes":[{"name":"main","boxes":[[[0,0],[40,0]]]}]}`, want: "5"},
	"a choice":          {text: `{"points":[[0,1],[30,2]],"shapes":[{"any":true,"boxes":[[[0,0],[0,0]],[[30,0],[30,0]]]}]}`, want: "32"},
	"one shape apart":   {text: `{"points":[[0,1],[30,2]],"shapes":[{"boxes":[[[0,0],[0,0]],[[30,0],[30,0]]]}]}`, want: "3"},
	"touching shapes":   {text: `{"shapes":[{"boxes":[[[0,0],[2,2]]]},{"boxes":[[[2,2],[5,5]]]},{"boxes":[[[8,0],[9,9]]]}]}`, want: "3"},
	"a closed seam":     {text: `{"points":[[0,0],[9,0]],"obstacles":[[[3,0],[5,4]],[[3,-6],[5,0]]],"clearance":0.5}`, want: "18"},
	"a solid wall":      {text: `{"points":[[0,0],[9,0]],"obstacles":[[[3,0],[5,4]],[[3,-6],[5,0]]],"solid":true}`, want: "17"},
	"bounds":            {text: `{"points":[[0,0],[9,0]],"obstacles":[[[3,-2],[5,6]]],"bounds":[[0,-1],[9,9]]}`, want: "21"},
	"a nozzle":          {text: `{"points":[[0,0],[5,0]],"obstacles":[[[-4,-4],[0,4]]],"clearance":2}`, want: "5"},
	"two sockets":       {text: `{"points":[[0,0],[0,10]],"obstacles":[[[-4,-20],[0,20]]],"clearance":2}`, want: "14"},
	"a tray":            {text: `{"points":[[0,0],[40,0]],"regions":[{"box":[[0,3],[40,4]],"factor":0.25}]}`, want: "16"},
	"a border":          {text: `{"points":[[0,0],[5,0]],"regions":[{"box":[[-9,0],[19,30]],"factor":3},{"box":[[-9,-30],[19,0]],"factor":2}]}`, want: "10"},
	"a lifted border":   {text: `{"points":[[0,3],[2,5]],"bounds":[[0,0],[9,9]],"clearance":2,"regions":[{"box":[[2,0],[9,9]],"factor":5},{"box":[[0,0],[1,9]],"factor":2}]}`, want: "5"},
	"layers by flags":   {text: "x,y\n0,0\n7,2\n", o: onLayers("H,V", "4"), want: "17"},
	"a column of layer": {text: "layer,x,y\n2,0,0\n1,7,2\n", o: onLayers("H,V", "4"), want: "13"},
	"the wrong way":     {text: "x,y\n0,0\n7,2\n", o: format.ReadOptions{Scene: format.SceneOptions{Layers: []string{"H", "V"}, Via: []string{"4"}, WrongWay: "2.5"}}, want: "12"},
	"a pad on a block":  {text: `{"points":[[16,3]],"obstacles":[[[0,0],[6,6]]],"clearance":2,"shapes":[{"boxes":[[[5,2],[6,4]]]}]}`, want: "10"},
	"a main at a wall":  {text: `{"points":[[4,7]],"bounds":[[0,0],[8,8]],"clearance":0.5,"shapes":[{"boxes":[[[0,0.25],[8,0.25]]]}]}`, want: "6.75"},
	"an idle axis":      {text: `{"points":[[0,0,1],[9,0,1]],"bounds":[[0,0,0],[9,9,3]],"obstacles":[[[3,-1,-1],[5,6,4]]]}`, want: "21"},
	"a way along it":    {text: `{"points":[[0,0,1],[9,0,1]],"bounds":[[0,0,0],[9,9,3]],"obstacles":[[[3,-1,0],[5,6,4]]]}`, want: "11"},
	"a shape along it":  {text: `{"points":[[0,1],[9,1]],"bounds":[[0,0],[9,9]],"shapes":[{"boxes":[[[4,5],[5,6]]]}]}`, want: "13"},
	"a buried box":      {text: `{"points":[[0,0]],"obstacles":[[[2,-1],[4,1]]],"shapes":[{"any":true,"boxes":[[[3,0],[3,0]],[[0,7],[0,7]]]}]}`, want: "7"},
	"the contest":       {text: brokenNet, want: "33"},
}

func TestScenesCostWhatTheySay(t *testing.T) {
	for name, c := range scenes {
		in := readOne(t, c.text, c.o)
		r := in.Solve(t.Context(), rsmt.Options{})
		if r.Err != nil || r.Length(r.Tree.Length) != c.want || !r.Tree.Optimal() {
			t.Fatalf("%s: got %+v, %v; want %s", name, r.Tree, r.Err, c.want)
		}
		roundTrip(t, r)
		saved := written(t, r, format.JSON)
		if err := in.Verify(readResult(t, saved)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if isCosted := in.Scene.Layers != nil || in.Scene.Regions != nil || in.Scene.Shapes != nil; isCosted != strings.HasPrefix(saved, `{"version":2`) {
			t.Errorf("%s has the wrong version: %s", name, saved)
		}
	}
}

func TestRoundingKeepsWallsAndDoors(t *testing.T) {
	const via, pins = `"layers":[{"at":1,"via":0.142857142857},{"at":2}],`, `"points":[[0,0.1],[700,0.1]],`
	for name, c := range map[string]struct {
		text string
		want float64
	}{
		"a wall beside a via":    {via + pins + `"obstacles":[[[300.002,-2000],[300.003,2000.2]]]`, 4700.2},
		"a wall beside a factor": {pins + `"obstacles":[[[300.02,-200],[300.03,200.2]]],"regions":[{"box":[[1,900],[2,901]],"factor":0.714285714285714}]`, 1100.2},
		"a door beside a via":    {via + pins + `"solid":true,"obstacles":[[[300,-2000],[400,0.1]],[[300,0.102],[400,2000]]]`, 700},
		"a door of floats":       {pins + `"solid":true,"obstacles":[[[300,-200],[400,0.1]],[[300,0.10000000000000002],[400,200]]]`, 700},
		"a seam of floats":       {pins + `"obstacles":[[[300,-200],[400,0.10000000000000002]],[[300,0.1],[400,300]]]`, 1100.2},
		"a wall of 24 digits":    {pins + `"obstacles":[[[300.000000000000000000001,-200],[300.000000000000000000002,300]]]`, 1100.2},
		"an unused via":          {`"points":[[1e-16,0],[4e-17,0]],"layers":[{"at":0,"via":0.90000000000000012},{"at":2}]`, 0},
		"choices on a one-way layer": {`"layers":[{"at":0,"weights":[0.7182818284590452,null]}],"shapes":[{"any":true,"boxes":[[[0.30000000000000004,0],[1,6]]]},` +
			`{"any":true,"boxes":[[[11,5],[12,5]],[[2,8],[3,9]]]}]`, 7.18},
		"choices of floats": {`"points":[[0,0]],"shapes":[{"any":true,"boxes":[[[0.6666666666666666,2],[3,3]]]},{"any":true,"boxes":[[[5,1],[6,2]]]}]`, 7},
	} {
		r := readOne(t, "{"+c.text+"}", format.ReadOptions{}).Solve(t.Context(), rsmt.Options{})
		if r.Err != nil {
			t.Fatalf("%s: %v", name, r.Err)
		}
		if got, _ := strconv.ParseFloat(r.Length(r.Tree.Length), 64); math.Abs(got-c.want) > 0.01 || !r.Tree.Optimal() {
			t.Errorf("%s: got %s, want %v", name, r.Summary(), c.want)
		}
	}
}

func TestAWayOfNoWidthIsNoted(t *testing.T) {
	const room = `{"points":[[1,3,2],[7,3,2]],"bounds":[[0,0,0],[8,20,5]],`
	for text, isNoted := range map[string]bool{
		room + `"obstacles":[[[3,0,0],[4,19,5]]]}`:                                                        true,
		room + `"obstacles":[[[-1,-1,3],[9,21,4]]],"regions":[{"box":[[3,-1,-1],[4,21,3]],"factor":20}]}`: true,
		room + `"obstacles":[[[3,-1,1],[4,21,6]]]}`:                                                       false,
	} {
		r := readOne(t, text, format.ReadOptions{}).Solve(t.Context(), rsmt.Options{})
		if r.Err != nil || strings.Contains(fmt.Sprint(r.Notes), "--clearance") != isNoted {
			t.Errorf("%s: got %q and %v", text, r.Notes, r.Err)
		}
	}
}

func TestAnEndMovesAlongItsShapeToSaveABend(t *testing.T) {
	for text, want := range map[string]int{
		`{"points":[[0,5]],"shapes":[{"boxes":[[[3,2],[3,2]],[[6,5],[8,7]]]}]}`:                                                                   1,
		`{"points":[[0,0,0]],"layers":[{"at":0,"via":0},{"at":1,"via":5},{"at":2}],"shapes":[{"boxes":[[[-3,3,2],[-1,3,2]],[[0,4,2],[2,4,2]]]}]}`: 2,
	} {
		r := readOne(t, text, format.ReadOptions{}).Solve(t.Context(), rsmt.Options{})
		if r.Err != nil || len(r.Tree.Edges) != want {
			t.Errorf("%s: got %+v and %v, want %d wires", text, r.Tree, r.Err, want)
		}
	}
}

func TestTheNetsOfABatchShareTheirObstacles(t *testing.T) {
	boxes, _ := format.ReadObstacles(strings.NewReader("4 -2 6 3\n"), "boxes")
	o := format.ReadOptions{GroupBy: "net", Obstacles: boxes, ShareObstacles: true}
	nets, err := readAll(strings.NewReader("net,x,y\na,0,0\na,9,0\nb,0,2\nb,9,2\nc,0,0.5\nc,9,0.5\n"), o)
	if err != nil || &nets[0].Obstacles[0] != &nets[1].Obstacles[0] {
		t.Fatalf("two nets at one scale have their own lists, or %v", err)
	}
	var out strings.Builder
	w := format.NewWriter(&out, format.JSON)
	for i, want := range []string{"13", "11", "14"} {
		r := nets[i].Solve(t.Context(), rsmt.Options{})
		if err := w.Write(r); err != nil || r.Length(r.Tree.Length) != want {
			t.Errorf("%s: got %s and %v, want %s", r.Name, r.Summary(), err, want)
		}
	}
	if strings.Count(out.String(), `"obstacles":[[[4,-2],[6,3]]]`) != len(nets) {
		t.Errorf("got %s", &out)
	}
}

func TestATableOfTooManyShapesIsRefused(t *testing.T) {
	shapes, err := format.ReadObstacles(strings.NewReader(strings.Repeat("1 1 2 2\n", 1_000_001)), "shapes")
	if err == nil {
		_, err = readAll(strings.NewReader("0 0\n9 9\n"), format.ReadOptions{Scene: format.SceneOptions{Shapes: shapes}})
	}
	if !strings.Contains(fmt.Sprint(err), "past the limit of 1000000") {
		t.Errorf("got %v", err)
	}
}

func TestFaultyScenes(t *testing.T) {
	for want, text := range map[string]string{
		"lies on no layer":       `{"points":[[0,0,1],[1,1,1.5]],"layers":[{"at":1},{"at":2}]}`,
		"take none beside them":  `{"points":[[0,0,1]],"weights":[1,1,2],"layers":[{"at":1},{"at":2}]}`,
		"no layer leads along y": `{"points":[[0,0,1],[1,1,1]],"layers":[{"at":1,"weights":[1,null]}]}`,
		"but 1 follow":           strings.Replace(brokenNet, "#Obstacles = 1", "#Obstacles = 2", 1),
	} {
		all, err := readAll(strings.NewReader(text), format.ReadOptions{})
		if err == nil {
			err = all[0].Solve(t.Context(), rsmt.Options{}).Err
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestContestAnswer(t *testing.T) {
	r := readOne(t, strings.Replace(brokenNet, "(2,2) (5,5)", "(2,3) (5,3)", 1), format.ReadOptions{}).Solve(t.Context(), rsmt.Options{})
	if got := written(t, r, format.Opens); !strings.Contains(got, "Via V1 (") || !strings.Contains(got, ",3) (31,3)\n") || !strings.Contains(got, "H-line M2") {
		t.Errorf("got %s", got)
	}
}

// A result saved by a release must open in every later one. Never edit this text.
func TestVersion2Opens(t *testing.T) {
	const saved = `{"version":2,"name":"net","dim":3,"status":"optimal","length":12,"lower_bound":12,` +
		`"vertices":[[1,1,1],[9,1,2],[6,1,1],[9,1,1],[9,3,2]],"terminals":[0,1],"edges":[[0,2],[1,3],[1,4],[2,3]],"names":["a","b"],` +
		`"obstacles":[[[4,4,1],[5,5,2]]],"layers":[{"at":1,"weights":[1,null],"via":2.5},{"at":2,"weights":[3,1]}],` +
		`"bounds":[[0,0,1],[10,10,2]],"clearance":0.5,"solid":true,"regions":[{"box":[[2,0,1],[3,9,1]],"factor":0.5}],` +
		`"shapes":[{"boxes":[[[8,3,2],[9,4,2]]],"name":"pad"},{"boxes":[[[6,1,1],[6,1,1]]],"any":true}]}` + "\n"
	if got := written(t, readResult(t, saved), format.JSON); got != saved {
		t.Errorf("got %s", got)
	}
}

func FuzzScenes(f *testing.F) {
	for _, c := range scenes {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkReading(t, data, format.ReadOptions{}) })
}

func TestTablesOfBoxesHideNothing(t *testing.T) {
	const header, rows = "name,x1,y1,x2,y2\n", "a,1,1,2,2\nb,3,3,4,4\n"
	for text, want := range map[string]string{
		header + rows + "Total,4,4,6,6\n": `line 4: the row "Total" looks like a total`,
		header + rows + "sum,4,4,6,6\n":   `the row "sum" looks like a total`,
		header:                            "there are no boxes",
		"":                                "there are no boxes",
	} {
		boxes, err := format.ReadObstacles(strings.NewReader(text), "boxes")
		said := fmt.Sprint(err)
		if err == nil {
			said = fmt.Sprint(readOne(t, "0 0\n9 9\n", format.ReadOptions{Scene: format.SceneOptions{Shapes: boxes}}).Notes)
		}
		if !strings.Contains(said, want) {
			t.Errorf("%q: got %s, want %s", text, said, want)
		}
	}
}
