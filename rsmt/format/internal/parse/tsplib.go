package parse

import (
	"bytes"
	"fmt"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// TSPLIB reads the node coordinates of a TSPLIB file as points.
func TSPLIB(s *source.Source, emit Emit) error {
	w, d := words{Source: s}, new(draft.Draft)
	declared, declaredAt, section := -1, 0, ""
	for w.next() {
		var err error
		if first := w.fields[0]; section == "NODE_COORD_SECTION" && !isKeyword(first) {
			if _, err = whole(first, "the node's number", draft.MaxNodes); err == nil {
				err = d.AddPoint(w.fields[1:])
			}
		} else if isKeyword(first) {
			key, value, found := bytes.Cut(w.line, []byte(":"))
			if !found {
				key, value = first, w.after()
			}
			section, value = string(bytes.ToUpper(bytes.TrimSpace(key))), bytes.TrimSpace(value)
			switch section {
			case "NAME":
				d.Name = string(value)
			case "DIMENSION":
				declaredAt = w.Line
				declared, err = whole(value, "DIMENSION", draft.MaxPoints)
			case "NODE_COORD_SECTION":
				d.Line = w.Line + 1
			case "EDGE_WEIGHT_TYPE":
				if bytes.EqualFold(value, []byte("GEO")) {
					d.NoteDegrees(true)
				}
			default:
				if d.Line > 0 && section != "EOF" && !found && !bytes.HasSuffix(bytes.ToUpper(first), []byte("_SECTION")) {
					err = fmt.Errorf("%s is neither a node nor a keyword", source.Quote(w.line))
				}
			}
		}
		if err != nil {
			return w.place(err)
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
	emit(d)
	return nil
}

func isKeyword(field []byte) bool { return 'a' <= field[0]|0x20 && field[0]|0x20 <= 'z' }
