"""Looking after a secured corridor: slips, runs that break off, and certificates that end."""

import asyncio
import os
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from unittest.mock import Mock

import pytest
from typer.testing import CliRunner

from railstitch.cli.app import app
from railstitch.console.access import probe
from railstitch.formats.corridor import write_corridor
from railstitch.runtime import lifecycle
from railstitch.runtime.security import securing
from railstitch.runtime.security.identity import load_identity
from tests import railways
from tests.railways import INTERMODAL, eastbound

SERVICE_USER = 10001


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


@pytest.fixture
def corridor(tmp_path):
    folder = tmp_path / "corridor"
    folder.mkdir()
    write_corridor(railways.corridor(eastbound("Z1", INTERMODAL)), folder)
    return folder


@pytest.fixture
def out(tmp_path):
    return tmp_path / "secured"


@pytest.fixture
def secure(corridor, out):
    return lambda *flags: run("secure", corridor, "--out", out, *flags)


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a folder away")
def test_a_withdrawal_by_root_is_readable_by_the_user_that_was_given_the_folder(secure, out):
    secure()
    folder = out / "areas" / "T1"
    for path in (folder, *folder.iterdir()):
        os.chown(path, SERVICE_USER, SERVICE_USER)

    assert secure("--withdraw", "desk-T1").exit_code == 0

    assert (folder / "withdrawn.json").stat().st_uid == SERVICE_USER


def test_a_withdrawal_that_was_cut_short_can_be_repeated(secure, out, monkeypatch):
    secure()
    key = load_identity(out / "people" / "desk-T1").holder.key
    write = securing._write

    def denied(path, text, **how):
        if path.parent == out / "areas" / "T1":
            raise PermissionError(13, "Permission denied", str(path))
        return write(path, text, **how)

    with monkeypatch.context() as patch:
        patch.setattr(securing, "_write", denied)
        assert secure("--withdraw", "desk-T1").exit_code == 2

    again = secure("--withdraw", "desk-T1")

    assert key in load_identity(out / "areas" / "T1").withdrawn(), again.output


def test_a_nats_node_with_a_mistyped_host_can_be_put_right(secure, out):
    hosts = "nats-1=n1.invalid", "nats-2=typo.invalid", "nats-3=n3.invalid"
    secure("--nats-nodes", 3, *(f"--host={each}" for each in hosts))

    assert secure("--withdraw", "nats-2", "--host", "nats-2=n2.invalid").exit_code == 0

    assert "nats://n2.invalid:6222" in (out / "nats-1" / "nats.conf").read_text()


@pytest.mark.parametrize("name", ["nats/nats.conf", "console/key.pem"])
def test_the_first_run_replaces_no_file_of_the_users(secure, out, name):
    theirs = out / name
    theirs.parent.mkdir(parents=True)
    theirs.write_text("the operator's own")

    assert secure().exit_code == 2
    assert theirs.read_text() == "the operator's own"


async def test_a_running_service_warns_when_its_certificate_nears_its_end(secure, out, monkeypatch):
    secure()
    warnings = asyncio.Queue()
    monkeypatch.setattr(lifecycle, "log", Mock(warning=lambda text, **_: warnings.put_nowait(text)))
    expires = datetime.now(UTC) + timedelta(days=30, seconds=0.1)

    lifecycle.note_expiry(replace(load_identity(out / "orchestrator"), expires=expires))

    assert await asyncio.wait_for(warnings.get(), 60) == "the certificate expires soon"


@pytest.mark.parametrize(
    ("url", "called"),
    [("https://localhost", ("localhost", 443)), ("http://::1:7443", ("::1", 7443))],
)
def test_health_takes_a_consoles_url_as_people_write_it(url, called, monkeypatch):
    monkeypatch.setattr(probe, "HTTPConnection", connect := Mock(side_effect=OSError("no console")))

    assert run("health", url).exit_code == 1
    assert connect.call_args.args == called
