"""What the classic method asks of an area, and what it hears."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from railstitch.model.answers import GateTime
from railstitch.model.errors import InputError, Mistake
from railstitch.model.outcome import Cut

GRACE_SECONDS = 2.0
"""A desk's own planner may answer so long after the run's time is up."""


class Firmness(StrEnum):
    PROJECTED = "projected"
    """An estimate: the train may be delayed as need be."""
    PROPOSED = "proposed"
    """The train is being stitched, and goes before all but the agreed ones."""
    AGREED = "agreed"
    """The neighbours have planned on exactly these times and tracks."""


class Ask(NamedTuple):
    """The times asked of one leg. Of several boundary tracks, the first is preferred.

    A territory may make a train later than either time, but never sooner. A terminal keeps both
    exactly, except that a journey which ends there may end before its want time.
    """

    leg: int
    firmness: Firmness
    entry: int | None = None
    entry_tracks: tuple[str, ...] = ()
    want: int | None = None
    exit_tracks: tuple[str, ...] = ()


@dataclass(frozen=True)
class Reply:
    """Where and when the legs cross, or why they cannot."""

    gates: tuple[GateTime, ...] = ()
    cut: Cut | None = None
    is_final: bool = False
    """Later times would be no better."""


class PlannerError(RuntimeError):
    """A desk's own planner is absent, silent or wrong. The words go on from the area's name."""

    def __init__(self, address: str, cause: str) -> None:
        super().__init__(f"cannot be planned, as its planner at {address} {cause}")


def classic_refused(forming: Iterable[str]) -> InputError:
    cause = (
        f"it stitches each train by itself, but in {' and '.join(forming)} trains are formed from "
        "others. Use the method negotiate or central, and no desk's own planner."
    )
    return InputError([Mistake("method classic", cause)])


def central_refused(own_planners: Iterable[str]) -> InputError:
    cause = (
        f"one engine would have to plan {' and '.join(own_planners)} too, where the desk keeps its "
        "own planner. Use the method classic."
    )
    return InputError([Mistake("method central", cause)])
