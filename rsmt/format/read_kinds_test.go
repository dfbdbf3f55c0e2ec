package format_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

func withColumns(o format.ReadOptions, columns ...string) format.ReadOptions {
	o.Columns = columns
	return o
}

// listing returns the options for a file of terminals.
func listing(text string) format.ReadOptions {
	list, err := format.ReadTerminalList(strings.NewReader(text), "list")
	if err != nil {
		panic(err)
	}
	return format.ReadOptions{TerminalLists: []format.TerminalList{list}}
}

// doubtful has files that look like something else, with what they want as in asSaved.
var doubtful = map[string]readCase{
	"number in a first edge": {"p\t1\tq\nq\t1\tr\nr\t1\ts\n", withColumns(between("q", "s"), "1", "3"), "2"},
	"signs":                  {"p 1 q\nq -1 r\nq 1 s\n", between("p", "r"), "2 // each cost 1"},
	"signs last":             {"p q 1\nq r -1\n", between("p", "r"), "!--columns 1,2"},
	"single quotes":          {"u,v,remark,cost\na,b,'clay, 8, deep',4\nb,c,'sand, 9, flat',5\n", between("a", "c"), "9 // left out remark"},
	"no quotes":              {"u,v,remark,cost\na,b,clay, 8,4\nb,c,sand, 9,5\n", between("a", "c"), "!double quotes"},
	"cut numbers":            {"u,v,cost\na,b,4,5\nb,c,5,25\n", between("a", "c"), "!double quotes"},
	"numbered pipes":         {"Link,From,To\n7,a,b\n8,b,c\n", between("a", "c"), "2 // each cost 1"},
	"numbered edges":         {"Rohr,From,To\n7,a,b\n8,b,c\n", between("a", "c"), "!--columns From,To if so"},
	"spaces for a tab":       {"a\tb\t1\nb c\t2\nc\td\t4\n", between("a", "d"), "7"},
	"spaces first":           {"a b 1\nb\tc\t2\na\tc\t9\n", between("a", "c"), "3"},
	"all in quotes":          {"'u';'v';'remark';'cost'\n'a';'b';'clay; 8';4\n", between("a", "b"), "4 // left out remark"},
	"spaces in names":        {"a\tb b\t1\nb c\t2\nc\td\t4\n", between("a", "d"), "!spaces do not"},
	"scored terminals":       {"a b 1\nb c 2\n", listing("gene,score\na,0.5\nc,7\n"), "3 // column 1"},
	"headed terminals":       {"1 2 5\n2 3 5\n", listing("rank,node\n1,3\n2,2\n"), "5 // column 2 as the terminals, from row 2"},
	"scores first":           {"a b 1\nb c 2\n", listing("0.5 a\n7 c\n"), "3 // column 2"},
	"scores as vertices":     {"1 2 5\n2 3 5\n", listing("1 2\n3 1\n"), "!column 1 and column 2"},
	"absent terminals":       {"a b 1\n", between("a", "c", "d", "e", "f", "g", "h", "i"), `!7 vertices that are at no edge: "c", "d", "e", "f", "g" and 2 more`},
	"skipped terminals":      {"a b 1\nc d 2\n", format.ReadOptions{Terminals: []string{"a", "c", "z", "d"}, SkipUnreachable: true}, `2 // 2 terminals that no edges lead to: "a", "z"`},

	"matrix":               {text: ",ant,bee,fly\nant,0,4,5\nbee,4,0,3\nfly,5,3,0\n", want: "!matrix"},
	"half a matrix":        {text: "ant\nbee 4\nfly 5 3\ngnat 1 2 6\n", want: "!matrix"},
	"one-way matrix":       {text: ",ant,bee,fly\nant,0,4,5\nbee,1,0,3\nfly,2,6,0\n", want: "!matrix"},
	"early header":         {text: "# source target\n# saved today\n0 9\n9 4\n", want: "!--terminals"},
	"quoted points":        {text: "name,x,y\n'a, 4, 5',1,1\n'b, 7, 2',4,9\n", want: "11"},
	"hemisphere column":    {text: "lat,h,lon,side\n1.5,N,2.5,W\n2,N,1,E\n", want: "!hemispheres"},
	"bare matrix":          {text: "0 2 7 8\n2 0 6 9\n7 6 0 3\n8 9 3 0\n", want: "!matrix"},
	"simplex":              {text: "0 1 1\n1 0 1\n1 1 0\n", want: "3 // matrix"},
	"commented ends":       {text: "% a network\n% src dst\n0 9\n9 4\n", want: "!--terminals"},
	"prose about ends":     {text: "# from here to there\n0 9\n9 4\n", want: "14"},
	"last ids":             {text: "8 1 0\n2 5 1\n7 7 2\n3 3 3\n9 0 4\n", want: "!--columns 1,2"},
	"three layers":         {text: "8 1 1\n2 1 2\n7 1 3\n", want: "8"},
	"named rows":           {text: "taxon,a,b,c,d,e,f,g,h,i\nx,1,1,1,1,1,1,1,1,1\ny,1,1,1,1,1,1,1,1,2\n", want: "!limit of 8 dimensions"},
	"long axes":            {text: "x,1,1,1,1,1,1,1,1,1\ny,1,1,1,1,1,1,1,1,2\n", want: "1 // read as an axis"},
	"two series":           {"x,y,layer\n0,0,M2\n4,0,AP1\n", onLayers("3", "1"), `!"M2" and "AP1"`},
	"one series":           {"x,y,layer\n0,0,M2\n4,0,metal1\n", onLayers("3", "1"), "5"},
	"boxes":                {text: "pad,left,bottom,right,top\na,0,0,1,1\nb,5,5,6,6\n", want: "!--shapes"},
	"hemispheres":          {text: "lat;lon\n1.5S;2.5°E\n0.5N;1.25 W\n", want: "5.75 // degrees"},
	"names as hemispheres": {"net,lat,lon\nN1.5,1S,2E\nE1.5,0N,1W\n", format.ReadOptions{GroupBy: "net"}, "0 0 // degrees"},
	"bare hemispheres":     {text: "1.5S 2.5E\n0.5N 1.25W\n", want: "!decimal degrees"},
	"xml":                  {text: "<net>\n<pin x='1' y='2'/>\n</net>\n", want: "!XML"},
	"step":                 {text: "ISO-10303-21;\nDATA;\n#7=CARTESIAN_POINT('',(1.,2.));\n", want: "!IFC"},
	"solution":             {text: path + "SECTION Terminals\nT 1\nT 3\nEND\nSECTION Solution\nValue 9\nEND\n", want: "9"},
	"node weights":         {text: "SECTION Graph\nE 1 2\nEND\n", want: "!not supported"},
}

func TestDoubtfulFiles(t *testing.T) {
	for name, c := range doubtful {
		checkLengths(t, name, c)
	}
}

func TestBoxesAreCalledByName(t *testing.T) {
	const walls = "room,id,xmin,ymin,xmax,ymax\nHall,north wall,1,-1,2,3\n"
	checkLengths(t, "stray group", readCase{"room,x,y\nhall,0,0\nhall,4,0\n", format.ReadOptions{GroupBy: "room", Obstacles: obstacles(t, walls)}, `4 // "Hall" were left out`})
	r := readOne(t, "1.5 0\n4 0\n", format.ReadOptions{Obstacles: obstacles(t, walls)}).Solve(t.Context(), rsmt.Options{})
	if !strings.Contains(fmt.Sprint(r.Err), `"north wall"`) {
		t.Errorf("got %v", r.Err)
	}
}

func TestOutlinesAreNamed(t *testing.T) {
	for _, text := range []string{"pond,\n1,1\n3,1\n2,4\n,\npond,\n7,7\n8,7\n8,9\n", "1,1\n3,1\n2,4\n", "POLYGON ((1 1, 3 1, 2 4, 1 1))\n"} {
		boxes, err := format.ReadObstacles(strings.NewReader(text), "boxes")
		if err == nil {
			_, err = readAll(strings.NewReader("0 0\n4 0\n"), format.ReadOptions{Obstacles: boxes})
		}
		if !strings.Contains(fmt.Sprint(err), "polygon") {
			t.Errorf("got %v from %q", err, text)
		}
	}
}

func TestChartsAreTabs(t *testing.T) {
	book := archive(t, map[string]io.Reader{
		"xl/_rels/workbook.xml.rels": strings.NewReader(`<Relationship Id="c" Type="x/chartsheet" Target="c.xml"/><Relationship Id="a" Type="x/worksheet" Target="a.xml"/>`),
		"xl/workbook.xml":            strings.NewReader(`<sheet name="plot" id="c"/><sheet name="pins" id="a"/>`),
		"xl/a.xml":                   strings.NewReader(sheetOf("", "1|1", "4|9")),
	})
	for sheet, want := range map[string]string{"": "11", "1": "!is a chart", "2": "11"} {
		checkLengths(t, "sheet "+sheet, readCase{book, format.ReadOptions{Sheet: sheet}, want})
	}
}

func TestNorthStaysUp(t *testing.T) {
	r := solved(t, "northing,easting\n5000,300\n5000,307\n", format.ReadOptions{})
	for o, want := range map[format.Output]string{format.OBJ: "v 307 5000 0", format.DXF: "11\n307\n21\n5000", format.DOT: `pos="720.00,0.00"`} {
		if got := written(t, r, o); !strings.Contains(got, want) {
			t.Errorf("%s lacks %s", got, want)
		}
	}
	var warnings []string
	w := format.NewWriter(io.Discard, format.GeoJSON)
	w.Warn = func(warning string) { warnings = append(warnings, warning) }
	if err := errors.Join(w.Write(r), w.Write(r)); err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "no coordinate system") {
		t.Errorf("the warnings are %q", warnings)
	}
}
