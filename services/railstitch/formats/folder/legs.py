"""One row of trains.csv made into a leg, or refused with the reason why it could never run."""

from dataclasses import dataclass, replace

from railstitch.formats.folder.calls import calls_of, check_platforms, how_to_allow_waiting
from railstitch.formats.folder.demands import Demands
from railstitch.formats.folder.formations import (
    at_its_formations,
    check_formed,
    on_formation_tracks,
)
from railstitch.formats.folder.no_way import explain_no_way, what_bars
from railstitch.formats.folder.paths import ways_by_paths
from railstitch.formats.folder.positions import tracks_behind
from railstitch.formats.folder.progress import Heeding
from railstitch.formats.folder.routes import Reach, Routes, first_nodes
from railstitch.formats.folder.stations import Stations
from railstitch.formats.mistakes import Misread, listed, quoted
from railstitch.formats.rows import Row
from railstitch.model.area import Area
from railstitch.model.layout import Direction
from railstitch.model.timetable import Path
from railstitch.model.trains import Leg, Position, WorkEvent


@dataclass(frozen=True)
class ReadLeg:
    leg: Leg
    row: Row
    ways: frozenset[tuple[str, str]]
    """The first and last node of each route that it could take."""


def read_leg(row: Row, demands: Demands, routes: Routes, stations: Stations) -> ReadLeg | None:
    """The rows are sound, and `trains.check_trains` has resolved their names."""
    area = routes.area
    try:
        leg = _directed(row, demands, routes, stations)
        check_formed(leg, area)
        if leg.position is not None:
            behind = tracks_behind(area, leg, leg.position)
            leg = replace(leg, position=replace(leg.position, behind=behind))
        leg = replace(leg, work=tuple(_work_event(each, leg, area) for each in demands.work))
        check_platforms(leg, demands.calls, area, stations)
        if not all(each.sound for each in demands.calls):
            return None
        if not (ways := routes.ways(leg)):
            explain_no_way(leg, row, demands, routes)
        elif demands.paths:
            ways = ways_by_paths(leg, demands.paths, area)
    except Misread as error:
        row.refuse(f"train {quoted(row['train'])} {error}")
        return None
    return ReadLeg(leg, row, ways) if ways else None


def _as_written(row: Row, demands: Demands, area: Area) -> Leg:
    position = None
    if row["on_track"] is not None:
        position = Position(
            track=row["on_track"], to_go=row.get("to_go", 0), behind=row.get("tail_tracks", ())
        )
    return Leg(
        train=row["train"],
        train_class=row["class"],
        length=row["length"],
        max_speed=row["max_speed"],
        speed_factor=row.get("speed_factor", 1.0),
        braking=row.get("braking_minutes", 0),
        starting=row.get("starting_minutes", 0),
        hazmat=row.get("hazmat", False),
        tons_per_brake=row["tons_per_brake"],
        direction=Direction.FORWARD,
        origins=row.get("origins", frozenset()),
        position=position,
        destinations=row["destinations"],
        enters_by=row["enters_by"],
        leaves_by=row["leaves_by"],
        entry=max(row.get("entry", area.start), area.start),
        projected_exit=row["projected_exit"],
        want=row["want"],
        min_dwell=row.get("min_dwell_minutes", 0),
        crew_limit=row["crew_limit"],
        paths=tuple(
            Path(tracks=each["tracks"], cost=each.get("cost", 0)) for each in demands.paths
        ),
        starts_on=demands.starts_on,
        ends_on=demands.ends_on,
    )


def _directed(row: Row, demands: Demands, routes: Routes, stations: Stations) -> Leg:
    """With its direction, and what hangs on that: its calls' tracks and its formations' nodes."""
    leg = _as_written(row, demands, routes.area)
    wanted = list(Direction) if row["direction"] is None else [row["direction"]]
    if not (leg.starts_on or leg.ends_on or any(each["reverses"] for each in demands.calls)):
        wanted = [_straight_through(leg, row, wanted, routes)]
    legs = [
        replace(leg, direction=direction, calls=calls_of(demands.calls, direction, stations))
        for direction in wanted
    ]
    legs = [at_its_formations(each, routes.area) for each in legs]
    if len(legs) == 1:
        return legs[0]
    if all(routes.reach(each, Heeding.ROUTES).has_arrived for each in legs):
        raise _either_way(row)
    return max(legs, key=lambda each: _promise(each, routes))


def _promise(leg: Leg, routes: Routes) -> tuple[list[bool], Reach, bool]:
    """The direction in which the train gets furthest is the one that was meant."""
    formed = on_formation_tracks(leg, routes.area)
    passing = replace(formed, calls=tuple(replace(call, stop=None) for call in leg.calls))
    arrives = [routes.reach(leg, heeding).has_arrived for heeding in reversed(Heeding)]
    return arrives, routes.reach(passing, Heeding.TRACKS), _has_room(formed, routes.area)


def _has_room(leg: Leg, area: Area) -> bool:
    """Whether a track lies ahead of where it starts, and behind where it ends."""
    last = leg.direction_after(len(leg.calls))
    ahead = any(area.tracks_from(node, leg.direction) for node in first_nodes(area, leg))
    return ahead and any(area.tracks_from(node, last.opposite) for node in leg.destinations)


def _straight_through(leg: Leg, row: Row, wanted: list[Direction], routes: Routes) -> Direction:
    start, end = listed(row["from"] or [row["on_track"]], "or"), listed(row["to"], "or")
    if both := leg.origins & leg.destinations:
        raise Misread(f"would enter and leave at the same node, {quoted(min(both))}. Change one.")
    possible = set(wanted).intersection(routes.directions(leg))
    if len(possible) == 1:
        return possible.pop()
    if possible:
        raise _either_way(row)
    if set(wanted).intersection(routes.directions(leg, Heeding.TRACKS)):
        look = what_bars(leg, routes.area)
        raise Misread(f"has no route from {start} to {end} that it may use. {look}")
    running = "without reversing" if row["direction"] is None else f"running {row['direction']}"
    raise Misread(
        f"has no route from {start} to {end} {running}. Look in tracks.csv for a gap, or for a "
        "track with from and to the wrong way round."
    )


def _either_way(row: Row) -> Misread:
    end = listed(row["to"], "or")
    return Misread(f"could run either way to {end}. Give its direction, forward or reverse.")


def _work_event(row: Row, leg: Leg, area: Area) -> WorkEvent:
    headed = [leg.heading(leg.direction_after(calls)) for calls in range(len(leg.calls) + 1)]
    barred = [
        track
        for track in row["tracks"]
        if not any(area.may_stop(each, area.tracks[track]) for each in headed)
    ]
    if barred:
        row.refuse(
            f"train {quoted(leg.train)} may not wait on {listed(barred)}, so no work can be done "
            f"there. Name other tracks, or {how_to_allow_waiting(area)}."
        )
    return WorkEvent(kind=row["kind"], duration=row["minutes"], tracks=frozenset(row["tracks"]))
