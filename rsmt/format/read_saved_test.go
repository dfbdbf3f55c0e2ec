package format_test

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

func between(terminals ...string) format.ReadOptions { return format.ReadOptions{Terminals: terminals} }

func picking(columns ...string) format.ReadOptions { return format.ReadOptions{Columns: columns} }

func collection(crs string, features ...string) string {
	if crs != "" {
		crs = `"crs":{"type":"name","properties":{"name":"EPSG:` + crs + `"}},`
	}
	return `{"type":"FeatureCollection",` + crs + `"features":[` + strings.Join(features, ",") + "]}"
}

func feature(properties, kind, coordinates string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":%q,"coordinates":%s}}`, properties, kind, coordinates)
}

var streets = collection("25832", feature(`"u":5,"v":6,"length":2.5`, "LineString", "[[0,0],[3,4]]"), feature(`"u":6,"v":7,"length":4`, "LineString", "[[3,4],[3,9]]"),
	feature(`"u":5,"v":7,"length":9`, "LineString", "[[0,0],[3,9]]"))

// asSaved wants the lengths, and after " // " a part of a note; or after "!" a part of the error.
var asSaved = map[string]readCase{
	"empty last cells":     {text: ",x,y,remark\n0,1,1,\n1,4,9,\n", want: "11"},
	"no name at the end":   {text: "x,y,\n1,1,a\n4,9,b\n", want: "11"},
	"indented index":       {text: ",,a,b\n,0,1,1\n,1,4,9\n", want: "11 // read a, b"},
	"commented and padded": {text: "# ,x,y,remark\n,1,1,\n,4,9,\n", want: "11"},
	"empty axis":           {text: "x;y;z\n1;1;\n4;9;\n", want: "11 // z, which is empty"},
	"axis filled late":     {text: "x,y,z\n" + strings.Repeat("1,1,\n", 250) + "4,9,2\n", want: "!line 252: column z has a number"},
	"title":                {text: "Board 7\nx,y\n1,1\n4,9\n", want: "11 // line 1 as a title"},
	"markdown":             {text: "| x | y |\n|---|--:|\n| 1 | 1 |\n| 4 | 9 |\n", want: "11"},
	"two lists":            {text: "[[(0,0),(1,1)],\n[(5,5),(7,7)]]\n", want: "!line 2: a second list"},
	"named lists":          {text: "a: (0,0) (1,1)\nb: (5,5) (7,7)\n", want: "!line 2"},
	"sections":             {text: "pins:\n- [0, 0]\n- [9, 0]\nwalls:\n- [4, 4]\n", want: `!"walls:" on line 4`},
	"outline first":        {text: "Die = (0,0), (90,90)\npin a (5,5)\npin b (7,7)\n", want: "!--skip"},
	"axes as rows":         {text: "x,1,4,2\ny,1,9,3\n", want: "11 // each row was read as an axis"},
	"keyed tuples":         {text: "Point(x=1, y=1)\nPoint(x=4, y=9)\n", want: "11"},
	"tuples in a column":   {"net;at\nn;(1, 1)\nm;(0, 0)\nn;(4, 9)\n", format.ReadOptions{GroupBy: "net"}, "11 0"},
	"unicode forms":        {"g,x,y\nn\u00e9,1,1\nne\u0301,4,9\nN\u00c9,0,0\n", format.ReadOptions{GroupBy: "g"}, "11 0 // differ only in case"},
	"series and a count":   {text: "s1,s2,n\n2,2,40\n3,1,7\n", want: "!--columns s1,s2"},
	"row of units":         {text: "x,y\nm,cm\n1,1\n4,9\n", want: "!m and cm"},
	"labels":               {text: "5000 9000 0\n5100 9000 1\n5100 9100 1\n", want: "201 // --columns 1,2"},
	"five axes":            {text: "7 2 3 4 5\n1 2 3 4 9\n9 2 3 4 5\n", want: "12"},
	"minutes":              {text: "lat;lon\n50°43'N;7°05'E\n", want: "!decimal degrees"},
	"computed weights":     {"0 0\n0 3\n", format.ReadOptions{Weights: []string{"1", "0.6666666666666666"}}, "2.000000001 // rounded"},
	"wkt beside axes":      {text: "x,y,wkt\n5,5,POINT (700 100)\n", want: "!--columns x,y"},
	"wkt as the axes":      {text: "wkt,x,y\nPOINT (700 100),700,100\nPOINT (703 108),703,108\n", want: "11 // left out x, y"},
	"one wkt of two":       {"a, b\nPOINT (0 0), POINT (701 1)\nPOINT (0 1), POINT (704 9)\n", picking("b"), "11"},
	"wkt over lines":       {text: "MULTIPOINT M (\n(701 1 5),\n(704 9 6))\n", want: "11 // measure"},
	"two systems":          {text: "SRID=4326;POINT(1 1)\nSRID=3857;POINT(4 9)\n", want: "!line 2: the SRID"},
	"flowing off":          {text: "OFF2 1 0\n1 1 0 4\n9 0\n2 0 1\n", want: "11 // OFF"},
	"continued obj":        {text: "lod 1\nv 1 \\\n1 0\nv 4 9 0\n", want: "11 // OBJ"},
	"geo":                  {text: "EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 -7.30 0\n2 -8.00 0\n", want: "0.5 // minutes"},
	"ispd":                 {text: "grid 9 9 2\nvertical capacity 0 4\n", want: "!ISPD"},
	"specctra":             {text: "(pcb board\n(place R1 1 2))\n", want: "!Specctra"},
	"epanet":               {text: "[TITLE]\n[JUNCTIONS]\n1 2 3\n", want: "!EPANET"},
	"json with a comment":  {text: "# a wall\n{\"points\": [[0,0],[4,0]],\n// here\n\"obstacles\": [[[1,-1],[2,3]]]}\n", want: "6"},
	"json as a table":      {text: `{"columns":["y","id","x"],"data":[[1,70,1],[9,3,4]]}`, want: "11"},
	"json by number":       {`[[1,50,1],[4,0,9]]`, picking("1", "3"), "11"},
	"geojson sequence":     {text: "\x1e" + feature("", "Point", "[1,1]") + "\n\x1e" + feature("", "Point", "[4,9]") + "\n", want: "11 // degrees"},
	"geojson in the plane": {collection("25832", feature("", "Point", "[1,1,50]"), feature("", "Point", "[]"), feature("", "Point", "[4,9,0]")), picking("x", "y"), "11 // left out: 1"},
	"other degrees":        {text: collection("4258", feature("", "MultiPoint", "[[1,1],[4,9]]")), want: "11 // degrees"},
	"streets":              {streets, between("5", "7"), "6.5"},
	"bare streets":         {collection("25832", feature("", "LineString", "[[0,0],[3,4]]"), feature("", "LineString", "[[3.0,4],[3,9]]")), between("(0,0)", "(3, 9)"), "10 // its length"},

	"edges as points":    {text: "p,q,d\na,b,1\nb,c,2\n", want: "!--terminals"},
	"indented edges":     {",a,b,4\n,b,c,5\n", between("a", "c"), "9"},
	"ends as vertices":   {"from to 1\na from 1\nto c 1\na c 9\n", between("a", "c"), "3"},
	"header or edge":     {"source target\na source\ntarget c\n", between("a", "c"), "!--header no"},
	"edge ids":           {"PipeID,From,To\n70,a,b\n80,b,c\n", between("a", "c"), "2 // each cost 1"},
	"scores":             {"g1 g2 confidence\na b 0.5\n", between("a", "b"), "0.5 // a high confidence"},
	"nested attribute":   {"a,b,{'meta': {'weight': 1}, 'weight': 7}\n", between("a", "b"), "7"},
	"relations":          {"a binds b\nb binds c\n", between("a", "c"), "2 // --columns 1,3"},
	"headed terminals":   {"a b 2\n", between("node", "a", "b"), "2 // their header"},
	"table of terminals": {"a b 2\n", between("a 1", "b 1"), "!one a line"},
	"psql":               {" source | target | cost\n--------+--------+------\n      1 |      2 |    4\n(1 row)\n", between("1", "2"), "4"},
	"row names":          {"\"from\" \"to\" \"w\"\n\"1\" 5 6 2\n\"2\" 6 7 3\n", between("5", "7"), "5"},
	"counts":             {"3 2\n1 2 4\n2 3 5\n", between("1", "3"), "9"},
	"counts or an edge":  {"3 2 2\n1 2 4\n2 3 5\n", between("1", "3"), "!--skip 1"},
	"ids as floats":      {"1e+05 2.0 4\n2 3.00 5\n", between("100000", "3"), "9"},
	"closed edges":       {"a b 0.25\nb c 0.25\na c 0.51\nc y 1e17\nc z inf\n", between("a", "c"), "0.5 // left out: 3"},
	"unused column":      {"from,to,cost,open\na,b,1,no\n", between("a", "b"), "1 // left out open"},
	"signs in vertices":  {"#1,#2,3\n#2,#3,1\n", between("#1", "#3"), "4"},
	"edge in a comment":  {"1,2,5\n#1,2,1\n#1,3,1\n2,3,5\n", between("2", "3"), "5 // skipped as a comment"},
}

func checkLengths(t *testing.T, name string, c readCase) {
	t.Helper()
	all, err := readAll(strings.NewReader(c.text), c.o)
	if part, isRefusal := strings.CutPrefix(c.want, "!"); isRefusal {
		if !strings.Contains(fmt.Sprint(err), part) {
			t.Errorf("%s: got %v, want %q", name, err, part)
		}
		return
	}
	var lengths, notes []string
	for _, in := range all {
		if r := in.Solve(t.Context(), rsmt.Options{}); r.Err == nil {
			lengths, notes = append(lengths, r.Length(r.Tree.Length)), append(notes, r.Notes...)
		}
	}
	want, note, noted := strings.Cut(c.want, " // ")
	if strings.Join(lengths, " ") != want || noted != (notes != nil) || !strings.Contains(strings.Join(notes, "\n"), note) {
		t.Errorf("%s: got %q, %q and %v; want %q", name, lengths, notes, err, c.want)
	}
}

func TestFilesAsSaved(t *testing.T) {
	for name, c := range asSaved {
		checkLengths(t, name, c)
	}
	checkLengths(t, "long wkt", readCase{text: "MULTIPOINT (" + strings.Repeat("(1000 1000), ", 90_000) + "(1003 1008))\n", want: "11"})
}

func obstacles(t *testing.T, text string) *format.Obstacles {
	boxes, err := format.ReadObstacles(strings.NewReader(text), "boxes")
	if err != nil {
		t.Fatal(err)
	}
	return boxes
}

func TestBoxesMustFitThePoints(t *testing.T) {
	among := func(text string) format.ReadOptions { return format.ReadOptions{Obstacles: obstacles(t, text)} }
	turned := among("lon_min,lat_min,lon_max,lat_max\n1,-1,2,3\n")
	turned.Columns = []string{"lat", "lon"}
	for name, c := range map[string]readCase{
		"units":   {"x [m],y [m]\n0,0\n4,0\n", among("1mm 1mm 2mm 2mm\n"), "!in mm, but the points in m"},
		"axes":    {"lat,lon\n0,0\n0,4\n", turned, "6 // degrees"},
		"outline": {"0 0\n4 0\n", among("(1,-1)\n(2,-1)\n(2,3)\n(1,3)\n"), "!corners of an outline"},
		"files":   {"0 0\n4 0\n", format.ReadOptions{Obstacles: obstacles(t, "1 -1 2 3\n").With(obstacles(t, "7 7 8 8\n"))}, "6"},
	} {
		checkLengths(t, name, c)
	}
}

func TestKnownExtensionIsNeverATable(t *testing.T) {
	for _, err := range format.Read(strings.NewReader("1 2 3\n4 5 6\n"), "mesh.obj.gz", format.ReadOptions{}) {
		if !strings.Contains(fmt.Sprint(err), "OBJ") {
			t.Errorf("got %v", err)
		}
	}
}

func TestExportsKeepTheirMeaning(t *testing.T) {
	for _, c := range []struct {
		readCase
		output format.Output
	}{
		{readCase{streets, between("5", "6"), `EPSG:25832"}},"features":[` + "\n" + feature(`"u":5,"v":6,"length":2.5,"rsmt_kind":"line","rsmt_length":5,"rsmt_cost":2.5`, "LineString", "[[0,0],[3,4]]")}, format.GeoJSON},
		{readCase{text: "ele,lat,lon\n500,48,11\n", want: "[11,48,500]"}, format.GeoJSON},
		{readCase{`[{"lat":48,"lon":11}]`, picking("lat", "lon"), "[11,48]"}, format.GeoJSON},
		{readCase{"0 1 5\n", between("0", "1"), "Nodes 2\nEdges 1\nE 1 2 5"}, format.STP},
	} {
		if got := written(t, solved(t, c.text, c.o), c.output); !strings.Contains(got, c.want) {
			t.Errorf("%s lacks %s", got, c.want)
		}
	}
}

// sheetOf lays out rows of cells, which are numbers, or XML after their attributes, or else text.
func sheetOf(after string, rows ...string) string {
	text := "<worksheet><sheetData>"
	for _, row := range rows {
		text += "<row>"
		for cell := range strings.SplitSeq(row, "|") {
			switch {
			case cell == "" || strings.Contains(cell, ">"):
				text += "<c " + cmp.Or(cell, ">") + "</c>"
			case strings.Trim(cell, "0123456789.") == "":
				text += "<c><v>" + cell + "</v></c>"
			default:
				text += `<c t="inlineStr"><is><t>` + cell + "</t></is></c>"
			}
		}
		text += "</row>"
	}
	return text + "</sheetData>" + after + "</worksheet>"
}

func TestWorkbooksAsSaved(t *testing.T) {
	relation := func(id, kind, part string) string {
		return fmt.Sprintf(`<Relationship Id=%q Type="x/%s" Target=%q/>`, id, kind, part)
	}
	book := func(sheet string) string {
		return archive(t, map[string]io.Reader{
			"_rels/.rels":            strings.NewReader(relation("r", "officeDocument", "in/book.xml")),
			"in/_rels/book.xml.rels": strings.NewReader(relation("a", "worksheet", "a.xml") + relation("b", "worksheet", "b.xml") + relation("s", "styles", "s.xml")),
			"in/book.xml":            strings.NewReader(`<sheet name="cover" id="a"/><sheet name="pins" id="b"/><calcPr fullCalcOnLoad="1"/>`),
			"in/a.xml":               strings.NewReader(sheetOf("")),
			"in/b.xml":               strings.NewReader(sheet),
			"in/_rels/b.xml.rels":    strings.NewReader(relation("t", "table", "t.xml")),
			"in/t.xml":               strings.NewReader(`<table ref="A1:B5" totalsRowCount="1"/>`),
			"in/s.xml":               strings.NewReader(`<numFmts><numFmt numFmtId="170" formatCode="dd\.mm"/></numFmts><cellXfs><xf/><xf numFmtId="170"/><xf numFmtId="31"/></cellXfs>`),
		})
	}
	const formula = "><f>A1</f><v>0</v>"
	second := format.ReadOptions{Sheet: "2"}
	for name, c := range map[string]readCase{
		"empty first sheet": {text: book(sheetOf("", "1|1", "4|9")), want: `11 // "pins"`},
		"column B":          {book(sheetOf("", "|No|X|Y|Remark", "|70|1|1", "|30|4|9")), second, "11"},
		"edges in column B": {book(sheetOf("", "|1|2|4", "|2|3|5")), format.ReadOptions{Sheet: "2", Terminals: []string{"1", "3"}}, "9"},
		"stale formula":     {book(sheetOf("", "a|b|c", "1|1|"+formula)), second, "!never calculated"},
		"unused formula":    {book(sheetOf("", "x|y|c", "1|1|"+formula)), format.ReadOptions{Sheet: "2", Columns: []string{"x", "y"}}, "0"},
		"comma in a text":   {book(sheetOf("", "1.125|0", "3,5|0")), second, "2.375"},
		"date as an axis":   {book(sheetOf("", "x|y", `1|s="1"><v>45000</v>`)), second, `!"2023-03-15" in column y is not a number, but a date`},
		"east asian date":   {book(sheetOf("", "x|y", `1|s="2"><v>45000</v>`)), second, "!but a date"},
		"hidden column":     {book(`<col min="2" max="2" hidden="1"/>` + sheetOf("", "1|70|1", "4|30|9")), second, "11 // column 2 is hidden, and was left out"},
		"hidden axis":       {book(`<col min="2" max="2" hidden="1"/>` + sheetOf("", "x|y", "1|1", "4|9")), second, "11 // column y is hidden"},
		"merged":            {book(sheetOf(`<mergeCell ref="A2:A3"/>`, "net|x|y", "n_x0041_|1|1", "|4|9", "nA|4|9")), format.ReadOptions{Sheet: "2", GroupBy: "net"}, "11"},
		"totals":            {book(sheetOf("", "x|y", "1|1", "4|9", "4|9", "9|19")), second, "11 // totals"},
		"hidden row":        {book(strings.Replace(sheetOf("", "1|1", "4|9"), "<row>", `<row hidden="1">`, 1)), second, "11 // hidden"},
	} {
		checkLengths(t, name, c)
	}
}
