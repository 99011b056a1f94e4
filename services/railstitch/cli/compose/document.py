"""A whole compose file. It keeps to what both Compose 1.29 and later releases read."""

from railstitch.cli.compose.services import METRICS_PORT, PORT, services, volumes
from railstitch.cli.compose.spelling import text
from railstitch.cli.compose.stack import CONSOLE, Stack, desk_service

FIRST_LINE = "# Written by `railstitch compose`. Put your changes in docker-compose.override.yml."

_PASSED_ON = (
    "FREEZE",
    "HORIZON",
    "STEADINESS",
    "REFINE",
    "KEEP_DAYS",
    "KEEP_PLANS",
    "MAX_RATE",
    "MAX_STREAMS",
)

_NETWORKS = """\
networks:
  # NATS and its clients.
  backbone: {internal: true}
  # gRPC calls, the console and metrics.
  desks: {}
"""


def compose_file(stack: Stack) -> str:
    return "\n".join(
        (
            _heading(stack),
            _containers(stack),
            _settings(stack),
            "services:\n" + "\n".join(services(stack)),
            _NETWORKS,
            "volumes:\n" + "".join(f"  {name}: {{}}\n" for name in volumes(stack)),
        )
    )


def _heading(stack: Stack) -> str:
    return f"""\
{FIRST_LINE}
#
#   docker compose up --detach
#   docker compose run --rm chief plan
#   docker compose run --rm {desk_service(next(iter(stack.areas)))} plan
#
# The console is at https://127.0.0.1:{stack.ports[CONSOLE]}. The password of chief is:
#
#   docker compose run --rm --entrypoint cat chief /identity/password.txt
"""


def _containers(stack: Stack) -> str:
    image = "railstitch\n  pull_policy: never" if stack.image is None else text(stack.image)
    return f"""\
x-container: &container
  image: {image}
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: {{driver: json-file, options: {{max-size: 20m, max-file: "3"}}}}

x-server: &server
  <<: *container
  restart: unless-stopped
  # The name of a container that is down is then not looked up outside, which can take seconds.
  dns: 127.0.0.1
  depends_on:
    certificates: {{condition: service_completed_successfully}}

# `up` leaves these out. They are for `run`.
x-tool: &tool
  <<: *container
  profiles: [tools]
  dns: 127.0.0.1
  networks: [desks]

x-health: &health
  interval: 15s
  timeout: 10s
  retries: 2
  start_period: 2m
"""


def _settings(stack: Stack) -> str:
    nats = ",".join(f"tls://{node}:4222" for node in stack.nats)
    passed_on = "\n".join(f"    RAILSTITCH_{name}:" for name in _PASSED_ON)
    return f"""\
x-access: &access
  RAILSTITCH_IDENTITY: /identity
  RAILSTITCH_NATS: {nats}
  RAILSTITCH_REPLICAS: "{stack.nats_nodes}"

x-service: &service
  <<: *server
  networks: [backbone, desks]
  healthcheck:
    <<: *health
    test: [CMD, railstitch, health]
  environment:
    <<: *access
    RAILSTITCH_LIVE: "1"
    RAILSTITCH_CLOCK: {stack.clock.value}
    RAILSTITCH_LISTEN: 0.0.0.0:{PORT}
    RAILSTITCH_METRICS: 0.0.0.0:{METRICS_PORT}
    # These come from your environment, or from a .env file beside this one.
{passed_on}
"""
