"""timetable.csv."""

from collections.abc import Sequence
from dataclasses import replace

from railstitch.formats.folder.runs import name_runs
from railstitch.formats.folder.stations import Stations
from railstitch.formats.mistakes import listed, quoted
from railstitch.formats.rows import Names, Row, Table
from railstitch.model.area import Area
from railstitch.model.layout import Direction
from railstitch.model.timetable import Call
from railstitch.model.trains import Leg


def check_timetable(timetable: Table, trains: Names, nodes: Table, tracks: Names) -> None:
    """Check what needs no route."""
    name_runs(timetable)
    places, ids = nodes.names("place").known, nodes.names("node").known
    stations = Names(nodes.file.name, None if ids is None else (places or {}) | ids)
    for row in timetable:
        trains.require(row, "the call is for train", row["train"])
        stations.require(row, "the call is at", row["at"])
        for track in (*row.get("tracks", ()), row["platform"]):
            tracks.require(row, "the call is on track", track)
        if row.sound and row["reverses"] and row["stop_minutes"] is None:
            row.refuse("the train must stop to reverse. Give stop_minutes, even if it is 0.")
        if row.sound and row["change_cost"] and row["platform"] is None:
            row.refuse("there is a change_cost but no platform to change from. Give the platform.")


def calls_of(rows: Sequence[Row], direction: Direction, stations: Stations) -> tuple[Call, ...]:
    """Of a train that sets out in that direction."""
    calls = []
    for row in rows:
        call = Call(
            at=row["at"],
            tracks=frozenset(row.get("tracks", ())),
            arrival=row["arrival"],
            departure=row["departure"],
            stop=row["stop_minutes"],
            reverses=row.get("reverses", False),
            platform=row["platform"],
            change_cost=row.get("change_cost", 0),
        )
        calls.append(replace(call, tracks=call.tracks or stations.tracks_for(call, direction)))
        direction = direction.opposite if call.reverses else direction
    return tuple(calls)


def check_platforms(leg: Leg, rows: Sequence[Row], area: Area, stations: Stations) -> None:
    """Each call has a track that suits the train."""
    for number, (call, row) in enumerate(zip(leg.calls, rows, strict=True)):
        if cause := _why_elsewhere(row, area, stations) or _why_unsuited(leg, number, area):
            does = "pass" if call.stop is None else "stop at"
            row.refuse(f"train {quoted(leg.train)} cannot {does} {quoted(call.at)}: {cause}")


def _why_elsewhere(row: Row, area: Area, stations: Stations) -> str | None:
    platform = row["platform"]
    if platform in (None, *row.get("tracks", ())):
        return None
    if stations.touches(row["at"], area.tracks[platform]):
        return None
    return f"its platform {quoted(platform)} is not there. Correct one of the two."


def _why_unsuited(leg: Leg, number: int, area: Area) -> str | None:
    call, direction = leg.calls[number], leg.direction_after(number)
    if not call.tracks:
        return (
            f"no track leads there running {direction}. Leave out a call where the train enters, "
            "or name its tracks."
        )
    if platforms := area.platforms(leg, number):
        divided = sorted(track for track in platforms if area.tracks[track].blocks > 1)
        if call.reverses and divided:
            return (
                f"it would reverse on {listed(divided, 'or')}, where trains follow each other in "
                "blocks. Name other tracks, or clear blocks in tracks.csv."
            )
        return None
    fitting = sorted(track for track in call.tracks if leg.length <= area.tracks[track].length)
    if not fitting:
        return (
            f"it is longer than {listed(sorted(call.tracks))}. Name a longer track, or correct "
            "the train's length."
        )
    return (
        f"it may not wait on {listed(fitting, 'or')} running {direction}. Name other tracks, or "
        f"{how_to_allow_waiting(area)}."
    )


def how_to_allow_waiting(area: Area) -> str:
    if area.signalling:
        return "give the track a signal that allows waiting in signals.csv"
    return "set may_wait in tracks.csv"
