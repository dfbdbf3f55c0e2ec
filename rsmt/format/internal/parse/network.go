package parse

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
	"github.com/steiner/steiner/rsmt/format/internal/table"
)

// A network is the lines of GeoJSON, each of which is an edge.
type network struct {
	features []string
	keys     []string // of their properties
	bytes    int
}

const maxProperties, maxNetwork = 200, 4 * MaxJSON

func (n *network) add(feature jsonread.Value) error {
	if feature == nil || feature.Member("geometry").Member("coordinates") == nil {
		return errors.New("each line of a network must be a feature of its own")
	}
	for key := range feature.Member("properties").Members() {
		if len(n.keys) < maxProperties && !slices.Contains(n.keys, key) {
			n.keys = append(n.keys, key)
		}
	}
	n.features, n.bytes = append(n.features, string(feature)), n.bytes+len(feature)
	if n.bytes > maxNetwork {
		return fmt.Errorf("the lines are past the limit of %d MiB", maxNetwork>>20)
	}
	return nil
}

// readNetwork reads the properties as an edge list. Where they lack the ends or the cost, the geometry gives them.
func (r *jsonReader) readNetwork(n *network, inDegrees bool) (*draft.Draft, error) {
	if n.features == nil {
		return nil, r.ErrorAt(0, "--terminals is for graphs, but there are no lines")
	}
	lacksEnds, lacksCost := r.Columns == nil && !table.NamesEnds(n.keys), r.Columns == nil && !slices.ContainsFunc(n.keys, table.NamesCost)
	var text []byte
	for _, key := range n.keys {
		text = append(table.AppendText(text, []byte(key)), '\t')
	}
	text = fmt.Appendf(text, "%s\t%s\t%s", onlyIf(lacksEnds, "source"), onlyIf(lacksEnds, "target"), onlyIf(lacksCost, "length"))
	for i, feature := range n.features {
		values := map[string]jsonread.Value{}
		maps.Insert(values, jsonread.Value(feature).Member("properties").Members())
		text = append(text, '\n')
		for _, key := range n.keys {
			text = appendCell(text, values[key])
		}
		if !lacksEnds && !lacksCost {
			continue
		}
		l, err := measureLine(jsonread.Value(feature).Member("geometry").Member("coordinates"), inDegrees)
		if err == nil && l.parts > 1 && lacksEnds {
			err = errors.New("the line has several parts; split it, or name the properties of its ends with --columns")
		}
		if err == nil && l.pastDegrees && inDegrees && lacksCost {
			err = errors.New("the line has no cost, and its coordinates are no degrees; add a property length, or the crs")
		}
		if err != nil {
			return nil, r.ErrorAt(0, "feature %d: %w", i+1, err)
		}
		text = fmt.Appendf(text, "%s\t%s\t%s", onlyIf(lacksEnds, l.first), onlyIf(lacksEnds, l.last), onlyIf(lacksCost, strconv.FormatFloat(l.length, 'f', 6, 64)))
	}
	d, err := r.readRecords(text, "feature", r.Options)
	if err != nil {
		return nil, err
	}
	if len(n.features) != d.Ends.Len() {
		return nil, r.ErrorAt(0, "some lines have no properties, and so no ends")
	}
	if lacksEnds {
		d.Note("no properties name the ends of the lines, so they meet where they end, at vertices named as in (7.1, 50.7)")
	}
	if lacksCost {
		d.Note("no property names a cost, so each line costs its length%s", onlyIf(inDegrees, " in metres, on a sphere"))
	}
	d.Features = n.features
	placeEnds(d)
	return d, nil
}

// placeEnds puts the vertices where their lines end. A line may run against its properties, so one end that is known decides.
func placeEnds(d *draft.Draft) {
	for i, feature := range d.Features {
		var positions []jsonread.Value
		for item := range jsonread.Value(feature).Member("geometry").Member("coordinates").Items() {
			positions = append(positions, item)
			if item.First().IsList() {
				positions = slices.AppendSeq(positions[:len(positions)-1], item.Items())
			}
		}
		for end, v := range d.Ends.At(i) {
			if positions == nil || d.Places[int(v)] != nil {
				continue
			}
			for _, position := range [...]jsonread.Value{positions[end*(len(positions)-1)], positions[(1-end)*(len(positions)-1)]} {
				var texts [][]byte
				for c := range position.Items() {
					texts = append(texts, c)
				}
				d.Place(int(v), texts[:min(len(texts), 2)])
				if !slices.Equal(d.Places[int(v)], d.Places[int(d.Ends.At(i)[1-end])]) {
					break
				}
			}
		}
	}
}

func onlyIf(wanted bool, text string) string {
	if wanted {
		return text
	}
	return ""
}

type line struct {
	first, last string
	length      float64
	parts       int
	pastDegrees bool
}

// measureLine takes the coordinates of a LineString or a MultiLineString. Heights tell ends apart, but add no length.
func measureLine(coordinates jsonread.Value, inDegrees bool) (l line, err error) {
	parts := slices.Collect(coordinates.Items())
	if !parts[0].First().IsList() {
		parts = []jsonread.Value{coordinates}
	}
	for _, part := range parts {
		var before []float64
		for position := range part.Items() {
			var at []float64
			var texts []string
			for c := range position.Items() {
				n, err := decimal.Parse(c)
				if err != nil {
					return l, errPosition
				}
				whole, _ := n.At(n.Places()) // a number fits its own places
				at, texts = append(at, n.Float()), append(texts, decimal.String(whole, n.Places()))
			}
			if len(at) < 2 {
				return l, errPosition
			}
			l.pastDegrees = l.pastDegrees || math.Abs(at[0]) > 360 || math.Abs(at[1]) > 90
			if before != nil {
				l.length += distance(before, at, inDegrees)
			}
			before, l.last = at, "("+strings.Join(texts[:min(len(texts), 3)], ", ")+")"
			l.first = cmp.Or(l.first, l.last)
		}
	}
	l.parts = len(parts)
	return l, nil
}

// distance is that in the plane, or for degrees the haversine formula in metres.
func distance(a, b []float64, inDegrees bool) float64 {
	const earthRadius, radian = 6_371_008.8, math.Pi / 180
	if !inDegrees {
		return math.Hypot(b[0]-a[0], b[1]-a[1])
	}
	east, north := math.Sin((b[0]-a[0])*radian/2), math.Sin((b[1]-a[1])*radian/2)
	return 2 * earthRadius * math.Asin(min(math.Sqrt(north*north+math.Cos(a[1]*radian)*math.Cos(b[1]*radian)*east*east), 1))
}
