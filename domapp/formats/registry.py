"""The graph formats. A new one is a module in ``graphs/`` and a line here."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import networkx as nx

from domapp.formats.builder import Builder
from domapp.formats.graphs import (
    adjacency_list,
    brackets,
    chains,
    counted_list,
    dimacs,
    dot,
    edge_list,
    edge_table,
    gal,
    geojson,
    gexf,
    gml,
    graph6,
    graphml,
    graphml_writer,
    matpower,
    matrix,
    matrix_market,
    metis,
    mwds,
    node_link,
    npy,
    pajek,
    sif,
    tgf,
    ucinet,
    vertex_table,
)
from domapp.formats.losses import Losses
from domapp.formats.source import Fit, Source


@dataclass(frozen=True)
class Reader:
    name: str
    title: str
    suffixes: tuple[str, ...]
    read: Callable[[Source], Iterator[Builder]]
    fit: Callable[[Source], Fit] | None = None
    """None for a reader that detection reaches under another name, or that must be asked for."""
    has_columns: bool = False
    loose: bool = False
    """Whether it makes a graph of almost any rows, so that the result must be judged."""

    @property
    def phrase(self) -> str:
        """The title as it reads inside a sentence."""
        article = {"Adjacency": "an", "Edge": "an", "Table": "a", "Weighted": "a"}.get(self.title.split()[0])
        return f"{article} {self.title.lower()}" if article else self.title


@dataclass(frozen=True)
class Writer:
    name: str
    title: str
    suffixes: tuple[str, ...]
    write: Callable[[nx.Graph, Losses], Iterator[str]]


_Loose = partial(Reader, loose=True)
_Table = partial(Reader, has_columns=True, loose=True)

_READERS = (  # of two that fit equally well, the earlier is taken
    Reader("graphml", "GraphML", (".graphml", ".xml"), graphml.read, graphml.fit),
    Reader("gexf", "GEXF", (".gexf",), gexf.read, gexf.fit),
    Reader("graph6", "graph6", (".g6", ".graph6", ".s6", ".sparse6", ".d6"), graph6.read, graph6.fit),
    Reader("sparse6", "sparse6", (".s6", ".sparse6"), graph6.read),
    Reader("digraph6", "digraph6", (".d6",), graph6.read),
    Reader("geojson", "GeoJSON places", (".geojson",), geojson.read, geojson.fit),
    Reader("matpower", "MATPOWER", (), matpower.read, matpower.fit),
    Reader("mwds", "Weighted dominating set benchmark", (), mwds.read, mwds.fit),
    Reader("brackets", "Python, Mathematica, Maple or MATLAB text", (), brackets.read, brackets.fit),
    Reader("json", "Node-link JSON", (".json", ".cyjs"), node_link.read, node_link.fit),
    Reader("cyjs", "Cytoscape JSON", (".cyjs",), node_link.read),
    Reader("gml", "GML", (".gml",), gml.read, gml.fit),
    Reader("dot", "DOT", (".dot", ".gv"), dot.read, dot.fit),
    Reader("pajek", "Pajek", (".net", ".paj"), pajek.read, pajek.fit),
    Reader("dimacs", "DIMACS", (".col", ".clq", ".dimacs", ".gr"), dimacs.read, dimacs.fit),
    Reader("pace", "PACE", (".gr",), dimacs.read),
    Reader("mtx", "Matrix Market", (".mtx", ".mm"), matrix_market.read, matrix_market.fit),
    Reader("dl", "UCINET DL", (".dl",), ucinet.read, ucinet.fit),
    Reader("gal", "GAL", (".gal",), gal.read, gal.fit),
    Reader("npy", "NumPy array", (".npy",), npy.read),
    Reader("tgf", "TGF", (".tgf",), tgf.read, tgf.fit),
    Reader("places", "Table of places", (), vertex_table.read, vertex_table.fit),
    _Loose("chains", "Edge list in chains", (), chains.read, chains.fit),
    Reader("matrix", "Adjacency matrix", (".adj", ".mat", ".am"), matrix.read, matrix.fit),
    Reader("metis", "METIS", (".graph", ".metis"), metis.read, metis.fit),
    Reader("counted", "Edge list below its counts", (), counted_list.read, counted_list.fit),
    _Loose("sif", "SIF", (".sif",), sif.read, sif.fit),
    _Loose("adjlist", "Adjacency list", (".adjlist", ".adj"), adjacency_list.read, adjacency_list.fit),
    _Table(
        "edgelist",
        "Edge list",
        (".txt", ".edges", ".edgelist", ".el", ".konect", ".ncol"),
        edge_table.read,
        edge_table.fit,
    ),
    _Table("csv", "CSV or TSV edge table", (".csv", ".tsv", ".tab"), edge_table.read),
    _Table("xlsx", "Workbook", (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"), edge_table.read),
    _Table("table-header", "Edge table with a header", (), partial(edge_table.read, header=True)),
    _Table("table-no-header", "Edge table without a header", (), partial(edge_table.read, header=False)),
)

_WRITERS = (
    Writer("graphml", "GraphML", (".graphml",), graphml_writer.write),
    Writer("edgelist", "Edge list", (".txt", ".edges", ".edgelist", ".el"), edge_list.write),
    Writer("graph6", "graph6", (".g6", ".graph6"), graph6.write),
    Writer("dimacs", "DIMACS", (".col", ".clq", ".dimacs"), dimacs.write),
    Writer("pace", "PACE", (".gr",), dimacs.write_pace),
    Writer("gml", "GML", (".gml",), gml.write),
    Writer("dot", "DOT", (".dot", ".gv"), dot.write),
    Writer("json", "Node-link JSON", (".json",), node_link.write),
)

READERS = {reader.name: reader for reader in _READERS}
WRITERS = {writer.name: writer for writer in _WRITERS}
