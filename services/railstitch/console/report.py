"""report.html: a planning run as one page that loads nothing."""

import json
from base64 import b64encode
from hashlib import sha256
from html import escape
from importlib.resources import files
from pathlib import Path
from string import Template

from railstitch.console.shapes import View
from railstitch.console.view import build_view
from railstitch.formats.files import write_whole
from railstitch.model.corridor import Corridor
from railstitch.model.displib import Displib
from railstitch.model.outcome import Outcome
from railstitch.model.punctuality import Comparison

_STYLES = ("theme.css", "page.css", "graph.css")
_SCRIPTS = (
    "dom.js",
    "clock.js",
    "viewport.js",
    "axes.js",
    "lines.js",
    "labels.js",
    "picking.js",
    "gestures.js",
    "graph.js",
    "trains.js",
    "panel.js",
    "sections.js",
    "report.js",
)


def write_report(
    source: Corridor | Displib,
    outcome: Outcome,
    path: Path,
    *,
    title: str,
    comparison: Comparison | None = None,
) -> None:
    """Write the page for a run, with or without a plan."""
    style = "\n".join(map(_static, _STYLES))
    script = "\n".join(map(_static, _SCRIPTS))
    page = Template(_static("report.html")).substitute(
        title=escape(title),
        style=style,
        style_hash=_hash(style),
        script=script,
        script_hash=_hash(script),
        view=_embedded(build_view(source, outcome, title=title, comparison=comparison)),
    )
    write_whole(path, page)


def _static(name: str) -> str:
    return (files("railstitch.console") / "static" / name).read_text(encoding="utf-8")


def _hash(text: str) -> str:
    """By which the page's content security policy knows its own script and style."""
    return f"sha256-{b64encode(sha256(text.encode()).digest()).decode()}"


def _embedded(view: View) -> str:
    """JSON in which no name can end the element that holds it."""
    return json.dumps(view, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
