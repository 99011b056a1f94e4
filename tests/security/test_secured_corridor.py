"""A live corridor with certificates: real processes on a cluster of three NATS servers."""

import asyncio
import json
from types import SimpleNamespace

import grpc
import pytest
from typer.testing import CliRunner

from railstitch.cli.app import app
from railstitch.engine.warmup import is_compiled, warm_up
from railstitch.model.changes import HoldTrain
from railstitch.runtime.channels import blocking_channel
from railstitch.runtime.cluster import address_of, start_service
from railstitch.runtime.processes import kept_processes
from railstitch.v1 import chief_pb2, desk_pb2
from railstitch.v1.chief_pb2_grpc import ChiefServiceStub
from railstitch.v1.desk_pb2_grpc import DeskServiceStub
from railstitch.wire.changes import change_to_wire
from railstitch.wire.live_plan import live_plan_from_wire
from tests.commands import PATIENCE, railstitch, wait_until
from tests.live.corridors import end_of
from tests.live_commands.running import run
from tests.railways import clock
from tests.security.authority import AREAS, Authority
from tests.security.mocks import scrape

pytestmark = pytest.mark.slow

KINDS = {"T1": "territory", "Y": "terminal", "T2": "territory", "orchestrator": "orchestrator"}
HOLD = change_to_wire(HoldTrain(train="Z1", until=clock("10:30")))


@pytest.fixture(scope="module")
def live(corridor, tmp_path_factory):
    def start(name, kind):
        flags = ["--live", "--clock", "reports", "--metrics", "127.0.0.1:0", "--identity"]
        if name in AREAS:
            folder, flags = corridor / name, [*flags, str(authority.folder / "areas" / name)]
        else:
            folder, flags = corridor, [*flags, str(authority.folder / name), "--replicas", "3"]
        return start_service(processes, name, kind, folder, authority.urls, *flags)

    if not is_compiled():
        warm_up()
    authority = Authority(tmp_path_factory.mktemp("secured"), corridor="coast line", nats_nodes=3)
    with authority.nats(), kept_processes() as processes:
        services = {name: start(name, kind) for name, kind in KINDS.items()}
        addresses = {
            name: asyncio.run(asyncio.wait_for(address_of(processes, service), PATIENCE))
            for name, service in services.items()
        }
        yield SimpleNamespace(authority=authority, services=services, addresses=addresses)


def channel(live, service, person):
    return blocking_channel(live.addresses[service], live.authority.identity(f"people/{person}"))


def logged(live, service, event):
    return [line for line in live.services[service].events() if line.get("event") == event]


@pytest.fixture(scope="module")
def held(live):
    """T1's desk holds Z1 for half an hour. Gives the receipt, and the plan that follows."""
    request = desk_pb2.SubmitChangeRequest(request_id="one", change=HOLD, who="somebody else")
    with channel(live, "T1", "desk-T1") as desk, channel(live, "orchestrator", "viewer") as viewer:
        wait_until(lambda: logged(live, "orchestrator", "plan published"))
        receipt = DeskServiceStub(desk).SubmitChange(request, PATIENCE).receipt
        watch = ChiefServiceStub(viewer).WatchLivePlan(chief_pb2.WatchLivePlanRequest(), PATIENCE)
        plans = (live_plan_from_wire(news.plan) for news in watch)
        return receipt, next(plan for plan in plans if plan.share("T1").heard)


def test_a_desks_change_is_planned_and_recorded_under_its_certificates_name(held):
    receipt, plan = held

    assert receipt.event.who == "desk-T1"
    assert end_of(plan, "Z1") == clock("11:20")


@pytest.mark.parametrize("person", ["desk-T2", "viewer", "chief"])
def test_nobody_else_changes_the_area_at_its_desk(live, person):
    request = desk_pb2.SubmitChangeRequest(request_id="two", change=HOLD, who="desk-T1")

    with channel(live, "T1", person) as desk, pytest.raises(grpc.RpcError) as refusal:
        DeskServiceStub(desk).SubmitChange(request, PATIENCE)

    assert refusal.value.code().name == "PERMISSION_DENIED"
    assert logged(live, "T1", "call refused")[-1]["who"] == person


def test_one_id_marks_a_replanning_in_every_service(live, held):
    wait_until(lambda: len(logged(live, "orchestrator", "plan published")) > 1)

    run = logged(live, "orchestrator", "plan published")[1]["run"]

    for area in AREAS:
        assert run in [line["run"] for line in logged(live, area, "replanning joined")]


def test_the_metrics_tell_of_the_change_and_the_plan(live, held):
    def figures(service):
        address = logged(live, service, "serving metrics")[0]["address"]
        page = asyncio.run(scrape(address, viewer, trusting=viewer)).splitlines()
        lines = (line.rpartition(" ") for line in page if line.startswith("railstitch_"))
        return {name.removeprefix("railstitch_"): float(value) for name, _, value in lines}

    viewer = live.authority.identity("people/viewer")
    wait_until(lambda: figures("orchestrator")["event_to_plan_seconds_count"])
    desk, chief = figures("T1"), figures("orchestrator")

    assert [count for name, count in desk.items() if name.startswith("events_accepted")] == [1]
    assert chief["plan_revision"] >= held[1].revision
    assert chief["plan_cost"] == held[1].cost
    assert chief['replanning_seconds_count{outcome="published"}'] >= 1
    assert (chief["leader"], chief["nats_connected"], chief["silent_areas"]) == (1, 1, 0)


def test_the_released_plan_command_takes_an_identity(live, corridor, tmp_path):
    flags = "--out", tmp_path, "--time-limit", 1, "--server", live.addresses["orchestrator"]

    run = railstitch("plan", corridor, *flags, "--identity", live.authority.folder / "people/chief")

    assert run.returncode == 0, run.stderr
    assert json.loads((tmp_path / "summary.json").read_text())["areas"] == 3
    (started,) = logged(live, "orchestrator", "run started")
    for area in AREAS:
        assert started["run"] in [line["run"] for line in logged(live, area, "run joined")]


def test_health_takes_a_services_own_settings(live):
    def health(*flags, **variables):
        result = CliRunner().invoke(app, ["health", *flags], env=variables)
        return result.exit_code, result.output

    address, own = live.addresses["Y"], str(live.authority.folder / "areas" / "Y")
    listen = address.replace("127.0.0.1", "0.0.0.0")

    assert health("--wait", "60", RAILSTITCH_LISTEN=listen, RAILSTITCH_IDENTITY=own) == (
        0,
        f"{address} is ready.\n",
    )
    assert health(address, "--identity", own, "--service", "x") == (
        1,
        f"{address} has no service of that name.\n",
    )
    assert "give --identity" in health(address)[1]


def test_the_backup_identity_backs_up_and_restores_even_areas_that_have_gone(live, held, tmp_path):
    def run(command, authority):
        flags = "--nats", authority.urls, "--identity", authority.folder / "backup"
        return railstitch(command, tmp_path / "monday", *flags)

    smaller = Authority(tmp_path / "new", areas=["T1"], corridor="coast line")

    backed_up = run("backup", live.authority)
    with smaller.nats():
        restored = run("restore", smaller)

    for result in (backed_up, restored):
        assert "1 event of 3 areas" in result.stdout, result.stderr


def test_nats_refuses_no_service_anything_that_it_needs(live, held):
    reasons = [line["reason"] for name in KINDS for line in logged(live, name, "trouble with NATS")]

    assert not [reason for reason in reasons if "violation" in reason.lower()]


def test_the_commands_call_as_their_identity(live, corridor, held):
    people, at = live.authority.folder / "people", live.addresses
    desk = f"desk --server {at['T1']} --identity {people}"
    replay = f"replay {corridor} --server {at['orchestrator']} --identity {people}/chief"

    assert "desk-T1" in run(f"{desk}/viewer events").out
    run(f"{desk}/viewer cancel Z1", 4)
    assert "--identity" in run(f"desk status --server {at['T1']} --patience 0", 5).errors
    run(f"{replay} --desk T1={at['T1']} --hours 2.6 --trouble 0")
    assert "desk-T1" in run(f"{desk}/desk-T1 events --after 1").out
