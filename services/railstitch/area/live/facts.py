"""What an area's events add up to."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from railstitch.model.area import Area
from railstitch.model.changes import (
    AddTrain,
    CancelTrain,
    Event,
    HoldTrain,
    Lift,
    LockMeet,
    LockTrack,
    PositionReport,
)
from railstitch.model.layout import Closure, SlowOrder
from railstitch.model.live import OLDEST_REPORT, OVERDUE, AreaPlan, Excuse
from railstitch.model.units import CENTS

Effect = TypeVar("Effect")
Restriction = TypeVar("Restriction", Closure, SlowOrder)

RELIEF_CREW_COST = 10_000 * CENTS
"""Where the rulebook has no price. A live railway needs a plan even when a crew runs out."""


def effects(events: Iterable[Event], kind: type[Effect]) -> Iterator[tuple[Event, Effect]]:
    return ((event, event.effect) for event in events if isinstance(event.effect, kind))


def with_event(events: Sequence[Event], new: Event) -> tuple[Event, ...]:
    """Those in force, once the new one has replaced or ended what it does."""
    match new.effect:
        case None:
            return tuple(events)
        case Lift(request_id=lifted):
            ended = (_ended(each, new.at) if each.request_id == lifted else each for each in events)
            return tuple(filter(None, ended))
        case PositionReport(train=train):
            over = [e for e, report in effects(events, PositionReport) if report.train == train]
        case CancelTrain(train=train):
            over = [each for each in events if train in trains_in(each)]
            if any(effects(over, AddTrain)):
                return tuple(each for each in events if each not in over)
        case _:
            over = []
    return (*(each for each in events if each not in over), new)


def _ended(event: Event, now: int) -> Event | None:
    """A restriction stays for as long as it was in force, as trains have kept to it.

    A slow order that never was stays too, for no time, as the plan may have trains at its speed.
    """
    effect = event.effect
    if isinstance(effect, Closure | SlowOrder) and effect.start < min(now, effect.end):
        return replace(event, effect=replace(effect, end=min(effect.end, now)))
    if isinstance(effect, SlowOrder):
        return replace(event, effect=replace(effect, start=effect.end))
    return None


def still_of_use(
    events: Iterable[Event], share: AreaPlan, now: int, retired: Collection[str]
) -> tuple[Event, ...]:
    slowed = {(p.track, p.speed_limit) for each in share.movements for p in each.passages}

    def matters(event: Event) -> bool:
        match event.effect:
            case SlowOrder(track=track, speed=speed) if (track, speed) in slowed:
                return True
            case Closure(end=end) | SlowOrder(end=end) | HoldTrain(until=end):
                return end > now - OLDEST_REPORT
            case AddTrain(leg=leg):  # Were it read again from an old log, it would be overdue.
                return leg.train not in retired or leg.entry > now - 2 * OVERDUE
            case CancelTrain():
                return True
        return not any(train in retired for train in trains_in(event))

    return tuple(filter(matters, events))


def trains_in(event: Event) -> tuple[str, ...]:
    match event.effect:
        case AddTrain(leg=leg):
            return (leg.train,)
        case LockMeet(train=train, other=other):
            return train, other
        case PositionReport(train=train) | HoldTrain(train=train) | LockTrack(train=train):
            return (train,)
    return ()


def with_facts(area: Area, events: Sequence[Event]) -> Area:
    """With the trains, closures and slow orders that the events in force have brought."""
    cancelled = {each.train for _, each in effects(events, CancelTrain)}
    added = {each.leg.train: each.leg for _, each in effects(events, AddTrain)}
    legs = {**{leg.train: leg for leg in area.legs}, **added}
    relief = area.rules.relief_crew_cost
    return replace(
        area,
        legs=tuple(leg for train, leg in legs.items() if train not in cancelled),
        closures=(*area.closures, *(each for _, each in effects(events, Closure))),
        slow_orders=(*area.slow_orders, *(each for _, each in effects(events, SlowOrder))),
        rules=replace(area.rules, relief_crew_cost=RELIEF_CREW_COST if relief is None else relief),
    )


def as_planned(area: Area, trains: Collection[str], excuses: Collection[Excuse]) -> Area:
    """With only the trains that a live plan has, and with their excuses."""

    def excusing(restriction: Restriction) -> Restriction:
        excused = frozenset(train for train, track in excuses if track == restriction.track)
        return replace(restriction, excused=excused) if excused else restriction

    return replace(
        area,
        legs=tuple(leg for leg in area.legs if leg.train in trains),
        closures=tuple(map(excusing, area.closures)),
        slow_orders=tuple(map(excusing, area.slow_orders)),
        formations=tuple(
            each
            for each in area.formations
            if all(train in trains for train in (*each.arriving, *each.leaving))
        ),
    )


def as_reported(area: Area, events: Iterable[Event], share: AreaPlan) -> Area:
    """The area that a share is a plan for, from the area's folder and its log."""
    in_force: tuple[Event, ...] = ()
    for event in events:
        if event.sequence <= share.heard:
            in_force = with_event(in_force, event)
    trains = {movement.train for movement in share.movements}
    return as_planned(with_facts(area, in_force), trains, share.excuses)
