"""The backend ``fvs``, as networkx loads it. It has no graph class of its own."""

from __future__ import annotations

from typing import Any

import networkx as nx

from nx_fvs.api.dispatch import IMPLEMENTATIONS


class Backend:
    @staticmethod
    def convert_from_nx(G: nx.Graph, **_: Any) -> nx.Graph:
        return G

    @staticmethod
    def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
        return result


for _name, _function in IMPLEMENTATIONS.items():
    setattr(Backend, _name, staticmethod(_function))
