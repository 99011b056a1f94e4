"""A compose project of the tests' own, and what can be done to its containers."""

import json
import os
import secrets
import shlex
import shutil
import subprocess
from functools import cache

from tests.commands import PATIENCE


def run(*command, check=True, **settings):
    done = subprocess.run(
        [*map(str, command)],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=settings.pop("timeout", PATIENCE),
        **settings,
    )
    assert not (check and done.returncode), f"{shlex.join(done.args)}\n{done.stdout}{done.stderr}"
    return done


def docker(*arguments):
    return run("docker", *arguments).stdout.strip()


@cache
def compose_command():
    """That named by COMPOSE, or else the newest kind that is installed. None if there is none."""
    if named := os.environ.get("COMPOSE"):
        return shlex.split(named)
    for command in (["docker", "compose"], ["docker-compose"]):
        if shutil.which(command[0]) and run(*command, "version", check=False).returncode == 0:
            return command
    return None


class Project:
    def __init__(self, file):
        self.name = f"railstitch-test-{secrets.token_hex(4)}"
        self.file = file
        self._containers = {}

    def compose(self, *arguments, check=True):
        ours = ("RAILSTITCH_", "COMPOSE_")
        environment = {name: each for name, each in os.environ.items() if not name.startswith(ours)}
        command = (*compose_command(), "--project-name", self.name, "--file", self.file)
        return run(*command, *arguments, check=check, env=environment)

    def up(self):
        self.compose("up", "--detach")
        rows = self._list('{{.Label "com.docker.compose.service"}} {{.ID}}')
        self._containers = dict(row.split() for row in rows)

    def remove(self):
        if containers := self._list("{{.ID}}"):
            docker("rm", "--force", *containers)
        self.compose("--profile", "tools", "down", "--volumes")

    def tool(self, service, *arguments, check=True):
        return self.compose("run", "--rm", "-T", service, *arguments, check=check)

    @property
    def servers(self):
        return sorted(self._containers.keys() - {"certificates"})

    def container(self, service):
        return self._containers[service]

    def inspect(self, service):
        return json.loads(docker("inspect", self.container(service)))[0]

    def inside(self, service, script):
        return docker("exec", self.container(service), "sh", "-c", script)

    def logs(self, service, *flags):
        return run("docker", "logs", *flags, self.container(service)).stderr

    def kill(self, service):
        docker("kill", self.container(service))
        docker("wait", self.container(service))

    def start(self, service):
        docker("start", self.container(service))

    def cut_off(self, service):
        docker("network", "disconnect", f"{self.name}_backbone", self.container(service))

    def heal(self, service):
        network = f"{self.name}_backbone"
        docker("network", "connect", "--alias", service, network, self.container(service))

    def copy_identities(self, folder):
        docker("cp", f"{self.container('certificates')}:/identities/people", folder)
        return folder

    def _list(self, columns):
        ours = f"label=com.docker.compose.project={self.name}"
        return docker("ps", "--all", "--filter", ours, "--format", columns).splitlines()
