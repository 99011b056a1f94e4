"""The synthetic station, alone and between two lines."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import pytest
from typer.testing import CliRunner

from railstitch.checks.corridor import check_corridor
from railstitch.cli.app import app
from railstitch.formats.corridor import read_corridor, write_corridor
from railstitch.model.errors import InputError
from railstitch.model.layout import TrackKind
from railstitch.model.outcome import Method, Status
from railstitch.model.signalling import Release
from railstitch.model.units import HOUR, MINUTE
from railstitch.synthetic.junction import junction
from railstitch.synthetic.scenarios import scenario
from railstitch.synthetic.station.density import conflicts
from railstitch.synthetic.station.example import station, with_delays
from tests.planning import plan


def area_of(corridor):
    return corridor.areas["Central"]


def proven_cost(corridor):
    outcome = plan(corridor, method=Method.CENTRAL, exact=True, time_limit=60)
    verdict = check_corridor(corridor, outcome.plan)
    assert (outcome.status, verdict.faults, verdict.cost) == (Status.OPTIMAL, (), outcome.objective)
    return verdict.cost


def small_junction():
    return with_delays(junction(hours=1, km=16, stations=4, line_trains=3), 3)


def test_the_station_is_of_oslo_centrals_size():
    area = area_of(station(1))
    platforms = [each for each in area.tracks.values() if each.kind is TrackKind.PLATFORM]
    reached_from_the_west = {each.end for each in area.tracks.values()}

    assert len(platforms) == 19
    assert sum(each.start in reached_from_the_west for each in platforms) == 12
    assert len({each.circuit or each.id for each in area.tracks.values()}) == 203
    assert len(area.signalling.routes) == 255
    assert {each.release for each in area.signalling.routes} == {None, Release.ROUTE}
    assert {each.may_wait for each in area.signalling.signals} == {True, False}
    assert all(each.safety_zone for each in area.signalling.signals)


@pytest.mark.parametrize(("trains", "hours"), [(330, {55: 6}), (1032, {55: 8, 37: 16})])
def test_the_peak_hour_has_55_trains_and_any_other_37(trains, hours):
    legs = area_of(station(trains)).legs

    assert Counter(Counter(leg.train.split("-")[1] for leg in legs).values()) == hours
    assert len({leg.train for leg in legs}) == trains


def test_any_number_of_trains_is_met_without_breaking_up_a_formation():
    for trains in range(1, 57):
        area = area_of(station(trains))
        formed = {train for each in area.formations for train in each.arriving + each.leaving}

        assert len(area.legs) == trains
        assert formed == {leg.train for leg in area.legs if leg.starts_on or leg.ends_on}


def test_an_hour_has_turns_a_coupling_a_split_and_reversals():
    area = area_of(station(55))

    shapes = Counter((len(each.arriving), len(each.leaving)) for each in area.formations)
    assert shapes == {(1, 1): 3, (2, 1): 1, (1, 2): 1}
    assert sum(call.reverses for leg in area.legs for call in leg.calls) == 3


@pytest.mark.parametrize("seed", [0, 1])
def test_the_timetable_has_about_the_papers_paths_and_conflicts(seed):
    area = area_of(station(330, seed=seed))

    assert sum(len(leg.paths) for leg in area.legs) == pytest.approx(798, rel=0.08)
    assert 740 <= conflicts(area) <= 870


def test_no_train_is_late_without_a_conflict_and_some_are_with_one():
    corridor = station(8)
    area = area_of(corridor)
    published = [
        replace(leg, paths=leg.paths[:1]) for leg in area.legs if not (leg.starts_on or leg.ends_on)
    ]
    seen = set()
    for pair in combinations(published, 2):
        two = replace(area, legs=pair, formations=())
        if conflicts(two):
            seen.add(proven_cost(replace(corridor, areas={two.id: two})) > 0)
        else:
            assert proven_cost(replace(corridor, areas={two.id: two})) == 0
    assert True in seen


def test_delays_are_whole_minutes_from_1_to_15_and_follow_the_seed():
    on_time = station(330)
    late = with_delays(on_time, 30, seed=4)

    pairs = zip(area_of(on_time).legs, area_of(late).legs, strict=True)
    delays = [after.entry - before.entry for before, after in pairs if after != before]
    assert len(delays) == 30
    assert set(delays) <= set(range(MINUTE, 15 * MINUTE + 1, MINUTE))
    assert late == with_delays(on_time, 30, seed=4) != with_delays(on_time, 30, seed=5)


def test_impossible_sizes_are_refused():
    with pytest.raises(InputError, match="at least 1"):
        station(0)
    with pytest.raises(InputError, match="Give 0 to 5"):
        with_delays(station(5), 6)


def test_more_choice_never_costs_more():
    def cost(**options):
        return proven_cost(with_delays(station(12, **options), 4))

    assert 0 < cost(listed_paths=False, free_choice=True) <= cost(free_choice=True) <= cost()


@pytest.mark.parametrize("make", [lambda: station(55, listed_paths=False), small_junction])
def test_a_folder_reads_back_the_same(make, tmp_path):
    write_corridor(make(), tmp_path)

    assert read_corridor(tmp_path) == make()


def test_generate_gives_the_station(tmp_path):
    CliRunner().invoke(app, ["generate", "--scenario", "station", "--out", str(tmp_path / "new")])

    assert read_corridor(tmp_path / "new") == scenario("station")


def test_the_packaged_junction_has_a_through_train_each_way_each_hour():
    areas = scenario("junction").areas
    through = [leg for leg in areas["Central"].legs if leg.enters_by and leg.leaves_by]

    eastbound = [leg.entry for leg in through if leg.enters_by == "TunnelJct"]
    assert [entry - eastbound[0] for entry in eastbound] == [0, HOUR, 2 * HOUR]
    for line in (areas["West"], areas["East"]):
        crossing = {leg.train for leg in line.legs if leg.enters_by or leg.leaves_by}
        assert crossing == {leg.train for leg in through}
        assert len(crossing) == 6


@pytest.mark.parametrize("method", [Method.NEGOTIATE, Method.CENTRAL])
def test_two_lines_are_planned_through_the_station(method):
    corridor = small_junction()

    outcome = plan(corridor, method=method, time_limit=3)

    verdict = check_corridor(corridor, outcome.plan)
    assert (verdict.faults, verdict.cost) == ((), outcome.objective)
    assert len(outcome.plan.crossings) == 4
