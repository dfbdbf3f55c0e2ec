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
	Prizes string
	// DetourCost and MaxPath are each a decimal number for all terminals, or else name such a column. MaxStretch is a number.
	DetourCost, MaxPath, MaxStretch string
	Downhill, Directed, Leaves      bool
}

// parse returns the numbers among them, and the names of columns.
func (o *TermOptions) parse() (t draft.Terms, columns draft.Columns, err error) {
	columns = draft.Columns{o.Prizes, o.DetourCost, o.MaxPath}
	for _, term := range [...]draft.Term{draft.DetourCost, draft.MaxPath} {
		shared, err := term.Parse([]byte(columns[term]), decimal.Parse)
		switch {
		case columns[term] == "" || errors.Is(err, decimal.ErrSyntax):
		case err != nil:
			return t, columns, err
		default:
			t.Shared[term], columns[term] = &shared, ""
		}
	}
	if o.MaxStretch != "" {
		t.MaxStretch, err = draft.ParseStretch([]byte(o.MaxStretch))
	}
	return t, columns, err
}

// takeSwitches comes before the instance is scaled, which depends on them and on the numbers that it gives the draft.
func (in *Instance) takeSwitches(d *draft.Draft, options *ReadOptions) {
	o := &options.Terms
	in.Terms = rsmt.Terms{Downhill: d.Downhill || o.Downhill, Directed: d.Directed || o.Directed, Leaves: d.Leaves || o.Leaves}
	for term, shared := range options.terms.Shared {
		if shared != nil {
			d.Lists[term], d.IsApart[term], d.Shared[term] = nil, false, shared
		}
	}
	d.MaxStretch = cmp.Or(options.terms.MaxStretch, d.MaxStretch)
	if d.HasPathTerms() {
		in.takeRates(d)
	}
}

func (in *Instance) isOneWay() bool { return in.Terms.Downhill || in.Terms.Directed }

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
	terminals := in.terminalCount()
	if in.Terms.Directed || in.Terms.Leaves {
		return errors.New("--directed and --leaves are for graphs, but these are points")
	}
	for term := range draft.TermCount {
		name, given, isApart := options.columns[term], len(d.Lists[term]), d.IsApart[term]
		isOwnList := isApart && strings.EqualFold(name, term.Key())
		switch {
		case name != "" && !isOwnList && (d.Lists[term] == nil || isApart):
			return fmt.Errorf("%s names %q, but the points have no such column, key or property", term.Flag(), name)
		case isApart && given != len(in.Points) && given != len(in.Points)+len(d.Scene.Shapes) && given != terminals:
			return fmt.Errorf("there are %s for %s", export.Counted(given, term.Noun()), export.Counted(terminals, "terminal"))
		}
	}
	needsSource := in.isOneWay() || d.HasPathTerms()
	place, placeErr := strconv.Atoi(d.SourcePlace)
	switch {
	case o.Source != "":
		in.Terms.Source, err = in.findPoint(o.Source)
	case placeErr == nil && 0 <= place && place < terminals:
		in.Terms.Source = &place
	case d.SourcePlace != "" && needsSource:
		err = fmt.Errorf("the source %s is no terminal; give its place among the %d, from 0", source.Quote([]byte(d.SourcePlace)), terminals)
	case d.SourcePlace != "" && !options.hasNotedSource:
		s.Ledger.Key("source", ledger.Unused)
		in.Notes, options.hasNotedSource = append(in.Notes, `the key "source" was left out`), true
	case needsSource && d.Root != nil && *d.Root >= len(in.Points):
		err = fmt.Errorf("the driver is pin %d, counted from 0, but the net has %s; name one with --source", *d.Root, export.Counted(len(in.Points), "pin"))
	case needsSource:
		in.Terms.Source = cmp.Or(d.Root, new(0))
	}
	return cmp.Or(err, in.takeValues(&d.Terms, terminals))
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
	case in.isOneWay() || d.HasPathTerms() || d.IsRooted:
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
	isSameLength := func(x, y rsmt.Length) bool {
		return x == rsmt.Required && y == rsmt.Required || in.Length(x) == r.Length(y) // which NoLimit equals
	}
	isSameSource := (a.Source == nil) == (b.Source == nil) && (a.Source == nil || *a.Source == *b.Source)
	hasSameWays := a.Downhill == b.Downhill && a.Directed == b.Directed && a.Leaves == b.Leaves && a.MaxStretch == b.MaxStretch
	hasSameLists := slices.EqualFunc(a.Prizes, b.Prizes, isSameLength) && slices.EqualFunc(a.MaxPaths, b.MaxPaths, isSameLength)
	return isSameSource && hasSameWays && hasSameLists && slices.Equal(a.DetourCosts, b.DetourCosts)
}
