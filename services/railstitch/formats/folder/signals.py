"""signals.csv and routes.csv."""

from itertools import pairwise

from railstitch.formats.mistakes import quoted
from railstitch.formats.rows import Names, Row, Table
from railstitch.model.area import Area
from railstitch.model.signalling import Release, Route, Signal, Signalling


def read_signalling(signals: Table, routes: Table, settings: Row, tracks: Names) -> Signalling:
    """Of the rows that are sound, as far as names tell."""
    signals.refuse_repeats("signal {}", "signal")
    signals.refuse_repeats("a signal for this direction on track {}", "track", "direction")
    for row in signals:
        tracks.require(row, "the signal is on track", row["track"])
        for track in row.get("safety_zone", ()):
            tracks.require(row, "the safety zone has track", track)
        if row.sound and row["track"] in row.get("safety_zone", ()):
            row.refuse(
                f"the safety zone has {quoted(row['track'])}, which lies before the signal. Name "
                "the tracks that a train would reach if it overran."
            )
    routes.refuse_repeats("route {}", "route")
    for row in routes:
        for track in row.get("tracks", ()):
            tracks.require(row, "the route is over track", track)
    if routes.rows and signals.legible and not signals.rows:
        routes.rows[0].refuse("routes run between signals, and there are none. Add signals.csv.")
    return Signalling(
        signals=tuple(_signal(row) for row in signals if row.sound),
        routes=tuple(_route(row) for row in routes if row.sound),
        release=settings.get("release", Release.SECTIONAL),
    )


def refuse_blocks(tracks: Table, signals: Table) -> None:
    """A train takes a whole route at once, so trains cannot follow each other within a track."""
    for row in tracks if signals.rows else ():
        if row.sound and row.get("blocks", 1) > 1:
            row.refuse(
                f"the track has {row['blocks']} blocks, but in an area with signals only those "
                "divide the line. Clear blocks, and split the track at a signal for each."
            )


def check_routes(routes: Table, area: Area) -> None:
    """The area's tracks and signals are sound."""
    for row in routes:
        if row.sound and area.signalling and (cause := _why_no_route(_route(row), area)):
            row.refuse(f"route {quoted(row['route'])} {cause}")


def _signal(row: Row) -> Signal:
    return Signal(
        id=row["signal"],
        track=row["track"],
        direction=row["direction"],
        may_wait=row.get("may_wait", True),
        safety_zone=row.get("safety_zone", ()),
        safety_time=row.get("safety_minutes", 0),
    )


def _route(row: Row) -> Route:
    return Route(
        id=row["route"], tracks=row["tracks"], direction=row["direction"], release=row["release"]
    )


def _why_no_route(route: Route, area: Area) -> str | None:
    way, tracks = route.direction, [area.tracks[each] for each in route.tracks]
    for track, following in pairwise(tracks):
        if track.far_end(way) != following.near_end(way):
            return (
                f"does not join up: running {way}, {quoted(following.id)} does not lead on from "
                f"{quoted(track.id)}. List every track in running order, or correct the direction."
            )
    for track in tracks[:-1]:
        if signal := area.signalling.signal_after(track.id, way):
            return f"runs past signal {quoted(signal.id)}. End it there, and add a route onward."
    last = tracks[-1]
    if area.tracks_from(last.far_end(way), way) and not area.signalling.signal_after(last.id, way):
        return (
            f"ends on {quoted(last.id)}, which has no {way} signal. Carry it on to the next "
            "signal or to where the tracks end, or add the signal to signals.csv."
        )
    return None
