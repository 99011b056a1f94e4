"""Health, metrics, stopping, and the watch that a service keeps on its link to NATS."""

import asyncio
import time
from contextlib import asynccontextmanager

import pytest
from grpc_health.v1.health_pb2 import HealthCheckRequest
from grpc_health.v1.health_pb2_grpc import HealthStub

from railstitch.model.errors import InputError
from railstitch.runtime import connection, lifecycle, metrics
from railstitch.runtime.addresses import Settings
from railstitch.runtime.channels import open_channel
from railstitch.runtime.connection import connected
from railstitch.runtime.scraping import serving_metrics
from tests.live.wires import Wire
from tests.security.authority import PATIENCE, Authority
from tests.security.mocks import PATH, call, code_of, mock_server, open_watch, scrape
from tests.store.servers import free_ports, until


@pytest.fixture(scope="module")
def secured(tmp_path_factory):
    authority = Authority(tmp_path_factory.mktemp("secured"))
    with authority.nats():
        yield authority


@pytest.fixture
def quick_pings(monkeypatch):
    monkeypatch.setitem(connection._WATCHFUL, "ping_interval", 0.1)


class Standby:
    """A live service that joins the corridor, and leads, when it is told to."""

    grpc_name, other_grpc_names = "Batch", ("Chief",)
    works_without_nats, area = False, None

    def __init__(self):
        self.is_joining, self.may_join, self.leads = False, asyncio.Event(), False

    def register(self, server):
        pass

    def open(self, address):
        self.address = address

    def can_answer(self, grpc_name):
        return self.leads

    @asynccontextmanager
    async def on_nats(self, connection, corridor):
        self.is_joining = True
        await self.may_join.wait()
        yield


async def test_health_follows_readiness(secured, quick_pings, monkeypatch):
    monkeypatch.setattr(lifecycle.gc, "freeze", lambda: None)
    service, identity, listen = Standby(), secured.identity("standby"), free_ports(1)[0]

    async def becomes(name, status):
        async for news in health.Watch(HealthCheckRequest(service=name), timeout=PATIENCE):
            if news.status == getattr(news, status):
                return

    async with (
        Wire(secured.roster.nats_port) as wire,
        open_channel(address := f"127.0.0.1:{listen}", identity) as channel,
    ):
        settings = Settings(
            nats=wire.url, listen=address, corridor="main", identity=identity, advertise="far:1"
        )
        serving = asyncio.create_task(lifecycle.serve(service, settings, lambda: None))
        await until(lambda: service.is_joining)
        health = HealthStub(channel)

        await becomes("", "NOT_SERVING")
        service.may_join.set()
        await becomes("", "SERVING")
        await becomes("Chief", "NOT_SERVING")
        service.leads = True
        await becomes("Chief", "SERVING")
        wire.cut()
        await becomes("", "NOT_SERVING")
        assert metrics.REGISTRY.get_sample_value("railstitch_nats_connected") == 0
        wire.heal()
        await becomes("", "SERVING")

        assert service.address == "far:1"
        serving.cancel()
        await asyncio.wait([serving])


@pytest.mark.parametrize(
    ("folder", "corridor", "words"),
    [
        ("areas/T1", "main", "the service of area T1. Give orchestrator or standby"),
        ("people/chief", "main", "Give orchestrator or standby"),
        ("standby", "other", 'the identity is for corridor "main"'),
    ],
)
async def test_a_service_refuses_an_identity_that_is_not_its_own(secured, folder, corridor, words):
    identity = secured.identity(folder)
    settings = Settings(
        nats=secured.urls, listen="127.0.0.1:0", corridor=corridor, identity=identity
    )

    with pytest.raises(InputError, match=words):
        await lifecycle.serve(Standby(), settings, lambda: None)


async def test_a_dead_link_with_data_in_it_is_left_for_another_server(
    secured, quick_pings, monkeypatch
):
    monkeypatch.setattr(asyncio.constants, "SSL_SHUTDOWN_TIMEOUT", 3600)
    identity, port = secured.identity("areas/T1"), secured.roster.nats_port
    async with Wire(port) as one, Wire(port) as other:
        urls = f"{one.url}, {other.url}"
        async with connected(urls, "T1", identity=identity, watchful=True) as link:
            dead, alive = (one, other) if link.connected_url.geturl() == one.url else (other, one)

            dead.cut()
            await link.publish("railstitch.main.nudge.T1", bytes(500_000))

            await until(lambda: link.is_connected and link.stats["reconnects"])
            assert link.connected_url.geturl() == alive.url


async def test_a_process_that_is_held_up_keeps_its_link(secured, quick_pings):
    identity = secured.identity("areas/T1")
    async with connected(secured.urls, "T1", identity=identity, watchful=True) as link:
        time.sleep(1)  # noqa: ASYNC251

        for _ in range(3):
            await link.flush(PATIENCE)
            await asyncio.sleep(0.1)

        assert link.stats["reconnects"] == 0


async def test_a_stop_ends_watches_at_once_and_lets_runs_go_on():
    async with mock_server() as server, open_channel(server.address, None) as channel:
        watch, run = await open_watch(channel), await open_watch(channel, "PlanCorridor")

        stopping = asyncio.create_task(server.stop())

        assert await code_of(watch.read()) == "UNAVAILABLE"
        assert "the service is stopping" in await watch.details()
        assert run.cancel()
        await stopping


async def test_calls_are_counted_by_method_and_code(secured):
    def counts():
        sample = metrics.REGISTRY.get_sample_value
        return [
            sample("railstitch_calls_total", {"method": PATH[method][1:], "code": code}) or 0
            for method, code in (("GetTrial", "OK"), ("Replan", "PERMISSION_DENIED"))
        ]

    good, refused = counts()
    async with (
        mock_server(secured.identity("orchestrator")) as server,
        open_channel(server.address, secured.identity("people/viewer")) as channel,
    ):
        for method in ("GetTrial", "GetTrial", "Replan"):
            await code_of(call(channel, method))

    assert counts() == [good + 2, refused + 1]


async def test_metrics_are_plain_on_loopback_and_else_for_chiefs_and_viewers(secured):
    own = secured.identity("areas/T1")
    async with (
        serving_metrics("127.0.0.1:0", None) as plain,
        serving_metrics("127.0.0.1:0", own) as guarded,
    ):
        viewers, desks = [
            await scrape(guarded, secured.identity(f"people/{name}"), trusting=own)
            for name in ("viewer", "desk-T2")
        ]

        assert "railstitch_nats_connected" in await scrape(plain)
        assert "railstitch_nats_connected" in viewers
        assert desks.startswith("HTTP/1.1 403")
        assert "railstitch_" not in desks
        assert await scrape(guarded, trusting=own) == ""
        assert "HTTP" not in await scrape(guarded)
