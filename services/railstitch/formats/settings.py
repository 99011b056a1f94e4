"""Versioned settings files in TOML. Their values are read as a table's cells are."""

import json
import re
import tomllib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, time
from decimal import Decimal
from pathlib import Path

from railstitch.formats import cells
from railstitch.formats.cells import Cell
from railstitch.formats.code_pages import parse_encoding
from railstitch.formats.dates import DateOrder
from railstitch.formats.files import as_text, write_whole
from railstitch.formats.habits import DATE_ORDER, ENCODING, Habits
from railstitch.formats.headings import bare
from railstitch.formats.limits import DEEPEST_SETTING, LARGEST_SETTINGS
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
from railstitch.formats.sources import read_bytes

Setting = str | bool | int | Decimal | Sequence[str]

_VERSION_KEY = "format"
_HABIT_KEYS = (Column(ENCODING, cells.encoding), Column(DATE_ORDER, cells.one_of(DateOrder)))
"""Every settings file may have these."""
_MOST_KEYS = 200
_LARGEST_WHOLE = 2**63
_LINE_IN_MESSAGE = re.compile(r"\(at line (\d+)")
_DECLARED_ENCODING = re.compile(rb"""(?im)(?:^|\r)[ \t]*encoding[ \t]*=[ \t]*["']([\w-]+)["']""")
_STRING_OR_COMMENT = re.compile(r""""(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#.*""")


def read_settings(path: Path, keys: Sequence[Column], version: int, mistakes: Mistakes) -> Row:
    """Times are read in the zone of an earlier key `time_zone`. The row holds `format` too.

    Raises InputError for a file that is unreadable or too new; other mistakes are noted.
    """
    text, keys = _text(path), (*_HABIT_KEYS, *keys)
    document = _parse(text, path)
    found = next((document[each] for each in document if bare(each) == _VERSION_KEY), None)
    found = int(found) if isinstance(found, str) and re.fullmatch("[0-9]{1,9}", found) else found
    try:
        check_version(found, version)
    except Misread as error:
        raise refusal(path, str(error), _line_of(_VERSION_KEY, text)) from None
    settings = Row(path, None, mistakes, values={_VERSION_KEY: found})
    given = _by_key(document, [_VERSION_KEY, *(key.name for key in keys)], text, settings)
    for key in keys:
        if key.name in given:
            _fill(settings.at(key.name), key, given[key.name])
        elif key.required:
            mistakes.add(path, f'"{key.name}" is missing. Add a line {key.name} = ...')
    return settings


def write_settings(path: Path, version: int, settings: Mapping[str, Setting]) -> None:
    lines = {_VERSION_KEY: version, **settings}.items()
    write_whole(path, "".join(f"{key} = {_toml(value)}\n" for key, value in lines))


def _text(path: Path) -> str:
    """The file's own `encoding` holds for the file itself too."""
    raw, encoding = read_bytes(path, LARGEST_SETTINGS), None
    if declared := _DECLARED_ENCODING.search(raw):
        with suppress(Misread):
            encoding = parse_encoding(declared[1].decode())
    text = as_text(raw, path, Habits(encoding, settings=path.name))
    return text.replace("\N{NO-BREAK SPACE}", " ")  # Text copied from a web page has them.


def _parse(text: str, path: Path) -> dict[str, object]:
    _refuse_deep_nesting(text, path)
    try:
        # As a float, the name 1.10 would become 1.1.
        document = tomllib.loads(text, parse_float=lambda number: number.replace("_", ""))
    except tomllib.TOMLDecodeError as error:
        line = _LINE_IN_MESSAGE.search(str(error))
        cause = f'{error}. Write each setting once, as key = "value".'
        raise refusal(path, cause, int(line[1]) if line else None) from None
    except (RecursionError, ValueError):
        raise refusal(path, "a value is nested too deeply, or is too long. Mend it.") from None
    if len(document) > _MOST_KEYS:
        raise refusal(path, f"holds more than {_MOST_KEYS} keys. See that it is the right file.")
    return document


def _refuse_deep_nesting(text: str, path: Path) -> None:
    """The memory that tomllib takes for a key like a.b.c grows with the square of its parts."""
    for number, line in enumerate(_STRING_OR_COMMENT.sub("", text).split("\n"), start=1):
        dots = max(part.count(".") for part in line.split(","))
        if max(dots, line.count("["), line.count("{")) > DEEPEST_SETTING:
            cause = f"this is nested too deeply: the limit is {DEEPEST_SETTING} levels."
            raise refusal(path, f'{cause} Write each setting as key = "value".', number)


def _by_key(
    document: Mapping[str, object], known: Sequence[str], text: str, settings: Row
) -> dict[str, object]:
    """Keys are matched as a table's headings are. Notes their lines, and those that are wrong."""
    names, given = {bare(name): name for name in known}, {}
    for written, value in document.items():
        name, line = names.get(bare(written)), _line_of(written, text)
        if name is None:
            cause = f"{quoted(written)} is not a setting here.{suggestion(written, known)}"
            settings.mistakes.add(settings.file, cause, line)
        elif name in given:
            settings.mistakes.add(settings.file, f"{quoted(name)} is set twice. Keep one.", line)
        else:
            given[name], settings.lines[name] = value, line
    return given


def _line_of(key: str, text: str) -> int | None:
    found = re.search(rf"""^[ \t]*\[*["']?{re.escape(key)}["']?[ \t]*[=\].]""", text, re.MULTILINE)
    return text.count("\n", 0, found.start()) + 1 if found else None


def _fill(row: Row, key: Column, value: object) -> None:
    if isinstance(value, bool) and key.read is cells.yes_or_no:
        value = str(value)
    parts = value if isinstance(value, list) else [value]
    if isinstance(value, list) != key.many or not all(map(_is_plain, parts)):
        wanted = 'a list, as in ["A", "B"]' if key.many else "one word, number or time"
        row.refuse(f"{key.name} must be {wanted}.")
        return
    blank = Cell("", Notation("."), row.get("time_zone", "UTC"), dating=Habits.of(row).dating)
    row.fill(key, key.name, (blank._replace(text=str(part).strip()) for part in parts))


def _is_plain(value: object) -> bool:
    if isinstance(value, int):
        return not isinstance(value, bool) and abs(value) <= _LARGEST_WHOLE
    return isinstance(value, str | date | time)


def _toml(value: Setting) -> str:
    if isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, int | Decimal):
        return format(Decimal(value), "f")
    # TOML's strings and lists of strings are JSON's.
    return json.dumps(value if isinstance(value, str) else list(value), ensure_ascii=False)
