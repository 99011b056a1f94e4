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
    """Another train's work event, dwell, call or layover."""
    CLOSURE = "closure"
    AREA_START = "area_start"
    SLACK = "slack"
    """Nothing: the plan could have let it go sooner."""
    TIMETABLE = "timetable"
    """Its departure time at a call further on."""
    FORMATION = "formation"
    """Being formed from other trains, or its turn to couple."""
    SLOW_ORDER = "slow_order"
    """The end of one."""
    HEAVY = "heavy"
    """A train that may not be beside it, since one of the two is heavy and in a siding."""
    EARLY = "early"
    """The time from which it is not charged for being early."""

    @property
    def is_delay(self) -> bool:
        """False for what the time that a train takes alone already allows for."""
        return self not in (Cause.AREA_START, Cause.TIMETABLE)


@dataclass(frozen=True, kw_only=True)
class Hold:
    """One train standing at one place for one cause, beyond its own work, dwell and calls."""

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
    """A closure's or slow order's reason, what the other train does, how they are formed, or
    what a desk has said of the train."""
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
    Cause.SLACK: "with nothing in its way{reason}",
    Cause.TIMETABLE: "for its departure time at {where}",
    Cause.FORMATION: "to be {work} train {train}",
    Cause.SLOW_ORDER: "for the end of the slow order on {where}{reason}",
    Cause.HEAVY: "for train {train} to clear {where}, by the heavy-train rule",
    Cause.EARLY: "so as not to be early at {where}",
}


def chain_of(hold: Hold, holds: Sequence[Hold]) -> list[Hold]:
    """The hold, then each that is behind it, down to the first cause. `holds` are all of a plan."""
    chain = {hold.number: hold}
    while hold.because is not None and hold.because not in chain:
        hold = holds[hold.because - 1]
        chain[hold.number] = hold
    return list(chain.values())
