"""Kinds of files that are easy to misread without a word."""

import random
from itertools import product

import networkx as nx
import numpy as np
import pytest
from scipy.io import mmread

from nx_fvs import read_graph

pytestmark = pytest.mark.filterwarnings("error")


def arcs(G):
    return " ".join(sorted(f"{u}{v}" for u, v in G.edges()))


@pytest.mark.parametrize(
    "marks",
    [
        "arrowtail=none",
        "arrowtail=nonenone arrowhead=crow",
        "arrowhead=none arrowtail=crowodot",
        "arrowhead=none arrowtail=none",
    ],
)
def test_an_end_without_a_mark_is_no_arc(saved, marks):
    for body in f"a -> b [dir=both {marks}]", f"edge [dir=both {marks}] a -> b":
        assert arcs(read_graph(saved(f"digraph {{ {body} }}"))) == "ab"


@pytest.mark.parametrize(
    ("marks", "expected"),
    [
        ("", "ab ba dc"),
        ('arrowhead="" arrowtail=dot', "ab ba dc"),
        ("arrowhead=crow arrowtail=tee", "ab ba dc"),
        ("arrowhead=none", "ab dc"),
    ],
)
def test_doubtful_marks_name_the_flag_that_takes_edges_as_written(saved, marks, expected):
    path = saved(f"digraph {{ a -> b [dir=both {marks}] c -> d [dir=back] }}")
    with pytest.warns(UserWarning, match="dir=both.*--as-written"):
        assert arcs(read_graph(path)) == expected
    assert arcs(read_graph(path, as_written=True)) == "ab cd"


def test_directed_confirms_two_arrows_but_not_cardinalities(saved):
    assert arcs(read_graph(saved("digraph { a -> b [dir=both] }"), directed=True)) == "ab ba"
    with pytest.warns(UserWarning, match="cardinalities"):
        read_graph(saved("digraph { a -> b [dir=both arrowhead=crow] }"), directed=True)


@pytest.mark.parametrize(
    ("field", "symmetry"),
    [
        *product(["real", "double", "integer", "pattern"], ["general", "skew-symmetric"]),
        *product(["unsigned-integer", "pattern"], ["general", "symmetric", "hermitian"]),
    ],
)
def test_matrix_market_agrees_with_scipy(saved, field, symmetry):
    rng = random.Random(field + symmetry)
    rows = [[*rng.sample(range(1, 6), 2), rng.randint(1, 9)] for _ in range(25)]
    body = "\n".join(" ".join(map(str, row[: 3 - (field == "pattern")])) for row in rows)
    path = saved(f"%%MatrixMarket matrix coordinate {field} {symmetry}\n5 5 25\n{body}\n", "a.mtx")
    for multigraph in False, True:
        G = read_graph(path, directed=True, multigraph=multigraph)
        assert np.array_equal(nx.to_numpy_array(G), mmread(path, spmatrix=False).toarray())


def test_matrix_market_says_what_it_leaves_out(saved):
    banner = "%%MatrixMarket matrix "
    skew = saved(banner + "array real skew-symmetric\n2 2\n4\n")
    assert list(read_graph(skew, directed=True).edges(data="weight")) == [(1, 2, -4), (2, 1, 4)]
    with pytest.warns(UserWarning, match="skew-symmetric.*--directed"):
        read_graph(skew)
    with pytest.warns(UserWarning, match="complex"):
        read_graph(saved(banner + "coordinate complex hermitian\n2 2 1\n2 1 3 4\n"))
    with pytest.raises(ValueError, match="line 4: this entry has no value"):
        read_graph(saved(banner + "coordinate real general\n2 2 2\n2 1 3\n1 2\n"))


@pytest.mark.parametrize("title", ["Weight", "Poids"])
def test_gexf_knows_the_weight_by_its_id(saved, title):
    text = f"""<gexf><graph defaultedgetype="directed"><attributes class="edge">
    <attribute id="weight" title="{title}" type="float"><default>2</default></attribute>
    </attributes><edges><edge source="a" target="b"/><edge source="b" target="c" weight="3"/>
    <edge source="c" target="a"><attvalues><attvalue for="weight" value="5"/></attvalues></edge>
    </edges></graph></gexf>"""
    G = read_graph(saved(text))
    assert [weight for *_, weight in G.edges(data="weight")] == [2, 3, 5]
    assert G["c"]["a"][title] == 5


@pytest.mark.parametrize(("name", "gap"), list(product(["#1", "%x", "//y"], " \t")))
def test_a_sif_line_under_a_comment_mark(saved, name, gap):
    def sif(*lines):
        return saved("# made by\thand\n" + "\n".join(lines).replace(" ", gap), "a.sif")

    with pytest.warns(UserWarning, match=f"line 2: .*{name}.* as a node"):
        assert read_graph(sif(f"{name} pd b", f"b pd {name}")).size() == 2
    with pytest.warns(UserWarning, match=f"line 2: .*{name}.* as a comment"):
        assert arcs(read_graph(sif(f"{name} pd b", "b pd c"))) == "bc"
    assert read_graph(sif("#source interaction target", f'"{name}" pd b')).size() == 1


@pytest.mark.parametrize("title", ["Ponds\n" * 30, "*Title ponds\n", "*Network a\n3 ponds\n"])
def test_a_title_above_a_pajek_network(saved, title):
    assert arcs(read_graph(saved(title + "*Vertices 2\n*Arcs\n1 2\n"))) == "12"


def test_an_sbml_transition_without_outputs_adds_no_arc(saved):
    text = """<sbml><model><listOfQualitativeSpecies><qualitativeSpecies id="a"/>
    </listOfQualitativeSpecies><listOfTransitions><transition><listOfInputs>
    <input qualitativeSpecies="a"/></listOfInputs></transition>
    </listOfTransitions></model></sbml>"""
    assert dict(read_graph(saved(text)).adj) == {"a": {}}


def sharing(n, k):
    chain, listed = " -> ".join(map(str, range(n))), ",".join(map(str, range(n)))
    data = " ".join(f"a{i}=1" for i in range(k))
    yield from (f"digraph {{ {owner} [{data}] {chain} }}" for owner in ("node", "edge"))
    yield from (f"digraph {{ {members} [{data}] }}" for members in (chain, listed))
    edges = "".join(f'<edge source="{i}" target="{i + 1}"/>' for i in range(n))
    for owner in "node", "edge":
        keys = "".join(f'<key id="a{i}" for="{owner}"><default>1</default></key>' for i in range(k))
        yield f"<graphml>{keys}<graph>{edges}</graph></graphml>"
        keys = "".join(f'<attribute id="a{i}"><default>1</default></attribute>' for i in range(k))
        yield f'<gexf><graph><attributes class="{owner}">{keys}</attributes>{edges}</graph></gexf>'


def test_the_limit_on_shared_attributes(saved, monkeypatch):
    monkeypatch.setattr("nx_fvs.io.source.MAX_COPIES", 0)
    for few, many in zip(sharing(600, 16), sharing(600, 600), strict=True):
        assert len(read_graph(saved(few))) >= 600
        with pytest.raises(ValueError, match="share 600 attributes: the limit"):
            read_graph(saved(many))


def test_a_truncated_file_is_called_so(saved):
    G = nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 6), 1)
    rows = "".join(" ".join(map(str, G[v])) + "\n" for v in G)
    files = [("a.metis", "36 60\n" + rows), ("a.graph", "36 60\n" + rows)]
    files += [("a.graph", "36 120 0\n" + rows)]
    cut = [(name, text[:size]) for name, text in files for size in range(40, 300, 23)]
    cut += [("a.metis", "19000000 1\n2\n1\n"), ("a.graph", "19000000 2 0\n2\n1\n")]
    for name, text in [*cut, ("a.col", "p edge 19000000 50000000\ne 1 2\n")]:
        with pytest.raises(ValueError, match="truncated"):
            read_graph(saved(text, name))
    assert len(read_graph(saved("9 1\n2\n1\n", "a.metis"))) == 9
