"""What trains hold, and when: the form in which their movements are compared."""

from collections.abc import Iterable
from typing import NamedTuple

from railstitch.checks.runs import Run
from railstitch.checks.wording import node_name, track_name
from railstitch.model.layout import Track
from railstitch.model.timetable import Formation

Unit = tuple[str, str, int]
"""What holds one train at a time: "node", "circuit" or "track", its name, and a track's block."""


class Need(NamedTuple):
    """A train holds a node, or one block of a track, from `start` until `end`."""

    run: Run
    id: str
    is_node: bool
    start: int
    end: int
    block: int
    """Counts passages along the train's way. A node counts with the track that leads to it."""
    unit: Unit
    zone_of: str | None = None
    """The signal, if the train holds the track only as that signal's safety zone."""
    formations: tuple[Formation, ...] = ()
    """Those whose track this is. Needs that share one never clash."""

    @property
    def train(self) -> str:
        return self.run.leg.train

    @property
    def place(self) -> str:
        area = self.run.area
        if self.is_node:
            return f"{node_name(area, self.id)} in {area.id}"
        return f"{track_name(area, area.tracks[self.id])} in {area.id}"


def unit_of(track: Track, block: int = 0) -> Unit:
    return ("track", track.id, block) if track.circuit is None else ("circuit", track.circuit, 0)


def on_whole_tracks(needs: Iterable[Need]) -> list[Need]:
    """One need for each time that a train takes a track, whatever its blocks. No nodes or zones."""
    whole: dict[tuple[str, str, str, int], Need] = {}
    for need in needs:
        if not need.is_node and need.zone_of is None:
            key = need.run.area.id, need.train, need.id, need.block
            known = whole.setdefault(key, need)
            if known is not need:
                start, end = min(known.start, need.start), max(known.end, need.end)
                whole[key] = known._replace(start=start, end=end)
    return list(whole.values())
