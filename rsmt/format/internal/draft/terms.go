package draft

import (
	"errors"
	"fmt"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// Terms are what a file says of the way in which its tree is built.
type Terms struct {
	// Prizes go by terminal, or are nil. Those that are missing at the end are Required.
	Prizes []decimal.Number
	// SourcePlace is the text of a place among the terminals, which may be none.
	SourcePlace string
	// Root is the vertex of a graph that is the source if one is needed, or nil. With IsRooted, one is.
	Root                       *int
	IsRooted                   bool
	Downhill, Directed, Leaves bool
}

// Required is the prize of a terminal that must be joined.
var Required = Closed

// A Terminal is one of a graph, as a list gives it.
type Terminal struct {
	Name  string
	Prize decimal.Number
}

// ParsePrize reads one with a reader of numbers. An empty or an infinite one is Required.
func ParsePrize(text []byte, read func([]byte) (decimal.Number, error)) (decimal.Number, error) {
	if len(text) == 0 || string(text) == "null" {
		return Required, nil
	}
	prize, err := read(text)
	switch {
	case errors.Is(err, decimal.ErrInfinite) && IsClosed(text, err):
		return Required, nil
	case err != nil:
		return prize, fmt.Errorf("the prize %s %w", source.Quote(text), err)
	case prize.Digits < 0:
		return prize, fmt.Errorf("the prize %s is negative", source.Quote(text))
	}
	return prize, nil
}

// SetPrize gives one to a terminal that comes after all that have one.
func (t *Terms) SetPrize(terminal int, prize decimal.Number) {
	for len(t.Prizes) < terminal {
		t.Prizes = append(t.Prizes, Required)
	}
	t.Prizes = append(t.Prizes, prize)
}

// PrizeOf returns that of a terminal.
func (t *Terms) PrizeOf(terminal int) decimal.Number {
	if terminal >= len(t.Prizes) {
		return Required
	}
	return t.Prizes[terminal]
}
