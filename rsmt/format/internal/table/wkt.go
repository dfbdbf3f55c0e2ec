package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/steiner/steiner/rsmt/format/internal/source"
)

var (
	geometryStart = pattern(`(?i)(^|[,;|\t])"?(SRID=\d+;)?((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION) ?(Z|M|ZM)? ?\( ?\(* ?[-+.\d][-+.\dE]* +[-+.\d]`)
	geometry      = pattern(`(?is)^(?:SRID=(\d+);)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION) ?(Z|M|ZM)? ?(EMPTY|\(.*\))$`)
)

// hasGeometry reports whether one of the first lines has a cell of well-known text, and no header names the axes instead.
func (t *reader) hasGeometry() bool {
	const firstLines = 5
	lines := skip(t.Peek(), t.Skip)
	for range firstLines {
		if line, _ := lines.Next(); bytes.IndexByte(line, '(') >= 0 && geometryStart().Match(bytes.TrimSpace(line)) {
			return true
		}
	}
	return false
}

// readGeometries reads a table with a column of points in well-known text, as GIS tools export it.
func (t *reader) readGeometries() error {
	t.separator = t.separatorOfRecords(wholeLines)
	rows := skipTitles(sample(t.Source, t.Skip, splitter{separator: t.separator}))
	isGeometry := geometry().Match
	first := slices.IndexFunc(rows, func(r row) bool { return slices.ContainsFunc(r.cells, isGeometry) })
	if first < 0 || first > 1 {
		return t.ErrorAt(0, "expected rows of well-known text such as POINT (1 2) under at most a header; --skip passes over other lines")
	}
	if first == 1 {
		t.header = texts(rows[0].cells)
	}
	t.data, t.width = rows[first:], len(rows[first].cells)
	column := slices.IndexFunc(t.data[0].cells, isGeometry)
	if count(t.data[0].cells, isGeometry) > 1 {
		return t.ErrorAt(t.data[0].line, "several columns hold geometries; keep one")
	}
	if err := t.chooseGroup(); err != nil {
		return err
	}
	t.nameColumn = slices.IndexFunc(t.header, idName().MatchString)
	t.nameColumn = max(t.nameColumn, t.find("name"))
	t.draft.Line, t.draft.Columns = t.data[0].line, []string{t.title(column)}
	inDegrees := false
	err := t.eachRecord(func(r *row) error {
		match := geometry().FindSubmatch(r.cell(column))
		if match == nil {
			return fmt.Errorf("%s is not a point in well-known text", source.Quote(r.cell(column)))
		}
		inDegrees = inDegrees || string(match[1]) == "4326"
		return t.addGeometry(r, string(bytes.ToUpper(match[2])), string(bytes.ToUpper(match[3])), match[4])
	})
	if inDegrees || t.draft.FitsDegrees() {
		t.draft.NoteDegrees(inDegrees)
	}
	return err
}

func (t *reader) addGeometry(r *row, kind, axes string, body []byte) error {
	switch {
	case kind != "POINT" && kind != "MULTIPOINT":
		return fmt.Errorf("a %s is not a point; export the vertices or the centroids", kind)
	case body[0] != '(':
		return errors.New("the point is empty")
	}
	for point := range bytes.SplitSeq(body, []byte(",")) {
		fields := bytes.Fields(bytes.Trim(point, "() \t\n"))
		if len(fields) < 2 || len(fields) > 4 {
			return fmt.Errorf("%s is not a point of two to four numbers", source.Quote(point))
		}
		if len(fields) == 4 || len(fields) == 3 && axes == "M" {
			fields = fields[:len(fields)-1] // a measure is no coordinate
		}
		if err := t.draft.AddPoint(fields); err != nil {
			return err
		}
		if err := t.labelLast(r, r.cell(t.nameColumn)); err != nil {
			return err
		}
	}
	return nil
}
