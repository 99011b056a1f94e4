"""Any text as a value in a compose file."""

import re
from collections.abc import Iterable

_SPECIAL = re.compile(r"[^ !#-\[\]-~]")
"""All but printable ASCII, and the quote and the backslash."""


def text(value: str) -> str:
    """YAML reads it as this text, and Compose finds no variable in it."""
    escaped = _SPECIAL.sub(lambda found: _escape(ord(found[0])), value)
    return f'"{escaped.replace("$", "$$")}"'


def texts(values: Iterable[str]) -> str:
    return f"[{', '.join(map(text, values))}]"


def bind(source: str, target: str) -> str:
    """The long form, in which a path may hold a colon."""
    return f"{{type: bind, source: {text(source)}, target: {text(target)}, read_only: true}}"


def volume(name: str, target: str) -> str:
    return text(f"{name}:{target}")


def listed(key: str, items: Iterable[str]) -> str:
    """A service's setting that has a line for each item."""
    return "\n".join((f"    {key}:", *(f"      - {item}" for item in items)))


def _escape(code: int) -> str:
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
