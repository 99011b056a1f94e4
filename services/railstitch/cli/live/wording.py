"""Receipts and events on the screen."""

from collections.abc import Iterable, Sequence

from rich.cells import cell_len

from railstitch.cli.screen import plain, say
from railstitch.formats.change_wording import event_text
from railstitch.formats.railway import Railway
from railstitch.formats.times import local_text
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


def show_receipt(receipt: wire.Receipt, on: Railway) -> None:
    event = receipt.event
    stored = "Already stored" if receipt.acceptance == wire.ACCEPTANCE_REPEATED else "Stored"
    log = event.area or "the corridor"
    say(
        f"{stored} as event {event.sequence} of {log}, with request id {event.request_id}: "
        f"{event_text(event_from_wire(event), on)}."
    )


EVENT_HEADINGS = ("time", "area", "event", "who", "request id", "change")


def event_row(event: wire.LiveEvent, on: Railway) -> tuple[object, ...]:
    when, log = on.clock(event.at), event.area or "corridor"
    return (
        when,
        log,
        event.sequence,
        event.who,
        event.request_id,
        event_text(event_from_wire(event), on),
    )


def show_events(events: Sequence[wire.LiveEvent], on: Railway) -> None:
    if events:
        show_table(EVENT_HEADINGS, (event_row(each, on) for each in events))
    else:
        say("There are no such events.")


def clock_text(kind: int, on: Railway) -> str:
    clock = "wall" if kind == CLOCK_KIND_WALL else "reports"
    return f"It is {local_text(on.now, on.time_zone)} in {on.time_zone}, by the {clock} clock."
