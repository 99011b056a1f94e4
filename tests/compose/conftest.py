"""The image, and live corridors in containers. Without Docker the tests skip, but in CI fail."""

import os
import shutil
import sys
import time
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from railstitch.formats.corridor import read_corridor
from railstitch.runtime.data_folder import choose_ports
from tests.commands import railstitch
from tests.compose.containers import Project, compose_command, run
from tests.compose.railway import Railway
from tests.conftest import do_without
from tests.deploy.corridors import write_awkward_corridor

CHECKOUT = Path(__file__).resolve().parents[2]
_BUILD_SECONDS = 1800


@pytest.fixture(scope="session")
def image():
    if not shutil.which("docker") or run("docker", "info", check=False).returncode:
        do_without("needs Docker, with its daemon running")
    if compose_command() is None:
        do_without("needs Docker Compose")
    environment = os.environ | {"PYTHON": sys.executable}
    name = "railstitch:test"
    run(CHECKOUT / "deploy/build-image.sh", name, env=environment, timeout=_BUILD_SECONDS)
    return name


@contextmanager
def running(folder, home, image, *flags):
    """As the committed files have it, but for the image's name and for ports that are free."""
    corridor, file = read_corridor(folder), home / "docker-compose.yml"
    port = choose_ports(len(corridor.areas) + 3, 0)[0]
    flags = (*flags, "--clock", "reports", "--image", image, "--port", port)
    railstitch("compose", folder, "--out", file, *flags, check=True)
    # An idle leader does not search, so the tests know when a plan is being made.
    (home / ".env").write_text("RAILSTITCH_REFINE=0\n")
    project = Project(file)
    try:
        project.up()
        with closing(Railway(corridor, project, project.copy_identities(home / "people"))) as live:
            live.settled()
            yield live
    except BaseException:
        print(project.compose("logs", "--tail=20", check=False).stdout)
        raise
    finally:
        project.remove()


def with_logs(railway):
    """pytest shows them if the test fails."""
    since = time.time()
    yield railway
    for service in railway.project.servers:
        print(service, railway.project.logs(service, f"--since={since}", "--tail=30"), sep="\n")


@pytest.fixture(scope="session")
def _demo(image, tmp_path_factory):
    folder = CHECKOUT / "services/railstitch/examples/demo"
    with running(folder, tmp_path_factory.mktemp("demo"), image) as railway:
        yield railway


@pytest.fixture
def demo(_demo):
    """The demo corridor. Each test leaves it whole, with more events in its logs."""
    yield from with_logs(_demo)


@pytest.fixture
def three_nodes(image, tmp_path):
    """Three areas with awkward names, on three NATS nodes, with a standby orchestrator."""
    folder = write_awkward_corridor(tmp_path / "my corridor")
    with running(folder, tmp_path, image, "--nats-nodes", 3) as railway:
        yield from with_logs(railway)
