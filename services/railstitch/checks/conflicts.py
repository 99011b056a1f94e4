"""Compares needs with each other and with closures. Knows nothing of how trains move."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from railstitch.checks.grouping import Clash, incidents
from railstitch.checks.occupation import Need
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import duration
from railstitch.model.layout import Closure


def conflict_faults(needs: Iterable[Need]) -> list[Fault]:
    by_resource: dict[tuple[str, bool, str], list[Need]] = defaultdict(list)
    for need in needs:
        by_resource[need.run.area.id, need.is_node, need.id].append(need)
    clashes = (clash for users in by_resource.values() for clash in _clashes(users))
    return [_incident_fault(incident) for incident in incidents(clashes)]


def _clashes(users: Sequence[Need]) -> Iterator[Clash[Need]]:
    """A train may enter no sooner than the area's separation after the last one's tail left."""
    separation = users[0].run.area.separation
    recent: list[Need] = []
    for need in sorted(users, key=lambda each: (each.start, each.end)):
        recent = [
            other
            for other in recent
            if _overlap(other, need) or need.start < other.end + separation
        ]
        for other in recent:
            if other.train != need.train:
                yield Clash(other, need, _overlap(other, need))
        recent.append(need)


def _overlap(first: Need, second: Need) -> bool:
    """Two trains never take one place in the same second, however short they are."""
    return second.start < first.end or second.start == first.start


def _incident_fault(incident: Sequence[Clash[Need]]) -> Fault:
    """Tells of the first clash of the worst kind, on a track if there is one, and of the extent."""
    in_order = sorted(incident, key=lambda clash: clash.second.start)
    on_tracks = [clash.second for clash in in_order if not clash.second.is_node]
    spread = on_tracks or [clash.second for clash in in_order]
    worst = min(in_order, key=lambda clash: (not clash.overlap, clash.second.is_node))
    text = _sentence(worst)
    if len(spread) > 1:
        text += (
            f" They are too close on {len(spread)} {'tracks' if on_tracks else 'nodes'},"
            f" from {spread[0].place} to {spread[-1].place}."
        )
    return Fault(
        kind=FaultKind.CONFLICT if worst.overlap else FaultKind.SEPARATION,
        text=text,
        trains=(worst.first.train, worst.second.train),
        areas=tuple(dict.fromkeys(clash.second.run.area.id for clash in in_order)),
        places=tuple(need.id for need in spread),
        time=in_order[0].second.start,
    )


def _sentence(clash: Clash[Need]) -> str:
    first, second = clash.first, clash.second
    when = second.run.when
    if clash.overlap:
        return (
            f"Trains {first.train} and {second.train} are both on {second.place}"
            f" from {when(second.start)} until {when(min(first.end, second.end))}."
        )
    return (
        f"Train {second.train} enters {second.place} at {when(second.start)},"
        f" {duration(second.start - first.end)} after train {first.train} has cleared it;"
        f" the separation is {duration(second.run.area.separation)}."
    )


def closure_faults(needs: Iterable[Need]) -> tuple[list[Fault], list[Fault]]:
    """The faults, and the notices of trains that are excused. Separation does not apply."""
    faults: list[Fault] = []
    notices: list[Fault] = []
    for need in needs:
        area = need.run.area
        for closure in () if need.is_node else area.closures:
            if closure.track == need.id and need.start < closure.end and closure.start < need.end:
                excused = area.is_excused(need.run.leg, closure)
                (notices if excused else faults).append(_closure_fault(need, closure, excused))
    return faults, notices


def _closure_fault(need: Need, closure: Closure, excused: bool) -> Fault:
    when = need.run.when
    reason = f" ({closure.reason})" if closure.reason else ""
    closed = f"closed from {when(closure.start)} until {when(closure.end)}{reason}"
    if excused:
        text = (
            f"Train {need.train} already stands on {need.place}, which is {closed};"
            f" it clears the track at {when(need.end)}."
        )
    else:
        text = (
            f"Train {need.train} is on {need.place} from {when(need.start)}"
            f" until {when(need.end)}, but the track is {closed}."
        )
    return Fault(
        kind=FaultKind.CLOSURE,
        text=text,
        trains=(need.train,),
        areas=(need.run.area.id,),
        places=(need.id,),
        time=max(need.start, closure.start),
    )
