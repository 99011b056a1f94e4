"""plan.json: every movement and crossing of a plan."""

from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import TypeVar

from railstitch.formats.displib import parse_event
from railstitch.formats.documents import (
    LARGEST_NUMBER,
    Record,
    flag,
    items,
    positive,
    read_json,
    record,
    text,
    whole,
    write_json,
)
from railstitch.formats.mistakes import (
    Misread,
    Mistakes,
    check_version,
    quoted,
    refusal,
    suggestion,
)
from railstitch.formats.times import iso_text, parse_time, parse_time_zone
from railstitch.model.plan import Crossing, Event, Movement, Passage, Plan, WorkDone
from railstitch.model.trains import WorkKind

FORMAT = 1

_PLAN_KEYS = frozenset({"format", "time_zone", "movements", "events", "crossings"})
_MOVEMENT_KEYS = frozenset({"train", "area", "passages"})
_PASSAGE_KEYS = frozenset({"track", "enter", "arrive", "leave", "work", "stops", "speed_limit_kmh"})
_WORK_KEYS = frozenset({"kind", "start", "end"})
_CROSSING_KEYS = frozenset({"train", "boundary", "track", "time", "from_area", "to_area"})
_EVENT_KEYS = frozenset({"time", "order", "train", "operation"})

_Part = TypeVar("_Part")


def write_plan(plan: Plan, time_zone: str | None, path: Path) -> None:
    """Without a time zone, as for DISPLIB, times are plain seconds."""
    document = {
        "format": FORMAT,
        "time_zone": time_zone,
        "crossings": [_crossing_json(each, time_zone) for each in plan.crossings],
        "movements": [_movement_json(each, time_zone) for each in plan.movements],
        "events": [asdict(event) for event in plan.events],
    }
    write_json(document, path)


def read_plan(path: Path) -> Plan:
    """Read a plan, without judging it: that is the check's work. Raises InputError."""
    document = _versioned(path)
    mistakes = Mistakes()
    with mistakes.noting(path):
        record(document, _PLAN_KEYS)
        reader = _Reader(path, _time_zone(document), mistakes)
        plan = Plan(
            movements=reader.each(document, "movements", reader.movement),
            events=reader.each(document, "events", _event),
            crossings=reader.each(document, "crossings", reader.crossing),
        )
    mistakes.raise_any()
    return plan


def _time_json(time: int, time_zone: str | None) -> int | str:
    return time if time_zone is None else iso_text(time, time_zone)


def _crossing_json(crossing: Crossing, time_zone: str | None) -> Record:
    return {
        "train": crossing.train,
        "boundary": crossing.boundary,
        "track": crossing.track,
        "time": _time_json(crossing.time, time_zone),
        "from_area": crossing.from_area,
        "to_area": crossing.to_area,
    }


def _movement_json(movement: Movement, time_zone: str | None) -> Record:
    passages = [_passage_json(passage, time_zone) for passage in movement.passages]
    return {"train": movement.train, "area": movement.area, "passages": passages}


def _passage_json(passage: Passage, time_zone: str | None) -> Record:
    fields: Record = {
        "track": passage.track,
        "enter": _time_json(passage.enter, time_zone),
        "arrive": _time_json(passage.arrive, time_zone),
        "leave": _time_json(passage.leave, time_zone),
    }
    if passage.stops:
        fields["stops"] = True
    if passage.speed_limit is not None:
        fields["speed_limit_kmh"] = passage.speed_limit
    if passage.work:
        fields["work"] = [
            {
                "kind": work.kind.value,
                "start": _time_json(work.start, time_zone),
                "end": _time_json(work.end, time_zone),
            }
            for work in passage.work
        ]
    return fields


def _versioned(path: Path) -> Record:
    document = read_json(path)
    if not isinstance(document, dict) or "format" not in document:
        raise refusal(path, 'this is not a plan: it has no "format". Name a plan.json.')
    try:
        check_version(document["format"], FORMAT)
    except Misread as error:
        raise refusal(path, str(error)) from None
    return document


def _time_zone(document: Record) -> str | None:
    if document.get("time_zone") is None:
        return None
    return parse_time_zone(text(document, "time_zone"))


def _event(value: object, _place: str) -> Event:
    fields = record(value, _EVENT_KEYS)
    return parse_event(fields, order=whole(fields, "order", 0))


class _Reader:
    """Reads the parts of one file. A place is a path in it, as in `movements[2].passages[0]`."""

    def __init__(self, path: Path, time_zone: str | None, mistakes: Mistakes) -> None:
        self._path = path
        self._time_zone = time_zone
        self._mistakes = mistakes

    def each(
        self, fields: Record, key: str, read: Callable[[object, str], _Part], within: str = ""
    ) -> tuple[_Part, ...]:
        parts = []
        for index, value in enumerate(items(fields, key) if key in fields else ()):
            place = f"{within}.{key}[{index}]".removeprefix(".")
            with self._mistakes.noting(self._path, place):
                parts.append(read(value, place))
        return tuple(parts)

    def movement(self, value: object, place: str) -> Movement:
        fields = record(value, _MOVEMENT_KEYS)
        items(fields, "passages")
        return Movement(
            train=text(fields, "train"),
            area=text(fields, "area"),
            passages=self.each(fields, "passages", self._passage, place),
        )

    def crossing(self, value: object, _place: str) -> Crossing:
        fields = record(value, _CROSSING_KEYS)
        return Crossing(
            train=text(fields, "train"),
            boundary=text(fields, "boundary"),
            track=text(fields, "track"),
            time=self._time(fields, "time"),
            from_area=text(fields, "from_area"),
            to_area=text(fields, "to_area"),
        )

    def _passage(self, value: object, place: str) -> Passage:
        fields = record(value, _PASSAGE_KEYS)
        return Passage(
            track=text(fields, "track"),
            enter=self._time(fields, "enter"),
            arrive=self._time(fields, "arrive"),
            leave=self._time(fields, "leave"),
            work=self.each(fields, "work", self._work, place),
            stops=flag(fields, "stops"),
            speed_limit=positive(fields, "speed_limit_kmh")
            if "speed_limit_kmh" in fields
            else None,
        )

    def _work(self, value: object, _place: str) -> WorkDone:
        fields = record(value, _WORK_KEYS)
        kind = text(fields, "kind")
        if kind not in list(WorkKind):
            raise Misread(f"{quoted(kind)} is not a kind of work.{suggestion(kind, WorkKind)}")
        return WorkDone(
            kind=WorkKind(kind), start=self._time(fields, "start"), end=self._time(fields, "end")
        )

    def _time(self, fields: Record, key: str) -> int:
        if self._time_zone is None:
            return whole(fields, key, least=-LARGEST_NUMBER)
        return parse_time(text(fields, key), self._time_zone)
