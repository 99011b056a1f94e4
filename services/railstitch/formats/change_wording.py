"""Changes and events in words."""

from railstitch.formats.railway import Railway
from railstitch.model import changes
from railstitch.model.layout import Closure, SlowOrder
from railstitch.model.units import MINUTE


def minutes_text(seconds: float) -> str:
    return f"{round(seconds / MINUTE, 1):g} min"


def change_text(change: changes.Change, on: Railway) -> str:
    match change:
        case changes.PositionReport(train=train, track=track, time=time):
            return f"{train} entered {track} at {on.clock(time)}"
        case changes.DelayReport(train=train, seconds=seconds):
            return f"{train} is {minutes_text(seconds)} late"
        case changes.HoldTrain(train=train, until=until, track=where):
            return f"hold {train}{_on(where)} until {on.clock(until)}"
        case changes.AddTrain(leg=leg):
            ends = ("|".join(sorted(each)) for each in (leg.origins, leg.destinations))
            return f"add {leg.train} from {' to '.join(ends)} at {on.clock(leg.entry)}"
        case changes.CopyTrain(train=train, like=like, entry=entry):
            return f"add {train} like {like} at {on.clock(entry)}"
        case changes.CancelTrain(train=train):
            return f"cancel {train}"
        case Closure(track=track):
            return f"close {track} {_period(change, on)}"
        case SlowOrder(track=track, speed=speed):
            return f"slow {track} to {on.speed_text(speed)} {_period(change, on)}"
        case changes.LockTrack(train=train, track=track):
            return f"keep {train} to {track}"
        case changes.LockMeet(train=train, other=other, track=where):
            return f"keep {train}{_on(where)} while {other} goes by"
        case changes.Lift(request_id=request_id):
            return f"lift {request_id}"
        case changes.SetPriority(train=train, train_class=train_class):
            return f"rank {train} as {train_class}"
        case changes.PinCrossing(train=train, boundary=boundary, time=time, track=where):
            return f"pin {train} at {boundary}{_on(where)} to {on.clock(time)}"


def _on(track: str | None) -> str:
    return "" if track is None else f" on {track}"


def _period(restriction: Closure | SlowOrder, on: Railway) -> str:
    reason = f" ({restriction.reason})" if restriction.reason else ""
    return f"from {on.clock(restriction.start)} until {on.clock(restriction.end)}{reason}"


def event_text(event: changes.Event, on: Railway) -> str:
    """What was asked for, and what it came to if that says more."""
    asked = change_text(event.change, on)
    if event.effect is None:
        return f"{asked} (overtaken by a newer report)"
    effect = change_text(event.effect, on)
    if isinstance(event.change, changes.DelayReport):
        return f"{asked}: {effect}"
    return asked if isinstance(event.effect, changes.AddTrain) else effect
