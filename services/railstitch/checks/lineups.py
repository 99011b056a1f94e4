"""The rules of boundaries that need only crossings, and no track layout."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import local_time
from railstitch.model.plan import Crossing


def check_sides(
    sent: Iterable[Crossing], received: Iterable[Crossing], time_zone: str | None
) -> list[Fault]:
    """Where the areas that trains leave and the areas that they enter disagree."""
    faults = []
    for ours, theirs in _paired(sent, received):
        if ours is not None and theirs is not None:
            what = (
                f"{ours.from_area} sends it {_how(ours, time_zone)},"
                f" but {theirs.to_area} takes it {_how(theirs, time_zone)}"
            )
            faults.append(_fault(FaultKind.BOUNDARY, ours, what))
        elif ours is not None:
            what = f"{ours.from_area} sends it {_how(ours, time_zone)}, but nobody takes it"
            faults.append(_fault(FaultKind.BOUNDARY, ours, what))
        elif theirs is not None:
            what = f"{theirs.to_area} takes it {_how(theirs, time_zone)}, but nobody sends it"
            faults.append(_fault(FaultKind.BOUNDARY, theirs, what))
    return faults


def check_lineups(
    made: Iterable[Crossing], listed: Iterable[Crossing], time_zone: str | None
) -> list[Fault]:
    """Where the line-ups are not exactly the crossings that the trains make."""
    faults = []
    for real, entry in _paired(made, listed):
        if real is not None and entry is not None:
            what = (
                f"it crosses {_fully(real, time_zone)},"
                f" but the line-up has it {_fully(entry, time_zone)}"
            )
            faults.append(_fault(FaultKind.LINEUP, real, what))
        elif real is not None:
            what = f"it crosses {_fully(real, time_zone)}, but is not in the line-up"
            faults.append(_fault(FaultKind.LINEUP, real, what))
        elif entry is not None:
            what = f"the line-up has an entry too many, {_fully(entry, time_zone)}"
            faults.append(_fault(FaultKind.LINEUP, entry, what))
    return faults


def _paired(
    left: Iterable[Crossing], right: Iterable[Crossing]
) -> Iterator[tuple[Crossing | None, Crossing | None]]:
    """What is left over when equal crossings cancel, paired by train and boundary."""
    sides: dict[tuple[str, str], tuple[list[Crossing], list[Crossing]]]
    sides = defaultdict(lambda: ([], []))
    for crossing in left:
        sides[crossing.train, crossing.boundary][0].append(crossing)
    for crossing in right:
        lefts, rights = sides[crossing.train, crossing.boundary]
        if crossing in lefts:
            lefts.remove(crossing)
        else:
            rights.append(crossing)
    for lefts, rights in sides.values():
        yield from zip_longest(lefts, rights)


def _how(crossing: Crossing, time_zone: str | None) -> str:
    return f"on boundary track {crossing.track} at {local_time(crossing.time, time_zone)}"


def _fully(crossing: Crossing, time_zone: str | None) -> str:
    return f"from {crossing.from_area} to {crossing.to_area} {_how(crossing, time_zone)}"


def _fault(kind: FaultKind, crossing: Crossing, what: str) -> Fault:
    return Fault(
        kind=kind,
        text=f"Train {crossing.train} at boundary {crossing.boundary}: {what}.",
        trains=(crossing.train,),
        areas=(crossing.from_area, crossing.to_area),
        places=(crossing.boundary,),
        time=crossing.time,
    )
