package gis

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/steiner/steiner/internal/shell"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/jsonread"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
	"github.com/steiner/steiner/rsmt/format/internal/table"
)

// These columns stand for the geometry. They need their sign only if properties have the names without it.
const firstEnd, lastEnd, ownLength = "$source", "$target", "$length"

const maxProperties = 2000

// properties are those of a network's streets.
type properties struct {
	keys   []string
	values map[string]map[*street]jsonread.Value // those that are not null
	total  int
}

func propertiesOf(streets []*street) *properties {
	p := &properties{values: map[string]map[*street]jsonread.Value{}, total: len(streets)}
	for _, s := range streets {
		for key, value := range s.Text.Member("properties").Members() {
			if p.values[key] == nil && len(p.keys) < maxProperties {
				p.keys, p.values[key] = append(p.keys, key), map[*street]jsonread.Value{}
			}
			if p.values[key] != nil && string(value) != "null" && string(value) != `""` {
				p.values[key][s] = value
			}
		}
	}
	return p
}

func (p *properties) isPartial(key string) bool { return len(p.values[key]) < p.total }

// find returns the key of a name in any case, or of a number from 1, or "".
func (p *properties) find(name string) string {
	if at := table.Find(p.keys, name, len(p.keys)); at >= 0 {
		return p.keys[at]
	}
	return ""
}

// resolve returns what two ends, and perhaps a cost, stand for. With the names for those, it gives them back.
func (p *properties) resolve(names []string) (columns []string, err error) {
	for i, name := range names {
		key, own := p.find(name), [...]string{firstEnd, lastEnd, ownLength}[i]
		lacksPartner := i < 2 && p.find(names[1-i]) == ""
		if name == own || name == own[1:] && (key == "" || lacksPartner) {
			key = own
		}
		if key == "" {
			return nil, fmt.Errorf("--columns names %q, but the properties are %q, and the geometry gives source, target and length", name, p.keys)
		}
		columns = append(columns, key)
	}
	if (columns[0] == firstEnd) != (columns[1] == lastEnd) || columns[0] == columns[1] {
		return nil, errors.New("--columns must name two properties as the ends, or else source and target for the geometry's")
	}
	return columns, nil
}

// flag returns the shortest value of --columns that asks for some.
func (p *properties) flag(columns ...string) string {
	for _, names := range [...]string{"source,target,length", "source,target,$length"} {
		short := slices.Clone(columns)
		for i, name := range strings.Split(names, ",") {
			if strings.HasPrefix(short[i], "$") {
				short[i] = name
			}
		}
		if again, _ := p.resolve(short); slices.Equal(again, columns) {
			columns = short
			break
		}
	}
	return shell.Quote(strings.Join(columns, ","))
}

// guess picks the ends and the cost among the properties that every line has.
func (p *properties) guess() ([]string, error) {
	keys := slices.DeleteFunc(slices.Clone(p.keys), p.isPartial)
	columns := []string{firstEnd, lastEnd, ownLength}
	for i, at := range table.Ends(keys) {
		columns[i] = keys[at]
	}
	costs := slices.DeleteFunc(keys, func(key string) bool { return !table.NamesCost(key) || slices.Contains(columns, key) })
	copy(columns[2:], costs)
	if len(costs) > 1 {
		return nil, fmt.Errorf("any of %q may be the cost; say which, as with --columns %s", costs, p.flag(columns...))
	}
	return columns, nil
}

func (n *Network) readProperties(names []string) (err error) {
	p := propertiesOf(n.streets)
	var columns []string
	switch len(names) {
	case 0:
		columns, err = p.guess()
	case 2, 3:
		columns, err = p.resolve(names)
	default:
		err = errors.New("for lines, --columns names the two ends and then the cost; source,target,length are the geometry's")
	}
	if err != nil {
		return err
	}
	if len(columns) == 2 && columns[0] == firstEnd {
		columns = append(columns, ownLength)
	}
	for _, s := range n.streets {
		lacking := slices.IndexFunc(columns, func(key string) bool { return p.values[key] != nil && p.values[key][s] == nil })
		if lacking >= 0 {
			return fmt.Errorf("feature %d has no %q; fill that in, or go by the geometry with --columns %s", s.number, columns[lacking], p.flag(firstEnd, lastEnd, ownLength))
		}
	}
	n.record(p, columns, names == nil)
	if columns[0] == firstEnd {
		return cmp.Or(n.joinByPosition(), n.readCosts(p, columns[2]))
	}
	return cmp.Or(n.readEnds(p, columns), n.readCosts(p, append(columns, "")[2]))
}

// record enters the properties in the ledger, and notes a guess.
func (n *Network) record(p *properties, columns []string, isGuess bool) {
	var partial []string
	for _, key := range p.keys {
		at := slices.Index(columns, key)
		n.Ledger.Key(key, [...]ledger.Role{ledger.Unused, ledger.End, ledger.End, ledger.Cost}[at+1])
		if p.isPartial(key) && len(p.values[key]) > 0 && table.NamesCost(key) {
			partial = append(partial, key)
		}
	}
	if len(columns) == 3 {
		n.Ledger.Flags = []string{"--columns", p.flag(columns...)}
	}
	if !isGuess || len(p.keys) == len(columns) && columns[0] != firstEnd && columns[2] != ownLength {
		return
	}
	ends, cost := fmt.Sprintf("at the ends that %s and %s name", columns[0], columns[1]), columns[2]
	if columns[0] == firstEnd {
		ends = "wherever they share a vertex"
	}
	if cost == ownLength {
		cost = "length" + n.unit(" in metres, on a sphere")
	} else {
		cost = "property " + cost
	}
	if partial != nil {
		cost += " (only some have " + strings.Join(partial, ", ") + ")"
	}
	n.draft.Note("the lines meet %s, and each costs its %s; --columns %s says so", ends, cost, p.flag(columns...))
}

// unit returns a text if lengths are metres.
func (n *Network) unit(metres string) string {
	if n.draft.InDegrees {
		return metres
	}
	return ""
}

func (n *Network) readEnds(p *properties, columns []string) (err error) {
	ends := make([][2]int32, len(n.streets))
	for i, s := range n.streets {
		for end, key := range columns[:2] {
			name := p.values[key][s]
			if id := name.Member("id"); id != nil && string(id) != "null" {
				name = id
			}
			if name.IsObject() {
				return fmt.Errorf("feature %d: its %q is an object without an id, and so names no end", s.number, key)
			}
			ends[i][end], err = n.draft.Vertex(bytes.TrimSpace(name.Text()))
			if err != nil {
				return err
			}
		}
	}
	n.joinByName(ends)
	return nil
}

// readCosts gives each street that of a property, or for "" a cost of 1.
func (n *Network) readCosts(p *properties, key string) error {
	n.draft.CostIsLength = key == ownLength || table.NamesLength(key)
	if key == ownLength {
		return nil
	}
	readText := table.NumberReader(key)
	for _, s := range n.streets {
		value := p.values[key][s]
		if key == "" {
			value = jsonread.Value("1")
		}
		cost, err := decimal.Parse(value)
		if err != nil {
			cost, err = readText(bytes.TrimSpace(value.Text()))
		}
		switch {
		case err != nil && draft.IsClosed(value.Text(), err):
			cost = draft.Closed
		case err != nil:
			return fmt.Errorf("feature %d: %w", s.number, err)
		case cost.Digits < 0:
			return fmt.Errorf("feature %d: the cost %s is negative", s.number, source.Quote(value.Text()))
		}
		s.cost = &cost
	}
	return nil
}
