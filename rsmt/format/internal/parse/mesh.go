package parse

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// objKeywords begin the lines of a Wavefront file.
var objKeywords = strings.Fields("v vt vn vp f l p o g s usemtl mtllib mg cstype deg curv curv2 surf parm trim hole end usemap maplib " +
	"lod shadow_obj trace_obj bevel c_interp d_interp ctech stech bmat step scrv sp con")

func noteVertices(d *draft.Draft, format string) {
	d.Note("read the %d vertices of the %s file as points, and nothing else of it", d.Points(), format)
}

// OBJ reads the vertices of a Wavefront file.
func OBJ(s *source.Source, emit draft.Emit) error {
	w, d := source.Words{Source: s, HasComments: true, Continues: true}, new(draft.Draft)
	w.NameFields(3, ledger.Column{Title: "v", Role: ledger.Frame})
	for w.NextRow() {
		var err error
		switch keyword := string(w.Fields[0]); {
		case keyword == "v" && len(w.Fields) >= 4:
			err = d.AddPoint(w.Fields[1:4]) // a weight or a colour may follow
		case keyword == "v" || !slices.Contains(objKeywords, keyword):
			err = fmt.Errorf("%s is neither a vertex of three coordinates nor another part of an OBJ file", source.Quote(w.Text))
		default:
			w.Mark(ledger.Unused)
		}
		if err != nil {
			return w.Place(err)
		}
	}
	noteVertices(d, "OBJ")
	return finish(s, d, emit)
}

// finish emits the only instance of a source, unless that ended early.
func finish(s *source.Source, d *draft.Draft, emit draft.Emit) error {
	if s.Err() == nil {
		emit(d)
	}
	return s.Err()
}

// cutOFF splits the first word of such a file at OFF. ModelNet glues the first count to that.
func cutOFF(word []byte) (prefix string, rest []byte, isOFF bool) {
	before, rest, isOFF := bytes.Cut(word, []byte("OFF"))
	return string(before), rest, isOFF && len(bytes.Trim(before, "STCN4n")) == 0 && (len(rest) == 0 || isNumber(rest))
}

// OFF reads the vertices of a Geomview file.
func OFF(s *source.Source, emit draft.Emit) error {
	w, d := source.Words{Source: s, HasComments: true}, new(draft.Draft)
	if !w.NextRow() {
		return s.Err()
	}
	w.Mark(ledger.Header)
	prefix, glued, isOFF := cutOFF(w.Fields[0])
	switch {
	case !isOFF:
		prefix = ""
	case len(glued) == 0:
		w.Fields = w.Fields[1:]
	default:
		w.Fields[0] = glued
	}
	if strings.Contains(prefix, "4") || w.Is(0, "BINARY") {
		return w.Errorf("binary OFF files, and those with homogeneous coordinates, are not read; save it as plain OFF or PLY")
	}
	dim, err := 3, error(nil)
	if strings.Contains(prefix, "n") {
		dim, err = w.TakeWhole("the dimension", hanan.MaxDim)
	}
	if err != nil {
		return err
	}
	var counts [3]int
	for i, what := range [...]string{"vertices", "faces", "edges"} {
		if err == nil && (i == 0 || len(w.Fields) > 0) {
			counts[i], err = w.TakeWhole("the number of "+what, []int{draft.MaxPoints, draft.MaxNodes, draft.MaxNodes}[i])
		}
	}
	if len(w.Fields) == 0 {
		w.Mark(ledger.Count)
	}
	if err == nil {
		err = readOFFVertices(&w, d, dim, counts[0], counts[1], strings.ContainsAny(prefix, "STCN"))
	}
	if err != nil {
		return err
	}
	noteVertices(d, "OFF")
	return finish(s, d, emit)
}

// readOFFVertices weighs two readings by the lines that each leaves for the faces. Line breaks mean
// nothing in OFF, but many files have a vertex on each line, with a colour that they do not announce.
func readOFFVertices(w *source.Words, d *draft.Draft, dim, vertices, faces int, hasExtras bool) error {
	var flowing draft.List[decimal.Number]
	lines, flowingLines, width, regular := 0, 0, 0, true
	for ; len(w.Fields) > 0 || w.NextRow(); w.Fields = nil {
		lines++
		if missing := dim*vertices - flowing.Len(); missing > 0 && !hasExtras {
			flowingLines = lines
			if err := draft.Parse(&flowing, w.Fields[:min(missing, len(w.Fields))]); err != nil {
				return w.Place(err)
			}
		}
		width = cmp.Or(width, len(w.Fields))
		if lines <= vertices {
			regular = regular && len(w.Fields) >= dim && (len(w.Fields) == width || hasExtras)
		}
		if lines > vertices && lines > flowingLines {
			w.Mark(ledger.Unused)
		} else if regular && lines <= vertices {
			if err := d.AddPoint(w.Fields[:dim]); err != nil {
				return w.Place(err)
			}
		}
	}
	switch {
	case regular && d.Points() == vertices && (hasExtras || width == dim || lines == vertices+faces):
		w.NameFields(dim)
	case flowing.Len() == dim*vertices && lines-flowingLines == faces:
		d.Coords, d.Dim = flowing, dim
	default:
		return cmp.Or(w.Err(), w.Errorf("the lines do not make %d vertices and %d faces; the file may be truncated", vertices, faces))
	}
	return nil
}
