import inspect
import re

import igraph
import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import nx_fvs

ARCS = [(0, 1), (1, 2), (2, 0)]
MATRIX = nx.to_numpy_array(nx.DiGraph(ARCS))
FUNCTIONS = [
    function
    for function in map(vars(nx_fvs).get, nx_fvs.__all__)
    if inspect.isfunction(function) and "G" in inspect.signature(function).parameters
]
FUNCTIONS.remove(nx_fvs.best_order)  # It takes a matrix as it is.


def stand_in(module, name, **attributes):
    return type(name, (), {"__module__": module, **attributes})()


@pytest.mark.parametrize(
    "G",
    [
        MATRIX,
        np.array(ARCS),
        sparse.csr_array(MATRIX),
        sparse.coo_matrix(MATRIX),
        igraph.Graph(ARCS, directed=True),
        stand_in("rustworkx", "PyDiGraph", edge_list=lambda _: ARCS),
    ],
    ids=lambda G: type(G).__name__,
)
def test_every_function_names_a_line_that_converts(G):
    for function in FUNCTIONS:
        members = [()] if function.__name__.startswith(("is_", "check_")) else []
        with pytest.raises(TypeError, match="must be a networkx graph") as caught:
            function(G, *members)
        line = re.search(r"convert it with (.*?\))($| \(or|, which)", str(caught.value))[1]
        assert sorted(eval(line).edges()) == ARCS


@pytest.mark.parametrize(
    ("index", "columns", "line"),
    [
        ("ab", "ba", "from_pandas_adjacency(G, create"),
        ([0], ["w", "source", "target"], "edgelist(G, 'source', 'target', edge_attr=True"),
        ([0], "uv", "edgelist(G, 'u', 'v', create"),
    ],
)
def test_a_data_frame_is_a_matrix_or_a_list_of_edges(index, columns, line):
    with pytest.raises(TypeError, match=re.escape(line)):
        nx_fvs.solve(stand_in("pandas.core.frame", "DataFrame", index=index, columns=columns))
