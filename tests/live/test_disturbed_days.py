"""Seeded days of mishaps on odd railways: there is always a plan, and it passes the check."""

import random
from contextlib import suppress

import pytest

from railstitch import InputError
from railstitch.model import changes
from railstitch.model.layout import Closure, SlowOrder
from tests.live.day import Day
from tests.rules.odd_rules import odd_rules_corridor


def mishap(rng, day, area):
    """Whether it may correct the past, and the change."""
    now, movement = day.now, rng.choice(day.plan.share(area).movements)
    train, track = movement.train, rng.choice(sorted(day.corridor.areas[area].tracks))
    passage, start = rng.choice(movement.passages), now + rng.choice((0, 200))
    other = rng.choice(day.plan.share(area).movements).train
    lately = now - rng.randrange(200)
    return rng.choice(
        [
            (True, changes.DelayReport(train=train, seconds=rng.choice((30, 600)))),
            (True, changes.PositionReport(train=train, track=passage.track, time=lately)),
            (True, changes.PositionReport(train=train, track=track, time=lately)),
            (False, changes.HoldTrain(train=train, until=now + rng.choice((100, 900)))),
            (False, Closure(track=track, start=start, end=start + rng.choice((300, 3000)))),
            (False, SlowOrder(track=track, speed=20.0, start=start, end=start + 3000)),
            (False, changes.LockTrack(train=train, track=track)),
            (False, changes.LockMeet(train=train, other=other)),
            (
                False,
                changes.CopyTrain(train=f"X{now}", like=train, entry=now + rng.choice((0, 300))),
            ),
            (False, changes.CancelTrain(train=train)),
            (False, changes.Lift(request_id=f"{area}-{rng.randint(1, 2)}")),
        ]
    )


def run_day(corridor, seed, events, most_seconds_between):
    """Gives how many changes were accepted."""
    rng, day = random.Random(seed), Day(corridor, freeze=60, steadiness=10)
    for _ in range(events):
        day.now += rng.randrange(most_seconds_between)
        was_silent = day.silent
        day.silent = set(rng.sample(sorted(corridor.areas)[1:] or [None], rng.random() < 0.2)) - {
            None
        }
        heard = [each.area for each in day.plan.areas if each.movements]
        past, is_report = day.past(day.now), True
        with suppress(InputError):
            if (area := rng.choice(heard or [None])) and area not in day.silent:
                is_report, change = mishap(rng, day, area)
                day.tell(area, change)
        day.replan()
        if not (is_report or was_silent):
            assert day.past(day.now) == past, change
    return sum(map(len, day.logs.values()))


@pytest.mark.parametrize("seed", range(4))
def test_only_reports_change_the_past_and_every_plan_passes_the_check(seed):
    assert run_day(odd_rules_corridor(seed), seed, events=10, most_seconds_between=150) > 0
