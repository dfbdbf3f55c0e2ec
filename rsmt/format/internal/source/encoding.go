package source

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var marks = []struct {
	prefix   string
	encoding encoding.Encoding // nil for UTF-8
}{
	{"\xef\xbb\xbf", nil},
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

var binaries = []struct{ prefix, advice string }{
	{"PK\x03\x04", "this is a zip archive or a spreadsheet; unpack it, or save it as CSV"},
	{"\xd0\xcf\x11\xe0", "this is an Excel workbook; save it as CSV"},
	{"\x93NUMPY", "this is a binary NumPy file; write it with numpy.savetxt"},
	{"\xfd7zXZ", "xz is not supported; decompress the file first"},
	{"BZh91AY", "bzip2 is not supported; decompress the file first"},
}

// decode returns r without a byte-order mark, and as UTF-8 if it was UTF-16 or UTF-32.
func decode(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(512)
	var rest io.Reader = buffered
	if err != nil {
		rest = io.MultiReader(bytes.NewReader(head), failing{err})
	}
	for _, m := range marks {
		if bytes.HasPrefix(head, []byte(m.prefix)) {
			if _, err := io.CopyN(io.Discard, rest, int64(len(m.prefix))); err != nil || m.encoding == nil {
				return rest, err
			}
			return m.encoding.NewDecoder().Reader(rest), nil
		}
	}
	for _, b := range binaries {
		if bytes.HasPrefix(head, []byte(b.prefix)) {
			return nil, errors.New(b.advice)
		}
	}
	// UTF-16 without a mark has a zero in every other byte of its digits.
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[0]+zeros[1] == 0:
		return rest, nil
	case zeros[1] > len(head)/4 && zeros[0] <= zeros[1]/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder().Reader(rest), nil
	case zeros[0] > len(head)/4 && zeros[1] <= zeros[0]/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(rest), nil
	}
	return nil, errors.New("this is not a text file")
}
