"""trains.csv and work.csv."""

from collections.abc import Iterable, Mapping

from railstitch.formats.folder.demands import Demands
from railstitch.formats.folder.ends import Ends
from railstitch.formats.folder.legs import ReadLeg, read_leg
from railstitch.formats.folder.positions import blocks_under
from railstitch.formats.folder.routes import Routes
from railstitch.formats.folder.runs import name_runs
from railstitch.formats.folder.stations import Stations
from railstitch.formats.mistakes import Misread, quoted
from railstitch.formats.rows import Names, Row, Table
from railstitch.model.area import Area
from railstitch.model.layout import Track


def check_trains(trains: Table, nodes: Table, tracks: Names) -> None:
    """Check what needs no route, and add to each row the nodes and boundaries that it means."""
    name_runs(trains)
    trains.refuse_repeats("train {}", "train", remedy="If these are two trains, give each a run.")
    ends = Ends((r["node"], r.get("place", r["node"]), r["boundary"]) for r in nodes if r["node"])
    for row in trains:
        train = f"train {quoted(row['train'])}" if row["train"] else "the train"
        if row.sound:
            _check_start(row, train)
        for track in (row["on_track"], *row.get("tail_tracks", ())):
            tracks.require(row, f"{train} is on track", track)
        if nodes.legible:
            _resolve(row, "from", ("origins", "enters_by"), f"{train} enters at", ends, nodes)
            _resolve(row, "to", ("destinations", "leaves_by"), f"{train} leaves at", ends, nodes)


def check_work(work: Table, trains: Names, tracks: Names) -> None:
    name_runs(work)
    work.refuse_repeats("this kind of work for train {}", "train", "kind")
    for row in work:
        trains.require(row, "the work is for train", row["train"])
        for track in row.get("tracks", ()):
            tracks.require(row, "the work is on track", track)


def read_legs(trains: Table, demands: Mapping[str, Demands], area: Area) -> dict[str, ReadLeg]:
    """The legs of the rows that are sound, of the trains in `demands`. The area has all else."""
    routes, stations = Routes(area), Stations(area)
    found = (
        read_leg(row, demands[row["train"]], routes, stations)
        for row in trains
        if row.sound and row["train"] in demands
    )
    legs = {each.leg.train: each for each in found if each is not None}
    _refuse_shared_tracks(area, legs.values())
    return legs


def _check_start(row: Row, train: str) -> None:
    """A train either enters at some time, or is on the line already."""
    if (row["from"] is None) == (row["on_track"] is None):
        has = "neither from nor on_track" if row["from"] is None else "both from and on_track"
        row.refuse(f"{train} has {has}. Give from if it is yet to enter, or else on_track.")
    elif row["from"] is not None:
        if row["entry"] is None:
            row.refuse(f"{train} has no entry. Give the time when it is ready or expected.")
        if row["to_go"] or row["tail_tracks"]:
            row.refuse(f"{train} has to_go or tail_tracks, but no on_track. Clear them.")


def _resolve(
    row: Row, column: str, into: tuple[str, str], phrase: str, ends: Ends, nodes: Table
) -> None:
    if row[column] is not None:
        try:
            row.values.update(zip(into, ends.resolve(row[column], nodes.file.name), strict=True))
        except Misread as error:
            row.refuse(f"{phrase} {error}")


def _refuse_shared_tracks(area: Area, legs: Iterable[ReadLeg]) -> None:
    holders: dict[str | tuple[str, int], ReadLeg] = {}
    for each in legs:
        for track, block in blocks_under(area, each.leg):
            holder = holders.setdefault(track.circuit or (track.id, block), each)
            if holder is not each:
                each.row.refuse(_why_not_both(track, each, holder))
                break


def _why_not_both(track: Track, each: ReadLeg, holder: ReadLeg) -> str:
    where = quoted(track.id)
    rule = "A track holds one train: correct a position, or split the track at a node between them."
    if track.circuit is not None:
        where = f"circuit {quoted(track.circuit)}"
        rule = "A circuit holds one train: correct a position."
    elif track.blocks > 1:
        where = f"a block of {where}"
        rule = "A block holds one train: correct a position, or give the track more blocks."
    return (
        f"train {quoted(each.leg.train)} stands on {where}, and so does "
        f"{quoted(holder.leg.train)} in row {holder.row.number}. {rule}"
    )
