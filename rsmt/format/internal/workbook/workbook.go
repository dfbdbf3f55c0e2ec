// Package workbook reads a sheet of an .xlsx file (ECMA-376) as lines of tab-separated text.
//
// It streams the sheet through encoding/xml. The spreadsheet libraries hold whole parts in
// memory or in temporary files, which would undo the limits here.
package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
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
	// Sheets are the names of the worksheets that are not hidden, and then of those that are.
	Sheets  []string
	parts   []string // by sheet
	archive *zip.Reader
	strings string // the part of the shared strings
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

func (b *Book) listSheets() error {
	targets := map[string]string{}
	err := b.walk("xl/_rels/workbook.xml.rels", maxPart, func(t tag) error {
		target := path.Join("xl", t.attribute("Target"))
		if absolute, is := strings.CutPrefix(t.attribute("Target"), "/"); is {
			target = absolute
		}
		switch path.Base(t.attribute("Type")) {
		case "worksheet":
			targets[t.attribute("Id")] = target
		case "sharedStrings":
			b.strings = target
		}
		return nil
	})
	if err != nil {
		return err
	}
	visible := 0
	err = b.walk("xl/workbook.xml", maxPart, func(t tag) error {
		if part := targets[t.attribute("id")]; t.opens("sheet") && part != "" {
			at := len(b.Sheets)
			if state := t.attribute("state"); state == "" || state == "visible" {
				at = visible
				visible++
			}
			b.Sheets, b.parts = slices.Insert(b.Sheets, at, t.attribute("name")), slices.Insert(b.parts, at, part)
			delete(targets, t.attribute("id"))
		}
		return nil
	})
	if err == nil && len(b.Sheets) == 0 {
		err = errors.New("the workbook has no worksheet")
	}
	return err
}

// Text returns a sheet, with a line for each row. The caller must close it.
func (b *Book) Text(sheet int) (io.ReadCloser, error) {
	if _, err := b.find(b.parts[sheet], maxSheet); err != nil {
		return nil, err
	}
	shared, err := b.readStrings()
	if err != nil {
		return nil, err
	}
	r, w := io.Pipe()
	go func() { w.CloseWithError(b.writeSheet(b.parts[sheet], shared, w)) }()
	return r, nil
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
