package format_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

const utm = "25833"

func line(properties, coordinates string) string {
	return feature(properties, "LineString", coordinates)
}

func homes(crs string, places ...string) format.ReadOptions {
	var features []string
	for i, place := range places {
		features = append(features, feature(fmt.Sprintf(`"name":"h%d"`, i+1), "Point", place))
	}
	return listing(collection(crs, features...))
}

func withDropCost(o format.ReadOptions, cost string) format.ReadOptions {
	o.DropCost = cost
	return o
}

var (
	corner   = collection(utm, line(`"id":7`, "[[0,0],[40,0],[40,30]]"))
	priced   = collection(utm, line(`"price":90,"rsmt_COST":1`, "[[0,0],[30,0]]"), line(`"price":12`, "[[0,0],[0,40],[30,0]]"))
	fork     = collection(utm, line(`"u":1,"v":2`, "[[0,0],[10,0]]"), line(`"u":2,"v":3`, "[[50,0],[10,0]]"))
	equator  = line("", "[[10.5,0],[10.501,0]]")
	onGlobe  = between("(10.5, 0)", "(10.5010, 0.0)")
	byPrice  = withColumns(between("(0,0)", "(30,0)"), "source", "target", "price")
	twoFloor = []string{line("", "[[0,0,0],[5,0,0],[9,0,0]]"), line("", "[[5,-4,6],[5,0,6],[5,4,6]]")}
)

// networks want what those of asSaved do.
var networks = map[string]readCase{
	"inner vertex":      {collection(utm, line("", "[[0,0],[3,0],[9,0]]"), line("", "[[3,0],[3,4]]"), line("", "[[9,0],[9,4],[3,4]]")), between("(0,0)", "(3,4)"), "7 // share a vertex"},
	"inner terminal":    {corner, between("(40,0)", "(40,30)"), "30 // "},
	"one height":        {collection(utm, line("", "[[0,0],[3,0]]"), line("", "[[3,0,7],[3,4,8]]")), between("(0,0)", "(3,4)"), "7 // "},
	"bridge":            {collection(utm, append(twoFloor, line("", "[[9,0,0],[9,4,3],[5,4,6]]"))...), between("(0,0)", "(5,-4)"), "25 // height"},
	"which height":      {collection(utm, append(twoFloor, line("", "[[5,0],[7,7]]"))...), between("(0,0)"), "!feature 3 has no height at (5, 0)"},
	"parts":             {collection(utm, feature("", "MultiLineString", "[[[0,0],[3,0]],[[7,7],[8,8]],[[3,0],[3,4]]]")), between("(0,0)", "(3,4)"), "7 // "},
	"polygon":           {collection(utm, line("", "[[0,0],[3,4]]"), feature("", "Polygon", "[[[0,0],[1,0],[0,1],[0,0]]]")), between("(0,0)", "(3,4)"), "5 // polygons"},
	"many digits":       {collection(utm, line("", "[[600000.1000000000931322,0],[600003.1000000000931322,4]]")), listing("(600000.1000000000931322, 0)\n(600003.1000000001, 4.0)\n"), "5 // "},
	"degrees":           {collection("", equator), onGlobe, "111.19508 // metres"},
	"listed degrees":    {collection("7844", equator), onGlobe, "111.19508 // metres"},
	"unlisted degrees":  {collection("9057", equator), onGlobe, "111.19508 // look like degrees"},
	"unlisted lengths":  {collection("4093", line("", "[[500,0],[503,4]]")), between("(500,0)", "(503,4)"), "5 // do not look like degrees"},
	"tags":              {collection(utm, line(`"from":"Ulm"`, "[[0,0],[3,0]]"), line(`"to":"Aue","length":"2"`, "[[3,0],[3,4]]")), between("(0,0)", "(3,4)"), "7 // only some have length"},
	"missing cost":      {collection(utm, line("", "[[0,0],[3,0]]"), line(`"price":2`, "[[3,0],[30,0]]")), byPrice, `!feature 1 has no "price"`},
	"limit":             {collection(utm, line(`"max_weight":40`, "[[0,0],[3,4]]")), between("(0,0)", "(3,4)"), "5 // its length"},
	"chosen cost":       {priced, byPrice, "12"},
	"chosen length":     {collection(utm, line(`"cost":40`, "[[0,0],[3,4]]")), withColumns(between("(0,0)", "(3,4)"), "source", "target", "length"), "5"},
	"cost as text":      {collection(utm, line(`"cost":"4,5"`, "[[0,0],[1,0],[3,0]]")), between("(0,0)", "(1,0)"), "1.5 // property cost"},
	"objects":           {collection(utm, line(`"from":{"id":"a"},"to":{"id":"b"},"cost":3`, "[[0,0],[1,0]]")), between("a", "b"), "3"},
	"nameless objects":  {collection(utm, line(`"from":{"k":1},"to":{"k":2}`, "[[0,0],[1,0]]")), between("a", "b"), "!object"},
	"off the vertices":  {corner, between("(0,0)", "(7,0)"), "!--terminals @FILE"},
	"homes":             {corner, homes(utm, "[10,3]", "[44,20]", "[10,-2]"), `59 // longest drop is 4.0, to "h2"`},
	"home past the end": {corner, homes(utm, "[-3,-4]", "[40,0]"), "45 // "},
	"dear drops":        {corner, withDropCost(homes(utm, "[10,3]", "[20,1]"), "2.5"), "20 // "},
	"no drops":          {corner, withDropCost(between("(0,0)"), "2"), "!--drop-cost is for"},
	"table of homes":    {corner, listing("name;northing;easting;flats\na;3;10;2\nb;20;44;1\n"), `57 // to "b"`},
	"wkt homes":         {corner, listing("WKT,id\nPOINT (10 3),1\nPOINT (44 20),2\n"), "57 // "},
	"bad home":          {corner, listing("x,y\n10,3\n44,2O\n"), "!list: line 3"},
	"other system":      {collection("", equator), homes(utm, "[600000,5000]"), "!one coordinate system"},
	"far home":          {corner, homes("", "[-300,-400]"), "0 // coordinate system?"},
	"reversed line":     {fork, homes(utm, "[0,1]", "[15,1]"), "17 // "},
	"vertices or homes": {fork, listing("1 0.5\n3 0.25\n"), "!may be points, or vertices"},
	"street both ways":  {collection(utm, line(`"u":1,"v":2`, "[[0,0],[4,3],[9,3]]"), line(`"u":2,"v":1`, "[[9,3],[4,3],[0,0]]")), homes(utm, "[5,4]", "[8,2]", "[4,4]"), "7 // "},
	"far north":         {collection("", line("", "[[0,80],[0,80.01]]"), line("", "[[0,80.01],[0.02,80.006]]"), line("", "[[0,80],[0.02,80.003]]")), homes("", "[0.004,80.005]"), "0 // drop is 77.2 m"},
}

func TestNetworks(t *testing.T) {
	for name, c := range networks {
		checkLengths(t, name, c)
	}
}

func TestAdvisedColumnsChangeNothing(t *testing.T) {
	advice, advised := regexp.MustCompile(`--columns '?([^' ]+)'? says so`), 0
	for name, c := range networks {
		all, _ := readAll(strings.NewReader(c.text), c.o)
		for _, in := range all {
			match := advice.FindStringSubmatch(strings.Join(in.Notes, "\n"))
			if match == nil {
				continue
			}
			advised++
			if again := readOne(t, c.text, withColumns(c.o, strings.Split(match[1], ",")...)); !slices.Equal(again.Graph.Edges, in.Graph.Edges) {
				t.Errorf("%s: %s gives another graph", name, match[0])
			}
		}
	}
	if advised == 0 {
		t.Error("no note gave advice")
	}
}

func TestStreetsAreWrittenAsUsed(t *testing.T) {
	r := solved(t, corner, listing("x,y,name,flats\n10,3,Elm 1,2\n44,20,Elm 2,\n"))
	dear := solved(t, priced, byPrice)
	for _, c := range []struct{ got, want string }{
		{written(t, r, format.GeoJSON), line(`"id":7,"rsmt_kind":"line","rsmt_length":50,"rsmt_cost":50`, "[[10,0],[40,0],[40,20]]")},
		{written(t, r, format.GeoJSON), line(`"flats":2,"name":"Elm 1","rsmt_kind":"drop","rsmt_length":3,"rsmt_cost":3`, "[[10,0],[10,3]]")},
		{written(t, solved(t, priced, withColumns(byPrice, "source", "target", "length")), format.GeoJSON), `"rsmt_COST":1,"rsmt_kind_2":"line","rsmt_length_2":30`},
		{written(t, dear, format.Bill), "length,vias,bends,branches,cost\nin,all,90,0,0,0,12\n"},
		{written(t, readResult(t, written(t, dear, format.JSON)), format.Bill), "in,all,90,0,0,0,12\n"},
	} {
		if !strings.Contains(c.got, c.want) {
			t.Errorf("%s lacks %s", c.got, c.want)
		}
	}
}

// checkLayer compares the lengths that a result's features state with their geometry and with the tree.
func checkLayer(t *rapid.T, text string, total float64) (drops map[string]float64) {
	var layer struct {
		Features []struct {
			Properties struct {
				Name   string
				Length float64 `json:"rsmt_length"`
			}
			Geometry struct{ Coordinates json.RawMessage }
		}
	}
	if err := json.Unmarshal([]byte(text), &layer); err != nil {
		t.Fatal(err)
	}
	drops = map[string]float64{}
	for _, f := range layer.Features {
		var lines [][][2]float64
		if json.Unmarshal(f.Geometry.Coordinates, &lines) != nil {
			_ = json.Unmarshal(fmt.Appendf(nil, "[%s]", f.Geometry.Coordinates), &lines)
		}
		drawn := 0.0
		for _, l := range lines {
			for i, p := range l[1:] {
				drawn += math.Hypot(p[0]-l[i][0], p[1]-l[i][1])
			}
		}
		if math.Abs(drawn-f.Properties.Length) > 1e-4 {
			t.Fatalf("%s is %v long, not %v", f.Geometry.Coordinates, drawn, f.Properties.Length)
		}
		drops[f.Properties.Name], total = drawn, total-drawn
	}
	if math.Abs(total) > 1e-4 {
		t.Fatalf("the features miss the tree's length by %v", total)
	}
	return drops
}

// The lines are random walks on a small lattice, and so share vertices, overlap and tie.
func TestEachHomeIsTiedToTheNearestLine(t *testing.T) {
	place := rapid.Custom(func(t *rapid.T) [2]float64 {
		return [2]float64{float64(rapid.IntRange(0, 6).Draw(t, "x")), float64(rapid.IntRange(0, 6).Draw(t, "y"))}
	})
	rapid.Check(t, func(rt *rapid.T) {
		var features, texts []string
		lines, sites := rapid.SliceOfN(rapid.SliceOfN(place, 2, 5), 1, 6).Draw(rt, "lines"), rapid.SliceOfN(place, 2, 6).Draw(rt, "homes")
		for i, l := range lines {
			l[0] = lines[max(i-1, 0)][1] // which keeps them connected
			text, _ := json.Marshal(l)
			features = append(features, line("", string(text)))
		}
		for _, p := range sites {
			texts = append(texts, fmt.Sprintf("[%v,%v]", p[0], p[1]))
		}
		r := solved(t, collection(utm, features...), homes(utm, texts...))
		total, _ := strconv.ParseFloat(r.Length(r.Tree.Length), 64)
		drops := checkLayer(rt, written(t, r, format.GeoJSON)+"]}", total)
		for i, p := range sites {
			const samples = 2000
			least := math.Inf(1)
			for _, l := range lines {
				for j := range (len(l) - 1) * (samples + 1) {
					a, b, share := l[j/(samples+1)], l[j/(samples+1)+1], float64(j%(samples+1))/samples
					least = min(least, math.Hypot(a[0]+share*(b[0]-a[0])-p[0], a[1]+share*(b[1]-a[1])-p[1]))
				}
			}
			if got, isThere := drops[fmt.Sprint("h", i+1)]; !isThere || math.Abs(got-least) > 0.005 {
				rt.Fatalf("the drop to %v is %v long, but a line is %v away", p, got, least)
			}
		}
	})
}

func FuzzStreets(f *testing.F) {
	for _, c := range networks {
		f.Add([]byte(c.text), []byte("x,y\n1,1\n4,3\n"))
	}
	f.Add([]byte(fork), []byte("1\n3\n"))
	f.Add([]byte(corner), []byte(collection(utm, feature(`"id":1`, "MultiPoint", "[[1,2],[40,31,5]]"))))
	f.Fuzz(func(t *testing.T, lines, terminals []byte) {
		if list, err := format.ReadTerminalList(strings.NewReader(string(terminals)), "list"); err == nil {
			checkReading(t, lines, format.ReadOptions{TerminalLists: []format.TerminalList{list}, SkipUnreachable: len(lines)%2 == 0})
		}
	})
}

// BenchmarkTown reads and ties a lattice of crooked streets, with five homes to a block.
func BenchmarkTown(b *testing.B) {
	for _, count := range []int{5000, 50_000} {
		random, side := rand.New(rand.NewPCG(1, 2)), int(math.Sqrt(float64(count)/5))
		at := func(x, y float64) string {
			return fmt.Sprintf("[%.7f,%.7f]", 8+x/700+math.Sin(x*y)/5000, 50+y/1100+math.Cos(x+y)/8000)
		}
		var streets, places []string
		for i := range side * side {
			x, y := float64(i%side), float64(i/side)
			streets = append(streets, line("", "["+at(x+1, y)+","+at(x+0.5, y)+","+at(x, y)+","+at(x, y+0.5)+","+at(x, y+1)+"]"))
		}
		for range count {
			places = append(places, at(random.Float64()*float64(side), random.Float64()*float64(side)))
		}
		text, o := collection("", streets...), homes("", places...)
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				if all, err := readAll(strings.NewReader(text), o); err != nil || len(all[0].Graph.Terminals) != count {
					b.Fatal(err)
				}
			}
		})
		b.Run(fmt.Sprint(count, " proven"), func(b *testing.B) {
			for b.Loop() {
				all, err := readAll(strings.NewReader(text), o)
				if err != nil || !all[0].Solve(b.Context(), rsmt.Options{}).Tree.Optimal() {
					b.Fatal("no proof", err)
				}
			}
		})
	}
}
