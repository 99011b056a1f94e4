"""A caller's request for a change, and whether it still fits the plan."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from grpc import StatusCode

from railstitch.formats.mistakes import quoted
from railstitch.model import changes
from railstitch.model.changes import AreaChange, Change, CorridorChange
from railstitch.model.errors import InputError, Mistake
from railstitch.model.layout import Closure, SlowOrder
from railstitch.model.limits import LONGEST_SEARCH
from railstitch.runtime.live.clock import Clock, ClockKind
from railstitch.runtime.live.refusals import RefusedError
from railstitch.runtime.runs import Context
from railstitch.runtime.security.guard import caller_name
from railstitch.v1.chief_pb2 import SubmitChiefChangeRequest
from railstitch.v1.desk_pb2 import SubmitChangeRequest
from railstitch.wire.changes import change_from_wire, change_to_wire

LONGEST_ID = 128
MOST_CHANGES = 100

Item = TypeVar("Item")

_REPORTS = changes.PositionReport | changes.DelayReport


@dataclass(frozen=True, kw_only=True)
class Write:
    request_id: str
    who: str
    change: Change
    revision: int = 0
    now: int | None = None

    def time_by(self, clock: Clock) -> int:
        """The railway's time once this is accepted."""
        now = clock.now if self.now is None else clock.moved_to(self.now, "now")
        if clock.kind is ClockKind.REPORTS and isinstance(self.change, changes.PositionReport):
            return max(now, clock.moved_to(self.change.time, "change.position.time"))
        return now


def write_from_wire(request: SubmitChangeRequest | SubmitChiefChangeRequest, who: str) -> Write:
    return Write(
        request_id=checked_id(request.request_id, "request_id"),
        who=who,
        change=change_from_wire(request.change),
        revision=request.revision,
        now=request.now if request.HasField("now") else None,
    )


def write_to_wire(write: Write) -> SubmitChangeRequest:
    return SubmitChangeRequest(
        request_id=write.request_id,
        who=write.who,
        change=change_to_wire(write.change),
        revision=write.revision,
        now=write.now,
    )


def who_calls(context: Context, claimed: str) -> str:
    return caller_name(context) or checked_id(claimed or "anonymous", "who")


def area_change(change: Change, place: str) -> AreaChange:
    if not isinstance(change, AreaChange):
        cause = "priorities and pins are for the corridor. A chief sends them, naming no area."
        raise InputError([Mistake(place, cause)])
    return change


def corridor_change(change: Change, place: str) -> CorridorChange:
    if not isinstance(change, CorridorChange):
        raise InputError([Mistake(place, "a change of this kind is for one area. Name it.")])
    return change


def check_movable(clock: Clock) -> None:
    if clock.kind is ClockKind.WALL:
        reason = "the service goes by the wall clock. Only one run with --clock reports is moved."
        raise RefusedError(StatusCode.FAILED_PRECONDITION, reason)


def checked_id(text: str, place: str, longest: int = LONGEST_ID) -> str:
    if not (0 < len(text) <= longest and text.isprintable()):
        cause = f"it is {quoted(text)}. Give 1 to {longest} printable characters."
        raise InputError([Mistake(place, cause)])
    return text


def numbered(items: Sequence[Item]) -> list[tuple[str, Item]]:
    """A request's `changes`, each with the name of its place."""
    if len(items) > MOST_CHANGES:
        cause = f"there are {len(items)}. Try at most {MOST_CHANGES} at once."
        raise InputError([Mistake("changes", cause)])
    return [(f"changes[{index}]", item) for index, item in enumerate(items)]


def checked_seconds(seconds: float, place: str) -> float:
    if not 0 <= seconds <= LONGEST_SEARCH:
        raise InputError([Mistake(place, f"it is {seconds:g}. Give 0 to {LONGEST_SEARCH}.")])
    return seconds


def check_fresh(change: Change, built_on: int, revision: int, changed: Mapping[str, int]) -> None:
    """Refuses a decision that was taken on a plan that no longer holds for its trains."""
    if built_on < 0:
        cause = f"it is {built_on}. Give that of the plan that you read, or 0 for any."
        raise InputError([Mistake("revision", cause)])
    if built_on == 0 or isinstance(change, _REPORTS):
        return
    if built_on > revision:
        reason = f"there is no revision {built_on} yet: the plan is at {revision}. Read it again."
        raise RefusedError(StatusCode.ABORTED, reason)
    check_unchanged(trains_of(change), built_on, changed)


def check_unchanged(trains: Iterable[str], since: int, changed: Mapping[str, int]) -> None:
    for train in trains:
        if changed.get(train, 0) > since:
            raise RefusedError(
                StatusCode.ABORTED,
                f"train {quoted(train)} was replanned in revision {changed[train]}, and this "
                f"builds on revision {since}. Read the plan again, and decide anew.",
            )


def trains_of(change: Change) -> tuple[str, ...]:
    match change:
        case Closure() | SlowOrder() | changes.Lift():
            return ()
        case changes.AddTrain():
            return (change.leg.train,)
        case changes.CopyTrain():
            return change.train, change.like
        case changes.LockMeet():
            return change.train, change.other
    return (change.train,)
