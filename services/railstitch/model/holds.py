"""Why trains stand when they could be running."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum


class Cause(StrEnum):
    """What a held train waits for."""

    MEET = "meet"
    PASS = "pass"
    TRAIN = "train"
    """One ahead of it, or one of a DISPLIB problem, whose trains have no direction."""
    WORK = "work"
    """Another train's work event or dwell."""
    CLOSURE = "closure"
    AREA_START = "area_start"
    SLACK = "slack"
    """Nothing: the plan could have let it go sooner."""


@dataclass(frozen=True, kw_only=True)
class Hold:
    """One train standing at one place for one cause, beyond its own work and dwell."""

    number: int
    """From 1, in the order that holds begin."""
    train: str
    area: str
    place: str
    track: str
    """Empty for a train that has not yet come onto the line."""
    start: int
    end: int
    cause: Cause
    by_train: str = ""
    cause_area: str = ""
    cause_place: str = ""
    detail: str = ""
    """The closure's reason, or the work that the other train does."""
    because: int | None = None
    """The hold that kept `by_train`."""
    first: int
    """The hold at which following `because` ends. It may be this one."""

    @property
    def seconds(self) -> int:
        return self.end - self.start

    @property
    def why(self) -> str:
        """Goes on from "It waits"."""
        beyond = "" if self.cause_area == self.area else f" in {self.cause_area}"
        return _WORDING[self.cause].format(
            train=self.by_train,
            area=self.cause_area,
            beyond=beyond,
            where=self.cause_place + beyond,
            work=self.detail,
            reason=f": {self.detail}" if self.detail else "",
        )


_WORDING = {
    Cause.MEET: "to meet train {train}{beyond}",
    Cause.PASS: "for train {train} to pass{beyond}",
    Cause.TRAIN: "for train {train} to clear {where}",
    Cause.WORK: "for the {work} of train {train} on {where}",
    Cause.CLOSURE: "for the closure of {where}{reason}",
    Cause.AREA_START: "for the plan of {area} to start",
    Cause.SLACK: "with nothing in its way",
}


def chain_of(hold: Hold, holds: Sequence[Hold]) -> list[Hold]:
    """The hold, then each that is behind it, down to the first cause. `holds` are all of a plan."""
    chain = {hold.number: hold}
    while hold.because is not None and hold.because not in chain:
        hold = holds[hold.because - 1]
        chain[hold.number] = hold
    return list(chain.values())
