package parse

import (
	"cmp"
	"fmt"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/gis"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
)

// addShape adds a point of GeoJSON.
func (r *jsonReader) addShape(d *draft.Draft, s gis.Shape) error {
	const axes = 3
	r.fields = r.fields[:0]
	r.appendFields(s.Coordinates)
	switch {
	case s.Kind == "LineString":
		return fmt.Errorf("a %s is no point; to read the lines as a network, say which vertices or points to join with --terminals", s.Kind)
	case s.Kind != "Point":
		return fmt.Errorf("a %s is no point; export the vertices or the centroids", s.Kind)
	case len(r.fields) < 2:
		return gis.ErrPosition
	case len(r.fields) > axes:
		r.fields = r.fields[:axes]
		r.Ledger.Key("a position's measure", ledger.Unused)
	}
	return cmp.Or(r.pickFields(), r.addLabelled(d, r.labelOf(d, s.Feature.Member("properties"))))
}

func noteLayer(d *draft.Draft, l *gis.Layer) {
	d.CRS = l.CRS
	if fits, isStated := d.FitsDegrees(), gis.IsGeographic(l.CRS); isStated || fits {
		d.NoteDegrees(isStated && fits)
	}
	if l.Unplaced > 0 {
		d.Note("%s", l.UnplacedNote())
	}
}
