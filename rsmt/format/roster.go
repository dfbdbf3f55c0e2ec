package format

import (
	"fmt"
	"slices"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/export"
	"github.com/steiner/steiner/rsmt/format/internal/gis"
	"github.com/steiner/steiner/rsmt/format/internal/table"
)

// A roster gathers the terminals of a graph from some lists.
type roster struct {
	hasVertex func(name string) bool
	network   *gis.Network // or nil
	columns   draft.Columns
	mark      table.Mark

	terminals []draft.Terminal
	has       [draft.TermCount]bool
	sites     []*gis.Sites
	notes     []string
}

func (r *roster) addAll(lists []TerminalList) error {
	for _, l := range lists {
		if err := r.add(l); err != nil {
			return err
		}
	}
	for term, name := range r.columns {
		if name != "" && !r.has[term] {
			return fmt.Errorf("%s names %q, but no file of --terminals has such a column or property", draft.Term(term).Flag(), name)
		}
	}
	if len(r.terminals) > 2 && table.IsIDName(r.terminals[0].Name) && !r.hasVertex(r.terminals[0].Name) {
		r.notes = append(r.notes, fmt.Sprintf("the first of the terminals, %q, is no vertex, and was read as their header", r.terminals[0].Name))
		r.terminals = r.terminals[1:]
	}
	return nil
}

// finish takes the draft that has its terminals.
func (r *roster) finish(d *draft.Draft) {
	d.Notes = append(d.Notes, r.notes...)
	for term, list := range d.Lists {
		if r.has[term] && list == nil {
			d.Lists[term] = []decimal.Number{}
		}
	}
}

func (r *roster) require(names ...string) {
	for _, name := range names {
		r.terminals = append(r.terminals, draft.Terminal{Name: name, Values: draft.Blanks})
	}
}

func (r *roster) addSites(l TerminalList, sites *gis.Sites) {
	r.sites = append(r.sites, sites)
	r.noteTerms(l, sites.Has)
}

func (r *roster) noteTerms(l TerminalList, has [draft.TermCount]bool) {
	for term, name := range r.columns {
		r.has[term] = r.has[term] || has[term]
		if name != "" && !has[term] {
			effect := [...]string{"must be joined", "pay for no detour", "have no limit"}[term]
			r.notes = append(r.notes, fmt.Sprintf("%s has no %q, so its terminals %s", l.file, name, effect))
		}
	}
}

func (r *roster) add(l TerminalList) error {
	isLayer := l.text != nil && l.Names == nil
	known := len(l.Names) - len(slices.DeleteFunc(slices.Clone(l.Names), r.hasVertex))
	mayBePoints := r.network != nil && (known == 0 || known < len(l.Names) && !r.network.NamesEnds())
	switch {
	case isLayer && r.network == nil:
		return fmt.Errorf("%s: points can be tied only to GeoJSON lines; for this graph, list its vertices", l.file)
	case isLayer:
		sites, err := gis.ReadLayer(l.open(), r.columns)
		if err == nil {
			r.addSites(l, sites)
		}
		return err
	case l.text == nil || known > 0 && !mayBePoints && r.columns == draft.Columns{}:
		r.require(l.Names...)
		return nil
	}
	return r.addTable(l, mayBePoints, known > 0 && !mayBePoints)
}

// addTable reads a file as points, as a column of vertices, or else as the list that it may well be.
func (r *roster) addTable(l TerminalList, mayBePoints, isLikelyList bool) (err error) {
	o, roll := table.Options{Typed: l.isTyped, Mark: r.mark}, &table.Roll{Rows: table.Cells(l.open(), l.isTyped)}
	header, found := table.FindTerms(roll.Rows, r.columns)
	var has [draft.TermCount]bool
	for term, column := range found {
		if column >= 0 {
			o.Terms[term], has[term] = r.columns[term], true
		}
	}
	hasTerms := slices.Contains(has[:], true)
	if hasTerms {
		roll, err = table.ReadRoll(l.open(), o, header, found)
		if err != nil {
			return err
		}
	}
	rows, columns := roll.Rows, r.vertexColumns(roll.Rows)
	var sites *gis.Sites
	var errPoints error
	if mayBePoints {
		sites, errPoints = gis.ReadTable(l.open(), table.Options{Typed: l.isTyped, Terms: o.Terms})
	}
	arePoints := mayBePoints && errPoints == nil
	switch {
	case arePoints && (sites.NamesAxes || columns == nil || !r.network.NamesEnds()):
		r.addSites(l, sites)
		return nil
	case arePoints:
		return fmt.Errorf("%s: these may be points, or vertices in a column; head the coordinates x and y, or keep only that column", l.file)
	case isLikelyList && !hasTerms:
		r.require(l.Names...)
	case len(columns) > 1:
		return fmt.Errorf("%s: both column %d and column %d name vertices; list the terminals alone, one a line", l.file, columns[0]+1, columns[1]+1)
	case len(columns) == 1 && hasTerms:
		for i, values := range roll.Values {
			r.terminals = append(r.terminals, draft.Terminal{Name: export.NameAt(rows[i+1], columns[0]), Values: values})
		}
	case len(columns) == 1:
		r.addColumn(l.file, rows, columns[0])
	case mayBePoints && len(rows) > 1 && len(rows[len(rows)-1]) > 1:
		return errPoints
	case hasTerms:
		return fmt.Errorf("%s: no column beside the prizes, costs or limits names vertices", l.file)
	default:
		r.require(l.Names...)
	}
	r.noteTerms(l, has)
	return nil
}

// vertexColumns returns the one that names most vertices, and any with over half as many. Of several, a heading may pick one.
func (r *roster) vertexColumns(rows [][]string) (columns []int) {
	known := []int{0}
	for _, cells := range rows {
		known = append(known, make([]int, max(len(cells)-len(known), 0))...)
		for column, cell := range cells {
			if r.hasVertex(cell) {
				known[column]++
			}
		}
	}
	most := slices.Max(known)
	for column, count := range known {
		if 2*count > most {
			columns = append(columns, column)
		}
	}
	if headed := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return !table.IsIDName(export.NameAt(rows[0], c)) }); len(headed) == 1 {
		return headed
	}
	return columns
}

// addColumn passes over the rows above the first vertex that, unlike its row, have no number, and over a header that says it is one.
func (r *roster) addColumn(file string, rows [][]string, column int) {
	first := slices.IndexFunc(rows, func(cells []string) bool { return r.hasVertex(export.NameAt(cells, column)) })
	hasNumber := func(cells []string) bool { return slices.ContainsFunc(cells, table.IsNumber) }
	above := 0
	for above < first && !hasNumber(rows[above]) && (hasNumber(rows[first]) || table.IsIDName(export.NameAt(rows[above], column))) {
		above++
	}
	for _, cells := range rows[above:] {
		r.require(export.NameAt(cells, column))
	}
	r.notes = append(r.notes, fmt.Sprintf("%s: read column %d as the terminals, from row %d on, and left out the rest", file, column+1, above+1))
}
