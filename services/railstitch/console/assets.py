"""The scripts and styles in `static`, in the order that a page needs them."""

from collections.abc import Iterable
from importlib.resources import files

GRAPH_STYLES = ("graph/graph.css", "graph/panel.css")
GRAPH_SCRIPTS = (
    "graph/viewport.js",
    "graph/extents.js",
    "graph/places.js",
    "graph/hours.js",
    "graph/restrictions.js",
    "graph/runs.js",
    "graph/lines.js",
    "graph/comparing.js",
    "graph/labels.js",
    "graph/scene.js",
    "graph/drawing.js",
    "graph/slide.js",
    "graph/frame.js",
    "graph/picking.js",
    "graph/telling.js",
    "graph/pointer.js",
    "graph/gestures.js",
    "graph/window.js",
    "graph/graph.js",
    "graph/legend.js",
    "graph/picture.js",
    "graph/overview.js",
    "graph/toolbar.js",
    "graph/times.js",
    "graph/panel.js",
)

STYLES = ("theme.css", "page.css", "tables.css", "charts.css", *GRAPH_STYLES, "print.css")

PARTS = (
    "dom.js",
    "columns.js",
    "controls.js",
    "saving.js",
    "clock.js",
    *GRAPH_SCRIPTS,
    "datatable.js",
    "chart.js",
    "timechart.js",
    "rowchart.js",
    "barchart.js",
)
"""The train graph, tables and charts, from which any page can be made."""

SCRIPTS = (
    *PARTS,
    "ladderchart.js",
    "tabs/tab.js",
    "tabs/matching.js",
    "tabs/tracks.js",
    "tabs/lineups.js",
    "tabs/deviations.js",
    "tabs/crews.js",
    "tabs/dwell.js",
    "tabs/punctuality.js",
    "tabs/delay.js",
    "tabs/holds.js",
    "tabs/check.js",
    "dock.js",
    "sections.js",
    "page.js",
)
"""All that the console's `Page` needs. They share one scope, and start nothing."""


def bundle(names: Iterable[str]) -> str:
    """The files of those names, one after another."""
    folder = files("railstitch.console") / "static"
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)
