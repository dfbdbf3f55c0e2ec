package format

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/export"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// shown is how many points, edges or instances Inspect gives.
const shown = 3

// Inspect reads r as [Read] does, and writes for people what it made of each line and column, the first
// points, and the flags that ask for the same reading. The layout may change. It returns the first error.
func Inspect(w io.Writer, r io.Reader, file string, o ReadOptions) error {
	var lines []string
	var fault error
	count := 0
	b := batcher{stem: stem(file), yield: func(in *Instance, _ error) bool {
		count++
		if count <= shown && in.Err == nil {
			lines = append(lines, in.preview()...)
		}
		fault = cmp.Or(fault, in.Err)
		return true
	}}
	fault = cmp.Or(b.read(r, file, o), fault)
	if b.source == nil || b.source.Ledger.Format == "" {
		return fault
	}
	l := &b.source.Ledger
	if count > shown {
		lines = append(lines, entry("instances", fmt.Sprint(count, " in all")))
	}
	if fault == nil {
		lines = append(lines, entry("flags", strings.Join(append([]string{"--input-format", l.Format}, l.Flags...), " ")))
	}
	title := strings.TrimSuffix(fmt.Sprintf("%s: %s, %s", file, l.Format, l.Dialect), ", ")
	for _, line := range slices.Concat([]string{title}, describeLedger(b.source), lines) {
		if _, err := fmt.Fprintln(w, Printable(line)); err != nil {
			return err
		}
	}
	return fault
}

func entry(label, text string) string { return fmt.Sprintf("  %-9s %s", label, text) }

// describeLedger has a line for each role, in the order in which they come.
func describeLedger(s *source.Source) (lines []string) {
	add := func(line string) {
		if !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	for _, span := range s.Ledger.Spans(s.Line) {
		add(entry(string(span.Role), s.Ledger.Lines(span.Role, s.Line)))
	}
	for _, c := range s.Ledger.Columns {
		if titles := s.Ledger.Titles(c.Role); c.Role != ledger.Frame {
			add(entry(string(c.Role), export.Plural(len(titles), "column")+" "+strings.Join(titles, ", ")))
		}
	}
	return lines
}

func (in *Instance) preview() (lines []string) {
	var items []string
	size, summary := len(in.Points), export.Counted(len(in.Points), "point")+" in "+export.Counted(in.Dim(), "dimension")
	for i, p := range in.Points[:min(size, shown)] {
		items = append(items, string(in.view().AppendPlace(nil, p, export.NameAt(in.Names, i))))
	}
	if g := in.Graph; g != nil {
		size, summary = len(g.Edges), export.Counted(len(g.Terminals), "terminal")+" and "+export.Counted(len(g.Edges), "edge")
		for _, e := range g.Edges[:min(size, shown)] {
			items = append(items, fmt.Sprintf("%s - %s (%s)", in.view().VertexName(e.U), in.view().VertexName(e.V), in.Length(e.Cost)))
		}
	}
	if size > shown {
		items = append(items, "...")
	}
	if in.Obstacles != nil {
		summary = export.Counted(len(in.Obstacles), "obstacle") + " and " + summary
	}
	if in.InBatch {
		summary = in.Name + ", " + summary
	}
	lines = append(lines, entry("read", summary+": "+strings.Join(items, ", ")))
	for _, note := range in.Notes {
		lines = append(lines, entry("note", note))
	}
	return lines
}
