"""JSON files: reading them field by field, and writing them one record to a line."""

import gzip
import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from railstitch.formats.files import read_text, write_whole
from railstitch.formats.limits import LARGEST_FILE, MOST_JSON_VALUES
from railstitch.formats.mistakes import Misread, quoted, refusal, suggestion

LARGEST_NUMBER = 10**12
"""Far above any real time in seconds. The engine has its own limits on what they add up to."""

_SMALLEST_NUMBER = 0.001
_WIDEST_LINE = 200

Record = dict[str, Any]


def read_json_text(path: Path) -> str:
    """Values are counted before they are parsed, for a parsed one takes many times its size."""
    text = read_text(path, LARGEST_FILE)
    if len(text) > MOST_JSON_VALUES and sum(map(text.count, ",[{")) > MOST_JSON_VALUES:
        cause = f"holds more than the limit of {MOST_JSON_VALUES:,} values."
        raise refusal(path, f"{cause} See that it is the right file, or split the problem.")
    return text


def read_json(path: Path) -> object:
    text = read_json_text(path)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        cause = f"this is not valid JSON at column {error.colno}: {error.msg}. Mend it there."
        raise refusal(path, cause, error.lineno) from None
    except (RecursionError, ValueError):
        cause = "the JSON is nested too deeply, or a number is too long."
        raise refusal(path, f"{cause} See that it is the right file.") from None


def write_json(document: Mapping[str, object], path: Path) -> None:
    """Packed, if the name ends in `.gz`."""
    content = (_laid_out(document, "") + "\n").encode()
    write_whole(path, gzip.compress(content, mtime=0) if path.suffix.lower() == ".gz" else content)


def record(value: object, keys: frozenset[str]) -> Record:
    """A JSON object that has none but these keys."""
    if not isinstance(value, dict):
        raise Misread(f"expected an object in {{ }}, but found {_described(value)}.")
    if not keys.issuperset(value):
        unknown = next(str(key) for key in value if key not in keys)
        raise Misread(f"{quoted(unknown)} is not a known key.{suggestion(unknown, sorted(keys))}")
    return value


def whole(
    fields: Record,
    key: str,
    default: int | None = None,
    *,
    least: int = 0,
    most: int = LARGEST_NUMBER,
) -> int:
    value = fields.get(key, default)
    if type(value) is not int:
        if type(value) is not float or not value.is_integer():
            raise _wrong(fields, key, "a whole number")
        value = int(value)
    if not least <= value <= most:
        raise _wrong(fields, key, f"at least {least:,}" if value < least else f"at most {most:,}")
    return value


def positive(fields: Record, key: str) -> float:
    value = fields.get(key)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise _wrong(fields, key, "a number")
    if not _SMALLEST_NUMBER <= value <= LARGEST_NUMBER:
        raise _wrong(fields, key, f"from {_SMALLEST_NUMBER} to {LARGEST_NUMBER:,}")
    return float(value)


def flag(fields: Record, key: str) -> bool:
    """False if it is absent."""
    value = fields.get(key, False)
    if not isinstance(value, bool):
        raise _wrong(fields, key, "true or false")
    return value


def text(fields: Record, key: str) -> str:
    value = fields.get(key)
    if not isinstance(value, str) or not (value.isascii() or _is_unicode(value)):
        raise _wrong(fields, key, "text in quotes")
    return value


def items(fields: Record, key: str) -> list[Any]:
    value = fields.get(key)
    if not isinstance(value, list):
        raise _wrong(fields, key, "a list in [ ]")
    return value


def _is_unicode(value: str) -> bool:
    """JSON can spell half of a surrogate pair, which no UTF-8 file or message can hold."""
    return value.encode(errors="ignore").decode() == value


def _wrong(fields: Record, key: str, wanted: str) -> Misread:
    if key not in fields:
        return Misread(f'"{key}" is missing. It must be {wanted}.')
    return Misread(f'"{key}" must be {wanted}, not {_described(fields[key])}.')


def _described(value: object) -> str:
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    return json.dumps(value, default=str)


def _laid_out(value: object, indent: str) -> str:
    """What fits on a line stays on one, so that people can read and compare the files."""
    flat = json.dumps(value, ensure_ascii=False, allow_nan=False)
    if indent and len(flat) <= _WIDEST_LINE:
        return flat
    deeper = indent + "  "
    if isinstance(value, Mapping):
        pairs = (f"{json.dumps(key)}: {_laid_out(each, deeper)}" for key, each in value.items())
        return _bracketed("{}", pairs, indent)
    if isinstance(value, list):
        return _bracketed("[]", (_laid_out(each, deeper) for each in value), indent)
    return flat


def _bracketed(brackets: str, lines: Iterable[str], indent: str) -> str:
    body = ",\n".join(f"{indent}  {line}" for line in lines)
    return f"{brackets[0]}\n{body}\n{indent}{brackets[1]}"
