"""Remake the README's picture from a report.

railstitch demo --out out
python benchmarks/screenshot.py out/report.html docs/train-graph.png
"""

import argparse
import io
import shutil
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
WIDTH, HEIGHT = 1620, 1080
SHARPNESS = 1.5


def photograph(report: Path, picture: Path) -> None:
    """The whole page as it opens."""
    browser_path = next(filter(None, map(shutil.which, BROWSERS)), None)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path)
        page = browser.new_page(
            viewport={"width": WIDTH, "height": HEIGHT},
            device_scale_factor=SHARPNESS,
            color_scheme="light",
        )
        page.goto(report.resolve().as_uri())
        if not page.locator("#train-graph").count():
            raise SystemExit(f"{report} has no plan, so it has no train graph.")
        page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
        shot = Image.open(io.BytesIO(page.screenshot()))
    # A palette makes the file a third of the size.
    shot.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1).save(
        picture, optimize=True
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Save a report as a picture.")
    parser.add_argument("report", type=Path, help="a report.html")
    parser.add_argument("picture", type=Path, help="the PNG file to write")
    arguments = parser.parse_args()
    photograph(arguments.report, arguments.picture)
