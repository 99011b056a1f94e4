"""The files at the root of a corridor folder."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from railstitch.formats.folder import schema
from railstitch.formats.folder.classes import read_classes
from railstitch.formats.folder.opening import open_settings, open_table
from railstitch.formats.habits import Habits
from railstitch.formats.mistakes import Mistakes, quoted
from railstitch.formats.rows import Names, Row, Table
from railstitch.model.corridor import Boundary, Chart


@dataclass(frozen=True)
class ChartFiles:
    chart: Chart
    """Whole only if no mistake was noted."""
    boundaries: Table
    classes: Table


def read_chart_files(folder: Path, mistakes: Mistakes) -> ChartFiles:
    settings = open_settings(folder, schema.CORRIDOR, mistakes)
    areas = _areas(settings)
    boundaries = open_table(folder, schema.BOUNDARIES, mistakes, habits=Habits.of(settings))
    classes = open_table(folder, schema.CLASSES, mistakes, habits=Habits.of(settings))
    known_areas = Names(schema.CORRIDOR.name, dict.fromkeys(areas) or None)
    chart = Chart(
        name=settings["name"],
        time_zone=settings["time_zone"],
        units=settings["units"],
        areas=areas,
        boundaries=_boundaries(boundaries, known_areas),
        classes=read_classes(classes),
    )
    return ChartFiles(chart, boundaries, classes)


def _areas(settings: Row) -> tuple[str, ...]:
    areas = settings.get("areas", ())
    for area, count in Counter(area.casefold() for area in areas).items():
        if count > 1:
            settings.refuse(
                f"areas has {quoted(area)} {count} times. List each area once, under ids that "
                "differ by more than capitals."
            )
    return tuple(dict.fromkeys(areas))


def _boundaries(table: Table, areas: Names) -> dict[str, Boundary]:
    table.refuse_repeats("boundary {}", "boundary")
    for row in table:
        areas.require(row, "the boundary joins area", row["area"])
        areas.require(row, "the boundary joins area", row["other_area"])
        if row["area"] is not None and row["area"] == row["other_area"]:
            row.refuse(f"the boundary joins {quoted(row['area'])} to itself. Name two areas.")
    return {
        row["boundary"]: Boundary(
            id=row["boundary"],
            name=row.get("name", row["boundary"]),
            areas=(row["area"], row["other_area"]),
        )
        for row in table
        if row.sound
    }
