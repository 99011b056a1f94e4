"""paths.csv."""

from collections.abc import Sequence
from itertools import pairwise

from railstitch.formats.folder.progress import Head, Heeding, Progress, Reached
from railstitch.formats.folder.runs import name_runs
from railstitch.formats.mistakes import Misread, listed, quoted
from railstitch.formats.rows import Names, Row, Table
from railstitch.model.area import Area
from railstitch.model.layout import Track
from railstitch.model.trains import Leg


class _ClosedPathError(Misread):
    """The path is a way through the area, but not one that this train can take."""


def check_paths(paths: Table, trains: Names, tracks: Names) -> None:
    name_runs(paths)
    for row in paths:
        trains.require(row, "the path is for train", row["train"])
        for track in dict.fromkeys(row.get("tracks", ())):
            tracks.require(row, "the path is over track", track)


def ways_by_paths(leg: Leg, rows: Sequence[Row], area: Area) -> frozenset[tuple[str, str]]:
    """The first and last node of each path that the train can take.

    A path that is only closed to it, as by a permission for the day, is a mistake if all are.
    """
    ways, closed = set(), []
    for row in rows:
        tracks = [area.tracks[each] for each in row["tracks"]]
        subject = f"the path of train {quoted(leg.train)}"
        try:
            _check_shape(leg, tracks)
            ways.add((tracks[0].near_end(leg.direction), _follow(leg, tracks, area)))
        except _ClosedPathError as error:
            closed.append((row, f"{subject} {error}"))
        except Misread as error:
            row.refuse(f"{subject} {error}")
    for row, cause in () if ways else closed:
        row.refuse(cause)
    return frozenset(ways)


def _check_shape(leg: Leg, tracks: Sequence[Track]) -> None:
    direction, first = leg.direction, tracks[0]
    own = leg.position.track if leg.position else leg.starts_on
    if first.id != own and (own is not None or first.near_end(direction) not in leg.origins):
        start = (
            f"track {quoted(own)}" if own else f"a track from {listed(sorted(leg.origins), 'or')}"
        )
        raise Misread(f"begins on {quoted(first.id)}. Begin it with {start}.")
    for track, following in pairwise(tracks):
        if following is track:
            direction = direction.opposite
        elif following.near_end(direction) != track.far_end(direction):
            raise Misread(
                f"does not join up: {quoted(following.id)} does not lead on from "
                f"{quoted(track.id)}. List every track in order, and twice where it reverses."
            )
    last, ends = tracks[-1], sorted(leg.destinations)
    if leg.ends_on not in (None, last.id) or last.far_end(direction) not in ends:
        end = f"track {quoted(leg.ends_on)}" if leg.ends_on else f"a track to {listed(ends, 'or')}"
        raise Misread(f"ends on {quoted(last.id)}. End it with {end}.")


def _follow(leg: Leg, tracks: Sequence[Track], area: Area) -> str:
    """The node where the path ends."""
    progress = Progress(area, leg, Heeding.ROUTES)
    head, distance = Head(tracks[0].near_end(leg.direction)), 0
    for before, track in zip([None, *tracks], tracks, strict=False):
        if (track is before) != (head.turns_on is not None):
            raise _ClosedPathError(_why_no_reversal(leg, head, before or track))
        if before is None and progress.own_track is not None:
            head, distance = _routed(progress.start(head.node), track)
        elif track is before or progress.may_enter(head, track):
            further = distance + progress.to_go(head, track)
            head, distance = _routed(progress.over(head, track, further), track)
        else:
            raise _ClosedPathError(
                f"uses {quoted(track.id)}, which is barred to it. Correct the path, or look at "
                "permissions.csv, and at one_way and kind in tracks.csv."
            )
    if head.turns_on is not None:
        raise _ClosedPathError(_why_no_reversal(leg, head, tracks[-1]))
    if head.calls < len(leg.calls):
        platforms = listed(sorted(area.platforms(leg, head.calls)), "or")
        at = quoted(leg.calls[head.calls].at)
        raise _ClosedPathError(f"misses its call at {at}. Lead it over {platforms}.")
    if not progress.is_through(head, distance):
        raise _ClosedPathError(
            "has no place for all its work and its dwell, or is shorter than the train. Lead it "
            "over a track where the train can stand with its tail inside the area."
        )
    return head.node


def _routed(reached: Reached | None, track: Track) -> Reached:
    if reached is None:
        raise _ClosedPathError(
            f"comes onto {quoted(track.id)} by no route of routes.csv. Add one, or change the path."
        )
    return reached


def _why_no_reversal(leg: Leg, head: Head, track: Track) -> str:
    if head.turns_on is None:
        return (
            f"reverses on {quoted(track.id)}, where the train has no call that says so. Add one "
            "to timetable.csv, or correct the path."
        )
    at = quoted(leg.calls[head.calls - 1].at)
    return f"does not reverse at its call at {at}. List {quoted(track.id)} twice."
