"""The commands against real processes. Each test takes back what it changes."""

import re
import subprocess
import sys
from pathlib import Path

import grpc
import pytest
from google.protobuf import json_format, message_factory
from google.protobuf.descriptor_pool import DescriptorPool
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import (
    ProtoReflectionDescriptorDatabase,
)

from railstitch.runtime.data_folder import read_site
from railstitch.v1 import chief_pb2, desk_pb2
from tests.live_commands.running import run, up
from tests.railways import clock

pytestmark = pytest.mark.slow

API_PAGE = (Path(__file__).parents[2] / "docs" / "api.md").read_text()


@pytest.fixture(scope="module")
def data(folder, tmp_path_factory):
    data = tmp_path_factory.mktemp("data")
    with up(folder, data, "--port", "0"):
        run(f"chief plan --data {data}")
        yield data


@pytest.fixture
def desk(data):
    return lambda line, status=0: run(f"desk --data {data} --area T1 {line}", status)


@pytest.fixture
def chief(data):
    return lambda line, status=0: run(f"chief {line} --data {data}", status)


def test_plans_and_line_ups_are_tables_in_local_time(desk, chief):
    assert "Z1 T1 09:00 T2 09:50 0" in chief("plan").rows
    assert "C7 12:28 12:50 0" in desk("plan").rows
    assert "T1 east 09:12 09:22 09:22" in desk("plan Z1").rows
    assert "09:22 Z1 T1 Y 1" in chief("lineups T1-Y").rows
    assert "Y-T2" not in chief("lineups T1-Y").out
    assert 'Did you mean "Z1"?' in desk("plan z1", 2).errors


def test_a_hold_counts_once_and_is_in_the_plan_until_it_is_lifted(desk, chief):
    first = desk("hold Z1 9:30 --request-id late --who Ann --wait")

    assert "hold Z1 until 09:30" in first.out
    assert "Z1 changed" in first.out
    assert any(row.startswith("Z1 T1 09:30 T2 10:20") for row in chief("plan").rows)
    assert desk("hold Z1 9:30 --request-id late").out.startswith("Already stored")
    assert "another change" in desk("hold Z1 9:45 --request-id late", 2).errors
    assert "Read the plan again" in desk("cancel Z1 --revision 1", 3).errors
    assert chief("history --who Ann --train Z1").rows[1].endswith("Ann late hold Z1 until 09:30")
    assert "late" in desk("events --in-force").out
    desk("lift late --wait")
    assert "late" not in desk("events --in-force").out


def test_json_gives_the_receipt_and_then_the_plan(desk):
    receipt, plan = desk("slow east 30 +60 --from 8:30 --request-id slow --wait --json").json

    order = receipt["event"]["effect"]["slow_order"]
    assert (order["speed"], int(order["end"])) == (30, clock("09:30"))
    assert plan["share"]["heard"] == receipt["event"]["sequence"]
    assert "T1 east 09:12 09:32 09:32 slowed to 30 km/h" in desk("plan Z1").rows
    desk("lift slow --wait")


@pytest.mark.parametrize(
    ("line", "row"),
    [
        ("delay M3 12", "T1 west 15:12 15:22 15:22"),
        ("close west 15:30 --from 14:00", "T1 west 15:30 15:40 15:40"),
        ("lock-track M3 main", "T1 main 15:10 15:12 15:12"),
        ("lock-track M3 loop", "T1 loop 15:10 15:12 15:12"),
    ],
)
def test_a_change_shows_in_the_train_s_plan(desk, line, row):
    receipt, _ = desk(f"{line} --wait --json").json

    assert row in desk("plan M3").rows
    desk(f"lift {receipt['event']['request_id']} --wait")


def test_a_train_is_added_and_cancelled(desk, chief):
    desk("add X1 17:00 --class coal --from B --to W --length 800 --max-speed 30 --wait")

    assert any(row.startswith("X1 17:00 17:24") for row in desk("plan").rows)
    desk("cancel X1 --wait")
    assert "X1" not in desk("plan").out
    assert "add X2 like M5 at 19:30" in desk("add X2 19:30 --like M5 --wait").out
    assert "X2 is left out: it is bound for Y" in chief("plan").out
    desk("cancel X2 --wait")


def test_a_what_if_is_compared_and_changes_nothing_until_it_is_published(desk, chief):
    tried = chief("what-if 'T1: hold M5 18:30' 'priority M5 coal' --request-id w --refine 0")

    assert "M5 18:50 19:20 30 min 0 30" in tried.rows
    assert chief("compare w").out == tried.out
    assert "M5 T1 18:00 T2 18:50 0" in chief("plan").rows
    assert "Published as revision" in chief("publish w --request-id p").out
    assert "M5 T1 18:30 T2 19:20 30" in chief("plan").rows
    assert [row.split()[4] for row in chief("history --last 2").rows[1:]] == ["p/1", "p/2"]
    chief("change 'T1: lift p/1'")
    chief("lift p/2 --wait")


def test_a_discarded_what_if_cannot_be_published(chief):
    chief("what-if 'T2: cancel C7' --request-id gone --refine 0")

    assert "gone" in chief("status").out
    assert chief("discard gone").out.startswith("Discarded")
    chief("publish gone", 1)
    assert "before the search" in chief("replan --refine 0").out
    assert chief("cancel").out.startswith("Stopped 0")


def test_a_pin_moves_a_crossing(chief):
    chief("pin C7 T1-Y 13:00 --request-id pin --wait")

    assert "13:00 C7 Y T1 1" in chief("lineups").rows
    assert "pin C7 at T1-Y to 13:00" in chief("history --area corridor --in-force").out
    chief("lift pin --wait")


def test_a_desk_plans_alone_with_changes_that_are_not_kept(desk):
    before = desk("events --json").json

    assert (
        "T1 west 15:45 15:55 15:55" in desk("alone 'hold M3 15:45' --train M3 --seconds 0.1").rows
    )
    assert desk("events --json").json == before


def test_watches_and_statuses_begin_with_the_present(desk, chief):
    desk("lift " + desk("lock-track Z1 main --json").json[0]["event"]["request_id"] + " --wait")
    revision = chief("status --json").json[0]["revision"]

    assert chief("watch --count 1").out.startswith(f"Revision {revision} at 08:00")
    assert desk("watch --count 1").out.startswith(f"Revision {revision} at 08:00")
    assert [each["sequence"] for each in desk("events --follow --count 2 --json").json] == [
        "1",
        "2",
    ]
    assert len(desk("events --after 1 --count 1").rows) == 2
    assert "08:00:00 in America/Chicago, by the reports clock" in desk("status").out
    assert "08:00:00" in desk("clock 7:00").out + chief("clock now").out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("desk position Z1 mian --area T1", 'Did you mean "main"?'),
        ("desk lock-meet Z1 C7 --area T1", "no meet"),
        ("desk hold Z1 soon --area T1", "UNTIL: "),
        ("desk add X 9:00 --class coal --area T1", "give --like, or all of"),
        ("desk hold Z\udcff 9:00 --area T1", "not valid text"),
        ("desk plan", "say whose desk"),
        ("desk plan --area t1", 'Did you mean "T1"?'),
        ("chief what-if 'hold Z1 9:30'", "begin with the area"),
        ("chief what-if T1: hold Z1 9:30", "in quotes"),
        ("chief what-if 'T1: hold Z1'", "UNTIL"),
        ("chief what-if 'T1: holt Z1'", 'Did you mean "hold"?'),
        ("chief change 'T9: cancel Z1'", "no area"),
        ("chief replan --refine nan", "from 0 to 600"),
        ("replay --desk T9=x", "AREA=HOST:PORT"),
    ],
)
def test_bad_input_is_refused_in_words(data, line, words):
    assert words in run(f"{line} --data {data}", 2).errors


def test_a_server_must_be_the_one_that_is_meant(data):
    site = read_site(data)

    assert "needs an area's service" in run(f"desk plan --server {site.orchestrator}", 2).errors
    assert 'desk of "Y"' in run(f"desk plan --server {site.areas['Y']} --area T1", 2).errors
    assert "127.0.0.1:7400" in run("chief plan --server nowhere", 2).errors
    assert "give just one" in run("chief plan", 2).errors


def test_the_live_client_in_the_docs_reports_a_delay_and_waits_for_its_plan(data, desk):
    _, example = re.findall(r"```python\n(.*?)```", API_PAGE, re.DOTALL)

    command = [sys.executable, "-c", example, read_site(data).areas["T1"], "M3"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout

    assert f"T1-Y M3 {clock('15:37')}" in printed.splitlines()
    desk(f"lift {desk('events --json').json[0]['events'][-1]['request_id']} --wait")


def test_the_calls_in_the_docs_work_through_reflection_alone(data, desk):
    site = read_site(data)
    addresses = {"7400": site.orchestrator, "7401": site.areas["T1"]}
    page = API_PAGE.replace("\\\n", "").replace("Z110", "Z1")
    calls = re.findall(r"grpcurl -plaintext (?:-d '(.*)' +)?\S+:(\d+) (\S+)/(\w+)", page)

    answers = [_by_reflection(addresses[port], *call, body or "{}") for body, port, *call in calls]

    assert answers[0]["status"]["isLeader"]
    assert answers[1]["receipt"]["acceptance"] == "ACCEPTANCE_ACCEPTED"
    desk(f"lift {answers[1]['receipt']['event']['requestId']} --wait")


def _by_reflection(address, service, name, body):
    with grpc.insecure_channel(address) as channel:
        database = ProtoReflectionDescriptorDatabase(channel)
        assert service in database.get_services()
        method = DescriptorPool(database).FindServiceByName(service).methods_by_name[name]
        asked, answered = map(
            message_factory.GetMessageClass, (method.input_type, method.output_type)
        )
        call = channel.unary_unary(
            f"/{service}/{name}", asked.SerializeToString, answered.FromString
        )
        return json_format.MessageToDict(call(json_format.Parse(body, asked())))


def test_the_docs_name_every_live_call():
    services = (
        s for each in (desk_pb2, chief_pb2) for s in each.DESCRIPTOR.services_by_name.values()
    )

    assert [m.name for s in services for m in s.methods if f"`{m.name}`" not in API_PAGE] == []
