"""Moving one service: what that breaks, and the nearest free slots."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace

from railstitch.checks.suburban.rakes import check_rakes
from railstitch.checks.suburban.timetable import check_timetable
from railstitch.checks.verdict import Fault
from railstitch.model.suburban.clock import DAY
from railstitch.model.suburban.rakes import LinkRules
from railstitch.model.suburban.services import Service, Timetable, Timing
from railstitch.timetable.aids.asking import named, refused, with_service
from railstitch.timetable.aids.standing import sheet_around
from railstitch.timetable.building.slots import Slots
from railstitch.timetable.building.spans import FAR, clipped, nearest_in_each


@dataclass(frozen=True, kw_only=True)
class Slot:
    start: int
    timings: tuple[Timing, ...]
    in_window: bool


@dataclass(frozen=True, kw_only=True)
class Move:
    timetable: Timetable
    """With the service at its new start. Faults that it had before may remain."""
    start: int
    faults: tuple[Fault, ...]
    """Those that the move adds."""
    is_free: bool
    """It meets no other service at this start."""
    refitted: bool
    """It fits only with another dwell or platform somewhere, which it has been given."""
    earlier: Slot | None
    later: Slot | None
    """The nearest starts at which it meets no other service, unless this one is free."""


def move(
    timetable: Timetable,
    service: str,
    *,
    to: int | None = None,
    by: int | None = None,
    widen: bool = False,
) -> Move:
    """No other service moves. With `widen`, its window stretches to take in the new start."""
    given = named(timetable.services, "service", service)
    start = _start(given, to, by)
    finder = _Finder(timetable, given, start)
    free = finder.nearest(start, start)
    moved = _moved(given, free.timings if free else finder.shifted, widen)
    after = with_service(timetable, moved)
    return Move(
        timetable=after,
        start=start,
        faults=_added(timetable, after),
        is_free=free is not None,
        refitted=bool(free and given.timings) and moved.timings != finder.shifted,
        earlier=None if free else finder.nearest(-FAR, start),
        later=None if free else finder.nearest(start, FAR),
    )


class _Finder:
    """Looks a day either side, though not before the day begins."""

    def __init__(self, timetable: Timetable, service: Service, start: int) -> None:
        self._network, self._service, self._start = timetable.network, service, start
        earliest = max(start - DAY, min(0, start, service.earliest))
        loose = replace(service, earliest=earliest, wanted=start, latest=start + DAY)
        shifted = _shifted(service.timings, start)
        self._sheet = sheet_around(timetable, replace(loose, timings=shifted))
        self._run, self._slots = self._sheet.day.runs[service.id], Slots(self._sheet, service.id)
        as_wanted = self._run.on_best_platforms(self._run.wanted)
        self.shifted = shifted or self._run.timings(as_wanted, self._network)

    def nearest(self, least: int, most: int) -> Slot | None:
        service = self._service
        for start in nearest_in_each(clipped(self._slots.starts, least, most), self._start):
            if self._sheet.put_if_free(service.id, self._slots.starting_at(start)):
                timings = self._run.timings(
                    self._sheet.lift([service.id])[service.id], self._network
                )
                in_window = service.earliest <= start <= service.latest
                return Slot(start=start, timings=timings, in_window=in_window)
        return None


def _start(service: Service, to: int | None, by: int | None) -> int:
    if (to is None) == (by is None):
        raise refused(f"give {service.id} either a time to move to, or a time to move by.")
    if to is not None:
        return to
    if not service.timings:
        raise refused(f"{service.id} has no times to move from. Give it a time to move to.")
    return service.timings[0].depart + (by or 0)


def _shifted(timings: tuple[Timing, ...], start: int) -> tuple[Timing, ...]:
    by = start - timings[0].depart if timings else 0
    return tuple(
        replace(each, arrive=each.arrive + by, depart=each.depart + by) for each in timings
    )


def _moved(service: Service, timings: tuple[Timing, ...], widen: bool) -> Service:
    start, earliest, latest = timings[0].depart, service.earliest, service.latest
    if widen:
        earliest, latest = min(earliest, start), max(latest, start)
    wanted = start if earliest <= start <= latest else service.wanted
    return replace(service, earliest=earliest, latest=latest, wanted=wanted, timings=timings)


def _added(before: Timetable, after: Timetable) -> tuple[Fault, ...]:
    faults = list(_faults(after))
    old = {breach for each in _faults(before) for breach in _breaches(each)} if faults else set()
    return tuple(each for each in faults if not _breaches(each) <= old)


def _breaches(fault: Fault) -> set[Hashable]:
    """A fault stays the same one while the same services break the same rule at the same places."""
    return {(fault.kind, frozenset(fault.trains), place) for place in fault.places or ("",)}


def _faults(timetable: Timetable) -> Iterable[Fault]:
    yield from check_timetable(timetable).faults
    yield from check_rakes(timetable, LinkRules()).faults
