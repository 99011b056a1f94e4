"""formations.csv."""

from collections.abc import Iterable
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, product

from railstitch.formats.folder.calls import how_to_allow_waiting
from railstitch.formats.mistakes import Misread, listed, quoted
from railstitch.formats.rows import Names, Row, Table
from railstitch.model.area import Area
from railstitch.model.timetable import Formation
from railstitch.model.trains import Leg

_SIDES = ("arriving", "leaving")


def check_formations(formations: Table, trains: Names, tracks: Names) -> None:
    """Check what needs no layout."""
    first: dict[tuple[str, str], Row] = {}
    for row in formations:
        tracks.require(row, "the formation is on track", row["track"])
        for side in _SIDES:
            for train in row.get(side, ()):
                trains.require(row, f"{side} has train", train)
                if (side, train) in first:
                    row.refuse(
                        f"train {quoted(train)} is already {side} in row "
                        f"{first[side, train].number}. A train starts once and ends once."
                    )
                first.setdefault((side, train), row)
    refuse_circles(formations)


def refuse_circles(formations: Iterable[Row]) -> None:
    """No train is made of itself, through however many formations and areas."""
    rows = [row for row in formations if row.sound]
    while True:
        made = {p: row for row in rows if row.sound for p in product(*map(row.__getitem__, _SIDES))}
        sorter: TopologicalSorter[str] = TopologicalSorter()
        for arriving, leaving in made:
            sorter.add(leaving, arriving)
        try:
            return sorter.prepare()
        except CycleError as error:
            circle = error.args[1]
        [made[step] for step in pairwise(circle)][-1].refuse(
            f"train {quoted(circle[0])} would be formed from itself: "
            f"{' to '.join(map(quoted, circle))}. Give the later working another name or a run."
        )


def read_formations(formations: Table, trains: Table, area: Area) -> tuple[Formation, ...]:
    """Of the rows that are sound, and whose trains fit. The area's tracks are sound."""
    lengths = {row["train"]: row.get("length", 0) for row in trains}
    for row in formations:
        if row.sound:
            _check_track(row, lengths, area)
    return tuple(
        Formation(
            track=row["track"],
            arriving=row["arriving"],
            leaving=row["leaving"],
            duration=row["minutes"],
        )
        for row in formations
        if row.sound
    )


def _check_track(row: Row, lengths: dict[str, int], area: Area) -> None:
    track = area.tracks[row["track"]]
    if track.blocks > 1:
        row.refuse(
            f"trains cannot be formed on {quoted(track.id)}, which has {track.blocks} blocks. "
            "Name another track, or clear its blocks in tracks.csv."
        )
    for side in _SIDES:
        if row.sound and sum(lengths.get(train, 0) for train in row[side]) > track.length:
            is_too_long = "together are longer" if len(row[side]) > 1 else "is longer"
            row.refuse(
                f"{listed(row[side])} {is_too_long} than {quoted(track.id)}. Name a longer track, "
                "or correct a length in trains.csv."
            )


def on_formation_tracks(leg: Leg, area: Area) -> Leg:
    """With the ends that its formations give it, whatever its row says."""
    if leg.starts_on is not None:
        near = area.tracks[leg.starts_on].near_end(leg.direction)
        leg = replace(leg, origins=frozenset({near}))
    if leg.ends_on is not None:
        far = area.tracks[leg.ends_on].far_end(leg.direction_after(len(leg.calls)))
        leg = replace(leg, destinations=frozenset({far}))
    return leg


def at_its_formations(leg: Leg, area: Area) -> Leg:
    """With those of its ends that its formations allow, which may be none."""
    due = on_formation_tracks(leg, area)
    return replace(
        leg, origins=leg.origins & due.origins, destinations=leg.destinations & due.destinations
    )


def check_formed(leg: Leg, area: Area) -> None:
    """Raises Misread unless it starts and ends as its formations say."""
    if leg.starts_on is not None:
        track = area.tracks[leg.starts_on]
        does = f"is formed on {quoted(track.id)} in formations.csv"
        if leg.position is not None or leg.enters_by is not None:
            has = "has on_track" if leg.position else "comes over a boundary"
            raise Misread(f"{does}, but {has}. Give the track's place as its from.")
        if not leg.origins:
            node = quoted(track.near_end(leg.direction))
            raise Misread(f"{does}, but does not start there. Give {node} or its place as from.")
    if leg.ends_on is not None:
        track, last = area.tracks[leg.ends_on], leg.heading(leg.direction_after(len(leg.calls)))
        does = f"ends on {quoted(track.id)} in formations.csv"
        if leg.leaves_by is not None:
            raise Misread(f"{does}, but goes on over a boundary. End it inside the area.")
        if not leg.destinations:
            node = quoted(track.far_end(last.direction))
            raise Misread(f"{does}, but does not go there. Give {node} or its place as to.")
        if not area.may_stop(last, track):
            remedy = how_to_allow_waiting(area)
            raise Misread(f"{does}, but may not wait there. Name another track, or {remedy}.")
