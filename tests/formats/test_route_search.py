"""The reader finds a way for a train exactly when the planner does."""

from dataclasses import replace
from random import Random

from railstitch.area.railway.source import RailwaySource
from railstitch.formats.folder.routes import Routes
from railstitch.model.errors import InputError
from railstitch.model.timetable import Call
from railstitch.model.units import METRE
from tests.rules.odd_rules import odd_rules_corridor


def with_chance_demands(rng, area, leg):
    """A journey that ends in the area, by calls and reversals that may well be impossible."""
    single = [track.id for track in area.tracks.values() if track.blocks == 1]
    calls = []
    for _ in range(rng.randint(0, 2) if single else 0):
        reverses = rng.random() < 0.4
        tracks = frozenset(rng.choices(single, k=3))
        stop = 0 if reverses else rng.choice((None, 30))
        calls.append(Call(at="", tracks=tracks, stop=stop, reverses=reverses))
    if leg.ends_on is None:
        leg = replace(leg, destinations=frozenset(rng.sample(list(area.nodes), 2)), leaves_by=None)
    length = leg.length if leg.position else rng.choice((40, 300)) * METRE
    return replace(leg, calls=tuple(calls), paths=(), length=length, hazmat=rng.random() < 0.2)


def can_be_planned(area, leg):
    try:
        RailwaySource(replace(area, legs=(leg,), formations=())).outline()
    except InputError:
        return False
    return True


def verdicts(seed):
    rng = Random(seed)
    for area in odd_rules_corridor(seed).areas.values():
        routes = Routes(area)
        for leg in (with_chance_demands(rng, area, each) for each in area.legs * 3):
            yield bool(routes.ways(leg)), can_be_planned(area, leg)


def test_reader_and_planner_agree_on_which_trains_have_a_way():
    found = {verdict for seed in range(15) for verdict in verdicts(seed)}

    assert found == {(True, True), (False, False)}
