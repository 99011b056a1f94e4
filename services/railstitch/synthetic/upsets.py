"""Bad days on a generated corridor: blocked approaches, and projections that are far out."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from railstitch.model.area import Area, AreaKind
from railstitch.model.corridor import Corridor
from railstitch.model.layout import Closure, Direction, Track, TrackKind
from railstitch.model.trains import Leg
from railstitch.model.units import HOUR, MINUTE
from railstitch.synthetic.timing import rounded, running_time

_WINDOW = 3 * HOUR
_NOTICE = 2 * HOUR
"""Time for every train on line at the start to reach its refuge, so that a plan still exists."""
_STEP = 30 * MINUTE
_OVERRUN = 1.5
"""How many times longer than usual terminal work takes on the day of infeasible line-ups."""
_SLACK = 3 * HOUR


def with_maintenance_near(corridor: Corridor, *, terminal: str, hits: Direction) -> Corridor:
    """Closes the nearest single track on each side of a terminal.

    Each window falls when the most trains in the direction that it `hits` are projected there.
    """
    areas = dict(corridor.areas)
    for boundary in corridor.chart.boundaries.values():
        if terminal in boundary.areas:
            (territory,) = (areas[id] for id in boundary.areas if id != terminal)
            start = _busiest_window(territory, boundary.id, hits)
            track = _nearest_single_track(territory, boundary.id)
            closure = Closure(track=track.id, start=start, end=start + _WINDOW, reason="Rail relay")
            areas[territory.id] = replace(territory, closures=(*territory.closures, closure))
    return replace(corridor, areas=areas)


def with_infeasible_lineups(corridor: Corridor) -> Corridor:
    """Terminal work overruns, while the projections allow for no work, dwell or meet at all."""
    areas = {
        id: replace(area, legs=tuple(map(_overrunning, area.legs)))
        for id, area in corridor.areas.items()
    }
    return _projected(replace(corridor, areas=areas), running_time)


def with_slack_lineups(corridor: Corridor) -> Corridor:
    """The projections keep each train in each terminal for hours after its work is done.

    Nothing else changes, so the best plan is that of the corridor as it was.
    """

    def allowed(area: Area, leg: Leg) -> int:
        if area.kind is AreaKind.TERMINAL and leg.leaves_by is not None:
            work = sum(event.duration for event in leg.work)
            return running_time(area, leg) + max(work, leg.min_dwell) + _SLACK
        return (leg.projected_exit or leg.entry) - leg.entry

    return _projected(corridor, allowed)


def _busiest_window(area: Area, boundary: str, direction: Direction) -> int:
    crossings = [
        leg.entry if leg.enters_by == boundary else leg.projected_exit or leg.entry
        for leg in area.legs
        if leg.direction is direction and boundary in (leg.enters_by, leg.leaves_by)
    ]
    first = area.start + _NOTICE
    return max(
        range(first, max([first, *crossings]) + 1, _STEP),
        key=lambda start: sum(start <= time < start + _WINDOW for time in crossings),
    )


def _nearest_single_track(area: Area, boundary: str) -> Track:
    """A block of main line with no other track beside it, so that every train needs it."""
    gate = next(n for n in area.nodes.values() if n.gate and n.gate.boundary == boundary)
    spans = {
        track: sorted(abs(area.nodes[n].milepost - gate.milepost) for n in (track.start, track.end))
        for track in area.tracks.values()
    }
    single = (
        track
        for track, (near, far) in spans.items()
        if track.kind is TrackKind.MAIN
        and sum(start < far and near < end for start, end in spans.values()) == 1
    )
    return min(single, key=spans.__getitem__)


def _overrunning(leg: Leg) -> Leg:
    work = (replace(each, duration=rounded(each.duration * _OVERRUN, MINUTE)) for each in leg.work)
    return replace(leg, work=tuple(work))


def _projected(corridor: Corridor, allowed: Callable[[Area, Leg], int]) -> Corridor:
    """New projections along each journey, from the time `allowed` in each area."""
    legs: dict[str, list[Leg]] = {id: [] for id in corridor.areas}
    for journey in _journeys(corridor):
        time = journey[0][1].entry
        for area, leg in journey:
            entry, time = time, time + rounded(allowed(area, leg), MINUTE)
            legs[area.id].append(replace(leg, entry=entry, projected_exit=time))
    areas = {
        id: replace(area, legs=tuple(sorted(legs[id], key=lambda leg: leg.entry)))
        for id, area in corridor.areas.items()
    }
    return replace(corridor, areas=areas)


def _journeys(corridor: Corridor) -> Iterator[list[tuple[Area, Leg]]]:
    legs = {
        (leg.train, leg.enters_by): (area, leg)
        for area in corridor.areas.values()
        for leg in area.legs
    }
    for (train, enters_by), first in legs.items():
        if enters_by is None:
            journey = [first]
            while (boundary := journey[-1][1].leaves_by) is not None:
                journey.append(legs[train, boundary])
            yield journey
