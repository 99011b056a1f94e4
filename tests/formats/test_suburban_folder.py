import shutil
from dataclasses import replace

import pytest

from railstitch.examples import SUBURBAN
from railstitch.formats.suburban.cells import parse_clock
from railstitch.formats.suburban.folder import is_timetable, read_timetable, write_timetable
from railstitch.model.errors import InputError
from railstitch.model.suburban.services import Timing

TIMES = "service,station,arrive,depart,platform\n"
DEMAND = "demand,pattern,count,from,to,window_min\n"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(SUBURBAN, tmp_path / "in")


def edit(folder, name, old, new):
    """With no `old`, the file is written anew."""
    path = folder / name
    text = path.read_text() if old else ""
    assert old in text
    path.write_text(text.replace(old, new, 1))


def mistakes(folder):
    with pytest.raises(InputError) as caught:
        read_timetable(folder)
    return [str(each).removeprefix(f"{folder}/") for each in caught.value.mistakes]


def test_the_example_is_read_in_seconds():
    table = read_timetable(SUBURBAN)

    network, school = table.network, table.services["school-down"]
    assert len(table.services) == 100
    assert network.stations["HBR"].platforms == ("1", "2", "3", "4")
    assert (network.stations["HBR"].turnaround, network.stations["MKT"].stabling) == (240, 0)
    assert network.lines["JCT-MIL"].forks == ("JCT-AIR",)
    assert [stop.halts for stop in network.patterns["fast-up"].stops].count(False) == 1
    assert (school.wanted, school.next_service, school.rake_type) == (27_300, "school-up", "12-car")


def test_twelve_trains_in_an_hour_are_five_minutes_apart(folder):
    edit(folder, "demand.csv", "", DEMAND + "F,fast-down|slow-down,12,23:30,24:30,\n")

    made = [each for name, each in read_timetable(folder).services.items() if name[0] == "F"]

    assert [each.wanted for each in made] == list(range(84_600, 88_200, 300))
    assert [each.pattern for each in made[:3]] == ["fast-down", "slow-down", "fast-down"]
    assert (made[0].id, made[0].earliest, made[0].latest) == ("F-01", 84_450, 84_750)


@pytest.mark.parametrize(
    ("cells", "window"),
    [
        ("08:00,,,", "08:00 08:00 08:00"),
        ("08:00,,,1.5", "07:58:30 08:00 08:01:30"),
        (",18:20,18:26,", "18:20 18:23 18:26"),
        ("25:00,,25:10,", "25:00 25:00 25:10"),
        ("00:01,,,3", "-00:02 00:01 00:04"),
    ],
)
def test_a_window_may_be_given_in_several_ways(folder, cells, window):
    header = "service,pattern,wanted,earliest,latest,window_min"
    edit(folder, "services.csv", "", f"{header}\nX,slow-up,{cells}\n")

    service = read_timetable(folder).services["X"]

    assert [service.earliest, service.wanted, service.latest] == [*map(parse_clock, window.split())]


def test_the_only_line_between_two_stations_need_not_be_named(folder):
    edit(folder, "patterns.csv", "MIL,MIL-LAK", "MIL,")

    assert read_timetable(folder) == read_timetable(SUBURBAN)


def test_what_is_written_reads_back_the_same_and_writes_the_same_bytes(folder, tmp_path):
    table = read_timetable(folder)
    timings = tuple(
        Timing(station=stop.station, arrive=time, depart=time + 7, platform=platform)
        for stop, time, platform in zip(
            table.network.patterns["slow-up"].stops,
            (-30, 86_399, 90_001, 95_000),
            ("5", None, "2", "1"),
            strict=True,
        )
    )
    placed = replace(
        table.services["school-up"],
        id="=चर्चगेट, 007",
        timings=timings,
        rake="-R1",
        rake_type="15-car",
        empty_from="DEP",
        empty_to="JCT",
    )
    table = replace(table, services={**table.services, placed.id: placed})

    write_timetable(table, folder)
    write_timetable(read_timetable(folder), tmp_path / "again")

    assert read_timetable(folder) == table
    assert "\n=" not in (folder / "services.csv").read_text()
    for path in (tmp_path / "again").iterdir():
        assert path.read_bytes() == (folder / path.name).read_bytes()


@pytest.mark.parametrize(
    ("name", "old", "new", "row", "cause"),
    [
        ("timetable.toml", "format = 1", "format = 2", 8, "Upgrade Railstitch"),
        ("timetable.toml", "2026-02-04", '"Monday"', 11, "is not a date"),
        ("stations.csv", "Mill,2,", "Mill,0,", 6, "platform_count is 0"),
        ("stations.csv", "10.025,70.004", "10.025,", 3, "both latitude and longitude"),
        ("stations.csv", "10.025", "100.025", 3, "from -90 to 90"),
        ("stations.csv", "6,4,3", "6,-4,3", 2, "must be from 0"),
        ("stations.csv", "turnaround_min", "turnaround", 1, "needs its unit"),
        ("lines.csv", "MIL,LAK,6", "MIL,LAKE,6", 15, 'Did you mean "LAK"?'),
        ("lines.csv", "5,3,JCT-AIR,", "5,3,MIL-LAK,", 14, "share no track there"),
        ("lines.csv", "5,3,JCT-AIR,", "5,3,JCT-MIL,", 14, "itself"),
        ("patterns.csv", "HBR,HBR-MKT-slow", "HBR,", 2, "several lines run"),
        ("patterns.csv", "HBR,HBR-MKT-slow", "HBR,MIL-LAK", 2, "does not run from"),
        ("patterns.csv", "slow-down,JCT", "slow-down,DEP", 4, "no line runs"),
        ("patterns.csv", "slow-down,JCT,", "slow-down,JCT,JCT-MIL", 5, "last station"),
        ("patterns.csv", "30,90,,1,", "90,30,,1,", 3, "less than least_dwell"),
        ("patterns.csv", "30,90,,1,", "30,90,,7,", 3, 'has no platform "7"'),
        ("patterns.csv", "30,90,,1,", "30,90,,1|1,", 3, "listed twice"),
        ("patterns.csv", "30,90,,1,", "30,90,,1,9-car", 3, "Give it once"),
        ("empty_runs.csv", "DEP,MIL", "MIL,DEP", 3, "already in row 2"),
        ("services.csv", "07:35,", "7.35,", 4, "is not a time of day"),
        ("services.csv", "07:35,", "07:45,", 4, "outside the window"),
        ("services.csv", "07:30,07:40", "23:55,00:05", 4, "Count on past midnight"),
        ("services.csv", "07:35,07:30", ",", 4, "has no start"),
        ("services.csv", "40,school-up", "40,school-upp", 4, 'Did you mean "school-up"?'),
        ("services.csv", "40,school-up", "40,first-down", 4, "One rake runs a service"),
        ("services.csv", "08:05,,", "08:05,school-down,", 4, "lead back to it"),
        ("demand.csv", "4,06:00,07:00", "4,23:00,01:00", 2, "Count on past midnight"),
        ("demand.csv", "4,06:00", "4.5,06:00", 2, "whole number"),
        ("demand.csv", "12,07:00", "100000,07:00", 3, "passes the limit"),
        ("times.csv", "", TIMES + "AD-1,HBR,,06:00,\n", 2, "has times for 1"),
        ("times.csv", "", TIMES + "AD-1,MKT,,06:00,\n", 2, 'has "HBR" here, not "MKT"'),
        ("times.csv", "", TIMES + "AD-9,HBR,,06:00,\n", 2, "does not have"),
    ],
)
def test_a_slip_is_blamed_once_on_its_own_row(folder, name, old, new, row, cause):
    edit(folder, name, old, new)

    (mistake,) = mistakes(folder)

    assert mistake.startswith(f"{name}, row {row}: ")
    assert cause in mistake


def test_the_mistakes_of_all_files_come_together(folder):
    edit(folder, "lines.csv", "MIL,LAK,6", "MIL,LAK,six")
    edit(folder, "services.csv", "first-up,fast-up", "AU-3,fast-upp")

    places = [each.partition(":")[0] for each in mistakes(folder)]

    assert places == ["lines.csv, row 15", "services.csv, row 2", "demand.csv, row 13"]


def test_a_misnamed_table_is_not_overlooked(folder):
    (folder / "demand.csv").rename(folder / "demands.csv")

    assert "would not be read" in mistakes(folder)[0]


def test_there_must_be_services_or_demand(folder):
    (folder / "demand.csv").unlink()
    (folder / "services.csv").unlink()

    assert mistakes(folder) == ["services.csv: there is no such file. Add it, or demand.csv."]


def test_another_folder_is_not_a_timetable(tmp_path):
    assert not is_timetable(tmp_path)
    assert "timetable.toml" in mistakes(tmp_path)[0]


def test_a_duration_is_read_by_the_decimal_mark_that_the_others_show(folder):
    edit(folder, "empty_runs.csv", "", "from;to;run_time_s\nHBR;MKT;1,200\nMKT;HBR;90.0\n")

    assert [run.run_time for run in read_timetable(folder).network.empty_runs] == [1200, 90]
