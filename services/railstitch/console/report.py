"""report.html: a planning run as one page that loads nothing."""

from pathlib import Path

from railstitch.console.assets import SCRIPTS, STYLES
from railstitch.console.standalone import write_page
from railstitch.console.view import build_view
from railstitch.model.corridor import Corridor
from railstitch.model.displib import Displib
from railstitch.model.outcome import Outcome
from railstitch.model.punctuality import Comparison


def write_report(
    source: Corridor | Displib,
    outcome: Outcome,
    path: Path,
    *,
    title: str,
    comparison: Comparison | None = None,
) -> None:
    """Write the page for a run, with or without a plan."""
    view = build_view(source, outcome, title=title, comparison=comparison)
    write_page(path, title=title, data=view, scripts=(*SCRIPTS, "report.js"), styles=STYLES)
