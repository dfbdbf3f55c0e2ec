// Package workbook reads a sheet of an .xlsx file (ECMA-376) as the text of a table.
//
// It streams the parts through encoding/xml. The spreadsheet libraries hold them whole in
// memory or in temporary files, which would undo the limits here.
package workbook

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"time"
)

const maxPacked = 100 << 20

var errNoWorkbook = errors.New("this zip archive is no .xlsx workbook; unpack it, or if it is a spreadsheet, save it as CSV")

// Book is an open workbook.
type Book struct {
	// Sheets are the names of the tabs, and Visible the numbers of those that have cells and are not hidden.
	Sheets  []string
	Visible []int
	parts   []string // by sheet; a chart has none
	archive *zip.Reader
	related []relation
	// stale is set if the workbook asks for its formulas to be calculated, so that their values mean nothing.
	stale bool
	epoch time.Time
	err   error // the first
}

// Open reads all of r, and lists its sheets.
func Open(r io.Reader) (*Book, error) {
	packed, err := io.ReadAll(io.LimitReader(r, maxPacked+1))
	if err != nil {
		return nil, err
	}
	if len(packed) > maxPacked {
		return nil, fmt.Errorf("the workbook is past the limit of %d MiB; save it as CSV", maxPacked>>20)
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return nil, errNoWorkbook
	}
	b := &Book{archive: archive, epoch: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)}
	b.listSheets()
	return b, b.err
}

func (b *Book) fail(err error) { b.err = cmp.Or(b.err, err) }

// Worksheet returns the name of the next tab with cells, from a number on and then from the start.
func (b *Book) Worksheet(from int) string {
	for b.parts[from%len(b.parts)] == "" {
		from++
	}
	return b.Sheets[from%len(b.parts)]
}

// A relation leads from one part to another.
type relation struct {
	ID   string `xml:"Id,attr"`
	Kind string `xml:"Type,attr"`
	Part string `xml:"Target,attr"`
}

// relations returns those of a part, or with "", of the package.
func (b *Book) relations(part string) (all []relation) {
	const most = 1 << 16
	folder, name := path.Split(part)
	list := folder + "_rels/" + name + ".rels"
	if b.find(list) == nil {
		return nil
	}
	b.walk(list, otherLimit, visitors{"Relationship": decoded(func(r relation) {
		target, isAbsolute := strings.CutPrefix(r.Part, "/")
		if !isAbsolute {
			target = path.Join(folder, target)
		}
		all = append(all[:min(len(all), most)], relation{r.ID, path.Base(r.Kind), target})
	})})
	return all
}

func partOf(relations []relation, kind string) string {
	if i := slices.IndexFunc(relations, func(r relation) bool { return r.Kind == kind }); i >= 0 {
		return relations[i].Part
	}
	return ""
}

// A setting is a tab, or a switch of the whole workbook.
type setting struct {
	Name     string `xml:"name,attr"`
	ID       string `xml:"id,attr"`
	State    string `xml:"state,attr"`
	IsStale  bool   `xml:"fullCalcOnLoad,attr"`
	From1904 bool   `xml:"date1904,attr"`
}

func (b *Book) listSheets() {
	main := cmp.Or(partOf(b.relations(""), "officeDocument"), "xl/workbook.xml")
	b.related = b.relations(main)
	worksheets := map[string]string{}
	for _, r := range b.related {
		if r.Kind == "worksheet" {
			worksheets[r.ID] = r.Part
		}
	}
	b.walk(main, otherLimit, visitors{
		"calcPr": decoded(func(s setting) { b.stale = s.IsStale }),
		"workbookPr": decoded(func(s setting) {
			if s.From1904 {
				b.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
			}
		}),
		"sheet": decoded(func(s setting) {
			if worksheets[s.ID] != "" && cmp.Or(s.State, "visible") == "visible" {
				b.Visible = append(b.Visible, len(b.Sheets))
			}
			b.Sheets, b.parts = append(b.Sheets, s.Name), append(b.parts, worksheets[s.ID])
		}),
	})
	if len(worksheets) == 0 || len(b.Sheets) == 0 {
		b.fail(errNoWorkbook)
	}
}
