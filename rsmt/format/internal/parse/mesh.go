package parse

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// objKeywords begin the lines of a Wavefront file.
var objKeywords = strings.Fields("v vt vn vp f l p o g s usemtl mtllib mg cstype deg curv curv2 surf parm trim hole end usemap maplib")

func noteVertices(d *draft.Draft, format string) {
	d.Note("read the %d vertices of the %s file as points, and nothing else of it", d.Points(), format)
}

// OBJ reads the vertices of a Wavefront file.
func OBJ(s *source.Source, emit Emit) error {
	w, d := words{Source: s, comments: true}, new(draft.Draft)
	for continued := false; w.next(); continued = bytes.HasSuffix(w.line, []byte(`\`)) {
		var err error
		switch keyword := string(w.fields[0]); {
		case continued:
		case keyword == "v" && len(w.fields) >= 4:
			err = d.AddPoint(w.fields[1:4]) // a weight or a colour may follow
		case keyword == "v" || !slices.Contains(objKeywords, keyword):
			err = fmt.Errorf("%s is neither a vertex of three coordinates nor another part of an OBJ file", source.Quote(w.line))
		}
		if err != nil {
			return w.place(err)
		}
	}
	noteVertices(d, "OBJ")
	return finish(s, d, emit)
}

// finish emits the only instance of a source, unless that ended early.
func finish(s *source.Source, d *draft.Draft, emit Emit) error {
	if s.Err() == nil {
		emit(d)
	}
	return s.Err()
}

// offPrefix returns what comes before OFF in the first word of such a file.
func offPrefix(word []byte) (prefix string, isOFF bool) {
	prefix, isOFF = strings.CutSuffix(string(word), "OFF")
	return prefix, isOFF && strings.Trim(prefix, "STCN4n") == ""
}

// OFF reads the vertices of a Geomview file.
func OFF(s *source.Source, emit Emit) error {
	w, d := words{Source: s, comments: true}, new(draft.Draft)
	if !w.next() {
		return s.Err()
	}
	prefix, isOFF := offPrefix(w.fields[0])
	if isOFF {
		w.fields = w.fields[1:]
	}
	if strings.Contains(prefix, "4") || w.is(0, "BINARY") {
		return w.Errorf("binary OFF files, and those with homogeneous coordinates, are not read; save it as plain OFF or PLY")
	}
	dim, err := 3, error(nil)
	if strings.Contains(prefix, "n") {
		dim, err = w.takeWhole("the dimension", hanan.MaxDim)
	}
	if err != nil {
		return err
	}
	vertices, err := w.takeWhole("the number of vertices", draft.MaxPoints)
	for err == nil && d.Points() < vertices {
		switch {
		case !w.next():
			err = w.endedEarly(d.Points(), vertices, "vertices")
		case len(w.fields) < dim:
			err = w.Errorf("expected %d coordinates, but found %s", dim, source.Quote(w.line))
		default:
			err = w.place(d.AddPoint(w.fields[:dim]))
		}
	}
	if err != nil {
		return err
	}
	noteVertices(d, "OFF")
	return finish(s, d, emit)
}
