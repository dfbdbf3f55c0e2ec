package workbook

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/steiner/steiner/rsmt/format/internal/table"
)

type cell struct {
	Reference string    `xml:"r,attr"`
	Kind      string    `xml:"t,attr"`
	Style     uint      `xml:"s,attr"`
	Formula   *struct{} `xml:"f"`
	Value     string    `xml:"v"`
	Inline    richText  `xml:"is"`
}

type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

var (
	// escape matches a character that XML cannot hold, such as _x000D_.
	escape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[[:xdigit:]]{4}_`) })
	// literal matches the parts of a number format that are no codes.
	literal = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`) })
)

func (t richText) String() string {
	text := t.Plain + strings.Join(t.Runs, "")
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape().ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16) // the pattern has checked it
		return string(rune(r))
	})
}

// A cellReader has what cells refer to by number.
type cellReader struct {
	*Book
	shared []string
	isDate []bool // by style
}

type numberFormat struct {
	ID   int    `xml:"numFmtId,attr"`
	Code string `xml:"formatCode,attr"`
}

type styleList struct {
	Formats []numberFormat `xml:"numFmt"`
	Styles  []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"xf"`
}

// isBuiltInDate follows ECMA-376, 18.8.30, with its East Asian and Thai formats.
func isBuiltInDate(id int) bool {
	return 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58 || 71 <= id && id <= 81
}

func (b *Book) newCellReader() *cellReader {
	r, isCustomDate := &cellReader{Book: b}, map[int]bool{}
	if part := partOf(b.related, "sharedStrings"); part != "" {
		b.walk(part, otherLimit, visitors{"si": decoded(func(t richText) { r.shared = append(r.shared, t.String()) })})
	}
	readStyles := decoded(func(l styleList) {
		for _, f := range l.Formats {
			codes := strings.ToLower(literal().ReplaceAllString(f.Code, ""))
			isNumber := strings.ContainsAny(codes, "#?") || strings.HasPrefix(codes, "0") || strings.HasPrefix(codes, "general")
			isCustomDate[f.ID] = strings.ContainsAny(codes, "ymdhs") && !isNumber
		}
		for _, style := range l.Styles {
			isDate, isCustom := isCustomDate[style.Format]
			r.isDate = append(r.isDate, isDate || !isCustom && isBuiltInDate(style.Format))
		}
	})
	if part := partOf(b.related, "styles"); part != "" {
		b.walk(part, otherLimit, visitors{"numFmts": readStyles, "cellXfs": readStyles})
	}
	return r
}

// text returns a cell as a table has it.
func (r *cellReader) text(c cell) string {
	const shownDigits, secondsPerDay = 15, 24 * 60 * 60
	value := strings.TrimSpace(c.Value)
	switch {
	case c.Formula != nil && (r.stale || value == "" && c.Kind != "str"):
		return table.Uncalculated
	case value == "":
		return c.Inline.String()
	case c.Kind == "b":
		return strconv.FormatBool(value == "1")
	case c.Kind == "s":
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(r.shared) {
			r.fail(fmt.Errorf("the workbook is corrupt: cell %s names a text that it lacks", c.Reference))
			return ""
		}
		return r.shared[i]
	}
	x, err := strconv.ParseFloat(value, 64)
	switch {
	case err != nil || c.Kind != "" && c.Kind != "n":
		return richText{Plain: value}.String()
	case c.Style < uint(len(r.isDate)) && r.isDate[c.Style]: // which serves only as a name
		moment := time.Unix(r.epoch.Unix()+int64(math.Round(x*secondsPerDay)), 0).UTC()
		return strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
	case x != math.Trunc(x): // 0.1 is stored with 17 digits
		value = strconv.FormatFloat(x, 'g', shownDigits, 64)
	}
	return table.NumberCell(value)
}
