"""Work that like trains share must give each train what it would get by itself."""

from dataclasses import replace

import pytest

from railstitch.area.railway.source import RailwaySource
from railstitch.checks.least_time import LeastTimes, least_time
from railstitch.formats.folder.routes import Routes
from railstitch.synthetic.corridor import generate
from tests import railways
from tests.area.odd_railways import odd_corridor

AREAS = [
    area
    for corridor in (generate(seed=4), *(odd_corridor(seed, trains=8) for seed in range(20)))
    for area in corridor.areas.values()
]


def test_a_trains_operations_do_not_depend_on_which_train_came_first():
    def trains_of(area):
        source = RailwaySource(area)
        return source.piece(source.own_terms()).problem.trains

    for area in AREAS:
        assert trains_of(replace(area, legs=area.legs[::-1])) == trains_of(area)[::-1]


def test_shared_least_times_and_routes_are_each_trains_own():
    for area in AREAS:
        times, routes = LeastTimes(), Routes(area)
        for leg in area.legs:
            assert times.of(area, leg) == least_time(area, leg)
            assert routes.ways(leg) == Routes(area).ways(leg)
            assert routes.directions(leg) == Routes(area).directions(leg)


@pytest.mark.parametrize("change", [{"due": 1}, {"delay_rate": 1}])
def test_a_piece_is_kept_only_for_equal_terms(change):
    source = RailwaySource(railways.one_loop(railways.eastbound("Z1")))
    (terms,) = source.own_terms()

    piece = source.piece([terms])

    assert source.piece((replace(terms),)) is piece
    assert source.piece([replace(terms, **change)]) != piece
