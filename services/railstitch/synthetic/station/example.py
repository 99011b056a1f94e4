"""The station with its trains, after Mannino and Nakkerud, "Optimal Train Rescheduling in Oslo
Central Station", section 6. Their data is not public; this follows their description of it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache
from itertools import count
from random import Random

from railstitch.model.area import Area
from railstitch.model.corridor import Chart, Corridor
from railstitch.model.errors import InputError, Mistake
from railstitch.model.trains import Leg, TrainClass
from railstitch.model.units import CENTS, HOUR, MINUTE
from railstitch.synthetic.station.density import conflicts
from railstitch.synthetic.station.interlocking import AREA, interlocking
from railstitch.synthetic.station.legs import Stay, stay_of
from railstitch.synthetic.station.pattern import draw_hour
from railstitch.synthetic.station.services import EXPRESS, LOCAL, REGIONAL

PEAK_HOUR, LONG_PEAK, WHOLE_DAY = 55, 330, 1032
"""Trains in an hour of peak, in six, and in a day with two peaks of four hours."""
PAPERS_CONFLICTS = range(740, 871)
"""What their solver generated for the 330 trains."""

_MIDNIGHT = int(datetime(2026, 3, 2, tzinfo=UTC).timestamp())
_PEAK_BEGINS, _DAY_BEGINS = 14, 3
_DAYS_PEAKS = {*range(6, 10), *range(14, 18)}
_LEAD = 10 * MINUTE
"""From the area's start until its first hour, for the trains that arrive as that begins."""
_LEAST_DELAY, _MOST_DELAY = 1, 15
_CLASSES = {
    id: TrainClass(
        id=id, name=id.capitalize(), priority=priority, delay_cost=0, call_costs=((0, 60 * CENTS),)
    )
    for priority, id in enumerate((EXPRESS, REGIONAL, LOCAL), 1)
}
"""Each minute late at a platform or a timing point costs 1, for any train."""

_Hour = Sequence[tuple[Stay, bool]]
"""Each stay, and whether it is also made outside the peak."""


def station(
    trains: int = LONG_PEAK, *, seed: int = 0, listed_paths: bool = True, free_choice: bool = False
) -> Corridor:
    """Up to 330 trains repeat the peak hour. More follow the day, with 37 an hour off the peak.

    The seed draws the timetable. Without `listed_paths` a train takes any routes to its island.
    With `free_choice`, as in the paper, neither another path nor another platform costs anything.
    """
    if trains < 1:
        raise InputError([Mistake("trains", f"a station needs at least 1, not {trains}.")])
    area = _area(_hour(seed), trains)
    legs = [leg if listed_paths else replace(leg, paths=()) for leg in area.legs]
    area = replace(area, legs=tuple(map(_without_charges, legs) if free_choice else legs))
    chart = Chart(
        name=f"Synthetic station {area.name}",
        time_zone=area.time_zone,
        units=area.units,
        areas=(AREA,),
        boundaries={},
        classes=_CLASSES,
    )
    return Corridor(chart=chart, areas={AREA: area})


def with_delays(corridor: Corridor, trains: int, *, seed: int = 0) -> Corridor:
    """So many trains, drawn at random, each start from 1 to 15 whole minutes late."""
    random = Random(f"delays {seed} {trains}")
    names = list(dict.fromkeys(leg.train for area in corridor.areas.values() for leg in area.legs))
    if not 0 <= trains <= len(names):
        cause = (
            f"there are {len(names)} trains, so {trains} cannot be late. Give 0 to {len(names)}."
        )
        raise InputError([Mistake("delayed trains", cause)])
    delays = {
        name: random.randint(_LEAST_DELAY, _MOST_DELAY) * MINUTE
        for name in random.sample(names, trains)
    }

    def late(leg: Leg) -> Leg:
        is_late = leg.train in delays and leg.enters_by is None
        return replace(leg, entry=leg.entry + delays[leg.train]) if is_late else leg

    areas = {id: replace(a, legs=tuple(map(late, a.legs))) for id, a in corridor.areas.items()}
    return replace(corridor, areas=areas)


@cache
def _hour(seed: int) -> _Hour:
    """The first hour drawn whose long peak has as many conflicts as the paper's."""
    random, layout = Random(f"timetable {seed}"), interlocking()
    while True:
        hour = [(stay_of(layout, slot), slot.runs_off_peak) for slot in draw_hour(layout, random)]
        if conflicts(_area(hour, LONG_PEAK)) in PAPERS_CONFLICTS:
            return hour


def _area(hour: _Hour, trains: int) -> Area:
    is_day = trains > LONG_PEAK
    first = _DAY_BEGINS if is_day else _PEAK_BEGINS
    stays, left = [], trains
    for stay in _stays(hour, first, is_day):
        if len(stay.legs) <= left:
            stays.append(stay)
            left -= len(stay.legs)
        if not left:
            break
    return replace(
        interlocking().area,
        start=_MIDNIGHT + first * HOUR - _LEAD,
        legs=tuple(leg for stay in stays for leg in stay.legs),
        formations=tuple(stay.formation for stay in stays if stay.formation),
        classes=_CLASSES,
    )


def _stays(hour: _Hour, first: int, is_day: bool) -> Iterator[Stay]:
    for clock in count(first):
        is_peak = not is_day or clock % 24 in _DAYS_PEAKS
        for stay, runs_off_peak in hour:
            if is_peak or runs_off_peak:
                yield stay.later(_MIDNIGHT + clock * HOUR, f"-{clock:02}")


def _without_charges(leg: Leg) -> Leg:
    return replace(
        leg,
        calls=tuple(replace(call, change_cost=0) for call in leg.calls),
        paths=tuple(replace(path, cost=0) for path in leg.paths),
    )
