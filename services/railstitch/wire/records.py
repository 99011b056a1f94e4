"""Model values as messages whose fields have the same names."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import fields, is_dataclass
from enum import StrEnum
from functools import cache, partial
from types import UnionType
from typing import Any, TypeVar, cast, get_args, get_origin, get_type_hints

from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import Message

Value = TypeVar("Value")
Wire = TypeVar("Wire", bound=Message)


def record_to_wire(value: object, message: Wire) -> Wire:
    """Fills each field of the message from the value's field or property of that name."""
    for name, field in message.DESCRIPTOR.fields_by_name.items():
        given = getattr(value, name)
        if isinstance(given, tuple):
            for each in given:
                record_to_wire(each, getattr(message, name).add())
        elif isinstance(given, StrEnum):
            setattr(message, name, f"{type(given).__name__.upper()}_{given.name}")
        elif field.type == FieldDescriptor.TYPE_MESSAGE:
            record_to_wire(given, getattr(message, name))
        elif given is not None:
            setattr(message, name, given)
    return message


def record_from_wire(kind: type[Value], message: Message) -> Value:
    """Raises KeyError for an enumeration's value that the model lacks."""
    readers = _readers(cast(Hashable, kind))
    return kind(**{name: read(message, name) for name, read in readers})


def values_of(message: Any, names: Iterable[str] | None = None) -> dict[str, Any]:
    """Of the named fields or else of all, with None for one that is absent."""
    known = message.DESCRIPTOR.fields_by_name
    return {
        name: getattr(message, name)
        if not known[name].has_presence or message.HasField(name)
        else None
        for name in (known if names is None else names)
    }


@cache
def _readers(kind: Any) -> list[tuple[str, Callable[[Any, str], object]]]:
    hints = get_type_hints(kind)
    return [(field.name, _reader(hints[field.name])) for field in fields(kind)]


def _reader(hint: Any) -> Callable[[Any, str], object]:
    if get_origin(hint) is tuple:
        each = partial(record_from_wire, get_args(hint)[0])
        return lambda message, name: tuple(map(each, getattr(message, name)))
    if get_origin(hint) is UnionType:
        return lambda message, name: getattr(message, name) if message.HasField(name) else None
    if isinstance(hint, type) and issubclass(hint, StrEnum):
        return partial(_member, hint)
    if isinstance(hint, type) and is_dataclass(hint):
        return lambda message, name: record_from_wire(hint, getattr(message, name))
    return getattr


def _member(members: type[StrEnum], message: Any, name: str) -> StrEnum:
    values = message.DESCRIPTOR.fields_by_name[name].enum_type.values_by_number
    prefix = f"{members.__name__.upper()}_"
    return members[values[getattr(message, name)].name.removeprefix(prefix)]
