"""The flags that the timetable commands share."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from railstitch.cli.flags import Json
from railstitch.model.suburban.clock import DAY

Seconds = int | None


class Part(StrEnum):
    """What a step adds to a timetable."""

    TIMES = "times"
    PLATFORMS = "platforms"
    RAKES = "rakes"


@dataclass(frozen=True)
class Source:
    """The input, and what to change in it before anything else is done."""

    path: Annotated[
        Path,
        typer.Argument(metavar="INPUT", help="A timetable folder, or a GTFS zip or folder."),
    ]
    date: Annotated[
        str | None,
        typer.Option(
            metavar="YYYY-MM-DD", help="The day to take from a feed, or to give a folder."
        ),
    ] = None
    turnaround: Annotated[
        Seconds,
        typer.Option(metavar="S", min=0, max=DAY, help="Seconds, for every station's turnaround."),
    ] = None
    headway: Annotated[
        Seconds,
        typer.Option(metavar="S", min=0, max=DAY, help="Seconds, for every line's headway."),
    ] = None
    window: Annotated[
        Seconds,
        typer.Option(
            metavar="S",
            min=0,
            max=DAY,
            help="Let every service start so many seconds either side of its wanted time.",
        ),
    ] = None
    drop: Annotated[
        list[Part] | None,
        typer.Option(help="Forget the input's times, platforms or rakes. May be repeated."),
    ] = None


@dataclass(frozen=True)
class Rules:
    """What rake links must keep to."""

    empty_moves: Annotated[
        bool,
        typer.Option(
            "--empty-moves/--no-empty-moves", help="Whether a rake may run without passengers."
        ),
    ] = True
    closed_day: Annotated[
        bool,
        typer.Option("--closed-day", help="The day repeats: rakes end where others must begin."),
    ] = False


Replace = Annotated[
    bool,
    typer.Option("--replace", help="Write over the input, or over files that you have changed."),
]


@dataclass(frozen=True)
class Output:
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The folder to write to. Without it, nothing is kept."),
    ] = None
    replace: Replace = False
    json: Json = False
