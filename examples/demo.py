"""Proves a smallest feedback vertex set of four real networks with the flow model."""

import networkx as nx

import nx_fvs

GRAPHS = {
    "Karate club": nx.karate_club_graph(),
    "Les Misérables": nx.les_miserables_graph(),
    "Davis southern women": nx.davis_southern_women_graph(),
    "Florentine families": nx.florentine_families_graph(),
}


def main() -> None:
    print(
        "Reductions shrink each graph, and a greedy rule picks a first set. The solver then runs\n"
        "the flow model: it finds a lightest set ('optimal') or shows that none beats the first\n"
        "('infeasible'). Its verdict is checked in exact arithmetic."
    )
    for name, G in GRAPHS.items():
        result = nx_fvs.solve(G, method="flow")
        assert result.optimal and nx.is_forest(G.subgraph(G.nodes - result.nodes))
        stats = result.stats
        print(f"\n{name}: {len(G)} nodes, {G.size()} edges, optimum {result.weight}")
        for model in stats["models"]:
            print(
                f"  flow model   {model['rows']} rows on {result.solver}: "
                f"{model['status']} in {model['seconds']:.3f} s"
            )
        print(f"  exact check  {stats['exact_check']} in {stats['exact_check_seconds']:.3f} s")
        print(f"  found by     {', '.join(result.found_by)}")
        print(f"  proved by    {', '.join(result.proved_by)}")

    families = nx_fvs.min_weight_fvs(GRAPHS["Florentine families"], method="flow")
    print(f"\nEvery cycle of Florentine marriages passes through {' or '.join(sorted(families))}.")


if __name__ == "__main__":
    main()
