"""The model's values as the rows of a corridor folder."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from railstitch.formats import cells
from railstitch.formats.folder import schema
from railstitch.formats.folder.ends import Ends
from railstitch.formats.folder.routes import Routes
from railstitch.formats.quantities import KMH, SPEEDS, Unit, tidy
from railstitch.formats.rows import Column
from railstitch.formats.settings import write_settings
from railstitch.formats.sheets import Value, write_table
from railstitch.formats.times import table_text
from railstitch.model.area import Area
from railstitch.model.corridor import Chart
from railstitch.model.layout import Closure, Node, Permission, Track
from railstitch.model.trains import Leg, TrainClass
from railstitch.model.units import CENTS, MINUTE, Units

_Fields = Mapping[str, Any]
"""One row in the model's units, by column name. What is None or absent stays blank."""


def write_chart_files(chart: Chart, folder: Path) -> None:
    boundaries = (
        {"boundary": each.id, "name": each.name, "area": each.areas[0], "other_area": each.areas[1]}
        for each in chart.boundaries.values()
    )
    _write(folder, schema.BOUNDARIES, boundaries, chart)
    _write(folder, schema.CLASSES, map(_class, chart.classes.values()), chart)
    write_settings(
        folder / schema.CORRIDOR.name,
        schema.FORMAT,
        {
            "name": chart.name,
            "time_zone": chart.time_zone,
            "units": chart.units,
            "areas": chart.areas,
        },
    )


def write_area_files(area: Area, folder: Path) -> None:
    """Tables with no rows are written too: they show the columns, and replace older ones."""
    nodes = area.nodes.values()
    ends = Ends((node.id, node.place, node.gate.boundary if node.gate else None) for node in nodes)
    routes = Routes(area)
    work = (
        {"train": leg.train, "kind": each.kind, "minutes": each.duration, "tracks": each.tracks}
        for leg in area.legs
        for each in leg.work
    )
    _write(folder, schema.NODES, map(_node, nodes), area)
    _write(folder, schema.TRACKS, map(_track, area.tracks.values()), area)
    _write(folder, schema.TRAINS, (_leg(leg, ends, routes) for leg in area.legs), area)
    _write(folder, schema.WORK, work, area)
    _write(folder, schema.PERMISSIONS, map(_permission, area.permissions), area)
    _write(folder, schema.CLOSURES, map(_closure, area.closures), area)
    _write(folder, schema.CLASSES, map(_class, area.classes.values()), area)
    write_settings(
        folder / schema.AREA.name,
        schema.FORMAT,
        {
            "id": area.id,
            "name": area.name,
            "kind": area.kind,
            "time_zone": area.time_zone,
            "units": area.units,
            "start": table_text(area.start, area.time_zone),
            "separation_minutes": tidy(area.separation, MINUTE),
        },
    )


def _class(ranked: TrainClass) -> _Fields:
    return {
        "class": ranked.id,
        "name": ranked.name,
        "priority": ranked.priority,
        "delay_cost_per_hour": ranked.delay_cost,
        "late_cost_per_hour": ranked.late_cost,
    }


def _node(node: Node) -> _Fields:
    return {
        "node": node.id,
        "place": node.place,
        "name": node.name,
        "milepost": node.milepost,
        "boundary": node.gate and node.gate.boundary,
        "boundary_track": node.gate and node.gate.track,
    }


def _track(track: Track) -> _Fields:
    return {
        "track": track.id,
        "from": track.start,
        "to": track.end,
        "kind": track.kind,
        "length": track.length,
        "speed": track.speed,
        "reverse_speed": None if track.reverse_speed == track.speed else track.reverse_speed,
        "one_way": track.one_way,
        "may_wait": track.may_wait,
        "cost": track.cost or None,
    }


def _leg(leg: Leg, ends: Ends, routes: Routes) -> _Fields:
    return {
        "train": leg.train,
        "class": leg.train_class,
        "length": leg.length,
        "max_speed": leg.max_speed,
        "from": ends.spell(leg.origins),
        "to": ends.spell(leg.destinations),
        "entry": leg.entry,
        "projected_exit": leg.projected_exit,
        "want": leg.want,
        "min_dwell_minutes": leg.min_dwell or None,
        "on_track": leg.position and leg.position.track,
        "to_go": leg.position and leg.position.to_go,
        "tail_tracks": leg.position and leg.position.behind,
        "direction": None if routes.directions(leg) == [leg.direction] else leg.direction,
    }


def _permission(rule: Permission) -> _Fields:
    return {
        "track": rule.track,
        "train": rule.train,
        "class": rule.train_class,
        "direction": rule.direction,
        "allowed": rule.allowed,
        "cost": rule.cost,
    }


def _closure(closure: Closure) -> _Fields:
    return {
        "track": closure.track,
        "start": closure.start,
        "end": closure.end,
        "reason": closure.reason,
    }


def _write(folder: Path, file: schema.File, rows: Iterable[_Fields], owner: Area | Chart) -> None:
    rows = list(rows)
    columns: dict[str, Sequence[Value]] = {}
    for column in file.columns:
        values = [row.get(column.name) for row in rows]
        if column.units:
            unit, amounts = _in_tidiest_unit(values, column.units, owner.units)
            columns[f"{column.name}_{unit.suffix}"] = amounts
        else:
            columns[column.name] = [_value(each, column, owner.time_zone) for each in values]
    write_table(folder / file.name, list(columns), zip(*columns.values(), strict=True))


def _in_tidiest_unit(
    amounts: Sequence[float | None], units: Sequence[Unit], system: Units
) -> tuple[Unit, list[Decimal | None]]:
    """A round speed in km/h has no end in mph, so km/h is open to either system."""
    written = (
        (unit, [None if each is None else _tidy(each, unit) for each in amounts])
        for unit in units
        if unit.system is system or unit is KMH
    )
    return min(written, key=lambda pair: sum(len(str(each)) for each in pair[1]))


def _tidy(amount: float, unit: Unit) -> Decimal:
    return tidy(float(amount) if unit in SPEEDS else amount, unit.size)


def _value(value: Any, column: Column, time_zone: str) -> Value:
    if value is None:
        return None
    if column.many:
        return cells.LIST_MARK.join(value if isinstance(value, tuple) else sorted(value))
    if column.read is cells.time:
        return table_text(value, time_zone)
    if column.read is cells.yes_or_no:
        return "yes" if value else "no"
    if column.read is cells.minutes:
        return tidy(value, MINUTE)
    return tidy(value, CENTS) if column.read is cells.money else str(value)
