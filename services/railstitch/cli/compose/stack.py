"""What a compose file runs, and under which names."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass

from railstitch.model.area import AreaKind
from railstitch.runtime.live.clock import ClockKind

CONSOLE = "console"

_LONGEST_LABEL = 32


@dataclass(frozen=True, kw_only=True)
class Stack:
    corridor: str
    """The path of its folder, from the compose file's."""
    chart_files: tuple[str, ...]
    """Those in the corridor's folder itself, which are all that an orchestrator may see."""
    areas: Mapping[str, AreaKind]
    clock: ClockKind
    nats_nodes: int
    first_port: int
    image: str | None
    """None for the one that is built on this machine."""
    checkout: str | None
    """The path of the sources to build it from."""

    @property
    def nats(self) -> tuple[str, ...]:
        if self.nats_nodes == 1:
            return ("nats",)
        return tuple(f"nats-{number + 1}" for number in range(self.nats_nodes))

    @property
    def orchestrators(self) -> tuple[str, ...]:
        return ("orchestrator",) if self.nats_nodes == 1 else ("orchestrator", "standby")

    @property
    def ports(self) -> dict[str, int]:
        """On the host, by service. The standby comes after the areas, so that it moves none."""
        first, *standby = self.orchestrators
        services = (first, *map(area_service, self.areas), *standby, CONSOLE)
        return {service: port for port, service in enumerate(services, self.first_port)}


def area_service(area: str) -> str:
    return f"area-{_label(area)}"


def desk_service(area: str) -> str:
    return f"desk-{_label(area)}"


def _label(area: str) -> str:
    """Fit for a host's name, and the same whatever other areas there are.

    A corridor's area ids differ by more than capitals, so those may be dropped.
    """
    plain = "-".join(re.findall("[A-Za-z0-9]+", area)).lower()
    if area.isascii() and plain == area.lower() and len(plain) <= _LONGEST_LABEL:
        return plain
    digest = hashlib.sha256(area.encode()).hexdigest()[:8]
    # No plain label has two hyphens in a row.
    return f"{plain[:_LONGEST_LABEL].rstrip('-') or 'id'}--{digest}"
