"""The commands and their arguments. Each imports what it needs, so that --help is quick."""

import dataclasses
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from railstitch.cli import flags
from railstitch.cli.flag_groups import with_flag_groups
from railstitch.cli.status import errors_in_words
from railstitch.cli.timetable.options import Output, Part, Replace, Rules, Source
from railstitch.model.suburban.clock import DAY

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    help="Make a suburban railway's timetable, rake links and platform charts.\n\n"
    "Exit status: 0 a checked result, 1 none or a failed check, 2 bad input.",
)

_TIME_LIMIT = 30.0


class Target(StrEnum):
    FOLDER = "folder"
    GTFS = "gtfs"
    CORRIDOR = "corridor"


def _clock(help: str, *names: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(*names, metavar="HH:MM", help=help)
    return option


@app.command()
def example(out: flags.Out = Path("out/suburban")) -> None:
    """Copy a small synthetic railway to a new folder, to try the other commands on."""
    from railstitch.cli.timetable.example import copy_example

    with errors_in_words():
        copy_example(out)


@app.command()
@with_flag_groups
def build(
    source: Source, output: Output, time_limit: flags.TimeLimit = _TIME_LIMIT, seed: flags.Seed = 0
) -> None:
    """Give every service its times and platforms, or say which services clash."""
    from railstitch.cli.timetable import building
    from railstitch.cli.timetable.running import run

    run("build", source, output, lambda timetable: building.built(timetable, time_limit, seed))


@app.command()
@with_flag_groups
def check(source: Source, rules: Rules, json: flags.Json = False) -> None:
    """List the rules that the times, the platforms and the rake links break."""
    from railstitch.cli.timetable.checking import check_and_tell

    with errors_in_words():
        raise typer.Exit(check_and_tell(source, rules, json))


@app.command()
@with_flag_groups
def move(
    source: Source,
    service: Annotated[str, typer.Argument(metavar="SERVICE")],
    output: Output,
    to: Annotated[str | None, _clock("Its new start.")] = None,
    by: Annotated[
        int | None,
        typer.Option(metavar="S", min=-DAY, max=DAY, help="Seconds later; negative for earlier."),
    ] = None,
    widen: Annotated[
        bool, typer.Option("--widen", help="Stretch its window to take in the new start.")
    ] = False,
) -> None:
    """Move one service, or show what that would break and the nearest free slots."""
    from railstitch.cli.timetable import moving
    from railstitch.cli.timetable.running import run

    run("move", source, output, lambda timetable: moving.moved(timetable, service, to, by, widen))


@app.command()
@with_flag_groups
def order(
    source: Source,
    output: Output,
    line: Annotated[str | None, typer.Option(metavar="ID", help="On this line.")] = None,
    station: Annotated[str | None, typer.Option(metavar="ID", help="At this station.")] = None,
    put: Annotated[
        str | None, typer.Option(metavar="SERVICE", help="Retime so that this one goes first...")
    ] = None,
    before: Annotated[
        str | None, typer.Option(metavar="SERVICE", help="...and this one after it.")
    ] = None,
    time_limit: flags.TimeLimit = _TIME_LIMIT,
    seed: flags.Seed = 0,
) -> None:
    """List the services on a line or at a station in order, or put one before another."""
    from railstitch.cli.timetable.ordering import Ordering
    from railstitch.cli.timetable.running import run

    run("order", source, output, Ordering(line, station, put, before, time_limit, seed))


@app.command()
@with_flag_groups
def rakes(
    source: Source, rules: Rules, output: Output, time_limit: flags.TimeLimit = _TIME_LIMIT
) -> None:
    """Link the services with the fewest rakes, and then the least empty running."""
    from railstitch.cli.timetable.linking import linked
    from railstitch.cli.timetable.running import run

    unlinked = dataclasses.replace(source, drop=[*(source.drop or ()), Part.RAKES])
    run("rakes", unlinked, output, lambda timetable: linked(timetable, rules, time_limit))


@app.command()
@with_flag_groups
def platforms(
    source: Source,
    output: Output,
    station: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Only here. May be repeated.")
    ] = None,
    preferences: Annotated[
        bool,
        typer.Option(
            "--preferences/--no-preferences", help="Whether to keep to the patterns' platforms."
        ),
    ] = True,
    time_limit: flags.TimeLimit = _TIME_LIMIT,
) -> None:
    """Give every train a platform, or name the fewest services that cannot all have one."""
    from railstitch.cli.timetable.platforming import allocated
    from railstitch.cli.timetable.running import run

    run("platforms", source, output, lambda t: allocated(t, station, preferences, time_limit))


@app.command()
@with_flag_groups
def convert(
    source: Source,
    out: Annotated[Path, typer.Option(metavar="PATH", help="A folder, or a .zip file.")],
    to: Annotated[
        Target | None, typer.Option(help="By default gtfs if PATH ends in .zip, else folder.")
    ] = None,
    start: Annotated[str | None, _clock("For a corridor: services from then on.", "--from")] = None,
    until: Annotated[str | None, _clock("For a corridor: services that start before.")] = None,
    replace: Replace = False,
) -> None:
    """Write a timetable folder with its report, a GTFS feed, or a corridor to dispatch."""
    from railstitch.cli.timetable import converting

    to = to or (Target.GTFS if out.suffix.lower() == ".zip" else Target.FOLDER)
    with errors_in_words():
        if to is Target.CORRIDOR:
            raise typer.Exit(converting.as_corridor(source, out, start, until))
        converting.refuse_hours(start, until)
        write = converting.as_feed if to is Target.GTFS else converting.as_folder
        raise typer.Exit(write(source, out, replace))
