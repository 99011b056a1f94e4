"""Compares needs with each other. Knows nothing of how trains move."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter

from railstitch.checks.grouping import Clash, incidents
from railstitch.checks.needs import Need, Unit
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import duration


def conflict_faults(needs: Iterable[Need]) -> list[Fault]:
    by_unit: dict[tuple[str, Unit], list[Need]] = defaultdict(list)
    for need in needs:
        by_unit[need.run.area.id, need.unit].append(need)
    clashes = (clash for users in by_unit.values() for clash in _clashes(users))
    return [_incident_fault(incident) for incident in incidents(clashes)]


def _clashes(users: Sequence[Need]) -> Iterator[Clash[Need]]:
    """A train may enter no sooner than the area's separation after the last one's tail left."""
    separation = users[0].run.area.separation
    recent: list[Need] = []
    for need in sorted(users, key=attrgetter("start", "end")):
        recent = [
            other
            for other in recent
            if need.start < other.end + separation or _overlap(other, need)
        ]
        for other in recent:
            together = any(each in other.formations for each in need.formations)
            if other.train != need.train and not together:
                yield Clash(other, need, _overlap(other, need))
        recent.append(need)


def _overlap(first: Need, second: Need) -> bool:
    """Two trains never take one place in the same second, however short they are."""
    return second.start < first.end or second.start == first.start


def _incident_fault(incident: Sequence[Clash[Need]]) -> Fault:
    """Tells of the first clash of the worst kind, on a track if there is one, and of the extent."""
    in_order = sorted(incident, key=lambda clash: clash.second.start)
    on_tracks = [clash.second for clash in in_order if not clash.second.is_node]
    spread = _once_each(on_tracks or [clash.second for clash in in_order])
    worst = min(in_order, key=lambda c: (not c.overlap, _is_of_a_zone(c), c.second.is_node))
    text = _zone_sentence(worst) if _is_of_a_zone(worst) else _sentence(worst)
    if len(spread) > 1:
        text += (
            f" They are too close on {len(spread)} {'tracks' if on_tracks else 'nodes'},"
            f" from {spread[0].place} to {spread[-1].place}."
        )
    return Fault(
        kind=_kind(worst),
        text=text,
        trains=(worst.first.train, worst.second.train),
        areas=tuple(dict.fromkeys(clash.second.run.area.id for clash in in_order)),
        places=tuple(need.id for need in spread),
        time=in_order[0].second.start,
    )


def _once_each(needs: Iterable[Need]) -> list[Need]:
    return list({(need.run.area.id, need.id): need for need in needs}.values())


def _is_of_a_zone(clash: Clash[Need]) -> bool:
    return clash.first.zone_of is not None or clash.second.zone_of is not None


def _kind(clash: Clash[Need]) -> FaultKind:
    if _is_of_a_zone(clash):
        return FaultKind.SAFETY_ZONE
    return FaultKind.CONFLICT if clash.overlap else FaultKind.SEPARATION


def _sentence(clash: Clash[Need]) -> str:
    first, second = clash.first, clash.second
    area, when, place = second.run.area, second.run.when, _shared_place(clash)
    if clash.overlap:
        return (
            f"Trains {first.train} and {second.train}"
            f" {'both hold' if area.signalling else 'are both on'} {place}"
            f" from {when(second.start)} until {when(min(first.end, second.end))}."
        )
    return (
        f"Train {second.train} {'takes' if area.signalling else 'enters'} {place}"
        f" at {when(second.start)},"
        f" {duration(second.start - first.end)} after train {first.train} has cleared it;"
        f" the separation is {duration(area.separation)}."
    )


def _zone_sentence(clash: Clash[Need]) -> str:
    first, second = clash.first, clash.second
    when = second.run.when
    text = (
        f"Train {second.train} takes {_shared_place(clash)}{_as_zone(second)}"
        f" at {when(second.start)}, but train {first.train} holds it{_as_zone(first)}"
        f" until {when(first.end)}"
    )
    if clash.overlap:
        return f"{text}."
    return f"{text}; the separation is {duration(second.run.area.separation)}."


def _as_zone(need: Need) -> str:
    return "" if need.zone_of is None else f" as the safety zone of signal {need.zone_of}"


def _shared_place(clash: Clash[Need]) -> str:
    first, second = clash.first, clash.second
    area = second.run.area
    _, name, block = second.unit
    if first.id != second.id:
        return f"circuit {name} (tracks {first.id} and {second.id}) in {area.id}"
    if not second.is_node and area.tracks[second.id].blocks > 1:
        return f"block {block + 1} of {second.place}"
    return second.place
