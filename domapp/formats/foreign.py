"""The kinds of file that are not read. Each is refused by name, with the way out."""

import re

from domapp.formats.source import NoGraph, Source

_CONVERT = "convert it to GraphML or an edge list"
_GEPHI = "open it in Gephi and export it as GraphML"
_TYPE = "write its edges as two names a line"
_UNPACK = "unpack it and open the graph file inside"

_BINARY = (
    (rb"(?s).{257}ustar[\x00 ]", f"a tar archive; {_UNPACK}"),
    (rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a", f"a zstd, 7z or RAR archive; {_UNPACK}"),
    (rb"%PDF-\d", "a PDF document, not a graph file"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture, not a graph file"),
    (
        rb"MATLAB \d\.\d MAT-file|(?s:.)\0\0\0.{8}[\0\1]\0\0\0.\0\0\0\w+\0",
        "MATLAB's binary format; in MATLAB, save the matrix with writematrix(full(A), 'graph.csv')",
    ),
    (rb"\x89HDF\r\n", "an HDF5 file; save the edges or the matrix as CSV"),
    (rb"PAR1\x15|ARROW1\0", "a Parquet or Arrow table; save it as CSV"),
    (rb"SQLite format 3\0", "a SQLite database or a GeoPackage; export the table as CSV or GeoJSON"),
    (rb"\0\0\x27\x0a", "a shapefile; export its points from a GIS as GeoJSON"),
    (
        rb"\x80[\x02\x03][c}\]]|\x80[\x04\x05]\x95",
        "a Python pickle, which could run code; save the graph with networkx.write_graphml",
    ),
    (
        rb"RD[XA][23]\n|X\n\0\0\0",
        "R's own format; in R, use igraph::write_graph(g, 'graph.graphml', 'graphml')",
    ),
    (rb"\xe2\x9b\xbe gt", "graph-tool's binary format; save the graph as GraphML"),
)

_XML = r"\s*(?:<[?!][^>]*+>\s*)*+<"
_TEXT = (  # the format, its suffixes, how it begins, and the way out
    ("draw.io", ".drawio .dio", rf"{_XML}(mxfile|mxGraphModel)\b", _TYPE),
    (
        "TikZ",
        ".tikz",
        r"(?s).*?(\\begin *\{tikzpicture|\\tikz|\\documentclass|^\s*\\(node|draw|Vertex|graph)\b)",
        _TYPE,
    ),
    ("LEDA", ".leda .gw", r"(\s*#.*\n)*+\s*LEDA\.GRAPH", "keep just the lines of edges, as two numbers each"),
    ("GDF", ".gdf", r"(?i)(\s*#.*\n)*+\s*(node|edge)def>", _GEPHI),
    ("XGMML", ".xgmml", rf"{_XML}graph\b", "open it in Cytoscape and export it as GraphML"),
    ("Netdraw VNA", ".vna", r"(?i)\s*\*(node|tie) +(data|properties)", _GEPHI),
    ("Tulip", ".tlp", r"(\s*;.*\n)*+\s*\(tlp\b", _GEPHI),
    (
        "TNTP",
        ".tntp",
        r"(?is).*?^<(NUMBER OF \w+|END OF METADATA)>",
        "keep just the rows of links, under the header “from to …”",
    ),
    (
        "SteinLib STP",
        ".stp",
        r"(?i)\s*(33D32945|SECTION +(Comment|Graph))",
        "keep just the E lines, without the E",
    ),
    (
        "LGL",
        ".lgl",
        r"\s*(# *[^\s#]+ *\n([^\s#,;]+(?: +\d*\.\d+)? *\n)++\s*){2}",
        "read it with igraph and write it as GraphML",
    ),
    ("GXL", ".gxl", rf"{_XML}gxl\b", "convert it to DOT with Graphviz's gxl2gv"),
    ("KML or GPX", ".kml .gpx", rf"{_XML}(kml|gpx)\b", "export its points from a GIS as GeoJSON"),
    ("OpenStreetMap", ".osm", rf"{_XML}osm\b", "make GraphML of it with OSMnx"),
    ("showg -e", "", r"\s*Graph \d+, order \d+\.\n\d+ \d+\n", "open the graph6 file itself"),
    ("gSpan", "", r"\s*t (# )?\d+.*\nv \d+ .*\nv \d+ ", "keep just the e lines, without the e"),
    ("GraphStream DGS", ".dgs", r"DGS00\d\n", _CONVERT),
    (
        "TSPLIB",
        ".tsp .hcp",
        r"(?i)\s*(NAME|TYPE)\s*:.*\n(.*\n){0,5}?DIMENSION\s*:",
        "keep just its rows of numbers, with the header “id x y” if they are places",
    ),
)
_OTHER_MARKS = re.compile(
    r"\s*(<\?xml[^>]*>\s*)?<(graphml|gexf)|\s*(strict |di)*graph\b[^(\n]*[\[{]|\s*[\[{]"
)


def refuse_binary(head: bytes) -> None:
    for mark, what in _BINARY:
        if re.match(mark, head):
            raise NoGraph(f"this is {what}")


def refuse_text(source: Source) -> None:
    """Refuse what would otherwise pass for a list of edges, or draw a complaint about another format."""
    head = source.text[:4000]
    if head.startswith("version https://git-lfs"):
        raise NoGraph("this is a Git LFS pointer; fetch the file that it stands for")
    if _OTHER_MARKS.match(head):
        return  # a label in it may well be TeX
    marked = (entry for entry in _TEXT if re.match(entry[2], head, re.MULTILINE))
    named = (entry for entry in _TEXT if source.suffix in entry[1].split())
    if entry := next(marked, None) or next(named, None):
        raise NoGraph(f"the {entry[0]} format is not read; {entry[3]}")
