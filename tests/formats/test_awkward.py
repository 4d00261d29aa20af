"""Files that invite a wrong graph are read right, or are refused with what was seen."""

import pytest

from domapp.formats.reading import load_text
from tests.formats.support import refusal, shape, sketch

PATH = "1~2 2~3 3~4"
LETTERS = "a~b b~c c~d"
SQUARE = "(0,_0)~(0,_1) (0,_0)~(1,_0) (0,_1)~(1,_1) (1,_0)~(1,_1)"

TABS_AND_HEADERS = [
    ("1\t2\tmain road\n2\t3\told road, north\n3\t4\tferry\n", PATH),
    ("1\t2 0.5\n2\t3 1.5\n3\t4 2\n", PATH),
    ("#Row\tGene A\tGene B\tLab\n7\ta\tb\tUp North\n8\tb\tc\tx\n9\tc\td\ty\n", LETTERS),
    ("# made today\n# weight source target\n9 1 2\n8 2 3\n7 3 4\n", PATH),
    ("% km,from,to\n9,1,2\n8,2,3\n7,3,4\n", PATH),
    ("# Made by Ann, Bob, Cid\na,b,1\nb,c,2\nc,d,1\n", LETTERS),
    ("#e,a,5\na,b,1\nb,c,2\nc,d,1\n", LETTERS),
    ("0 1 red solid\n1 2 red dotted\n2 3 blue solid\n", "0~1 1~2 2~3"),
    ("a b\nb c\nx y\nc d\n", LETTERS + " x~y"),
    ("LINK,A,B,cost\n-,-,-,$\n0,1,2,6\n1,2,3,4\n2,3,4,5\nTotal,6,9,15\n", PATH),
    ("LINK,A,B,cost\n0,1,2,\n1,2,3,\n2,3,4,5\n", PATH),
    ("# u v w\n5 3\n1 2 7\n2 3 7\n3 4 7\n", PATH + " 5"),
    ("#who,and,also\nb,a,c\nc,b,d\na,b\nd,c\n", LETTERS),
    ("node,neighbour1,neighbour2\nb,a,c\nd,c,\n", LETTERS),
    ("0,1\n5,6\n6,7\n7,5\n", "5~6 6~7 7~5"),
    ("0,1,2\n1,2,0.5\n2,3,1.5\n3,4,0.5\n", PATH),
    ("0,1\n1,2\n2,3\n", "0~1 1~2 2~3"),
    ("0,1\n2,3\n4,5\n", "0~1 2~3 4~5"),
]
COLUMNS = [
    ("LINK,A,B\n1,1,2\n2,2,3\n3,3,4\n", PATH),
    ("name,bus0,bus1\nl1,a,b\nl2,b,c\nl3,c,d\n", LETTERS),
    ("name,bus0,bus1,x\n0,1,2,0.1\n1,2,3,0.2\n2,3,4,0.1\n", PATH),
    ("branch,fbus,tbus\n7,1,2\n8,2,3\n9,3,4\n", PATH),
    ("Id;Stadt;Nachbar\nk1;a;b\nk2;b;c\nk3;c;d\n", LETTERS),
    ("pipe,upstream,downstream\n101,1,2\n102,2,3\n103,3,4\n", PATH),
    ("5,1,2\n1,1,3\n2,2,3\n3,3,4\n4,2,4\n", "1~2 1~3 2~3 3~4 2~4"),
    ("pipe,here,there\n1,a,p\n2,a,q\n3,b,q\n", "a~p a~q b~q"),
    ("pipe,here,there\n1,10,20\n2,20,30\n3,30,40\n4,20,50\n", "10~20 20~30 30~40 20~50"),
    ("a,binds,b\nb,blocks,c\nc,makes,d\n", LETTERS),
    ("1 likes 2\n2 hates 3\n3 knows 4\n", PATH),
    ("drug,relation,disease\na,treats,p\nb,treats,q\n", "a~p b~q"),
    ("a,is,p\nb,is,q\nc,is,r\n", "a~p b~q c~r"),
    ("date,home,away,goals1,goals2\n2020-01-01,a,b,1,2\n2020-01-02,b,c,2,1\n2020-01-03,c,d,0,1\n", LETTERS),
    ("year,winner,loser\n2001,a,b\n2001,b,c\n2002,c,d\n", LETTERS),
    ("user,item,stars\n1,11,2\n1,12,1\n2,11,2\n3,13,3\n", "1~11 1~12 2~11 3~13"),
    ("1 0 2\n2 0 1\n3 1 2\n4 1 3\n5 2 1\n", "1~0 2~0 3~1 4~1 5~2"),
    ("id,name,parent_id\n1,Ann,\n2,Bob,1\n3,Cid,2\n4,Dan,3\n", PATH),
    ("name,team,boss\na,red,\nb,red,a\nc,blue,b\nd,blue,c\n", LETTERS),
    ("Actor,Movie,Year\na,p,1999\nb,p,1999\nc,q,2001\n", "a~p b~p c~q"),
    ("from,to\na,b\nb,c\nc,d\nd,NA\ne,-\n", LETTERS + " e"),
    ("from,to\nZA,NA\nNA,AO\n", "ZA~NA NA~AO"),
]
ROWS = [
    ("Var1,Var2,Freq\na,a,0\nb,a,2\nc,a,0\na,b,2\nb,b,0\nc,b,1\na,c,0\nb,c,1\nc,c,0\n", "a~b b~c"),
    ("1 2 1\n1 3 0\n1 4 0\n2 3 1\n2 4 0\n3 4 1\n", PATH),
    ("from,to,weight\na,b,0.5\na,c,0.0\nb,a,0.5\nb,c,2\nc,a,0.0\nc,b,2\n", "a~b b~c"),
    ("value,to,from\n1,b,a\n0,c,a\n#REF!,c,b\n", "a~b c"),
    ("from,to,connected\na,b,TRUE\nb,c,TRUE\nc,d,FALSE\n", "a~b b~c d"),
    ("plant,bee,visits\na,p,3\na,q,0\nb,p,0\nb,q,1\nc,p,0\nc,q,0\n", "a~p b~q c"),
    ("from,to,length\na,b,0\nb,c,1\nc,d,0\n", LETTERS),
    ("a b 0\nb c 1\na c 2\n", "a~b b~c a~c"),
    ('source,target\na,"b, c"\nb,c\nc,d\n', "a~b a~c b~c c~d"),
    ("source,targets\na,p|q\nb,r\n", "a~p a~q b~r"),
    ("source,target\na,\"['b', 'c']\"\nb,['d']\nd,[]\n", "a~b a~c b~d"),
    ("source,target\n1,2 3\n2,4\n", "1~2 1~3 2~4"),
    ("name,friends\nAnn,Bob;Cid\nBob,Ann\n", "Ann~Bob Ann~Cid"),
    ('source,target\nParis,"Paris, Texas"\nRome,Paris\n', "Paris~Paris,_Texas Rome~Paris"),
    ("source,target\nAnn,Ann Lee\nBob,Ann\n", "Ann~Ann_Lee Bob~Ann"),
]
TAGS_AND_TERMINATORS = [
    ("edge a b\nedge b c\nedge c d\n", LETTERS),
    ("E 1 2\nE 2 3\nE 3 4\n", PATH),
    ("p 1 2\np 2 3\np 3 4\n", PATH),
    ("- a b\n- b c\n- c d", LETTERS),
    ("1 2\n2 3\n3 4\n0 0\n", PATH),
    ("1 2\n2 3\n3 4\n-1 -1\n", PATH),
    ("4 3\n1 2\n2 3\n3 4\nEND\n", PATH),
    ("1 2 0\n2 1 3 0\n3 2 4 0\n4 3 0\n", PATH),
    ("1 2 4 0\n2 1 3 0\n3 2 4 0\n4 3 1 0\n", PATH + " 4~1"),
    ("0: 1 -1\n1: 0 2 -1\n2: 1 -1\n3: -1\n", "0~1 1~2 3"),
    ("1 2 3 4\n2 1 0 0\n3 1 0 0\n4 1 0 0\n", "1~2 1~3 1~4"),
    ("2 0\n1 3 0\n2 4 0\n3 0\n", PATH),
    ("4\n2 0\n1 3 0\n2 4 0\n3 0\n", PATH),
    ("1 1 2\n2 2 1 3\n3 2 2 4\n4 1 3\n", PATH),
    ("1: 0\n2: 0\n3: 0\n", "0~1 0~2 0~3"),
    ("1: 2 0\n2: 1 0\n0: 1 2\n", "0~1 0~2 1~2"),
    ("4 4 3\n0 1\n1 2\n2 3\n", "0~1 1~2 2~3"),
    ("0 4 map KEY\n1 2 0.5\n2 3 0.5\n3 4 1\n", PATH),
    ("%%MatrixMarket matrix coordinate pattern symmetric\n% 4 4 3\n2 1\n3 2\n4 3\n", PATH),
]
TUPLES = [
    ("(0, 0) (1, 0) (0, 1)\n(0, 1) (1, 1)\n(1, 0) (1, 1)\n(1, 1)\n", SQUARE),
    ("(0, 0): [(1, 0), (0, 1)]\n(1, 1): [(1, 0), (0, 1)]\n", SQUARE),
    ("(0, 0),(1, 0)\n(0, 0),(0, 1)\n(1, 1),(1, 0)\n(1, 1),(0, 1)\n", SQUARE),
    ("[((0, 0), (1, 0)), ((0, 0), (0, 1)), ((1, 1), (1,0)), ((1, 1), (0, 1))]", SQUARE),
    ("{(0, 0): [(1, 0), (0, 1)], (1, 1): [(1, 0), (0, 1)]}", SQUARE),
    ("('a', 1) ('b', 2) {}\n", "('a',_1)~('b',_2)"),
    ("(1, 2) (2, 3)\n(3, 4)\n", PATH),
    ("(1, 2)\n(2, 3)\n(3, 4)\n(1, 2)\n", PATH),
    ("(New York),Oslo\nOslo,Rome\n", "(New_York)~Oslo Oslo~Rome"),
]
MATRICES = [
    ("0\n1 0\n0 1 0\n0 0 1 0\n", PATH),
    ("0 1 0 0\n0 1 0\n0 1\n0\n", PATH),
    ("1\n0 1\n0 0 1\n", PATH),
    ("1 0 0\n1 0\n1\n", PATH),
    ("0\n5,0\n0,7,0\n0,0,2,0\n", PATH),
    ("0,1,0,0\n,0,1,0\n,,0,1\n,,,0\n", PATH),
    (",1,0,0\n,,1,0\n,,,1\n,,,\n", PATH),
    ("0,,,\n1,0,,\n0,1,0,\n0,0,1,0\n", PATH),
    ("a\nb 1\nc 0 1\nd 0 0 1\n", LETTERS),
    ("4\na 0\nb 3 0\nc 0 2 0\nd 0 0 9 0\n", LETTERS),
    ("a b c d\na 0 1 0 0\nb 0 1 0\nc 0 1\nd 0\n", LETTERS),
    (",a,b,c,d\na,,1,0,0\nb,,,1,0\nc,,,,1\nd,,,,\n", LETTERS),
    (",a,b,c,d\na,,,,\nb,1,,,\nc,0,1,,\nd,0,0,1,\n", LETTERS),
    (",a,b,c\nb,1,,\nc,0,1,\nd,0,0,1\n", LETTERS),
    (",b,c,d\na,1,0,0\nb,,1,0\nc,,,1\n", LETTERS),
    ("0 1 2 3\n1 2 3\n2 3\n3\n", "0~1 0~2 0~3 1~2 1~3 2~3"),
    (",0,1,0,0\n,1,0,1,0\n,0,1,0,1\n,0,0,1,0\n", PATH),
    (",,a,b,c,d\n,a,0,1,0,0\n,b,1,0,1,0\n,c,0,1,0,1\n,d,0,0,1,0\n", LETTERS),
    ("\ta\tb\tc\td\n\t0\t1\t0\t0\n\t1\t0\t1\t0\n\t0\t1\t0\t1\n\t0\t0\t1\t0\n", LETTERS),
    (
        '4 x 4 sparse Matrix of class "dgCMatrix"\n  a b c d\na . 1 . .\nb 1 . 1 .\nc . 1 . 1\nd . . 1 .\n',
        LETTERS,
    ),
    ("     [,1] [,2] [,3]\n[1,] 0 1 0\n[2,] 1 0 1\n[3,] 0 1 0\n", "[1,]~[2,] [2,]~[3,]"),
    ("A =\n\n   0   1   0   0\n   1   0   1   0\n   0   1   0   1\n   0   0   1   0\n", PATH),
]
PROGRAMS = [
    (
        'g = Graph[{1, 2, 3, 4, 5}, {1 <-> 2, 2 -> 3,\n 3 \\[UndirectedEdge] 4}, VertexLabels -> "Name"];',
        PATH + " 5",
    ),
    ("(* mine *)\nGraph[{UndirectedEdge[a, b], DirectedEdge[b, c], UndirectedEdge[c, d]}]", LETTERS),
    ('{"a" <-> "b", "b" <-> "c", "c" <-> "d"}', LETTERS),
    ("Graph[{1->2,2->3,3->4}]", PATH),
    ("AdjacencyGraph[{a, b, c}, {{0, 1, 0}, {1, 0, 1}, {0, 1, 0}}]", "a~b b~c"),
    ("with(GraphTheory):\nG := Graph(5, {{1,2},{2,3},{3,4}}):\nDrawGraph(G);", PATH + " 5"),
    ("Graph([a,b,c,d], {[{a,b},2], [[b,c],3], [{c,d},1]})", LETTERS),
    ("G := Digraph(Trail(1,2,3,4));", PATH),
    ("M := Matrix([[0,1,0],[1,0,1],[0,1,0]]); G := Graph(M);", "1~2 2~3"),
    ("% mine\nA = [0 1 0 0\n1 0 1 0\n0 1 ...\n 0 1\n0 0 1 0];\nG = graph(A);\nplot(G)", PATH),
    ("[0,1,0;1,0,1;0,1,0]", "1~2 2~3"),
    ("A = [0 1; 1 0]", "1~2"),
    ("E = [1 2; 2 3; 3 4];", PATH),
    ("s = [1 2 3];\nt = [2 3 5];\nG = graph(s, t);", "1~2 2~3 3~5 4"),
    ("G = graph({'a' 'b' 'c'}, {'b' 'c' 'd'}, [5 6 7])", LETTERS),
    ("graph(1, [2 3])", "1~2 1~3"),
    ("G = nx.Graph([(1, 2), (2, 3), (3, 4)])", PATH),
    ("Graph({1: [2], 3: [2, 4]})", PATH),
    ("array([[0., 1., 0.],\n       [1., 0., 1.],\n       [0., 1., 0.]], dtype=float32)", "1~2 2~3"),
    ("[(1, 2, {'weight': 2}), (2, 3, {}), (3, 4, None)]", PATH),
    ("{1: {2: {}}, 3: {2: {'weight': 1}, 4: {}}}", PATH),
    ("{'a': [('b', 5)], 'c': [('b', 2), ('d', 1)]}", LETTERS),
    ("[[1], [0, 2], [1]]", "0~1 1~2"),
]
DL_AND_GAL = [
    ("dl n=4 format=lowerhalf\ndata:\n0\n1 0\n0 1 0\n0 0 1 0\n", PATH),
    ("DL N 4 FORMAT=UPPERHALF DIAGONAL=ABSENT DATA:\n1 0 0\n1 0\n1\n", PATH),
    ("dl n=5\nformat=edgelist1\nlabels embedded:\ndata:\nAnn Bob\nbob Cid 2\nCid Dan\n", PATH + " 5"),
    ("dl n=3 labels embedded\ndata:\nx y z\nx 0 1 0\ny 1 0 1\nz 0 1 0\n", "1~2 2~3"),
    ("dl n=4, format=nodelist1b\ndata:\n1 2\n1 3\n1 4\n0\n", PATH),
    ("DL NR=2 NC=2\nROW LABELS:\np q\nCOL LABELS:\nx y\nDATA:\n1 1\n0 1\n", "r1~c1 r1~c2 r2~c2"),
    ("dl nr=2, nc=3 format=nodelist2 data:\n1 1 2\n2 3\n", "r1~c1 r1~c2 r2~c3"),
    ("DL\nN=3\nFORMAT = edgelist\nLABELS:\nOn ties: a reply\nN1\nAnd more\nDATA:\n1 2 1\n2 3 0\n", "1~2 3"),
    ("dl n=4 nm=2 format=el1\ndata:\n1 2\n2 3\n3 4\n!\n1 4\n", PATH),
    ("0 5 map ID\na 1\nb\nb 2\na c\nc 2\nb d\ne 0\n\nd 1\nc\n", LETTERS + " e"),
    ("4\n1 2\n2 4\n2 2\n1 3\n3 2\n2 4\n4 2\n3 1\n", PATH + " 4~1"),
]


@pytest.mark.parametrize(
    ("text", "graph"),
    TABS_AND_HEADERS + COLUMNS + ROWS + TAGS_AND_TERMINATORS + TUPLES + MATRICES + PROGRAMS + DL_AND_GAL,
)
def test_it_is_read_right(text, graph):
    assert shape(load_text(text, "pasted").graph) == sketch(graph)


@pytest.mark.parametrize(
    ("text", "seen"),
    [
        ("edge(1,2).\nedge(2,3).", "“edge(1” would be a vertex"),
        ("a b\nb c\n}\n", "“}” would be a vertex"),
        ("0:1:3:\n1:2:\n2:3:\n", "no edges were found"),
        ("N=4\n1 2\n2 3\n3 4\nM=3\n", "would be"),
        ("graph TD\nA[Start] --> B\nA --> C\n", "“A[Start]” would be a vertex"),
        ("1 2\n2 3\nsecond part\n3 4\n4 5\n", "“second” would be one too"),
        ("nodes 5\n1 2\n2 3\n3 4\n4 5\n", "“nodes” would be one too"),
        ("n e 4 3\np 1 2\np 2 3\np 3 4\n", "looks like counts"),
        ("6 9\n1 2\n2 3\n3 4\n4 5\n5 6\n", "looks like counts"),
        ("v 1\nv 2\nv 3\ne 1 2\ne 2 3\n", "starts with a tag"),
        ("node a\nnode b\nedge a b\n", "starts with a tag"),
        ("1 2 0.5 3 0.7 4 0.1\n2 3 0.2\n3 4 0.5 1 0.3\n4 1 0.1\n", "from 3 to 7 cells"),
        ("1 1 0\n0 1 0\n0 1 1\n1 0 0\n", "more rows than columns"),
        ("1 0\n0 1\n1 1\n0 1\n1 0\n", "only 0 and 1"),
        ("Ann Lee\nBob Ray\nCid Fox\nDan Orr\nEve Ash\n", "no name is used twice"),
        ("We moved from the old town to a new one\nand it is fine\nso far as we know\n", "no table"),
        ("Name: tool\nVersion: 1a\nLicence: free\nSystem: every\n", "no name is used twice"),
        (
            "We hope that this is of use, so copy it, sell it, or do as you like\nIt comes as it is, free\n",
            "phrases",
        ),
        ("0.1,0.2,0.3\n0.2,0.3,0.1\n0.3,0.1,0.1\n0.1,0.3,0.2\n", "look like measurements"),
        ("xx yy\nyy zz\n" + "".join(f"something{n}long\n" for n in range(9)), "hold no edge"),
        ("id,cost\n1,2\n2,3\n3,1\n", "lists vertices"),
        ("name,city,age\nAnn,Rome,31\nBob,Oslo,40\nCid,Rome,22\n", "lists vertices"),
        ("town,people\nRome,2800\nOslo,700\n", "lists vertices"),
        ("Bremen,53.08,8.8\nKiel,54.32,10.12\n", "headings latitude and longitude"),
        ("0.1 0.25\n0.3 0.47\n0.5 0.61\n", "look like measurements"),
        ("2020-01-01,5\n2020-01-02,7\n2020-01-03,5\n", "look like measurements"),
        ("A = [0 1 0; 1 0 1; 0 1 0];\nA(1,3) = 1;", "would have to be run"),
        ("G := Graph({{1,2}}); AddEdge(G, {2,3});", "would have to be run"),
        ("g = Graph[Table[i <-> i + 1, {i, 5}]]", "would have to be run"),
        ("dl n=3\ndata:\n0 1 0\n1 0 1\n", "cut short"),
        ("dl n=0 nm=999999999999\ndata:\n", "fewer networks"),
        ("dl n=2\ndata:\n0 1\n1 0\n1 1\n", "more data than"),
        ("5\n1 1\n2\n2 2\n1 3\n3 2\n2 4\n4 2\n3 5\n", "promises 5 areas"),
        ("NumberOfNodes:\n2\n**WEIGHTS**\n1\n2\n**CONNECTIONS**\n1 1\n", "cut short"),
        ("mpc.bus = [\n1 1;\n2 1;\n];\nmpc.branch = [\n1 2 0;\n", "cut short"),
    ],
)
def test_a_graph_that_nobody_could_mean_is_refused(text, seen):
    assert seen in refusal(text)


def test_a_refused_reading_can_still_be_asked_for():
    text = "0.1 0.25\n0.3 0.47\n"
    assert refusal(text).endswith("(--input-format edgelist reads it all the same)")
    assert shape(load_text(text, "pasted", format="edgelist").graph) == sketch("0.1~0.25 0.3~0.47")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("draw.io", '<?xml version="1.0"?>\n<mxfile><diagram/></mxfile>'),
        ("TikZ", '% mine\n\\begin{tikzpicture}\n\\node (a) {"a};\n\\end{tikzpicture}'),
        ("TikZ", "\\node (a) at (0,0) {};\n\\draw (a) -- (b);"),
        ("LEDA", "# mine\nLEDA.GRAPH\nstring\n"),
        ("GDF", "nodedef>name VARCHAR\na\n"),
        ("XGMML", '<?xml version="1.0"?>\n<graph label="g" xmlns="http://www.cs.rpi.edu/XGMML"/>'),
        ("VNA", '*Tie data\nfrom to\n"a b'),
        ("Tulip", '(tlp "2.3"\n(nodes 0 1)\n)'),
        ("TNTP", "<NUMBER OF ZONES> 2\n<END OF METADATA>\n1 2 ;\n"),
        ("SteinLib", "33D32945 STP File\nSECTION Graph\n"),
        ("LGL", "# a\nb\nc\n# b\nc\n"),
        ("LGL", "# 1\n2 0.5\n3 1.5\n# 2\n3 2.5\n"),
    ],
)
def test_other_formats_are_refused_by_name(name, text):
    assert name in (message := refusal(text))
    assert "format is not read; " in message


@pytest.mark.parametrize(
    ("text", "values", "note"),
    [
        ("from;to;km\na;b;2,5\nb;c;1.200\n", [2.5, 1200], None),
        (
            "from;to;km;toll\na;b;1.200;0,5\nb;c;950;1\n",
            [1200, 0.5, 950, 1],
            "“1.200” was read as 1200, but could",
        ),
        ("from;to;km\na;b;1.200\nb;c;2.500\n", [1.2, 2.5], "the column “km” is ambiguous"),
        ('from,to,km\na,b,"1,200.5"\nb,c,3\n', [1200.5, 3], None),
        ("from;to;toll\na;b;1.200 €\nb;c;2,50 €\n", [1200, 2.5], None),
        ("from,to,km\na,b,1.200\nb,c,2.500\n", [1.2, 2.5], None),
        ("from\tto\tkm\na\tb\t1 200,5\nb\tc\tn/a\n", [1200.5, "n/a"], None),
        ("1 2 2,5\n2 3 1.200\n", [2.5, 1200], None),
        (";a;b;c\na;0;2,5;0\nb;2,5;0;1.000\nc;0;1.000;0\n", [2.5, 1000], None),
    ],
)
def test_a_column_of_numbers_is_read_as_a_whole(text, values, note):
    loaded = load_text(text, "pasted")
    assert [value for data in loaded.links.attributes for value in data.values()] == values
    assert any(note in said for said in loaded.notes) if note else not loaded.notes
