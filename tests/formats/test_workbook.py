import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domapp.errors import GraphFileError
from domapp.formats import limits
from domapp.formats.reading import load
from tests.formats.support import load_each, shape, sketch

EDGES = [["Ties"], [], ["Weight", "Target", "Source"], [1.5, 2, 1.0], [], [2, "Doe, J", 2]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def with_sheet_changed(change):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(Ties=EDGES))) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return result.getvalue()


def saved(folder, data):
    (folder / "book").write_bytes(data)
    return folder / "book"


def test_an_edge_table_is_found_among_the_sheets(tmp_path):
    loaded = load(saved(tmp_path, workbook(About=[["Made in spring", "by us"]], Empty=[], Ties=EDGES)))
    assert (loaded.format, loaded.count, shape(loaded.graph)) == ("xlsx", 1, sketch("1~2 2~Doe,_J"))
    assert loaded.graph.edges["1", "2"] == {"weight": 1.5}


def test_a_sheet_of_vertices_adds_labels_and_isolated_vertices(tmp_path):
    nodes = [["Label", "Id", "Age"], ["one", 1, 30], ["alone", 9]]
    graph = load(saved(tmp_path, workbook(Nodes=nodes, Edges=EDGES))).graph
    assert shape(graph) == sketch("1~2 2~Doe,_J 9")
    assert graph.nodes["1"] == {"label": "one", "Age": 30}


def test_each_sheet_is_a_graph_of_its_own_kind(tmp_path):
    path = saved(
        tmp_path,
        workbook(A=[[None, "a", "b"], [None, "b", "c"]], B=[[None, "a", "b"], ["a", 0, 1], ["b", 1, 0]]),
    )
    assert [shape(loaded.graph) for loaded in load_each(path)] == [sketch("a~b b~c"), sketch("a~b")]
    assert shape(load(path, format="table-header").graph) == sketch("b~c")


def test_a_fault_names_the_sheet_and_the_row(tmp_path):
    rows = [[None, "a", "b", "c"], ["a", 0, 1, 0], ["b", 1, 0, "?"], ["c", 0, 1, 0]]
    with pytest.raises(GraphFileError, match="book, sheet “Table”, line 3: expected a number"):
        load(saved(tmp_path, workbook(Table=rows)))


def test_entities_and_sizes_are_refused(tmp_path, monkeypatch):
    with pytest.raises(GraphFileError, match="entities are never expanded"):
        load(saved(tmp_path, with_sheet_changed(lambda xml: b'<!DOCTYPE w [<!ENTITY e "x">]>' + xml)))
    path = saved(tmp_path, workbook(Ties=EDGES))
    monkeypatch.setattr(limits, "BYTES", path.stat().st_size)
    with pytest.raises(GraphFileError, match="larger than the limit"):
        load(path)


@given(st.integers(0, 1200), st.binary(max_size=2))
def test_a_damaged_sheet_gives_a_graph_or_a_refusal(tmp_path_factory, place, debris):
    data = with_sheet_changed(lambda xml: xml[:place] + debris + xml[place + 1 :])
    try:
        assert all(
            isinstance(vertex, str) for vertex in load(saved(tmp_path_factory.getbasetemp(), data)).graph
        )
    except GraphFileError as error:
        assert "book" in str(error)
