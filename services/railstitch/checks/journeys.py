"""Strings each train's legs together over the boundaries."""

from collections.abc import Iterator

from railstitch.checks.runs import LegKey
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.model.corridor import Corridor
from railstitch.model.trains import Leg


def journeys_of(corridor: Corridor) -> tuple[list[list[LegKey]], list[Fault]]:
    """Every leg, in exactly one journey; and a fault wherever the input's legs do not join up."""
    legs = {(leg.train, area.id): leg for area in corridor.areas.values() for leg in area.legs}
    journeys: list[list[LegKey]] = []
    faults: list[Fault] = []
    unused = dict(legs)
    for key in sorted(legs, key=lambda each: legs[each].enters_by is not None):
        if key in unused:
            journey = list(_follow(corridor, key, unused))
            journeys.append(journey)
            faults += _loose_end(journey[0], legs[journey[0]].enters_by, "sends")
            faults += _loose_end(journey[-1], legs[journey[-1]].leaves_by, "expects")
    return journeys, faults


def _follow(corridor: Corridor, key: LegKey, unused: dict[LegKey, Leg]) -> Iterator[LegKey]:
    """The legs from this one on, each taken out of `unused`."""
    while True:
        leg = unused.pop(key)
        yield key
        boundary = corridor.chart.boundaries.get(leg.leaves_by or "")
        if boundary is None or key[1] not in boundary.areas:
            return
        one, other = boundary.areas
        key = leg.train, other if key[1] == one else one
        if key not in unused or unused[key].enters_by != boundary.id:
            return


def _loose_end(key: LegKey, boundary: str | None, verb: str) -> Iterator[Fault]:
    train, area = key
    if boundary is not None:
        yield Fault(
            kind=FaultKind.BOUNDARY,
            text=f"Train {train} at boundary {boundary}: no area beyond {area} {verb} it.",
            trains=(train,),
            areas=(area,),
            places=(boundary,),
        )
