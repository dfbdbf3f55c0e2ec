package format_test

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

// A result saved by a release must open in every later one. Never edit these texts.
var version3 = [...]string{
	`{"version":3,"name":"flat","dim":3,"status":"optimal","length":15.5,"lower_bound":15.5,` +
		`"vertices":[[0,0,0],[4,1,2.5],[3,3,1],[5,2,3],[0,0,1],[3,0,1],[3,1,1],[4,1,1],[4,2,3],[4,1,3]],"terminals":[0,1,null,2],` +
		`"edges":[[0,4],[1,7],[1,9],[2,6],[3,8],[4,5],[5,6],[6,7],[8,9]],"source":0,"paths":[0,7.5,null,7,10,null],` +
		`"parts":{"wire":12,"joints":0,"detours":0,"prizes":3.5},"prizes":[null,20,1.5,null,9,2],` +
		`"left_out":[{"terminal":2,"point":[9,9,9]},{"terminal":5}],"downhill":true,"names":["main","sink","attic","bath"],` +
		`"obstacles":[[[1,-1,0],[2,1,1]]],"shapes":[{"boxes":[[[5,2,3],[6,2,3]]],"name":"trap","any":true},{"boxes":[[[40,0,5],[41,0,5]]],"name":"far"}]}` + "\n",
	`{"version":3,"name":"ways","status":"optimal","length":10.5,"lower_bound":10.5,"terminals":[1,2,null,4],"edges":[[1,2],[1,3],[3,4]],` +
		`"costs":[2,7,1],"source":0,"paths":[0,2,null,8],"parts":{"wire":10,"joints":0,"detours":0,"prizes":0.5},"prizes":[null,3,0.5,null],` +
		`"left_out":[{"terminal":2,"vertex":5}],"directed":true,"leaves":true,"vertex_names":{"1":"a","2":"b","3":"c","4":"d","5":"e"}}` + "\n",
}

func TestVersion3Opens(t *testing.T) {
	for _, saved := range version3 {
		r := readResult(t, saved)
		if got := written(t, r, format.JSON); got != saved {
			t.Errorf("got %s", got)
		}
		if err := r.Verify(r); err != nil {
			t.Error(err)
		}
	}
}

func TestADamagedVersion3IsRefused(t *testing.T) {
	for _, change := range [][2]string{
		{`"left_out":[{"terminal":2,`, `"left_out":[{"terminal":1,`},
		{`"left_out":[{"terminal":2,`, `"left_out":[{"terminal":9,`},
		{`"source":0`, `"source":2`},
		{`"source":0`, `"source":1`},
		{`"source":0`, `"source":-1`},
		{`"paths":[0,`, `"paths":[1,`},
		{`"joints":0`, `"joints":1`},
		{`"prizes":[null,`, `"prizes":[null,1,`},
		{`"status"`, `"bend":1,"status"`},
	} {
		for _, saved := range version3 {
			for r, err := range format.ReadResults(strings.NewReader(strings.Replace(saved, change[0], change[1], 1)), "damaged") {
				if err == nil && r.Verify(r) == nil {
					t.Errorf("%s is valid with %s", r.Name, change[1])
				}
			}
		}
	}
}

const twoEdges = "SECTION Graph\nNodes 3\nE 1 2 4\nE 2 3 1.5\nEND\nSECTION Terminals\n"

var withTerms = map[string]struct{ text, summary string }{
	"prizes in a graph":  {twoEdges + "TP 1 3\nTP 3 5\nEND\nEOF\n", "length 3, optimal; 1 of 2 joined"},
	"a root with prizes": {twoEdges + "RootP 1\nTP 3 5\nEND\nEOF\n", "length 5, optimal; 1 of 2 joined"},
	"T beside TP":        {twoEdges + "T 1\nTP 3 6\nEND\nEOF\n", "length 5.5, optimal; 2 of 2 joined"},
	"arcs and a root":    {"SECTION Graph\nNodes 2\nArcs 2\nA 1 2 1\nA 2 1 7\nEND\nSECTION Terminals\nRoot 2\nT 1\nT 2\nEND\nEOF\n", "length 7, optimal"},
	"fine prizes":        {`{"points":[[0,0],[1,1]],"prizes":[null,1.25]}`, "length 1.25, optimal; 1 of 2 joined"},
	"prizes and weights": {`{"points":[[0,0],[1,1]],"weights":[0.5,0.25],"prizes":[9,1]}`, "length 0.75, optimal; 2 of 2 joined"},
	"a price of detours": {`{"points":[[0,0],[0,7],[0,14],[6,14],[13,14],[13,7],[12,0]],"detour_cost":0.015}`, "length 42.63, optimal; 42 of wire and 0.63 for detours"},
	"floats as prices":   {`{"points":[[0,0],[0,7],[0,14],[6,14],[13,14],[13,7],[12,0]],"detour_cost":[0,0,0,0,0,0,0.03333333333333333]}`, "length 42.933324, optimal"},
	"floats as points":   {`{"points":[[0.1234567890123456,0],[0,7000],[6000,14000],[13000,7000]],"detour_cost":0.25,"max_stretch":1.3333333333333333}`, "length 27000, optimal"},
	"limits and a prize": {`{"points":[[0,0],[5,0],[9,0]],"max_path":[null,4.75,9],"prizes":[null,2,null]}`, "length 11, optimal; 2 of 3 joined"},
	"a price on layers":  {`{"points":[[0,0,1],[4,3,1]],"layers":[{"at":1,"weights":[1,null],"via":0.5},{"at":2,"weights":[null,1]}],"detour_cost":0.1}`, "length 8, optimal"},
	"a shape as source":  {`{"points":[[0,4],[9,4]],"shapes":[{"boxes":[[0,0,9,0]]}],"source":2,"downhill":true}`, "length 8, optimal"},
}

func TestTermsInFiles(t *testing.T) {
	for name, c := range withTerms {
		in := readOne(t, c.text, format.ReadOptions{})
		r := in.Solve(t.Context(), rsmt.Options{})
		if r.Err != nil || !strings.HasPrefix(r.Summary(), c.summary) {
			t.Fatalf("%s: got %+v, %v; want %s", name, r.Tree, r.Err, c.summary)
		}
		roundTrip(t, r)
	}
}

func TestANetNamesItsDriver(t *testing.T) {
	const pins = "a 0 0\nb 5 1\nc 2 7\n"
	for header, want := range map[string]int{"Net n 2": 2, "Net n -1": 0, "Net n 3": 0, "Net n 3 1": 1, "Net 7 3": 0, "Net 7 n 3": 0, "Net 7 1": 1} {
		in := readOne(t, header+"\n"+pins, format.ReadOptions{Format: "openroad", Terms: format.TermOptions{MaxStretch: "1"}})
		if got := in.Terms.SourcePlace(); got != want {
			t.Errorf("%q: the source is %d; want %d", header, got, want)
		}
	}
	for in, err := range format.Read(strings.NewReader("Net n 4\n"+pins), "n", format.ReadOptions{Terms: format.TermOptions{MaxStretch: "1"}}) {
		if err == nil {
			err = in.Err
		}
		if err == nil || !strings.Contains(err.Error(), "the driver is pin 4") {
			t.Errorf("got %v", err)
		}
	}
}

func FuzzTerms(f *testing.F) {
	for _, c := range withTerms {
		f.Add([]byte(c.text))
	}
	for _, saved := range version3 {
		f.Add([]byte(saved))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		checkReading(t, data, format.ReadOptions{})
		for r, err := range format.ReadResults(bytes.NewReader(data), "result") {
			if err == nil && r.Verify(r) == nil {
				written(t, r, format.JSON)
				_ = format.NewWriter(io.Discard, format.Text).Write(r) // which may refuse, but not panic
			}
		}
	})
}

func TestPrizesAsSpreadsheetsSaveThem(t *testing.T) {
	for text, want := range map[string]string{
		"x,y,pays\n0,0,\n1,0,\"$1,200.50\"\n0,2,$7\n":    "1200.5 7",
		"x;y;pays\n0;0;\n1;0;2.100 €\n0;2;7,25\u00a0€\n": "2100 7.25",
		"x,y,pays\n0,0,\n1,0,$5\n0,2,£7\n":               "does not have the unit",
		"x,y,pays\n0,0,\n1,0,$\n0,2,7\n":                 "is not a number",
		"x,y,pays\n0,0,\n1,0,$-5\n0,2,7\n":               "is negative",
	} {
		all, err := readAll(strings.NewReader(text), format.ReadOptions{Terms: format.TermOptions{Prizes: "pays"}})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(all[0].Length(all[0].Terms.Prizes[1]), " ", all[0].Length(all[0].Terms.Prizes[2]))
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s; want %s", text, got, want)
		}
	}
}
