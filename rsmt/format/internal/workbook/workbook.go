// Package workbook reads a sheet of an .xlsx file (ECMA-376) as lines of tab-separated text.
//
// It streams the sheet through encoding/xml. The spreadsheet libraries hold whole parts in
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

// Limits on a workbook as it is packed, on its sheet, and on each of its other parts once unpacked.
const (
	MaxPacked = 100 << 20
	maxSheet  = 400 << 20
	maxPart   = 64 << 20
)

var errNoWorkbook = errors.New("this zip archive is no .xlsx workbook; unpack it, or if it is a spreadsheet, save it as CSV")

// Book is an open workbook.
type Book struct {
	// Sheets are the names of the worksheets, and Visible the numbers of those that are not hidden.
	Sheets          []string
	Visible         []int
	parts           []string // by sheet
	archive         *zip.Reader
	strings, styles string // parts
	// stale is set if the workbook asks for its formulas to be calculated, so that their values mean nothing.
	stale bool
	epoch time.Time
}

// Open reads all of r, and lists its sheets.
func Open(r io.Reader) (*Book, error) {
	packed, err := io.ReadAll(io.LimitReader(r, MaxPacked+1))
	if err != nil {
		return nil, err
	}
	if len(packed) > MaxPacked {
		return nil, fmt.Errorf("the workbook is past the limit of %d MiB; save it as CSV", MaxPacked>>20)
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return nil, errNoWorkbook
	}
	b := &Book{archive: archive}
	return b, b.listSheets()
}

// A relation leads from one part to another.
type relation struct{ id, kind, part string }

// relations returns those of a part, or with "", of the package.
func (b *Book) relations(part string) (all []relation, err error) {
	const most = 1 << 16
	folder, name := path.Split(part)
	err = b.walk(folder+"_rels/"+name+".rels", maxPart, func(t tag) error {
		target := path.Join(folder, t.attribute("Target"))
		if absolute, is := strings.CutPrefix(t.attribute("Target"), "/"); is {
			target = absolute
		}
		if t.attribute("Type") != "" && len(all) < most {
			all = append(all, relation{t.attribute("Id"), path.Base(t.attribute("Type")), target})
		}
		return nil
	})
	if errors.Is(err, errNoWorkbook) {
		return nil, nil
	}
	return all, err
}

func partOf(relations []relation, kind string) string {
	if i := slices.IndexFunc(relations, func(r relation) bool { return r.kind == kind }); i >= 0 {
		return relations[i].part
	}
	return ""
}

func (b *Book) listSheets() error {
	roots, err := b.relations("")
	main := cmp.Or(partOf(roots, "officeDocument"), "xl/workbook.xml")
	related, relatedErr := b.relations(main)
	if err := cmp.Or(err, relatedErr); err != nil {
		return err
	}
	b.strings, b.styles, b.epoch = partOf(related, "sharedStrings"), partOf(related, "styles"), time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	sheets := map[string]string{}
	for _, r := range related {
		if r.kind == "worksheet" {
			sheets[r.id] = r.part
		}
	}
	err = b.walk(main, maxPart, func(t tag) error {
		b.stale = b.stale || t.isSet("fullCalcOnLoad")
		if t.isSet("date1904") {
			b.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		if part := sheets[t.attribute("id")]; t.opens("sheet") && part != "" {
			if state := t.attribute("state"); state == "" || state == "visible" {
				b.Visible = append(b.Visible, len(b.Sheets))
			}
			b.Sheets, b.parts = append(b.Sheets, t.attribute("name")), append(b.parts, part)
			delete(sheets, t.attribute("id"))
		}
		return nil
	})
	if err == nil && len(b.Sheets) == 0 {
		err = errNoWorkbook
	}
	return err
}

// A Text is a sheet, with a line for each row.
type Text struct {
	*io.PipeReader
	// Notes say what was left out or may surprise. They are there once all the text has been read.
	Notes []string
}

// Text returns a sheet. The caller must close it.
func (b *Book) Text(sheet int) (*Text, error) {
	w, err := b.newSheetWriter(b.parts[sheet])
	if err != nil {
		return nil, err
	}
	r, pipe := io.Pipe()
	text := &Text{PipeReader: r}
	go func() {
		err := w.write(pipe)
		text.Notes = w.notes
		pipe.CloseWithError(err)
	}()
	return text, nil
}

// find checks the size that a part declares, which archive/zip holds it to.
func (b *Book) find(name string, limit uint64) (*zip.File, error) {
	at := slices.IndexFunc(b.archive.File, func(f *zip.File) bool { return strings.EqualFold(f.Name, name) })
	if at < 0 {
		return nil, errNoWorkbook
	}
	if b.archive.File[at].UncompressedSize64 > limit {
		return nil, fmt.Errorf("the workbook's part %s unpacks past the limit of %d MiB; if it is genuine, save the sheet as CSV", name, limit>>20)
	}
	return b.archive.File[at], nil
}
