"""The flags of `railstitch serve console`."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from railstitch.cli.flags import IdentityFolder, pairs
from railstitch.cli.reach import MaxRate, MaxStreams, Metrics, setting
from railstitch.cli.status import bad_input
from railstitch.model.units import HOUR
from railstitch.runtime.limits import Limits

if TYPE_CHECKING:
    from railstitch.console.access.service import ConsoleSettings
    from railstitch.console.access.tls import BrowserCertificate

_LONGEST_SESSION = 365 * 24


@dataclass(frozen=True, kw_only=True)
class ConsoleFlags:
    listen: Annotated[
        str,
        setting(
            "--listen",
            "HOST:PORT",
            "Where browsers find it: on loopback, unless there is an identity. "
            "Port 0 picks a free one.",
        ),
    ]
    server: Annotated[
        list[str],
        setting(
            "--server", "HOST:PORT", "The orchestrator. Repeat it, or use commas, for a standby."
        ),
    ]
    desk: Annotated[
        list[str] | None,
        setting("--desk", "AREA=HOST:PORT", "An area's service, for its desks. May be repeated."),
    ] = None
    identity: IdentityFolder = None
    browser_cert: Annotated[
        Path | None,
        setting("--browser-cert", "FILE", "A certificate of your own to show browsers, as PEM."),
    ] = None
    browser_key: Annotated[Path | None, setting("--browser-key", "FILE", "Its key.")] = None
    session_hours: Annotated[float, setting("--session-hours", "H", "How long a login lasts.")] = 12
    metrics: Metrics = None
    max_rate: MaxRate = Limits.rate
    max_streams: MaxStreams = Limits.streams

    def settings(self) -> "ConsoleSettings":
        """Raises InputError."""
        from railstitch.console.access.service import ConsoleSettings
        from railstitch.console.access.serving import Access
        from railstitch.runtime.security.identity import load_identity

        if not 0 < self.session_hours <= _LONGEST_SESSION:
            raise bad_input("--session-hours", f"give hours above 0, at most {_LONGEST_SESSION}.")
        access = Access(
            identity=load_identity(self.identity),
            certificate=self._certificate(),
            session_seconds=self.session_hours * HOUR,
            limits=Limits(rate=self.max_rate, streams=self.max_streams),
        )
        return ConsoleSettings(
            listen=self.listen,
            servers=[each for given in self.server for each in given.split(",") if each],
            desks=dict(pairs(self.desk or (), "--desk", "T1=t1.example.org:7401")),
            access=access,
            metrics=self.metrics,
        )

    def _certificate(self) -> "BrowserCertificate | None":
        from railstitch.console.access.tls import BrowserCertificate

        if self.browser_cert is None and self.browser_key is None:
            return None
        if self.browser_cert is None or self.browser_key is None or self.identity is None:
            raise bad_input("--browser-cert", "give it together with --browser-key and --identity.")
        return BrowserCertificate(self.browser_cert, self.browser_key)
