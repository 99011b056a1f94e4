"""Whether each train's legs, written by different desks, make one journey."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise

from railstitch.formats.folder.desk import AreaFiles
from railstitch.formats.folder.formations import refuse_circles
from railstitch.formats.folder.legs import ReadLeg
from railstitch.formats.mistakes import listed, quoted, suggestion
from railstitch.model.corridor import Chart

_Legs = Mapping[str, ReadLeg]
"""One train's, by area."""


def check_journeys(chart: Chart, areas: Mapping[str, AreaFiles]) -> None:
    """A train is left alone where an earlier mistake hides part of its journey."""
    by_train: dict[str, dict[str, ReadLeg]] = defaultdict(dict)
    unread = set()
    for area, files in areas.items():
        for row in files.trains:
            if row.sound and row["train"] in files.legs:
                by_train[row["train"]][area] = files.legs[row["train"]]
            else:
                unread.add(row["train"])
    for train, legs in by_train.items():
        if train not in unread and _hands_over(legs, chart, areas):
            journey = _journey(legs, chart)
            _check_same_train(journey)
            _check_boundary_tracks(journey, areas)
    refuse_circles(row for files in areas.values() for row in files.formations)


def _beyond(chart: Chart, boundary: str, area: str) -> str | None:
    sides = chart.boundaries[boundary].areas if boundary in chart.boundaries else ()
    return next(side for side in sides if side != area) if area in sides else None


def _hands_over(legs: _Legs, chart: Chart, areas: Mapping[str, AreaFiles]) -> bool:
    """Whether every boundary that a leg crosses has the train's other leg behind it."""
    whole = True
    for area, each in legs.items():
        for boundary, leaving in ((each.leg.enters_by, False), (each.leg.leaves_by, True)):
            if boundary is None:
                continue
            there = _beyond(chart, boundary, area)
            if there is None or there not in areas or not _is_legible(areas[there]):
                whole = False
            elif there not in legs or _crossed(legs[there], not leaving) != boundary:
                each.row.refuse(_why_no_handover(each, leaving, there, areas[there]))
                whole = False
    return whole


def _is_legible(files: AreaFiles) -> bool:
    return files.trains.legible and files.nodes.sound


def _crossed(each: ReadLeg, leaving: bool) -> str | None:
    return each.leg.leaves_by if leaving else each.leg.enters_by


def _why_no_handover(each: ReadLeg, leaving: bool, there: str, files: AreaFiles) -> str:
    train, boundary = each.leg.train, quoted(_crossed(each, leaving) or "")
    does = f"train {quoted(train)} {'leaves' if leaving else 'enters'} over boundary {boundary}"
    if each.leg.enters_by == each.leg.leaves_by and any(call.reverses for call in each.leg.calls):
        return (
            f"{does}, by which it also {'enters' if leaving else 'leaves'}, but a train may pass "
            "through each area once. End it here, and turn it into another in formations.csv."
        )
    table = f"{there}/{files.trains.file.name}"
    if train in files.legs:
        return (
            f"{does}, but row {files.legs[train].row.number} of {table} does not have "
            f"it {'coming from' if leaving else 'going to'} there. Correct one of the two."
        )
    stranded = [
        name
        for name, other in files.legs.items()
        if _crossed(other, not leaving) == _crossed(each, leaving)
    ]
    nearest = suggestion(train, stranded)
    return f"{does}, but {table} does not have it. Add it there." + (
        nearest.replace("Did", "Or did") if nearest.endswith("?") else ""
    )


def _journey(legs: _Legs, chart: Chart) -> _Legs:
    """The legs in running order. Any that are not part of that one chain are refused."""
    area = next((area for area, each in legs.items() if each.leg.enters_by is None), None)
    journey = {}
    while area is not None:
        journey[area] = legs[area]
        boundary = legs[area].leg.leaves_by
        area = None if boundary is None else _beyond(chart, boundary, area)
    apart = [each for area, each in legs.items() if area not in journey]
    if apart and journey:
        apart[0].row.refuse(
            f"train {quoted(apart[0].leg.train)} also makes a separate journey through "
            f"{listed(journey)}. If these are two trains, give each a run."
        )
    elif apart:
        apart[0].row.refuse(
            f"train {quoted(apart[0].leg.train)} goes round {listed(legs)} and starts nowhere. "
            "Start it at a place or on a track; it may pass through each area once."
        )
    return journey


def _check_same_train(journey: _Legs) -> None:
    for (area, before), (_, after) in pairwise(journey.items()):
        train = f"train {quoted(after.leg.train)}"
        there = f"row {before.row.number} of {area}/{before.row.file.name}"
        if after.leg.train_class != before.leg.train_class:
            after.row.refuse(
                f"{train} is of class {quoted(after.leg.train_class)} here, but of "
                f"{quoted(before.leg.train_class)} in {there}. Give it one class."
            )
        if after.leg.length != before.leg.length:
            after.row.refuse(f"{train} has another length in {there}. Give it one length.")


def _check_boundary_tracks(journey: _Legs, areas: Mapping[str, AreaFiles]) -> None:
    """Carry forward the boundary tracks that the train can reach, area by area."""
    arriving: set[str] = set()
    for area, each in journey.items():
        nodes = areas[area].area.nodes.values()
        track_at = {node.id: node.gate.track for node in nodes if node.gate is not None}
        ways = list(each.ways)
        if each.leg.enters_by is not None:
            ways = [(first, last) for first, last in ways if track_at[first] in arriving]
        if not ways:
            usable = sorted({track_at[first] for first, _ in each.ways})
            each.row.refuse(
                f"train {quoted(each.leg.train)} can reach boundary "
                f"{quoted(each.leg.enters_by or '')} only on track {listed(sorted(arriving), 'or')}"
                f", but can go on only from {listed(usable, 'or')}. Look at permissions.csv, "
                "one_way and work.csv on both sides."
            )
            return
        arriving = {track_at[last] for _, last in ways if last in track_at}
