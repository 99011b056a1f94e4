"""The live plan as chiefs and viewers read it."""

from collections.abc import AsyncIterator

from grpc import StatusCode

from railstitch.formats.mistakes import quoted, suggestion
from railstitch.model.errors import InputError, Mistake
from railstitch.model.live import LivePlan
from railstitch.orchestrator.chief.board import Board
from railstitch.orchestrator.chief.office import Office
from railstitch.runtime.live.refusals import RefusedError
from railstitch.v1 import chief_pb2 as wire
from railstitch.v1.chief_status_pb2 import ChiefStatus
from railstitch.wire.plan import crossing_to_wire


def latest_plan(board: Board) -> LivePlan:
    if board.plan is None:
        raise RefusedError(StatusCode.NOT_FOUND, "there is no live plan yet. The status says why.")
    return board.plan


def lineups(board: Board, boundary: str) -> wire.GetLineupsResponse:
    known = board.chart.boundaries
    if boundary and boundary not in known:
        cause = f"the corridor has no boundary {quoted(boundary)}.{suggestion(boundary, known)}"
        raise InputError([Mistake("boundary", cause)])
    plan = latest_plan(board)
    found = {id: wire.LiveLineup(boundary=id) for id in known if boundary in ("", id)}
    for crossing in sorted(plan.crossings, key=lambda crossing: crossing.time):
        if crossing.boundary in found:
            found[crossing.boundary].crossings.append(crossing_to_wire(crossing))
    return wire.GetLineupsResponse(revision=plan.revision, now=plan.now, lineups=found.values())


async def news(
    request: wire.WatchLivePlanRequest, office: Office
) -> AsyncIterator[wire.WatchLivePlanResponse]:
    board, after = office.board, max(request.after_revision, 0)
    told: ChiefStatus | None = None

    def has_plan() -> bool:
        return board.revision > after

    def has_status() -> bool:
        return request.with_status and _timeless(office.status()) != told

    while True:
        await board.bell.until(lambda: has_plan() or has_status())
        if has_plan():
            after = board.revision
            response = wire.WatchLivePlanResponse(plan=board.plan_on_wire())
            for share in response.plan.areas if request.without_movements else ():
                share.ClearField("movements")
            yield response
        if has_status():
            told = _timeless(office.status())
            yield wire.WatchLivePlanResponse(status=office.status())


def _timeless(status: ChiefStatus) -> ChiefStatus:
    status.ClearField("now")
    return status
