"""`railstitch serve console` on a live corridor with certificates: all real processes."""

import asyncio
import json
import signal
from contextlib import closing
from types import SimpleNamespace

import pytest

from railstitch.engine.warmup import is_compiled, warm_up
from railstitch.formats.corridor import write_corridor
from railstitch.runtime.cluster import address_of, console_command, start_service
from railstitch.runtime.processes import kept_processes
from tests import railways
from tests.access.visitors import Visitor, password_in
from tests.commands import PATIENCE, railstitch, wait_until
from tests.live_commands.running import run
from tests.railways import START, eastbound, one_loop
from tests.security.authority import Authority
from tests.security.mocks import scrape

pytestmark = pytest.mark.slow

DELAY = {"kind": "delay", "now": START, "area": "T1", "train": "Z1", "minutes": "10"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corridor")
    write_corridor(railways.corridor_of(one_loop(eastbound("Z1"))), folder)
    return folder


@pytest.fixture
def authority(tmp_path):
    return Authority(tmp_path / "secured", ["T1"], chiefs=["bo"], desks=[("T1", "ann")])


@pytest.fixture
def live(folder, authority):
    def start(kind, home, identity):
        flags = "--live", "--clock", "reports", "--identity", str(authority.folder / identity)
        flags += ("--refine", "0") * (kind == "orchestrator")
        return start_service(processes, kind, kind, home, authority.urls, *flags)

    def address(service):
        return asyncio.run(asyncio.wait_for(address_of(processes, service), PATIENCE))

    if not is_compiled():
        warm_up()
    with authority.nats(), kept_processes() as processes:
        area = start("territory", folder / "T1", "areas/T1")
        chief = start("orchestrator", folder, "orchestrator")
        command = console_command(folder, "127.0.0.1:0", address(chief), {"T1": address(area)})
        command += ["--identity", str(authority.folder / "console"), "--metrics", "127.0.0.1:0"]
        console = processes.start("console", command)
        yield SimpleNamespace(
            url=f"https://{address(console)}",
            server=address(chief),
            console=console,
            stop_orchestrator=lambda: processes.signal(chief, signal.SIGTERM),
            stop_console=lambda: processes.signal(console, signal.SIGTERM),
        )


def test_people_work_under_their_own_names_until_it_stops(live, authority):
    def logged_in(name):
        visitor = Visitor(live.url, people / name / "ca.pem")
        assert visitor.log_in(name, password_in(people / name)).status == 303
        return visitor

    people = authority.folder / "people"
    as_viewer = f"--identity {people}/viewer"
    run(f"health {live.url} {as_viewer} --wait {PATIENCE}")
    viewer, revision = logged_in("viewer"), 0
    assert Visitor(live.url, people / "bo" / "ca.pem").ask("/api/stream").status == 401

    for name in ("bo", "ann"):
        editor = logged_in(name)
        now = editor.news("standing", lambda news, seen=revision: news.get("revision", 0) > seen)
        what_if = {"id": name, "revision": (revision := now["revision"]), "wishes": [DELAY]}
        assert viewer.post("/api/attempt", what_if).status == 403
        tried = editor.post("/api/attempt", what_if)
        assert tried.status == 200, tried.text
        assert viewer.post("/api/publish", {"id": name}).status == 403
        assert editor.post("/api/publish", {"id": name}).status == 200

    assert viewer.news("plan", lambda plan: '"Z1"' in json.dumps(plan))
    history = run(f"chief history --server {live.server} {as_viewer}").out.split()
    assert [word for word in history if word in ("bo", "ann", "console")] == ["bo", "ann"]

    live.stop_orchestrator()
    wait_until(lambda: viewer.ask("/health").status == 503)
    assert "is not ready" in run(f"health {live.url} {as_viewer}", 1).errors
    (metrics,) = (e["address"] for e in live.console.events() if e["event"] == "serving metrics")
    reader = authority.identity("people/viewer")
    figures = asyncio.run(scrape(metrics, reader, trusting=reader)).splitlines()
    assert {"railstitch_console_sessions 3.0", "railstitch_console_connected 0.0"} <= set(figures)

    link, stream = viewer.open("/api/stream")
    with closing(link):
        live.stop_console()
        stream.read()
    wait_until(lambda: live.console.exit_status() is not None)
    assert live.console.exit_status() == 0
    assert not [event for event in live.console.events() if event["level"] == "error"]


def test_it_refuses_to_start_with_another_identity(folder, authority):
    flags = "--listen", "127.0.0.1:0", "--server", "127.0.0.1:0"

    ended = railstitch(
        "serve", "console", folder, *flags, "--identity", authority.folder / "standby"
    )

    assert ended.returncode == 2
    assert "run `railstitch secure` again" in json.loads(ended.stderr)["reason"]
