package format_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/rsmt/format"
)

var (
	axisSpellings = [][3]string{
		{"x", "y", "z"}, {"X", "Y", "Z"}, {"Mid X", "Mid Y", "Mid Z"}, {"PosX", "PosY", "PosZ"}, {"X (mm)", "Y (mm)", "Z (mm)"}, {"x_m", "y_m", "z_m"},
		{"Easting", "Northing", "Elevation"}, {"lon", "lat", "alt"}, {"POINT_X", "POINT_Y", "POINT_Z"}, {"Center-X(mil)", "Center-Y(mil)", "Center-Z(mil)"},
		{"xcoord", "ycoord", "zcoord"}, {"position.x", "position.y", "position.z"}, {"X[um]", "Y[um]", "Z[um]"},
	}
	numberColumns = []string{"Rotation", "Intensity", "Code", "id", "Point Number", "red", "weight", "time", "Layer", "size_x", "foo"}
	textColumns   = []string{"Designator", "name", "Description", "Side"}
)

// A column is a heading and its cells.
type column []string

func drawColumns(t *rapid.T, rows, dim int, unit string) (columns []column, points []string) {
	spelling := rapid.SampledFrom(axisSpellings).Draw(t, "axes")
	points = make([]string, rows)
	for _, name := range spelling[:dim] {
		c := column{name}
		for i := range points {
			x := fmt.Sprint(float64(rapid.IntRange(-400, 400).Draw(t, "quarters")) / 4)
			c, points[i] = append(c, x+unit), strings.TrimSpace(points[i]+" "+x)
		}
		columns = append(columns, c)
	}
	for _, name := range rapid.SliceOfNDistinct(rapid.SampledFrom(slices.Concat(numberColumns, textColumns)), 0, 4, rapid.ID).Draw(t, "extras") {
		c := column{name}
		for range rows {
			if slices.Contains(textColumns, name) {
				c = append(c, rapid.SampledFrom([]string{"U1", "top", "a_b", "R(2)"}).Draw(t, "text"))
			} else {
				c = append(c, fmt.Sprint(rapid.IntRange(0, 360).Draw(t, "number")))
			}
		}
		columns = slices.Insert(columns, rapid.IntRange(0, len(columns)).Draw(t, "place"), c)
	}
	return columns, points
}

func TestHeadersGiveTheRightPointsOrARefusal(t *testing.T) {
	read := 0
	rapid.Check(t, func(t *rapid.T) {
		rows, dim := rapid.IntRange(1, 6).Draw(t, "rows"), rapid.IntRange(2, 3).Draw(t, "dim")
		columns, points := drawColumns(t, rows, dim, rapid.SampledFrom([]string{"", "", "mm"}).Draw(t, "unit"))
		separator := rapid.SampledFrom([]string{",", ", ", ";", "\t", "|", " ", "   "}).Draw(t, "separator")
		commas := separator == ";" && rapid.Bool().Draw(t, "decimal commas")
		quoted := rapid.Bool().Draw(t, "quoted")
		text := rapid.SampledFrom([]string{"", "\ufeff", "# exported today\n", "Site plan\n\n"}).Draw(t, "title")
		text += rapid.SampledFrom([]string{"", "", "#", "# ", "//", "% "}).Draw(t, "comment sign")
		ending := rapid.SampledFrom([]string{"\n", "\r\n"}).Draw(t, "ending")
		for row := range rows + 1 {
			var cells []string
			for _, c := range columns {
				cell := c[row]
				if commas && row > 0 {
					cell = strings.ReplaceAll(cell, ".", ",")
				}
				if quoted && row == 0 {
					cell = `"` + cell + `"`
				}
				cells = append(cells, cell)
			}
			text += strings.Join(cells, separator) + ending
		}
		all, err := readAll(strings.NewReader(text), format.ReadOptions{})
		if err != nil {
			if !strings.Contains(err.Error(), " --") {
				t.Fatalf("the refusal names no flag: %v, from\n%s", err, text)
			}
			return
		}
		read++
		all[0].Names = nil
		if got := describe(all[0]); got != strings.Join(points, "|") {
			t.Fatalf("got %s, want %s, from\n%s", got, points, text)
		}
	})
	if read == 0 {
		t.Error("every table was refused")
	}
}
