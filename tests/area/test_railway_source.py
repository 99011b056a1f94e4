"""A railway area as an engine problem: what is claimed when, and what it costs."""

from dataclasses import replace

import pytest

from railstitch.area.railway.source import RailwaySource
from railstitch.checks.verdict import UnsafePlanError
from railstitch.engine.problem import Cost, Start
from railstitch.model.errors import InputError
from railstitch.model.layout import Closure, Permission
from railstitch.model.outline import LegTerms
from railstitch.model.trains import Position, WorkKind
from railstitch.model.units import CENTS, COST_SCALE, KILOMETRE
from tests.railways import (
    INTERMODAL,
    START,
    area,
    clock,
    corridor,
    eastbound,
    km,
    minutes,
    node,
    one_loop,
    run,
    terminal,
    track,
    westbound,
    with_gate,
    with_track,
    work,
)

FUEL, CREW = WorkKind.FUEL, WorkKind.CREW_CHANGE


def problem_of(railway, **terms):
    source = RailwaySource(railway)
    return source.piece([replace(each, **terms) for each in source.own_terms()]).problem


def paths(train):
    """Each way through the train's graph, as its operations."""
    unfinished = [[train.operations[entry]] for entry in train.entries()]
    while unfinished:
        path = unfinished.pop(0)
        unfinished += [[*path, train.operations[each]] for each in path[-1].successors]
        if not path[-1].successors:
            yield path


def claims(problem, operation):
    """By track or node: from how many seconds after the start, until when."""
    return {
        problem.resources[each.resource].split()[1]: (
            each.begin,
            f"{'start' if each.from_start else 'end'}+{each.end}",
        )
        for each in operation.claims
    }


def durations(railway):
    """The minutes of each operation but the exit, on each path of the only train."""
    (train,) = problem_of(railway).trains
    return {tuple(each.duration / 60 for each in path[:-1]) for path in paths(train)}


def only_leg(railway):
    return RailwaySource(railway).outline().legs[0]


# Running and standing


def test_a_train_keeps_the_track_behind_it_until_its_tail_is_off_and_the_separation_is_over():
    problem = problem_of(one_loop(eastbound("Z1")))
    west, main, east, leaving = next(paths(problem.trains[0]))

    assert claims(problem, west) == {"west": (0, "end+180")}
    assert claims(problem, main) == {"main": (0, "end+180")}
    assert claims(problem, east) == {"east": (0, "end+120")}
    assert claims(problem, leaving) == {"east": (0, "start+180")}
    assert [each.duration for each in (west, main, east, leaving)] == [600, 120, 600, 0]
    assert west.earliest == clock("10:00")


def test_how_long_the_tail_takes_to_clear_a_track_may_hang_on_the_next():
    problem = problem_of(with_track(one_loop(eastbound("Z1")), "loop", speed=30))
    (west, main, *_), (_, loop, *_) = paths(problem.trains[0])

    assert claims(problem, west) == {"west": (0, "end+120")}
    assert [claims(problem, each)["west"] for each in (main, loop)] == [
        (0, "start+180"),
        (0, "start+240"),
    ]


def test_a_900_m_train_at_a_600_m_loop_still_blocks_the_track_behind():
    problem = problem_of(one_loop(eastbound("Z1", length=km(0.9)), loop_km=0.6))
    main = next(paths(problem.trains[0]))[1]

    # The tail has 300 m to go on the one, 18 s, and 900 m on the other.
    assert claims(problem, main) == {"west": (0, "end+138"), "main": (0, "end+174")}


def test_a_train_that_exactly_fits_clears_the_track_behind_as_it_arrives():
    problem = problem_of(one_loop(eastbound("Z1", length=km(2))))
    west, main, *_ = next(paths(problem.trains[0]))

    assert claims(problem, west) == {"west": (0, "end+240")}
    assert "west" not in claims(problem, main)


def test_a_track_where_trains_may_not_wait_is_run_in_one_operation_with_the_next():
    problem = problem_of(terminal(eastbound("Z1")))
    first = next(paths(problem.trains[0]))[0]

    assert first.duration == minutes(4)
    assert claims(problem, first) == {"west_lead": (0, "start+300"), "t1": (120, "end+180")}


def test_nothing_can_hold_a_train_at_a_destination_where_it_may_not_stand():
    problem = problem_of(terminal(eastbound("Z1")))
    _, last, leaving = next(paths(problem.trains[0]))

    assert claims(problem, last) == {"east_lead": (0, "start+300")}
    assert leaving.claims == ()


def test_the_ways_through_a_loop_meet_again_once_the_tail_is_out_of_it():
    (train,) = problem_of(one_loop(eastbound("Z1"))).trains

    assert len(train.operations) == 5  # west, main or loop, east, and the exit


def test_only_a_node_that_no_single_track_guards_is_a_resource():
    nodes = [node("W", 0), node("X", 2), node("Y", 4), node("E", 6)]
    pairs = [("a", "W", "X"), ("b", "W", "X"), ("c", "X", "Y"), ("d", "X", "Y"), ("e", "Y", "E")]
    problem = problem_of(area(nodes, [track(*each, 2) for each in pairs], [eastbound("Z1")]))
    first, second, *_ = next(paths(problem.trains[0]))

    assert problem.resources[4:] == ("track e (Y - E)", "node W (W)", "node X (X)")
    assert claims(problem, first) == {"W": (0, "start+180"), "a": (0, "end+180")}
    assert claims(problem, second)["X"] == (0, "start+180")


def test_a_train_with_a_position_holds_all_under_it_from_the_start():
    position = Position(track="loop", to_go=km(1.5), behind=("west",))
    problem = problem_of(one_loop(eastbound("Z1", at="08:30", position=position)))
    ((standing, rest, *_),) = paths(problem.trains[0])

    assert (standing.earliest, standing.latest, standing.duration) == (START, START, minutes(30))
    assert claims(problem, standing) == {"west": (0, "end+120"), "loop": (0, "end+120")}
    assert rest.duration == 90
    assert claims(problem, rest) == {"west": (0, "start+150"), "loop": (0, "end+180")}


def test_a_permission_for_one_train_does_not_bind_another_of_its_class():
    barred = Permission(track="loop", train="Z1", allowed=False)
    trains = problem_of(one_loop(eastbound("Z1"), eastbound("Z2"), permissions=(barred,))).trains

    assert [len(list(paths(train))) for train in trains] == [1, 2]


# Work and dwell


def test_work_is_done_only_where_it_is_allowed_and_no_other_route_is_left():
    leg = eastbound("Z1", work=(work(CREW, 10, ["t2"]),))
    problem = problem_of(terminal(leg))
    ((_, stop, _, _),) = paths(problem.trains[0])

    assert stop.duration == minutes(10)
    assert claims(problem, stop) == {"t2": (0, "end+180")}


def test_two_work_events_are_done_at_one_stop_or_at_two_in_either_order():
    events = work(CREW, 5, ["west", "east"]), work(FUEL, 7, ["west", "east"])

    assert durations(one_loop(eastbound("Z1", work=events))) == {
        (10, 12, 2, 10),
        (10, 5, 2, 10, 7),
        (10, 7, 2, 10, 5),
        (10, 2, 10, 12),
    }


@pytest.mark.parametrize(("dwell", "stop"), [(4, 10), (10, 10), (25, 25)])
def test_work_is_done_during_the_dwell(dwell, stop):
    leg = eastbound("Z1", work=(work(CREW, 10),), min_dwell=minutes(dwell))

    assert durations(terminal(leg)) == {(4, stop, 2)}
    assert only_leg(terminal(leg)).least_time == minutes(6 + stop)


def test_the_dwell_may_be_made_apart_from_the_work():
    leg = eastbound("Z1", work=(work(CREW, 5, ["west"]),), min_dwell=minutes(20))

    assert durations(one_loop(leg)) == {(10, 20, 2, 10), (10, 5, 2, 20, 10), (10, 5, 2, 10, 20)}


# Closures and costs


def test_a_closure_needs_no_separation():
    closure = Closure(track="west", start=clock("10:11"), end=clock("11:00"))
    problem = problem_of(one_loop(eastbound("Z1"), closures=(closure,)))
    ((closed, start, end),) = problem.closures
    west = next(paths(problem.trains[0]))[0]

    assert (problem.resources[closed], start, end) == (
        "track west (W - A)",
        clock("10:11"),
        clock("11:00"),
    )
    assert [claim.end for claim in west.claims if claim.resource == closed] == [60]


def test_a_train_caught_by_a_closure_is_excused_from_that_one_alone():
    now = Closure(track="west", start=START, end=clock("08:30"))
    later = Closure(track="west", start=clock("12:00"), end=clock("13:00"))
    caught = eastbound("Z1", position=Position(track="west"))
    problem = problem_of(one_loop(caught, westbound("C7"), closures=(now, later)))

    def binding(train):
        claimed = {claim.resource for each in train.operations for claim in each.claims}
        return [closure.start for closure in problem.closures if closure.resource in claimed]

    assert list(map(binding, problem.trains)) == [[later.start], [now.start, later.start]]


def test_delay_lateness_and_tracks_are_charged_in_whole_numbers():
    railway = one_loop(eastbound("Z1", INTERMODAL, want=clock("10:30")))
    by_main, by_loop = paths(problem_of(with_track(railway, "loop", cost=750)).trains[0])

    assert by_main[-1].costs == (Cost(clock("10:22"), 600 * CENTS), Cost(clock("10:30"), 12000))
    assert by_main[-1].costs[0].at(clock("10:23")) == 10 * COST_SCALE
    assert [sum(each.charge for each in path) for path in (by_main, by_loop)] == [
        0,
        7.5 * COST_SCALE,
    ]


def test_delay_is_not_charged_where_the_journey_goes_on():
    (train,) = problem_of(corridor(eastbound("Z1")).areas["T1"]).trains

    assert not any(operation.costs for operation in train.operations)


# Boundaries


def test_an_outline_tells_of_times_and_paces():
    whole = corridor(eastbound("Z1"), in_terminal={"Z1": {"work": (work(CREW, 10),)}})
    first, middle = only_leg(whole.areas["T1"]), only_leg(whole.areas["Y"])

    assert (first.entry, first.earliest_exit, first.paces) == (clock("10:00"), clock("10:22"), {})
    assert (middle.entry, middle.least_time) == (clock("10:22"), minutes(16))
    assert (middle.earliest_exit, middle.paces) == (clock("08:16"), {"1": 60})


def test_the_least_time_leaves_out_a_standing_trains_wait():
    leg = only_leg(one_loop(eastbound("Z1", at="09:00", position=Position(track="loop"))))

    assert (leg.standing, leg.least_time, leg.earliest_exit) == (True, minutes(10), clock("09:10"))


def entering(length_km, **fields):
    leg = eastbound("Z1", length=km(length_km), enters_by="B", **fields)
    return with_gate(one_loop(leg), "W", "B")


def test_a_train_may_not_stand_with_its_tail_across_the_boundary():
    assert durations(entering(10)) == {(10, 2, 10)}
    assert durations(entering(10.5)) == {(12, 10)}


def test_the_pace_is_that_of_the_slowest_route_within_the_trains_length():
    # 10 km in 600 s, then 2 km of the loop in 480 s: 90 s a kilometre.
    assert only_leg(with_track(entering(12), "loop", speed=15)).paces == {"1": 90}
    assert only_leg(with_track(entering(10), "loop", speed=15)).paces == {"1": 60}


def test_a_slow_start_sets_the_pace_though_the_train_makes_it_up():
    assert only_leg(with_track(entering(12), "west", speed=30)).paces == {"1": 120}


def test_a_tail_leaves_at_the_next_areas_pace_or_else_at_its_last_tracks_speed():
    first = corridor(eastbound("Z1", length=KILOMETRE + 1)).areas["T1"]
    for paces, until in (({"1": 200}, "start+321"), (None, "start+181")):
        problem = problem_of(first, paces=paces)
        assert claims(problem, next(paths(problem.trains[0]))[-1]) == {"east": (0, until)}


def two_gates():
    leg = eastbound("Z1", destinations=frozenset({"E1", "E2"}), leaves_by="B")
    nodes = [node("W", 0), node("A", 5), node("E1", 7), node("E2", 7)]
    tracks = [track("west", "W", "A", 5), track("a", "A", "E1", 2), track("b", "A", "E2", 2)]
    return with_gate(with_gate(area(nodes, tracks, [leg]), "E1", "B", "1"), "E2", "B", "2")


def test_only_the_boundary_tracks_that_the_next_area_names_are_offered():
    terms = LegTerms(due=0, delay_rate=0, paces={"2": 60})
    piece = RailwaySource(two_gates()).piece([terms])

    assert piece.gates[0].exits == {2: "2"}
    assert len(piece.problem.trains[0].operations) == 3
    with pytest.raises(InputError, match="train Z1 cannot reach a track of boundary B"):
        RailwaySource(two_gates()).piece([replace(terms, paces={"3": 60})])


# Refusals


def test_every_train_without_a_route_is_named():
    barred = Permission(track="east", allowed=False)
    source = RailwaySource(one_loop(eastbound("Z1"), westbound("C7"), permissions=(barred,)))

    with pytest.raises(InputError, match=r"(?s)Z1 has no route to E.*C7 has no route to W"):
        source.outline()


def test_work_where_a_train_may_not_wait_is_refused():
    with pytest.raises(InputError, match="Z1 has no route on which it can stop for all its work"):
        only_leg(terminal(eastbound("Z1", work=(work(tracks=["west_lead"]),))))


def test_a_train_longer_than_an_area_that_it_passes_through_is_refused():
    with pytest.raises(InputError, match="Z1 is longer than its way through Y"):
        only_leg(corridor(eastbound("Z1", length=km(7))).areas["Y"])


def test_a_way_shorter_than_the_train_is_not_offered_but_delay_is_counted_from_it():
    yard = corridor(eastbound("Z1", length=km(7))).areas["Y"]
    yard = with_track(yard, "t2", length=km(4))

    assert durations(yard) == {(8,)}
    assert only_leg(yard).least_time == minutes(6)


def test_a_ring_is_refused():
    railway = one_loop(eastbound("Z1"))

    with pytest.raises(InputError, match="Z1 could run in a circle"):
        only_leg(with_track(railway, "loop", start="B", end="A"))


# Plans


def test_a_schedule_is_told_as_passages_with_the_work_back_to_back():
    railway = terminal(eastbound("Z1", work=(work(CREW, 10, ["t2"]), work(FUEL, 5, ["t2"]))))
    source = RailwaySource(railway)
    times = "10:00", "10:04", "10:24", "10:26"
    path = tuple(Start(index, clock(time)) for index, time in enumerate(times))

    assert source.plan(source.own_terms(), (path,)).movements == (
        run(railway, "Z1", "10:00", "west_lead t2 east_lead", waits={"t2": 20}, work_on="t2"),
    )


def test_an_unsafe_schedule_is_not_given_out():
    barred = Permission(track="loop", allowed=False)
    source = RailwaySource(one_loop(eastbound("Z1"), westbound("C7"), permissions=(barred,)))
    times = "10:00", "10:10", "10:12", "10:22"
    path = tuple(Start(index, clock(time)) for index, time in enumerate(times))

    with pytest.raises(UnsafePlanError, match=r"Z1.*C7|C7.*Z1"):
        source.plan(source.own_terms(), (path, path))
