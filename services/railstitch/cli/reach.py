"""The flags of every `railstitch serve`: how the service is reached, and by whom."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

import typer

from railstitch.cli.flags import IdentityFolder
from railstitch.runtime.limits import Limits

if TYPE_CHECKING:
    from railstitch.runtime.addresses import Settings


def setting(flag: str, metavar: str, words: str) -> Any:
    """A flag that the environment can give too: --max-rate is RAILSTITCH_MAX_RATE."""
    variable = "RAILSTITCH_" + flag.removeprefix("--").replace("-", "_").upper()
    return typer.Option(flag, metavar=metavar, envvar=variable, help=words)


Metrics = Annotated[
    str | None,
    setting("--metrics", "HOST:PORT", "Serve /metrics: on loopback, or with the identity."),
]
MaxRate = Annotated[float, setting("--max-rate", "N", "Calls a second that one caller may make.")]
MaxStreams = Annotated[int, setting("--max-streams", "N", "Streams that one caller may have open.")]


@dataclass(frozen=True, kw_only=True)
class Reach:
    nats: Annotated[
        str, setting("--nats", "URL", "The NATS server, or a cluster's with commas between.")
    ]
    listen: Annotated[
        str,
        setting(
            "--listen",
            "HOST:PORT",
            "Where to take gRPC calls: on loopback, unless there is an identity. "
            "Port 0 picks a free one.",
        ),
    ]
    corridor: Annotated[
        str | None,
        setting(
            "--corridor",
            "NAME",
            "The same for all of a corridor's services. Keeps corridors on one NATS apart. "
            "If left out, the identity's, or else main.",
        ),
    ] = None
    identity: IdentityFolder = None
    advertise: Annotated[
        str | None,
        setting("--advertise", "HOST:PORT", "The address that callers use, if not --listen."),
    ] = None
    metrics: Metrics = None
    max_rate: MaxRate = Limits.rate
    max_streams: MaxStreams = Limits.streams

    def settings(self) -> "Settings":
        """Raises InputError."""
        from railstitch.runtime.addresses import USUAL_CORRIDOR, Settings
        from railstitch.runtime.security.identity import load_identity

        identity = load_identity(self.identity)
        usual = USUAL_CORRIDOR if identity is None else identity.holder.corridor
        return Settings(
            nats=self.nats,
            listen=self.listen,
            corridor=usual if self.corridor is None else self.corridor,
            identity=identity,
            advertise=self.advertise,
            metrics=self.metrics,
            limits=Limits(rate=self.max_rate, streams=self.max_streams),
        )
