"""A change written as one argument, such as "T1: hold Z110 15:30"."""

import shlex
from collections.abc import Callable, Sequence
from typing import Any

import typer

from railstitch.cli.live.options import Wish
from railstitch.cli.live.wishes import AREA_WISHES, CORRIDOR_WISHES
from railstitch.cli.status import bad_input
from railstitch.formats.mistakes import quoted, suggestion
from railstitch.formats.railway import Railway
from railstitch.model.changes import Change
from railstitch.model.errors import InputError

_UsageError: Any = typer.BadParameter.__base__
_IN_QUOTES = "Put each whole change in quotes."


def area_change(phrase: str, on: Railway) -> Change:
    return _change(phrase, _words(phrase), AREA_WISHES, on)


def any_change(phrase: str, areas: Sequence[str], on: Railway) -> tuple[str, Change]:
    """With its area, which is "" for a change to the corridor."""
    first, *words = _words(phrase)
    if first.endswith(":"):
        if (area := first[:-1]) not in areas:
            cause = f"there is no area {quoted(area)}.{suggestion(area, areas)}"
            raise bad_input(quoted(phrase), cause)
        return area, _change(phrase, words or [""], AREA_WISHES, on)
    if first in areas or first in _by_name(AREA_WISHES).keys() - _by_name(CORRIDOR_WISHES).keys():
        cause = f'begin with the area and a colon, as in "{areas[0]}: delay TRAIN 15".'
        raise bad_input(quoted(phrase), cause)
    return "", _change(phrase, [first, *words], CORRIDOR_WISHES, on)


def _words(phrase: str) -> list[str]:
    try:
        return shlex.split(phrase) or [""]
    except ValueError as error:
        raise bad_input(quoted(phrase), f"{str(error).lower()}.") from None


def _by_name(wishes: Sequence[Callable[..., Wish]]) -> dict[str, Callable[..., Wish]]:
    return {each.__name__.replace("_", "-"): each for each in wishes}


def _change(
    phrase: str, words: Sequence[str], wishes: Sequence[Callable[..., Wish]], on: Railway
) -> Change:
    known, (name, *arguments) = _by_name(wishes), words
    if not name:
        raise bad_input(quoted(phrase), f"it names no change. {_IN_QUOTES}")
    if name not in known:
        raise bad_input(quoted(phrase), f"{quoted(name)} is no change.{suggestion(name, known)}")
    parser = typer.Typer(add_completion=False, rich_markup_mode=None)
    parser.command(add_help_option=False)(known[name])
    try:
        wish: Wish = typer.main.get_command(parser).main(arguments, name, standalone_mode=False)
        return wish(on)
    except _UsageError as error:
        raise bad_input(quoted(phrase), f"{error.format_message()} {_IN_QUOTES}") from None
    except InputError as error:
        raise bad_input(quoted(phrase), str(error)) from None
