"""The simulated day, against plans that stand still."""

from collections import Counter
from dataclasses import replace

import pytest

from railstitch.examples import DEMO
from railstitch.formats.corridor import read_corridor
from railstitch.model.changes import CancelTrain, CopyTrain, DelayReport, PositionReport
from railstitch.model.live import AreaPlan, LivePlan
from railstitch.synthetic.day import simulated_day
from tests import railways
from tests.railways import clock, eastbound, minutes, one_loop, run


@pytest.fixture(scope="module")
def demo():
    return read_corridor(DEMO)


def scripted(corridor, seed, **options):
    return list(simulated_day(corridor, seed, lambda: None, **options))


def shuttles(count, middle, at):
    """A corridor, and a plan in which its trains set out from then on, 10 minutes apart."""
    area = one_loop(*(eastbound(f"Z{number}") for number in range(count)))
    movements = []
    for number in range(count):
        movement, later = run(area, f"Z{number}", at, f"west {middle} east"), minutes(10 * number)
        passages = tuple(
            replace(p, enter=p.enter + later, arrive=p.arrive + later, leave=p.leave + later)
            for p in movement.passages
        )
        movements.append(replace(movement, passages=passages))
    share = AreaPlan(area="T1", movements=tuple(movements))
    return railways.corridor_of(area), LivePlan(revision=1, now=0, areas=(share,), crossings=())


def test_with_no_trouble_a_train_is_reported_at_each_place_on_time():
    corridor, plan = shuttles(1, "loop", "10:00")

    day = simulated_day(corridor, 0, lambda: plan, trouble=0)

    assert [(each.now, each.change.track, each.change.time) for each in day] == [
        (clock(time), track, clock(time))
        for time, track in (("10:00", "west"), ("10:10", "loop"), ("10:12", "east"))
    ]


def test_a_train_follows_a_new_plan_from_where_it_is():
    (corridor, first), (_, second) = shuttles(1, "main", "10:00"), shuttles(1, "loop", "10:05")
    plans = iter([first, *[second] * 3])

    day = simulated_day(corridor, 0, lambda: next(plans), trouble=0)

    assert [(each.now, each.change.track) for each in day] == [
        (clock("10:00"), "west"),
        (clock("10:15"), "loop"),
        (clock("10:17"), "east"),
    ]


def test_two_plans_meet_the_same_disturbances():
    def upsets(corridor, plan):
        day = list(simulated_day(corridor, 1, lambda: plan, trouble=2))
        assert [each.now for each in day] == sorted(each.now for each in day)
        return {e.request_id: e.change for e in day if not isinstance(e.change, PositionReport)}

    one, other = upsets(*shuttles(40, "main", "10:00")), upsets(*shuttles(40, "loop", "12:34"))

    assert one == other
    assert any(isinstance(each, DelayReport) for each in one.values())


def test_some_reports_come_late_twice_or_out_of_order():
    corridor, plan = shuttles(60, "main", "10:00")

    day = simulated_day(corridor, 1, lambda: plan, trouble=2)
    reports = [each for each in day if isinstance(each.change, PositionReport)]

    sendings = Counter(each.request_id for each in reports)
    assert (len(sendings), max(sendings.values())) == (60 * 3, 2)
    assert any(each.now > each.change.time for each in reports)
    times = [[e.change.time for e in reports if e.change.train == f"Z{n}"] for n in range(60)]
    assert any(each != sorted(each) for each in times)


def test_a_day_hangs_on_its_seed_and_a_short_one_begins_like_a_long_one(demo):
    day, morning = scripted(demo, 1), scripted(demo, 1, hours=6)

    assert day == scripted(demo, 1) != scripted(demo, 2)
    assert morning == day[: len(morning)] != day


def test_extra_and_cancelled_trains_are_told_to_every_area_of_their_journey(demo):
    day = scripted(demo, 0, trouble=4)

    kinds = {type(each.change).__name__ for each in day}
    assert kinds == {"HoldTrain", "Closure", "SlowOrder", "Lift", "CopyTrain", "CancelTrain"}
    for change in (each.change for each in day if isinstance(each.change, CopyTrain | CancelTrain)):
        model = getattr(change, "like", change.train)
        told = {e.area for e in day if getattr(e.change, "train", None) == change.train}
        assert told == {a.id for a in demo.areas.values() for leg in a.legs if leg.train == model}
