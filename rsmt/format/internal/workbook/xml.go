package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A limit is the most bytes of a part once unpacked, and of one element that is decoded.
type limit struct{ part, element int64 }

var sheetLimit, otherLimit = limit{400 << 20, 4 << 20}, limit{64 << 20, 65 << 20}

// visitors decode the elements of some names.
type visitors map[string]func(*xml.Decoder, xml.StartElement) error

// decoded returns a visitor that hands an element on as a T.
func decoded[T any](visit func(T)) func(*xml.Decoder, xml.StartElement) error {
	return func(decoder *xml.Decoder, start xml.StartElement) error {
		var element T
		err := decoder.DecodeElement(&element, &start)
		visit(element)
		return err
	}
}

// walk streams a part through some visitors. It stops at the book's first fault.
func (b *Book) walk(part string, most limit, byName visitors) {
	const maxDepth = 1000
	content, err := b.open(part, most)
	if err != nil {
		b.fail(err)
		return
	}
	defer content.Close()
	rationed := &io.LimitedReader{R: content}
	decoder := xml.NewDecoder(rationed)
	for depth := 0; b.err == nil; {
		rationed.N = most.element
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			if visit := byName[token.Name.Local]; visit != nil {
				err = visit(decoder, token)
			} else {
				depth++
			}
		case xml.EndElement:
			depth--
		}
		switch {
		case rationed.N == 0 || depth > maxDepth:
			b.fail(fmt.Errorf("the workbook has a row or tag past the limit of %d MiB, or nested past %d levels", most.element>>20, maxDepth))
		case errors.Is(err, io.EOF):
			return
		case err != nil:
			b.fail(fmt.Errorf("the workbook is corrupt: %w", err))
		}
	}
}

// find returns a part, or nil.
func (b *Book) find(part string) *zip.File {
	at := slices.IndexFunc(b.archive.File, func(f *zip.File) bool { return strings.EqualFold(f.Name, part) })
	if at < 0 {
		return nil
	}
	return b.archive.File[at]
}

// open checks the size that a part declares, which archive/zip holds it to.
func (b *Book) open(part string, most limit) (io.ReadCloser, error) {
	file := b.find(part)
	if file == nil {
		return nil, errNoWorkbook
	}
	if file.UncompressedSize64 > uint64(most.part) {
		return nil, fmt.Errorf("the workbook's part %s unpacks past the limit of %d MiB; if it is genuine, save the sheet as CSV", part, most.part>>20)
	}
	return file.Open()
}
