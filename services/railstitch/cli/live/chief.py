"""`railstitch chief`: its commands and their arguments."""

from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING, Annotated, Any

import typer

from railstitch.cli.flag_groups import with_flag_groups
from railstitch.cli.live import options
from railstitch.cli.live.options import (
    Building,
    FlagsFirst,
    Reach,
    Signed,
    Wish,
    Writing,
    with_arguments_of,
)
from railstitch.cli.live.wishes import CORRIDOR_WISHES, Time

if TYPE_CHECKING:
    from railstitch.cli.live.chief_calls import Chief

app = typer.Typer(
    cls=FlagsFirst, no_args_is_help=True, help="Read and steer the plan of a whole live corridor."
)

_PHRASE = 'In quotes, like "T1: close Alder-main 17:00" or "priority U101 premium".'

Trial = Annotated[str, typer.Argument(metavar="ID", help="The what-if's.")]
Refine = Annotated[
    float, options.search_seconds("--refine", "Then search so long for a better plan.")
]


def _as_chief(reach: Reach, work: Callable[["Chief"], Awaitable[int | None]]) -> None:
    from railstitch.cli.live.chief_calls import run_as_chief

    run_as_chief(reach, work)


def _submitting(wish: Callable[..., Wish]) -> Callable[..., None]:
    def submit(reach: Reach, writing: Writing, **typed: Any) -> None:
        _as_chief(reach, lambda chief: chief.submit("", wish(**typed)(chief.on), writing))

    return with_arguments_of(wish, submit)


@app.command()
@with_flag_groups
def plan(reach: Reach, train: options.OneTrain = None, past: options.WithEnded = False) -> None:
    """Show the live plan."""
    _as_chief(reach, lambda chief: chief.plan(train, past))


@app.command()
@with_flag_groups
def lineups(
    reach: Reach,
    boundary: Annotated[str, typer.Argument(metavar="[BOUNDARY]", help="Else all of them.")] = "",
    past: options.WithEnded = False,
) -> None:
    """Show the line-ups."""
    _as_chief(reach, lambda chief: chief.lineups(boundary, past))


@app.command()
@with_flag_groups
def watch(reach: Reach, after: options.AfterRevision = 0, count: options.Count = None) -> None:
    """Show each new plan as it comes."""
    _as_chief(reach, lambda chief: chief.watch(after, count))


@app.command()
@with_flag_groups
def replan(reach: Reach, refine: Refine = 5) -> None:
    """Plan again now, and search for a better plan."""
    _as_chief(reach, lambda chief: chief.replan(refine))


@app.command()
@with_flag_groups
def cancel(
    reach: Reach,
    trial: Annotated[str, typer.Argument(metavar="[ID]", help="Only this what-if.")] = "",
) -> None:
    """Stop the searches and what-ifs that are running."""
    _as_chief(reach, lambda chief: chief.cancel(trial))


for _wish in CORRIDOR_WISHES:
    app.command()(_submitting(_wish))


@app.command()
@with_flag_groups
def change(
    reach: Reach,
    writing: Writing,
    phrase: Annotated[str, typer.Argument(metavar="CHANGE", help=_PHRASE)],
) -> None:
    """Make a desk's change in any area."""
    _as_chief(reach, lambda chief: chief.submit(*chief.read(phrase), writing))


@app.command()
@with_flag_groups
def what_if(
    reach: Reach,
    building: Building,
    phrases: Annotated[list[str], typer.Argument(metavar="CHANGE...", help=_PHRASE)],
    refine: Refine = 1,
) -> None:
    """Plan with some changes, and compare. Nothing is stored."""
    _as_chief(reach, lambda chief: chief.what_if(phrases, refine, building))


@app.command()
@with_flag_groups
def compare(reach: Reach, trial: Trial) -> None:
    """Show a what-if again."""
    _as_chief(reach, lambda chief: chief.compare(trial))


@app.command()
@with_flag_groups
def publish(reach: Reach, signed: Signed, trial: Trial) -> None:
    """Store a what-if's changes, and make its plan live."""
    _as_chief(reach, lambda chief: chief.publish(trial, signed))


@app.command()
@with_flag_groups
def discard(reach: Reach, trial: Trial) -> None:
    """Forget a what-if."""
    _as_chief(reach, lambda chief: chief.discard(trial))


@app.command()
@with_flag_groups
def history(
    reach: Reach,
    area: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help='Only this area\'s, or "corridor". It may be repeated.'),
    ] = None,
    train: Annotated[str | None, typer.Option(metavar="ID", help="Only this train's.")] = None,
    who: Annotated[str | None, typer.Option(metavar="NAME", help="Only this person's.")] = None,
    in_force: options.InForce = False,
    last: Annotated[int | None, options.number("--last", "Only the latest so many.", 1)] = None,
) -> None:
    """List who changed what, oldest first."""
    _as_chief(reach, lambda chief: chief.history(area or (), train, who, in_force, last))


@app.command()
@with_flag_groups
def clock(reach: Reach, time: Time) -> None:
    """Move a `reports` clock on."""
    _as_chief(reach, lambda chief: chief.move_clock(time))


@app.command()
@with_flag_groups
def status(reach: Reach) -> None:
    """Say who leads, and how the areas and the planning stand."""
    _as_chief(reach, lambda chief: chief.show_status())
