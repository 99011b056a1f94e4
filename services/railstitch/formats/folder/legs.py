"""One row of trains.csv made into a leg, or refused with the reason why it could never run."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from railstitch.formats.folder.positions import tracks_behind
from railstitch.formats.folder.routes import Routes
from railstitch.formats.mistakes import Misread, listed, quoted
from railstitch.formats.rows import Row
from railstitch.model.area import Area
from railstitch.model.layout import Direction
from railstitch.model.trains import Leg, Position, WorkEvent

_TAIL_RULE = "a train that came over a boundary may not stop until its tail is inside the area"


@dataclass(frozen=True)
class ReadLeg:
    leg: Leg
    row: Row
    ways: frozenset[tuple[str, str]]
    """The first and last node of each route that it could take."""


def read_leg(row: Row, work: Sequence[Row], area: Area, routes: Routes) -> ReadLeg | None:
    """The row and its work rows are sound, and `trains.check_trains` has resolved their names."""
    try:
        leg = _as_written(row, area)
        leg = replace(leg, direction=_direction(leg, row, routes))
        if leg.position is not None:
            behind = tracks_behind(area, leg, leg.position)
            leg = replace(leg, position=replace(leg.position, behind=behind))
        leg = replace(leg, work=tuple(_work_event(each, leg, area) for each in work))
        if ways := routes.ways(leg):
            return ReadLeg(leg, row, ways)
        _explain_no_way(leg, work, routes)
    except Misread as error:
        row.refuse(f"train {quoted(row['train'])} {error}")
    return None


def _as_written(row: Row, area: Area) -> Leg:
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
    )


def _direction(leg: Leg, row: Row, routes: Routes) -> Direction:
    start, end = listed(row["from"] or [row["on_track"]], "or"), listed(row["to"], "or")
    if both := leg.origins & leg.destinations:
        raise Misread(f"would enter and leave at the same node, {quoted(min(both))}. Change one.")
    wanted = set(Direction) if row["direction"] is None else {row["direction"]}
    possible = wanted.intersection(routes.directions(leg))
    if len(possible) == 1:
        return possible.pop()
    if possible:
        raise Misread(f"could run either way to {end}. Give its direction, forward or reverse.")
    if wanted.intersection(routes.directions(leg, heeding_permissions=False)):
        raise Misread(
            f"has no route from {start} to {end} that it may use. Look at permissions.csv, and "
            "at one_way in tracks.csv."
        )
    running = "without reversing" if row["direction"] is None else f"running {row['direction']}"
    raise Misread(
        f"has no route from {start} to {end} {running}. Look in tracks.csv for a gap, or for a "
        "track with from and to the wrong way round."
    )


def _work_event(row: Row, leg: Leg, area: Area) -> WorkEvent:
    barred = [track for track in row["tracks"] if not area.may_stop(leg, area.tracks[track])]
    if barred:
        row.refuse(
            f"train {quoted(leg.train)} may not wait on {listed(barred)}, so no work can be done "
            "there. Name other tracks, or set may_wait in tracks.csv."
        )
    return WorkEvent(kind=row["kind"], duration=row["minutes"], tracks=frozenset(row["tracks"]))


def _explain_no_way(leg: Leg, work: Sequence[Row], routes: Routes) -> None:
    """Tracks do lead to the destination, so find the demand that no route meets."""
    bare = replace(leg, work=(), min_dwell=0)
    if not routes.ways(bare):
        raise Misread(
            "is longer than its way through the area, so it would lie over two boundaries at "
            "once. Move a boundary outwards, or join the area to a neighbour."
        )
    for event, row in zip(leg.work, work, strict=True):
        if row.sound and not routes.ways(replace(bare, work=(event,))):
            row.refuse(_why_no_work(replace(bare, work=(event,)), routes))
    dwelling = replace(leg, work=())
    if not routes.ways(dwelling):
        because = f": {_TAIL_RULE}" if routes.ways(replace(dwelling, length=0)) else ""
        raise Misread(
            f"has a minimum dwell but nowhere to stop{because}. Clear min_dwell_minutes, or set "
            "may_wait on a track of its route."
        )
    if all(row.sound for row in work):
        raise Misread("has no one route that takes in all its stops. Allow its work more tracks.")


def _why_no_work(leg: Leg, routes: Routes) -> str:
    train, tracks = quoted(leg.train), listed(sorted(leg.work[0].tracks), "or")
    if routes.ways(replace(leg, length=0)):
        return f"train {train} is too long to work on {tracks}: {_TAIL_RULE}. Name one further in."
    return f"no route that train {train} may use passes {tracks}. Name a track on its way."
