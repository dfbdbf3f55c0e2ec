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
	sheet  *workbook.Text // or nil
	choice string         // a note on which sheet that is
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
	in, err := openWorkbook(s.Raw(), file, sheet)
	if placed := new(source.Error); err != nil && !errors.As(err, &placed) {
		err = s.ErrorAt(0, "%w", err)
	}
	return in, err
}

// openWorkbook opens the sheet of a name or a number, or else the first visible one that is not empty.
func openWorkbook(r io.Reader, file, name string) (*input, error) {
	const mostEmpty = 10
	book, err := workbook.Open(r)
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(book.Sheets, func(sheet string) bool { return strings.EqualFold(sheet, name) })
	if number, err := strconv.Atoi(name); at < 0 && err == nil && 1 <= number && number <= len(book.Sheets) {
		at = number - 1
	}
	if name != "" && at < 0 {
		return nil, fmt.Errorf("--sheet names %q, but the sheets are %q", name, book.Sheets)
	} else if name != "" {
		return openSheet(book, at, file)
	}
	for _, at := range book.Visible[:min(len(book.Visible), mostEmpty)] {
		in, err := openSheet(book, at, file)
		if err != nil {
			return nil, err
		}
		if head, whole := in.Head(); whole && len(bytes.TrimSpace(head)) == 0 && len(book.Sheets) > 1 {
			in.close()
			continue
		}
		if other := book.Sheets[(at+1)%len(book.Sheets)]; len(book.Sheets) > 1 {
			in.choice = fmt.Sprintf("read the sheet %q, one of %d; for another, use as in --sheet %s", book.Sheets[at], len(book.Sheets), shell.Quote(other))
		}
		return in, nil
	}
	return nil, fmt.Errorf("the first visible sheets are empty; pick one of %q with --sheet", book.Sheets)
}

func openSheet(book *workbook.Book, at int, file string) (*input, error) {
	text, err := book.Text(at)
	if err != nil {
		return nil, err
	}
	s, err := source.Open(text, file)
	if err != nil {
		return nil, errors.Join(err, text.Close())
	}
	return &input{Source: s, sheet: text}, nil
}

// notes are those on a sheet that has been read.
func (in *input) notes() (notes []string) {
	if in.choice != "" {
		notes = append(notes, in.choice)
	}
	if in.sheet != nil {
		notes = append(notes, in.sheet.Notes...)
	}
	return notes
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
	case in.sheet != nil && o.Format != "" && o.Format != "table":
		return "", in.ErrorAt(0, "a workbook holds tables, but --input-format is %s", o.Format)
	case in.sheet != nil:
		format = "table"
	case o.Format != "":
		format = o.Format
	default:
		format, err = parse.Detect(in.Source, o.Dim)
		if err != nil {
			return "", err
		}
	}
	describesTable := o.Header != "" || o.Skip != 0 || o.Decimal != ""
	if byShape := format == "nets" || format == "oarsmt"; byShape && o.Format == "" && o.Terminals != nil {
		format = "table"
	}
	in.Ledger.Format = format
	switch {
	case format != "table" && describesTable:
		err = in.ErrorAt(0, "--header, --skip and --decimal are for tables, but the format is %s; --input-format table overrides that", format)
	case format != "table" && format != "json" && (o.Columns != nil || o.GroupBy != ""):
		err = in.ErrorAt(0, "--columns and --group-by are for tables and JSON, but the format is %s; --input-format table overrides that", format)
	}
	return format, err
}

// parse emits the instances, with their groups apart and their terminals set.
func (in *input) parse(format string, o table.Options, emit parse.Emit) error {
	emitWhole := func(d *draft.Draft) bool {
		if o.Terminals != nil && d.Err == nil {
			d.Err = in.setTerminals(d, o.Terminals)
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
		return parse.JSON(in.Source, o, emitWhole)
	case "nets":
		return parse.Nets(in.Source, cmp.Or(o.Dim, 2), emitWhole)
	case "table":
		d, err := in.readTable(o)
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
	"orlib": parse.ORLibrary, "ply": parse.PLY, "obj": parse.OBJ, "off": parse.OFF, "opens": parse.Opens,
}

func (in *input) readTable(o table.Options) (*draft.Draft, error) {
	if in.sheet != nil {
		o.Typed, o.Guessing = true, false
	}
	d, err := table.Read(in.Source, o)
	if err != nil && in.choice != "" {
		err = fmt.Errorf("%w (%s)", err, in.choice)
	}
	return d, err
}

func (in *input) setTerminals(d *draft.Draft, terminals []string) error {
	if !d.IsGraph {
		return in.ErrorAt(0, "--terminals is for graphs, but these are points")
	}
	if len(terminals) > 2 && table.IsIDName(terminals[0]) && !d.HasVertex(terminals[0]) {
		d.Note("the first of the terminals, %q, is no vertex, and was read as their header", terminals[0])
		terminals = terminals[1:]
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
