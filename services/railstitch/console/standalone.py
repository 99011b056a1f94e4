"""A page in one file, which loads nothing."""

import json
from base64 import b64encode
from collections.abc import Iterable, Mapping
from hashlib import sha256
from html import escape
from pathlib import Path
from string import Template

from railstitch.console.assets import bundle
from railstitch.console.columns import column_of
from railstitch.formats.files import write_whole


def write_page(
    path: Path,
    *,
    title: str,
    data: Mapping[str, object],
    scripts: Iterable[str],
    styles: Iterable[str],
) -> None:
    """The scripts get `data` from `pageData()`."""
    style, script = bundle(styles), bundle(scripts)
    page = Template(bundle(["report.html"])).substitute(
        title=escape(title),
        style=style,
        style_hash=_hash(style),
        script=script,
        script_hash=_hash(script),
        view=_embedded(column_of([data])),
    )
    write_whole(path, page)


def _hash(text: str) -> str:
    """By which the page's content security policy knows its own script and style."""
    return f"sha256-{b64encode(sha256(text.encode()).digest()).decode()}"


def _embedded(data: Mapping[str, object]) -> str:
    """JSON in which no name can end the element that holds it."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
