"""The files beside this one open with the meaning that they had. See README.md."""

from datetime import date
from pathlib import Path

from railstitch.checks.corridor import check_corridor
from railstitch.cli.briefing.stored import read_briefing
from railstitch.formats.corridor import read_corridor
from railstitch.formats.plan import read_plan
from railstitch.formats.suburban.folder import read_timetable
from railstitch.runtime.data_folder import read_site
from tests.railways import clock

HERE = Path(__file__).parent


def test_the_briefing_of_format_1_still_tells_of_its_plan():
    corridor = read_corridor(HERE / "format1" / "corridor")
    cost = check_corridor(corridor, read_plan(HERE / "format1" / "plan.json")).cost

    briefing = read_briefing(HERE / "results1")

    first = briefing.lineups[0].crossings[0]
    assert (briefing.time_zone, first.train, first.time) == (
        "America/Chicago",
        "Z1",
        clock("00:12", 1),
    )
    assert {each.train for each in briefing.delays} == {"Z1", "007/1", "007/2"}
    assert sum(each.cost for each in briefing.delays) == round(100 * cost)


def test_the_timetable_folder_of_format_1_keeps_its_meaning():
    timetable = read_timetable(HERE / "timetable1")

    network = timetable.network
    assert (network.time_zone, timetable.day) == ("Asia/Kolkata", date(2026, 2, 4))
    assert (len(network.stations), len(network.lines), len(network.patterns)) == (8, 18, 6)
    assert (network.stations["HBR"].name, network.lines["JCT-MIL"].headway) == ("Harbour", 180)
    assert len(timetable.services) == 96 + 4  # By demand, and by name.
    school = timetable.services["school-down"]
    assert (school.pattern, school.wanted) == ("slow-down", (7 * 60 + 35) * 60)


def test_the_data_folder_of_format_1_keeps_its_addresses():
    site = read_site(HERE)

    assert (site.corridor, site.clock, site.start) == ("Test corridor", "reports", 1772460000)
    assert (site.first_port, site.areas["Y"]) == (7400, "127.0.0.1:7402")
