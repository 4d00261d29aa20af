"""Zip archives, NumPy's arrays and OpenDocument spreadsheets."""

import gzip
import io
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domapp.errors import GraphFileError
from domapp.formats import limits
from domapp.formats.reading import load, load_table
from tests.formats.support import load_each, shape, sketch

PATH = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]])


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def npy(array):
    data = io.BytesIO()
    np.save(data, array)
    return data.getvalue()


def ods(rows):
    space = "urn:oasis:names:tc:opendocument:xmlns"
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows)
    prefixes = " ".join(f'xmlns:{name}="{space}:{name}:1.0"' for name in ("office", "table", "text"))
    content = (
        f"<office:document-content {prefixes}><office:body><office:spreadsheet>"
        f'<table:table table:name="Ties">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": content, "META-INF/manifest.xml": "<manifest/>"})


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (tmp_path / "file").write_bytes(data)
        return tmp_path / "file"

    return save


@pytest.mark.parametrize(
    ("data", "graph"),
    [
        (npy(PATH), "0~1 1~2"),
        (npy(PATH.astype(bool)), "0~1 1~2"),
        (npy(np.asfortranarray(np.where(PATH, 0.5, np.nan).astype(">f4"))), "0~1 1~2"),
        (npy(np.stack([PATH, 0 * PATH], axis=2)), "0~1 1~2"),
        (npy([[5, 6], [6, 7]]), "5~6 6~7"),
        (npy([[5, 6, 7, 8], [6, 7, 8, 5]]), "5~6 6~7 7~8 8~5"),
        (npy([[1, 2, 0.5], [2, 3, 1], [3, 4, 2], [4, 1, 2]]), "1~2 2~3 3~4 4~1"),
        (zipped({"a.npy": npy(PATH)}), "0~1 1~2"),
        (
            zipped({"d/": "", "README": "a b\n", "__MACOSX/d/._e": "\0", "d/e.gz": gzip.compress(b"b c\n")}),
            "b~c",
        ),
        (ods([["from", "to"], ["a", "b"], ["b", "c"]]), "a~b b~c"),
        (zipped({"book.ods": ods([["from", "to"], ["a", "b"]])}), "a~b"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_it_is_known_by_its_content(saved, data, graph):
    assert shape(load(saved(data)).graph) == sketch(graph)


def test_an_archive_of_several_graphs_names_them(saved):
    members = {
        "g10.txt": "a b\n",
        "g2.g6": "A_\nBw\n",
        "g3.gr": "p ds 2 1\n1 9\n",
        "notes.txt": "made by hand",
    }
    loaded = load(path := saved(zipped(members)), index=3)
    assert (shape(loaded.graph), loaded.parts) == (sketch("a~b"), ["g2.g6", "g2.g6", "g3.gr", "g10.txt"])
    assert loaded.notes == ["left out, as no graph was found there: “notes.txt”"]
    with pytest.raises(GraphFileError, match=r"file, “g3.gr”, line 2: vertex 9 is out of range"):
        load(path, index=2)


def test_a_table_of_vertices_is_not_forced_on_another_graph(saved):
    members = {"a.txt": "1 2\n", "b.txt": "1 2\n3 4\n", "nodes.csv": "id\n1\n2\n3\n4\n5\n"}
    assert [len(loaded.graph) for loaded in load_each(saved(zipped(members)))] == [2, 5]


def test_a_fault_in_an_archived_table_names_its_place(saved):
    point = '{"type": "Feature", "geometry": {"type": "Point", "coordinates": [1]}}'
    with pytest.raises(GraphFileError, match="file: in feature 1, a point needs two coordinates"):
        load_table(saved(zipped({"towns.geojson": point})))


def test_each_table_of_vertices_in_an_archive_goes_with_its_edges(saved):
    members = {f"{n}-edges.csv": "from,to\na,b\n" for n in "12"} | {
        f"{n}-nodes.csv": f"id,cost\na,{n}\nb,0\n" for n in "12"
    }
    assert [loaded.graph.nodes["a"] for loaded in load_each(saved(zipped(members)))] == [
        {"cost": 1},
        {"cost": 2},
    ]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (npy(np.array([{}, {}])), "not real numbers"),
        (npy(np.zeros((4, 5))), "the array is 4×5"),
        (npy(np.full((5, 2), 0.5)), "not vertex numbers"),
        (npy(PATH)[:-1], "cut short"),
        (npy(PATH).replace(b"(3, 3), }" + b" " * 12, b"(9999999, 9999999), }"), "cut short"),
        (zipped({}), "holds no graph"),
        (zipped({"a.zip": zipped({"b": "a b\n"})}), "archive inside an archive"),
        (zipped({"word/document.xml": ""}), "Word document"),
        (zipped({"a.txt": "a b\n"})[:-9], "cut short or damaged"),
        (b"MATLAB 5.0 MAT-file, Platform", "MATLAB's binary format; in MATLAB, save"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "encrypted or damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_holds_no_graph_is_refused(saved, data, cause):
    with pytest.raises(GraphFileError, match=cause):
        load(saved(data))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_size_limit_is_on_all_the_members_together(saved, monkeypatch, pack):
    monkeypatch.setattr(limits, "BYTES", 3000)
    with pytest.raises(GraphFileError, match="larger than the limit"):
        list(load_each(saved(zipped(dict.fromkeys("ab", pack(b"a b\n" * 500))))))


@given(
    st.sampled_from([npy(PATH), zipped({"e.csv": "a,b\n", "nodes.csv": "id,x\na,1\n"}), ods([["a", "b"]])]),
    st.integers(0, 900),
    st.binary(min_size=1, max_size=2),
)
def test_damage_gives_a_graph_or_a_refusal(tmp_path_factory, data, place, debris):
    path, place = tmp_path_factory.getbasetemp() / "damaged", place % len(data)
    path.write_bytes(data[:place] + debris + data[place + len(debris) :])
    try:
        assert all(isinstance(vertex, str) for vertex in load(path).graph)
    except GraphFileError as error:
        assert "damaged" in str(error)
