"""Holding what the clients were told against what the store has, and checking every plan."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from benchmarks.faults.clients import CHIEFS, Testimony, digest
from railstitch.area.live.judging import as_known, faults_in, says
from railstitch.model.changes import CancelTrain
from railstitch.model.corridor import Corridor
from railstitch.model.live import LivePlan
from railstitch.v1.change_pb2 import LiveEvent
from railstitch.wire.changes import event_from_wire
from railstitch.wire.live_plan import live_plan_to_wire

Logs = Mapping[str, Sequence[LiveEvent]]


def event_breaches(testimony: Testimony, logs: Logs) -> Iterator[str]:
    answered = {(event.area, event.request_id) for event in testimony.acknowledged}
    for event in testimony.acknowledged:
        if event not in logs[event.area][event.sequence - 1 : event.sequence]:
            yield f"{_name(event.area)}: {event.request_id} was acknowledged, and is lost."
    for log, events in logs.items():
        if [event.sequence for event in events] != list(range(1, len(events) + 1)):
            yield f"{_name(log)}: the sequences are not 1, 2, 3 and so on."
        for request_id, times in Counter(event.request_id for event in events).items():
            key = log, request_id
            if times > 1:
                yield f"{_name(log)}: {request_id} is stored {times} times."
            if key not in testimony.sent or (key in testimony.refused and key not in answered):
                yield f"{_name(log)}: {request_id} is stored, but was refused or never sent."


def in_force_breaches(in_force: Sequence[LiveEvent], logs: Logs) -> Iterator[str]:
    """From the services' own account of what they have applied, after all their restarts."""
    stored = {(log, each.request_id): each.sequence for log in logs for each in logs[log]}
    for event in in_force:
        if stored.pop((event.area, event.request_id), None) != event.sequence:
            yield f"{_name(event.area)}: {event.request_id} is in force twice, or is not stored."


class PlanAudit:
    """Takes the plan log's plans in order."""

    def __init__(self, corridor: Corridor, testimony: Testimony, logs: Logs) -> None:
        self.count = self.with_silence = 0
        self._corridor, self._unmatched = corridor, set(testimony.plans)
        self._events = {log: list(map(event_from_wire, events)) for log, events in logs.items()}
        self._last = LivePlan(revision=0, now=0, areas=(), crossings=())
        effects = (event.effect for events in self._events.values() for event in events)
        self._cancelled = {each.train for each in effects if isinstance(each, CancelTrain)}

    def breaches_in(self, plan: LivePlan) -> list[str]:
        self.count += 1
        self.with_silence += any(share.is_silent for share in plan.areas)
        self._unmatched.discard((plan.revision, digest(live_plan_to_wire(plan))))
        found = [*self._steps_back(plan), *self._vanished(plan)]
        found += map(str, faults_in(plan, as_known(self._corridor, self._events, plan)))
        self._last = plan
        return [f"Revision {plan.revision}: {words}" for words in found]

    def breaches_at_end(self) -> Iterator[str]:
        for revision, _ in sorted(self._unmatched):
            yield f"A client was given a revision {revision} that the plan log does not hold."
        heard = _heard(self._last)
        for log, events in self._events.items():
            if heard.get(log, 0) != len(events):
                yield f"{_name(log)}: the last plan has {heard.get(log)} of {len(events)} events."

    def _steps_back(self, plan: LivePlan) -> Iterator[str]:
        last, heard = self._last, _heard(plan)
        if plan.revision <= last.revision or plan.now < last.now:
            yield f"it follows revision {last.revision}, but is not later."
        if heard.keys() != self._events.keys():
            yield "it does not have every area."
        for log, before in _heard(last).items():
            if not before <= heard.get(log, 0) <= len(self._events[log]):
                yield f"{_name(log)}: it has {heard.get(log)} events, after a plan with {before}."

    def _vanished(self, plan: LivePlan) -> Iterator[str]:
        """The check takes a plan's word for which trains it has."""
        gone = _trains(self._last) - _trains(plan) - plan.retired - self._cancelled
        for train in sorted(gone):
            if not says(plan, train, "is left out"):
                yield f"train {train} has gone from the plan without a word."


def _trains(plan: LivePlan) -> set[str]:
    return {movement.train for share in plan.areas for movement in share.movements}


def _heard(plan: LivePlan) -> dict[str, int]:
    return {CHIEFS: plan.heard, **{share.area: share.heard for share in plan.areas}}


def _name(log: str) -> str:
    return "The chiefs' log" if log == CHIEFS else f"Area {log}"
