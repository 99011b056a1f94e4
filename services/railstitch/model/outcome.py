"""A planning run: what is asked, what is heard on the way, and how it ends."""

from dataclasses import dataclass
from enum import StrEnum

from railstitch.model.briefing import Briefing
from railstitch.model.plan import Crossing, Movement, Plan
from railstitch.model.units import HOUR

LONGEST_TIME_LIMIT = 24 * HOUR
LARGEST_SEED = 2**31 - 1


class Method(StrEnum):
    NEGOTIATE = "negotiate"
    CLASSIC = "classic"
    CENTRAL = "central"


@dataclass(frozen=True, kw_only=True)
class Options:
    method: Method = Method.NEGOTIATE
    time_limit: float = 10.0
    seed: int = 0
    exact: bool = False
    """Also work for a lower bound, and stop at a proven optimum."""


class Status(StrEnum):
    """`OPTIMAL` and `INFEASIBLE` are said only with a proof."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


class Reason(StrEnum):
    """Why trains cannot all run as proposed."""

    SINGLE_TRACK = "single_track"
    TERMINAL_FULL = "terminal_full"
    CLOSURE = "closure"
    TIME_WINDOW = "time_window"
    BOUNDARY_TRACK = "boundary_track"
    OPPOSITE_ORDERS = "opposite_orders"


@dataclass(frozen=True, kw_only=True)
class Cut:
    """These trains cannot all run as proposed."""

    reason: Reason
    trains: tuple[str, ...]
    areas: tuple[str, ...]
    place: str
    always: bool = False
    """True if it holds for every plan, False if only while the areas' present choices stand."""

    def __str__(self) -> str:
        where = f"{self.place} in {' and '.join(self.areas)}" if self.areas else self.place
        if not self.always and self.reason in _HELD_UP and len(self.trains) > 1:
            held, others = _listed(self.trains[:1]), _listed(self.trains[1:])
            return _HELD_UP[self.reason].format(held=held, others=others, where=where)
        return _WORDING[self.reason].format(trains=_listed(self.trains), where=where)

    @property
    def sentence(self) -> str:
        words = str(self)
        return f"{words[:1].upper()}{words[1:]}."


def _listed(trains: tuple[str, ...]) -> str:
    *others, last = trains or ("",)
    return f"trains {', '.join(others)} and {last}" if others else f"train {last}"


_HELD_UP = {
    Reason.SINGLE_TRACK: "{held} is blocked by {others} at {where}",
    Reason.TERMINAL_FULL: "{held} finds no free track: {where} is taken by {others}",
}

_WORDING = {
    Reason.SINGLE_TRACK: "{trains} cannot get through: there is no way to pass at {where}",
    Reason.TERMINAL_FULL: "{trains} cannot get through: no track is free at {where}",
    Reason.CLOSURE: "{trains} cannot be clear in time for the closure of {where}",
    Reason.TIME_WINDOW: "{trains} cannot keep the times fixed at {where}",
    Reason.BOUNDARY_TRACK: "{trains} would be on two different tracks at {where}",
    Reason.OPPOSITE_ORDERS: "{trains} would wait for each other across {where}",
}


class Phase(StrEnum):
    ALONE = "alone"
    MATCHING = "matching"
    IMPROVING = "improving"


@dataclass(frozen=True, kw_only=True)
class Progress:
    phase: Phase
    seconds: float
    round: int = 0
    mismatches: int = 0
    """Crossings on which the two sides do not yet agree."""
    cuts: int = 0
    cost: float | None = None
    """Of the best matched plan so far."""
    new_cuts: tuple[Cut, ...] = ()
    """Those exchanged since the last report, until the line-ups first match."""


@dataclass(frozen=True, kw_only=True)
class Mismatch:
    """One crossing as each of its two desks planned it alone."""

    sent: Crossing
    expected: Crossing


@dataclass(frozen=True, kw_only=True)
class Outcome:
    status: Status
    method: Method
    areas: int
    seconds: float
    plan: Plan | None = None
    """Present exactly when the status is optimal or feasible."""
    objective: float | None = None
    lower_bound: float | None = None
    first_plan_seconds: float | None = None
    rounds: int = 0
    cuts: int = 0
    conflicts: int = 0
    """Those that the exact solver generated, if one engine planned the whole input."""
    first_cuts: tuple[Cut, ...] = ()
    """Those exchanged on the way to the first matched plan."""
    mismatches: tuple[Mismatch, ...] = ()
    """Where the desks disagreed before they negotiated."""
    own_plans: tuple[Movement, ...] = ()
    """What the desks of a railway input had planned alone. For comparison only."""
    obstacles: tuple[Cut, ...] = ()
    """Without a plan: the proof that there is none, or where the search was stuck."""
    briefing: Briefing | None = None
    """What the chief dispatcher reads. A desk that plans alone gives none."""
