"""Changes and events on the wire. Changes come from callers, so their form is checked."""

from collections.abc import Iterator
from typing import Any

from google.protobuf.descriptor import FieldDescriptor

from railstitch.model import changes
from railstitch.model.changes import AddTrain, Change, Event
from railstitch.model.errors import InputError, Mistake
from railstitch.model.layout import Closure, SlowOrder
from railstitch.v1 import change_pb2 as wire
from railstitch.wire.leg import leg_from_wire, leg_to_wire
from railstitch.wire.records import record_to_wire, values_of

LONGEST_TEXT = 500
LARGEST_CHANGE = 64 * 2**10
"""In bytes."""

_LARGEST_NUMBER = 10**11
"""As a time it is in the year 5138, so one in milliseconds is caught."""

_KINDS: dict[str, type[Change]] = {
    "position": changes.PositionReport,
    "delay": changes.DelayReport,
    "hold": changes.HoldTrain,
    "add": AddTrain,
    "copy": changes.CopyTrain,
    "cancel": changes.CancelTrain,
    "closure": Closure,
    "slow_order": SlowOrder,
    "lock_track": changes.LockTrack,
    "lock_meet": changes.LockMeet,
    "lift": changes.Lift,
    "priority": changes.SetPriority,
    "pin": changes.PinCrossing,
}
_NAMES = {kind: name for name, kind in _KINDS.items()}


def kind_of(change: Change) -> str:
    """The name of its field in a Change."""
    return _NAMES[type(change)]


def change_to_wire(change: Change) -> wire.Change:
    if isinstance(change, AddTrain):
        return wire.Change(add=wire.AddTrain(leg=leg_to_wire(change.leg)))
    message = wire.Change()
    record_to_wire(change, getattr(message, kind_of(change))).SetInParent()
    return message


def change_from_wire(change: wire.Change, place: str = "change") -> Change:
    """Raises InputError, naming the field under `place`, for what no railway could mean."""
    if change.WhichOneof("kind") is None:
        raise InputError([Mistake(place, f"it is empty. Set one of {', '.join(_KINDS)}.")])
    if change.ByteSize() > LARGEST_CHANGE:
        cause = f"it takes {change.ByteSize()} bytes. At most {LARGEST_CHANGE} are allowed."
        raise InputError([Mistake(place, cause)])
    if change.HasField("add") and not change.add.HasField("leg"):
        raise InputError([Mistake(f"{place}.add.leg", "it is missing. Give the train's leg.")])
    if mistakes := list(_mistakes(change, place)):
        raise InputError(mistakes)
    return _read(change)


def event_to_wire(event: Event, area: str = "", recorded_millis: int = 0) -> wire.LiveEvent:
    return wire.LiveEvent(
        sequence=event.sequence,
        request_id=event.request_id,
        who=event.who,
        at=event.at,
        change=change_to_wire(event.change),
        effect=None if event.effect is None else change_to_wire(event.effect),
        area=area,
        recorded_millis=recorded_millis,
    )


def event_from_wire(event: wire.LiveEvent) -> Event:
    return Event(
        sequence=event.sequence,
        request_id=event.request_id,
        who=event.who,
        at=event.at,
        change=_read(event.change),
        effect=_read(event.effect) if event.HasField("effect") else None,
    )


def _read(change: wire.Change) -> Change:
    name = str(change.WhichOneof("kind"))
    if name == "add":
        return AddTrain(leg=leg_from_wire(change.add.leg))
    message = getattr(change, name)
    return _KINDS[name](**values_of(message))


def _mistakes(message: Any, place: str) -> Iterator[Mistake]:
    for field in message.DESCRIPTOR.fields:
        value, here = getattr(message, field.name), f"{place}.{field.name}"
        if field.is_repeated:
            for index, each in enumerate(value):
                yield from _mistakes_in(field, each, f"{here}[{index}]")
        elif not field.has_presence or message.HasField(field.name):
            yield from _mistakes_in(field, value, here)


def _mistakes_in(field: Any, value: Any, place: str) -> Iterator[Mistake]:
    if field.type == FieldDescriptor.TYPE_MESSAGE:
        yield from _mistakes(value, place)
    elif field.type == FieldDescriptor.TYPE_ENUM:
        known = {each.number: each.name for each in field.enum_type.values if each.number}
        if value not in known:
            yield Mistake(place, f"it is {value}. Use {' or '.join(known.values())}.")
    elif isinstance(value, str):
        if len(value) > LONGEST_TEXT or not value.isprintable():
            yield Mistake(place, f"give at most {LONGEST_TEXT} printable characters.")
    elif not abs(value) < _LARGEST_NUMBER:
        yield Mistake(place, f"{value} is out of range. Times are whole seconds since 1970.")
