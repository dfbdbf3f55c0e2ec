package parse

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"slices"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// Detect names the format of a source from its head. dim is the dimension asked for, or 0.
func Detect(s *source.Source, dim int) string {
	w := words{Source: s.Peek()}
	if head, _ := s.Head(); IsJSON(head) {
		return "json"
	}
	var widths []int
	pins, numeric := 0, true
	for lines := 0; w.next() && (lines < 2000 || numeric && lines <= pins+1); lines++ {
		switch {
		case w.is(0, "33D32945"), w.is(0, "SECTION") && (w.is(1, "Graph") || w.is(1, "Comment") || w.is(1, "Comments") || w.is(1, "Terminals")):
			return "stp"
		case bytes.HasPrefix(bytes.ToUpper(w.fields[0]), []byte("NODE_COORD_SECTION")), bytes.HasPrefix(w.fields[0], []byte("EDGE_WEIGHT_")):
			return "tsplib"
		case lines == 0 && len(w.fields) == 3 && string(w.fields[0]) == "Net" && isNumber(w.fields[2]) && !isNumber(w.fields[1]):
			return "openroad"
		case lines == 0:
			pins, _ = whole(w.fields[0], "", draft.MaxPoints)
		}
		if numeric = numeric && !slices.ContainsFunc(w.fields, func(f []byte) bool { return !isNumber(f) }); numeric {
			widths = append(widths, len(w.fields))
		} else if lines > 50 {
			break
		}
	}
	switch {
	case !numeric || dim != 0 && dim != 2:
	case isObstacleBenchmark(s, widths, pins):
		return "oarsmt"
	case isNets(widths):
		return "nets"
	}
	return "table"
}

func isNumber(field []byte) bool {
	_, err := decimal.Parse(field)
	return err == nil
}

// isObstacleBenchmark looks for a first line that counts the rows of two and of four numbers after it.
func isObstacleBenchmark(s *source.Source, widths []int, pins int) bool {
	if pins == 0 || len(widths) < pins+2 || slices.Index(widths, 4) != pins+1 || slices.Min(widths[:pins+1]) != 2 || slices.Max(widths[:pins+1]) != 2 {
		return false
	}
	w := words{Source: s.Peek()}
	w.next()
	boxes, err := whole(w.fields[1], "", draft.MaxPoints)
	return err == nil && boxes >= len(widths)-pins-1 && slices.Min(widths[pins+1:]) == 4
}

// isNets looks for rows of pairs whose lengths vary too much to be slips in a table.
func isNets(widths []int) bool {
	rows, usual := map[int]int{}, 0
	for _, width := range widths {
		if width%2 != 0 {
			return false
		}
		rows[width]++
		usual = max(usual, rows[width])
	}
	return len(widths) >= 20 && len(rows) >= 3 && 10*usual < 8*len(widths)
}

// IsJSON reports whether a text begins as JSON. Points in brackets, one a line or with blanks between their coordinates, are a table.
func IsJSON(head []byte) bool {
	head = bytes.TrimSpace(head)
	if len(head) == 0 || head[0] != '{' && head[0] != '[' {
		return false
	}
	start := head[:min(len(head), 4096)]
	if bytes.Contains(start, []byte(`":`)) || bytes.Contains(start, []byte(`" :`)) {
		return true
	}
	if inner := bytes.TrimSpace(head[1:]); len(inner) > 0 && !bytes.ContainsAny(inner[:1], `[]{}`) {
		return false
	}
	var value json.RawMessage
	err := json.NewDecoder(bytes.NewReader(start)).Decode(&value)
	return err == nil || errors.Is(err, io.ErrUnexpectedEOF)
}
