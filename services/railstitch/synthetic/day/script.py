"""The disturbances that have a time of their own, whatever the trains are doing."""

from collections.abc import Iterator, Sequence
from itertools import count

from railstitch.checks.journeys import journeys_of
from railstitch.model.area import Area
from railstitch.model.changes import CancelTrain, CopyTrain, HoldTrain, Lift
from railstitch.model.corridor import Corridor
from railstitch.model.layout import Closure, SlowOrder, TrackKind
from railstitch.model.trains import Leg
from railstitch.model.units import HOUR, MINUTE
from railstitch.synthetic.day.fate import Fate, some_minutes
from railstitch.synthetic.day.messages import Message

Journey = Sequence[tuple[str, Leg]]
"""Each area, with the train's leg in it."""

_LATE_START_CHANCE = 0.35
_LATE_START_MINUTES = (5, 15, 90)
_LATE_START_NOTICE = 15 * MINUTE
_CANCEL_CHANCE = 0.05
_EXTRA_CHANCE = 0.08
_EXTRA_MINUTES_BEHIND = (30, 180)
_TRAIN_NOTICE = 90 * MINUTE

_FAILURE_CHANCE = 0.04
"""In each area, in each hour."""
_FAILURE_MINUTES = (20, 25, 120)
_EARLY_REPAIR_SHARE = 0.3
_SLOW_CHANCE = 0.04
_SLOW_MINUTES = (60, 60, 240)
_SLOW_SHARES = (0.3, 0.6)
_LEAST_SPEED = 5


def script(corridor: Corridor, fate: Fate, start: int, end: int) -> list[Message]:
    """In time order. The first hours of a long day are those of a short one."""
    legs = {(leg.train, area.id): leg for area in corridor.areas.values() for leg in area.legs}
    names = {train for train, _ in legs}
    formed = {
        train
        for area in corridor.areas.values()
        for formation in area.formations
        for train in (*formation.arriving, *formation.leaving)
    }
    messages: list[Message] = []
    for keys in journeys_of(corridor)[0]:
        journey = [(key[1], legs[key]) for key in keys]
        if journey[0][1].position is None:
            messages += _for_train(journey, fate, start, names, keys[0][0] not in formed)
    for area in corridor.areas.values():
        for hour in range(start, end, HOUR):
            messages += (*_failure(area, fate, hour), *_slow_order(area, fate, hour))
    return sorted((each for each in messages if each.now <= end), key=lambda each: each.now)


def _for_train(
    journey: Journey, fate: Fate, start: int, names: set[str], is_free: bool
) -> Iterator[Message]:
    """A train is free unless it is formed from others, or others from it."""
    origin, first = journey[0]
    train, notice = first.train, first.entry - _TRAIN_NOTICE
    if is_free and notice >= start and fate.strikes(_CANCEL_CHANCE, "cancel", train):
        for area, _ in journey:
            request_id = fate.request_id("cancel", train, area)
            yield Message(notice, area, CancelTrain(train=train), request_id)
        return
    if first.starts_on is None and (dice := fate.strikes(_LATE_START_CHANCE, "late", train)):
        hold = HoldTrain(train=train, until=first.entry + some_minutes(dice, *_LATE_START_MINUTES))
        known = max(start, first.entry - _LATE_START_NOTICE)
        yield Message(known, origin, hold, fate.request_id("late", train))
    if is_free and (dice := fate.strikes(_EXTRA_CHANCE, "extra", train)):
        behind = dice.randint(*_EXTRA_MINUTES_BEHIND) * MINUTE
        name = next(name for n in count(1) if (name := f"{train}X{n}") not in names)
        for area, leg in journey:
            copy = CopyTrain(train=name, like=train, entry=leg.entry + behind)
            request_id = fate.request_id("extra", train, area)
            yield Message(max(start, notice + behind), area, copy, request_id)


def _failure(area: Area, fate: Fate, hour: int) -> Iterator[Message]:
    if dice := fate.strikes(_FAILURE_CHANCE, "failure", area.id, hour):
        start, length = hour + dice.randrange(60) * MINUTE, some_minutes(dice, *_FAILURE_MINUTES)
        track = dice.choice(sorted(area.tracks))
        closure = Closure(track=track, start=start, end=start + length, reason="Track failure")
        request_id = fate.request_id("failure", area.id, hour)
        yield Message(start, area.id, closure, request_id)
        if dice.random() < _EARLY_REPAIR_SHARE:
            repair = fate.request_id("repair", area.id, hour)
            yield Message(start + length // 2, area.id, Lift(request_id=request_id), repair)


def _slow_order(area: Area, fate: Fate, hour: int) -> Iterator[Message]:
    if dice := fate.strikes(_SLOW_CHANCE, "slow", area.id, hour):
        main = [track.id for track in area.tracks.values() if track.kind is TrackKind.MAIN]
        track = area.tracks[dice.choice(sorted(main or area.tracks))]
        start = hour + dice.randrange(60) * MINUTE
        order = SlowOrder(
            track=track.id,
            speed=float(max(_LEAST_SPEED, round(track.speed * dice.uniform(*_SLOW_SHARES)))),
            start=start,
            end=start + some_minutes(dice, *_SLOW_MINUTES),
            reason="Rough track",
        )
        yield Message(start, area.id, order, fate.request_id("slow", area.id, hour))
