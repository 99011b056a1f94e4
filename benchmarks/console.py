"""The console in Chromium: how soon a report is drawn, and how long a frame of a pan takes.

It plans a synthetic corridor, or takes the reports that are named. Drawing is counted from opening
the file to the first paint, which has the whole graph; the tab under it is filled next. It is timed
just after Chromium is launched, and again in a new window after the pans, when the browser's own
start no longer takes the processors. A pan is a drag to and fro over a third of the plot, with a
move in every frame: first in the view that opens, then with most of the plan in view. Its frames
are timed from one to the next. Chromium holds them back while painting lags, and gives none sooner
than the screen's 17 ms. Settling is the one drawing afresh after the drag. The exit status is 1 if
either drawing takes over 1 s, or a pan's median frame 50 ms.
"""

import argparse
import shutil
import statistics
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks import command
from benchmarks.isolation import compile_once
from benchmarks.screenshot import BROWSERS
from benchmarks.small_corridors import areas_of, plan_in_process
from benchmarks.tables import figure, footnote, megabytes, table
from railstitch.console.report import write_report
from railstitch.model.outcome import Method, Options
from railstitch.synthetic.corridor import generate

_TRAINS, _TERRITORIES, _TRAINS_A_DAY = 450, 5, 60
_SCREEN = {"width": 1920, "height": 1080}
_OPENINGS, _FRAMES = 3, 60
_SLOWEST_DRAWING, _SLOWEST_FRAME, _PATIENCE = 1000, 50, 120_000
"""In milliseconds."""

_PAINTED = """async () => {
    await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
    const first = await new Promise(done => new PerformanceObserver(list =>
        list.getEntriesByName("first-contentful-paint").forEach(done)
    ).observe({type: "paint", buffered: true}));
    const loaded = performance.getEntriesByType("navigation")[0].domContentLoadedEventEnd;
    return Math.max(first.startTime, loaded);
}"""
_DRAG = """async (graph, [x, y, reach, frames]) => {
    const nextFrame = () => new Promise(requestAnimationFrame).then(() => performance.now());
    const lengths = [];
    let last = await nextFrame();
    for (let frame = 1; frame <= frames; frame++) {
        const away = reach * Math.sin((2 * Math.PI * frame) / frames);
        const at = {clientX: x + away, clientY: y + away / 4, isPrimary: true, buttons: 1};
        graph.dispatchEvent(new PointerEvent("pointermove", at));
        const now = await nextFrame();
        lengths.push(now - last);
        last = now;
    }
    return lengths;
}"""
_SETTLE = """graph => new Promise(done => {
    let [last, longest] = [performance.now(), 0];
    let framesLeft = 3;
    const watch = () => {
        [longest, last] = [Math.max(longest, performance.now() - last), performance.now()];
        if (graph.querySelector(".moving") || framesLeft--) requestAnimationFrame(watch);
        else done(longest);
    };
    graph.dispatchEvent(new PointerEvent("pointerup"));
    requestAnimationFrame(watch);
})"""


class Pan(NamedTuple):
    """In milliseconds."""

    frames: list[float]
    settling: float


class Result(NamedTuple):
    report: Path
    trains: int
    drawing: float
    drawing_later: float
    pans: dict[str, Pan]

    @property
    def is_quick(self) -> bool:
        frame = max(statistics.median(pan.frames) for pan in self.pans.values())
        return max(self.drawing, self.drawing_later) <= _SLOWEST_DRAWING and frame < _SLOWEST_FRAME


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _arguments(argv)
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        reports = arguments.reports or [
            _planned(arguments.trains, seed, arguments.time_limit, folder)
            for seed in arguments.seeds
        ]
        version, results = _measured(reports)
        print(
            table([row for result in results for row in _rows(result)]),
            f"Milliseconds, in headless Chromium {version} at {_SCREEN['width']} by "
            f"{_SCREEN['height']}. {footnote(arguments.seeds)}",
            sep="\n\n",
        )
    return 0 if all(result.is_quick for result in results) else 1


def _planned(trains: int, seed: int, time_limit: float, folder: Path) -> Path:
    hours = max(1, 24 * trains // _TRAINS_A_DAY)
    corridor = generate(seed=seed, territories=_TERRITORIES, trains=trains, hours=hours)
    compile_once()
    command.note(f"Planning {trains} synthetic trains, seed {seed}.")
    options = Options(method=Method.CENTRAL, time_limit=time_limit, seed=seed)
    outcome = plan_in_process(areas_of(corridor), options)
    if outcome.plan is None:
        raise SystemExit(f"No plan was found in {time_limit:g} s. Raise --time-limit.")
    folder.mkdir(parents=True, exist_ok=True)
    report = folder / f"synthetic-{seed}.html"
    write_report(corridor, outcome, report, title=corridor.chart.name)
    return report


def _measured(reports: Sequence[Path]) -> tuple[str, list[Result]]:
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        return browser.version, [_measure(browser, report) for report in reports]


def _measure(browser: Browser, report: Path) -> Result:
    with browser.new_page(viewport=_SCREEN) as page:
        drawing = _drawing(page, report)
        if not page.locator(".graph").count():
            raise SystemExit(f"{report} has no plan, so it has no train graph.")
        trains = page.evaluate("pageData().graph.trains.length")
        pans = {"as opened": _pan(page, ">"), "whole": _pan(page, "0+")}
    with browser.new_page(viewport=_SCREEN) as page:
        return Result(report, trains, drawing, _drawing(page, report), pans)


def _drawing(page: Page, report: Path) -> float:
    page.set_default_timeout(_PATIENCE)
    drawings = []
    for _ in range(_OPENINGS):
        page.goto("about:blank")
        page.goto(report.resolve().as_uri())
        drawings.append(page.evaluate(_PAINTED))
    return statistics.median(drawings)


def _pan(page: Page, keys: str) -> Pan:
    """The keys zoom in a step, so that there is room to pan."""
    graph = page.locator(".graph")
    for key in keys:
        graph.press(key)
    graph.evaluate(_SETTLE)
    box = page.locator(".graph .plot").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    frames = graph.evaluate(_DRAG, [x, y, box["width"] / 6, _FRAMES])
    settling = graph.evaluate(_SETTLE)
    page.mouse.up()
    return Pan(frames, settling)


def _rows(result: Result) -> list[dict[str, str]]:
    return [
        {
            "report": result.report.name,
            "trains": str(result.trains),
            "MB": megabytes(result.report.stat().st_size),
            "drawing": figure(result.drawing),
            "drawing later": figure(result.drawing_later),
            "view": view,
            "usual frame": figure(statistics.median(pan.frames)),
            "slowest frame": figure(max(pan.frames)),
            "settling": figure(pan.settling),
        }
        for view, pan in result.pans.items()
    ]


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = command.parser_for("console", __doc__)
    add = parser.add_argument
    add("reports", type=Path, nargs="*", metavar="REPORT", help="measure these, and plan nothing")
    add("--trains", type=command.count, default=_TRAINS, metavar="N", help=f"default {_TRAINS}")
    add("--time-limit", type=command.seconds, default=60.0, metavar="S", help="default 60")
    add("--keep", type=Path, metavar="DIR", help="keep the synthetic reports here")
    return parser.parse_args(argv)


if __name__ == "__main__":
    command.run(main)
