"""The flags that several commands share."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated

import typer

from railstitch.cli.status import bad_input
from railstitch.model.outcome import LARGEST_SEED, LONGEST_TIME_LIMIT, Method
from railstitch.model.rulebook import LONGEST_HORIZON, Clearance


def _seconds(value: float) -> float:
    if not 0 < value <= LONGEST_TIME_LIMIT:
        raise typer.BadParameter(f"give seconds above 0, at most {LONGEST_TIME_LIMIT}.")
    return value


def _minutes(value: float | None) -> float | None:
    if value is not None and not 0 < value <= LONGEST_HORIZON:
        raise typer.BadParameter(f"give minutes above 0, at most {LONGEST_HORIZON}.")
    return value


def pairs(given: Iterable[str], flag: str, example: str) -> Iterator[tuple[str, str]]:
    from railstitch.formats.mistakes import quoted

    for text in given:
        left, _, right = text.rpartition("=")
        if not (left and right):
            raise bad_input(flag, f"{quoted(text)} lacks a part. Write it like {example}.")
        yield left, right


Out = Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder to write to.")]
TimeLimit = Annotated[
    float,
    typer.Option(
        "--time-limit",
        metavar="S",
        callback=_seconds,
        help="Seconds of planning, counted once the input is loaded. It may stop sooner.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print each answer as a line of JSON.")]
Seed = Annotated[
    int,
    typer.Option("--seed", metavar="N", min=0, max=LARGEST_SEED, help="Seeds every random choice."),
]
Areas = Annotated[
    int | None,
    typer.Option(
        "--areas", metavar="N", min=1, help="Cut a DISPLIB problem into N areas, where it allows."
    ),
]
How = Annotated[
    Method,
    typer.Option(
        "--method",
        help="Let the areas negotiate, stitch their plans by the classic method, "
        "or give the whole corridor to one engine.",
    ),
]
Exact = Annotated[
    bool,
    typer.Option("--exact", help="Also work for a lower bound, and stop at a proven optimum."),
]
ClearanceFrom = Annotated[
    Clearance | None,
    typer.Option(
        "--clearance",
        help="Count the separation from when a train's head has left a track, or its tail, "
        "whatever the areas' files say.",
    ),
]
Horizon = Annotated[
    float | None,
    typer.Option(
        "--horizon",
        metavar="MINUTES",
        callback=_minutes,
        help="Charge for no time later than this after the start, whatever the areas' files say. "
        "A RAS folder's is 720.",
    ),
]
Server = Annotated[
    str | None,
    typer.Option(
        "--server",
        metavar="HOST:PORT",
        help="Use a running orchestrator of this corridor, and start no services.",
    ),
]
IdentityFolder = Annotated[
    Path | None,
    typer.Option(
        "--identity",
        metavar="DIR",
        envvar="RAILSTITCH_IDENTITY",
        help="Your folder from `railstitch secure`. Turns mutual TLS on.",
    ),
]
Planners = Annotated[
    list[str] | None,
    typer.Option(
        "--planner",
        metavar="AREA=HOST:PORT",
        help="Have a territory planned by its desk's own planner. Give it once for each.",
    ),
]
