"""Reversals, formations, calls and slow orders on the train graph."""

from railstitch.console.corridor_graph import corridor_graph
from railstitch.model.area import AreaKind
from railstitch.model.timetable import Call, Formation
from railstitch.model.units import Units
from railstitch.practice.corridor import todays_practice
from tests.briefing.test_rules import slowed
from tests.railways import clock, corridor_of, eastbound, minutes, one_loop, plan_of, with_area
from tests.rules.test_stations import arriving, leaving, station


def graph_of(area):
    railway = corridor_of(area)
    return corridor_graph(railway, todays_practice(railway).plan, {})


def points(train):
    """Minutes from 10:00, and kilometres."""
    return [((time - clock("10:00")) / 60, y / 1000) for time, y in train["lines"][0]]


def turn(**fields):
    formation = Formation(track="p1", arriving=("A1",), leaving=("D1",), duration=minutes(10))
    return station(arriving("A1", "10:00"), leaving("D1"), formations=(formation,), **fields)


def test_a_reversing_train_goes_back_the_way_that_it_came():
    # After 5 minutes at B its other end has 1 km to go to A.
    call = Call(at="B", tracks=frozenset({"main"}), stop=minutes(5), reverses=True)
    shuttle = eastbound("P1", calls=(call,), destinations=frozenset("W"))

    (train,) = graph_of(one_loop(shuttle))["trains"]

    assert points(train) == [(0, 0), (10, 10), (12, 12), (17, 12), (18, 10), (28, 0)]
    stop = next(each for each in train["calls"] if each["place"] == "B")
    assert (stop["held"], stop["notes"]) == (0, ["Reversal 5 min"])


def test_a_formed_train_goes_on_from_where_its_rake_came_in():
    came, went = graph_of(turn())["trains"]

    assert points(came)[-1] == (5, 5)
    assert points(went)[:3] == [(5, 5), (15, 5), (16.5, 3)]
    assert came["calls"][-1]["notes"] == ["Forms D1"]
    assert (went["calls"][0]["held"], went["calls"][0]["notes"]) == (0, ["Formed from A1"])


def test_the_first_part_of_a_coupled_train_stands_until_the_second_is_in():
    formation = Formation(track="p1", arriving=("A1", "A2"), leaving=("D1",), duration=0)
    legs = arriving("A1", "10:00"), arriving("A2", "10:10"), leaving("D1")

    first, *_ = graph_of(station(*legs, formations=(formation,)))["trains"]

    assert points(first)[-2:] == [(5, 5), (15, 5)]


def test_each_platform_of_a_terminal_has_a_row_on_which_a_rake_stays():
    graph = graph_of(turn(kind=AreaKind.TERMINAL))

    rows = {place["name"]: place["y"] for place in graph["places"]}
    came, went = (train["lines"][0] for train in graph["trains"])
    assert list(rows) == ["p1", "p2"]
    assert came[-1] == went[0] == (clock("10:05"), rows["p1"])


def test_a_wait_for_a_departure_time_is_not_drawn_as_a_hold():
    times = {"arrival": clock("10:10"), "departure": clock("10:20"), "stop": 60}
    call = Call(at="B", tracks=frozenset({"main"}), platform="loop", **times)

    (train,) = graph_of(one_loop(eastbound("P1", calls=(call,))))["trains"]

    stop = next(each for each in train["calls"] if each["place"] == "B")
    assert stop["held"] == 0
    assert stop["notes"] == [
        "2 min late",
        "Moved from loop",
        "Stop 1 min",
        "Waits 7 min for its time",
    ]


def test_a_slow_order_is_a_box_over_its_track_with_its_speed_in_the_areas_units():
    railway, movement = slowed()
    plan = plan_of(railway, movement)

    (box,) = corridor_graph(railway, plan, {})["slow_orders"]
    (in_miles,) = corridor_graph(with_area(railway, "T1", units=Units.IMPERIAL), plan, {})[
        "slow_orders"
    ]

    assert (box["top"], box["bottom"], box["end"]) == (0, 10_000, clock("12:00"))
    assert (box["speed"], in_miles["speed"], box["reason"]) == ("30 km/h", "19 mph", "Ballast")
