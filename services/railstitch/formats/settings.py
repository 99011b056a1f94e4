"""Versioned settings files in TOML. Their values are read as a table's cells are."""

import json
import re
import tomllib
from collections.abc import Mapping, Sequence
from datetime import date, time
from decimal import Decimal
from pathlib import Path

from railstitch.formats.cells import Cell, yes_or_no
from railstitch.formats.files import read_text, write_whole
from railstitch.formats.mistakes import (
    Misread,
    Mistakes,
    check_version,
    quoted,
    refusal,
    suggestion,
)
from railstitch.formats.numbers import Notation
from railstitch.formats.rows import Column, Row

Setting = str | bool | int | Decimal | Sequence[str]

_VERSION_KEY = "format"
_LINE_IN_MESSAGE = re.compile(r"\(at line (\d+)")


def read_settings(path: Path, keys: Sequence[Column], version: int, mistakes: Mistakes) -> Row:
    """Times are read in the zone of an earlier key `time_zone`. The row holds `format` too.

    Raises InputError for a file that is unreadable or too new; other mistakes are noted.
    """
    text = read_text(path)
    given = _parse(text, path)
    found = given.pop(_VERSION_KEY, None)
    try:
        check_version(found, version)
    except Misread as error:
        raise refusal(path, str(error), _line_of(_VERSION_KEY, text)) from None
    settings = Row(path, None, mistakes, values={_VERSION_KEY: found})
    known = [key.name for key in keys]
    for name in given:
        if name not in known:
            cause = f"{quoted(name)} is not a setting here.{suggestion(name, known)}"
            mistakes.add(path, cause, _line_of(name, text))
    for key in keys:
        if key.name in given:
            settings.lines[key.name] = _line_of(key.name, text)
            _fill(settings.at(key.name), key, given[key.name])
        elif key.required:
            mistakes.add(path, f'"{key.name}" is missing. Add a line {key.name} = ...')
    return settings


def write_settings(path: Path, version: int, settings: Mapping[str, Setting]) -> None:
    lines = {_VERSION_KEY: version, **settings}.items()
    write_whole(path, "".join(f"{key} = {_toml(value)}\n" for key, value in lines))


def _parse(text: str, path: Path) -> dict[str, object]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        line = _LINE_IN_MESSAGE.search(str(error))
        cause = f'{error}. Write each setting once, as key = "value".'
        raise refusal(path, cause, int(line[1]) if line else None) from None
    except (RecursionError, ValueError):
        raise refusal(path, "a value is nested too deeply, or is too long.") from None


def _line_of(key: str, text: str) -> int | None:
    found = re.search(rf"^[ \t]*{re.escape(key)}[ \t]*=", text, re.MULTILINE)
    return text.count("\n", 0, found.start()) + 1 if found else None


def _fill(row: Row, key: Column, value: object) -> None:
    if isinstance(value, bool) and key.read is yes_or_no:
        value = str(value)
    parts = value if isinstance(value, list) else [value]
    if isinstance(value, list) != key.many or not all(map(_is_plain, parts)):
        wanted = 'a list, as in ["A", "B"]' if key.many else "one word, number or time"
        row.refuse(f"{key.name} must be {wanted}.")
        return
    zone = row.get("time_zone", "UTC")
    row.fill(key, key.name, (Cell(str(part).strip(), Notation("."), zone) for part in parts))


def _is_plain(value: object) -> bool:
    return isinstance(value, str | int | float | date | time) and not isinstance(value, bool)


def _toml(value: Setting) -> str:
    if isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, int | Decimal):
        return format(Decimal(value), "f")
    # TOML's strings and lists of strings are JSON's.
    return json.dumps(value if isinstance(value, str) else list(value), ensure_ascii=False)
