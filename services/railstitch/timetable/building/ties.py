"""What binds one service to another: a rake's link, or an order that the planner asks for."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from railstitch.model.suburban.clock import DAY
from railstitch.model.suburban.empty_runs import empty_run_times
from railstitch.model.suburban.network import Network, Station
from railstitch.timetable.building.runs import Run
from railstitch.timetable.building.shapes import Moment, Place, Rule

NEVER = 1000 * DAY
"""The least time of a link that no rake can make."""


class Tie(NamedTuple):
    """If both run, the second's moment is at least `least` after the first's."""

    first: str
    first_moment: Moment
    second: str
    second_moment: Moment
    least: int
    place: Place
    is_turn: bool = False
    """The rake stays at the station between the two."""


def links_of(network: Network, runs: Mapping[str, Run]) -> Iterator[Tie]:
    linked = [run for run in runs.values() if run.service.next_service in runs]
    empty_runs = empty_run_times(network) if linked else {}
    for first in linked:
        second = runs[first.service.next_service or ""]
        way = _way(first, second)
        yield Tie(
            first.service.id,
            first.shape.arrivals[-1],
            second.service.id,
            second.shape.departures[0],
            _least(network, way, empty_runs) if _type(first) == _type(second) else NEVER,
            Place(Rule.LINK, (way[0],)),
            is_turn=len(way) == 1,
        )


def time_to_stable(station: Station) -> int:
    """A rake that turns in less than this keeps its platform."""
    if station.stabling == 0:
        return NEVER
    return max(station.push_in + station.platform_gap, 1) + station.pull_out


def longest_stay(station: Station) -> int:
    """Beyond this there is no gain in keeping a platform. With sidings to spare there may be."""
    return NEVER if station.stabling else time_to_stable(station)


def _type(run: Run) -> str:
    return run.service.rake_type or run.shape.pattern.rake_type


def _way(first: Run, second: Run) -> list[str]:
    """The stations at which the rake turns between two services."""
    way = [first.shape.pattern.stops[-1].station]
    onward = second.shape.pattern.stops[0].station
    for station in (first.service.empty_to, second.service.empty_from, onward):
        if station is not None and station != way[-1]:
            way.append(station)
    return way


def _least(network: Network, way: list[str], empty_runs: Mapping[tuple[str, str], int]) -> int:
    running = sum(empty_runs.get(pair, NEVER) for pair in pairwise(way))
    return running + sum(network.stations[station].turnaround for station in way)
