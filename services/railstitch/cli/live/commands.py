"""`railstitch up` and `railstitch replay`. Each imports what it needs, so that --help is quick."""

from pathlib import Path
from typing import Annotated, Any

import typer

from railstitch.cli import flags
from railstitch.cli.flag_groups import with_flag_groups
from railstitch.cli.live.options import Reach, within
from railstitch.cli.live_flags import LeaderFlags
from railstitch.cli.status import SUCCESS, errors_in_words
from railstitch.runtime.live.clock import ClockKind

_LONGEST_DAY = 30 * 24
_FASTEST = 1e6
_MOST_TROUBLE = 10


def up(
    corridor: Annotated[Path, typer.Argument(metavar="CORRIDOR", help="A corridor folder.")],
    data: Annotated[
        Path,
        typer.Option(
            metavar="DIR", envvar="RAILSTITCH_DATA", help="Where to keep events, plans and logs."
        ),
    ],
    port: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=0,
            max=65535,
            help="The orchestrator's; the areas, NATS and the console take the next ones. "
            "0 is any. Else those of last time, or from 7400.",
        ),
    ] = None,
    clock: Annotated[
        ClockKind | None,
        typer.Option(help="Else wall if the corridor starts within 12 hours of now."),
    ] = None,
    freeze: Annotated[int | None, typer.Option(metavar="S", help="As for serve.")] = None,
    horizon: Annotated[int | None, typer.Option(metavar="S", help="As for serve.")] = None,
    steadiness: Annotated[int | None, typer.Option(metavar="S", help="As for serve.")] = None,
    refine: Annotated[float | None, typer.Option(metavar="S", help="As for serve.")] = None,
    json: flags.Json = False,
) -> None:
    """Run a whole corridor live on this machine, until it is told to stop."""
    from railstitch.cli.live.up import run_up
    from railstitch.cli.screen import json_only
    from railstitch.runtime import signals

    habits = {"freeze": freeze, "horizon": horizon, "steadiness": steadiness, "refine": refine}
    given: dict[str, Any] = {name: value for name, value in habits.items() if value is not None}
    with errors_in_words(), json_only(json):
        LeaderFlags(live=True, **given).settings()  # Refuse now what a service would.
        signals.run(run_up(corridor, data, port, clock, given), stopped_status=SUCCESS)


@with_flag_groups
def replay(
    reach: Reach,
    corridor: Annotated[
        Path | None, typer.Argument(metavar="[CORRIDOR]", help="Its folder. --data knows it.")
    ] = None,
    seed: flags.Seed = 0,
    hours: Annotated[
        float,
        typer.Option(metavar="H", callback=within(0, _LONGEST_DAY), help="From the railway's now."),
    ] = 24,
    speed: Annotated[
        float | None,
        typer.Option(
            metavar="X",
            callback=within(1, _FASTEST),
            help="So many times as fast as real time. Else as fast as plans come.",
        ),
    ] = None,
    trouble: Annotated[
        float,
        typer.Option(
            metavar="X",
            callback=within(0, _MOST_TROUBLE),
            help="Multiplies the chance of each disturbance.",
        ),
    ] = 1,
    desk: Annotated[
        list[str] | None,
        typer.Option(
            metavar="AREA=HOST:PORT",
            help="With --server: a desk's address. Other areas are reached through the server.",
        ),
    ] = None,
    every: Annotated[bool, typer.Option("--all", help="Also show the position reports.")] = False,
) -> None:
    """Feed a synthetic, disturbed day to a live corridor. Its events are stored like any others."""
    from railstitch.cli.live.replay import replay_day
    from railstitch.cli.live.session import run

    run(lambda: replay_day(reach, corridor, desk or (), seed, hours, speed, trouble, every))
