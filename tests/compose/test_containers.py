"""What the demo's containers are, and what each can see."""

import json

import pytest

from tests.compose.conftest import CHECKOUT
from tests.compose.containers import Project, docker
from tests.compose.railway import eventually

AREAS = {f"area-t{number}": f"T{number}" for number in range(1, 6)}


@pytest.mark.usefixtures("image")
@pytest.mark.parametrize("file", ["docker-compose.yml", "deploy/three-nodes/docker-compose.yml"])
def test_compose_reads_the_committed_files(file):
    assert f"context: {CHECKOUT}\n" in Project(CHECKOUT / file).compose("config").stdout


def test_every_container_becomes_healthy(demo):
    def health(service):
        return demo.project.inspect(service)["State"]["Health"]["Status"]

    assert demo.project.servers == [*AREAS, "console", "nats", "orchestrator"]
    for service in demo.project.servers:
        eventually(lambda service=service: health(service) == "healthy")


def test_no_process_is_root(demo):
    for service in demo.project.servers:
        _, *rows = docker("top", demo.project.container(service), "-o", "uid,pid").splitlines()

        assert {row.split()[0] for row in rows} == {"10001"}


def test_the_kernel_was_compiled_for_any_processor_and_not_again(demo):
    places = "$RAILSTITCH_CACHE $HOME /tmp /opt/railstitch/lib/*/site-packages/railstitch"
    find = f"find {places} -name '*.nb[ic]'"

    for service in (*AREAS, "console", "orchestrator"):
        assert not demo.project.inside(service, f"{find} -newer /opt/railstitch/bin/railstitch")
    assert demo.project.inside("area-t1", f"{find} -name '*.nbi' -exec grep -l generic {{}} +")


def test_each_service_sees_only_its_own_folder_and_identity(demo):
    own = {service: [area] for service, area in AREAS.items()}
    own["orchestrator"] = ["boundaries.csv", "classes.csv", "corridor.toml"]
    own["console"] = demo.project.inside("console", "ls /corridor").split()
    assert set(own["console"]) >= {*AREAS.values(), *own["orchestrator"]}

    for service, files in own.items():
        volumes = [m["Name"] for m in demo.project.inspect(service)["Mounts"] if "Name" in m]

        assert demo.project.inside(service, "ls /corridor").split() == files
        assert volumes == [f"{demo.project.name}_identity-{service}"]


def test_ports_are_published_on_loopback_only_and_nats_has_none(demo):
    for service in demo.project.servers:
        ports = demo.project.inspect(service)["NetworkSettings"]["Ports"]
        hosts = [each["HostIp"] for published in ports.values() for each in published or ()]

        assert hosts == ([] if service == "nats" else ["127.0.0.1"])


def test_a_service_that_crashes_is_started_again(demo):
    lines = map(json.loads, demo.project.logs("area-t5").splitlines())
    *_, ready = (line for line in lines if line["event"] == "ready")

    demo.project.inside("area-t5", f"(sleep 0.2; kill -KILL {ready['pid']}) >/dev/null 2>&1 &")

    eventually(lambda: demo.project.inspect("area-t5")["RestartCount"] == 1)
    demo.send("T5", demo.delay("T5"))
    demo.settled()


def test_up_again_keeps_the_certificates_and_the_containers(demo, tmp_path):
    before = [demo.project.container(service) for service in demo.project.servers]

    demo.project.up()

    people = demo.project.copy_identities(tmp_path / "people")
    assert [demo.project.container(service) for service in demo.project.servers] == before
    for file in ("chief/cert.pem", "chief/ca.pem"):
        assert (people / file).read_bytes() == (demo.identities / file).read_bytes()
