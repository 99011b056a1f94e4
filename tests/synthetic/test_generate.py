from collections import Counter, defaultdict
from itertools import pairwise

import pytest

from railstitch.checks.corridor import check_corridor
from railstitch.checks.journeys import journeys_of
from railstitch.formats.corridor import read_corridor, write_corridor
from railstitch.model.area import AreaKind
from railstitch.model.errors import InputError
from railstitch.model.layout import TrackKind
from railstitch.model.plan import Movement, Passage, WorkDone
from railstitch.model.running import run_time
from railstitch.model.trains import WorkKind
from railstitch.model.units import HOUR, MILE
from railstitch.synthetic.corridor import generate
from tests.railways import plan_of

SIZES = {
    "usual": {},
    "tiny": {"territories": 1, "trains": 4, "hours": 2, "miles": (10, 15)},
    "short": {"territories": 2, "trains": 4, "hours": 3, "miles": (10, 30)},
    "crowded": {"territories": 2, "trains": 40, "miles": (20, 40), "through_tracks": 2},
    "junctions": {"territories": 3, "trains": 36, "miles": (25, 60), "branches": 4},
}


def miles_long(area):
    mileposts = [node.milepost for node in area.nodes.values()]
    return round((max(mileposts) - min(mileposts)) / MILE, 1)


def legs_of(corridor):
    return [(area, leg) for area in corridor.areas.values() for leg in area.legs]


def test_one_seed_gives_one_corridor():
    assert generate(seed=5) == generate(seed=5)
    assert generate(seed=5).areas != generate(seed=6).areas


@pytest.mark.parametrize("seed", range(3))
def test_the_usual_corridor_is_three_territories_and_two_tight_terminals(seed):
    corridor = generate(seed=seed)
    areas = list(corridor.areas.values())

    assert [area.kind for area in areas] == [*[AreaKind.TERRITORY, AreaKind.TERMINAL] * 3][:5]
    assert all(80 <= miles_long(area) <= 150 for area in areas[::2])
    longest = max(leg.length for _, leg in legs_of(corridor))
    for terminal in areas[1::2]:
        through = [track for track in terminal.tracks.values() if track.kind is TrackKind.THROUGH]
        assert len(through) == 3
        assert all(track.length > longest for track in through)
    assert len({leg.train for _, leg in legs_of(corridor)}) == 27
    assert sum(leg.position is not None for _, leg in legs_of(corridor)) == 9


def test_the_usual_corridor_has_what_makes_dispatching_hard():
    corridor = generate(seed=1)
    legs = [leg for _, leg in legs_of(corridor)]
    tracks = [track for area in corridor.areas.values() for track in area.tracks.values()]
    sidings = [track.length for track in tracks if track.kind is TrackKind.SIDING]
    gates = {node.gate for area in corridor.areas.values() for node in area.nodes.values()}

    assert min(sidings) < max(leg.length for leg in legs) < max(sidings)
    assert {track.kind for track in tracks} == set(TrackKind) - {TrackKind.PLATFORM}
    assert not any(track.may_wait for track in tracks if track.kind is TrackKind.SWITCH)
    assert max(Counter(gate.boundary for gate in gates if gate).values()) == 2
    assert {event.kind for leg in legs for event in leg.work} == set(WorkKind)
    assert sum(len(area.closures) for area in corridor.areas.values()) >= 3
    assert any(leg.position and leg.position.to_go for leg in legs)
    assert any(not rule.allowed for rule in corridor.areas["T1"].permissions)


def test_mileposts_rise_in_the_first_territory_and_fall_in_the_second():
    def rises(area):
        ends = ((area.nodes[t.start], area.nodes[t.end]) for t in area.tracks.values())
        return {start.milepost < end.milepost for start, end in ends}

    areas = generate(seed=1).areas

    assert (rises(areas["T1"]), rises(areas["T3"])) == ({True}, {False})


def test_neighbouring_sidings_are_about_10_to_15_miles_apart():
    gaps = []
    for seed in range(10):
        area = generate(seed=seed, territories=1, miles=(80, 89)).areas["T1"]
        sidings = [track for track in area.tracks.values() if track.kind is TrackKind.SIDING]
        gaps += (b - a for a, b in pairwise(area.nodes[s.start].milepost for s in sidings))

    assert 9 * MILE < min(gaps) < max(gaps) < 16 * MILE


def test_a_branch_joins_at_a_terminal_and_carries_trains():
    corridor = generate(seed=2, branches=1)

    at_junction = [b for b in corridor.chart.boundaries.values() if "T2" in b.areas]

    assert {area for boundary in at_junction for area in boundary.areas} == {"T1", "T2", "T3", "B1"}
    assert corridor.areas["B1"].legs


def test_it_grows_to_50_areas_and_600_trains():
    corridor = generate(seed=1, territories=25, branches=1, trains=600)

    journeys, loose_ends = journeys_of(corridor)

    assert (len(corridor.areas), len(journeys), loose_ends) == (50, 600, [])


@pytest.mark.parametrize("size", SIZES)
def test_it_is_read_back_from_its_folder_unchanged(size, tmp_path):
    corridor = generate(seed=3, **SIZES[size])

    write_corridor(corridor, tmp_path)

    assert read_corridor(tmp_path) == corridor


def test_impossible_sizes_are_all_named():
    with pytest.raises(InputError) as refusal:
        generate(seed=1, territories=1, trains=0, branches=1)

    assert "trains must be at least 1, not 0" in str(refusal.value)
    assert "room for 0 branches" in str(refusal.value)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("size", SIZES)
def test_every_corridor_has_a_plan_that_passes_the_check(size, seed):
    corridor = generate(seed=seed, **SIZES[size])

    verdict = check_corridor(corridor, one_train_at_a_time(corridor))

    assert [str(each) for each in (*verdict.faults, *verdict.notices)] == []


def one_train_at_a_time(corridor):
    """Moving trains run to the next refuge. When all closures are over, each train runs alone."""
    legs = {(leg.train, area.id): (area, leg) for area, leg in legs_of(corridor)}
    journeys = [[legs[key] for key in journey] for journey in journeys_of(corridor)[0]]
    journeys.sort(key=lambda journey: journey[0][1].position is None)
    waiting = {leg.train: to_refuge(area, leg) for area, leg in legs.values() if leg.position}
    taken = defaultdict(set)
    for (area, leg), *_ in journeys[: len(waiting)]:
        taken[area.id].add(waiting[leg.train][-1].id)

    time, movements = corridor.areas["T1"].start + 48 * HOUR, []
    for journey in journeys:
        gate = None
        for area, leg in journey:
            before = waiting[leg.train] if leg.position else []
            taken[area.id] -= {track.id for track in before}
            starts = [node for node in sorted(leg.origins) if area.nodes[node].gate == gate]
            if before:
                starts = [before[-1].far_end(leg.direction)]
            onward = [
                other.nodes[node].gate
                for other, later in journey
                if later.enters_by == leg.leaves_by
                for node in later.origins
                if way(other, later, node, set(), taken[other.id], later.destinations) is not None
            ]
            goals = {
                n for n in leg.destinations if not leg.leaves_by or area.nodes[n].gate in onward
            }
            owed = set() if before else {event.tracks for event in leg.work}
            route = before + way(area, leg, starts[0], owed, taken[area.id], goals)
            movements.append(run_over(area, leg, route, len(before), time))
            gate = area.nodes[route[-1].far_end(leg.direction)].gate
            time = movements[-1].passages[-1].leave
        time += HOUR
    return plan_of(corridor, *movements)


def to_refuge(area, leg):
    """A train alone on single track goes into the next siding, or onto its own main."""
    route = [area.tracks[leg.position.track]]
    has_turned = not leg.position.to_go
    while not (has_turned and route[-1].may_wait):
        choices = area.tracks_from(route[-1].far_end(leg.direction), leg.direction)
        has_turned = has_turned or len(choices) > 1
        route.append(min(choices, key=lambda track: rank_as_refuge(area, leg, track)))
    return route


def rank_as_refuge(area, leg, switch):
    beyond, *_ = area.tracks_from(switch.far_end(leg.direction), leg.direction) or [switch]
    return beyond.kind is not TrackKind.SIDING, area.track_cost(leg, beyond)


def way(area, leg, node, owed, taken, goals, dead_ends=None):
    """Any free route whose through track suits all the work."""
    dead_ends = set() if dead_ends is None else dead_ends
    if node in goals:
        return []
    for track in () if node in dead_ends else area.tracks_from(node, leg.direction):
        suits = track.kind is not TrackKind.THROUGH or all(track.id in each for each in owed)
        if suits and track.id not in taken and area.allows(leg, track):
            rest = way(area, leg, track.far_end(leg.direction), owed, taken, goals, dead_ends)
            if rest is not None:
                return [track, *rest]
    dead_ends.add(node)
    return None


def run_over(area, leg, route, to_refuge, time):
    """The first `to_refuge` tracks are run at the start, and the rest from `time`."""
    passages, enter = [], area.start if to_refuge else time
    for number, track in enumerate(route, start=1):
        to_go = leg.position.to_go if leg.position and number == 1 else None
        leave = arrive = enter + run_time(leg, track, to_go)
        work = []
        if track.kind is TrackKind.THROUGH:
            for event in leg.work:
                work.append(WorkDone(kind=event.kind, start=leave, end=leave + event.duration))
                leave += event.duration
            leave = max(leave, arrive + leg.min_dwell)
        if number == to_refuge:
            leave = time
        passages.append(
            Passage(track=track.id, enter=enter, arrive=arrive, leave=leave, work=tuple(work))
        )
        enter = leave
    return Movement(train=leg.train, area=area.id, passages=tuple(passages))


def test_a_corridor_that_no_folder_could_hold_is_refused():
    with pytest.raises(InputError, match="hours must be at most"):
        generate(seed=0, hours=10**9)
