package source

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"slices"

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
	{"\xd0\xcf\x11\xe0", "this is an old or encrypted Excel workbook; save it as .xlsx or CSV"},
	{"LASF\x00", "this is a LAS point cloud; convert it, as with: pdal translate FILE points.ply"},
	{"\x00\x00\x27\x0a", "this is a shapefile; convert it, as with: ogr2ogr -f GeoJSON points.geojson FILE"},
	{"SQLite format 3\x00", "this is a GeoPackage or another SQLite file; convert it, as with: ogr2ogr -f GeoJSON points.geojson FILE"},
	{"PAR1\x15", "this is a Parquet file; save it as CSV, as with pandas.read_parquet(FILE).to_csv"},
	{"ARROW1\x00", "this is an Arrow or Feather file; save it as CSV"},
	{"\x89HDF", "this is an HDF5 file; save its points as CSV"},
	{"MATLAB 5.0", "this is a MATLAB file; save its points with writematrix"},
	{"ASTM-E57", "this is an E57 scan; convert it, as with: pdal translate FILE points.ply"},
	{"glTF\x02", "this is a glTF model; export it as PLY or OBJ"},
	{"\x00\x06\x00\x02", "this is a GDSII layout; export the pins' positions as CSV"},
	{"%PDF-", "this is a PDF document; save its table as CSV"},
	{"\x93NUMPY", "this is a binary NumPy file; write it with numpy.savetxt"},
	{"\xfd7zXZ", "xz is not supported; decompress the file first"},
	{"BZh91AY", "bzip2 is not supported; decompress the file first"},
}

// Zip begins an .xlsx workbook.
const Zip = "PK\x03\x04"

// binariesRead begin the files whose bytes are passed on as they are.
var binariesRead = []string{Zip, "ply\n", "ply\r\n"}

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
	if slices.ContainsFunc(binariesRead, func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) }) {
		return rest, nil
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

// escapeTrailBytes doubles each backslash that is the second byte of a character of Shift JIS, GBK or Big5.
func escapeTrailBytes(text []byte) []byte {
	const firstLead, firstKana, lastKana = 0x81, 0xa1, 0xdf
	var escaped []byte
	for _, hasKana := range [...]bool{true, false} { // only Shift JIS has single bytes among the leads
		escaped = make([]byte, 0, len(text))
		isTrail := false
		for _, c := range text {
			escaped = append(escaped, c)
			if isTrail && c == '\\' {
				escaped = append(escaped, c)
			}
			isTrail = !isTrail && c >= firstLead && (!hasKana || c < firstKana || c > lastKana)
		}
		if json.Valid(escaped) {
			return escaped
		}
	}
	return text
}
