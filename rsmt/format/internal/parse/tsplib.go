package parse

import (
	"bytes"
	"fmt"
	"math"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// TSPLIB reads the node coordinates of a TSPLIB file as points.
func TSPLIB(s *source.Source, emit draft.Emit) error {
	w, d := source.Words{Source: s}, new(draft.Draft)
	declared, declaredAt, section := -1, 0, ""
	inMinutes := false
	for w.NextRow() {
		var err error
		if first := w.Fields[0]; section == "NODE_COORD_SECTION" && !isKeyword(first) {
			_, err = source.Whole(first, "the node's number", draft.MaxNodes)
			if err == nil {
				err = d.AddPoint(w.Fields[1:])
			}
		} else if !isKeyword(first) {
			w.Mark(ledger.Unused)
		} else {
			w.Mark(ledger.Header)
			key, value, found := bytes.Cut(w.Text, []byte(":"))
			if !found {
				key, value = first, w.After()
			}
			section, value = string(bytes.ToUpper(bytes.TrimSpace(key))), bytes.TrimSpace(value)
			switch section {
			case "NAME":
				d.Name = string(value)
			case "DIMENSION":
				declaredAt = w.Line
				declared, err = source.Whole(value, "DIMENSION", draft.MaxPoints)
			case "NODE_COORD_SECTION":
				d.Line = w.Line + 1
			case "EDGE_WEIGHT_TYPE":
				inMinutes = bytes.EqualFold(value, []byte("GEO"))
			default:
				if d.Line > 0 && section != "EOF" && !found && !bytes.HasSuffix(bytes.ToUpper(first), []byte("_SECTION")) {
					err = fmt.Errorf("%s is neither a node nor a keyword", source.Quote(w.Text))
				}
			}
		}
		if err != nil {
			return w.Place(err)
		}
	}
	switch {
	case s.Err() != nil:
		return s.Err()
	case d.Line == 0:
		return s.ErrorAt(0, "the TSPLIB file has no NODE_COORD_SECTION, and so no points")
	case declared >= 0 && declared != d.Points():
		return s.ErrorAt(declaredAt, "DIMENSION is %d, but %d points follow", declared, d.Points())
	}
	if inMinutes {
		toDecimalDegrees(d)
	}
	w.NameFields(d.Dim, ledger.Column{Title: "node", Role: ledger.Index})
	emit(d)
	return nil
}

// toDecimalDegrees converts the coordinates of the type GEO, whose decimal places are minutes.
func toDecimalDegrees(d *draft.Draft) {
	const places, degree = 9, 1_000_000_000
	given := d.Coords
	d.Coords.Drop()
	for _, n := range given.All() {
		if x, fits := n.At(places); fits && math.Abs(n.Float()) <= 360 {
			thirds := x % degree * 5
			n, _ = decimal.Parse(decimal.Append(nil, x-x%degree+thirds/3+thirds%3/2, places)) // it has few digits
			n.Rounded = thirds%3 != 0
		}
		d.Coords.Add(n)
	}
	d.Note("the coordinates are degrees and minutes, and were turned into decimal degrees")
	d.NoteDegrees(true)
}

func isKeyword(field []byte) bool { return 'a' <= field[0]|0x20 && field[0]|0x20 <= 'z' }
