package format_test

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

// fuzzReader checks that whatever a parser accepts is solved or refused, and comes back whole through JSON.
func fuzzReader(f *testing.F, name string, seeds ...string) {
	fuzzWith(f, format.ReadOptions{Format: name}, seeds...)
}

func fuzzWith(f *testing.F, o format.ReadOptions, seeds ...string) {
	for _, cases := range []map[string]readCase{ordinary, faulty, exported, refused, asSaved, doubtful, byFormat} {
		for _, c := range cases {
			if len(c.text) < 1000 {
				f.Add([]byte(c.text))
			}
		}
	}
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkReading(t, data, o) })
}

func checkReading(t *testing.T, data []byte, o format.ReadOptions) {
	all, _ := readAll(bytes.NewReader(data), o)
	for _, in := range all[:min(len(all), 4)] {
		r := in.Solve(t.Context(), rsmt.Options{Threads: 1, TimeLimit: 5 * time.Millisecond, MemoryLimit: 32 << 20})
		if r.Err == nil {
			roundTrip(t, r)
			if r.Course(0) != nil && !json.Valid([]byte(written(t, r, format.GeoJSON)+"]}")) {
				t.Fatal("the GeoJSON is not valid")
			}
		} else if strings.Contains(r.Err.Error(), "internal error") {
			t.Fatal(r.Err)
		}
	}
}

const smallGraph = graphHead + "E 1 2 0.5\nEND\nSECTION Terminals\nTerminals 2\nT 1\nT 2\nEND\nEOF\n"

func FuzzDetection(f *testing.F) { fuzzReader(f, "", smallGraph) }
func FuzzTable(f *testing.F)     { fuzzReader(f, "table") }
func FuzzJSON(f *testing.F)      { fuzzReader(f, "json") }
func FuzzSTP(f *testing.F)       { fuzzReader(f, "stp", smallGraph) }
func FuzzTSPLIB(f *testing.F)    { fuzzReader(f, "tsplib") }
func FuzzOpenROAD(f *testing.F)  { fuzzReader(f, "openroad") }
func FuzzNets(f *testing.F)      { fuzzReader(f, "nets") }
func FuzzOARSMT(f *testing.F)    { fuzzReader(f, "oarsmt") }

func FuzzORLibrary(f *testing.F) { fuzzReader(f, "orlib") }
func FuzzPLY(f *testing.F)       { fuzzReader(f, "ply") }
func FuzzOBJ(f *testing.F)       { fuzzReader(f, "obj") }
func FuzzOFF(f *testing.F)       { fuzzReader(f, "off") }

func FuzzEdges(f *testing.F) {
	fuzzWith(f, format.ReadOptions{Terminals: []string{"a", "c"}}, slices.Sorted(maps.Values(edgeLists))...)
}

func FuzzGroups(f *testing.F) {
	fuzzWith(f, format.ReadOptions{GroupBy: "net"}, groupedTable, groupedFeatures)
}

// FuzzWorkbook varies the parts, since a changed archive would only fail its checksum.
func FuzzWorkbook(f *testing.F) {
	f.Add(sheetXML, stringsXML)
	f.Fuzz(func(t *testing.T, sheet, shared string) {
		checkReading(t, []byte(workbook(t, shared, strings.NewReader(sheet))), format.ReadOptions{})
	})
}

func FuzzObstacles(f *testing.F) {
	f.Add([]byte("4 -2 6 2\n# x1 y1 x2 y2\n1.5,1,2,2\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		boxes, err := format.ReadObstacles(bytes.NewReader(data), "boxes")
		if err != nil {
			return
		}
		all, _ := readAll(strings.NewReader(table), format.ReadOptions{Obstacles: boxes})
		for _, in := range all {
			if slices.ContainsFunc(in.Obstacles, func(b rsmt.Box) bool { return len(b.Lo) != 2 || b.Lo[0] > b.Hi[0] || b.Lo[1] > b.Hi[1] }) {
				t.Fatalf("malformed boxes: %v", in.Obstacles)
			}
		}
	})
}

func FuzzResults(f *testing.F) {
	points, _ := readAll(strings.NewReader(ordinary["excel"].text), format.ReadOptions{Weights: []string{"1", "0.5"}})
	graphs, _ := readAll(strings.NewReader(smallGraph), format.ReadOptions{})
	for _, in := range append(points, graphs...) {
		for _, o := range []format.Output{format.JSON, format.PACE, format.DIMACS} {
			f.Add([]byte(written(f, in.Solve(f.Context(), rsmt.Options{}), o)))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for r, err := range format.ReadResults(bytes.NewReader(data), "result") {
			for _, in := range append(points, graphs...) {
				if err != nil || in.Verify(r) != nil {
					continue
				}
				if err := format.NewWriter(io.Discard, format.JSON).Write(r); err != nil {
					t.Fatal(err)
				}
			}
		}
	})
}
