package format_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

func binaryPLY(order binary.ByteOrder, name string) string {
	type vertex struct {
		Red  uint8
		X, Y float32
		Z    int16
	}
	data, _ := binary.Append(nil, order, []vertex{{10, 0.1, 2, -3}, {13, 4, 5.5, 6}})
	return "ply\nformat " + name + " 1.0\nelement vertex 2\nproperty uchar red\nproperty float x\nproperty float y\nproperty short z\nend_header\n" + string(data)
}

const pointPair = "0.1 2 -3|4 5.5 6"

// exported has files as other programs write them. A wanted text is the points of each instance, and after " // " a part of a note.
var exported = map[string]readCase{
	"placement":           {text: "Designator,Center-X(mm),Center-Y(mm),Rotation\nU1,1,2,270\nU2,3,4,0\n", want: "U1=1 2|U2=3 4 // left out Rotation; --columns 'Center-X(mm),Center-Y(mm)'"},
	"units":               {text: "Part;Mid X;Mid Y;Rot\nU1;1,5mil;0;90\nU2;3 mil;4mil;0\n", want: "U1=1.5 0|U2=3 4 // left out Rot"},
	"header in comments":  {text: "## made today\n# Ref Val PosX PosY Rot Side\n# \nU1 10k 1 2 90 top\nU2 47 3 4 0 top\n## End\n", want: "U1=1 2|U2=3 4 // left out Val, Rot"},
	"header with blanks":  {text: "Ref X (mm) Y (mm) Angle\nU1 1 2 90\nU2 3 4 0\n", want: "U1=1 2|U2=3 4 // left out Angle"},
	"header after //":     {text: "//X Y Z R G B\n0.1 2 -3 9 9 9\n4 5.5 6 0 0 0\n", want: pointPair + " // left out R, G, B"},
	"header of other cut": {text: "% columns: x, y, z, intensity\n0.1 2 -3 9\n4 5.5 6 0\n", want: pointPair + " // left out intensity"},
	"survey":              {text: "Pt,Northing,Easting,Elev,Code\n7,0.1,2,-3,10\n90,4,5.5,6,20\n", want: "7=0.1 2 -3|90=4 5.5 6 // left out Code"},
	"ragged text":         {"7 0.1 2 -3 OLD PIPE\n9 4 5.5 6 MH\n8 1 1 1 MH\n", format.ReadOptions{Columns: []string{"2", "3", "4"}}, "OLD=0.1 2 -3|MH=4 5.5 6|MH=1 1 1"},
	"signs in names":      {text: "tag,x,y\n%QX1.0,1,2\n//bus,3,4\n#3,5,6\n% a remark\n", want: "%QX1.0=1 2|//bus=3 4|#3=5 6 // comment sign"},
	"row in a comment":    {text: "a 1 2\n%b 3 4\nc 5 6\n", want: "a=1 2|c=5 6 // line 2, and any like it, was skipped"},
	"brackets in names":   {text: "\"via (4, 5)\",1,2\n\"via (6, 7)\",3,4\n", want: "via (4, 5)=1 2|via (6, 7)=3 4"},
	"nets joined":         {text: groupedTable, want: "a=1 2|b=3 4|c=5 6 // --group-by Net"},
	"groups":              {groupedTable, format.ReadOptions{GroupBy: "net"}, "a=1 2|c=5 6 & b=3 4"},
	"groups of features":  {groupedFeatures, format.ReadOptions{GroupBy: "net"}, "1 2 & 3 4 // degrees"},
	"degrees":             {text: "town,lat,lon\nA,50.7,7.1\nB,52.5,13.4\n", want: "A=50.7 7.1|B=52.5 13.4 // degrees are not lengths"},
	"numbered nets":       {text: "Net 5 1\na 1 2\nb 3 4\nNet 6 0\nc 5 6\n", want: "a=1 2|b=3 4 & c=5 6"},
	"salt":                {text: "# nets\nPARAMETERS\nunit_resistance : 0.5 Ohm/dbu\nNETS\nNet 0 clk 2 -cap\n0 1 2 0\n1 3 4 1e-15\nNet 1 d 1\n0 5 6\n", want: "0=1 2|1=3 4 & 0=5 6"},
	"pins or a count":     {text: "2 0\n1 2\n3 4\n", want: "2 0|1 2|3 4 // --input-format oarsmt"},
	"json with more":      {text: `{"points":[[1,2]],"metric":"l2"}`, want: `1 2 // "metric" was left out`},
	"padded gzip":         {text: gzipped("1 2\n") + gzipped("3 4\n") + strings.Repeat("\x00", 600), want: "1 2|3 4"},
	"long tsplib header":  {text: strings.Repeat("COMMENT : more\n", 90) + "NODE_COORD_SECTION\n1 5 6\nEOF\n", want: "5 6"},
	"ply":                 {text: "ply\nformat ascii 1.0\nelement vertex 2\nproperty float nx\nproperty float x\nproperty float y\nproperty float z\nelement face 1\nproperty list uchar int i\nend_header\n1 0.1 2 -3\n1 4 5.5 6\n2 0 1\n", want: pointPair + " // PLY"},
	"little-endian ply":   {text: binaryPLY(binary.LittleEndian, "binary_little_endian"), want: pointPair + " // PLY"},
	"big-endian ply":      {text: binaryPLY(binary.BigEndian, "binary_big_endian"), want: pointPair + " // PLY"},
	"obj":                 {text: "mtllib a.mtl\nv 0.1 2 -3 1 0 0\nv 4 5.5 6 0 1 0\nvn 0 0 1\nl 1 2\n", want: pointPair + " // OBJ"},
	"off":                 {text: "COFF\n2 1 0\n0.1 2 -3 9 9 9 1\n4 5.5 6 9 9 9 1\n2 0 1\n", want: pointPair + " // OFF"},
	"wkt":                 {text: "name;geom\nA;POINT Z (0.1 2 -3000)\nB;MULTIPOINT Z ((4 5.5 6), (700 8 9))\n", want: "A=0.1 2 -3000|B=4 5.5 6|B=700 8 9"},
	"geojson":             {text: `{"type":"Feature","properties":{"name":"A"},"geometry":{"type":"Point","coordinates":[7.1,50.7]}}`, want: "A=7.1 50.7 // degrees are not lengths"},
	"or-library":          {text: "2\n1\n.5 .25\n2\n1 2\n3 4\n", want: "0.5 0.25 & 1 2|3 4"},
}

const (
	groupedTable    = "pin,Net,x,y\na,clk,1,2\nb,rst,3,4\nc,clk,5,6\n"
	groupedFeatures = `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"net":1},"geometry":{"type":"Point","coordinates":[1,2]}},` +
		`{"type":"Feature","properties":{"net":2},"geometry":{"type":"Point","coordinates":[3,4]}}]}`
)

func checkRead(t *testing.T, name string, c readCase) {
	t.Helper()
	all, err := readAll(strings.NewReader(c.text), c.o)
	var sets, notes []string
	for _, in := range all {
		sets, notes = append(sets, describe(in)), append(notes, in.Notes...)
	}
	points, note, noted := strings.Cut(c.want, " // ")
	if got := strings.Join(sets, " & "); err != nil || got != points || noted != (notes != nil) || !strings.Contains(strings.Join(notes, "\n"), note) {
		t.Errorf("%s: got %q, %q and %v; want %q", name, got, notes, err, c.want)
	}
}

func TestExportedFiles(t *testing.T) {
	for name, c := range exported {
		checkRead(t, name, c)
	}
}

const path = "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 4 # short\nE 2 3 5\nEND\n"

var refused = map[string]readCase{
	"mixed units":      {text: "x,y\n1mm,2mm\n3in,4in\n", want: "line 3: \"3in\" in column x does not have the unit"},
	"unfit header":     {text: "# x y and then the rotation of each part\n1 2 90\n7 4 0\n", want: "--columns"},
	"only comments":    {text: "y,x,g\n%X1.0,1,2\n//bus,3,4", want: "line 2: the rows are all comments"},
	"names as an axis": {"%a,1,2\n%b,3,4\n", format.ReadOptions{Columns: []string{"1", "2"}}, "line 1: the rows are all comments"},
	"numbered survey":  {text: "4 1.5 2.5\n9 3.5 4.5\n70 5.5 6.5\n", want: "--columns 2,3 if so"},
	"edge list":        {text: "from_node,to_node,length\n1,2,3\n", want: "--terminals"},
	"named edge list":  {text: "a b 3\nb c 4\n", want: "--terminals"},
	"unknown terminal": {"a b 3\n", format.ReadOptions{Terminals: []string{"a", "z"}}, `"z", which is at no edge`},
	"miscounted net":   {text: "Net 0 3\n0 1 2\n", want: "counts 3 pins, but 1 follow"},
	"constraint":       {text: path + "SECTION Delays\nD 1\nEND\n", want: `"Delays" is not known`},
	"lines":            {text: `{"type":"LineString","coordinates":[[1,2],[3,4]]}`, want: "LineString"},
	"short ply":        {text: "ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float y\nend_header\n1 2\n", want: "ends after 1 of its 2"},
	"pcd":              {text: "VERSION .7\nFIELDS x y z\nSIZE 4 4 4\nDATA ascii\n1 2 3\n", want: "a PCD point cloud"},
	"stl":              {text: "solid a\nfacet normal 0 0 1\nouter loop\nvertex 1 2 3\n", want: "an STL mesh"},
	"shapefile":        {text: "\x00\x00\x27\x0a\x00\x00", want: "ogr2ogr"},
}

func TestRefusedFiles(t *testing.T) {
	for name, c := range refused {
		if _, err := readAll(strings.NewReader(c.text), c.o); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v; want %q", name, err, c.want)
		}
	}
}

func solved(t *testing.T, text string, o format.ReadOptions) *format.Result {
	t.Helper()
	r := readOne(t, text, o).Solve(t.Context(), rsmt.Options{})
	if r.Err != nil {
		t.Fatalf("%v, from %q", r.Err, text)
	}
	return r
}

func TestWhatFilesSayChangesTheLength(t *testing.T) {
	for text, want := range map[string]string{
		path + "SECTION Terminals\nTerminals 1\nRoot 1\nT 3\nEND\n":                        "9 []",
		"SECTION Presolve\nFixed 0.5\nEND\n" + path + "SECTION Terminals\nT 1\nT 2\nEND\n": "the total is 4.5",
		"3 2\n1 2 4\n2 3 5\n2\n1 3\n":                                                      "9 []",
		`{"points":[[0,0],[4,1]],"weights":[1,0.5]}`:                                       "4.5 []",
		`{"points":[[0,0],[4,0]],"obstacles":[[[1,-1],[2,3]]]}`:                            "6 []",
	} {
		r := solved(t, text, format.ReadOptions{})
		if got := fmt.Sprint(r.Length(r.Tree.Length), " ", r.Notes); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s, from %q", got, want, text)
		}
	}
}

func TestObstacleFiles(t *testing.T) {
	for _, text := range []string{
		"1 -1 2 3\n", "xmin,xmax,ymin,ymax\n1,2,-1,3\n", "name,x,y,width,height\nram,1,-1,1,4\n", "cx;cy;w;h\n1,5;1;1;4\n",
		"# x1 x2 y1 y2\n1 2 -1 3\n", "(1,-1) (2,3)\n", "[(1, -1, 2, 3)]\n", "left,right,bottom,top\n1,2,-1,3\n",
	} {
		boxes, err := format.ReadObstacles(strings.NewReader(text), "boxes")
		if err != nil {
			t.Errorf("%v, from %q", err, text)
		} else if r := solved(t, "0 0\n4 0\n", format.ReadOptions{Obstacles: boxes}); r.Length(r.Tree.Length) != "6" {
			t.Errorf("got the boxes %v from %q", r.Obstacles, text)
		}
	}
}

func TestBoxesFarIntoABenchmark(t *testing.T) {
	const pins = 150_000
	in := readOne(t, fmt.Sprintf("%d 1\n%s1 1 2 2\n", pins, strings.Repeat("100000 200000\n", pins)), format.ReadOptions{})
	if len(in.Points) != pins || len(in.Obstacles) != 1 {
		t.Errorf("got %d pins and %d boxes", len(in.Points), len(in.Obstacles))
	}
}

var edgeLists = map[string]string{
	"weighted":     "a b 1.5\nb c 2\na c 4\n",
	"dictionaries": "a b {'weight': 1.5, 'kind': 'main road'}\nb c {'weight': 2}\na c {'weight': 4}\n",
	"pandas":       ",weight,source,target\n0,1.5,a,b\n1,2,b,c\n2,4,a,c\n",
	"gis":          "fid;from_node;to_node;length\n1;a;b;1,5\n2;b;c;2\n3;a;c;4\n",
}

func TestEdgeListsKeepTheirNames(t *testing.T) {
	for name, text := range edgeLists {
		r := solved(t, text, format.ReadOptions{Terminals: []string{"a", "c"}})
		if got := r.Length(r.Tree.Length); got != "3.5" {
			t.Errorf("%s: the length is %s", name, got)
		}
		for o, want := range map[format.Output]string{
			format.Text: "a - b", format.CSV: ",b,c", format.JSON: `"2":"b"`, format.DOT: `label="b"`, format.STP: "# 2 b", format.PACE: "# 2 b", format.DIMACS: "# 2 b",
		} {
			if got := written(t, r, o); !strings.Contains(got, want) {
				t.Errorf("%s: %s lacks %s", name, got, want)
			}
		}
		if again := readResult(t, written(t, r, format.JSON)); again.GraphNames[2] != "b" {
			t.Errorf("%s: the names came back as %v", name, again.GraphNames)
		}
	}
}

func TestUnconnectedTerminalsAreCalledByName(t *testing.T) {
	const text = "pump valve 1\ntank drain 1\n"
	for terminals, want := range map[string]string{
		"pump drain":      `from "pump" to "drain"; --skip-unreachable leaves out 1 of the 2`,
		"pump tank drain": `from "tank" to "pump"; --skip-unreachable leaves out 1 of the 3`,
	} {
		in := readOne(t, text, format.ReadOptions{Terminals: strings.Fields(terminals)})
		err := in.Solve(t.Context(), rsmt.Options{}).Err
		if cause := new(rsmt.DisconnectedError); !errors.As(err, &cause) || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

const (
	stringsXML = `<sst><si><t>name</t></si><si><r><t>x</t></r></si><si><t>#1</t></si></sst>`
	sheetXML   = `<worksheet><sheetData><row r="2"><c r="B2" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><t>y</t></is></c></row>` +
		`<row r="3"><c r="B3" t="s"><v>2</v></c><c><v>0.10000000000000001</v></c><c><f>1+1</f><v>2</v></c></row></sheetData></worksheet>`
)

// workbook returns one whose second sheet is the given one.
func workbook(t testing.TB, shared string, sheet io.Reader) string {
	const relation = `<Relationship Id="%[1]s" Type="x/%[2]s" Target="%[1]s.xml"/>`
	return archive(t, map[string]io.Reader{
		"xl/_rels/workbook.xml.rels": strings.NewReader("<R>" + fmt.Sprintf(relation, "a", "worksheet") + fmt.Sprintf(relation, "b", "worksheet") + fmt.Sprintf(relation, "s", "sharedStrings") + "</R>"),
		"xl/workbook.xml":            strings.NewReader(`<workbook><sheet name="old" state="hidden" id="a"/><sheet name="pins" id="b"/></workbook>`),
		"xl/a.xml":                   strings.NewReader(`<worksheet><sheetData><row><c><v>7</v></c><c><v>8</v></c></row></sheetData></worksheet>`),
		"xl/b.xml":                   sheet,
		"xl/s.xml":                   strings.NewReader(shared),
	})
}

func archive(t testing.TB, parts map[string]io.Reader) string {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for name, part := range parts {
		entry, err := w.Create(name)
		if err == nil {
			_, err = io.Copy(entry, part)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestWorkbooks(t *testing.T) {
	book := workbook(t, stringsXML, strings.NewReader(sheetXML))
	checkRead(t, "first visible sheet", readCase{text: book, want: "#1=0.1 2 // --sheet old"})
	checkRead(t, "named sheet", readCase{book, format.ReadOptions{Sheet: "Old"}, "7 8"})
}

type blanks struct{}

func (blanks) Read(p []byte) (int, error) { return copy(p, bytes.Repeat([]byte{' '}, len(p))), nil }

func TestWorkbookBombIsRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("packing the bomb takes seconds")
	}
	bomb := workbook(t, stringsXML, io.LimitReader(blanks{}, 401<<20))
	if _, err := readAll(strings.NewReader(bomb), format.ReadOptions{}); err == nil || !strings.Contains(err.Error(), "unpacks past the limit") {
		t.Errorf("got %v", err)
	}
}
