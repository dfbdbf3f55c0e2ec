package workbook

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
)

// maxToken is the longest tag or text. A cell holds at most 32,767 characters.
const maxToken = 1 << 20

// A tag is the start or the end of an element, or the text between tags.
type tag struct {
	name       string
	isEnd      bool
	attributes []xml.Attr
	text       []byte // valid until the next tag
}

func (t tag) opens(name string) bool { return t.name == name && !t.isEnd }

func (t tag) closes(name string) bool { return t.name == name && t.isEnd }

func (t tag) attribute(name string) string {
	for _, a := range t.attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (t tag) isSet(name string) bool { return t.attribute(name) == "1" || t.attribute(name) == "true" }

func (t tag) number(name string) int {
	n, _ := strconv.Atoi(t.attribute(name)) // what is missing counts as 0
	return n
}

// walk visits the tags of a part.
func (b *Book) walk(name string, limit uint64, visit func(tag) error) error {
	file, err := b.find(name, limit)
	if err != nil {
		return err
	}
	content, err := file.Open()
	if err != nil {
		return fmt.Errorf("the workbook is corrupt: %w", err)
	}
	defer content.Close()
	rationed := &io.LimitedReader{R: content}
	for decoder := xml.NewDecoder(rationed); ; {
		rationed.N = maxToken
		token, err := decoder.RawToken()
		var t tag
		switch token := token.(type) {
		case xml.StartElement:
			t = tag{name: token.Name.Local, attributes: token.Attr}
		case xml.EndElement:
			t = tag{name: token.Name.Local, isEnd: true}
		case xml.CharData:
			t = tag{text: token}
		}
		switch {
		case rationed.N == 0:
			return fmt.Errorf("the workbook has a cell or tag past the limit of %d MiB", maxToken>>20)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return fmt.Errorf("the workbook is corrupt: %w", err)
		}
		if err := visit(t); err != nil {
			return err
		}
	}
}

// A collector gathers the text of a string or a cell, without its formula and its phonetic reading.
type collector struct {
	text            []byte
	inText, inAside bool
}

func (c *collector) see(t tag) error {
	switch t.name {
	case "t", "v":
		c.inText = !t.isEnd
	case "rPh":
		c.inAside = !t.isEnd
	}
	if c.inText && !c.inAside {
		c.text = append(c.text, t.text...)
	}
	if len(c.text) > maxToken {
		return fmt.Errorf("the workbook has a cell past the limit of %d MiB", maxToken>>20)
	}
	return nil
}
