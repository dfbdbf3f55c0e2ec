package source

import (
	"bytes"
	"errors"
)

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

// refuseBinary returns an error for the head of a file that is neither text, a workbook nor PLY.
func refuseBinary(head []byte) error {
	const start = 512
	for _, b := range binaries {
		if bytes.HasPrefix(head, []byte(b.prefix)) {
			return errors.New(b.advice)
		}
	}
	isRead := bytes.HasPrefix(head, []byte(Zip)) || bytes.HasPrefix(head, []byte("ply"))
	if !isRead && bytes.IndexByte(head[:min(len(head), start)], 0) >= 0 {
		return errors.New("this is not a text file, or not in UTF-8, Windows-1252 or UTF-16 with a byte-order mark")
	}
	return nil
}
