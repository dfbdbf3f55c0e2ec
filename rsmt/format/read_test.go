package format_test

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/unicode"

	"github.com/steiner/steiner/rsmt/format"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 100) }

func readAll(r io.Reader, o format.ReadOptions) (all []*format.Instance, err error) {
	for in, err := range format.Read(r, "dir/in.txt", o) {
		if err != nil {
			return all, err
		}
		all = append(all, in)
	}
	return all, nil
}

// describe writes the points of an instance in the file's units.
func describe(in *format.Instance) string {
	var points []string
	for i, p := range in.Points {
		var coords []string
		for _, x := range p {
			coords = append(coords, in.Coordinate(x))
		}
		points = append(points, strings.Join(coords, " "))
		if in.Names != nil {
			points[i] = in.Names[i] + "=" + points[i]
		}
	}
	return strings.Join(points, "|")
}

func utf16(text string, order unicode.Endianness, mark unicode.BOMPolicy) string {
	encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
	return encoded
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return b.String()
}

func zstded(text string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(text), nil))
}

const (
	plain = "0.1 -2|30 4.5|7 1000"
	named = "a=0.1 -2|b=30 4.5|é=7 1000"
	table = "0.1 -2\n30 4.5\n7 1000\n"
)

type readCase struct {
	text string
	o    format.ReadOptions
	want string // the points, or a part of the error
}

var ordinary = map[string]readCase{
	"plain":              {text: table, want: plain},
	"no last newline":    {text: "0.1\t-2\n\n30\t4.5\n7\t1000", want: plain},
	"old mac":            {text: "0.1 -2\r30 4.5\r7 1000\r", want: plain},
	"comments":           {text: "# made 2 times\n% a\n0.1 -2 # first\n// b\n30 4.5\n#5 5\n7 1000\n", want: plain},
	"count":              {text: "3\n" + table, want: plain},
	"title and count":    {text: "Pins of board 7\n3\n" + table, want: plain},
	"exponents":          {text: "1e-1 -2.\n+3E1 .45e+1\n007 1e3\n", want: plain},
	"excel":              {text: "\uFEFFname,x,y\r\na,0.1,-2\r\nb,30,4.5\r\né,7,\"1,000\"\r\n,,\r\n", want: named},
	"excel, german":      {text: "Messung 2024;;\r\n;;\r\nName;X;Y\r\na;0,1;-2\r\n;;\r\nb;30;4,5\r\n\xe9;7;1.000\r\n", want: named},
	"excel, hint":        {text: "sep=;\n0,1;-2\n30;4,5\n7;1000\n", want: plain},
	"excel, unicode":     {text: utf16("Name\tx (mm)\ty (mm)\r\na\t0,1\t-2\r\nb\t30\t4,5\r\né\t7\t1000\r\n", unicode.LittleEndian, unicode.UseBOM), want: named},
	"quoted commas":      {text: "\"0,1\",\"-2\"\n30,\"4,5\"\n7,1000\n", want: plain},
	"units":              {text: "```\nname,x,y\n-,mm,mm\na,0.1,-2\nb,30,4.5\né,7,1000\n```\n", want: named},
	"empty columns":      {text: ",x,y,\n,0.1,-2,\n,30,4.5,\n,7,1000,\n", want: plain},
	"pandas":             {text: ",x,y\n0,0.1,-2.0\n1,30.0,4.5\n5,7.0,1000.0\n", want: plain},
	"pandas, unnamed":    {text: ",0,1\n0,0.1,-2.0\n1,30.0,4.5\n2,7.0,1000.0\n", want: plain},
	"pandas, twice":      {text: ",Unnamed: 0,a,b\n0,0,0.1,-2.0\n1,1,30.0,4.5\n2,2,7.0,1000.0\n", want: plain},
	"pandas, printed":    {text: "      x    y\n0   0.1   -2\n1  30.0  4.5\n2   7.0  1000\n", want: plain},
	"r csv":              {text: "\"\",\"V1\",\"V2\"\n\"1\",0.1,-2\n\"2\",30,4.5\n\"3\",7,1000\n", want: plain},
	"r table":            {text: "\"V1\" \"V2\"\n\"1\" 0.1 -2\n\"2\" 30 4.5\n\"3\" 7 1e+03\n", want: plain},
	"numpy":              {text: "# x y\n1.000000000000000056e-01 -2.000000000000000000e+00\n3.000000000000000000e+01 4.500000000000000000e+00\n7.000000000000000000e+00 1.000000000000000000e+03\n", want: plain},
	"numpy, printed":     {text: "[[ 0.1 -2. ]\n [30.   4.5]\n [ 7.  1000.]]\n", want: plain},
	"tuples":             {text: "(0.1, -2)\n(30,4.5),\n( 7 , 1000 )\n", want: plain},
	"python list":        {text: "points = [(0.1, -2), (30, 4.5),\n  (7, 1000),\n]\n", want: plain},
	"labelled tuples":    {text: "a = (0.1, −2)\nb: (30, 4.5)\né (7, 1000)\n", want: named},
	"trailing names":     {text: "0.1 -2 a\n30 4.5 b\n7 1000 é\n", want: named},
	"awkward names":      {text: "d[0],1,2\n\"New York, NY\",3,4\n\"two\nlines\",5,6\n7,7,8\n", want: "d[0]=1 2|New York, NY=3 4|two\nlines=5 6|7=7 8"},
	"ids by header":      {text: "id y x\n7 -2 0.1\n3 4.5 30\n", want: "7=0.1 -2|3=30 4.5"},
	"ids by --dim":       {"1 0 5\n2 3 4\n3 8 8\n", format.ReadOptions{Dim: 2}, "1=0 5|2=3 4|3=8 8"},
	"no ids by --dim":    {"1 0 5\n2 3 4\n3 8 8\n", format.ReadOptions{Dim: 3}, "1 0 5|2 3 4|3 8 8"},
	"columns":            {"x,load,y\n0.1,9,-2\n30,9,4.5\n7,9,1000\n", format.ReadOptions{Columns: []string{"X", "3"}}, plain},
	"skip":               {"Run 12\n" + table, format.ReadOptions{Skip: 1}, plain},
	"header":             {"0,1\n0.1,-2\n30,4.5\n7,1000\n", format.ReadOptions{Header: "yes"}, plain},
	"thousands":          {"1,234\t5\n", format.ReadOptions{Decimal: "point"}, "1234 5"},
	"one dimension":      {text: "5\n-1\n", want: "5|-1"},
	"gzip":               {text: gzipped(table), want: plain},
	"zstd":               {text: zstded(utf16(table, unicode.LittleEndian, unicode.UseBOM)), want: plain},
	"json":               {text: "[[0.1,-2],\n [30,4.5],\n [7,1e3]]", want: plain},
	"json object":        {text: "{\n\"points\": [[0.1,-2],[30,4.5],[7,1000]],\n\"names\": [\"a\",\"b\",\"\\u00e9\"]\n}\n", want: named},
	"json records":       {text: "{\"name\":\"a\",\"x\":0.1,\"y\":-2}\n{\"y\":4.5,\"x\":30,\"name\":\"b\"}\n{\"name\":\"é\",\"x\":7,\"y\":1000}\n", want: named},
	"stp":                {text: "33d32945 STP\nSection Comments\nEnd\nsection graph\nnodes 3\nObstacles 0\nend\nSECTION Coordinates\ndd 0 .100 -2\nDD 1 30 4.5\nDD 2 7 1000\nEND\nEOF\n", want: plain},
	"tsplib":             {text: "NAME: t\nDIMENSION : 3\nNODE_COORD_SECTION\n1 0.1 -2\n2 3.0e+01 4.5\n3 7 1000\n", want: plain},
	"openroad":           {text: "Net n 0\na 0.1 -2\nb 30 4.5\né 7 1000\n", want: named},
	"nets":               {"0.1 -2 30 4.5 7 1000\n", format.ReadOptions{Format: "nets"}, plain},
	"obstacle benchmark": {text: "3 1\n" + table + "1 1 2 2\n", want: plain},
}

func TestOrdinaryFiles(t *testing.T) {
	for name, c := range ordinary {
		for _, r := range []io.Reader{strings.NewReader(c.text), iotest.OneByteReader(strings.NewReader(c.text))} {
			if all, err := readAll(r, c.o); err != nil || len(all) != 1 {
				t.Errorf("%s: %d instances, %v", name, len(all), err)
			} else if got := describe(all[0]); got != c.want {
				t.Errorf("%s: got %q, want %q", name, got, c.want)
			}
		}
	}
}

func TestGuessesAreNoted(t *testing.T) {
	for text, want := range map[string]string{
		"\xcf\xee\xe4,0,0\nb,1,5\n": "was read as Windows-1252",
		"0,1\n3,2\n8,5\n":           "line 1 was read as a point",
		"1 0 5\n2 3 4\n":            "column 1 was read as a coordinate",
		"é,0,0\nb,1,5\n":            "",
	} {
		all, err := readAll(strings.NewReader(text), format.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if notes := strings.Join(all[0].Notes, "; "); !strings.Contains(notes, want) || want == "" && notes != "" {
			t.Errorf("%q: the notes are %q, want %q", text, notes, want)
		}
	}
}

const graphHead = "SECTION Graph\nNodes 3\nEdges 1\n"

var faulty = map[string]readCase{
	"empty":              {text: "\n# nothing\n", want: "dir/in.txt: there are no points"},
	"wrong dim":          {table, format.ReadOptions{Dim: 3}, "line 1: the points have 2 coordinates, but --dim is 3"},
	"dim too small":      {"4 1 1\n2 2 2\n9 3 3\n", format.ReadOptions{Dim: 2}, "line 1: the points have 3 coordinates, but --dim is 2"},
	"short row":          {text: "0 0\n1\n2 2\n", want: "line 2: the row has 1 values"},
	"long row":           {text: "0 0\n1 1 1\n", want: "line 2: the row has 3 values"},
	"long first row":     {text: "0 0 0\n1 1\n2 2\n", want: "line 1: the row has 3 values"},
	"short first row":    {text: "7 7\n1 1 1\n2 2 2\n", want: "line 1: the row has 2 values"},
	"word":               {text: "0 0\n1 x\n", want: `line 2: "x" in column 2 is not a number`},
	"word first":         {text: "0 0 0\nabc 1 1\n2 2 2\n", want: `line 2: "abc" in column 1`},
	"typo in first row":  {text: "1O 20\n1 1\n2 2\n", want: `line 1: "1O" in column 1 is not a number; if this is a title`},
	"typos in first row": {text: "1O,2O\n1,1\n2,2\n", want: `line 1: "1O"`},
	"typo under header":  {text: "x,y\nabc,def\n1,1\n2,2\n", want: `line 2: "abc"`},
	"other separator":    {text: "1,2\n3 4\n5 6\n7 8\n", want: "line 1"},
	"missing value":      {text: "x,y,z\n1,,3\n4,5,6\n", want: `line 2: "" in column y`},
	"units":              {text: "1 2 3mm\n4 5 6mm\n", want: `line 1: "3mm"`},
	"spreadsheet error":  {text: "1,2\n#N/A,4\n5,6\n", want: `line 2: "#N/A"`},
	"nan":                {text: "1 2\nNaN 4\n", want: `line 2: "NaN" in column 1 is not a finite number`},
	"too large":          {text: "1 2\n1e19 4\n", want: "line 2: \"1e19\" in column 1 is past the limit"},
	"lost bracket":       {text: "(1, 2)\n(3, 4\n(5, 6)\n", want: "line 2: \"(3, 4\" is not a point"},
	"count":              {text: "4\n" + table, want: "line 1: the count is 4, but 3 points follow"},
	"ids":                {text: "1 0 5\n2 3 4\n3 8 8\n", want: "line 1: column \"1\" counts up by one, so it may hold ids; use --columns 2,3 if so, or --dim 3"},
	"ids under a header": {text: "sample,a,b\n1,0,5\n2,3,4\n3,8,8\n", want: "--columns a,b"},
	"extra column":       {text: "x,y,layer\n1,2,3\n", want: "--columns x,y or --columns x,y,layer"},
	"thousands":          {text: "1,234\t5\n", want: "line 1: \"1,234\" in column 1 could have a decimal comma"},
	"numbered columns":   {text: "0,1\n0.5,1.5\n2.5,3.5\n", want: "--header"},
	"total":              {text: "name,x,y\na,1,2\nb,3,4\nTotal,4,6\n", want: "line 4: the row \"Total\" looks like a total"},
	"nine columns":       {text: "1 2 3 4 5 6 7 8 9\n", want: "limit of 8 dimensions"},
	"binary":             {text: "\x00\x01\x02\x00\x00\x05", want: "not a text file"},
	"utf-16, no mark":    {text: utf16(table, unicode.BigEndian, unicode.IgnoreBOM), want: "with a byte-order mark"},
	"spreadsheet":        {text: "PK\x03\x04...", want: "save it as CSV"},
	"truncated gzip":     {text: gzipped(table)[:30], want: "the gzip archive is truncated"},
	"corrupt gzip":       {text: strings.Replace(gzipped(table), "\x15\x00\x00\x00", "\x16\x00\x00\x00", 1), want: "the gzip archive is corrupt"},
	"truncated zstd":     {text: zstded(table)[:20], want: "the zstd archive is truncated"},
	"zstd window":        {text: "\x28\xb5\x2f\xfd\x00\x98\x01\x00\x00", want: "window past the limit"},
	"long line":          {text: "1 2\n" + strings.Repeat("1", 17<<20), want: "line 2: the line is longer than the limit"},
	"deep json":          {text: `{"points":` + strings.Repeat("[", 20_000), want: "exceeded max depth"},
	"cut json":           {text: "[[1,2],\n[3,", want: "line 2: the JSON is not valid"},
	"only obstacles":     {text: `{"points":[],"obstacles":[[[0],[1]]]}`, want: "there are no points"},
	"empty shape":        {text: `{"shapes":[{"boxes":[]}],"solid":true}`, want: "there are no points"},
	"ragged json":        {text: "[\n[1,2],\n[3]\n]", want: "line 3: point 2: a point has 1 coordinates"},
	"null in json":       {text: "[[1,null]]", want: `"null" is not a number`},
	"result":             {text: `{"version":1,"status":"optimal"}`, want: "this is a result"},
	"huge graph":         {text: "SECTION Graph\nNodes 4000000000\n", want: "line 2: Nodes is 4000000000, past the limit"},
	"wrapping vertex":    {text: graphHead + "E 1 4294967298 3\nEND\n", want: "line 4: the vertex is 4294967298, past the limit"},
	"cut graph":          {text: graphHead + "E 1 2 3\n", want: "has no END"},
	"edge count":         {text: graphHead + "END\nEOF\n", want: "line 3: Edges is 1, but 0 are listed"},
	"unknown vertex":     {text: graphHead + "E 1 4 3\nEND\n", want: "line 4: there is no vertex 4"},
	"negative cost":      {text: graphHead + "E 1 2 -3\nEND\n", want: "is negative"},
	"point count":        {text: "SECTION Graph\nNodes 2\nEND\nSECTION Coordinates\nDD 1 0 0\nEND\n", want: "line 2: Nodes is 2, but 1 are listed"},
	"tsplib count":       {text: "DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\nEOF\n", want: "line 1: DIMENSION is 2, but 1 points follow"},
	"weights":            {table, format.ReadOptions{Weights: []string{"1"}}, "there are 1 weights"},
}

func TestFaultyFiles(t *testing.T) {
	for name, c := range faulty {
		if all, err := readAll(strings.NewReader(c.text), c.o); err == nil || all != nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %d instances and %v; want %q", name, len(all), err, c.want)
		}
	}
}

func TestBatchesAreNamedAndSurviveABadInstance(t *testing.T) {
	const points = "SECTION Coordinates\nDD 1 0 %s\nEND\nEOF\n"
	for want, c := range map[string]readCase{
		"in:1 in:2! in:3": {text: "0 0 1 1\n0 0 1\n\n2 2\n", o: format.ReadOptions{Format: "nets"}},
		"a in:2! in:3":    {text: "{\"name\":\"a\",\"points\":[[0]]}\n{broken\n[[1]]\n"},
		"in:1! b":         {text: "[\n{\"points\":[]},\n{\"name\":\"b\",\"points\":[[1]]}\n]"},
		"in:1! c":         {text: "33D32945\n" + fmt.Sprintf(points, "x") + "SECTION Comment\nName \"c\"\nEND\n" + fmt.Sprintf(points, "1")},
		"n1! n2":          {text: "Net n1 0\np 0\nNet n2 0\np 0 0\n"},
	} {
		all, err := readAll(strings.NewReader(c.text), c.o)
		var names []string
		for _, in := range all {
			names = append(names, in.Name+map[bool]string{true: "!"}[in.Err != nil || !in.InBatch])
		}
		if got := strings.Join(names, " "); err != nil || got != want {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}

func TestBrokenArchiveOfABatchYieldsNothing(t *testing.T) {
	archive := gzipped(strings.Repeat("0 0 1 1\n", 400_000))
	if all, err := readAll(strings.NewReader(archive[:len(archive)-3]), format.ReadOptions{Format: "nets"}); err == nil || all != nil {
		t.Errorf("got %d instances, and %v", len(all), err)
	}
}

func TestBombIsRefused(t *testing.T) {
	frame := zstded("#" + strings.Repeat(" ", 1<<20) + "\n")
	if _, err := readAll(strings.NewReader(zstded(table)+strings.Repeat(frame, 300)), format.ReadOptions{}); err == nil || !strings.Contains(err.Error(), "expands past the limit") {
		t.Errorf("got %v", err)
	}
}

func TestTooManyDigitsAreRoundedAloud(t *testing.T) {
	all, err := readAll(strings.NewReader("0.12345678901234567891 0\n100 5\n"), format.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if in := all[0]; describe(in) != "0.1234567890123457 0|100 5" || in.Length(in.ErrorBound) != "0.0000000000000002" || len(in.Notes) != 1 {
		t.Errorf("got %s with the bound %s and the notes %q", describe(in), in.Length(in.ErrorBound), in.Notes)
	}
}

func BenchmarkReadTable(b *testing.B) {
	for _, count := range []int{100_000, 1_000_000} {
		var text []byte
		for i := range count {
			text = fmt.Appendf(text, "%d %d %d\n", i*7919%1000003, i*104729%999983, i*1299709%999979)
		}
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if all, err := readAll(bytes.NewReader(text), format.ReadOptions{}); err != nil || len(all[0].Points) != count {
					b.Fatal(err)
				}
			}
		})
	}
}
