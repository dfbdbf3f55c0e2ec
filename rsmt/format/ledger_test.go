package format_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/steiner/steiner/rsmt/format"
	"github.com/steiner/steiner/rsmt/format/internal/ledger"
)

// problemOf describes all that was read, or returns "" for a refusal.
func problemOf(text string, o format.ReadOptions) string {
	all, err := readAll(strings.NewReader(text), o)
	var b strings.Builder
	for _, in := range all {
		if in.Err != nil || err != nil {
			return ""
		}
		fmt.Fprintln(&b, in.Name, in.Points, in.Units, in.Names, in.Obstacles, in.Graph, in.GraphNames)
	}
	return b.String()
}

var byFormat = map[string]readCase{
	"table":    {text: "# run 7\nname,x,y,rot\na,1,2,90\nb,30,4,0\nc,5,60,0\n"},
	"json":     {text: `{"scale":2,"points":[{"x":1,"y":2,"id":4},{"x":30,"y":4,"id":8}],"obstacles":[[[7,7],[9,9]]]}`},
	"stp":      {text: "SECTION Comment\nRemark 5\nEND\n" + path + "SECTION Terminals\nT 1\nT 3\nEND\nSECTION Coordinates\nDD 1 8 9\nEND\n"},
	"tsplib":   {text: "COMMENT: 7\nDIMENSION: 2\nNODE_COORD_SECTION\n1 5 6\n2 7 80\nDEMAND_SECTION\n1 9\nEOF\n"},
	"openroad": {text: "Net 0 clk 2 -cap\n0 1 2 5\n1 30 4 6\n"},
	"nets":     {text: strings.Repeat("1 2 3 4\n5 6 7 8 9 1\n1 1 2 2 3 3 4 4\n", 7)},
	"oarsmt":   {text: "2 1\n0 0\n10 5\n4 1 6 3\n"},
	"orlib":    {text: "2\n1\n5 25\n2\n1 2\n3 4\n"},
	"ply":      {text: "ply\nformat ascii 1.0\nelement vertex 2\nproperty float nx\nproperty float x\nproperty float y\nend_header\n1 5 2\n1 4 7\n2 0 1\n"},
	"obj":      {text: "v 1 2 3 1\nv 4 5 6 1\nvn 0 0 1\nl 1 2\n"},
	"off":      {text: "OFF\n2 1 0\n1 2 3 9 9 9\n4 5 6 9 9 9\n2 0 1\n"},
}

var (
	wholeNumber = regexp.MustCompile(`\b\d+\b`)
	jsonKey     = regexp.MustCompile(`"(\w+)":`)
)

// roleAt returns what the ledger says of the number after some text.
func roleAt(l *ledger.Ledger, before string) ledger.Role {
	line := before[strings.LastIndex(before, "\n")+1:]
	if role := l.RoleOf(strings.Count(before, "\n") + 1); role != ledger.Data {
		return role
	}
	column := len(strings.Fields(line+"0")) - 1
	if i := slices.IndexFunc([]string{"commas", "semicolons", "tabs", "bars"}, func(s string) bool { return strings.HasPrefix(l.Dialect, s) }); i >= 0 {
		column = strings.Count(regexp.MustCompile(`"[^"]*"`).ReplaceAllString(line, ""), ",;\t|"[i:i+1])
	}
	if keys := jsonKey.FindAllStringSubmatch(before, -1); l.Format == "json" && keys == nil {
		column = strings.Count(before[strings.LastIndex(before, "[")+1:], ",")
	} else if l.Format == "json" {
		column = slices.IndexFunc(l.Columns, func(c ledger.Column) bool { return c.Title == keys[len(keys)-1][1] })
	}
	switch {
	case column < 0 || l.Columns == nil:
		return ledger.Data
	case column >= len(l.Columns):
		return ledger.Unused
	}
	return l.Columns[column].Role
}

func TestEachNumberCountsOrIsNamedAsUnused(t *testing.T) {
	r, changes := rand.New(rand.NewPCG(1, 1)), 0
	used := []ledger.Role{ledger.Data, ledger.Axis, ledger.Corner, ledger.Point, ledger.End, ledger.Cost, ledger.Group, ledger.Name}
	for _, cases := range []map[string]readCase{byFormat, ordinary, exported, asSaved} {
		for _, name := range slices.Sorted(maps.Keys(cases)) {
			c := cases[name]
			problem := problemOf(c.text, c.o)
			// The last digits of a float are its printout's, closed edges have a note, and a dictionary and a geometry have parts that are no cells.
			if problem == "" || regexp.MustCompile(`\x00|\d{17}| inf|\{'|\{"w|POINT M|"crs"|SRID|"Feature".*"u"`).MatchString(c.text) {
				continue
			}
			l := format.LedgerOf(c.text, c.o)
			for _, at := range wholeNumber.FindAllStringIndex(c.text, -1) {
				n, _ := strconv.Atoi(c.text[at[0]:at[1]])
				changed := c.text[:at[0]] + strconv.Itoa(n+1+r.IntN(8)) + c.text[at[1]:]
				changes++
				if role := roleAt(l, c.text[:at[0]]); problemOf(changed, c.o) == problem && slices.Contains(used, role) {
					t.Errorf("%s: the number at byte %d is called %s, but changes nothing in %q", name, at[0], role, c.text)
				}
			}
		}
	}
	if changes < 500 {
		t.Errorf("only %d numbers were changed", changes)
	}
}

func TestEachFlagIsUsedOrRefused(t *testing.T) {
	for name, c := range byFormat {
		plain := problemOf(c.text, c.o)
		if l := format.LedgerOf(c.text, c.o); plain == "" || l.Format != name {
			t.Errorf("%s is read as %s: %q", name, l.Format, plain)
		}
		for _, o := range []format.ReadOptions{
			{Dim: 1}, {Columns: []string{"y"}}, {Header: "no"}, {Skip: 3}, {Weights: []string{"2", "3"}}, {GroupBy: "id"}, {Sheet: "1"},
			{Terminals: []string{"1", "2"}}, {Obstacles: obstacles(t, "100 100 200 200\n")}, {Decimal: "comma"},
		} {
			text := c.text
			if o.Decimal != "" && name == "table" {
				text = "1.234\t5\n"
			}
			if problemOf(text, o) == problemOf(text, c.o) {
				t.Errorf("%s ignores %+v", name, o)
			}
		}
	}
}

func TestInspectGivesFlagsThatPinTheReading(t *testing.T) {
	for _, cases := range []map[string]readCase{ordinary, exported, asSaved} {
		for name, c := range cases {
			all, err := readAll(strings.NewReader(c.text), c.o)
			if err != nil {
				continue
			}
			l, o := format.LedgerOf(c.text, c.o), c.o
			for flag := range slices.Chunk(l.Flags, 2) {
				switch value := strings.Trim(flag[1], "'"); flag[0] {
				case "--skip":
					o.Skip, _ = strconv.Atoi(value)
				case "--header":
					o.Header = value
				case "--decimal":
					o.Decimal = value
				default:
					o.Columns = strings.Split(value, ",")
				}
			}
			o.Format = l.Format
			if again, err := readAll(strings.NewReader(c.text), o); err != nil || fmt.Sprint(again[0].Points, again[0].Graph) != fmt.Sprint(all[0].Points, all[0].Graph) {
				t.Errorf("%s: %q gives another reading, or %v", name, l.Flags, err)
			}
		}
	}
}
