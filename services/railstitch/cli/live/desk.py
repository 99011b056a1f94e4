"""`railstitch desk`: its commands and their arguments."""

from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING, Annotated, Any

import typer

from railstitch.cli.flag_groups import with_flag_groups
from railstitch.cli.live import options
from railstitch.cli.live.options import DeskReach, FlagsFirst, Wish, Writing, with_arguments_of
from railstitch.cli.live.wishes import AREA_WISHES, Time

if TYPE_CHECKING:
    from railstitch.cli.live.desk_calls import Desk

app = typer.Typer(
    cls=FlagsFirst,
    no_args_is_help=True,
    help="Change one area of a live corridor, or read its plan.",
)


def _at_desk(reach: DeskReach, work: Callable[["Desk"], Awaitable[int | None]]) -> None:
    from railstitch.cli.live.desk_calls import run_at_desk

    run_at_desk(reach, work)


def _submitting(wish: Callable[..., Wish]) -> Callable[..., None]:
    def submit(reach: DeskReach, writing: Writing, **typed: Any) -> None:
        _at_desk(reach, lambda desk: desk.submit(wish(**typed), writing))

    return with_arguments_of(wish, submit)


@app.command()
@with_flag_groups
def plan(reach: DeskReach, train: options.OneTrain = None, past: options.WithEnded = False) -> None:
    """Show the area's share of the live plan."""
    _at_desk(reach, lambda desk: desk.plan(train, past))


@app.command()
@with_flag_groups
def watch(reach: DeskReach, after: options.AfterRevision = 0, count: options.Count = None) -> None:
    """Show each new plan as it comes."""
    _at_desk(reach, lambda desk: desk.watch(after, count))


for _wish in AREA_WISHES:
    app.command()(_submitting(_wish))


@app.command()
@with_flag_groups
def events(
    reach: DeskReach,
    after: Annotated[int, options.number("--after", "Only events numbered above this.")] = 0,
    in_force: options.InForce = False,
    follow: Annotated[bool, typer.Option("--follow", help="Go on as new ones come.")] = False,
    count: options.Count = None,
) -> None:
    """List the area's events, oldest first."""
    if follow and in_force:
        raise typer.BadParameter("give --follow or --in-force, not both.")
    if follow:
        _at_desk(reach, lambda desk: desk.follow(after, count))
    else:
        _at_desk(reach, lambda desk: desk.events(after, count, in_force))


@app.command()
@with_flag_groups
def alone(
    reach: DeskReach,
    changes: Annotated[
        list[str] | None,
        typer.Argument(metavar="[CHANGE]...", help='To try, each in quotes: "hold Z110 15:30".'),
    ] = None,
    seconds: Annotated[float, options.search_seconds("--seconds", "How long to search.")] = 2,
    train: Annotated[str | None, typer.Option(metavar="ID", help="Show its every track.")] = None,
) -> None:
    """Plan the area alone, as when it is cut off. Nothing is stored."""
    _at_desk(reach, lambda desk: desk.alone(changes or (), seconds, train))


@app.command()
@with_flag_groups
def clock(reach: DeskReach, time: Time) -> None:
    """Move a `reports` clock on."""
    _at_desk(reach, lambda desk: desk.move_clock(time))


@app.command()
@with_flag_groups
def status(reach: DeskReach) -> None:
    """Say how the desk's service stands."""
    _at_desk(reach, lambda desk: desk.show_status())
