"""How a run is served over gRPC, with planners that do one simple thing each."""

import asyncio
import threading
from contextlib import asynccontextmanager

import grpc
import pytest

from railstitch.model.errors import InputError, Mistake
from railstitch.model.outcome import Options, Outcome, Phase, Progress, Status
from railstitch.model.plan import Event, Plan
from railstitch.runtime.client import orchestrator_at
from railstitch.runtime.errors import AreaUnreachableError, ServiceError
from railstitch.runtime.runs import Runs
from railstitch.runtime.server import Server
from railstitch.runtime.threads import stoppable
from railstitch.v1 import orchestrator_pb2 as wire
from railstitch.v1 import orchestrator_pb2_grpc as stubs


class Servicer(stubs.OrchestratorServiceServicer):
    def __init__(self, planner):
        self.runs = Runs(planner)
        self.runs.open()

    def register(self, server):
        stubs.add_OrchestratorServiceServicer_to_server(self, server)

    async def PlanCorridor(self, request, context):
        await self.runs.stream(request.options, context, wire.PlanCorridorResponse)


@asynccontextmanager
async def serving(planner, address="127.0.0.1:0"):
    server = Server("railstitch.v1.OrchestratorService")
    async with server.listening(address, Servicer(planner).register):
        yield server.address


async def plan(address, report=lambda progress: None, **options):
    async with orchestrator_at(address) as orchestrator:
        return await orchestrator.plan(Options(**options), report)


def outcome_of(options, **fields):
    return Outcome(status=Status.UNKNOWN, method=options.method, areas=1, seconds=0, **fields)


def raising(error):
    async def planner(options, report):
        raise error

    return planner


async def test_progress_from_a_thread_comes_in_order_before_the_outcome():
    said = [Progress(phase=Phase.MATCHING, seconds=0, round=round) for round in range(50)]

    async def planner(options, report):
        await stoppable(lambda stop: list(map(report, said)))
        return outcome_of(options)

    heard = []
    async with serving(planner) as address:
        await plan(address, heard.append)

    assert heard == said


async def test_a_plan_above_grpcs_usual_4_mib_goes_through():
    large = Plan(events=(Event(time=2**60, order=2**60, train=2**30, operation=2**30),) * 130_000)

    async def planner(options, report):
        return outcome_of(options, plan=large)

    async with serving(planner) as address:
        assert (await plan(address)).plan == large


async def test_runs_take_turns():
    story = []

    async def planner(options, report):
        story.append("start")
        await asyncio.sleep(0.05)
        story.append("end")
        return outcome_of(options)

    async with serving(planner) as address:
        await asyncio.gather(plan(address), plan(address), plan(address))

    assert story == ["start", "end"] * 3


@pytest.mark.parametrize("deadline", [None, 1])
async def test_a_cancelled_call_or_a_passed_deadline_stops_the_planning_thread(deadline):
    stopped = threading.Event()

    async def planner(options, report):
        def work(stop):
            report(Progress(phase=Phase.ALONE, seconds=0))
            if stop.wait(60):
                stopped.set()

        await stoppable(work)

    async with serving(planner) as address, grpc.aio.insecure_channel(address) as channel:
        stub = stubs.OrchestratorServiceStub(channel)
        call = stub.PlanCorridor(wire.PlanCorridorRequest(), timeout=deadline)
        await call.read()
        if deadline is None:
            call.cancel()

        assert await asyncio.to_thread(stopped.wait, 30)


async def test_an_errors_own_text_does_not_reach_the_caller():
    async with serving(raising(KeyError("siding 7"))) as address:
        with pytest.raises(ServiceError, match="its log has the reason") as caught:
            await plan(address)

    assert "siding" not in str(caught.value)


async def test_an_unreachable_area_is_named_to_the_caller():
    async with serving(raising(AreaUnreachableError("T2", "is not on NATS."))) as address:
        with pytest.raises(ServiceError, match="area T2 is not on NATS"):
            await plan(address)


async def test_more_mistakes_than_fit_in_a_refusal_are_counted():
    mistakes = [Mistake("列車.csv", "列車" * 30, row) for row in range(1000)]

    async with serving(raising(InputError(mistakes))) as address:
        with pytest.raises(InputError) as caught:
            await plan(address)

    *first, last = caught.value.mistakes
    assert first == mistakes[: len(first)]
    assert last.cause == f"there are {1000 - len(first)} more mistakes."


async def test_options_that_cannot_be_used_are_all_refused_before_planning():
    async with serving(raising(AssertionError())) as address:
        with pytest.raises(InputError) as caught:
            await plan(address, time_limit=float("nan"), seed=-1)

    assert [each.file for each in caught.value.mistakes] == ["options.time_limit", "options.seed"]


async def test_two_servers_cannot_share_a_port():
    async with serving(raising(AssertionError())) as address:
        with pytest.raises(ServiceError, match="cannot listen"):
            async with serving(raising(AssertionError()), address):
                pass
