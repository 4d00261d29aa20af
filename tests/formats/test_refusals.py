"""Bad input is refused with the file, the line and the cause."""

import bz2
import gzip
import lzma
import tracemalloc

import pytest

from domapp.errors import GraphFileError
from domapp.formats import limits, unpacking
from domapp.formats.reading import load, load_text
from tests.formats.support import refusal

BANNER = "%%MatrixMarket matrix coordinate pattern general\n"


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("x.txt", " \n", None, "empty"),
        ("x.txt", "# nothing\n", None, "only comments"),
        ("x.txt", "hello", None, "no edges were found"),
        ("x.txt", "this is not a graph", None, "no edges were found"),
        ("x.txt", "Dear all,\nthe meeting has moved to noon\nsee you there\n", 2, "needs double quotes"),
        ("x.txt", "a b\na c\nNew York a\n", 3, "needs double quotes"),
        ("x.txt", 'a b\n"b c\n', 2, "quote is not closed"),
        ("x.txt", "a b\nb c\nc,d\n", 3, "not separated by spaces"),
        ("x.txt", "a b\nb\0c\n", 2, "binary"),
        ("x.txt", "DL n=3\nformat = edgelist1\ndata:\n1 4\n", 4, "out of range"),
        ("x.txt", "version https://git-lfs.github.com/spec/v1\nsize 5\n", None, "Git LFS"),
        ("x.csv", "<!DOCTYPE html>\n<html lang=en>", 2, "XML is broken"),
        ("x.csv", "<!DOCTYPE html>\n<html>", 2, "web page"),
        ("x.csv", 'Source,Target\n"a,b\nb,c\n', 2, "quote is not closed"),
        ("x.csv", "Source,Target\na,b\nDoe, J,b\n", 3, "expected 2 cells, found 3"),
        ("x.csv", "Id,Label\n1,a\n2,b\n", None, "lists vertices"),
        ("x.csv", "Target,Weight\na,1\nb,2\n", None, "two columns must hold the ends"),
        ("x.csv", ",a,b,c,d\na,0,1,0,0\nb,1,0,0,0\nc,0,0,0,0\n", None, "cut short"),
        ("x.csv", ",a,b,c\na,0,1,0\nb,1,0,?\nc,0,1,0\n", 3, "expected a number"),
        ("x.txt", "0 1 0 0\n1 0 1 0\n0 1 0 0\n", 3, "cut short"),
        ("x.txt", "0 1 0 0\n1 0 1\n0 1 0 0\n0 0 0 0\n", 2, "expected 4 entries"),
        ("x.txt", "[(1, 2), (2, 3)", 1, "cut short"),
        ("x.txt", "IheA@GU", 1, "cut short"),
        ("x.g6", "C h\n", 1, "cannot appear"),
        ("x.gr", "p ds 3 2\n1 2\n2 4\n", 3, "vertex 4 is out of range"),
        ("x.gr", "p ds 3 1\n0 2\n", 2, "vertex 0 is out of range"),
        ("x.gr", "p ds 3 2\n1 2\n2 x\n", 3, "expected a vertex number"),
        ("x.gr", "p ds 3 2\n1 2\n2\n", 3, "two ends"),
        ("x.gr", "c note\np ds 3 2\n1 2\n", 2, "cut short"),
        ("x.gr", "1 2\n2 3\n", 1, "“p” line"),
        ("x.txt", "e 1 2\ne 2 3\n", 1, "“p” line"),
        ("x.gr", "p hs 3 1\n1 2 3\n", 1, "hitting-set"),
        ("x.graph", "4 3\n2\n1 3\n", 1, "cut short"),
        ("x.graph", "3 2\n2\n1 4\n2\n", 3, "out of range"),
        ("x.graph", "2 1 1\n2 5\n1\n", 3, "weight"),
        ("x.mtx", BANNER + "3 3 2\n1 2\n", 2, "cut short"),
        ("x.mtx", BANNER + "3 3 1\n1 4\n", 3, "out of range"),
        ("x.net", "*Vertices 2\n*Edges\n1 3\n", 3, "out of range"),
        ("x.net", '*Vertices 3\n1 "a"\n2 "b', None, "cut short"),
        ("x.net", "*Vertices 2\n*Matrix\n0 1\n", None, "cut short"),
        ("x.gml", "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", 3, "“2”, which is not among"),
        ("x.gml", "graph [\nnode [ id 1 ]\nnode [", 3, "cut short"),
        ("x.gml", 'graph [\nnode [ label "a" ] ]', 2, "needs one “id”"),
        ("x.dot", "graph {\na -- b\nc --", 3, "cut short"),
        ("x.dot", "graph {\na -- ;\n}", 2, "expected a vertex"),
        ("x.graphml", '<graphml>\n<graph>\n<node id="a"/>', 3, "cut short"),
        ("x.graphml", '<graphml><graph>\n<edge source="a" target="b"/>\n</graph></graphml>', 2, "not among"),
        ("x.graphml", "<graphml><graph>\n<node/></graph></graphml>", 2, "has no “id”"),
        ("x.graphml", "<graphml/>", None, "holds no graph"),
        ("x.json", '{"nodes": [\n{"id": 1},\n', 3, "cut short"),
        ("x.json", '{"name": "a package"}', None, "not a graph"),
        ("x.sif", "a pp b\nb pp\n", 2, "a relation and another vertex"),
        ("x.tgf", "1\n2\n#\n1 3\n", 4, "not among"),
    ],
)
def test_the_message_has_the_file_the_line_and_the_cause(name, text, line, cause):
    message = refusal(text, name)
    assert message.startswith(f"{name}, line {line}: " if line else f"{name}: ")
    assert cause in message


def test_a_json_edge_is_named_by_its_number():
    text = '{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]}'
    assert refusal(text) == "pasted, edge 1: an edge ends at “b”, which is not among the vertices"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\x89PNG\r\n\x1a\n", "picture"),
        (bytes(range(256)), "binary"),
        (b"PK\x03\x04 and no more", "workbook is cut short or damaged"),
        (gzip.compress(b"x" * 257 + b"ustar\0"), "tar archive"),
        ("a b\n".encode("utf-16")[:-1], "not valid UTF-16"),
        *(
            (module.compress(b"a b\n" * 99)[:-9], "compressed data is cut short")
            for module in (gzip, bz2, lzma)
        ),
        (gzip.compress(b"a b\n")[:-8] + bytes(8), "compressed data is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_are_not_text(tmp_path, data, cause):
    (tmp_path / "x.txt").write_bytes(data)
    with pytest.raises(GraphFileError, match=rf"x\.txt.*{cause}"):
        load(tmp_path / "x.txt")


def test_a_missing_file_or_a_folder(tmp_path):
    for path in (tmp_path / "absent.txt", tmp_path):
        with pytest.raises(GraphFileError, match=path.name):
            load(path)


def peak_bytes(job):
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("pace", "p ds 2000001 0"),
        ("dimacs", "p edge 1000000 20000001"),
        ("metis", "99999999999 1"),
        ("mtx", BANNER + "9999999 9999999 1"),
        ("pajek", "*Vertices 4000000000"),
        ("sparse6", ":~~~~~~~~"),
        ("graph6", "~~~~~~~~"),
        ("counted", "3000000 1\n1 2"),
    ],
)
def test_a_size_that_a_header_claims_is_refused_before_allocating(format, text):
    assert "more than the limit" in refusal(text, format=format)
    assert peak_bytes(lambda: refusal(text, format=format)) < 1 << 20


@pytest.mark.parametrize(
    ("limit", "text"),
    [
        ("VERTICES", "a b\nc d\n"),
        ("EDGES", "a b\n" * 4),
        ("EDGES", "graph { {a b} -- {c d} }"),
        ("BYTES", "a b\n"),
    ],
)
def test_real_sizes_are_held_to_the_limits(monkeypatch, limit, text):
    monkeypatch.setattr(limits, limit, 3)
    assert "limit" in refusal(text)


@pytest.mark.parametrize(
    ("start", "opening", "closing", "end"),
    [
        ("graph [", " a [", "]", "]"),
        ("graph {", "{", "}", "}"),
        ("<graphml><graph>", "<a>", "</a>", "</graph></graphml>"),
        ('{"nodes": [{"id": 1, "a": ', "[", "]", "}]}"),
    ],
)
def test_deep_nesting(start, opening, closing, end):
    assert load_text(start + opening * 90 + closing * 90 + end, "pasted").count == 1
    for depth in (101, 100_000):
        assert "nested deeper" in refusal(start + opening * depth + closing * depth + end)


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_a_packed_file_is_measured_before_it_is_kept(tmp_path, monkeypatch, module):
    monkeypatch.setattr(unpacking, "_UNMEASURED", 1 << 16)
    path = tmp_path / "packed"
    path.write_bytes(
        module.compress(b"a b\n") + module.compress(b"#" * (1 << 20)) + module.compress(b"\nb c\n")
    )
    assert list(load(path).graph) == ["a", "b", "c"]
    monkeypatch.setattr(limits, "BYTES", 30 << 20)
    path.write_bytes(module.compress(b"#" * (1 << 20)) * 31)

    def refused():
        with pytest.raises(GraphFileError, match="larger than the limit of 30 MiB"):
            load(path)

    assert peak_bytes(refused) < 20 << 20  # xz itself takes 8 MiB


@pytest.mark.parametrize("root", ["graphml", "gexf"])
def test_xml_entities_are_not_expanded(tmp_path, root):
    (tmp_path / "other.txt").write_text("private")
    for entity in ('"text"', f'SYSTEM "{(tmp_path / "other.txt").as_uri()}"'):
        text = f"<!DOCTYPE {root} [<!ENTITY e {entity}>]><{root}><graph>&e;</graph></{root}>"
        assert "entities are never expanded" in refusal(text)
