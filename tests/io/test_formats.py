import gzip
import json
from functools import partial

import clock
import networkx as nx
import pytest

from nx_fvs.io import read_graph

MTX = "%%MatrixMarket matrix "
CARRABS = "NODES: {}\nNODE_WEIGHT_SECTION\n1 5\n2 6\n3 7\n4 8\nADIACENT_LOWER_TRIANGULAR_MATRIX\n"
WRITERS = {
    "graphml": lambda G: "\n".join(nx.generate_graphml(G)),
    "gexf": lambda G: "\n".join(nx.generate_gexf(G)),
    "gml": lambda G: "\n".join(nx.generate_gml(G)),
    "json": lambda G: json.dumps(nx.node_link_data(G, edges="links")),
}
GRAPHML = '<graphml><graph edgedefault="undirected">\n{}</graph></graphml>'


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(
    ("text", "format", "directed", "weighted"),
    [
        ("4 3\n5 6 7 8\n1 2\n2 3\n3 1\n", "luchianov", False, True),
        (CARRABS.format(4) + "0\n1 0\n1 1 0\n0 0 0 0\n", None, False, True),
        ("c x\np edge 4 3\nn 1 5\nn 2 6\nn 3 7\nn 4 8\ne 1 2\ne 2 3\ne 3 1", None, False, True),
        ("p sp 4 3\na 1 2 9\na 2 3 9\na 3 1 9\n", None, True, False),
        ("% x\n4 3 0\n2\n% y\n3\n1\n\n", None, True, False),
        (MTX + "coordinate real symmetric\n4 4 3\n2 1 .5\n3 2 1\n3 1 1", None, False, False),
        (MTX + "coordinate pattern general\n4 4 3\n1 2\n2 3\n3 1\n", None, True, False),
        (MTX + "array integer symmetric\n4 4\n" + "\n".join("0110010000"), None, False, False),
    ],
)
def test_a_triangle_and_a_lone_node(saved, pack, text, format, directed, weighted):
    G = read_graph(saved(pack(text.encode()), "G.GRAPH"), format=format)
    expected = nx.cycle_graph([1, 2, 3], nx.DiGraph if directed else nx.Graph)
    expected.add_nodes_from((v, {"weight": v + 4} if weighted else {}) for v in (1, 2, 3, 4))
    assert type(G) is type(expected)
    assert dict(G.nodes(data=True)) == dict(expected.nodes(data=True))
    assert nx.utils.edges_equal(G.edges(), expected.edges())


def test_a_blank_line_is_a_node_in_pace_2022(saved):
    assert list(read_graph(saved("3 2 0\n\n3\n2\n")).edges) == [(2, 3), (3, 2)]
    assert list(read_graph(saved("3 2 0\n2 1 5\n")).edges) == [(3, 2), (2, 1)]


def test_the_authors_format_keeps_parallel_edges(saved):
    assert read_graph(saved("2 2\n1 1\n1 2\n2 1\n"), format="luchianov").size() == 2


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
@pytest.mark.parametrize("nodes", [(1, 2, 3), ("New York", "Zürich", "7")])
def test_what_networkx_writes(saved, name, kind, nodes):
    G = nx.cycle_graph(nodes, kind)
    G.add_edge(nodes[1], nodes[0])
    nx.set_node_attributes(G, 2.5, "weight")
    read = read_graph(saved(gzip.compress(WRITERS[name](G).encode("utf-16"))))
    assert type(read) is kind
    assert list(read.nodes(data="weight")) == list(G.nodes(data="weight"))
    assert list(read.edges()) == list(G.edges())


def test_the_user_settles_a_doubtful_direction(saved):
    mixed = GRAPHML.format(
        '<edge source="a" target="b"/><edge source="b" target="c" directed="true"/>'
    )
    for text in mixed, MTX + "coordinate pattern general\n2 2 2\n1 2\n2 1\n":
        with pytest.raises(ValueError, match=r"line \d: .*--no-directed"):
            read_graph(saved(text))
        for directed in True, False:
            assert read_graph(saved(text), directed=directed).is_directed() == directed


@pytest.mark.parametrize(
    ("text", "format"),
    [
        ("{0} 1\n1 1\n1 2\n", "luchianov"),
        ("{0} 1 0\n2\n", None),
        ("p edge {0} 1\ne 1 2\n", None),
        (CARRABS.replace("{}", "{0}"), None),
        (MTX + "coordinate pattern general\n{0} {0} 1\n1 2\n", None),
        (MTX + "coordinate pattern general\n2 2 {0}\n1 2\n", None),
        (MTX + "array real general\n{0} {0}\n1\n", None),
    ],
)
def test_a_huge_claim_is_refused(saved, text, format):
    with pytest.raises(ValueError, match=r"line \d: the header claims 1,000,000,000,000"):
        read_graph(saved(text.format(10**12)), format=format)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p edge 3 3\ne 1 2\n", "line 1: .*3 edges, but the file has 1"),
        ("p edge 2 1\ne 0 1\n", "line 2: there is no node 0"),
        ("2 3 0\n2\n1\n", "line 1: .*3 PACE 2022 arcs"),
        (CARRABS.format(4) + "0\n1 0\n1 0\n0 0 0 0\n", "line 10: expected 3 entries"),
        (MTX + "coordinate pattern general\n% x\n2 2 1\n\n1 3\n", "line 5: there is no node 3"),
        (GRAPHML.format("<node>"), "line 2: this is not valid XML"),
        (GRAPHML.format("</graph><graph>"), "several graphs"),
        ('{"nodes": [{"id": "a"}], "links": [{"source": 0, "target": 0}]}', "edges name 0"),
        ('{"nodes": [{"id": 1}, {"id": "1"}], "edges": []}', "one name"),
        ('{"nodes": [{"id": 1}, {"id": 1}], "links": [{"source": 1, "target": 3}]}', 'one "id"'),
        ('<?xml version="1.0" encoding="undefined"?><gexf/>', "line 1: .*--encoding"),
    ],
)
def test_malformed_files(saved, text, message):
    with pytest.raises(ValueError, match=message):
        read_graph(saved(text))


@pytest.mark.parametrize(
    ("start", "opening"), [("<graphml>", "<edge "), ("<graphml>", "<graph "), ("a b\nb c ", "“ ")]
)
def test_marks_that_never_close_are_refused_quickly(saved, start, opening):
    def refuse(path):
        with pytest.raises(ValueError, match=r"graph\.txt"):
            read_graph(path)

    assert clock.is_linear(lambda n: partial(refuse, saved(start + opening * n)), 30_000)
