"""Gathering an input's mistakes, and the wording that their messages share."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from railstitch.model.errors import InputError, Mistake

MOST_REPORTED = 200
_LONGEST_QUOTE = 60
_MOST_LISTED = 8


class Misread(ValueError):
    """A value cannot be used. Whoever catches this knows the file and the place."""


class Mistakes:
    """What has been found wrong so far. Readers carry on, so that one run reports it all."""

    def __init__(self) -> None:
        self._found: list[Mistake] = []

    def __len__(self) -> int:
        return len(self._found)

    def add(self, file: Path | str, cause: str, row: int | None = None) -> None:
        self._found.append(Mistake(str(file), cause, row))

    @contextmanager
    def noting(self, file: Path | str, place: str = "") -> Iterator[None]:
        """Note a failure inside the block, and carry on after it."""
        try:
            yield
        except Misread as error:
            self.add(file, f"{place}: {error}" if place else str(error))
        except InputError as error:
            self._found.extend(error.mistakes)

    def error(self) -> InputError:
        """The mistakes by file, in the order that the files were read, and then by row."""
        files = list(dict.fromkeys(mistake.file for mistake in self._found))
        found = sorted(self._found, key=lambda each: (files.index(each.file), each.row or 0))
        shown, more = found[:MOST_REPORTED], found[MOST_REPORTED:]
        if more:
            shown.append(Mistake(more[0].file, f"{len(more)} more mistakes are not shown."))
        return InputError(shown)

    def raise_any(self) -> None:
        if self._found:
            raise self.error()


def refusal(file: Path | str, cause: str, row: int | None = None) -> InputError:
    """The error for a mistake that makes it pointless to read further."""
    return InputError([Mistake(str(file), cause, row)])


def quoted(text: str) -> str:
    """Users' text, made short and harmless to print."""
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "..."
    return '"' + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text) + '"'


def listed(names: Iterable[str], joiner: str = "and") -> str:
    """As in `"A", "B" and "C"`."""
    words = [quoted(name) for name in names]
    if len(words) > _MOST_LISTED:
        words[_MOST_LISTED - 1 :] = [f"{len(words) - _MOST_LISTED + 1} more"]
    return f" {joiner} ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence, with a space before it, that offers the nearest known name or else a list."""
    by_folded = {each.casefold(): each for each in known}
    folded = name.casefold()
    nearest = difflib.get_close_matches(folded, by_folded, n=1)
    nearest = nearest or [each for each in by_folded if each.startswith(folded)]
    if nearest:
        return f" Did you mean {quoted(by_folded[nearest[0]])}?"
    return f" Use {listed(by_folded.values(), 'or')}." if by_folded else ""


def check_version(found: object, newest: int) -> None:
    """Refuse a format number that this release does not know."""
    if type(found) is not int or found < 1:
        raise Misread(f'"format" must give the version of the format, which is {newest} today.')
    if found > newest:
        raise Misread(
            f"this is format {found}, and this release of Railstitch reads up to format "
            f"{newest}. Upgrade Railstitch."
        )
