// Package ledger records what a reader made of each line and column of a file,
// so that nothing is dropped unseen. The notes and rsmt inspect are views of it.
package ledger

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Role is what a line or a column holds.
type Role string

// The roles of lines. One that has been given none is Data.
const (
	Data    Role = "data"
	Blank   Role = "blank"
	Comment Role = "comment"
	Skipped Role = "skipped"
	Title   Role = "title"
	Header  Role = "header"
	Units   Role = "units"
	Count   Role = "count"
	Frame   Role = "frame" // a rule, or the brackets around a list
)

// The roles of columns, and of the keys of objects.
const (
	Axis   Role = "axis"
	Corner Role = "corner"
	Point  Role = "point" // all the coordinates in one cell
	Name   Role = "name"
	Group  Role = "group"
	End    Role = "end"
	Cost   Role = "cost"
	Index  Role = "index"
	Empty  Role = "empty"
	Unused Role = "unused" // also of a line
)

// The role of a column that has a value of the terms for each terminal is the noun for that, such as "prize".

// A Span is some lines in a row with one role.
type Span struct {
	First, Last int
	Role        Role
}

// A Column is one of a table, or a key of objects.
type Column struct {
	Title string
	Role  Role
}

// Ledger is the reading of one file.
type Ledger struct {
	// Format is as --input-format has it, and Dialect says more for people.
	Format, Dialect string
	// Columns are in the file's order. Any beyond them are unused.
	Columns []Column
	// Flags, with the format, pin the reading.
	Flags []string

	spans   []Span
	crowded bool // later spans are not kept
}

// maxSpans and maxKeys keep a ledger small, whatever the file.
const maxSpans, maxKeys = 1000, 100

// Mark gives a role to a line, which comes after all that have one.
func (l *Ledger) Mark(line int, role Role) {
	last := len(l.spans) - 1
	switch {
	case last >= 0 && l.spans[last].Last >= line:
	case last >= 0 && l.spans[last].Role == role && l.spans[last].Last == line-1:
		l.spans[last].Last = line
	case len(l.spans) < maxSpans:
		l.spans = append(l.spans, Span{line, line, role})
	default:
		l.crowded = true
	}
}

// Key gives a role to the column of a title, unless it has one.
func (l *Ledger) Key(title string, role Role) {
	if len(l.Columns) < maxKeys && !slices.ContainsFunc(l.Columns, func(c Column) bool { return c.Title == title }) {
		l.Columns = append(l.Columns, Column{title, role})
	}
}

// RoleOf returns that of a line.
func (l *Ledger) RoleOf(line int) Role {
	if i := slices.IndexFunc(l.spans, func(s Span) bool { return s.First <= line && line <= s.Last }); i >= 0 {
		return l.spans[i].Role
	}
	return Data
}

// Titles returns those of the columns with a role.
func (l *Ledger) Titles(role Role) (titles []string) {
	for _, c := range l.Columns {
		if c.Role == role {
			titles = append(titles, c.Title)
		}
	}
	return titles
}

// Spans returns the lines from 1 to last, in order.
func (l *Ledger) Spans(last int) (all []Span) {
	next := 1
	for _, s := range l.spans {
		if s.First > next {
			all = append(all, Span{next, s.First - 1, Data})
		}
		all, next = append(all, s), s.Last+1
	}
	if next <= last && !l.crowded {
		all = append(all, Span{next, last, Data})
	}
	return all
}

// Lines names for people those of a role, up to the last line, as in "lines 1-3, 7". It is empty if there are none.
func (l *Ledger) Lines(role Role, last int) string {
	const most = 6
	var texts []string
	for _, s := range l.Spans(last) {
		switch {
		case s.Role != role:
		case len(texts) == most:
			return "lines " + strings.Join(texts, ", ") + " and more"
		case s.First == s.Last:
			texts = append(texts, strconv.Itoa(s.First))
		default:
			texts = append(texts, fmt.Sprintf("%d-%d", s.First, s.Last))
		}
	}
	switch text := strings.Join(texts, ", "); {
	case text == "":
		return ""
	case strings.ContainsAny(text, "-,"):
		return "lines " + text
	default:
		return "line " + text
	}
}
