"""Delays and holds, as a time before which a train does not move on from some place."""

from typing import NamedTuple

from railstitch.area.live.facts import effects
from railstitch.area.live.present import Present
from railstitch.formats.mistakes import quoted
from railstitch.model.changes import DelayReport, Event, HoldTrain
from railstitch.model.live import OVERDUE


class _Move(NamedTuple):
    """A train moving off in the last plan."""

    track: str | None
    planned: int
    time: int
    """With the events that have come since."""
    duration: int
    has_begun: bool
    is_from_a_stand: bool


def delay(present: Present, report: DelayReport) -> HoldTrain:
    """The run that the train is on, or else its next, is taken to start that much later."""
    if not 0 < report.seconds <= OVERDUE:
        present.refuse("a delay is more than 0, and at most a day. For more, hold the train.")
    leg, moves = present.area.legs[present.leg(report.train)], _moves(present, report.train)
    if not moves:
        holds = (each for _, each in effects(present.events, HoldTrain) if each.train == leg.train)
        starts = max(leg.entry, present.now, *(each.until for each in holds if not each.track))
        return HoldTrain(train=leg.train, until=starts + report.seconds)
    move = next((each for each in moves if each.time + each.duration >= present.now), None)
    if move is None:
        present.refuse(f"train {quoted(leg.train)} has left this area. Tell the next desk.")
    until = move.time + report.seconds
    return HoldTrain(train=leg.train, track=move.track, until=until, since=move.planned)


def built_on(present: Present, event: Event) -> Event | None:
    """The last later delay that counts from a hold's end, and so would keep it in force."""
    if not isinstance(held := event.effect, HoldTrain):
        return None
    later = [
        each
        for each, hold in effects(present.events, HoldTrain)
        if each.sequence > event.sequence
        and isinstance(each.change, DelayReport)
        and (hold.train, hold.track) == (held.train, held.track)
        and hold.until - each.change.seconds == held.until
    ]
    return later[-1] if later else None


def hold(present: Present, asked: HoldTrain) -> HoldTrain:
    train, moves = f"train {quoted(asked.train)}", _moves(present, asked.train)
    present.require_ahead(asked.until)
    if asked.track is None and not moves:
        return HoldTrain(train=asked.train, until=asked.until)
    if asked.track is None:
        moves = [each for each in moves if each.is_from_a_stand]
        cause = f"{train} cannot be stopped in this area any more. Tell the next desk."
    else:
        there = f"on track {quoted(present.track(asked.track))}"
        moves = [each for each in moves if each.track == asked.track]
        cause = f"it is too late to hold {train} {there}. Leave out the track, for the next place."
        if not moves:
            cause = f"the plan has no place for {train} to stand {there}. Lock the track first."
    move = next((each for each in moves if not each.has_begun), None)
    if move is None:
        present.refuse(cause)
    return HoldTrain(train=asked.train, track=move.track, until=asked.until, since=move.planned)


def _moves(present: Present, train: str) -> list[_Move]:
    leg = present.leg(train)
    itinerary, moves = present.record.itinerary(leg), []
    track, may_wait, graph = None, True, itinerary.graph
    for operation, planned, _ in present.record.paths.get(leg, ()):
        way_out = graph.exits.get(operation)
        if itinerary.is_move(operation) and (way_out is None or way_out.covered is not None):
            step, duration = (leg, operation), itinerary.operations[operation].duration
            time, has_begun = present.pushed.times[step], step in present.pushed.begun
            moves.append(_Move(track, planned, time, duration, has_begun, may_wait))
        if way_out is not None:
            break
        track, may_wait = itinerary.stands.get(operation), graph.actions[operation].may_wait
    return moves
