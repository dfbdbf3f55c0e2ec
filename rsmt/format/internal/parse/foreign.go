package parse

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
)

// Ways to make a file readable.
const (
	viaGDAL       = "convert it, as with: ogr2ogr -f GeoJSON points.geojson FILE"
	viaMesh       = "export its vertices as PLY or OBJ, as MeshLab and CloudCompare do"
	viaEdgeList   = "save it as an edge list, as networkx.write_weighted_edgelist does, and give --terminals"
	viaPlacement  = "export the pins' or parts' positions as CSV"
	viaOpenBabel  = "convert it, as with: obabel FILE -O points.xyz"
	viaOwnColumns = "save its coordinates as CSV"
)

// foreign has the text formats that could pass for a table. marker spares most files the expression.
var foreign = []struct{ marker, expression, name, advice string }{
	{"FIELDS", `(?m)^FIELDS .*\s+SIZE `, "a PCD point cloud", "convert it, as with: pcl_pcd2ply FILE points.ply"},
	{"facet", `(?s)^\s*solid.*facet normal`, "an STL mesh", viaMesh},
	{"vtk", `^# vtk DataFile`, "a VTK file", viaMesh},
	{"$MeshFormat", `^\$MeshFormat`, "a Gmsh mesh", viaMesh},
	{"VRML", `^#VRML`, "a VRML scene", viaMesh},
	{"SECTION", `(?m)^\s*0\s*\n\s*SECTION\s*\n\s*2\s*$`, "a DXF drawing", viaGDAL},
	{"<", `<(kml|gpx|osm|gml:|wfs:)`, "a KML, GPX, OSM or GML file", viaGDAL},
	{"<", `<(graphml|gexf)`, "a GraphML or GEXF graph", viaEdgeList},
	{"<", `(?i)^\s*<(\?xml|!doctype|svg|html|table)`, "an XML or HTML document", viaOwnColumns},
	{"<", `^\s*<(!--|[\w:.-]+[\s>/])[^\x00]*(</|/>)`, "an XML document", viaOwnColumns},
	{"ISO-10303", `^\s*ISO-10303-21`, "an IFC or STEP model", "export the positions of its parts as CSV, and the boxes of its walls for --obstacles"},
	{"NEXUS", `^#NEXUS`, "a NEXUS file", "save the characters of each taxon as a row of numbers"},
	{"graph", `(?m)^\s*graph\s*\[\s*$`, "a GML graph", viaEdgeList},
	{"graph", `^\s*(strict\s+)?(di)?graph\b[^\n]*\{`, "a Graphviz graph", viaEdgeList},
	{"*", `(?im)^\*vertices\s+\d`, "a Pajek graph", viaEdgeList},
	{"p ", `(?m)^p (sp|edge|col|max|min|tw|aux) [\w ]*\d+\s*$`, "a DIMACS graph", "keep the ends and costs of its edges, and give --terminals"},
	{"%%MatrixMarket", `^%%MatrixMarket`, "a Matrix Market file", viaEdgeList},
	{"VERSION", `(?m)^(DESIGN \S+|DIVIDERCHAR \S+|MACRO \S+\s+CLASS \S+) ;`, "a DEF or LEF design", viaPlacement},
	{"UCLA", `^UCLA (pl|nets|nodes)`, "a Bookshelf file", viaPlacement},
	{"(kicad_", `^\s*\(kicad_`, "a KiCad design", "export its position file (.pos or .csv)"},
	{"(", `(?i)^\s*\((pcb|session)\s+[^\s\d]`, "a Specctra design", viaPlacement},
	{"capacity", `^\s*grid\s+\d+\s+\d+[\s\d]*vertical capacity`, "an ISPD global routing benchmark", viaPlacement},
	{"[", `(?im)^\s*\[(JUNCTIONS|PIPES|CONDUITS)\]`, "an EPANET or SWMM network", "save its pipes' two nodes and lengths as CSV, and give --terminals"},
	{"%FS", `%FS[LT][AI]X\d`, "a Gerber file", viaPlacement},
	{"M48", `(?m)^M48\s*$`, "an Excellon drill file", viaPlacement},
	{"G", `(?m)^G0?[01] +[XYZ]-?[\d.]+ +[XYZEF]-?[\d.]`, "G-code", viaOwnColumns},
	{"ATOM", `(?m)^(ATOM  |HETATM)[ \d]{5} .{17,19} +-?\d+\.\d{3}|^@<TRIPOS>`, "a PDB or Mol2 structure", viaOpenBabel},
	{"000", `(?m) V[23]000\s*$`, "a MOL or SDF structure", viaOpenBabel},
	{"@", `(?im)^@relation `, "an ARFF table", viaOwnColumns},
	{"cols", `(?i)^ncols\s+\d+\s+nrows`, "an Esri ASCII raster", "convert it, as with: gdal_translate -of XYZ FILE points.xyz"},
	{"*", `(?im)^\*node\s*(,.*)?$`, "an Abaqus or LS-DYNA deck", viaMesh},
}

// refuseForeign returns an error for a text in a format that we know, and do not read.
func refuseForeign(head []byte) error {
	const start = 8 << 10
	head = head[:min(len(head), start)]
	at := slices.IndexFunc(foreign, func(f struct{ marker, expression, name, advice string }) bool {
		return bytes.Contains(head, []byte(f.marker)) && regexp.MustCompile(f.expression).Match(head)
	})
	if at < 0 {
		return nil
	}
	return fmt.Errorf("this is %s, which is not read; %s", foreign[at].name, foreign[at].advice)
}
