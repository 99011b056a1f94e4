"""One area's folder, read with no knowledge of the rest of the corridor."""

from dataclasses import dataclass, replace
from pathlib import Path

from railstitch.formats.folder import later_schema, schema
from railstitch.formats.folder.calls import check_timetable
from railstitch.formats.folder.classes import read_classes
from railstitch.formats.folder.demands import demands_by_train
from railstitch.formats.folder.formations import check_formations, read_formations
from railstitch.formats.folder.layout import read_layout
from railstitch.formats.folder.legs import ReadLeg
from railstitch.formats.folder.opening import open_area_table, open_settings
from railstitch.formats.folder.paths import check_paths
from railstitch.formats.folder.restrictions import read_closures, read_permissions, read_slow_orders
from railstitch.formats.folder.rulebook import read_rulebook
from railstitch.formats.folder.signals import check_routes, read_signalling, refuse_blocks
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
    formations: Table


def read_area_files(folder: Path, mistakes: Mistakes) -> AreaFiles:
    """Raises InputError if area.toml is unreadable or too new; other mistakes are noted."""
    settings = open_settings(folder, schema.AREA, mistakes)

    def table(file: schema.File) -> Table:
        return open_area_table(folder, file, settings)

    nodes, tracks = table(schema.NODES), table(schema.TRACKS)
    area = _bare_area(settings, nodes, tracks)
    if tracks.legible and not tracks.rows:
        mistakes.add(tracks.file, "an area needs at least one track. Add a row.")
    trains, track_names = table(schema.TRAINS), tracks.names("track")
    check_trains(trains, nodes, track_names)
    train_names = trains.names("train")
    work, permissions = table(schema.WORK), table(schema.PERMISSIONS)
    check_work(work, train_names, track_names)
    signals, routes = table(later_schema.SIGNALS), table(later_schema.ROUTES)
    refuse_blocks(tracks, signals)
    area = replace(
        area,
        permissions=read_permissions(permissions, train_names, track_names),
        closures=read_closures(table(schema.CLOSURES), track_names),
        classes=read_classes(table(schema.CLASSES)),
        slow_orders=read_slow_orders(table(later_schema.SLOW_ORDERS), track_names),
        signalling=read_signalling(signals, routes, settings, track_names),
    )
    timetable, paths = table(later_schema.TIMETABLE), table(later_schema.PATHS)
    formations = table(later_schema.FORMATIONS)
    check_timetable(timetable, train_names, nodes, track_names)
    check_paths(paths, train_names, track_names)
    check_formations(formations, train_names, track_names)
    legs: dict[str, ReadLeg] = {}
    # On a faulty layout every train would seem to have no route.
    if nodes.sound and tracks.sound and tracks.rows and signals.sound:
        check_routes(routes, area)
        area = replace(area, formations=read_formations(formations, trains, area))
        if permissions.sound and routes.sound:
            demands = demands_by_train(trains, work, timetable, paths, formations)
            legs = read_legs(trains, demands, area)
    area = replace(area, legs=tuple(each.leg for each in legs.values()))
    return AreaFiles(area, legs, settings, nodes, trains, permissions, formations)


def _bare_area(settings: Row, node_table: Table, track_table: Table) -> Area:
    rules = read_rulebook(settings)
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
        rules=rules,
    )
