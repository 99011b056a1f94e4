"""What a desk's change comes to, or why it cannot be."""

from dataclasses import replace
from typing import TypeVar

from railstitch.area.live import extra_trains, holding
from railstitch.area.live.facts import effects
from railstitch.area.live.meets import track_of_meet, tracks_beside
from railstitch.area.live.present import Present
from railstitch.formats.mistakes import quoted
from railstitch.model import changes
from railstitch.model.changes import AreaChange, LockMeet, PositionReport
from railstitch.model.layout import Closure, SlowOrder
from railstitch.model.live import OLDEST_REPORT, REPORT_TOLERANCE
from railstitch.model.units import HOUR, MINUTE

Restriction = TypeVar("Restriction", Closure, SlowOrder)

_CLOCKS_DIFFER_BY = MINUTE


def resolve(present: Present, change: AreaChange) -> AreaChange | None:
    match change:
        case PositionReport():
            return _position(present, change)
        case changes.DelayReport():
            return holding.delay(present, change)
        case changes.HoldTrain():
            return holding.hold(present, change)
        case changes.AddTrain():
            return extra_trains.add(present, change.leg)
        case changes.CopyTrain():
            return extra_trains.copy(present, change)
        case changes.CancelTrain():
            return extra_trains.cancel(present, change)
        case Closure() | SlowOrder():
            return _restriction(present, change)  # type: ignore[type-var]
        case changes.LockTrack():
            present.require_way(change.train, [change.track])
            return change
        case LockMeet():
            return _meet(present, change)
        case changes.Lift():
            return _lift(present, change)


def _position(present: Present, report: PositionReport) -> PositionReport | None:
    train, when = f"train {quoted(report.train)}", present.when
    itinerary = present.record.itinerary(present.leg(report.train))
    entering = itinerary.entering(present.track(report.track))
    if not entering:
        present.refuse(f"{train} has no way over track {quoted(report.track)}. Check the track.")
    if report.time > present.now + _CLOCKS_DIFFER_BY:
        present.refuse(f"{when(report.time)} is still to come: it is {when(present.now)}.")
    reports = (each for _, each in effects(present.events, PositionReport))
    last = next((each for each in reports if each.train == report.train), None)
    if last is not None and report.time <= last.time:
        return None
    if report.time < present.now - OLDEST_REPORT:
        hours = OLDEST_REPORT // HOUR
        present.refuse(f"{when(report.time)} is more than {hours} h ago. Report where it is now.")
    starts, since = dict.fromkeys(itinerary.graph.entries, 0), ""
    if last is not None:
        before = itinerary.entering(last.track)
        starts = {operation: last.time - offset for operation, offset in before}
        passed = dict(before)
        entering = [each for each in entering if each.offset >= passed.get(each.operation, 0)]
        since = f", as it was on track {quoted(last.track)} at {when(last.time)}"
    soonest = itinerary.soonest(starts, entering)
    if soonest is None or report.time < soonest - REPORT_TOLERANCE:
        at = "any more" if soonest is None else f"before {when(soonest)}"
        remedy = "Lift that report if it was wrong." if last else "Check the train and the time."
        present.refuse(f"{train} cannot be on track {quoted(report.track)} {at}{since}. {remedy}")
    return report


def _restriction(present: Present, restriction: Restriction) -> Restriction:
    """The past is not closed after the fact."""
    present.track(restriction.track)
    if isinstance(restriction, SlowOrder):
        present.require_speed(restriction.speed)
    if restriction.end <= restriction.start:
        present.refuse("it must end after it starts.")
    present.require_ahead(restriction.end)
    return replace(restriction, start=max(restriction.start, present.now), excused=frozenset())


def _meet(present: Present, meet: LockMeet) -> LockMeet:
    area, names = present.area, f"{quoted(meet.train)} and {quoted(meet.other)}"
    if present.leg(meet.train) == present.leg(meet.other):
        present.refuse("a meet needs two different trains.")
    if meet.track is not None:
        beside = tracks_beside(area, present.track(meet.track))
        if not beside:
            present.refuse(f"no main track runs beside {quoted(meet.track)}. Name the siding.")
        present.require_way(meet.train, [meet.track])
        present.require_way(meet.other, beside)
        return meet
    one, other = present.movement(meet.train), present.movement(meet.other)
    for waiting, passing in ((one, other), (other, one)):
        if waiting and passing and (track := track_of_meet(area, waiting, passing, present.now)):
            return LockMeet(train=waiting.train, other=passing.train, track=track)
    present.refuse(f"the plan has no meet of {names} to come in this area. Name a track for it.")


def _lift(present: Present, lift: changes.Lift) -> changes.Lift:
    event = next((each for each in present.events if each.request_id == lift.request_id), None)
    if event is None:
        present.refuse(f"no request {quoted(lift.request_id)} is in force. List the events.")
    if isinstance(event.effect, changes.AddTrain):
        present.refuse(f"that request added train {quoted(event.effect.leg.train)}. Cancel it.")
    if delay := holding.built_on(present, event):
        present.refuse(f"the delay {quoted(delay.request_id)} was added to it. Lift that first.")
    return lift
