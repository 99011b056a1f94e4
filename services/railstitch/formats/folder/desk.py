"""One area's folder, read with no knowledge of the rest of the corridor."""

from dataclasses import dataclass, replace
from pathlib import Path

from railstitch.formats.folder import schema
from railstitch.formats.folder.chart import read_classes
from railstitch.formats.folder.layout import read_layout
from railstitch.formats.folder.legs import ReadLeg
from railstitch.formats.folder.opening import open_settings, open_table
from railstitch.formats.folder.restrictions import read_closures, read_permissions
from railstitch.formats.folder.trains import check_trains, check_work, read_legs
from railstitch.formats.mistakes import Mistakes
from railstitch.formats.rows import Row, Table
from railstitch.model.area import Area


@dataclass(frozen=True)
class AreaFiles:
    """An area, and the rows that it came from, for the checks across folders to blame."""

    area: Area
    """Whole only if no mistake was noted."""
    legs: dict[str, ReadLeg]
    settings: Row
    nodes: Table
    trains: Table
    permissions: Table


def read_area_files(folder: Path, mistakes: Mistakes) -> AreaFiles:
    """Raises InputError if area.toml is unreadable or too new; other mistakes are noted."""
    settings = open_settings(folder, schema.AREA, mistakes)

    def table(file: schema.File) -> Table:
        return open_table(folder, file, mistakes, settings.get("time_zone", "UTC"))

    nodes, tracks = table(schema.NODES), table(schema.TRACKS)
    area = _bare_area(settings, nodes, tracks)
    if tracks.legible and not tracks.rows:
        mistakes.add(tracks.file, "an area needs at least one track. Add a row.")
    trains, track_names = table(schema.TRAINS), tracks.names("track")
    check_trains(trains, nodes, track_names)
    work, permissions = table(schema.WORK), table(schema.PERMISSIONS)
    check_work(work, trains.names("train"), track_names)
    area = replace(
        area,
        permissions=read_permissions(permissions, trains.names("train"), track_names),
        closures=read_closures(table(schema.CLOSURES), track_names),
        classes=read_classes(table(schema.CLASSES)),
    )
    # On a faulty layout every train would seem to have no route.
    routable = nodes.sound and tracks.sound and bool(tracks.rows) and permissions.sound
    legs = read_legs(trains, work, area) if routable else {}
    area = replace(area, legs=tuple(each.leg for each in legs.values()))
    return AreaFiles(area, legs, settings, nodes, trains, permissions)


def _bare_area(settings: Row, node_table: Table, track_table: Table) -> Area:
    nodes, tracks = read_layout(node_table, track_table)
    return Area(
        id=settings["id"],
        name=settings.get("name", settings["id"]),
        kind=settings["kind"],
        time_zone=settings["time_zone"],
        units=settings["units"],
        start=settings.get("start", 0),
        separation=settings["separation_minutes"],
        nodes=nodes,
        tracks=tracks,
        legs=(),
    )
