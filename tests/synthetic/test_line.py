"""The synthetic passenger line."""

from collections import Counter, defaultdict
from dataclasses import replace
from statistics import fmean

import pytest

import railstitch
from railstitch.checks.corridor import check_corridor
from railstitch.formats.corridor import read_corridor, write_corridor
from railstitch.model.errors import InputError
from railstitch.model.layout import Direction, TrackKind
from railstitch.model.running import run_time
from railstitch.model.units import HOUR, KILOMETRE, METRE, MINUTE
from railstitch.practice.corridor import todays_practice
from railstitch.synthetic.line.delays import with_random_delays
from railstitch.synthetic.line.example import START, line_area, passenger_line
from railstitch.synthetic.line.layout import LineGate
from railstitch.synthetic.line.services import ThroughTrain

SMALL = {"km": 50, "stations": 8, "trains": 10, "hours": 2}


@pytest.fixture(scope="module")
def line():
    return passenger_line()


@pytest.fixture(scope="module")
def area(line):
    return line.areas["L"]


def test_it_is_the_size_of_the_papers_line(area):
    mileposts = [node.milepost for node in area.nodes.values()]

    assert len({node.place for node in area.nodes.values()}) == 16
    assert (max(mileposts) - min(mileposts)) // KILOMETRE == 120
    assert Counter(leg.train_class for leg in area.legs) == {
        "regional": 24,
        "local": 24,
        "express": 10,
        "peak": 8,
        "freight": 4,
    }
    assert 11 * HOUR < area.legs[-1].entry - area.legs[0].entry < 12.5 * HOUR


def test_it_is_mostly_single_track_and_trains_can_follow_on_double(area):
    sections = [track for track in area.tracks.values() if track.kind is TrackKind.MAIN]
    single = [track for track in sections if track.one_way is None]
    double = [track for track in sections if track.one_way is Direction.FORWARD]

    assert (len(single), len(double)) == (10, 5)
    assert all(track.blocks > 1 for track in double)


def test_it_has_each_kind_of_station(area):
    kinds = defaultdict(set)
    for leg in area.legs:
        for number, call in enumerate(leg.calls):
            platforms = {t.id: t for t in area.tracks.values() if t.id.startswith(f"{call.at}.")}
            for track in platforms.values():
                if not area.allows(leg, track):
                    kinds[call.at].add("by direction")
                elif track.length < leg.length:
                    kinds[call.at].add("by length")
                    assert track.id not in area.platforms(leg, number)
                else:
                    kinds[call.at].add("any" if track.id in call.tracks else "by list")

    limits = Counter(min(found - {"any"}, default="any") for found in kinds.values())
    assert limits == {"any": 5, "by direction": 5, "by length": 3, "by list": 3}


def test_the_timetable_is_in_whole_minutes_and_can_be_kept(line, area):
    calls = [call for leg in area.legs for call in leg.calls]
    times = {time for call in calls for time in (call.arrival, call.departure)} - {None}

    assert {time % MINUTE for time in times} == {0}
    assert todays_practice(line).cost == 0


def test_an_express_has_about_a_tenth_of_its_time_in_hand(area):
    express = next(leg for leg in area.legs if leg.train == "X1")
    ways = {track.id.split(".")[0]: track for track in area.tracks.values()}
    least = sum(
        run_time(express, replace(t, length=max(t.length, 650 * METRE))) for t in ways.values()
    )
    least += sum(call.stop or 0 for call in express.calls[:-1])

    assert 1.05 < (express.calls[-1].arrival - express.entry) / least < 1.2


def test_it_survives_as_a_folder(line, tmp_path):
    delayed = with_random_delays(line, 3)
    write_corridor(delayed, tmp_path / "line")

    assert read_corridor(tmp_path / "line") == delayed


def test_a_seed_gives_one_line():
    assert passenger_line(seed=4, **SMALL) == passenger_line(seed=4, **SMALL)
    assert passenger_line(seed=4, **SMALL) != passenger_line(seed=5, **SMALL)


def test_delays_are_as_stated_and_leave_the_timetable_alone(line, area):
    days = [with_random_delays(line, seed).areas["L"].legs for seed in range(30)]
    pairs = [pair for legs in days for pair in zip(area.legs, legs, strict=True)]
    late = [now.entry - due.entry for due, now in pairs if now.entry != due.entry]
    calls = [pair for due, now in pairs for pair in zip(due.calls, now.calls, strict=True)]
    longer = [now.stop - due.stop for due, now in calls if now != due]

    assert len(late) / len(pairs) == pytest.approx(0.25, abs=0.03)
    assert len(longer) / len(pairs) == pytest.approx(0.15, abs=0.03)
    assert fmean(late) == pytest.approx(7 * MINUTE, rel=0.15)
    assert fmean(longer) == pytest.approx(3 * MINUTE, rel=0.15)
    assert all(replace(now, stop=due.stop) == due for due, now in calls)


def test_at_four_times_the_chance_every_train_starts_late(line, area):
    legs = with_random_delays(line, 0, often=4).areas["L"].legs

    assert all(now.entry > due.entry for due, now in zip(area.legs, legs, strict=True))


def test_a_small_delayed_line_is_planned_and_passes_the_check():
    delayed = with_random_delays(passenger_line(**SMALL), 1)

    solution = railstitch.solve(delayed, moves=500)

    assert check_corridor(delayed, solution.plan).ok
    assert solution.cost > 0


@pytest.mark.parametrize("side", list(Direction))
@pytest.mark.parametrize("tracks", [("1", "2"), ("1", "1")])
def test_through_trains_are_at_the_gate_at_their_times(side, tracks):
    def through(train, direction, time):
        return ThroughTrain(
            train=train, train_class="regional", length=200 * METRE, direction=direction, time=time
        )

    trains = through("In", side, START + HOUR), through("Out", side.opposite, START + 2 * HOUR)
    gate = LineGate(boundary="Junction", side=side, tracks=tracks)

    area = line_area(seed=2, **SMALL, prefix="W", gate=gate, through=trains)

    legs = {leg.train: leg for leg in area.legs}
    (leaves_at,), (enters_at,) = legs["In"].destinations, legs["Out"].origins
    used = area.nodes[leaves_at].gate.track, area.nodes[enters_at].gate.track
    assert used == (tracks if side is Direction.FORWARD else tracks[::-1])
    assert (legs["In"].leaves_by, legs["Out"].enters_by) == ("Junction", "Junction")
    assert legs["In"].projected_exit == pytest.approx(START + HOUR, abs=MINUTE)
    assert legs["Out"].entry == START + 2 * HOUR
    assert sum(train.startswith("W") for train in legs) == 10


def test_stations_too_close_together_are_refused():
    with pytest.raises(InputError, match="km for 16 stations must be at least 60, not 20"):
        passenger_line(km=20)
