"""`railstitch up`, with real processes."""

import json
import os
import shutil
import signal
import socket
import sys
from pathlib import Path

import pytest

from railstitch.formats.corridor import write_corridor
from railstitch.runtime import supervising
from railstitch.runtime.cluster import jetstream_command
from railstitch.runtime.data_folder import choose_ports, is_in_use, ports_and_one_more, read_site
from railstitch.runtime.processes import kept_processes
from railstitch.runtime.supervising import Job, Supervisor
from tests import railways
from tests.commands import PATIENCE, processes_naming, wait_until
from tests.live_commands.running import read_until, run, up
from tests.railways import eastbound, one_loop

pytestmark = pytest.mark.slow

SAMPLE = Path(__file__).parents[1] / "released" / "up.json"


def last_pid(log):
    lines = (json.loads(line) for line in log.read_text().splitlines() if line.startswith("{"))
    return [line["pid"] for line in lines if line["event"] == "ready"][-1]


def test_it_restarts_what_dies_stops_however_it_ends_and_carries_on(tmp_path):
    folder, data = tmp_path / "corridor", tmp_path / "data"
    write_corridor(railways.corridor_of(one_loop(eastbound("Z1"))), folder)
    desk = f"desk --data {data} --patience {PATIENCE}"

    with up(folder, data, "--port", "0") as first:
        site = read_site(data)
        assert site.orchestrator in first.said
        assert "The clock is `reports`" in first.said
        assert f"http://{site.console}" in first.said
        run(f"health http://{site.console}/ --wait {PATIENCE}")
        run(f"{desk} hold Z1 10:30 --wait")
        assert "is using it" in run(f"up {folder} --data {data}", 2).errors

        os.kill(last_pid(data / "logs" / "area-T1.log"), signal.SIGKILL)
        assert "Area T1 was killed by signal 9" in read_until(first, "Starting it again")
        assert "Stored as event 2" in run(f"{desk} lock-track Z1 loop").out

        os.killpg(first.pid, signal.SIGKILL)
        wait_until(lambda: not is_in_use(data))
    assert not processes_naming(tmp_path)
    assert "Nothing is running" in run(f"{desk} plan", 5).errors

    with up(folder, data) as second:
        assert read_site(data) == site
        assert "carry on" in second.said
        assert "Stored as event 3" in run(f"{desk} delay Z1 5 --wait").out
        assert "T1 loop 10:45 10:47 10:47" in run(f"{desk} plan Z1").rows

        os.killpg(second.pid, signal.SIGINT)
        assert second.wait(PATIENCE) == 0
    assert not processes_naming(tmp_path)
    for log in ("orchestrator.log", "console.log"):
        assert '"stopping"' in (data / "logs" / log).read_text()


def test_the_console_takes_any_port_if_the_next_is_in_use():
    first = choose_ports(3, 0)[0]
    with socket.create_server(("127.0.0.1", first + 2)):
        *row, console = ports_and_one_more(2, first)

    assert row == [first, first + 1]
    assert console not in range(first, first + 3)


def test_it_refuses_a_folder_or_a_port_that_it_cannot_use(folder, tmp_path):
    def refusal(corridor, flags=""):
        return run(f"up {corridor} --data {data} {flags}", 2).errors

    data, other = tmp_path / "data", tmp_path / "other"
    write_corridor(railways.corridor_of(one_loop(eastbound("Z1"))), other)
    assert "holds other files" in run(f"up {folder} --data {other}", 2).errors
    assert "cannot be written" in run(f"up {folder} --data {other}/corridor.toml", 2).errors

    data.mkdir()
    shutil.copy(SAMPLE, data)
    assert "belongs to another corridor" in refusal(other)
    assert "has run by the reports clock" in refusal(folder, "--clock wall")
    assert "--freeze" in refusal(folder, "--freeze -1")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "not all are free" in refusal(folder, f"--port {taken.getsockname()[1]}")

    (data / "up.json").write_text(SAMPLE.read_text().replace('"format": 1', '"format": 2'))
    assert "Upgrade Railstitch" in refusal(folder)
    (data / "up.json").write_text("{")
    assert "not the file that `railstitch up` wrote" in refusal(folder)


async def test_a_process_that_keeps_failing_waits_ever_longer_and_its_log_is_trimmed(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(supervising, "LARGEST_LOG", 1000)
    script = "import sys, time; print('x' * 2000); print(sys.argv[1], flush=True); time.sleep(0.4)"
    ready = json.dumps({"event": "ready", "address": "nowhere"})
    frail = Job("the frail one", [sys.executable, "-c", script, ready], tmp_path / "frail.log")
    nats = Job("NATS", jetstream_command(tmp_path, choose_ports(1, 0)[0]), tmp_path / "nats.log")
    told = []

    def tell(line):
        told.append(line)
        if len(told) == 3:
            raise InterruptedError

    with kept_processes() as processes:
        supervisor = Supervisor(processes)
        await supervisor.start(nats, [frail])
        with pytest.raises(InterruptedError):
            await supervisor.keep_running(tell)

    assert told[0].startswith("the frail one ended with status 0. Starting it again.")
    assert "again in 1 s" in told[2]
    assert (tmp_path / "frail.log.1").exists()
    assert frail.log.stat().st_size < 3 * 2000
