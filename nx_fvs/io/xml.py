"""XML as a tree whose elements know their lines. Entities are never expanded or fetched."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from xml.parsers import expat

from nx_fvs.io.source import Source

MAX_DEPTH = 200
"""For the nesting of every format. Readers may recurse this far."""

_DECLARATION = re.compile(r"\A(\s*)<\?xml\s[^>]*\?>")
_PROLOG = re.compile(r"(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)*+", re.DOTALL)
_TAG = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)")


@dataclass(slots=True)
class Element:
    """``tag`` and the keys of ``attributes`` have no namespace prefix."""

    tag: str
    attributes: dict[str, str]
    line: int
    text: str = ""
    children: list[Element] = field(default_factory=list)

    def find(self, *path: str) -> list[Element]:
        """The children with the first tag, their children with the second, and so on."""
        found = [self]
        for tag in path:
            found = [child for parent in found for child in parent.children if child.tag == tag]
        return found

    def descendants(self, tag: str) -> Iterator[Element]:
        """Those with this tag at any depth, in the file's order."""
        stack = self.children[::-1]
        while stack:
            element = stack.pop()
            if element.tag == tag:
                yield element
            stack += reversed(element.children)

    def required(self, source: Source, name: str) -> str:
        if name not in self.attributes:
            raise source.error(f"<{self.tag}> lacks the attribute {name!r}", self.line)
        return self.attributes[name]


def root_tag(source: Source) -> str | None:
    """The outermost element's tag, without parsing the rest."""
    prolog = _PROLOG.match(source.text)
    tag = prolog and _TAG.match(source.text, prolog.end())
    return tag[1] if tag else None


def check_depth(source: Source, depth: int, line: int) -> None:
    if depth > MAX_DEPTH:
        raise source.error(f"the limit for nesting is {MAX_DEPTH} levels", line)


def parse(source: Source) -> Element:
    """The outermost element."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    document = Element("", {}, 0)
    stack: list[tuple[Element, list[str]]] = [(document, [])]

    def start(tag: str, attributes: dict[str, str]) -> None:
        check_depth(source, len(stack), parser.CurrentLineNumber)
        if ":" in "".join(attributes):
            attributes = _unprefixed(attributes)
        element = Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber)
        stack[-1][0].children.append(element)
        stack.append((element, []))

    def end(_: str) -> None:
        element, pieces = stack.pop()
        element.text = "".join(pieces)

    def refuse_entity(*_: object) -> None:
        raise source.error("XML entities are not read", parser.CurrentLineNumber)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda piece: stack[-1][1].append(piece)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    # With a DTD that it may not read, expat would drop unknown entities from attributes silently.
    parser.NotStandaloneHandler = cache(lambda: _has_no_entities(source))
    try:
        parser.Parse(_DECLARATION.sub(r"\1", source.text).encode(errors="replace"), True)
    except expat.ExpatError as error:
        cause = f"this is not valid XML ({expat.ErrorString(error.code)})"
        raise source.error(cause, error.lineno) from None
    return document.children[0]


def _unprefixed(attributes: dict[str, str]) -> dict[str, str]:
    """An attribute that had no prefix wins over one that had."""
    names = sorted(attributes, key=lambda name: ":" not in name)
    return {n.rpartition(":")[2]: attributes[n] for n in names if not n.startswith("xmlns")}


def _has_no_entities(source: Source) -> bool:
    if found := re.search(r"&(?!(amp|lt|gt|quot|apos);)[\w.:-]+;", source.text):
        raise source.error("XML entities are not read", source.text.count("\n", 0, found.end()) + 1)
    return True


def only_graph(source: Source, root: Element) -> Element:
    graphs = root.find("graph")
    if not graphs:
        raise source.error(f"<{root.tag}> holds no <graph>", root.line)
    if len(graphs) > 1:
        cause = "the file holds several graphs: save one to a file of its own"
        raise source.error(cause, graphs[1].line)
    return graphs[0]
