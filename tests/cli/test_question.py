from pathlib import Path

import pytest

EDGES = "source,target,time\na,b,2\nb,c,3\nc,d,2\nd,x=1,9\n"
VERTICES = "id,price,zone,label\na,1.5,1,Old Town\nb,2,1,b\nc,1,2,c\nd,0.25,2,d\nx=1,4,3,x\n"
TOWN = "edges.csv --vertices vertices.csv"


@pytest.fixture(autouse=True)
def files(domapp):
    Path("edges.csv").write_text(EDGES)
    Path("vertices.csv").write_text(VERTICES)
    Path("names.txt").write_bytes("# those to reach\r\nOld Town\r\n\r\nb, c\r\n".encode("utf-16"))


@pytest.mark.parametrize(
    ("flags", "answer"),
    [
        ("--cost price", "1.75\na d\n"),
        ("--cost price --exclude zone=2", "6\nb x=1\n"),
        ("--cost price --exclude x=1 --exclude a", "2.25\nb d\n"),
        ("--target @names.txt", "1\nb\n"),
        ("--target a --target b --directed", "1\na\n"),
        ("--radius 5 --length time --cost price", "5\nc x=1\n"),
        ("--k-fold 2", "3\na c x=1\n"),
        ("--k-tuple 2", "4\na b d x=1\n"),
        ("--roman --target zone=1 --target c", "2\nb:2\n"),
    ],
)
def test_gamma(domapp, flags, answer):
    assert domapp(f"gamma {TOWN} {flags}")[:2] == (0, answer)


def test_a_budget_and_symmetry(domapp):
    assert domapp(f"count {TOWN} --cost price --max-cost 2.25")[1] == "2\n"
    assert domapp(f"count {TOWN} --minimum --up-to-symmetry")[1] == "2\n"
    assert domapp(f"count {TOWN} --minimum --up-to-symmetry --radius 2 --length time")[1] == "4\n"


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        ("--target zone=7", "no vertex has the zone “7”"),
        ("--target floor=1", "no vertex has the attribute “floor”"),
        ("--target @absent.txt", "absent.txt: no such file"),
        ("--include @edges.csv", "edges.csv, line 1: “source,target,time” is not a vertex"),
        ("--cost label", "the “label” of vertex a is not a number: Old Town"),
        ("--radius 5", "radius needs length"),
    ],
)
def test_mistakes_are_named(domapp, flags, reason):
    status, out, err = domapp(f"count {TOWN} {flags}")
    assert (status, out) == (1, "")
    assert reason in err


def test_a_list_never_replaces_the_file_of_names(domapp):
    before = Path("names.txt").read_bytes()
    status, _, err = domapp(f"list {TOWN} --target @names.txt -o names.txt")
    assert (status, Path("names.txt").read_bytes()) == (1, before)
    assert "would overwrite the names for --target" in err
