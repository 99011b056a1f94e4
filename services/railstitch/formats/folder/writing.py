"""Writing the files of a corridor folder, in the earliest format that can hold them."""

from pathlib import Path

from railstitch.formats.folder import fields, later_schema, schema
from railstitch.formats.folder.ends import Ends
from railstitch.formats.folder.opening import has_table
from railstitch.formats.folder.routes import Routes
from railstitch.formats.folder.spelling import Fields, format_needed, write_keys, write_rows
from railstitch.formats.folder.stations import Stations
from railstitch.model.area import Area
from railstitch.model.corridor import Chart
from railstitch.model.layout import TrackKind

_FORMAT_OF_PLATFORMS = 2

_Tables = dict[schema.File, list[Fields]]


def write_chart_files(chart: Chart, folder: Path) -> None:
    boundaries: list[Fields] = [
        {"boundary": each.id, "name": each.name, "area": each.areas[0], "other_area": each.areas[1]}
        for each in chart.boundaries.values()
    ]
    classes = list(map(fields.class_fields, chart.classes.values()))
    write_rows(folder, schema.BOUNDARIES, boundaries, chart)
    write_rows(folder, schema.CLASSES, classes, chart)
    write_keys(folder, schema.CORRIDOR, vars(chart), format_needed(schema.CLASSES, classes))


def write_area_files(area: Area, folder: Path) -> None:
    """Tables with no rows are written too: they show the columns, and replace older ones."""
    settings = fields.area_fields(area)
    tables = _railway(area) | _trains(area)
    has_platforms = any(track.kind is TrackKind.PLATFORM for track in area.tracks.values())
    version = max(
        _FORMAT_OF_PLATFORMS if has_platforms else 1,
        format_needed(schema.AREA, [settings]),
        *(format_needed(file, rows) for file, rows in tables.items()),
    )
    for file, rows in tables.items():
        if file.since <= version:
            write_rows(folder, file, rows, area)
        elif has_table(folder, file):
            (folder / file.name).unlink(missing_ok=True)
    write_keys(folder, schema.AREA, settings, version)


def _railway(area: Area) -> _Tables:
    return {
        schema.NODES: list(map(fields.node_fields, area.nodes.values())),
        schema.TRACKS: list(map(fields.track_fields, area.tracks.values())),
        schema.PERMISSIONS: list(map(fields.permission_fields, area.permissions)),
        schema.CLOSURES: list(map(fields.closure_fields, area.closures)),
        schema.CLASSES: list(map(fields.class_fields, area.classes.values())),
        later_schema.SLOW_ORDERS: [
            {**fields.closure_fields(order), "speed": order.speed} for order in area.slow_orders
        ],
        later_schema.SIGNALS: list(map(fields.signal_fields, area.signalling.signals)),
        later_schema.ROUTES: list(map(fields.route_fields, area.signalling.routes)),
    }


def _trains(area: Area) -> _Tables:
    nodes = area.nodes.values()
    ends = Ends((node.id, node.place, node.gate.boundary if node.gate else None) for node in nodes)
    routes, stations = Routes(area), Stations(area)
    return {
        schema.TRAINS: [fields.leg_fields(leg, ends, routes) for leg in area.legs],
        schema.WORK: [
            {"train": leg.train, "kind": each.kind, "minutes": each.duration, "tracks": each.tracks}
            for leg in area.legs
            for each in leg.work
        ],
        later_schema.TIMETABLE: [
            fields.call_fields(leg, number, stations)
            for leg in area.legs
            for number in range(len(leg.calls))
        ],
        later_schema.PATHS: [
            {"train": leg.train, "tracks": path.tracks, "cost": path.cost or None}
            for leg in area.legs
            for path in leg.paths
        ],
        later_schema.FORMATIONS: list(map(fields.formation_fields, area.formations)),
    }
