"""`railstitch briefing` and `railstitch why`. Each imports what it needs, so --help is quick."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from railstitch.cli.flags import Json
from railstitch.cli.status import errors_in_words
from railstitch.model.briefing import CREW_NOTICE
from railstitch.model.units import MINUTE

_LONGEST_NOTICE = 24 * 60

Results = Annotated[Path, typer.Argument(metavar="DIR", help="The --out of a finished run.")]


class Topic(StrEnum):
    SUMMARY = "summary"
    LINEUPS = "lineups"
    DEVIATIONS = "deviations"
    DWELL = "dwell"
    CREWS = "crews"
    DELAY = "delay"
    HOLDS = "holds"
    CALLS = "calls"
    LOG = "log"


def briefing(
    results: Results,
    topic: Annotated[
        Topic, typer.Argument(metavar="[TOPIC]", help=f"One of: {', '.join(Topic)}.")
    ] = Topic.SUMMARY,
    train: Annotated[str | None, typer.Option(metavar="ID", help="Only this train.")] = None,
    area: Annotated[str | None, typer.Option(metavar="ID", help="Only this area.")] = None,
    notice: Annotated[
        int,
        typer.Option(
            metavar="MINUTES", min=0, max=_LONGEST_NOTICE, help="How long ahead crews are called."
        ),
    ] = CREW_NOTICE // MINUTE,
    json: Json = False,
) -> None:
    """Read a finished run's line-ups, deviations, crew calls, delay, holds, calls and log."""
    from railstitch.cli.briefing.reading import show_topic

    with errors_in_words():
        raise typer.Exit(show_topic(results, topic, train, area, notice * MINUTE, json))


def why(
    results: Results,
    train: Annotated[str, typer.Argument(metavar="TRAIN", help="A train's id.")],
    json: Json = False,
) -> None:
    """Say why a train is held in a finished run's plan, down to the first cause."""
    from railstitch.cli.briefing.reading import explain_train

    with errors_in_words():
        raise typer.Exit(explain_train(results, train, json))
