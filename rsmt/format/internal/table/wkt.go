package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

const geometryName = `(?:SRID=(\d+);)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION) ?(Z|M|ZM)? ?`

var (
	geometryInLine = pattern(`(?i)(^|[,;|\t]) *"?` + geometryName + `\( ?\(* ?([-+.\d][-+.\dE]* +[-+.\d]|$)`)
	geometryStart  = pattern(`(?i)^` + geometryName + `(EMPTY$|\()`)
	tupleInLine    = pattern(`("[(\[][-+.\d][^"]*[)\]]"|[;|\t] *[(\[][-+.\d][^;|\t]*[)\]])\s*($|[,;|\t])`)
	tupleInCell    = pattern(`^[(\[] ?[-+.\d][-+.\deE]*([, ] *[-+.\d][-+.\deE]*)+ ?[)\]]$`)
)

// hasGeometry reports whether one of the first lines has a point in one cell: as well-known text, or as a tuple under a header.
func (t *reader) hasGeometry() bool {
	const firstLines, start = 8, 4096
	lines, underHeader := skip(t.Peek(), t.Skip), false
	for i := range firstLines {
		line, _ := lines.Next()
		line = bytes.TrimSpace(line[:min(len(line), start)])
		switch {
		case !bytes.ContainsAny(line, "(["):
			underHeader = underHeader || i == 0 && bytes.ContainsAny(line, ",;|\t") && !namesAxes(row{cells: [][]byte{line}}) && line[0] != '#'
		case geometryInLine().Match(line), underHeader && tupleInLine().Match(line):
			return true
		}
	}
	return false
}

func isGeometry(cell []byte) bool {
	return len(cell) > 0 && bytes.ContainsAny(cell[len(cell)-1:], ")]Yy") && (geometryStart().Match(cell) || tupleInCell().Match(cell))
}

// chooseGeometry takes a column of points, unless the numbers of others could be meant.
func (t *reader) chooseGeometry(geometries []int, axes []int) error {
	first := t.data[0]
	differs := func(c int) bool {
		return !bytes.Contains(first.cell(geometries[0]), bytes.TrimSuffix(first.cell(c), []byte(".0")))
	}
	t.columns = geometries[:1]
	if len(geometries) > 1 {
		return t.weigh(rival{first.line, "another column may hold the points", "--columns " + t.flagValue(geometries[1]), "--columns " + t.flagValue(geometries[0]), false})
	}
	if len(axes) > 1 && slices.ContainsFunc(axes, differs) {
		return t.weigh(rival{first.line, "the named axes may hold the points", "--columns " + t.flagValue(axes...), "--columns " + t.flagValue(geometries[0]), false})
	}
	return nil
}

func (t *reader) addGeometry(r *row) error {
	cell := r.cell(t.columns[0])
	if tupleInCell().Match(cell) {
		return t.addFields(r, bytes.FieldsFunc(cell[1:len(cell)-1], isSeparator))
	}
	match := geometryStart().FindSubmatch(cell)
	if match == nil || !isGeometry(cell) {
		return fmt.Errorf("%s is not a point in well-known text or in brackets", source.Quote(cell))
	}
	srid, kind, measured := string(match[1]), strings.ToUpper(string(match[2])), strings.EqualFold(string(match[3]), "M")
	switch {
	case t.rows > 1 && srid != t.srid:
		return fmt.Errorf("the SRID %q is not that of the points before, %q; project them to one system", srid, t.srid)
	case kind != "POINT" && kind != "MULTIPOINT":
		return fmt.Errorf("a %s is not a point; export the vertices or the centroids", kind)
	}
	t.srid, t.sawWKT = srid, true
	if match[4][0] != '(' {
		t.noteOnce("empty points were left out")
		return nil
	}
	for point := range bytes.SplitSeq(cell[len(match[0]):], []byte(",")) {
		fields := bytes.Fields(bytes.Trim(point, "() \t\n"))
		if len(fields) < 2 || len(fields) > 4 {
			return fmt.Errorf("%s is not a point of two to four numbers", source.Quote(point))
		}
		if len(fields) == 4 || len(fields) == 3 && measured {
			fields = fields[:len(fields)-1]
			t.Ledger.Key("the measure M", ledger.Unused)
		}
		if err := t.addFields(r, fields); err != nil {
			return err
		}
	}
	return nil
}

func (t *reader) addFields(r *row, fields [][]byte) error {
	if err := t.draft.AddPoint(fields); err != nil {
		return err
	}
	return t.labelLast(r)
}
