"""The sample of format 2, which conftest.py draws. Like all samples, it is never edited."""

import re

from railstitch.checks.corridor import check_corridor
from railstitch.formats.corridor import read_corridor
from railstitch.formats.plan import read_plan
from railstitch.model.layout import Direction, Permission, SlowOrder
from railstitch.model.rulebook import Clearance, Rulebook
from railstitch.model.signalling import Release, Route, Signal
from railstitch.model.timetable import Call, Formation, Path
from railstitch.model.trains import USUAL_CALL_COSTS
from tests.railways import clock


def passages(samples, train):
    plan = read_plan(samples.with_name("format2") / "plan.json")
    return next(m.passages for m in plan.movements if (m.train, m.area) == (train, "line"))


def test_the_freight_rules_keep_their_meaning(branch):
    corridor = branch.read()
    line, (regional, shuttle, freight) = corridor.areas["line"], corridor.chart.classes.values()
    train = branch.leg("line", "F5")

    assert line.rules == Rulebook(
        clearance=Clearance.HEAD,
        horizon=clock("06:00", 1),
        long_trains_in_sidings=False,
        heavy_tons_per_brake=100,
        heavy_keeps_main_against=frozenset({"shuttle"}),
        relief_crew_cost=50000,
    )
    assert line.tracks["ab"].blocks == 3
    assert line.permissions == (Permission(track="b1", train_class="freight", hourly_cost=5000),)
    assert line.slow_orders == (
        SlowOrder(track="bc", speed=20, start=clock("11:00"), end=clock("15:00"), reason="Tamping"),
    )
    assert (train.speed_factor, train.hazmat, train.tons_per_brake) == (0.75, True, 125)
    assert train.crew_limit == clock("14:00")
    assert (freight.late_grace, freight.early_grace) == (1800, 900)
    assert (freight.early_cost, freight.stop_cost, freight.call_costs) == (2000, 10000, ())
    assert regional.call_costs == ((120, 12000), (300, 60000))
    assert shuttle.call_costs == USUAL_CALL_COSTS


def test_the_station_keeps_its_meaning(branch):
    town = branch.read().areas["town"]
    arriving, leaving, later = town.legs

    assert town.tracks["to2"].circuit == "points"
    assert town.signalling.release is Release.ROUTE
    assert town.signalling.signals[0] == Signal(
        id="H", track="approach", direction=Direction.FORWARD, safety_zone=("to1",), safety_time=30
    )
    assert not town.signalling.signals[2].may_wait
    assert town.signalling.routes[1] == Route(
        id="H-1", tracks=("to1", "p1"), direction=Direction.FORWARD, release=Release.SECTIONAL
    )
    assert town.formations == (
        Formation(track="p1", arriving=("R7/1",), leaving=("R8",), duration=360),
    )
    assert (arriving.ends_on, arriving.destinations) == ("p1", {"p1_e"})
    assert (leaving.starts_on, leaving.origins, leaving.direction) == ("p1", {"p1_e"}, "reverse")
    assert (leaving.braking, leaving.starting) == (30, 45)
    assert later.paths[0] == Path(tracks=("approach", "to1", "p1"), cost=300)


def test_the_stored_plan_passes_the_check(branch, samples):
    assert check_corridor(branch.read(), read_plan(samples.with_name("format2") / "plan.json")).ok
    assert [each.speed_limit for each in passages(samples, "F5")[-3:]] == [None, 20, None]


def test_a_stop_of_zero_minutes_and_no_stop_stay_different(branch, samples):
    stopping, passing = passages(samples, "R7/1")[1], passages(samples, "R7/2")[1]

    assert branch.leg("line", "R7/1").calls[0].stop == 0
    assert branch.leg("line", "R7/2").calls[0].stop is None
    assert (stopping.stops, stopping.leave - stopping.arrive) == (True, 0)
    assert (passing.stops, passing.leave - passing.arrive) == (False, 0)


def test_a_train_that_calls_at_a_b_c_b_has_separate_times_at_b(branch):
    shuttle = branch.leg("line", "S1")

    assert shuttle.direction is Direction.FORWARD
    assert [(call.at, call.reverses) for call in shuttle.calls] == [
        ("A", False),
        ("B", False),
        ("C", True),
        ("B", False),
    ]
    assert shuttle.calls[1] == Call(
        at="B",
        tracks=frozenset({"b1", "b2"}),
        arrival=clock("08:11"),
        departure=clock("08:12"),
        stop=60,
        platform="b2",
        change_cost=500,
    )
    assert (shuttle.calls[3].tracks, shuttle.calls[3].arrival) == ({"b1"}, clock("08:31"))


def test_one_number_at_midnight_and_at_night_is_two_trains_with_their_own_calls(branch):
    assert [call.at for call in branch.leg("line", "R7/1").calls] == ["A", "B"]
    assert [call.arrival for call in branch.leg("line", "R7/2").calls] == [clock("23:05")]


def test_two_stations_with_one_name_are_never_merged(branch):
    nodes, calls = branch.read().areas["line"].nodes, branch.leg("line", "S1").calls

    assert nodes["b_e"].name == nodes["c_e"].name == "Newton"
    assert (calls[1].tracks, calls[2].tracks) == ({"b1", "b2"}, {"c1"})

    branch.edit("line/timetable.csv", "S1,,C", "S1,,Newton")

    assert 'the call is at "Newton", which nodes.csv does not have' in branch.mistake()


def test_a_train_that_passes_is_timed_at_the_platforms_or_alongside_but_not_before(branch):
    branch.edit("line/nodes.csv", "b_w,B", "b_home,B,,8,\nb_w,B")
    branch.edit("line/tracks.csv", "ab,a_e,b_w", "neck,b_home,b_w,main,300,60,\nab,a_e,b_home")

    assert branch.leg("line", "R7/1").calls[1].tracks == {"b1", "b2", "b_main"}


def test_a_call_at_a_node_is_on_the_tracks_that_lead_there(branch):
    branch.add("line/timetable.csv", "F5,,b_w,,,,,,,", "R8,,b_e,,,,,,,")

    assert branch.leg("line", "F5").calls[0].tracks == {"ab"}
    assert branch.leg("line", "R8").calls[0].tracks == {"bc"}


def test_a_train_that_reverses_may_leave_where_it_entered(branch):
    branch.edit("line/trains.csv", "W,b_w", "W,W")

    assert branch.leg("line", "S1").destinations == {"W"}


def test_a_path_that_is_barred_for_the_day_may_stay_listed_beside_an_open_one(branch):
    branch.write("town/permissions.csv", "track,allowed\np2,no\n")

    assert len(branch.leg("town", "R7/2").paths) == 2


def test_trains_may_stand_in_different_blocks_of_one_track(branch):
    header = "train,class,length_m,to,on_track,to_go_m\n"
    branch.write(
        "line/trains.csv", header + "X,freight,500,c_e,ab,1500\nY,freight,500,c_e,ab,2000\n"
    )
    for file in (
        "line/timetable.csv",
        "town/timetable.csv",
        "town/paths.csv",
        "town/formations.csv",
    ):
        (branch.path / file).unlink()
    branch.write("town/trains.csv", header)

    assert branch.leg("line", "Y").position.track == "ab"

    branch.edit("line/trains.csv", "1500", "1501")

    assert 'row 3: train "Y" stands on a block of "ab", and so does "X"' in branch.mistake()


def test_a_folder_of_format_1_may_keep_files_of_its_own_under_the_later_names(folder):
    before = folder.read()
    folder.write("west/timetable.csv", "shift,dispatcher\nnight,Ames\n")
    folder.write("west/signals.xlsx", "")

    assert folder.read() == before


def test_a_later_table_is_not_overlooked_in_a_folder_of_format_1(folder):
    folder.write("west/timetable.csv", "train,at\nZ1,birch\n")

    assert re.match("west/timetable.csv: .* Set format = 2 in area.toml", folder.mistake())


def test_the_example_in_the_manual_opens(pytestconfig, tmp_path):
    manual = (pytestconfig.rootpath / "docs" / "format-timetables.md").read_text(encoding="utf-8")
    for name, text in re.findall(r"^`(\S+)`\n```\w+\n(.*?)```", manual, re.MULTILINE | re.DOTALL):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)

    area = read_corridor(tmp_path).areas["branch"]

    assert [leg.direction for leg in area.legs] == ["forward", "reverse", "forward"]
    assert all((area.slow_orders, area.signalling.routes, area.formations, area.legs[2].paths))
