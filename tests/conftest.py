"""What tests need from outside the checkout. Without it they skip, but in CI they fail."""

import os
import shutil
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"
BROWSERS = ("chromium", "chromium-browser", "google-chrome")


def do_without(reason):
    if os.environ.get("CI") == "true":
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout that holds other people's data and DISPLIB's checker."""
    if not (SHARED / "data").is_dir():
        do_without("needs the outside data in ../shared, beside the checkout")
    return SHARED


@pytest.fixture(scope="session")
def chromium():
    """The path of a Chromium executable."""
    found = next(filter(None, map(shutil.which, BROWSERS)), None)
    if found is None:
        do_without("needs Chromium on the PATH")
    return found
