"""What the train graph is told beside the lines: routes, projections, and the desks' own plans."""

from dataclasses import replace
from itertools import accumulate

import pytest

from railstitch.console.corridor_graph import corridor_graph
from railstitch.console.explaining import hold_views
from railstitch.model.outcome import Method
from tests.console.graphs import closed_meet, graph_json
from tests.planning import plan
from tests.railways import clock, corridor, eastbound, work


def test_a_route_says_when_the_train_enters_which_track_of_which_area(meet):
    graph = graph_json(*meet())
    route = graph["trains"][0]["route"]

    tracks = [graph["tracks"][index] for index in route[1::2]]

    assert [(each["area"], each["id"]) for each in tracks[2:5]] == [
        ("T1", "east"),
        ("Y", "west_lead"),
        ("Y", "t1"),
    ]
    assert list(accumulate(route[::2]))[2:5] == [clock("10:12"), clock("10:22"), clock("10:24")]


def test_a_projection_runs_from_each_desks_entry_to_the_next(meet):
    graph = graph_json(*meet())
    terminal = graph["bands"][1]

    assert graph["trains"][0]["projected"] == [
        [[clock("10:00"), 0], [clock("10:22"), terminal["top"]]],
        [[clock("10:22"), terminal["top"]], [clock("10:28"), terminal["bottom"]]],
    ]


def test_a_chain_of_causes_ends_where_the_given_holds_do(planned):
    holds = closed_meet(planned)[1].briefing.holds

    assert [each["because"] for each in hold_views(holds)] == [None, None, 1]
    assert [each["because"] for each in hold_views(holds[1:])] == [None, 0]
    assert [each["because"] for each in hold_views(holds[2:])] == [None]


def test_one_area_of_a_corridor_can_be_drawn_without_the_others(meet):
    railway, outcome = meet()
    chart = replace(railway.chart, areas=("Y",))
    alone = replace(railway, chart=chart, areas={"Y": railway.areas["Y"]})

    graph = corridor_graph(alone, outcome.plan, {}, mismatches=outcome.mismatches)

    assert [band["id"] for band in graph["bands"]] == ["Y"]
    assert (len(graph["trains"]), graph["mismatches"]) == (2, [])


@pytest.mark.parametrize("method", [Method.NEGOTIATE, Method.CLASSIC])
def test_a_run_brings_back_the_desks_own_plans_which_end_at_their_mismatches(method):
    # T2 expects Z1 at 10:28, and does not know of its ten-minute crew change in the terminal.
    railway = corridor(eastbound("Z1"), in_terminal={"Z1": {"work": (work(),)}})

    graph = graph_json(railway, plan(railway, method=method, time_limit=20))

    (train,), (mismatch,) = graph["trains"], graph["mismatches"]
    expected = [mismatch["expected"]["time"], mismatch["expected"]["y"]]
    assert train["alone"][-1][0] == expected == [clock("10:28"), graph["bands"][2]["top"]]
    assert train["alone"][-1][-1][0] == clock("10:50")
    assert (mismatch["sent"]["time"], train["lines"][0][-1][0]) == (clock("10:38"), clock("11:00"))
