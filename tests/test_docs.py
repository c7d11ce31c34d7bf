"""The documentation's examples run, their answers are right, and its links lead somewhere."""

import doctest
import math
import random
import re
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest

import nx_fvs

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_section(page, title):
    """Run a page's introduction and one section as doctests, and return their variables."""
    introduction, *sections = (ROOT / "docs" / page).read_text("utf-8").split("\n## ")
    (section,) = (text for text in sections if text.startswith(title))
    test = doctest.DocTestParser().get_doctest(f"{introduction}\n{section}", {}, title, page, 0)
    failed, attempted = doctest.DocTestRunner(verbose=False).run(test, clear_globs=False)
    assert ">>>" in section and attempted and not failed
    return test.globs


def lightest(G, is_valid, weigh):
    sets = (set(nodes) for k in range(len(G) + 1) for nodes in combinations(G, k))
    valid = list(filter(is_valid, sets))
    best = min(map(weigh, valid))
    return [nodes for nodes in valid if weigh(nodes) == best]


def best_loop_cutsets(network, states):
    """By the definition: every loop has a variable in the cutset that is not a sink of it."""
    cutters = [
        {
            v
            for u, v, w in zip(loop[-1:] + loop[:-1], loop, loop[1:] + loop[:1], strict=True)
            if not (network.has_edge(u, v) and network.has_edge(w, v))
        }
        for loop in nx.simple_cycles(network.to_undirected())
    ]
    return lightest(
        network,
        lambda nodes: all(nodes & options for options in cutters),
        lambda nodes: math.prod(states[v] for v in nodes),
    )


def leaves_no_cycle(G):
    return lambda nodes: nx.is_directed_acyclic_graph(G.subgraph(G.nodes - nodes))


def test_the_loop_cutset_example_meets_the_definition():
    page = run_section("examples.md", "A loop cutset")
    asia, loop_cutset = page["asia"], page["loop_cutset"]
    assert page["cutset"] in best_loop_cutsets(asia, page["states"])
    assert best_loop_cutsets(asia, page["finer"]) == [{"bronc"}]
    rng = random.Random(0)
    for _ in range(20):
        network = nx.DiGraph(rng.sample(list(combinations(range(8), 2)), 12))
        states = {v: rng.randint(2, 6) for v in network}
        assert loop_cutset(network, states) in best_loop_cutsets(network, states)


def test_the_deadlock_example_aborts_the_cheapest_transactions():
    page = run_section("examples.md", "Breaking a deadlock")
    waits, cost = page["waits"], page["cost"]
    best = lightest(waits, leaves_no_cycle(waits), lambda nodes: sum(map(cost.get, nodes)))
    assert best == [page["result"].nodes]


def test_the_regulatory_example_lists_every_smallest_set():
    page = run_section("examples.md", "Control nodes")
    genes, classes = page["genes"], page["classes"]
    best = lightest(genes, leaves_no_cycle(genes), len)
    assert sorted(map(sorted, nx_fvs.all_min_weight_fvs(genes))) == sorted(map(sorted, best))
    assert {v for v in genes if classes[v] == "every"} == set.intersection(*best)
    assert {v for v in genes if classes[v] != "none"} == set.union(*best)


def test_the_import_example_moves_the_fewest_names():
    page = run_section("examples.md", "Import cycles")
    imports = page["imports"]
    best = lightest(
        imports.edges,
        lambda cut: nx.is_directed_acyclic_graph(nx.restricted_view(imports, [], cut)),
        lambda cut: sum(imports.edges[edge]["weight"] for edge in cut),
    )
    assert best == [page["cut"]]
    assert page["import_graph"](Path(nx_fvs.__file__).parent).has_edge("nx_fvs", "nx_fvs.api")


def test_the_scan_example_takes_the_fewest_flip_flops():
    page = run_section("examples.md", "Scan flip-flops")
    best = lightest(page["circuit"], leaves_no_cycle(page["circuit"]), len)
    assert [nodes for nodes in best if "busy" not in nodes] == [page["scan"]]


def test_the_milp_example_obeys_its_added_row():
    page = run_section("examples.md", "A rule of your own")
    waits, cost = page["waits"], page["cost"]
    best = lightest(
        waits,
        lambda nodes: leaves_no_cycle(waits)(nodes) and not nodes >= {"report", "stock"},
        lambda nodes: sum(map(cost.get, nodes)),
    )
    assert best == [page["chosen"]]


def test_the_budget_example_takes_the_fewest_days():
    page = run_section("rules.md", "Constraints")
    waits, days, hours = page["waits"], page["days"], page["hours"]
    best = lightest(
        waits,
        lambda nodes: leaves_no_cycle(waits)(nodes) and sum(map(hours.get, nodes)) <= 4,
        lambda nodes: sum(map(days.get, nodes)),
    )
    assert best == [page["result"].nodes]


@pytest.mark.parametrize("title", ["Negative cycles", "Odd cycles", "Cycles through"])
def test_the_examples_of_chosen_cycles_run(title):
    run_section("rules.md", title)


def test_the_igraph_example_runs():
    pytest.importorskip("igraph")
    run_section("switching.md", "igraph")
    run_section("switching.md", "Arc sets")


def test_the_arc_example_runs():
    run_section("arcs.md", "Usage")
    run_section("arcs.md", "Alternatives")


def test_the_readme_runs(tmp_path, monkeypatch):
    blocks = FENCED.findall((ROOT / "README.md").read_text("utf-8"))
    code = "\n".join(text for language, text in blocks if language == "python")
    if "draw(" in code:
        pytest.importorskip("matplotlib").use("agg")
    monkeypatch.chdir(tmp_path)
    variables = {}
    exec(compile(code, "README.md", "exec"), variables)
    assert nx_fvs.is_fvs(variables["G"], variables["nodes"])


def test_the_proof_on_the_page_of_the_format_holds(tmp_path):
    (_, text), G = (
        FENCED.findall((ROOT / "docs/proof_format.md").read_text("utf-8"))[0],
        nx.complete_graph(4),
    )
    nx_fvs.solve(G, proof=tmp_path / "proof")
    graph = (tmp_path / "proof").read_text().splitlines()[2]
    start = re.search("graph (.*)…", text)
    assert graph.startswith(f"graph {start[1]}")
    (tmp_path / "proof").write_text(text.replace(start[0], graph))
    assert nx_fvs.check_proof(G, tmp_path / "proof") == 2


def prose(page):
    return FENCED.sub("", page.read_text("utf-8"))


def anchors(page):
    titles = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_and_images_exist(page):
    text = re.sub(r"`[^`]*`", "", prose(page))
    for link in re.findall(r'(?:\]\(|(?:src|href)=")([^\s)"]+)', text):
        if re.match(r"\w+:", link):
            continue
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        if anchor and target.suffix == ".md":
            assert anchor in anchors(target), link
