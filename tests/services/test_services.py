"""The three kinds of service as processes, each with a copy of only its own files.

Z1 and C7 set out from opposite ends at 10:00, and Z1 changes crew in the terminal.
"""

import asyncio
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import grpc
import pytest
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection_pb2, reflection_pb2_grpc

from railstitch.checks.area import check_area
from railstitch.checks.corridor import check_corridor
from railstitch.engine.warmup import is_compiled, warm_up
from railstitch.formats.corridor import write_chart, write_corridor
from railstitch.runtime.cluster import address_of, start_cluster, start_nats, start_service
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.processes import kept_processes
from railstitch.v1.orchestrator_pb2 import (
    DescribeCorridorRequest,
    ExplainHoldsRequest,
    GetBriefingRequest,
    PlanCorridorRequest,
)
from railstitch.v1.orchestrator_pb2_grpc import OrchestratorServiceStub
from railstitch.v1.outcome_pb2 import METHOD_CENTRAL, METHOD_NEGOTIATE, Options
from railstitch.v1.terminal_pb2 import DescribeTerminalRequest, PlanTerminalRequest
from railstitch.v1.terminal_pb2_grpc import StitchingServiceStub
from railstitch.v1.territory_pb2 import DescribeTerritoryRequest, PlanTerritoryRequest
from railstitch.v1.territory_pb2_grpc import MovementPlannerServiceStub
from railstitch.wire.outcome import outcome_from_wire
from tests import railways
from tests.commands import COMMAND, PATIENCE, railstitch
from tests.railways import COAL, INTERMODAL, clock, eastbound, westbound, work

pytestmark = pytest.mark.slow

CORRIDOR = railways.corridor(
    eastbound("Z1", INTERMODAL), westbound("C7", COAL), in_terminal={"Z1": {"work": (work(),)}}
)
BRIEFLY = Options(time_limit=1)
API_PAGE = Path(__file__).parents[2] / "docs" / "api.md"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corridor")
    write_corridor(CORRIDOR, folder)
    return folder


@pytest.fixture(scope="module")
def cluster(folder, tmp_path_factory):
    async def start(processes):
        nats, services = await start_nats(processes), {}
        for id, area in CORRIDOR.areas.items():
            own = shutil.copytree(folder / id, tmp_path_factory.mktemp("desk") / id)
            services[id] = start_service(processes, id, area.kind, own, nats)
        services["chief"] = start_service(processes, "chief", "orchestrator", chart, nats)
        addresses = {id: await address_of(processes, each) for id, each in services.items()}
        return SimpleNamespace(nats=nats, chart=chart, addresses=addresses)

    if not is_compiled():
        warm_up()
    chart = tmp_path_factory.mktemp("chart")
    write_chart(CORRIDOR.chart, chart)
    with kept_processes() as processes:
        yield asyncio.run(start(processes))


@pytest.fixture(scope="module")
def channels(cluster):
    channels = {id: grpc.insecure_channel(address) for id, address in cluster.addresses.items()}
    yield channels
    for channel in channels.values():
        channel.close()


def outcome_of(stream):
    *_, last = stream
    return outcome_from_wire(last.outcome)


@pytest.mark.parametrize(
    ("id", "service"),
    [("T1", "MovementPlannerService"), ("Y", "StitchingService"), ("chief", "OrchestratorService")],
)
def test_each_kind_has_health_and_reflection(channels, id, service):
    name = f"railstitch.v1.{service}"
    health = health_pb2_grpc.HealthStub(channels[id])
    ask = reflection_pb2.ServerReflectionRequest
    listed, defined = reflection_pb2_grpc.ServerReflectionStub(channels[id]).ServerReflectionInfo(
        iter([ask(list_services=""), ask(file_containing_symbol=name)])
    )

    for asked in ("", name):
        answer = health.Check(health_pb2.HealthCheckRequest(service=asked))
        assert answer.status == answer.SERVING
    assert name in [each.name for each in listed.list_services_response.service]
    assert defined.file_descriptor_response.file_descriptor_proto


def test_the_chief_reads_the_last_runs_briefing_and_asks_why_a_train_is_held(channels):
    chief = OrchestratorServiceStub(channels["chief"])
    *_, last = chief.PlanCorridor(PlanCorridorRequest(options=Options(time_limit=2)))

    briefing = chief.GetBriefing(GetBriefingRequest()).briefing
    held = briefing.holds[0]
    chains = chief.ExplainHolds(ExplainHoldsRequest(train=held.train)).chains
    with pytest.raises(grpc.RpcError) as refusal:
        chief.ExplainHolds(ExplainHoldsRequest(train="z1"))

    assert briefing == last.outcome.briefing
    assert sum(each.cost for each in briefing.delay_by_area) == round(100 * last.outcome.objective)
    assert [(call.train, call.area) for call in briefing.crew_calls] == [("Z1", "Y")]
    assert {held.train, held.by_train} == {"Z1", "C7"}
    assert chains[0].holds[0] == held
    assert refusal.value.code() is grpc.StatusCode.NOT_FOUND
    assert 'Did you mean "Z1"?' in refusal.value.details()


def test_each_kind_describes_itself(channels):
    t1 = MovementPlannerServiceStub(channels["T1"]).DescribeTerritory(DescribeTerritoryRequest())
    y = StitchingServiceStub(channels["Y"]).DescribeTerminal(DescribeTerminalRequest())
    chief = OrchestratorServiceStub(channels["chief"]).DescribeCorridor(DescribeCorridorRequest())

    assert (t1.area.id, t1.area.time_zone) == ("T1", railways.TIME_ZONE)
    # The terminal takes 6 minutes, and the crew change 10 more.
    assert {leg.train: leg.least_time / 60 for leg in y.area.legs} == {"Z1": 16, "C7": 6}
    assert [boundary.id for boundary in chief.corridor.boundaries] == ["T1-Y", "Y-T2"]


def test_a_territory_plans_alone_from_its_desks_projections(channels):
    stub = MovementPlannerServiceStub(channels["T1"])

    plan = outcome_of(stub.PlanTerritory(PlanTerritoryRequest(options=BRIEFLY))).plan

    assert check_area(CORRIDOR.areas["T1"], plan.movements).ok
    ends = {movement.train: movement.passages[-1].leave for movement in plan.movements}
    assert ends == {"Z1": clock("10:22"), "C7": clock("10:50")}


def test_a_terminal_plans_alone_with_its_work(channels):
    stub = StitchingServiceStub(channels["Y"])

    plan = outcome_of(stub.PlanTerminal(PlanTerminalRequest(options=BRIEFLY))).plan

    assert check_area(CORRIDOR.areas["Y"], plan.movements).ok
    worked = [m.train for m in plan.movements for passage in m.passages if passage.work]
    assert worked == ["Z1"]


@pytest.mark.parametrize("method", [METHOD_NEGOTIATE, METHOD_CENTRAL])
def test_the_orchestrator_streams_progress_and_then_a_matched_plan(channels, method):
    request = PlanCorridorRequest(options=Options(method=method, time_limit=1))

    *early, last = OrchestratorServiceStub(channels["chief"]).PlanCorridor(request)

    assert {news.WhichOneof("news") for news in early} == {"progress"}
    assert last.outcome.method == method
    verdict = check_corridor(CORRIDOR, outcome_from_wire(last.outcome).plan)
    assert verdict.ok
    assert last.outcome.objective == pytest.approx(verdict.cost, abs=0.01)


def test_a_cancelled_run_makes_way_for_the_next(channels):
    stub = OrchestratorServiceStub(channels["chief"])
    endless = stub.PlanCorridor(PlanCorridorRequest(options=Options(time_limit=10 * PATIENCE)))
    next(endless)

    endless.cancel()

    outcome = outcome_of(stub.PlanCorridor(PlanCorridorRequest(options=BRIEFLY), timeout=PATIENCE))
    assert check_corridor(CORRIDOR, outcome.plan).ok


def test_the_client_in_the_docs_prints_the_line_ups(cluster):
    example, _ = re.findall(r"```python\n(.*?)```", API_PAGE.read_text(), re.DOTALL)

    command = [sys.executable, "-c", example, cluster.addresses["chief"]]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout

    assert len(re.findall(r"^(T1-Y|Y-T2) (Z1|C7) \d+$", printed, re.MULTILINE)) == 4


def test_plan_uses_a_running_orchestrator(cluster, folder, tmp_path):
    server = cluster.addresses["chief"]

    run = railstitch("plan", folder, "--out", tmp_path, "--server", server, "--time-limit", 1)

    assert run.returncode == 0, run.stderr
    assert "Starting NATS" not in run.stdout
    assert json.loads((tmp_path / "summary.json").read_text())["areas"] == 3


def test_plan_refuses_an_orchestrator_of_another_corridor(cluster, tmp_path):
    write_corridor(railways.corridor_of(railways.one_loop(eastbound("Z1"))), tmp_path / "other")

    server = cluster.addresses["chief"]
    run = railstitch("plan", tmp_path / "other", "--out", tmp_path, "--server", server)

    assert run.returncode == 2
    assert "plans another corridor, with the areas T1, Y, T2" in run.stderr


def test_an_orchestrator_set_by_environment_names_an_absent_area_and_stops_cleanly(cluster):
    settings = {
        "RAILSTITCH_FOLDER": str(cluster.chart),
        "RAILSTITCH_NATS": cluster.nats,
        "RAILSTITCH_LISTEN": "127.0.0.1:0",
        "RAILSTITCH_CORRIDOR": "one with no areas",
    }
    command = [*COMMAND, "serve", "orchestrator"]
    with subprocess.Popen(command, env=os.environ | settings, stderr=subprocess.PIPE) as service:
        log = map(json.loads, service.stderr)
        try:
            address = next(line["address"] for line in log if line["event"] == "ready")
            with grpc.insecure_channel(address) as channel, pytest.raises(grpc.RpcError) as caught:
                list(OrchestratorServiceStub(channel).PlanCorridor(PlanCorridorRequest()))
        finally:
            service.send_signal(signal.SIGTERM)
        last_words = [line["event"] for line in log]

    assert caught.value.code() == grpc.StatusCode.UNAVAILABLE
    assert re.match("area (T1|Y|T2) is not on NATS", caught.value.details())
    assert (service.returncode, last_words[-1]) == (0, "stopping")


def test_a_terminals_service_refuses_a_territorys_folder(cluster, folder):
    flags = ["--nats", cluster.nats, "--listen", "127.0.0.1:0"]

    run = railstitch("serve", "terminal", folder / "T1", *flags)

    assert run.returncode == 2
    assert "T1 is a territory, not a terminal" in json.loads(run.stderr)["reason"]


async def test_a_cluster_that_cannot_start_gives_the_services_reason_and_leaves_nothing(folder):
    with pytest.raises(ServiceError) as caught, kept_processes() as processes:
        await start_cluster(processes, folder, {"Y": "territory"})

    assert "area Y ended with status 2" in str(caught.value)
    assert "Y is a terminal, not a territory" in str(caught.value)
    assert not processes.folder.exists()
