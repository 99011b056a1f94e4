"""A timetable folder: the input of every step, and its output."""

from dataclasses import replace
from pathlib import Path

from railstitch.formats.folder.opening import open_table
from railstitch.formats.folder.schema import File
from railstitch.formats.gtfs.publication import read_publication, write_publication
from railstitch.formats.habits import Habits
from railstitch.formats.mistakes import Mistakes, refusal
from railstitch.formats.rows import Names, Row, Table
from railstitch.formats.settings import read_settings, write_settings
from railstitch.formats.suburban import schema
from railstitch.formats.suburban.network import read_empty_runs, read_lines, read_stations
from railstitch.formats.suburban.patterns import read_patterns
from railstitch.formats.suburban.services import check_fixed_links, read_demand, read_services
from railstitch.formats.suburban.times import read_times
from railstitch.formats.suburban.writing import write_tables
from railstitch.model.suburban.network import Network
from railstitch.model.suburban.services import Service, Timetable


def is_timetable(path: Path) -> bool:
    return (path / schema.SETTINGS.name).is_file()


def read_timetable(folder: Path, *, with_times: bool = True) -> Timetable:
    """Demand in aggregate comes back as services. Raises InputError with every mistake found.

    Without times, times.csv is not opened, so it need not suit the other tables.
    """
    if not is_timetable(folder):
        cause = f"this is not a timetable folder. Name a folder that has a {schema.SETTINGS.name}."
        raise refusal(folder, cause)
    mistakes = Mistakes()
    settings = read_settings(
        folder / schema.SETTINGS.name, schema.SETTINGS.columns, schema.VERSION, mistakes
    )
    network, stations, patterns = _read_network(settings)
    services, names = _read_services(settings, stations, patterns)
    timings = {}
    if with_times:
        timings = read_times(_open(schema.TIMES, settings), network, services, names)
    mistakes.raise_any()
    for name, service in services.items():
        rake_type = service.rake_type or network.patterns[service.pattern].rake_type
        services[name] = replace(service, rake_type=rake_type, timings=timings.get(name, ()))
    return Timetable(network=network, services=services, day=settings["day"])


def write_timetable(timetable: Timetable, folder: Path) -> None:
    """Write a folder that reads back as this timetable. Files that are not ours stay."""
    network = timetable.network
    write_tables(timetable, folder)
    write_publication(network.publication, folder)
    settings = {"name": network.name, "time_zone": network.time_zone}
    if timetable.day:
        settings["day"] = timetable.day.isoformat()
    write_settings(folder / schema.SETTINGS.name, schema.VERSION, settings)


def _open(file: File, settings: Row) -> Table:
    return open_table(settings.file.parent, file, settings.mistakes, habits=Habits.of(settings))


def _read_network(settings: Row) -> tuple[Network, Names, Names]:
    """With the names of its stations and patterns, which count faulty rows too."""
    folder = settings.file.parent
    station_rows, line_rows, pattern_rows, run_rows = (
        _open(file, settings)
        for file in (schema.STATIONS, schema.LINES, schema.PATTERNS, schema.EMPTY_RUNS)
    )
    stations, names = read_stations(station_rows), station_rows.names("station")
    network = Network(
        name=settings.get("name", folder.resolve().name),
        time_zone=settings.get("time_zone", "UTC"),
        stations=stations,
        lines=read_lines(line_rows, names),
        patterns=read_patterns(pattern_rows, stations, names, line_rows),
        empty_runs=read_empty_runs(run_rows, names),
        publication=read_publication(folder, settings.mistakes),
    )
    return network, names, pattern_rows.names("pattern")


def _read_services(
    settings: Row, stations: Names, patterns: Names
) -> tuple[dict[str, Service], Names]:
    single, demand = _open(schema.SERVICES, settings), _open(schema.DEMAND, settings)
    if all(each.legible and not each.file.exists() for each in (single, demand)):
        settings.mistakes.add(single.file, f"there is no such file. Add it, or {demand.file.name}.")
    names = single.names("service")
    services = read_services(single, patterns, stations) | read_demand(demand, patterns, names)
    all_known = names.known is not None and demand.sound
    known = (names.known or {}) | dict.fromkeys(services)
    names = replace(names, known=known if all_known else None)
    check_fixed_links(single, names)
    return services, names
