"""A planning run's progress and outcome on the wire."""

from railstitch.model.outcome import Cut, Mismatch, Outcome, Phase, Progress, Reason, Status
from railstitch.v1 import outcome_pb2 as wire
from railstitch.wire.briefing import briefing_from_wire, briefing_to_wire
from railstitch.wire.enums import Pairing
from railstitch.wire.options import METHODS
from railstitch.wire.plan import (
    crossing_from_wire,
    crossing_to_wire,
    movement_from_wire,
    movement_to_wire,
    plan_from_wire,
    plan_to_wire,
)

_PHASES = Pairing(Phase, wire.Phase, "PHASE")
_REASONS = Pairing(Reason, wire.Reason, "REASON")
_STATUSES = Pairing(Status, wire.Status, "STATUS")


def cut_to_wire(cut: Cut) -> wire.Cut:
    return wire.Cut(
        reason=_REASONS.to_wire(cut.reason),
        trains=cut.trains,
        areas=cut.areas,
        place=cut.place,
        always=cut.always,
        text=str(cut),
    )


def cut_from_wire(cut: wire.Cut) -> Cut:
    return Cut(
        reason=_REASONS.from_wire(cut.reason),
        trains=tuple(cut.trains),
        areas=tuple(cut.areas),
        place=cut.place,
        always=cut.always,
    )


def progress_to_wire(progress: Progress) -> wire.Progress:
    return wire.Progress(
        phase=_PHASES.to_wire(progress.phase),
        seconds=progress.seconds,
        round=progress.round,
        mismatches=progress.mismatches,
        cuts=progress.cuts,
        cost=progress.cost,
        new_cuts=map(cut_to_wire, progress.new_cuts),
    )


def progress_from_wire(progress: wire.Progress) -> Progress:
    return Progress(
        phase=_PHASES.from_wire(progress.phase),
        seconds=progress.seconds,
        round=progress.round,
        mismatches=progress.mismatches,
        cuts=progress.cuts,
        cost=progress.cost if progress.HasField("cost") else None,
        new_cuts=tuple(map(cut_from_wire, progress.new_cuts)),
    )


def outcome_to_wire(outcome: Outcome) -> wire.Outcome:
    return wire.Outcome(
        status=_STATUSES.to_wire(outcome.status),
        method=METHODS.to_wire(outcome.method),
        areas=outcome.areas,
        seconds=outcome.seconds,
        plan=None if outcome.plan is None else plan_to_wire(outcome.plan),
        objective=outcome.objective,
        lower_bound=outcome.lower_bound,
        first_plan_seconds=outcome.first_plan_seconds,
        rounds=outcome.rounds,
        cuts=outcome.cuts,
        conflicts=outcome.conflicts,
        first_cuts=map(cut_to_wire, outcome.first_cuts),
        mismatches=map(_mismatch_to_wire, outcome.mismatches),
        own_plans=map(movement_to_wire, outcome.own_plans),
        obstacles=map(cut_to_wire, outcome.obstacles),
        briefing=None if outcome.briefing is None else briefing_to_wire(outcome.briefing),
    )


def outcome_from_wire(outcome: wire.Outcome) -> Outcome:
    has = outcome.HasField
    return Outcome(
        status=_STATUSES.from_wire(outcome.status),
        method=METHODS.from_wire(outcome.method),
        areas=outcome.areas,
        seconds=outcome.seconds,
        plan=plan_from_wire(outcome.plan) if has("plan") else None,
        objective=outcome.objective if has("objective") else None,
        lower_bound=outcome.lower_bound if has("lower_bound") else None,
        first_plan_seconds=outcome.first_plan_seconds if has("first_plan_seconds") else None,
        rounds=outcome.rounds,
        cuts=outcome.cuts,
        conflicts=outcome.conflicts,
        first_cuts=tuple(map(cut_from_wire, outcome.first_cuts)),
        mismatches=tuple(map(_mismatch_from_wire, outcome.mismatches)),
        own_plans=tuple(map(movement_from_wire, outcome.own_plans)),
        obstacles=tuple(map(cut_from_wire, outcome.obstacles)),
        briefing=briefing_from_wire(outcome.briefing) if has("briefing") else None,
    )


def _mismatch_to_wire(mismatch: Mismatch) -> wire.Mismatch:
    return wire.Mismatch(
        sent=crossing_to_wire(mismatch.sent), expected=crossing_to_wire(mismatch.expected)
    )


def _mismatch_from_wire(mismatch: wire.Mismatch) -> Mismatch:
    return Mismatch(
        sent=crossing_from_wire(mismatch.sent), expected=crossing_from_wire(mismatch.expected)
    )
