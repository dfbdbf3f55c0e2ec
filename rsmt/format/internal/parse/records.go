package parse

import (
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

// cellOf returns a value as the table reader takes it.
func cellOf(v jsonread.Value) string {
	switch {
	case string(v) == "null":
		return ""
	case v[0] == '"':
		return string(v.Text())
	}
	return table.NumberCell(string(v))
}

// readTable has rows read as any table's are. It returns their draft, with the name and the notes of the one begun for it.
func (r *jsonReader) readTable(v jsonread.Value, o table.Options, begun *draft.Draft) *draft.Draft {
	rows := [][]string{v.Member("columns").Texts()}
	for row := range v.Member("data").Items() {
		var cells []string
		for cell := range row.Items() {
			cells = append(cells, cellOf(cell))
		}
		if len(cells) != len(rows[0]) || !row.IsList() || strings.TrimSpace(strings.Join(cells, "")) == "" {
			begun.Err = r.at(row, fmt.Errorf("row %d does not have values for the %d columns", len(rows), len(rows[0])))
			return begun
		}
		rows = append(rows, cells)
	}
	if len(rows) == 1 {
		return begun
	}
	s := source.OfText(r.Name, table.TypedText(rows))
	s.Unit, s.Line = "row", -1 // the header is none
	o.Typed, o.Records, o.Header = true, true, table.Yes
	d, err := table.Read(s, o)
	for _, c := range s.Ledger.Columns {
		if c.Role != ledger.Empty {
			r.Ledger.Key(c.Title, c.Role)
		}
	}
	if err != nil {
		begun.Err = err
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
