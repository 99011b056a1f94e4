"""Compares needs with closures. Separation does not apply."""

from collections.abc import Iterable

from railstitch.checks.needs import Need, on_whole_tracks
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.model.layout import Closure


def closure_faults(needs: Iterable[Need]) -> tuple[list[Fault], list[Fault]]:
    """The faults, and the notices of trains that are excused."""
    faults: list[Fault] = []
    notices: list[Fault] = []
    for need in on_whole_tracks(each for each in needs if _is_ever_closed(each)):
        area = need.run.area
        for closure in area.closures:
            if closure.track == need.id and need.start < closure.end and closure.start < need.end:
                excused = area.is_excused(need.run.leg, closure)
                (notices if excused else faults).append(_fault(need, closure, excused))
    return faults, notices


def _is_ever_closed(need: Need) -> bool:
    closures = need.run.area.closures
    return bool(closures) and not need.is_node and need.id in [each.track for each in closures]


def _fault(need: Need, closure: Closure, excused: bool) -> Fault:
    when = need.run.when
    reason = f" ({closure.reason})" if closure.reason else ""
    closed = f"closed from {when(closure.start)} until {when(closure.end)}{reason}"
    if excused:
        text = (
            f"Train {need.train} already stands on {need.place}, which is {closed};"
            f" it clears the track at {when(need.end)}."
        )
    else:
        holds = "holds" if need.run.area.signalling else "is on"
        text = (
            f"Train {need.train} {holds} {need.place} from {when(need.start)}"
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
