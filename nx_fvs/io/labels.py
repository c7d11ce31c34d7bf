"""Between nodes and the text that names them."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Collection, Hashable, Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from typing import TypeVar

from nx_fvs.io.source import listed, shown

_Id = TypeVar("_Id")

_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,999}")


def typed(labels: Collection[str]) -> dict[str, Hashable]:
    """The node of each label: all ``int`` if that loses nothing, else all ``str``."""
    return dict(zip(labels, all_typed(labels), strict=True))


def all_typed(labels: Collection[str]) -> list[Hashable]:
    return list(map(int, labels) if all(map(_PLAIN_INTEGER.fullmatch, labels)) else labels)


def by_label_or_id(names: Mapping[_Id, str]) -> dict[_Id, Hashable]:
    """The node of each id: its label if all have distinct ones, else the id."""
    texts = list(names.values())
    if not all(texts) or len(set(texts)) < len(texts):
        texts = list(map(str, names))
    return dict(zip(names, typed(texts).values(), strict=True))


def normal(text: str) -> str:
    """One spelling for accents and for the spaces that word processors put in."""
    return unicodedata.normalize("NFC", text).replace("\u00a0", " ").replace("\u202f", " ")


def spelled(node: Hashable) -> str:
    """One line that :class:`Finder` reads back as ``node``."""
    text = str(node)
    is_plain = text and text.isprintable() and text == text.strip() and text[0] != '"'
    return text if is_plain else json.dumps(text)


class Finder:
    """Finds a graph's nodes by their labels as users write them."""

    def __init__(self, nodes: Iterable[Hashable]) -> None:
        self._nodes = {str(node): node for node in nodes}

    def exact(self, text: str) -> Hashable | None:
        return self._nodes.get(text)

    def find(self, text: str) -> Hashable | None:
        spellings = [text, text.strip()]
        if spellings[1].startswith('"'):
            with suppress(ValueError):
                spellings.insert(0, json.loads(text))
        for spelling in spellings:
            if spelling in self._nodes:
                return self._nodes[spelling]
        return self._by_look.get(_look(text))

    def unknown(self, text: str) -> str:
        known = listed(self._nodes.values()) or "none"
        return f"{shown(text)} is not a node of the graph; its nodes are {known}"

    @cached_property
    def _by_look(self) -> dict[str, Hashable | None]:
        nodes: dict[str, Hashable | None] = {}
        for text, node in self._nodes.items():
            look = _look(text)
            nodes[look] = None if look in nodes else node
        return nodes


def _look(text: str) -> str:
    """Equal for labels that differ only in how accents and spaces are encoded."""
    return " ".join(normal(text).split())
