package rsmt

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/costdist"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// This file has the terms that concern the paths from the source.

// NoLimit is the limit of a path that has none.
const NoLimit Length = math.MaxInt64

// TooFarError is the error for a terminal that must be joined, but whose direct way is past its limit.
type TooFarError struct {
	// Terminal is the place, from 0, of the one that is farthest past it. Others counts the rest.
	Terminal, Others int
	Direct, Limit    Length

	name string
}

func (e *TooFarError) Error() string {
	text := fmt.Sprintf("%s is %d from the source, and its path is limited to %d", cmp.Or(e.name, fmt.Sprint("terminal ", e.Terminal+1)), e.Direct, e.Limit)
	if e.Others > 0 {
		text += fmt.Sprintf("; %d more are too far", e.Others)
	}
	return text
}

// mostDenominator is the limit on the least common denominator of the detour costs.
const mostDenominator = 1_000_000_000_000

func (t *Terms) hasPathTerms() bool {
	return t.DetourCosts != nil || t.MaxPaths != nil || t.MaxStretch != Ratio{}
}

func (t *Terms) limitsPaths() bool {
	return t.MaxStretch != Ratio{} || slices.ContainsFunc(t.MaxPaths, func(limit Length) bool { return limit != NoLimit })
}

// weighsPaths reports whether they can make a difference.
func (t *Terms) weighsPaths() bool {
	return t.limitsPaths() || slices.ContainsFunc(t.DetourCosts, func(price Ratio) bool { return price.Num != 0 })
}

// denominator returns the least common one of the detour costs, or 0 if that is past the limit.
func (t *Terms) denominator() int64 {
	common := Length(1)
	for _, price := range t.DetourCosts {
		if price.Num != 0 && common%Length(price.Den) != 0 {
			own := Length(price.Den) / graphs.GCD(Length(price.Num), Length(price.Den))
			common = spec.Weigh(0, int64(common/graphs.GCD(common, own)), int64(own))
		}
		if common > mostDenominator {
			return 0
		}
	}
	return int64(common)
}

func (p *Problem) checkPathTerms() error {
	stretch := p.MaxStretch
	switch err := cmp.Or(p.checkCount("detour costs", p.DetourCosts != nil, len(p.DetourCosts)), p.checkCount("limits on paths", p.MaxPaths != nil, len(p.MaxPaths))); {
	case err != nil:
		return err
	case stretch != Ratio{} && (stretch.Den <= 0 || stretch.Num < stretch.Den):
		return errors.New("the limit on stretch must be at least 1, as no path is cheaper than its direct way")
	}
	for terminal, price := range p.DetourCosts {
		if price != (Ratio{}) && (price.Num < 0 || price.Den <= 0) {
			return fmt.Errorf("the detour cost of %s is negative, or has no positive denominator", p.nameOf(terminal))
		}
	}
	if terminal := slices.IndexFunc(p.MaxPaths, func(limit Length) bool { return limit < 0 }); terminal >= 0 {
		return fmt.Errorf("the limit on the path to %s is negative", p.nameOf(terminal))
	}
	if !p.weighsPaths() {
		return nil
	}
	return cmp.Or(p.checkPriceSum(), p.checkShapesUnderPaths())
}

func (p *Problem) checkPriceSum() error {
	denominator := p.denominator()
	var sum Length
	for terminal := range p.DetourCosts {
		sum = min(sum+Length(p.priceOf(terminal, denominator)), spec.TooDear)
	}
	if denominator == 0 || sum > MaxLength {
		return errors.New("the detour costs need a common denominator of at most 10^12, over which they sum to at most 2^60")
	}
	return nil
}

func (p *Problem) checkShapesUnderPaths() error {
	if p.isChoice(p.SourcePlace()) {
		return fmt.Errorf("the source, %s, is a choice, and detour costs and limits on paths need a point or a shape that conducts", p.nameOf(p.SourcePlace()))
	}
	for terminal := len(p.Points); p.Graph == nil && terminal < len(p.Prizes); terminal++ {
		if p.prizeOf(terminal) != Required && !p.isChoice(terminal) {
			return fmt.Errorf("%s conducts and has a prize, which does not mix with detour costs or limits on paths", p.nameOf(terminal))
		}
	}
	return nil
}

// priceOf returns the numerator of a terminal's detour cost, over a common denominator.
func (t *Terms) priceOf(terminal int, denominator int64) int64 {
	if terminal >= len(t.DetourCosts) || t.DetourCosts[terminal].Num == 0 {
		return 0
	}
	own := t.DetourCosts[terminal]
	price, _ := spec.Scale(Length(denominator), own.Num, own.Den)
	return int64(price)
}

// pathTerms returns them as the solver takes them, given the direct ways. Each terminal is at the vertex of its own number.
func (t *Terms) pathTerms(direct []Length) costdist.Terms {
	terms := costdist.Terms{Source: core.Vertex(t.SourcePlace()), Sinks: make([]costdist.Sink, len(direct)), Denominator: t.denominator()}
	for terminal, way := range direct {
		s := costdist.Sink{Vertex: core.Vertex(terminal), Direct: way, Limit: costdist.Never}
		s.Price, s.Prize = t.priceOf(terminal, terms.Denominator), min(t.prizeOf(terminal), costdist.Never)
		if way == spec.NoPath {
			s.Direct = costdist.Never
		} else if t.MaxStretch != (Ratio{}) {
			s.Limit, s.HasFraction = spec.Scale(way, t.MaxStretch.Num, t.MaxStretch.Den)
		}
		if terminal < len(t.MaxPaths) && t.MaxPaths[terminal] <= s.Limit {
			s.Limit, s.HasFraction = t.MaxPaths[terminal], false
		}
		terms.Sinks[terminal] = s
	}
	return terms
}

// sinksAt returns the terms for the solver, with each terminal at its vertex, or says which cannot keep its limit.
func (p *Problem) sinksAt(direct []Length, vertexOf func(terminal int) int32) (costdist.Terms, error) {
	terms := p.pathTerms(direct)
	terms.Source = core.Vertex(vertexOf(p.SourcePlace()))
	var worst *TooFarError
	for terminal, s := range terms.Sinks {
		terms.Sinks[terminal].Vertex = core.Vertex(vertexOf(terminal))
		switch {
		case s.Prize < costdist.Never || s.Direct <= s.Limit:
		case worst == nil:
			worst = &TooFarError{Terminal: terminal, Direct: s.Direct, Limit: s.Limit}
		case s.Direct-s.Limit > worst.Direct-worst.Limit:
			worst = &TooFarError{Terminal: terminal, Others: worst.Others + 1, Direct: s.Direct, Limit: s.Limit}
		default:
			worst.Others++
		}
	}
	if worst != nil {
		worst.name = p.nameOf(worst.Terminal)
		return terms, worst
	}
	return terms, nil
}

// byTerminal returns the direct way to each, given those to their vertices.
func (p *Problem) byTerminal(ways []Length, vertexOf func(terminal int) int32) []Length {
	direct := make([]Length, p.terminalCount())
	for terminal := range direct {
		direct[terminal] = ways[vertexOf(terminal)]
		if direct[terminal] == costdist.Never {
			direct[terminal] = spec.NoPath
		}
	}
	return direct
}

// chargeDetours makes all that a tree costs beyond its wire and its prizes a part of it.
func (t *Tree) chargeDetours(cost Length) {
	t.Parts.Detours, t.Length = cost-t.Length, cost
}
