"""A RAS folder as a corridor of one territory."""

from dataclasses import replace
from pathlib import Path

from railstitch.formats.folder.opening import open_table, table_files
from railstitch.formats.folder.schema import File
from railstitch.formats.mistakes import Mistakes
from railstitch.formats.ras import rules, schema
from railstitch.formats.ras.arcs import mileposts_of, read_arcs
from railstitch.formats.ras.places import nodes_of
from railstitch.formats.ras.restrictions import check_windows, closures_of, unpreferred_tracks
from railstitch.formats.ras.trains import check_trains, legs_of
from railstitch.formats.rows import Table
from railstitch.model.area import Area, AreaKind
from railstitch.model.corridor import Chart, Corridor
from railstitch.model.layout import Node, Track
from railstitch.model.units import Units

_ID = "RAS"
_NAME = "RAS territory"


def has_ras_files(folder: Path) -> bool:
    return any(table_files(folder, file) for file in schema.FILES)


def read_ras(folder: Path) -> Corridor:
    """Costs are in dollars. Raises InputError with every mistake found."""
    mistakes = Mistakes()
    nodes, arcs, types, trains, schedule, windows = (
        _open(folder, file, mistakes) for file in schema.FILES
    )
    nodes.refuse_repeats("node {}", "node_id")
    check_trains(trains, schedule, nodes.names("node_id"))
    check_windows(windows, nodes.names("node_id"))
    mileposts = mileposts_of(nodes)
    tracks = read_arcs(arcs, types, nodes.names("node_id"), mileposts, trains)
    if arcs.legible and not arcs.rows:
        mistakes.add(arcs.file, "a territory needs at least one arc. Add a row.")
    # On a faulty layout every train would seem to have no route.
    if not (nodes.sound and arcs.sound and arcs.rows):
        raise mistakes.error()
    area = _bare_area(nodes_of(nodes, tracks, mileposts), tracks)
    area = replace(
        area,
        permissions=unpreferred_tracks(area, arcs),
        closures=closures_of(windows, area),
        legs=legs_of(trains, schedule, area),
    )
    mistakes.raise_any()
    chart = Chart(
        name=area.name,
        time_zone=area.time_zone,
        units=area.units,
        areas=(area.id,),
        boundaries={},
        classes=area.classes,
    )
    return Corridor(chart=chart, areas={area.id: area})


def _open(folder: Path, file: File, mistakes: Mistakes) -> Table:
    if file.optional or table_files(folder, file):
        return open_table(folder, file, mistakes)
    mistakes.add(folder / file.name.lower(), "there is no such file. A RAS folder needs one.")
    return Table(folder / file.name.lower(), legible=False)


def _bare_area(nodes: dict[str, Node], tracks: dict[str, Track]) -> Area:
    return Area(
        id=_ID,
        name=_NAME,
        kind=AreaKind.TERRITORY,
        time_zone="UTC",
        units=Units.IMPERIAL,
        start=rules.START,
        separation=rules.SEPARATION,
        nodes=nodes,
        tracks=tracks,
        legs=(),
        classes=rules.CLASSES,
        rules=rules.RULEBOOK,
    )
