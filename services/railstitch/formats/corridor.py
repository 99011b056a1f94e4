"""A corridor folder: the corridor's own files, and one folder for each area."""

from pathlib import Path

from railstitch.formats.folder.agreement import check_area_fits, check_boundaries
from railstitch.formats.folder.chart import read_chart_files
from railstitch.formats.folder.desk import read_area_files
from railstitch.formats.folder.journeys import check_journeys
from railstitch.formats.folder.schema import check_area_id
from railstitch.formats.folder.writing import write_area_files, write_chart_files
from railstitch.formats.mistakes import Mistakes
from railstitch.model.corridor import Chart, Corridor


def read_chart(folder: Path) -> Chart:
    """Read the files at the root, and no area's. Raises InputError with every mistake found."""
    mistakes = Mistakes()
    root = read_chart_files(folder, mistakes)
    mistakes.raise_any()
    return root.chart


def read_corridor(folder: Path) -> Corridor:
    """Read every area and check that they agree. Raises InputError with every mistake found."""
    mistakes = Mistakes()
    root = read_chart_files(folder, mistakes)
    areas = {}
    for area in root.chart.areas:
        with mistakes.noting(folder / area):
            areas[area] = read_area_files(folder / area, mistakes)
            check_area_fits(area, areas[area], root)
    check_boundaries(root, areas)
    check_journeys(root.chart, areas)
    mistakes.raise_any()
    return Corridor(chart=root.chart, areas={area: files.area for area, files in areas.items()})


def write_chart(chart: Chart, folder: Path) -> None:
    """Write the files at the root. Raises InputError for an area id that no folder could have."""
    _check_area_ids(chart, folder)
    write_chart_files(chart, folder)


def write_corridor(corridor: Corridor, folder: Path) -> None:
    """Write a folder that reads back as this corridor. Files that are not ours stay."""
    _check_area_ids(corridor.chart, folder)
    for area in corridor.chart.areas:
        write_area_files(corridor.areas[area], folder / area)
    write_chart_files(corridor.chart, folder)


def _check_area_ids(chart: Chart, folder: Path) -> None:
    mistakes = Mistakes()
    for area in chart.areas:
        with mistakes.noting(folder, "area"):
            check_area_id(area)
    mistakes.raise_any()
