// Package parse tells all input formats apart, and reads those of points and scenes other than tables.
package parse

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/internal/staged"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// Detect names the format of a source from its head. dim is the dimension asked for, or 0.
// It refuses a format that it knows, but that we do not read.
func Detect(s *source.Source, dim int) (string, error) {
	head, _ := s.Head()
	if IsJSON(head) {
		return "json", nil
	}
	if format := detectByKeywords(s); format != "" {
		return format, nil
	}
	if err := refuseForeign(head); err != nil {
		return "", s.ErrorAt(0, "%w", err)
	}
	name, _ := staged.SplitCompression(s.Name)
	if format := extensions[strings.ToLower(filepath.Ext(name))]; format != "" {
		return format, nil
	}
	return detectByShape(s, dim), nil
}

// extensions are obeyed where the content has no signature, so that a broken file never passes for a table.
var extensions = map[string]string{
	".obj": "obj", ".off": "off", ".ply": "ply", ".tsp": "tsplib", ".stp": "stp", ".json": "json", ".jsonl": "json", ".geojson": "json",
}

// keywordLines is how many lines may come before the one that tells a format.
const keywordLines = 2000

func detectByKeywords(s *source.Source) string {
	w := source.Words{Source: s.Peek(), Continues: true}
	onlyOBJ, vertices := true, 0
	for lines := 0; lines < keywordLines && w.NextRow(); lines++ {
		_, _, isOFF := cutOFF(w.Fields[0])
		switch {
		case w.Is(0, "33D32945"), w.Is(0, "SECTION") && (w.Is(1, "Graph") || w.Is(1, "Comment") || w.Is(1, "Comments") || w.Is(1, "Terminals")):
			return "stp"
		case bytes.HasPrefix(bytes.ToUpper(w.Fields[0]), []byte("NODE_COORD_SECTION")), bytes.HasPrefix(w.Fields[0], []byte("EDGE_WEIGHT_")):
			return "tsplib"
		case lines == 0 && (startsNet(&w) || len(w.Fields) == 1 && w.Is(0, "PARAMETERS")), len(w.Fields) == 1 && string(w.Fields[0]) == "NETS":
			return "openroad"
		case lines == 0 && len(w.Fields) == 1 && w.Is(0, "ply"):
			return "ply"
		case bytes.HasPrefix(w.Fields[0], []byte("ViaCost")):
			return "opens"
		case lines == 0 && isOFF:
			return "off"
		}
		onlyOBJ = onlyOBJ && slices.Contains(objKeywords, string(w.Fields[0]))
		if string(w.Fields[0]) == "v" && len(w.Fields) >= 4 {
			vertices++
		}
		if string(w.Fields[0]) == "f" && vertices > 2 {
			return "obj"
		}
		if lines > numericLines && !onlyOBJ && isNumber(w.Fields[0]) {
			break
		}
	}
	// One row named v may be a point of a table.
	if onlyOBJ && vertices > 1 {
		return "obj"
	}
	return ""
}

// numericLines is the line from which on a row of numbers ends the search for a keyword.
const numericLines = 50

// detectByShape tells apart the formats that hold nothing but numbers, by the widths of their rows.
func detectByShape(s *source.Source, dim int) string {
	w := source.Words{Source: s.Peek()}
	var rows []numericRow
	var widths []int
	pins := 0
	for w.NextRow() && len(widths) <= max(keywordLines, pins+1) {
		if slices.ContainsFunc(w.Fields, func(f []byte) bool { return !isNumber(f) }) {
			return "table"
		}
		first, err := strconv.Atoi(string(w.Fields[0]))
		if err != nil {
			first = -1
		}
		if len(widths) == 0 {
			pins = min(max(first, 0), draft.MaxPoints)
		}
		widths, rows = append(widths, len(w.Fields)), append(rows, numericRow{len(w.Fields), first})
	}
	switch {
	case isPointLibrary(rows), dim == 0 && isGraphLibrary(s, rows):
		return "orlib"
	case dim != 0 && dim != 2:
	case isObstacleBenchmark(s, widths, pins):
		return "oarsmt"
	case isNets(widths):
		return "nets"
	}
	return "table"
}

// A numericRow is the width of a row, and its first number if that is whole, or else -1.
type numericRow struct{ width, first int }

// isPointLibrary looks for a count of sets, and a count of points before each set.
func isPointLibrary(rows []numericRow) bool {
	if len(rows) < 3 || rows[0].width != 1 || rows[1].width != 1 || rows[2].width < 2 || rows[1].first < 1 {
		return false
	}
	sets, points, rest := rows[0].first, rows[1].first, rows[2:]
	next := slices.IndexFunc(rest, func(r numericRow) bool { return r.width == 1 })
	if next >= 0 {
		return next == points && sets > 1
	}
	// A table may begin with the numbers of its axes and its points.
	return sets == 1 && len(rest) == points || len(rows) > keywordLines && points >= len(rest) && sets != rest[0].width && points != rest[0].width
}

// isGraphLibrary looks for the numbers of vertices and edges, the edges, and the number of terminals.
func isGraphLibrary(s *source.Source, rows []numericRow) bool {
	if len(rows) < 3 || rows[0].width != 2 {
		return false
	}
	w := source.Words{Source: s.Peek()}
	w.NextRow()
	edges, err := source.Whole(w.Fields[1], "", draft.MaxEdges)
	end := slices.IndexFunc(rows[1:], func(r numericRow) bool { return r.width != 3 || r.first < 1 || r.first > rows[0].first })
	return err == nil && (end == edges && end > 0 && rows[1+end].width == 1 || end < 0 && len(rows) > keywordLines && edges >= len(rows)-1)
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
	w := source.Words{Source: s.Peek()}
	w.NextRow()
	boxes, err := source.Whole(w.Fields[1], "", draft.MaxPoints)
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
	for head = bytes.TrimSpace(head); jsonread.IsComment(head); head = bytes.TrimSpace(head) {
		_, head, _ = bytes.Cut(head, []byte("\n"))
		if bytes.HasPrefix(head, []byte("[")) && !bytes.Contains(head, []byte(`":`)) {
			return false // the comment may head the columns of a table
		}
	}
	head = bytes.TrimPrefix(head, []byte(jsonread.RecordSeparator))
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
