"""The groups of flags that the live commands share."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Protocol

import typer
from typer.core import TyperGroup

from railstitch.cli import flags
from railstitch.cli.flag_groups import with_flag_groups
from railstitch.model.changes import Change
from railstitch.model.limits import LONGEST_SEARCH

if TYPE_CHECKING:
    from railstitch.formats.railway import Railway

LARGEST_NUMBER = 10**12
_LONGEST_PATIENCE = 24 * 3600


class Wish(Protocol):
    """A change as it was typed. Its times and units mean nothing until the railway's are known."""

    def __call__(self, on: "Railway", /) -> Change: ...


def within(least: float, most: float) -> Callable[[float | None], float | None]:
    """Unlike typer's own limits, these also refuse nan."""

    def check(value: float | None) -> float | None:
        if value is not None and not least <= value <= most:
            raise typer.BadParameter(f"give a number from {least:,.0f} to {most:,.0f}.")
        return value

    return check


def search_seconds(name: str, help: str) -> Any:
    return typer.Option(name, metavar="S", callback=within(0, LONGEST_SEARCH), help=help)


def number(name: str, help: str, least: int = 0) -> Any:
    return typer.Option(name, metavar="N", callback=within(least, LARGEST_NUMBER), help=help)


Train = Annotated[str, typer.Argument(metavar="TRAIN")]
OneTrain = Annotated[
    str | None, typer.Argument(metavar="[TRAIN]", help="Show every track of this train.")
]
WithEnded = Annotated[bool, typer.Option("--all", help="Also show what is past.")]
InForce = Annotated[
    bool, typer.Option("--in-force", help="Only those that still bear on the plan.")
]
AfterRevision = Annotated[int, number("--after", "Only revisions above this.")]
Count = Annotated[int | None, number("--count", "Stop after so many.", least=1)]


@dataclass(frozen=True)
class Reach:
    """Where the service is, and how to show its answers."""

    data: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", envvar="RAILSTITCH_DATA", help="The data folder of `railstitch up`."
        ),
    ] = None
    server: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HOST:PORT",
            envvar="RAILSTITCH_SERVER",
            help="The service's address. Give it again for each other one to try.",
        ),
    ] = None
    identity: flags.IdentityFolder = None
    patience: Annotated[
        float,
        typer.Option(
            metavar="S",
            callback=within(0, _LONGEST_PATIENCE),
            help="How long to keep trying a service that is away, or to wait for a plan.",
        ),
    ] = 30
    json: flags.Json = False


@dataclass(frozen=True)
class DeskReach(Reach):
    area: Annotated[
        str | None, typer.Option(metavar="ID", envvar="RAILSTITCH_AREA", help="The desk's area.")
    ] = None


@dataclass(frozen=True)
class Signed:
    request_id: Annotated[
        str | None,
        typer.Option(
            metavar="ID",
            help="However often it is sent with this id, it counts once. Else made up.",
        ),
    ] = None
    who: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="For the record. Else your certificate's, or your login."
        ),
    ] = None


@dataclass(frozen=True)
class Building(Signed):
    revision: Annotated[
        int, number("--revision", "Refuse it if its trains have changed since this revision.")
    ] = 0


@dataclass(frozen=True)
class Writing(Building):
    wait: Annotated[bool, typer.Option("--wait", help="Wait for the plan that has it.")] = False


def with_arguments_of(other: Callable[..., object], command: Any) -> Callable[..., None]:
    """The command with the other's name, help and parameters, which it takes in its `**` one."""
    *groups, _ = inspect.signature(command).parameters.values()
    parameters = (*inspect.signature(other).parameters.values(), *groups)
    command.__name__, command.__doc__ = other.__name__, other.__doc__
    command.__signature__ = inspect.Signature(
        [each.replace(kind=each.KEYWORD_ONLY) for each in parameters]
    )
    return with_flag_groups(command)


class FlagsFirst(TyperGroup):
    """Takes a command's flags before its name too, so that a shell's alias can hold them."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        at = 0
        while at < len(args) and args[at].startswith("--") and args[at] != "--help":
            at += 1 if args[at] in ("--json", "--wait") or "=" in args[at] else 2
        if 0 < at < len(args) and args[at] in self.commands:
            args = [args[at], *args[:at], *args[at + 1 :]]
        elif at and args[at:] in ([], ["--help"]):
            args = args[at:]
        return super().parse_args(ctx, args)
