package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/export"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// TermOptions give each instance what [rsmt.Terms] describe, in place of the same in its file.
type TermOptions struct {
	// Source is the name of a terminal. A point may also go by its number from 1, or by its coordinates.
	Source string
	// Prizes is the column, the key or the property that has them: of the points, or of a list of terminals.
	Prizes                     string
	Downhill, Directed, Leaves bool
}

// takeSwitches comes before the instance is scaled, which depends on them.
func (in *Instance) takeSwitches(d *draft.Draft, o *TermOptions) {
	in.Terms = rsmt.Terms{Downhill: d.Downhill || o.Downhill, Directed: d.Directed || o.Directed, Leaves: d.Leaves || o.Leaves}
}

func (in *Instance) needsSource() bool { return in.Terms.Downhill || in.Terms.Directed }

// A prizeScale is what some prizes need of a scale.
type prizeScale struct {
	places int
	sum    float64
}

func prizeScaleOf(prizes []decimal.Number) (s prizeScale) {
	for _, prize := range prizes {
		if prize != draft.Required {
			s.places, s.sum = max(s.places, prize.Places()), s.sum+prize.Float()
		}
	}
	return s
}

// takePrizes scales those of so many terminals, if there are any.
func (in *Instance) takePrizes(t *draft.Terms, terminals int) error {
	if t.Prizes == nil {
		return nil
	}
	in.Terms.Prizes = slices.Repeat([]rsmt.Length{rsmt.Required}, terminals)
	var rounded rsmt.Length
	for terminal, prize := range t.Prizes {
		if prize == draft.Required {
			continue
		}
		scaled, fits := prize.At(in.lengthDecimals())
		if !fits {
			return errDigits
		}
		in.Terms.Prizes[terminal] = rsmt.Length(scaled)
		if prize.Rounded || prize.Places() > in.lengthDecimals() {
			rounded++
		}
	}
	if rounded > 0 {
		in.noteRounding("prizes", rounded)
	}
	return nil
}

func (in *Instance) terminalCount() int {
	switch {
	case in.graph() != nil:
		return len(in.graph().Terminals)
	case in.Scene != nil:
		return len(in.Points) + len(in.Scene.Shapes)
	}
	return len(in.Points)
}

// takePointTerms comes after the points and any scene are scaled.
func (in *Instance) takePointTerms(s *source.Source, d *draft.Draft, options *ReadOptions) (err error) {
	o := &options.Terms
	terminals, given := in.terminalCount(), len(d.Prizes)
	isOwnList := d.HasPrizeList && (o.Prizes == "" || strings.EqualFold(o.Prizes, "prizes"))
	switch {
	case in.Terms.Directed || in.Terms.Leaves:
		return errors.New("--directed and --leaves are for graphs, but these are points")
	case o.Prizes != "" && !isOwnList && (d.Prizes == nil || d.HasPrizeList):
		return fmt.Errorf("--prizes names %q, but the points have no such column, key or property", o.Prizes)
	case d.HasPrizeList && given != len(in.Points) && given != len(in.Points)+len(d.Scene.Shapes) && given != terminals:
		return fmt.Errorf("there are %d prizes for %s", given, export.Counted(terminals, "terminal"))
	}
	place, placeErr := strconv.Atoi(d.SourcePlace)
	switch {
	case o.Source != "":
		in.Terms.Source, err = in.findPoint(o.Source)
	case placeErr == nil && 0 <= place && place < terminals:
		in.Terms.Source = &place
	case d.SourcePlace != "" && in.needsSource():
		err = fmt.Errorf("the source %s is no terminal; give its place among the %d, from 0", source.Quote([]byte(d.SourcePlace)), terminals)
	case d.SourcePlace != "" && !options.hasNotedSource:
		s.Ledger.Key("source", ledger.Unused)
		in.Notes, options.hasNotedSource = append(in.Notes, `the key "source" was left out`), true
	case in.needsSource():
		in.Terms.Source = new(0)
	}
	return cmp.Or(err, in.takePrizes(&d.Terms, terminals))
}

// findPoint returns the place of the terminal that has a name, or else a number or some coordinates.
func (in *Instance) findPoint(name string) (*int, error) {
	view, found := in.view(), -1
	for terminal := range in.terminalCount() {
		switch {
		case norm.NFC.String(view.OwnName(terminal)) != norm.NFC.String(name):
		case found < 0:
			found = terminal
		case terminal >= len(in.Points) || !slices.Equal(in.Points[found], in.Points[terminal]):
			return nil, fmt.Errorf("--source names %q, as both terminal %d and terminal %d are called; give its coordinates", name, found+1, terminal+1)
		}
	}
	if number, err := strconv.Atoi(name); found < 0 && err == nil && 0 < number && number <= in.terminalCount() {
		found = number - 1
	}
	if at := view.ParsePoint(name); found < 0 && at != nil {
		found = slices.IndexFunc(in.Points, func(p rsmt.Point) bool { return slices.Equal(p, at) })
	}
	if found < 0 {
		return nil, fmt.Errorf("--source names %q, which is no terminal; give a name, a number from 1 to %d, or a point's coordinates", name, in.terminalCount())
	}
	return &found, nil
}

// findGraphSource comes before the vertices get their final numbers.
func (in *Instance) findGraphSource(d *draft.Draft, o *TermOptions) error {
	switch {
	case o.Source != "":
		terminal, err := d.FindTerminal(o.Source)
		if err != nil {
			return fmt.Errorf("--source names %q, %w", o.Source, err)
		}
		in.Terms.Source = &terminal
	case in.needsSource() || d.IsRooted:
		in.Terms.Source = new(0)
		if d.Root != nil {
			*in.Terms.Source = max(slices.Index(d.Terminals, *d.Root), 0)
		}
	}
	return nil
}

// HasTermsOf reports whether a result was made under the instance's terms, as far as those change its tree.
func (in *Instance) HasTermsOf(r *Result) bool {
	a, b := &in.Terms, &r.Terms
	if !a.ChangeTrees() && !b.ChangeTrees() {
		return true
	}
	isSamePrize := func(x, y rsmt.Length) bool {
		return x == rsmt.Required && y == rsmt.Required || in.Length(x) == r.Length(y)
	}
	isSameSource := (a.Source == nil) == (b.Source == nil) && (a.Source == nil || *a.Source == *b.Source)
	return isSameSource && a.Downhill == b.Downhill && a.Directed == b.Directed && a.Leaves == b.Leaves && slices.EqualFunc(a.Prizes, b.Prizes, isSamePrize)
}
