"""The flags of `railstitch serve` for a live corridor."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated

import typer

from railstitch.cli.reach import setting
from railstitch.model.errors import InputError, Mistake
from railstitch.model.live import FURTHEST_AHEAD, Habits
from railstitch.model.units import HOUR
from railstitch.runtime.live.clock import ClockKind

if TYPE_CHECKING:
    from railstitch.runtime.live.settings import LiveSettings

_USUAL = Habits()
_LONGEST_REFINING = 600


@dataclass(frozen=True, kw_only=True)
class LiveFlags:
    """An area needs the habits too, for when it plans alone."""

    live: Annotated[
        bool,
        typer.Option(
            "--live", envvar="RAILSTITCH_LIVE", help="Take events and replan. Needs JetStream."
        ),
    ] = False
    clock: Annotated[
        ClockKind,
        setting(
            "--clock",
            "wall|reports",
            "With --live: go by this host's time, or by the times that writes carry. "
            "The same for all of a corridor's services.",
        ),
    ] = ClockKind.WALL
    freeze: Annotated[
        int, setting("--freeze", "S", "With --live: what begins so soon is only ever delayed.")
    ] = _USUAL.freeze
    horizon: Annotated[
        int, setting("--horizon", "S", "With --live: a train is planned so long before it runs.")
    ] = _USUAL.horizon
    steadiness: Annotated[
        int,
        setting("--steadiness", "S", "With --live: a new plan must save more than so much delay."),
    ] = _USUAL.steadiness

    def settings(self) -> "LiveSettings | None":
        if not self.live:
            return None
        from railstitch.runtime.live.settings import LiveSettings

        _check("--freeze", self.freeze, 0, 24 * HOUR)
        _check("--horizon", self.horizon, self.freeze, FURTHEST_AHEAD)
        _check("--steadiness", self.steadiness, 0, 24 * HOUR)
        habits = Habits(freeze=self.freeze, horizon=self.horizon, steadiness=self.steadiness)
        return LiveSettings(clock=self.clock, habits=habits)


@dataclass(frozen=True, kw_only=True)
class LeaderFlags(LiveFlags):
    refine: Annotated[
        float,
        setting("--refine", "S", "With --live: when idle, search so long at a time. 0 is never."),
    ] = 2
    replicas: Annotated[
        int, setting("--replicas", "N", "With --live: how many NATS servers keep each record.")
    ] = 1
    keep_days: Annotated[
        float, setting("--keep-days", "D", "With --live: events are kept at least so long.")
    ] = 30
    keep_plans: Annotated[
        int, setting("--keep-plans", "N", "With --live: at least so many plans are kept.")
    ] = 1000

    def settings(self) -> "LiveSettings | None":
        if (settings := super().settings()) is None:
            return None
        from railstitch.runtime.store import StoreSettings

        _check("--refine", self.refine, 0, _LONGEST_REFINING)
        store = StoreSettings(
            replicas=self.replicas, keep_days=self.keep_days, keep_plans=self.keep_plans
        )
        return replace(settings, store=store, refine_seconds=self.refine)


def _check(flag: str, seconds: float, least: int, most: int) -> None:
    if not least <= seconds <= most:
        raise InputError([Mistake(flag, f"it is {seconds:g}. Give {least} to {most} seconds.")])
