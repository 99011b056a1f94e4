"""What the `from` and `to` of trains.csv stand for: a boundary, a place or a node."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from railstitch.formats.mistakes import Misread, listed, quoted, suggestion

_KINDS = ("boundary", "place", "node")
"""In the order that a bare name is looked up. `node:A` says outright which is meant."""


class Ends:
    """The names for the nodes where trains may enter and leave one area."""

    def __init__(self, nodes: Iterable[tuple[str, str, str | None]]) -> None:
        """Takes each node's id, place and boundary."""
        named: dict[str, dict[str, set[str]]] = {kind: defaultdict(set) for kind in _KINDS}
        self._boundary_at: dict[str, str | None] = {}
        for node, place, boundary in nodes:
            self._boundary_at[node] = boundary
            for kind, name in zip(_KINDS, (boundary, place, node), strict=True):
                if name is not None:
                    named[kind][name].add(node)
        self._bare = {name: each for kind in _KINDS[::-1] for name, each in named[kind].items()}
        self._meanings = self._bare | {
            f"{kind}:{name}": each for kind in _KINDS for name, each in named[kind].items()
        }
        self._names = list(self._spellings(named))

    def resolve(self, names: Iterable[str], source: str) -> tuple[frozenset[str], str | None]:
        """The nodes that the names stand for, and the boundary that they lie on, if any.

        `source` is the name of the file that lists the nodes.
        """
        nodes: set[str] = set()
        for name in names:
            if name not in self._meanings:
                advice = suggestion(name, self._bare)
                raise Misread(f"{quoted(name)}, which {source} does not have.{advice}")
            nodes |= self._meanings[name]
        boundaries = {self._boundary_at[node] for node in nodes}
        if len(boundaries) > 1:
            raise Misread(
                f"nodes {listed(sorted(nodes))}, of which only some are on boundary "
                f"{quoted(min(filter(None, boundaries)))}. Name one boundary, or nodes on none."
            )
        return frozenset(nodes), boundaries.pop()

    def spell(self, nodes: frozenset[str]) -> tuple[str, ...]:
        """The plainest names that stand for exactly these nodes."""
        for name in self._names:
            if self._meanings[name] == nodes:
                return (name,)
        return tuple(
            node if self._meanings.get(node) == {node} else f"node:{node}" for node in sorted(nodes)
        )

    def _spellings(self, named: dict[str, dict[str, set[str]]]) -> Iterator[str]:
        for kind in _KINDS:
            for name, nodes in named[kind].items():
                yield name if self._meanings[name] == nodes else f"{kind}:{name}"
