"""Seeded small days, against trying everything under the independent check."""

import random
from dataclasses import replace
from itertools import product

import pytest

from railstitch.checks.suburban.platforms import check_platforms
from railstitch.checks.suburban.timetable import check_timetable
from railstitch.timetable.aids.moving import move
from railstitch.timetable.building.builder import build
from tests.timetable_building.railway import changed, day, pattern, service, timings_of

LEFT_OUT = 10**6


def random_day(seed, gaps=(60,)):
    pick = random.Random(seed).choice
    patterns = [
        pattern(way, way, (1, pick([1, 2])), {pick("BC"): pick(["", "1"])}, pick([None, 4]))
        for way in ("ABC", "CBA", "BC", "DC")
    ]
    stations = {
        name: {
            "platforms": pick(["", "1", "12"] if name == "B" else ["1", "12"]),
            "platform_gap": pick(gaps),
            "stabling": pick([None, 0, 1]),
            **{key: pick([0, 60, 120]) for key in ("turnaround", "push_in", "pull_out")},
        }
        for name in "BC"
    }
    arriving = [pick([("ABC", 0), ("ABC", 0), ("BC", 6), ("DC", 6)]) for _ in range(2)]
    services = [
        service(f"a{n}", way, time + pick(range(5)), 1, next_service=pick([None, f"d{n}", f"d{n}"]))
        for n, (way, time) in enumerate(arriving)
    ]
    services += [service(f"d{n}", "CBA", pick(range(11, 22)), 1) for n in range(2)]
    return day(*services, patterns=patterns, headway=pick([60, 120]), **stations)


def ways_to_run(timetable, name, starts=None):
    network, each = timetable.network, timetable.services[name]
    stops = network.patterns[each.pattern].stops
    slack = max(stop.most_dwell - stop.least_dwell for stop in stops)
    lists = [network.stations[stop.station].platforms or (None,) for stop in stops]
    starts = starts or range(each.earliest, each.latest + 1, 60)
    for start, extra, chosen in product(starts, range(0, slack + 1, 60), product(*lists)):
        platforms = {stop.station: platform for stop, platform in zip(stops, chosen, strict=True)}
        timings = timings_of(network, each.pattern, start, extra, platforms)
        yield abs(start - each.wanted) + extra, timings


def least_cost(timetable, names, below):
    """`below`, unless something costs less."""
    if not names:
        return min(0, below)
    options = sorted(ways_to_run(timetable, names[0]), key=lambda option: option[0])
    for cost, timings in [*options, (LEFT_OUT, ())]:
        if (
            cost < below
            and check_timetable(trial := changed(timetable, names[0], timings=timings)).ok
        ):
            below = cost + least_cost(trial, names[1:], below - cost)
    return below


@pytest.mark.parametrize("seed", range(24))
def test_nothing_is_better_than_what_is_built(seed):
    timetable = random_day(seed)

    built = build(timetable, time_limit=600)

    cost = LEFT_OUT * len(built.unplaced) + built.deviation + built.extra_dwell
    assert built.status == ("infeasible" if built.unplaced else "optimal")
    assert least_cost(timetable, list(timetable.services), cost + 1) == cost
    for clash in built.clashes:
        assert clash.smallest
        assert least_cost(timetable, clash.services, LEFT_OUT) == LEFT_OUT
        for name in clash.services:
            rest = [other for other in clash.services if other != name]
            assert least_cost(timetable, rest, LEFT_OUT) < LEFT_OUT


@pytest.mark.parametrize("seed", range(100, 120))
def test_platforms_with_no_gap_are_kept_too(seed):
    built = build(random_day(seed, gaps=(0,)), time_limit=600)

    assert built.status in ("optimal", "infeasible")
    assert check_platforms(built.timetable, complete=True) == ()


@pytest.mark.parametrize("seed", range(200, 212))
def test_a_move_is_free_exactly_where_some_way_to_run_passes_the_check(seed):
    timetable = build(random_day(seed), time_limit=600).timetable
    name = random.Random(seed).choice(list(timetable.services))
    each = timetable.services[name]
    wide = replace(each, earliest=each.wanted - 300, latest=each.wanted + 300)
    timetable = replace(timetable, services={**timetable.services, name: wide})

    for start in range(wide.earliest, wide.latest, 120):
        ways = ways_to_run(timetable, name, [start])
        fits = any(check_timetable(changed(timetable, name, timings=way)).ok for _, way in ways)
        assert fits == (not move(timetable, name, to=start).faults)
