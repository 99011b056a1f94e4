"""Changes, receipts and events in words."""

from collections.abc import Iterable, Sequence

from rich.cells import cell_len

from railstitch.cli.live.railway import Railway
from railstitch.cli.screen import plain, say
from railstitch.formats.times import local_text
from railstitch.model import changes
from railstitch.model.layout import Closure, SlowOrder
from railstitch.model.units import MINUTE
from railstitch.v1 import change_pb2 as wire
from railstitch.v1.live_plan_pb2 import CLOCK_KIND_WALL
from railstitch.wire.changes import event_from_wire


def show_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """No cell is folded, so that a row can be found with grep."""
    lines = [list(headings), *([plain(cell).plain for cell in row] for row in rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for number, line in enumerate(lines):
        cells = (c + " " * (w - cell_len(c)) for c, w in zip(line, widths, strict=True))
        say("  ".join(cells).rstrip(), style="" if number else "bold")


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


def event_text(stored: wire.LiveEvent, on: Railway) -> str:
    """What was asked for, and what it came to if that says more."""
    event = event_from_wire(stored)
    asked = change_text(event.change, on)
    if event.effect is None:
        return f"{asked} (overtaken by a newer report)"
    effect = change_text(event.effect, on)
    if isinstance(event.change, changes.DelayReport):
        return f"{asked}: {effect}"
    return asked if isinstance(event.effect, changes.AddTrain) else effect


def show_receipt(receipt: wire.Receipt, on: Railway) -> None:
    event = receipt.event
    stored = "Already stored" if receipt.acceptance == wire.ACCEPTANCE_REPEATED else "Stored"
    log = event.area or "the corridor"
    say(
        f"{stored} as event {event.sequence} of {log}, with request id {event.request_id}: "
        f"{event_text(event, on)}."
    )


EVENT_HEADINGS = ("time", "area", "event", "who", "request id", "change")


def event_row(event: wire.LiveEvent, on: Railway) -> tuple[object, ...]:
    when, log = on.clock(event.at), event.area or "corridor"
    return when, log, event.sequence, event.who, event.request_id, event_text(event, on)


def show_events(events: Sequence[wire.LiveEvent], on: Railway) -> None:
    if events:
        show_table(EVENT_HEADINGS, (event_row(each, on) for each in events))
    else:
        say("There are no such events.")


def clock_text(kind: int, on: Railway) -> str:
    clock = "wall" if kind == CLOCK_KIND_WALL else "reports"
    return f"It is {local_text(on.now, on.time_zone)} in {on.time_zone}, by the {clock} clock."
