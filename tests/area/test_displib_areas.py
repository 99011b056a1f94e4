"""DISPLIB problems as engine problems, whole and cut into areas."""

import json
from collections import defaultdict
from dataclasses import replace

import pytest

from railstitch.area.displib.cutting import cut
from railstitch.area.displib.problem import to_plan, to_problem
from railstitch.area.displib.source import DisplibSource
from railstitch.area.loading import load_source
from railstitch.checks.verdict import UnsafePlanError
from railstitch.engine.problem import Claim, Cost, Operation, Start, cost_of
from railstitch.formats.corridor import read_chart, write_corridor
from railstitch.formats.displib import read_displib, read_solution
from railstitch.formats.displib_parts import write_parts
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from railstitch.model.errors import InputError
from railstitch.model.plan import Event
from tests.area.central import Central
from tests.railways import corridor, eastbound


def step(resources, *successors, seconds=10, release=0, **window):
    uses = tuple(ResourceUse(name, release) for name in resources.split())
    return DisplibOperation(min_duration=seconds, successors=successors, resources=uses, **window)


def along(resources, **fields):
    """A train over the resources in turn, 10 s on each."""
    names = resources.split()
    steps = (step(name, index + 2, **fields) for index, name in enumerate(names))
    return (step("", 1, seconds=0, start_ub=0), *steps, step("", seconds=0))


def problem(*trains, objective=()):
    return Displib(trains=trains, objective=tuple(objective))


def with_loop():
    """Train 0 stands on `a`, takes `b` or the slower `c`, and is due off `d` at 35."""
    train = (
        step("a", 1, start_ub=0),
        step("a", 2, 3),
        step("b", 4, start_lb=22),
        step("c", 4, seconds=15, start_ub=500),
        step("d", 5),
        step("", seconds=0),
    )
    late = DelayTerm(train=0, operation=5, threshold=35, coeff=3)
    return problem(train, along("a a a"), objective=[late])


def resources_of(part):
    return {use.resource for leg in part.legs for each in leg.operations for use in each.resources}


def layout(cutting):
    return [" ".join(sorted(resources_of(part))) for part in cutting.parts.values()]


def central(cutting):
    sources = {area: DisplibSource(part) for area, part in cutting.parts.items()}
    return Central(sources, cutting.chart)


# Whole problems


def test_a_resource_listed_twice_keeps_its_longer_release():
    uses = ResourceUse("a", 5), ResourceUse("b"), ResourceUse("a", 9), ResourceUse("a", 7)
    first = DisplibOperation(
        min_duration=3, successors=(1,), start_lb=2, start_ub=4, resources=uses
    )
    term = DelayTerm(train=0, operation=1, threshold=6, coeff=2, increment=8)
    converted = to_problem(problem((first, step("")), objective=[term, term]))

    assert converted.resources == ("a", "b")
    assert converted.trains[0].name == "0"
    assert converted.trains[0].operations == (
        Operation(3, (1,), 2, 4, (Claim(0, 0, 9), Claim(1, 0, 0))),
        Operation(10, costs=(Cost(6, rate=2, step=8),) * 2),
    )


def test_events_in_one_second_keep_the_order_of_their_handover():
    plan = to_plan(((Start(0, 5, order=1),), (Start(0, 0), Start(1, 5))))

    assert [(event.train, event.operation) for event in plan.events] == [(1, 0), (1, 1), (0, 0)]


# Cutting


def test_a_line_is_cut_into_equal_areas_in_order():
    cutting = cut(problem(along("a b c d e f"), along("f e d c b a")), 3)

    assert layout(cutting) == ["a b", "c d", "e f"]
    assert cutting.chart.areas == ("A1", "A2", "A3")
    assert [each.areas for each in cutting.chart.boundaries.values()] == [
        ("A1", "A2"),
        ("A2", "A3"),
    ]
    assert [(leg.train, leg.stage) for leg in cutting.parts["A1"].legs] == [(0, 0), (1, 2)]


def test_a_junction_is_cut_so_that_no_train_comes_back():
    routes = "a b c j d e f", "a b c j g h i", "f e d j g h i"
    cutting = cut(problem(*map(along, routes)), 3)

    assert len(cutting.parts) == 3
    assert all(len({leg.train for leg in p.legs}) == len(p.legs) for p in cutting.parts.values())


def test_resources_that_one_operation_holds_together_stay_together():
    train = step("a b", 1), step("b c", 2), step("d", 3), step("")

    assert layout(cut(problem(train), 5)) == ["a b c", "d"]


def test_a_train_is_not_cut_where_it_would_wait_for_its_own_release():
    assert layout(cut(problem(along("a b a", release=10)), 2)) == ["a", "b"]
    assert layout(cut(problem(along("a b a", release=11)), 2)) == ["a b"]


@pytest.mark.parametrize("trains", [(), ((step(""),),)])
def test_a_problem_without_resources_is_one_area(trains):
    cutting = cut(problem(*trains), 3)

    assert [len(part.legs) for part in cutting.parts.values()] == [len(trains)]


def test_the_leaving_leg_has_a_stub_for_each_way_in():
    leaving, entering = (part.legs[0] for part in cut(with_loop(), 2).parts.values())

    assert leaving.originals == (0, 1, None, None)
    assert leaving.operations[2:] == (
        step("", seconds=0, start_lb=22),
        step("", seconds=0, start_ub=500),
    )
    assert (leaving.exits, entering.entries) == ({2: "b", 3: "c"}, {0: "b", 1: "c"})
    assert entering.originals == (2, 3, 4, 5)


def test_an_entry_that_is_also_reached_from_inside_is_there_twice():
    train = step("a", 1, 2), step("b", 2), step("b", 3), step("")
    term = DelayTerm(train=0, operation=2, coeff=1)
    part = cut(problem(train, objective=[term]), 2).parts["A2"]

    assert part.legs[0].originals == (2, 1, 2, 3)
    assert part.legs[0].entries == {0: "b #2", 1: "b #1"}
    assert [each.operation for each in part.objective] == [0, 2]


@pytest.mark.parametrize("name", ["nor2_1", "nor3_1", "wab_small_1"])
@pytest.mark.parametrize("areas", [3, 5])
def test_real_lines_are_cut_evenly_and_share_no_resource(shared, name, areas):
    parts = cut(read_displib(shared / f"data/displib/{name}.json.gz"), areas).parts.values()
    sizes = [sum(len(leg.operations) for leg in part.legs) for part in parts]
    owned = [resource for part in parts for resource in resources_of(part)]

    assert len(parts) == areas
    assert max(sizes) < 2 * min(sizes)
    assert len(owned) == len(set(owned))
    assert all(len({leg.train for leg in part.legs}) == len(part.legs) for part in parts)


# A part as a source


def test_an_outline_tells_of_projections_and_deadlines():
    first, second = (DisplibSource(part) for part in cut(with_loop(), 2).parts.values())
    leaving, entering = first.outline().legs[0], second.outline().legs[0]

    assert (leaving.standing, leaving.entry, leaving.least_time) == (True, 0, 20)
    assert (leaving.deadline, leaving.rate, leaving.paces) == (None, 0, {})
    assert (entering.standing, entering.entry, entering.least_time) == (False, 20, 20)
    assert (entering.earliest_exit, entering.deadline, entering.rate) == (25, 15, 3)
    assert entering.paces == {"b": 0, "c": 0}
    assert second.own_terms()[0].due == 42  # by `b`, which it may not enter before 22


def test_only_the_offered_boundary_tracks_are_used_and_events_keep_their_numbers():
    source = DisplibSource(cut(with_loop(), 2).parts["A1"])
    terms = [replace(source.own_terms()[0], paces={"c": 0}), source.own_terms()[1]]
    follower = tuple(Start(index, time) for index, time in enumerate((0, 30, 40, 50, 60)))
    plan = source.plan(terms, ((Start(0, 0), Start(1, 10), Start(2, 20)), follower))

    assert source.piece(terms).gates[0].exits == {2: "c"}
    assert [event for event in plan.events if event.train == 0] == [
        Event(time=0, train=0, operation=0),
        Event(time=10, train=0, operation=1),
    ]


def test_a_share_with_a_conflict_is_not_given_out():
    source = DisplibSource(cut(with_loop(), 2).parts["A1"])
    follower = tuple(Start(index, time) for index, time in enumerate((0, 21, 31, 41, 51)))

    with pytest.raises(UnsafePlanError, match="In A1"):
        source.plan(source.own_terms(), ((Start(0, 0), Start(1, 10), Start(2, 22)), follower))


def shares_of(solution, cutting):
    """A solution of the whole problem as each part's schedule."""
    paths = defaultdict(list)
    for event in solution.events:
        paths[event.train].append(Start(event.operation, event.time, event.order))
    return {
        area: tuple(tuple(share_of(leg, paths[leg.train])) for leg in part.legs)
        for area, part in cutting.parts.items()
    }


def share_of(leg, path):
    own = [index for index, start in enumerate(path) if start.operation in leg.originals]
    choices = leg.entries or [0]
    for start in path[own[0] : own[-1] + 1]:
        index = next(each for each in choices if leg.originals[each] == start.operation)
        choices = leg.operations[index].successors
        yield start._replace(operation=index)
    if leg.leaves_by is not None:
        crossing = path[own[-1] + 1]
        stubs = [each for each in choices if each in leg.exits]
        stub = next(each for each in stubs if leg.operations[each].start_lb <= crossing.time)
        yield crossing._replace(operation=stub)


@pytest.mark.parametrize("name", ["nor1_critical_0", "smi_headway_0", "swi_2", "wab_small_1"])
def test_a_published_solution_is_one_of_every_part_at_the_same_cost(shared, name):
    whole = read_displib(shared / f"data/displib/{name}.json.gz")
    solution, cost = read_solution(shared / f"data/displib/solutions/{name}.json.gz")
    cutting = cut(whole, 4)
    desks, shares = central(cutting), shares_of(solution, cutting)
    plans = [desks.sources[area].plan(desks.terms[area], shares[area]) for area in shares]
    events = tuple(sorted(event for plan in plans for event in plan.events))

    assert events == solution.events
    assert sum(cost_of(desks.pieces[area].problem, shares[area]) for area in shares) == cost


# Folders


def test_parts_are_read_back_as_they_were_written(tmp_path):
    cutting = cut(with_loop(), 2)
    write_parts(cutting.chart, cutting.parts, tmp_path)

    assert read_chart(tmp_path) == cutting.chart
    assert {area: load_source(tmp_path / area).part for area in cutting.parts} == cutting.parts
    assert '"d"' not in (tmp_path / "A1/part.json").read_text()


def test_a_railway_folder_is_opened_too(tmp_path):
    write_corridor(corridor(eastbound("Z1")), tmp_path)

    assert load_source(tmp_path / "Y").outline().legs[0].least_time == 360


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        (["format"], 2, "Upgrade Railstitch"),
        (["legs", 0, "operations", 2, "successors"], [1], "leg 0: operation 2: .*later operations"),
        (["legs", 0, "operations", 2, "min_duration"], -1, "must be at least 0"),
        (["legs", 0, "operations", 1, "track"], "b", 'the same "track"'),
        (["legs", 0, "operations"], [], 'with "enters_by"'),
        (["legs", 0, "enters_by"], None, 'with no "enters_by"'),
        (["legs", 0, "leaves_by"], "A2-A3", 'with "leaves_by"'),
        (["legs", 0, "operations", 3, "original"], None, 'with no "leaves_by"'),
        (["objective", 0, "operation"], 4, "objective term 0: .*at most 3"),
    ],
)
def test_a_damaged_part_is_refused(tmp_path, place, value, cause):
    cutting = cut(with_loop(), 2)
    write_parts(cutting.chart, cutting.parts, tmp_path)
    file = tmp_path / "A2/part.json"
    inner = document = json.loads(file.read_text())
    for key in place[:-1]:
        inner = inner[key]
    inner[place[-1]] = value
    file.write_text(json.dumps(document))

    with pytest.raises(InputError, match=f"part.json: .*{cause}"):
        load_source(tmp_path / "A2")
