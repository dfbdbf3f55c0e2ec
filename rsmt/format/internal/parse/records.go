package parse

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
	"github.com/steiner/steiner/rsmt/format/internal/table"
)

// isTable reports whether a value is a table as pandas writes it with orient="split".
func isTable(v jsonread.Value) bool {
	return v.IsObject() && v.Member("columns").IsList() && v.Member("data").IsList()
}

// appendCell writes a value and a tab, as the table reader takes them.
func appendCell(text []byte, v jsonread.Value) []byte {
	switch {
	case v == nil || string(v) == "null":
	case v[0] == '-' || v[0]-'0' <= 9:
		text = table.AppendNumber(text, v)
	default:
		text = table.AppendText(text, v.Text())
	}
	return append(text, '\t')
}

// readRecords has rows under a header read as any table is.
func (r *jsonReader) readRecords(text []byte, unit string, o table.Options) (*draft.Draft, error) {
	s := source.OfRecords(r.Name, unit, text)
	o.Typed, o.Records, o.Header = true, true, table.Yes
	d, err := table.Read(s, o)
	for _, c := range s.Ledger.Columns {
		if c.Role != ledger.Empty {
			r.Ledger.Key(c.Title, c.Role)
		}
	}
	return d, err
}

// readTable returns a table's draft, with the name and the notes of the one begun for it.
func (r *jsonReader) readTable(v jsonread.Value, o table.Options, begun *draft.Draft) *draft.Draft {
	var text []byte
	width, rows := 0, 0
	for title := range v.Member("columns").Items() {
		text, width = append(table.AppendText(text, title.Text()), '\t'), width+1
	}
	for row := range v.Member("data").Items() {
		cells, start := 0, len(text)
		text, rows = append(text[:max(start-1, 0)], '\n'), rows+1
		for cell := range row.Items() {
			text, cells = appendCell(text, cell), cells+1
		}
		if cells != width || !row.IsList() || len(bytes.Trim(text[start:], "\t\" ")) == 0 {
			begun.Err = r.at(row, fmt.Errorf("row %d does not have values for the %d columns", rows, width))
			return begun
		}
	}
	if rows == 0 {
		return begun
	}
	d, err := r.readRecords(text, "row", o)
	begun.Err = err
	if err != nil {
		return begun
	}
	d.Name, d.Line, d.Notes = begun.Name, begun.Line, append(begun.Notes, d.Notes...)
	d.Scene, d.RegionTable, d.ShapeTable = begun.Scene, begun.RegionTable, begun.ShapeTable
	return d
}

// readNamedWeights takes each axis's weight by the name of its column.
func (r *jsonReader) readNamedWeights(d *draft.Draft, weights jsonread.Value) error {
	axes, given := d.Columns, 0
	if axes == nil {
		axes = axisKeys[:min(d.Dim, len(axisKeys))]
	}
	d.Weights = make([]string, d.Dim)
	for key, value := range weights.Members() {
		if axis := slices.IndexFunc(axes, func(name string) bool { return strings.EqualFold(name, key) }); 0 <= axis && axis < d.Dim {
			d.Weights[axis] = string(value.Text())
		}
		given++
	}
	if given != d.Dim || slices.Contains(d.Weights, "") {
		return r.at(weights, errors.New("the weights must name each of the axes "+strings.Join(axes, ", ")+", and nothing else"))
	}
	return nil
}
