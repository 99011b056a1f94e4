"""A service's status, as the console words it."""

from collections.abc import Iterator
from dataclasses import replace

from railstitch.console.live.source import Service, Standing, Tone
from railstitch.v1 import chief_status_pb2 as wire
from railstitch.v1.desk_pb2 import DeskStatus
from railstitch.wire.status_wording import AREA_STATES, leadership_text

_TONES: dict[int, Tone] = {wire.AREA_STATE_ANSWERING: "good", wire.AREA_STATE_SILENT: "bad"}
_OVERDUE_SECONDS = 15


class Backlog:
    """Warns of events that the plan is slow to take in. A desk is told of no failed replanning."""

    def __init__(self) -> None:
        self._awaited: dict[str, tuple[int, float]] = {}
        """By log: an event that the plan lacks, and since when."""

    def noted(self, standing: Standing, seconds: float) -> Standing:
        """`seconds` are those of a steady clock. Another warning says more, and is left alone."""
        planned = standing.planned
        waiting = {log: e for log, e in self._awaited.items() if e[0] > planned.get(log, 0)}
        self._awaited = {
            log: waiting.get(log, (heard, seconds))
            for log, heard in standing.heard.items()
            if heard > planned[log]
        }
        due = seconds - _OVERDUE_SECONDS
        late = [log or "the chiefs" for log, (_, since) in self._awaited.items() if since <= due]
        if standing.warnings or not (late and standing.revision):
            return standing
        warning = f"The plan lacks the latest events of {', '.join(late)}."
        return replace(standing, warnings=[warning])


def corridor_standing(status: wire.ChiefStatus) -> Standing:
    state = "leads" if status.is_leader else "stands by"
    return Standing(
        now=status.now,
        revision=status.revision,
        heard={"": status.heard} | {each.area: each.heard for each in status.areas},
        planned={"": status.planned} | {each.area: each.planned for each in status.areas},
        services=[
            Service("Orchestrator", state, _tone(status.is_leader), leadership_text(status)),
            _nats(status.is_connected),
            *map(_area, status.areas),
        ],
        outage=_outage(status),
        warnings=list(_warnings(status)),
    )


def _outage(status: wire.ChiefStatus) -> str:
    if not status.is_connected:
        return f"The orchestrator at {status.address} cannot reach NATS."
    if status.is_leader:
        return ""
    if status.leader:
        return f"The leading orchestrator, at {status.leader}, does not answer."
    return "No orchestrator leads."


def _warnings(status: wire.ChiefStatus) -> Iterator[str]:
    if status.HasField("last_failure") and not status.last_failure.is_over:
        lacks = "The plan lacks the latest events" if status.revision else "There is no plan yet"
        yield f"{lacks}: {status.last_failure.reason}"
    for each in status.areas:
        if each.state == wire.AREA_STATE_SILENT and status.revision:
            yield f"{each.area} is silent. Its part of the plan may be out of date."


def _area(area: wire.AreaStatus) -> Service:
    detail = area.reason or _backlog(area.heard, area.planned)
    return Service(
        area.area, AREA_STATES.get(area.state, ""), _TONES.get(area.state, "warn"), detail
    )


def desk_standing(status: DeskStatus) -> Standing:
    is_led = not status.is_cut_off
    leader = f"It was last heard at {status.leader}." if status.leader else ""
    return Standing(
        now=status.now,
        revision=status.revision,
        heard={status.area: status.heard},
        planned={status.area: status.planned},
        services=[
            Service("Orchestrator", "leads" if is_led else "silent", _tone(is_led), leader),
            _nats(status.takes_changes),
            Service(status.area, "answering", "good", _backlog(status.heard, status.planned)),
        ],
        outage="" if is_led and status.takes_changes else f"{status.area} is cut off.",
    )


def _nats(is_connected: bool) -> Service:
    return Service("NATS", "connected" if is_connected else "out of reach", _tone(is_connected))


def _tone(is_well: bool) -> Tone:
    return "good" if is_well else "bad"


def _backlog(heard: int, planned: int) -> str:
    if heard > planned:
        return f"Its last event is {heard}, and the plan has those up to {planned}."
    return f"The plan has all its events, up to {heard}." if heard else "It has had no event."
