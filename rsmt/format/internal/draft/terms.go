package draft

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// Terms are what a file says of the way in which its tree is built.
type Terms struct {
	// Lists go by terminal, or are nil. The values that are missing at the end are Blank.
	Lists [TermCount][]decimal.Number
	// IsApart is set for a list that was given apart from the points.
	IsApart [TermCount]bool
	// Shared has the value of all terminals, in place of a list, or nil.
	Shared     [TermCount]*decimal.Number
	MaxStretch *decimal.Number
	// SourcePlace is the text of a place among the terminals, which may be none.
	SourcePlace string
	// Root is the vertex of a graph, or the place of a net's driver, that is the source if one is needed, or nil. With IsRooted, one is.
	Root                       *int
	IsRooted                   bool
	Downhill, Directed, Leaves bool
}

// A Term is one that each terminal has a value of.
type Term int

// The terms.
const (
	Prize Term = iota
	DetourCost
	MaxPath
	TermCount
)

// Key returns what JSON calls a term.
func (t Term) Key() string { return [...]string{"prizes", "detour_cost", "max_path"}[t] }

// Flag returns what the command does.
func (t Term) Flag() string { return "--" + strings.ReplaceAll(t.Key(), "_", "-") }

// Noun returns what messages do.
func (t Term) Noun() string { return [...]string{"prize", "detour cost", "path limit"}[t] }

// Blank is the value of a terminal that has none: it must be joined, pays for no detour, or has no limit.
var Blank = Closed

// Columns name the column, the key or the property that has each term, or are empty.
type Columns [TermCount]string

// Has reports whether one has a name, in any case of letters.
func (c *Columns) Has(name string) bool {
	return name != "" && slices.ContainsFunc(c[:], func(own string) bool { return strings.EqualFold(own, name) })
}

// Values are those of one terminal.
type Values [TermCount]decimal.Number

// Blanks are those of one without any.
var Blanks = Values{Blank, Blank, Blank}

// A Terminal is one of a graph, as a list gives it.
type Terminal struct {
	Name string
	Values
}

// Parse reads a value with a reader of numbers. An empty one is Blank, and so is an infinite prize or limit.
func (t Term) Parse(text []byte, read func([]byte) (decimal.Number, error)) (decimal.Number, error) {
	if len(text) == 0 || string(text) == "null" {
		return Blank, nil
	}
	value, err := read(text)
	switch {
	case errors.Is(err, decimal.ErrInfinite) && IsClosed(text, err) && t != DetourCost:
		return Blank, nil
	case err != nil:
		return value, fmt.Errorf("the %s %s %w", t.Noun(), source.Quote(text), err)
	case value.Digits < 0:
		return value, fmt.Errorf("the %s %s is negative", t.Noun(), source.Quote(text))
	}
	return value, nil
}

// ParseStretch reads the limit on it.
func ParseStretch(text []byte) (*decimal.Number, error) {
	stretch, err := decimal.Parse(text)
	if err != nil {
		return nil, fmt.Errorf("the limit on stretch %s %w", source.Quote(text), err)
	}
	if one, fits := decimal.One.At(stretch.Places()); !fits || stretch.Digits < one {
		return nil, fmt.Errorf("the limit on stretch %s is less than 1, but no path is cheaper than its direct way", source.Quote(text))
	}
	return &stretch, nil
}

// Set gives a value to a terminal that comes after all that have one.
func (t *Terms) Set(term Term, terminal int, value decimal.Number) {
	for len(t.Lists[term]) < terminal {
		t.Lists[term] = append(t.Lists[term], Blank)
	}
	t.Lists[term] = append(t.Lists[term], value)
}

// Has reports whether there are values of a term.
func (t *Terms) Has(term Term) bool { return t.Lists[term] != nil || t.Shared[term] != nil }

// HasPathTerms reports whether paths have prices or limits.
func (t *Terms) HasPathTerms() bool {
	return t.Has(DetourCost) || t.Has(MaxPath) || t.MaxStretch != nil
}

// Value returns that of a terminal.
func (t *Terms) Value(term Term, terminal int) decimal.Number {
	switch {
	case t.Shared[term] != nil:
		return *t.Shared[term]
	case terminal >= len(t.Lists[term]):
		return Blank
	}
	return t.Lists[term][terminal]
}

// Given returns the values of a term that are not Blank.
func (t *Terms) Given(term Term) []decimal.Number {
	values := slices.Clone(t.Lists[term])
	if t.Shared[term] != nil {
		values = append(values, *t.Shared[term])
	}
	return slices.DeleteFunc(values, func(n decimal.Number) bool { return n == Blank })
}
