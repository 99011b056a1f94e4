"""Why a train has no way through its area, said on the row that is to blame."""

from collections.abc import Sequence
from dataclasses import replace

from railstitch.formats.folder.calls import how_to_allow_waiting
from railstitch.formats.folder.demands import Demands
from railstitch.formats.folder.progress import Heeding
from railstitch.formats.folder.routes import Routes
from railstitch.formats.mistakes import Misread, listed, quoted
from railstitch.formats.rows import Row
from railstitch.model.area import Area
from railstitch.model.trains import Leg

_TAIL_RULE = "a train that came over a boundary may not stop until its tail is inside the area"


def explain_no_way(leg: Leg, row: Row, demands: Demands, routes: Routes) -> None:
    """Finds the demand that no route meets. Raises Misread if it is the train's own row."""
    for heeding in Heeding:
        has_arrived, calls = routes.reach(leg, heeding)
        if not has_arrived:
            _explain_stage(leg, row, demands.calls, calls, _remedy(leg, routes.area, heeding))
            return
    _explain_stops(leg, demands.work, routes)


def what_bars(leg: Leg, area: Area) -> str:
    """Where to look when tracks lead the way but the train may not use them."""
    look = "Look at permissions.csv, and at one_way in tracks.csv."
    if not any(area.is_kept_out_of_siding(leg, track) for track in area.tracks.values()):
        return look
    why = "With hazmat it enters no siding" if leg.hazmat else "It enters no siding shorter than it"
    return f"{why}. {look}"


def _remedy(leg: Leg, area: Area, heeding: Heeding) -> str:
    if heeding is Heeding.ROUTES:
        return " by the routes in routes.csv. Add the one that is missing."
    if heeding is Heeding.PERMISSIONS:
        return f" that it may use. {what_bars(leg, area)}"
    if not leg.calls:
        return ". Look in tracks.csv for a gap, and at its direction."
    return ". List its calls in running order, and set reverses where it turns back."


def _explain_stage(leg: Leg, row: Row, calls: Sequence[Row], made: int, remedy: str) -> None:
    start = listed(row["from"] or [row["on_track"]], "or")
    if made:
        start = f"its call at {quoted(leg.calls[made - 1].at)}"
    if made == len(calls):
        raise Misread(f"has no route from {start} to {listed(row['to'], 'or')}{remedy}")
    end = f"its call at {quoted(leg.calls[made].at)}"
    calls[made].refuse(f"train {quoted(leg.train)} has no route from {start} to {end}{remedy}")


def _explain_stops(leg: Leg, work: Sequence[Row], routes: Routes) -> None:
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
        because = f": {_TAIL_RULE}" if routes.ways(replace(dwelling, enters_by=None)) else ""
        signalled = routes.area.signalling
        remedy = (
            how_to_allow_waiting(routes.area)
            if signalled
            else "set may_wait on a track of its route"
        )
        raise Misread(
            f"has a minimum dwell but nowhere to stop{because}. Clear min_dwell_minutes, or "
            f"{remedy}."
        )
    if all(row.sound for row in work):
        raise Misread("has no one route that takes in all its stops. Allow its work more tracks.")


def _why_no_work(leg: Leg, routes: Routes) -> str:
    train, tracks = quoted(leg.train), listed(sorted(leg.work[0].tracks), "or")
    if routes.ways(replace(leg, enters_by=None)):
        return f"train {train} is too long to work on {tracks}: {_TAIL_RULE}. Name one further in."
    return f"no route that train {train} may use passes {tracks}. Name a track on its way."
