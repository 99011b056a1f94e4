"""Results that people have edited, or take on to a step that does not suit them."""

import re
import shutil

import pytest

from tests.timetable_commands.shuttle import shuttle

STATIONS = "station,platform_count,stabling,turnaround_min\n"
NO_SIDINGS_AT_C = STATIONS + "A,2,,4\nB,,,\nC,2,0,4\n"


def written(folder, **tables):
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return folder


def put_at(folder, service, station, platform):
    times = (folder / "times.csv").read_text(encoding="utf-8")
    row = rf"(?m)^({service},{station},[^,]*,[^,]*),.*$"
    changed, count = re.subn(row, rf"\g<1>,{platform}", times)
    assert count == 1
    written(folder, times=changed)


@pytest.fixture
def mine(built, tmp_path):
    return shutil.copytree(built, tmp_path / "mine")


def test_the_check_says_where_trains_have_no_platform(timetable, mine, tmp_path):
    linked = tmp_path / "linked"
    assert timetable("rakes", written(mine, stations=NO_SIDINGS_AT_C), "--out", linked).status == 1
    assert timetable("platforms", linked, "--json").json["status"] == "infeasible"

    assert 'no platform at "C"' in timetable("check", linked).said


def test_a_platform_where_none_are_listed_does_not_stop_a_corridor(timetable, mine, tmp_path):
    put_at(mine, "D1", "B", "7")
    assert timetable("check", mine).status == 0

    assert timetable("convert", mine, "--to", "corridor", "--out", tmp_path / "out").status == 0


def test_build_drops_rake_links_that_the_times_do_not_suit(timetable, built, tmp_path):
    linked = tmp_path / "linked"
    assert timetable("rakes", built, "--out", linked).status == 0

    answer = timetable("build", linked, "--turnaround", 3600, "--out", tmp_path / "out")

    assert (answer.status, "no longer suit" in answer.said) == (0, True)


def test_the_check_says_where_a_rake_must_stand_at_a_platform(timetable, tmp_path):
    # R1 has ended its day at C and R2 has not begun, while R3 turns at the only platform.
    wishes = written(
        shuttle(tmp_path / "wishes"),
        stations=STATIONS + "A,2,,4\nB,,,\nC,1,1,4\n",
        services="service,pattern,wanted\n"
        "D1,down,08:00\nD2,down,08:20\nU2,up,08:34:30\nU1,up,09:00\n",
    )
    assert timetable("build", wishes, "--out", tmp_path / "out").status == 0
    linked = written(
        tmp_path / "out",
        services="service,pattern,wanted,rake\n"
        "D1,down,08:00,R1\nD2,down,08:20,R3\nU2,up,08:34:30,R3\nU1,up,09:00,R2\n",
    )

    assert "must stand at a platform" in timetable("check", linked).said


def test_going_empty_to_where_it_is_does_not_free_a_platform(timetable, mine):
    # Both rakes are on platform 1 of C from 08:13:30 to 08:20.
    services = (
        "service,pattern,wanted,rake,empty_to\n"
        "D1,down,08:00,R1,{0}\nD2,down,08:03,R2,{0}\nU1,up,08:20,R1,\nU2,up,08:30,R2,\n"
    )
    written(mine, stations=NO_SIDINGS_AT_C, services=services.format(""))
    assert timetable("check", mine).status == 1

    assert timetable("check", written(mine, services=services.format("C"))).status == 1


def test_the_rake_of_a_fixed_link_waits_where_the_next_service_begins(timetable, mine):
    services = (
        "service,pattern,wanted,rake,next_service,empty_from,empty_to\n"
        "D1,down,08:00,R1,U2,,B\nD2,down,08:03,R2,,,\nU1,up,08:20,R2,,,\nU2,up,08:30,R1,,B,\n"
    )

    assert "its rake waits at B" in timetable("check", written(mine, services=services)).said


def test_the_next_command_takes_the_links_of_a_closed_day(timetable, tmp_path):
    # The night's middle is 27:57:45, when the one rake is still turning at A.
    wishes = written(
        shuttle(tmp_path / "wishes"),
        stations=STATIONS + "A,2,0,4\nB,,,\nC,2,,4\n",
        services="service,pattern,wanted\nD1,down,04:00\nU1,up,27:45\n",
    )
    built, linked = tmp_path / "built", tmp_path / "linked"
    assert timetable("build", wishes, "--out", built).status == 0
    assert timetable("rakes", built, "--closed-day", "--out", linked).status == 0

    assert timetable("platforms", linked).status == 0


def test_no_preferences_at_one_station_leaves_the_others_patterns(timetable, mine, tmp_path):
    put_at(mine, "D1", "C", "2")  # It may use only 1.
    out = tmp_path / "out"

    answer = timetable("platforms", mine, "--station", "A", "--no-preferences", "--out", out)

    assert ("may use only 1" in answer.said, out.exists()) == (True, False)


def test_no_result_is_written_beside_a_table_with_a_capital(timetable, tmp_path):
    folder = shuttle(tmp_path / "wishes")
    (folder / "services.csv").rename(folder / "Services.csv")
    assert timetable("build", folder).status == 0

    answer = timetable("build", folder, "--out", folder, "--replace")

    assert (answer.status, "Services.csv" in answer.complained) == (2, True)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (["platforms"], "no times, and are left out"),
        (["convert", "--to", "gtfs"], "leaves out the services that have no times"),
    ],
)
def test_a_later_step_names_the_services_that_it_leaves_out(timetable, tmp_path, command, words):
    wishes = shuttle(tmp_path / "wishes", services=("08:01,10", "08:01,1"))
    assert timetable("build", wishes, "--out", tmp_path / "part").status == 1

    answer = timetable(*command, tmp_path / "part", "--out", tmp_path / "out")

    assert words in answer.said
