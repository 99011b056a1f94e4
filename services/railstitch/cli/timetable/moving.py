"""`railstitch timetable move`."""

from railstitch.cli.status import bad_input
from railstitch.cli.timetable.checking import troubles_of
from railstitch.cli.timetable.loading import clock_of
from railstitch.cli.timetable.result import Result
from railstitch.formats.mistakes import quoted
from railstitch.model.figures import counted
from railstitch.model.outcome import Status
from railstitch.model.suburban.clock import clock_text
from railstitch.model.suburban.services import Timetable
from railstitch.timetable.aids.moving import Move, Slot, move

_REFITTED = "It fits there only with another dwell or platform, which it now has."
_WIDEN = " The slot is free: add --widen to stretch its window."


def moved(
    timetable: Timetable, service: str, to: str | None, by: int | None, widen: bool
) -> Result:
    if (to is None) == (by is None):
        raise bad_input("SERVICE", "say where it goes. Give either --to or --by.")
    found = move(timetable, service, to=clock_of("--to", to), by=by, widen=widen)
    start = clock_text(found.start)
    return Result(
        status=Status.INFEASIBLE if found.faults else Status.FEASIBLE,
        timetable=None if found.faults else found.timetable,
        headline=_headline(service, found),
        troubles=troubles_of(found.faults),
        notices=[_REFITTED] if found.refitted and not found.faults else [],
        facts={"start": start, "earlier": _record(found.earlier), "later": _record(found.later)},
        adds_no_fault=not found.faults,
    )


def _headline(service: str, found: Move) -> str:
    name, start = quoted(service), clock_text(found.start)
    if not found.faults:
        return f"Service {name} now starts at {start}.{_elsewhere(found)}"
    refusal = f"Starting {name} at {start} adds {counted(len(found.faults), 'fault')}."
    window = found.timetable.services[service]
    needs_widening = found.is_free and not window.earliest <= found.start <= window.latest
    return refusal + (_WIDEN if needs_widening else _elsewhere(found))


def _elsewhere(found: Move) -> str:
    if found.is_free:
        return ""
    slots = [_slot_text(slot) for slot in (found.earlier, found.later) if slot]
    if not slots:
        return " No free slot was found."
    nearest = "slots are" if slots[1:] else "slot is"
    return f" The nearest free {nearest} {' and '.join(slots)}."


def _slot_text(slot: Slot) -> str:
    return clock_text(slot.start) + ("" if slot.in_window else " (outside its window: --widen)")


def _record(slot: Slot | None) -> dict[str, object] | None:
    return None if slot is None else {"start": clock_text(slot.start), "in_window": slot.in_window}
