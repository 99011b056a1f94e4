"""One part's share of the independent DISPLIB check."""

from dataclasses import replace

from railstitch.area.displib.problem import to_plan
from railstitch.checks.displib import check_displib
from railstitch.checks.verdict import refuse_unsafe
from railstitch.engine.problem import Schedule, Start
from railstitch.model.displib import Displib, DisplibOperation
from railstitch.model.displib_part import Part, PartLeg


def check_share(part: Part, schedule: Schedule) -> None:
    """Raises UnsafePlanError unless the schedule, in the legs' own numbers, solves the part."""
    trains = tuple(_as_train(leg) for leg in part.legs)
    paths = tuple(_as_path(leg, path) for leg, path in zip(part.legs, schedule, strict=True))
    verdict = check_displib(Displib(trains=trains, objective=()), to_plan(paths))
    heading = f"In {part.area}, counting its legs as trains and their operations from 1:"
    refuse_unsafe(verdict.faults, heading)


def _as_train(leg: PartLeg) -> tuple[DisplibOperation, ...]:
    """The leg between one added entry and one added exit, as DISPLIB wants of a train."""
    last = len(leg.operations) + 1
    soonest = min(operation.start_lb for operation in leg.operations)
    entries = tuple(index + 1 for index in leg.entries or [0])
    shifted = (
        replace(each, successors=tuple(index + 1 for index in each.successors) or (last,))
        for each in leg.operations
    )
    held_for_ever = leg.operations[-1].resources
    return (
        DisplibOperation(min_duration=0, successors=entries, start_lb=soonest),
        *shifted,
        DisplibOperation(min_duration=0, successors=(), start_lb=soonest, resources=held_for_ever),
    )


def _as_path(leg: PartLeg, path: tuple[Start, ...]) -> tuple[Start, ...]:
    if not path:
        return ()
    first, last = path[0], path[-1]
    end = last.time + leg.operations[last.operation].min_duration
    return (
        Start(0, first.time, first.order),
        *(Start(start.operation + 1, start.time, start.order) for start in path),
        Start(len(leg.operations) + 1, end, last.order),
    )
