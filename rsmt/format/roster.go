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
	prizes    string       // their column or property, if any
	mark      table.Mark

	terminals []draft.Terminal
	hasPrizes bool
	sites     []*gis.Sites
	notes     []string
}

func (r *roster) addAll(lists []TerminalList) error {
	for _, l := range lists {
		if err := r.add(l); err != nil {
			return err
		}
	}
	if r.prizes != "" && !r.hasPrizes {
		return fmt.Errorf("--prizes names %q, but no file of --terminals has such a column or property", r.prizes)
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
	if r.hasPrizes && d.Prizes == nil {
		d.Prizes = []decimal.Number{}
	}
}

func (r *roster) require(names ...string) {
	for _, name := range names {
		r.terminals = append(r.terminals, draft.Terminal{Name: name, Prize: draft.Required})
	}
}

func (r *roster) addSites(l TerminalList, sites *gis.Sites) {
	r.sites = append(r.sites, sites)
	r.notePrizes(l, sites.HasPrizes)
}

func (r *roster) notePrizes(l TerminalList, hasPrizes bool) {
	r.hasPrizes = r.hasPrizes || hasPrizes
	if r.prizes != "" && !hasPrizes {
		r.notes = append(r.notes, fmt.Sprintf("%s has no %q, so its terminals must be joined", l.file, r.prizes))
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
		sites, err := gis.ReadLayer(l.open(), r.prizes)
		if err == nil {
			r.addSites(l, sites)
		}
		return err
	case l.text == nil || known > 0 && !mayBePoints && r.prizes == "":
		r.require(l.Names...)
		return nil
	}
	return r.addTable(l, mayBePoints, known > 0 && !mayBePoints)
}

// addTable reads a file as points, as a column of vertices, or else as the list that it may well be.
func (r *roster) addTable(l TerminalList, mayBePoints, isLikelyList bool) (err error) {
	o, roll := table.Options{Typed: l.isTyped, Mark: r.mark}, &table.Roll{Rows: table.Cells(l.open(), l.isTyped)}
	if header, column := table.FindPrizes(roll.Rows, r.prizes); column >= 0 {
		o.Prizes = r.prizes
		roll, err = table.ReadRoll(l.open(), o, header, column)
		if err != nil {
			return err
		}
	}
	rows, columns := roll.Rows, r.vertexColumns(roll.Rows)
	var sites *gis.Sites
	var errPoints error
	if mayBePoints {
		sites, errPoints = gis.ReadTable(l.open(), table.Options{Typed: l.isTyped, Prizes: o.Prizes})
	}
	arePoints := mayBePoints && errPoints == nil
	switch {
	case arePoints && (sites.NamesAxes || columns == nil || !r.network.NamesEnds()):
		r.addSites(l, sites)
		return nil
	case arePoints:
		return fmt.Errorf("%s: these may be points, or vertices in a column; head the coordinates x and y, or keep only that column", l.file)
	case isLikelyList && o.Prizes == "":
		r.require(l.Names...)
	case len(columns) > 1:
		return fmt.Errorf("%s: both column %d and column %d name vertices; list the terminals alone, one a line", l.file, columns[0]+1, columns[1]+1)
	case len(columns) == 1 && o.Prizes != "":
		for i, prize := range roll.Prizes {
			r.terminals = append(r.terminals, draft.Terminal{Name: export.NameAt(rows[i+1], columns[0]), Prize: prize})
		}
	case len(columns) == 1:
		r.addColumn(l.file, rows, columns[0])
	case mayBePoints && len(rows) > 1 && len(rows[len(rows)-1]) > 1:
		return errPoints
	case o.Prizes != "":
		return fmt.Errorf("%s: no column beside the prizes names vertices", l.file)
	default:
		r.require(l.Names...)
	}
	r.notePrizes(l, o.Prizes != "")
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
