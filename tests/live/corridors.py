"""A live corridor in the test's own process, on a real NATS server and real gRPC."""

import asyncio
import itertools
from contextlib import AsyncExitStack, asynccontextmanager

import grpc
import pytest

from railstitch.engine.warmup import warm_up
from railstitch.formats.corridor import read_corridor
from railstitch.model.area import AreaKind
from railstitch.orchestrator import service as orchestrator
from railstitch.runtime.addresses import Settings
from railstitch.runtime.live.clock import ClockKind
from railstitch.runtime.live.settings import LiveSettings
from railstitch.terminal.service import StitchingService
from railstitch.territory.service import MovementPlannerService
from railstitch.v1 import chief_pb2, desk_pb2
from railstitch.v1.chief_pb2_grpc import ChiefServiceStub
from railstitch.v1.desk_pb2_grpc import DeskServiceStub
from railstitch.wire.changes import change_to_wire
from railstitch.wire.live_plan import live_plan_from_wire
from tests.live.wires import Wire
from tests.store.servers import Server, free_ports, until

PATIENCE = 120

_SERVICES = {AreaKind.TERRITORY: MovementPlannerService, AreaKind.TERMINAL: StitchingService}
_ORCHESTRATORS = ("orchestrator", "standby")
_QUICK_RETRIES = [(f"grpc.{each}_reconnect_backoff_ms", 50) for each in ("initial", "max")]


@asynccontextmanager
async def live_corridor(folder, scratch, *, without=(), clock="reports", **settings):
    """Its parts are named by their areas' ids, and "orchestrator", "standby" and "nats".

    It starts all but the standby and those `without`, and if none is left out, waits for a plan.
    The other keywords are LiveSettings. Unless they say so, it never refines unasked.
    """
    warm_up()
    settings = LiveSettings(clock=ClockKind(clock), **{"refine_seconds": 0, **settings})
    async with AsyncExitStack() as stack:
        live = LiveCorridor(folder, scratch, settings)
        await live.open(stack)
        for name in ("nats", "orchestrator", *live.desks):
            if name not in without:
                await live.start(name)
        if not without:
            await live.plan_where(lambda plan: True)
            for area in live.desks:
                await live.desk_status_where(area, lambda status: status.revision)
        yield live


class LiveCorridor:
    def __init__(self, folder, scratch, settings):
        self.folder, self.settings, self.corridor = folder, settings, read_corridor(folder)
        names = (*self.corridor.areas, *_ORCHESTRATORS)
        nats_port, *ports = free_ports(1 + len(names))
        self.nats = Server(scratch / "nats", nats_port)
        self.wires = {name: Wire(nats_port) for name in names}
        self.tasks = {}
        self._ports = dict(zip(names, ports, strict=True))
        self._ids = (f"request {number}" for number in itertools.count(1))
        self._is_nats_up = False

    async def open(self, stack):
        stack.push_async_callback(self.stop, "nats")
        channels = {}
        for name, wire in self.wires.items():
            await stack.enter_async_context(wire)
            channel = grpc.aio.insecure_channel(self.address_of(name), _QUICK_RETRIES)
            channels[name] = await stack.enter_async_context(channel)
        stack.push_async_callback(lambda: asyncio.gather(*map(self.stop, list(self.tasks))))
        self.chief, self.standby = (ChiefServiceStub(channels[name]) for name in _ORCHESTRATORS)
        self.desks = {area: DeskServiceStub(channels[area]) for area in self.corridor.areas}
        self.channels = channels

    def address_of(self, name):
        return f"127.0.0.1:{self._ports[name]}"

    async def start(self, name, live=None):
        """Returns once it listens. `live` are LiveSettings for this part alone."""
        if name == "nats":
            self.nats.start()
            self._is_nats_up = True
            return await until(self.nats.is_listening)
        live = live or self.settings
        reached = Settings(nats=self.wires[name].url, listen=self.address_of(name), corridor="main")
        if name in _ORCHESTRATORS:
            serving = orchestrator.serve(self.folder, reached, live)
        else:
            service = _SERVICES[self.corridor.areas[name].kind](self.folder / name, live=live)
            serving = service.serve(reached)
        self.tasks[name] = asyncio.create_task(serving)
        stub = self.desks.get(name) or (self.chief if name == "orchestrator" else self.standby)
        return await self._poll(lambda: _status_of(stub), lambda status: True)

    async def stop(self, name):
        """NATS is killed. A service is stopped in good order: cut its wire first for a crash."""
        if name != "nats":
            task = self.tasks.pop(name)
            task.cancel()
            await asyncio.wait([task], timeout=PATIENCE)
            assert task.cancelled(), task.result()
        elif self._is_nats_up:
            self.nats.kill()
            self._is_nats_up = False

    async def submit(self, area, change, **fields):
        """A desk's change, and its receipt."""
        fields = {"request_id": next(self._ids), "change": change_to_wire(change), **fields}
        request = desk_pb2.SubmitChangeRequest(**fields)
        return (await self.desks[area].SubmitChange(request, timeout=PATIENCE)).receipt

    async def order(self, change, *, through=None, **fields):
        """A chief's change, and its receipt."""
        fields = {"request_id": next(self._ids), "change": change_to_wire(change), **fields}
        request = chief_pb2.SubmitChiefChangeRequest(**fields)
        return (await (through or self.chief).SubmitChiefChange(request, timeout=PATIENCE)).receipt

    async def plan_where(self, holds, through=None):
        async def latest():
            response = await (through or self.chief).GetLivePlan(chief_pb2.GetLivePlanRequest())
            return live_plan_from_wire(response.plan)

        return await self._poll(latest, holds)

    async def plan_with(self, receipt, through=None):
        area, sequence = receipt.event.area, receipt.event.sequence
        return await self.plan_where(
            lambda plan: (plan.share(area) if area else plan).heard >= sequence, through
        )

    async def status_where(self, holds, through=None):
        return await self._poll(lambda: _status_of(through or self.chief), holds)

    async def desk_status_where(self, area, holds):
        return await self._poll(lambda: _status_of(self.desks[area]), holds)

    async def _poll(self, ask, holds):
        async with asyncio.timeout(PATIENCE):
            while True:
                for task in self.tasks.values():
                    assert not task.done(), task.result()
                try:
                    if holds(answer := await ask()):
                        return answer
                except grpc.aio.AioRpcError as error:
                    if error.code().name not in ("NOT_FOUND", "UNAVAILABLE"):
                        raise
                await asyncio.sleep(0.03)


async def _status_of(stub):
    if isinstance(stub, DeskServiceStub):
        return (await stub.GetDeskStatus(desk_pb2.GetDeskStatusRequest())).status
    return (await stub.GetChiefStatus(chief_pb2.GetChiefStatusRequest())).status


async def refusal(call, code):
    """The error with which the call fails, which must have the code of that name."""
    with pytest.raises(grpc.aio.AioRpcError) as raised:
        await call
    assert raised.value.code().name == code, raised.value.details()
    return raised.value


def end_of(plan, train):
    return max(each.passages[-1].leave for each in plan.plan.movements if each.train == train)
