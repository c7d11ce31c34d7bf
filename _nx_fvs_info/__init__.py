"""What networkx reads about the backend ``fvs``.

It loads during every ``import networkx``, so it stands outside ``nx_fvs`` and imports nothing.
"""


def get_info() -> dict[str, object]:
    algorithms = ("min_weight_fvs", "solve", "approximate_fvs", "all_min_weight_fvs", "is_fvs")
    on_edges = ("min_weight_fas", "solve_fas", "is_fas", "all_min_weight_fas", "classify_edges")
    explaining = ("classify_nodes", "acyclic_order", "explain", "best_order", "check_proof")
    return {
        "backend_name": "fvs",
        "project": "nx-fvs",
        "package": "nx_fvs",
        "short_summary": "Minimum-weight feedback vertex sets and arc sets.",
        "functions": {name: {} for name in (*algorithms, *on_edges, *explaining)},
        "default_config": {"solver": None, "time_limit": None, "workers": 1, "memory": 2**30},
    }
