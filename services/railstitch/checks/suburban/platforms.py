"""Does each train stand at a platform that it may use, and has it that platform to itself?"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from railstitch.checks.suburban.rakes import rake_days
from railstitch.checks.suburban.standing import Standing, StationUse, Turn, station_use
from railstitch.checks.verdict import Fault, FaultKind, in_time_order
from railstitch.model.suburban.clock import clock_text
from railstitch.model.suburban.network import Station
from railstitch.model.suburban.services import Service, Timetable


class _Hold(NamedTuple):
    start: int
    clear: int
    services: tuple[str, ...]


def check_platforms(
    timetable: Timetable,
    preferences: bool = True,
    *,
    complete: bool = False,
    stations: Collection[str] | None = None,
) -> tuple[Fault, ...]:
    """Only where platforms are known. With `complete`, a train that has none is a fault too."""
    known = {
        name: station
        for name, station in timetable.network.stations.items()
        if station.platforms and (stations is None or name in stations)
    }
    days = list(rake_days(timetable).values())
    faults: list[Fault] = []
    for name, use in station_use(timetable, known).items():
        station = known[name]
        for standing in [*use.alone, *(each for turn in use.turns for each in turn)]:
            faults.extend(_wrong_platform(station, standing, preferences, complete))
        holds = _holds(station, use)
        faults.extend(_changes_without_stabling(station, use.turns))
        faults.extend(fault for each in holds.items() for fault in _shared(station, *each))
        faults.extend(_sidings_overfull(station, _stabled(station, use.turns, holds), days))
    return in_time_order(faults)


def _wrong_platform(
    station: Station, standing: Standing, preferences: bool, complete: bool
) -> Iterator[Fault]:
    service, platform = standing.service, standing.platform
    if platform is None:
        text = f"{service} has no platform at {station.id}." if complete else None
    elif platform not in station.platforms:
        text = f"{service} is at platform {platform}, which {station.id} does not have."
    elif preferences and standing.allowed and platform not in standing.allowed:
        allowed = " or ".join(standing.allowed)
        text = f"{service} is at platform {platform} of {station.id}, but may use only {allowed}."
    else:
        text = None
    if text:
        yield _fault(FaultKind.PERMISSION, text, station, [service], standing.start)


def _can_be_stabled(station: Station, turn: Turn) -> bool:
    return station.stabling != 0 and turn.arrival.clear <= turn.departure.start


def _holds(station: Station, use: StationUse) -> dict[str, list[_Hold]]:
    """The least that each platform is held."""
    holds = defaultdict(list)
    apart = [each for turn in use.turns if _can_be_stabled(station, turn) for each in turn]
    for standing in [*use.alone, *apart]:
        if standing.platform:
            holds[standing.platform].append(
                _Hold(standing.start, standing.clear, (standing.service,))
            )
    for turn in use.turns:
        if not _can_be_stabled(station, turn):
            start, depart = turn.arrival.start, turn.departure.start + station.pull_out
            clear = max(depart + station.platform_gap, start + 1)
            for platform in dict.fromkeys(each.platform for each in turn if each.platform):
                holds[platform].append(_Hold(start, clear, _services(turn)))
    return holds


def _changes_without_stabling(station: Station, turns: Iterable[Turn]) -> Iterator[Fault]:
    why = "no sidings" if station.stabling == 0 else "too little time to be stabled between"
    for turn in turns:
        come, go = turn
        differ = come.platform and go.platform and come.platform != go.platform
        if differ and not _can_be_stabled(station, turn):
            text = (
                f"The rake of {come.service} reaches platform {come.platform} of {station.id} and "
                f"leaves from platform {go.platform} as {go.service}, with {why}."
            )
            yield _fault(FaultKind.FORMATION, text, station, _services(turn), come.start)


def _shared(station: Station, platform: str, holds: Iterable[_Hold]) -> Iterator[Fault]:
    present: list[_Hold] = []
    for hold in sorted(holds):
        present = [each for each in present if each.clear > hold.start]
        for other in present:
            text = (
                f"{hold.services[0]} needs platform {platform} of {station.id} from "
                f"{clock_text(hold.start)}, but it is not clear of {other.services[-1]} until "
                f"{clock_text(other.clear)}."
            )
            services = other.services + hold.services
            yield _fault(FaultKind.CONFLICT, text, station, services, hold.start)
        present.append(hold)


def _stabled(
    station: Station, turns: Iterable[Turn], holds: Mapping[str, list[_Hold]]
) -> Iterator[_Hold]:
    """A rake is stabled if it leaves from another platform, or another train uses its own."""
    for turn in turns:
        come, go = turn
        if station.stabling and come.platform and go.platform and _can_be_stabled(station, turn):
            used = (come.clear <= each.start < go.start for each in holds[come.platform])
            if come.platform != go.platform or any(used):
                yield _Hold(come.start + station.push_in, go.start, _services(turn))


def _sidings_overfull(
    station: Station, stabled: Iterable[_Hold], days: Sequence[Sequence[Service]]
) -> Iterator[Fault]:
    outs, ins = _pulled_out_and_pushed_in(station, days)
    between = list(stabled)
    for time in sorted({*ins, *(each.start for each in between)}):
        there = [each for each in between if each.start <= time < each.clear]
        count = len(there) + sum(time < out for out in outs) + sum(time >= end for end in ins)
        if there and station.stabling is not None and count > station.stabling:
            services = [name for each in there for name in each.services]
            text = (
                f"{station.id} can stable {station.stabling}, and has {count} in its sidings at "
                f"{clock_text(time)}, among them the rake of {there[-1].services[0]}."
            )
            yield _fault(FaultKind.CONFLICT, text, station, services, time)


def waiting_at_platforms(timetable: Timetable) -> Iterator[str]:
    """Linking lets rakes wait at a platform once the sidings are full, but none is kept free."""
    days = list(rake_days(timetable).values())
    for station in timetable.network.stations.values():
        if station.platforms and station.stabling is not None:
            outs, ins = _pulled_out_and_pushed_in(station, days)
            counts = ((t, sum(t < out for out in outs) + sum(t >= end for end in ins)) for t in ins)
            if over := [time for time, count in counts if count > station.stabling]:
                yield (
                    f"{station.id} can stable {station.stabling}, and at {clock_text(min(over))} "
                    "more rakes than that have ended their day there or have yet to begin it. "
                    "The rest must stand at a platform, which is not allocated: find them one."
                )


def _pulled_out_and_pushed_in(
    station: Station, days: Sequence[Sequence[Service]]
) -> tuple[list[int], list[int]]:
    """When rakes leave the station's sidings to begin their day, and when they end it there."""
    firsts = [day[0].timings[0] for day in days if not day[0].comes_empty]
    lasts = [day[-1].timings[-1] for day in days if not day[-1].goes_empty]
    return (
        [each.depart - station.pull_out for each in firsts if each.station == station.id],
        [each.arrive + station.push_in for each in lasts if each.station == station.id],
    )


def _services(turn: Turn) -> tuple[str, ...]:
    return turn.arrival.service, turn.departure.service


def _fault(
    kind: FaultKind, text: str, station: Station, services: Iterable[str], time: int
) -> Fault:
    return Fault(kind=kind, text=text, trains=tuple(services), places=(station.id,), time=time)
