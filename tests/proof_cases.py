"""Small random questions for the tests of proofs, with their optima by exhaustive search."""

import random
from fractions import Fraction
from itertools import combinations

import networkx as nx

import nx_fvs

WEIGHTS = {
    "unit": lambda rng: 1,
    "small": lambda rng: rng.randint(1, 5),
    "signed": lambda rng: rng.randint(-1, 30),
    "long": lambda rng: rng.randint(1, 10**25),
    "fraction": lambda rng: Fraction(rng.randint(0, 9), rng.randint(1, 7)),
    "decimal": lambda rng: rng.randint(1, 9) / 10,
    "float": lambda rng: rng.random(),
    "spread": lambda rng: 10 ** rng.uniform(-20, 20),
}


class Case:
    def __init__(self, seed, weights, n=8, arcs=False):
        rng = random.Random(f"{seed} {weights}")
        self.G = G = nx.empty_graph(
            n, [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph][seed % 4]
        )
        two_way = rng.choice([0, 0, 0.4])
        for _ in range(int(n * rng.uniform(1.5, 2 if arcs and n < 8 else 4.5))):
            u, v = rng.randrange(n), rng.randrange(n)
            if u != v or rng.random() < 0.1:
                G.add_edges_from([(u, v), (v, u)][: 1 + (rng.random() < two_way)])
        self.arcs, members = arcs, list(G.edges if arcs else G)
        self.weight = {member: WEIGHTS[weights](rng) for member in members}
        keep, *remove = rng.sample(members, 2)
        is_ruled = rng.random() < 0.4 and self.is_valid(set(members) - {keep})
        self.keep, self.remove = ([keep], remove) if is_ruled else ([], [])
        self.question = {"weight": self.weight, "keep": self.keep, "remove": self.remove}

    def solve(self, **options):
        return (nx_fvs.solve_fas if self.arcs else nx_fvs.solve)(self.G, **self.question, **options)

    def check(self, path):
        return nx_fvs.check_proof(self.G, path, arcs=self.arcs, **self.question)

    def is_valid(self, chosen):
        rest = self.G.copy()
        (rest.remove_edges_from if self.arcs else rest.remove_nodes_from)(chosen)
        if rest.is_directed():
            return nx.is_directed_acyclic_graph(rest)
        return not rest or nx.is_forest(rest)

    def weigh(self, chosen):
        return sum(Fraction(self.weight[member]) for member in chosen)

    def optimum(self):
        free = [member for member in self.weight if member not in self.keep + self.remove]
        sets = (
            [*some, *self.remove] for k in range(len(free) + 1) for some in combinations(free, k)
        )
        return self.weigh(next(filter(self.is_valid, sorted(sets, key=self.weigh))))


def rules_in(path):
    return {line.split()[0] for line in path.read_text().splitlines()[3:]}
