"""The text of each service in a compose file."""

from collections.abc import Iterable, Iterator

from railstitch.cli.compose.spelling import bind, listed, text, texts, volume
from railstitch.cli.compose.stack import CONSOLE, Stack, area_service, desk_service

PORT = 7400
"""Inside every container: for gRPC, or the console's for browsers."""
METRICS_PORT = 9400

_NATS_HEALTH = "import urllib.request as u; u.urlopen('http://127.0.0.1:8222/healthz', timeout=3)"


def services(stack: Stack) -> Iterator[str]:
    yield _certificates(stack)
    yield from map(_nats, stack.nats)
    yield from (_area(stack, area) for area in stack.areas)
    yield from (_orchestrator(stack, name) for name in stack.orchestrators)
    yield _console(stack)
    yield _tool("chief", "chief", *stack.orchestrators)
    yield from (_tool(desk_service(area), "desk", area_service(area)) for area in stack.areas)
    yield _replay(stack)
    yield _STORE


def volumes(stack: Stack) -> Iterator[str]:
    yield "authority"
    yield from map(_identity_volume, _identity_folders(stack))
    yield from (f"data-{node}" for node in stack.nats)
    yield "backups"


def _identity_folders(stack: Stack) -> dict[str, str]:
    """By service: where `railstitch secure` writes its identity."""
    return {
        **{name: name for name in (*stack.nats, *stack.orchestrators, CONSOLE)},
        **{area_service(area): f"areas/{area}" for area in stack.areas},
        "chief": "people/chief",
        **{desk_service(area): f"people/desk-{area}" for area in stack.areas},
        "store": "backup",
    }


def _identity_volume(service: str) -> str:
    return f"identity-{service}"


def _identity(service: str) -> str:
    return volume(_identity_volume(service), "/identity:ro")


def _certificates(stack: Stack) -> str:
    hosts = {
        **{name: name for name in (*stack.nats, *stack.orchestrators, CONSOLE)},
        **{f"areas/{area}": area_service(area) for area in stack.areas},
    }
    flags = [
        f"--nats-nodes={stack.nats_nodes}",
        *(f"--host={who}={host}" for who, host in hosts.items()),
    ]
    mounts = [
        bind(stack.corridor, "/corridor"),
        volume("authority", "/identities"),
        *(
            volume(_identity_volume(service), f"/identities/{folder}")
            for service, folder in _identity_folders(stack).items()
        ),
    ]
    build = ""
    if stack.checkout is not None:
        build = f"\n    build: {{context: {text(stack.checkout)}, dockerfile: deploy/Dockerfile}}"
    return f"""\
  # Makes the certificates that are missing, and ends. It is root only to hand over new volumes.
  certificates:
    <<: *container{build}
    user: root
    cap_add: [CHOWN, DAC_OVERRIDE, SETGID, SETUID]
    network_mode: none
    entrypoint: [make-certificates]
{listed("command", map(text, flags))}
{listed("volumes", mounts)}
"""


def _nats(node: str) -> str:
    return f"""\
  {node}:
    <<: *server
    # nats.conf looks for its certificates, and keeps its data, in the working directory.
    entrypoint: [sh, -c, "ln -sf /identity/* . && exec nats-server --config nats.conf"]
    working_dir: /data
    networks: [backbone]
    volumes: [{_identity(node)}, {volume(f"data-{node}", "/data")}]
    healthcheck:
      <<: *health
      test: [CMD, python, -c, {text(_NATS_HEALTH)}]
"""


def _area(stack: Stack, area: str) -> str:
    folder = f"/corridor/{area}"
    own = bind(f"{stack.corridor}/{area}", folder)
    return _service(stack, area_service(area), [stack.areas[area], folder], [own])


def _orchestrator(stack: Stack, name: str) -> str:
    arguments = ["orchestrator", "/corridor", f"--advertise={name}:{PORT}"]
    chart = [bind(f"{stack.corridor}/{file}", f"/corridor/{file}") for file in stack.chart_files]
    return _service(stack, name, arguments, chart)


def _service(stack: Stack, name: str, arguments: list[str], mounts: list[str]) -> str:
    return f"""\
  {name}:
    <<: *service
    command: {texts(["serve", *arguments])}
    ports: ["127.0.0.1:{stack.ports[name]}:{PORT}"]
{listed("volumes", [*mounts, _identity(name)])}
"""


def _console(stack: Stack) -> str:
    arguments = [
        *("serve", "console", "/corridor"),
        *(f"--server={name}:{PORT}" for name in stack.orchestrators),
        *(f"--desk={area}={area_service(area)}:{PORT}" for area in stack.areas),
    ]
    return f"""\
  {CONSOLE}:
    <<: *server
    networks: [desks]
{listed("command", map(text, arguments))}
    ports: ["127.0.0.1:{stack.ports[CONSOLE]}:{PORT}"]
    healthcheck:
      <<: *health
      test: [CMD, railstitch, health, "https://127.0.0.1:{PORT}"]
    environment:
      RAILSTITCH_IDENTITY: /identity
      RAILSTITCH_LISTEN: 0.0.0.0:{PORT}
      RAILSTITCH_METRICS: 0.0.0.0:{METRICS_PORT}
      RAILSTITCH_SESSION_HOURS:
      RAILSTITCH_MAX_RATE:
      RAILSTITCH_MAX_STREAMS:
{listed("volumes", [bind(stack.corridor, "/corridor"), _identity(CONSOLE)])}
"""


def _tool(name: str, command: str, *servers: str) -> str:
    return f"""\
  {name}:
    <<: *tool
    entrypoint: [railstitch, {command}]
    environment: {_calling(servers)}
    volumes: [{_identity(name)}]
"""


def _replay(stack: Stack) -> str:
    return f"""\
  replay:
    <<: *tool
    entrypoint: [railstitch, replay, /corridor]
    environment: {_calling(stack.orchestrators)}
{listed("volumes", [bind(stack.corridor, "/corridor"), _identity("chief")])}
"""


def _calling(servers: Iterable[str]) -> str:
    addresses = ",".join(f"{server}:{PORT}" for server in servers)
    return f'{{RAILSTITCH_IDENTITY: /identity, RAILSTITCH_SERVER: "{addresses}"}}'


_STORE = f"""\
  store:
    <<: *tool
    networks: [backbone]
    environment: *access
    volumes: [{_identity("store")}, {volume("backups", "/work")}]
"""
