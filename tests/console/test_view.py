import json
from dataclasses import replace
from itertools import pairwise

import pytest

from railstitch.console.periods import periods_between
from railstitch.console.stacking import stack
from railstitch.console.view import build_view
from railstitch.formats.displib import read_displib, read_solution
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from railstitch.model.layout import Closure
from railstitch.model.plan import Event, Plan
from railstitch.model.trains import Position
from railstitch.model.units import HOUR
from railstitch.synthetic.corridor import generate
from tests.railways import (
    TIME_ZONE,
    clock,
    corridor_of,
    eastbound,
    km,
    minutes,
    one_loop,
    plan_of,
    run,
    with_area,
)


def view_of(source, outcome):
    return build_view(source, outcome, title="Test")


def train_in(view, id):
    return next(train for train in view["graph"]["trains"] if train["id"] == id)


def with_mileposts(railway, area, change):
    nodes = railway.areas[area].nodes.values()
    moved = {node.id: replace(node, milepost=change(node.milepost)) for node in nodes}
    return with_area(railway, area, nodes=moved)


def test_a_train_is_one_line_from_the_top_of_the_graph_to_its_foot(meet):
    view = view_of(*meet())

    (line,) = train_in(view, "Z1")["lines"]

    assert (line[0], line[-1]) == ((clock("10:00"), 0), (clock("11:00"), view["graph"]["height"]))
    assert all(a[0] <= b[0] and a[1] <= b[1] for a, b in pairwise(line))
    assert (view["faults"], json.loads(json.dumps(view))["title"]) == ([], "Test")


@pytest.mark.parametrize("area", ["T1", "Y", "T2"])
@pytest.mark.parametrize("change", [lambda at: km(300) - at, lambda at: 0], ids=["fall", "absent"])
def test_the_lines_are_the_same_however_an_area_counts_its_mileposts(meet, area, change):
    railway, outcome = meet()

    changed = view_of(with_mileposts(railway, area, change), outcome)

    assert changed["graph"]["trains"] == view_of(railway, outcome)["graph"]["trains"]


def test_work_and_holds_are_drawn_on_the_row_of_their_through_track(meet):
    view = view_of(*meet())
    rows = {place["name"]: place["y"] for place in view["graph"]["places"]}

    working, held = (
        next(call for call in train_in(view, id)["calls"] if call["leave"] > call["arrive"])
        for id in ("Z1", "C7")
    )

    assert (working["y"], working["held"]) == (rows["t1"], 0)
    assert working["work"] == [
        {"kind": "crew_change", "start": clock("10:26"), "end": clock("10:36")}
    ]
    assert (held["y"], held["held"]) == (rows["t2"], minutes(5))
    assert [train_in(view, id)["delay"] for id in ("Z1", "C7")] == [0, minutes(5)]


def test_a_train_on_line_starts_where_it_stands_and_its_wait_is_a_hold(planned):
    area = one_loop(eastbound("M1", at="08:00", position=Position(track="west", to_go=km(4))))
    railway = corridor_of(area)
    plan = plan_of(railway, run(area, "M1", "08:10", "west loop east"))

    view = view_of(railway, planned(plan))

    six_of_22_km = pytest.approx(view["graph"]["height"] * 6 / 22)
    assert train_in(view, "M1")["lines"][0][:2] == [
        (clock("08:00"), six_of_22_km),
        (clock("08:10"), six_of_22_km),
    ]
    assert train_in(view, "M1")["calls"][0]["held"] == minutes(10)


def test_a_train_caught_by_a_closure_is_a_notice(planned):
    closure = Closure(track="west", start=clock("08:00"), end=clock("09:00"))
    leg = eastbound("M1", at="08:00", position=Position(track="west", to_go=km(4)))
    area = one_loop(leg, closures=(closure,))
    railway = corridor_of(area)

    view = view_of(railway, planned(plan_of(railway, run(area, "M1", "08:00", "west main east"))))

    (box,) = view["graph"]["closures"]
    assert (box["top"], box["bottom"]) == (0, pytest.approx(view["graph"]["height"] * 10 / 22))
    assert [(notice["kind"], notice["trains"]) for notice in view["notices"]] == [
        ("closure", ["M1"])
    ]


def test_two_places_with_one_name_stay_two(planned):
    area = one_loop()
    alike = {id: replace(node, name="Alder") for id, node in area.nodes.items()}

    view = view_of(corridor_of(replace(area, nodes=alike)), planned(Plan()))

    assert len({place["y"] for place in view["graph"]["places"]}) == 4


def test_a_branch_is_stacked_after_a_gap_and_runs_the_same_way_as_the_main_line():
    strips = stack(generate(seed=1, territories=2, branches=2, trains=4))

    gaps = [below.top - above.bottom for above, below in pairwise(strips.values())]

    assert [gap > 0 for gap in gaps] == [False, False, True, True]
    for strip in strips.values():
        assert all(strip.y[t.start] < strip.y[t.end] for t in strip.area.tracks.values())


def test_a_line_breaks_where_its_train_goes_on_in_an_area_drawn_elsewhere(meet):
    railway, outcome = meet()
    shuffled = replace(railway, chart=replace(railway.chart, areas=("T1", "T2", "Y")))

    lines = train_in(view_of(shuffled, outcome), "Z1")["lines"]

    assert [line[0][0] for line in lines] == [clock("10:00"), clock("10:22"), clock("10:38")]


def test_a_line_up_gives_each_desks_own_time_in_the_order_of_its_areas(meet):
    first, _ = view_of(*meet())["lineups"]

    assert first["areas"] == ["T1", "Y"]
    assert [(row["train"], [each["time"] for each in row["alone"]]) for row in first["rows"]] == [
        ("Z1", []),
        ("C7", [clock("10:28"), clock("10:33")]),
    ]


def test_a_clock_change_is_found_to_the_second():
    periods = periods_between(clock("10:00"), clock("10:00", day=9), TIME_ZONE)

    assert [(each["start"], each["offset"] / HOUR, each["name"]) for each in periods] == [
        (clock("10:00"), -6, "CST"),
        (clock("03:00", day=6), -5, "CDT"),
    ]


def over(*places):
    """A DISPLIB train that takes a minute over one track of each place."""
    layers = [[None], *(place.split() for place in places), [None]]
    operations = []
    for layer, following in zip(layers, [*layers[1:], []], strict=True):
        first = len(operations) + len(layer)
        operations += (
            DisplibOperation(
                min_duration=60 if track else 0,
                successors=tuple(range(first, first + len(following))),
                resources=(ResourceUse(track),) if track else (),
            )
            for track in layer
        )
    return tuple(operations)


def events(*trains):
    starts = ((train, *each) for train, path in enumerate(trains) for each in path.items())
    return Plan(events=tuple(sorted(Event(time=t, train=n, operation=o) for n, o, t in starts)))


def test_displib_places_are_ordered_by_the_routes_and_parallel_tracks_share_one(planned):
    problem = Displib(
        trains=(over("west", "main loop", "east"), over("east", "main loop", "west")),
        objective=(DelayTerm(train=1, operation=5, threshold=180, coeff=1),),
    )
    plan = events({0: 0, 1: 0, 2: 60, 4: 120, 5: 180}, {0: 0, 1: 0, 3: 60, 4: 300, 5: 360})

    view = view_of(problem, planned(plan))

    assert [place["name"] for place in view["graph"]["places"]] == ["west", "main loop", "east"]
    up = train_in(view, "1")
    assert up["lines"] == [[(0, 180), (60, 120), (120, 60), (300, 60), (360, 0)]]
    assert (up["group"], up["delay"], up["calls"][1]["held"]) == (1, 180, 180)


def test_a_displib_branch_gets_a_line_of_its_own(planned):
    problem = Displib(trains=(over(*"abcde"), over(*"abxy")), objective=())
    plan = events(
        {0: 0, **{step + 1: 60 * step for step in range(6)}},
        {0: 0, **{step + 1: 600 + 60 * step for step in range(5)}},
    )

    view = view_of(problem, planned(plan))

    assert [place["name"] for place in view["graph"]["places"]] == list("abcdexy")
    assert [len(train["lines"]) for train in view["graph"]["trains"]] == [1, 2]


@pytest.mark.parametrize("name", ["nor1_critical_0", "wab_small_1"])
def test_on_a_real_line_no_train_is_drawn_running_backwards(shared, planned, name):
    folder = shared / "data" / "displib"
    plan, _ = read_solution(folder / "solutions" / f"{name}.json.gz")

    graph = view_of(read_displib(folder / f"{name}.json.gz"), planned(plan))["graph"]

    assert {train["group"] for train in graph["trains"]} == {0, 1}
    for train in graph["trains"]:
        (line,) = train["lines"]
        heights = [y for _, y in line]
        assert heights == sorted(heights, reverse=train["group"] == 1)
