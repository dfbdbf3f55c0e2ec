package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/steiner/steiner/internal/shell"
	"github.com/steiner/steiner/rsmt/format/internal/draft"
	"github.com/steiner/steiner/rsmt/format/internal/parse"
	"github.com/steiner/steiner/rsmt/format/internal/source"
	"github.com/steiner/steiner/rsmt/format/internal/table"
	"github.com/steiner/steiner/rsmt/format/internal/workbook"
)

// An input is the text of a file, or of one sheet of it.
type input struct {
	*source.Source
	sheet io.Closer // or nil
	notes []string
}

func openInput(r io.Reader, file, sheet string) (*input, error) {
	s, err := source.Open(r, file)
	if err != nil {
		return nil, err
	}
	head, _ := s.Head()
	isWorkbook := bytes.HasPrefix(head, []byte(source.Zip))
	if !isWorkbook && sheet == "" {
		return &input{Source: s}, nil
	}
	defer s.Close()
	if !isWorkbook {
		return nil, s.ErrorAt(0, "--sheet is for .xlsx workbooks, and this is none")
	}
	in := new(input)
	text, err := in.openSheet(s.Raw(), sheet)
	if err != nil {
		return nil, s.ErrorAt(0, "%w", err)
	}
	in.sheet = text
	if in.Source, err = source.Open(text, file); err != nil {
		return nil, errors.Join(err, text.Close())
	}
	return in, nil
}

func (in *input) openSheet(r io.Reader, name string) (io.ReadCloser, error) {
	book, err := workbook.Open(r)
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(book.Sheets, func(sheet string) bool { return strings.EqualFold(sheet, name) })
	if number, err := strconv.Atoi(cmp.Or(name, "1")); at < 0 && err == nil && 1 <= number && number <= len(book.Sheets) {
		at = number - 1
	}
	if at < 0 {
		return nil, fmt.Errorf("--sheet names %q, but the sheets are %q", name, book.Sheets)
	}
	if name == "" && len(book.Sheets) > 1 {
		in.notes = append(in.notes, fmt.Sprintf("read the sheet %q, the first of %d; for another, use as in --sheet %s", book.Sheets[0], len(book.Sheets), shell.Quote(book.Sheets[1])))
	}
	return book.Text(at)
}

func (in *input) close() {
	in.Close()
	if in.sheet != nil {
		_ = in.sheet.Close() // closing a pipe cannot fail
	}
}

// detect returns the format, and checks that the options apply to it.
func (in *input) detect(o *ReadOptions) (format string, err error) {
	switch {
	case in.sheet != nil:
		format = "table"
	case o.Format != "":
		format = o.Format
	default:
		format, err = parse.Detect(in.Source, o.Dim)
	}
	if o.Format == "" && o.Terminals != nil && (format == "nets" || format == "oarsmt") {
		format = "table"
	}
	if err == nil && (o.Columns != nil || o.GroupBy != "") && format != "table" && format != "json" {
		err = in.ErrorAt(0, "--columns and --group-by are for tables and JSON, but the format is %s; --input-format table overrides that", format)
	}
	return format, err
}

// parse emits the instances, with their groups apart and their terminals set.
func (in *input) parse(format string, o table.Options, terminals []string, emit parse.Emit) error {
	emitWhole := func(d *draft.Draft) bool {
		if terminals != nil && d.Err == nil {
			d.Err = in.setTerminals(d, terminals)
		}
		if d.Groups() == 0 || d.Err != nil {
			return emit(d)
		}
		for part := range d.Split() {
			if !emit(part) {
				return false
			}
		}
		return true
	}
	switch format {
	case "json":
		return parse.JSON(in.Source, o.Columns, o.GroupBy, emitWhole)
	case "nets":
		return parse.Nets(in.Source, cmp.Or(o.Dim, 2), emitWhole)
	case "table":
		d, err := in.readTable(o, terminals != nil)
		if err == nil {
			emitWhole(d)
		}
		return err
	}
	return parsers[format](in.Source, emitWhole)
}

// parsers read the formats that take no options.
var parsers = map[string]func(*source.Source, parse.Emit) error{
	"stp": parse.STP, "pace": parse.STP, "tsplib": parse.TSPLIB, "openroad": parse.OpenROAD, "oarsmt": parse.Obstacles,
	"orlib": parse.ORLibrary, "ply": parse.PLY, "obj": parse.OBJ, "off": parse.OFF,
}

func (in *input) readTable(o table.Options, ofEdges bool) (*draft.Draft, error) {
	if in.sheet != nil {
		o.Separator, o.Guessing = '\t', false
	}
	if ofEdges {
		return table.ReadEdges(in.Source, o)
	}
	return table.Read(in.Source, o)
}

func (in *input) setTerminals(d *draft.Draft, terminals []string) error {
	if !d.IsGraph {
		return in.ErrorAt(0, "--terminals is for graphs, but these are points")
	}
	if err := d.SetTerminals(terminals); err != nil {
		return in.ErrorAt(0, "%w", err)
	}
	return nil
}

// ReadTerminals reads the names of vertices: one a line, or on a single line with commas between them, as in CSV.
func ReadTerminals(r io.Reader, file string) ([]string, error) {
	s, err := source.Open(r, file)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	var names []string
	for line, ok := s.Next(); ok; line, ok = s.Next() {
		if name := strings.TrimSpace(string(line)); name != "" {
			names = append(names, name)
		}
		if len(names) > draft.MaxPoints {
			return nil, s.Errorf("the terminals are past the limit of %d", draft.MaxPoints)
		}
	}
	switch {
	case s.Err() != nil:
		return nil, s.Err()
	case len(names) == 0:
		return nil, s.ErrorAt(0, "there are no terminals")
	case len(names) == 1:
		return splitNames(names[0]), nil
	}
	for i, name := range names {
		if name[0] != '"' {
			continue
		}
		if quoted := splitNames(name); len(quoted) == 1 {
			names[i] = quoted[0]
		}
	}
	return names, nil
}

var listedName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\s*("([^"]|"")*"|(\([^()]*\)|[^,])+)`) })

// splitNames cuts a line at the commas outside quotes and brackets.
func splitNames(line string) (names []string) {
	for _, name := range listedName().FindAllString(line, -1) {
		name = strings.TrimSpace(name)
		if len(name) > 1 && name[0] == '"' && name[len(name)-1] == '"' {
			name = strings.ReplaceAll(name[1:len(name)-1], `""`, `"`)
		}
		names = append(names, name)
	}
	return names
}
