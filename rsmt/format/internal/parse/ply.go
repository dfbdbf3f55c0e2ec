package parse

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
	"github.com/steiner/steiner/rsmt/format/internal/source"
)

// maxPLYHeader is the most lines before the data.
const maxPLYHeader = 10_000

// A plyType is a kind of number, 'i', 'u' or 'f', and its bytes.
type plyType struct {
	kind byte
	size int
}

var plyTypes = map[string]plyType{
	"char": {'i', 1}, "int8": {'i', 1}, "uchar": {'u', 1}, "uint8": {'u', 1}, "short": {'i', 2}, "int16": {'i', 2}, "ushort": {'u', 2}, "uint16": {'u', 2},
	"int": {'i', 4}, "int32": {'i', 4}, "uint": {'u', 4}, "uint32": {'u', 4}, "float": {'f', 4}, "float32": {'f', 4}, "double": {'f', 8}, "float64": {'f', 8},
}

type plyProperty struct {
	name         string
	value, count plyType // count is set for a list
}

type plyElement struct {
	name       string
	count      int
	properties []plyProperty
}

type ply struct {
	source.Words
	order    binary.ByteOrder // nil for text
	binary   *bufio.Reader
	elements []plyElement
	rest     [][]byte // of the line of text in hand
}

// PLY reads the vertices of a Stanford polygon file, text or binary.
func PLY(s *source.Source, emit draft.Emit) error {
	p := &ply{Words: source.Words{Source: s}}
	if err := p.readHeader(); err != nil {
		return err
	}
	if p.order != nil {
		p.binary = bufio.NewReader(s.Raw())
	}
	d := new(draft.Draft)
	for _, e := range p.elements {
		var axes []int
		for _, name := range [...]string{"x", "y", "z"} {
			if at := slices.IndexFunc(e.properties, func(q plyProperty) bool { return strings.EqualFold(q.name, name) && q.count.size == 0 }); at >= 0 && e.name == "vertex" {
				axes = append(axes, at)
			}
		}
		if err := p.readElement(e, axes, d); err != nil {
			return err
		}
		if len(axes) > 0 {
			for at, property := range e.properties {
				p.Ledger.Key(property.name, map[bool]ledger.Role{true: ledger.Axis, false: ledger.Unused}[slices.Contains(axes, at)])
			}
			for p.order == nil && p.NextRow() {
				p.Mark(ledger.Unused)
			}
			noteVertices(d, "PLY")
			return finish(s, d, emit)
		}
	}
	return s.ErrorAt(0, "the PLY file has no element vertex with the properties x and y")
}

func (p *ply) readHeader() error {
	for p.Line < maxPLYHeader && p.NextRow() {
		p.Mark(ledger.Header)
		var err error
		switch last := len(p.elements) - 1; {
		case p.Is(0, "end_header"):
			return nil
		case p.Is(0, "format") && p.Is(1, "binary_little_endian"):
			p.order = binary.LittleEndian
		case p.Is(0, "format") && p.Is(1, "binary_big_endian"):
			p.order = binary.BigEndian
		case p.Is(0, "element") && len(p.Fields) == 3:
			p.elements = append(p.elements, plyElement{name: string(p.Fields[1])})
			p.elements[last+1].count, err = source.Whole(p.Fields[2], "the count", draft.MaxNodes)
		case p.Is(0, "property") && last >= 0:
			err = p.addProperty(&p.elements[last])
		case !p.Is(0, "ply") && !p.Is(0, "comment") && !p.Is(0, "obj_info") && !p.Is(1, "ascii"):
			err = fmt.Errorf("%s has no meaning in the header of a PLY file", source.Quote(p.Text))
		}
		if err != nil {
			return p.Place(err)
		}
	}
	return errors.Join(p.Err(), p.Errorf("the PLY header has no end_header within the limit of %d lines", maxPLYHeader))
}

func (p *ply) addProperty(e *plyElement) error {
	last := len(p.Fields) - 1
	property := plyProperty{name: string(p.Fields[last]), value: plyTypes[string(p.Fields[max(last-1, 0)])]}
	isList := p.Is(1, "list") && last == 4
	if isList {
		property.count = plyTypes[string(p.Fields[2])]
	}
	if property.value.size == 0 || isList && property.count.size == 0 || !isList && last != 2 {
		return fmt.Errorf("%s is no property of a known type", source.Quote(p.Text))
	}
	e.properties = append(e.properties, property)
	return nil
}

// readElement adds a point for each item if there are axes, and else passes over them.
func (p *ply) readElement(e plyElement, axes []int, d *draft.Draft) error {
	values, point := make([][]byte, len(e.properties)), make([][]byte, len(axes))
	for item := 0; item < e.count && len(e.properties) > 0; item++ {
		if p.order == nil {
			if !p.NextRow() {
				return p.EndedEarly(item, e.count, "items of the element "+e.name)
			}
			p.rest = p.Fields
			if len(axes) == 0 {
				p.Mark(ledger.Unused)
			}
		}
		err := p.readItem(e.properties, values)
		for i, at := range axes {
			point[i] = values[at]
		}
		if err == nil && len(axes) > 0 {
			err = d.AddPoint(point)
		}
		if err != nil && p.order == nil {
			return p.Place(err)
		} else if err != nil {
			return p.ErrorAt(0, "%s %d: %w", e.name, item+1, err)
		}
	}
	return nil
}

func (p *ply) readItem(properties []plyProperty, values [][]byte) (err error) {
	for i, property := range properties {
		count := 1
		if property.count.size > 0 {
			values[i], err = p.readValue(property.count, values[i])
			if err == nil {
				count, err = source.Whole(values[i], "the length of a list", draft.MaxPoints)
			}
		}
		for ; err == nil && count > 0; count-- {
			values[i], err = p.readValue(property.value, values[i])
		}
		if err != nil {
			return err
		}
	}
	if len(p.rest) > 0 {
		return errors.New("the line has more values than the header has properties")
	}
	return nil
}

// readValue returns the next as text. A float is its shortest decimal.
func (p *ply) readValue(t plyType, reuse []byte) (text []byte, err error) {
	if p.order == nil {
		if len(p.rest) == 0 {
			return nil, errors.New("the line has fewer values than the header has properties")
		}
		text, p.rest = p.rest[0], p.rest[1:]
		return text, nil
	}
	raw, err := p.binary.Peek(t.size)
	if errors.Is(err, io.EOF) {
		return nil, errors.New("the file is truncated")
	} else if err != nil {
		return nil, err
	}
	var bits uint64
	for i := range raw {
		if p.order == binary.LittleEndian {
			i = t.size - 1 - i
		}
		bits = bits<<8 | uint64(raw[i])
	}
	_, _ = p.binary.Discard(t.size) // they are in the buffer
	switch unused := 64 - 8*t.size; {
	case t.kind == 'i':
		return strconv.AppendInt(reuse[:0], int64(bits)<<unused>>unused, 10), nil
	case t.kind == 'u':
		return strconv.AppendUint(reuse[:0], bits, 10), nil
	case t.size == 4:
		return strconv.AppendFloat(reuse[:0], float64(math.Float32frombits(uint32(bits))), 'g', -1, 32), nil
	}
	return strconv.AppendFloat(reuse[:0], math.Float64frombits(bits), 'g', -1, 64), nil
}
