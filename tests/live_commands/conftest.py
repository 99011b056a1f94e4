import pytest

from railstitch.formats.corridor import write_corridor
from tests import railways
from tests.railways import COAL, INTERMODAL, eastbound, westbound


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    """It starts at 08:00. Each train takes 50 minutes, and none is near another."""
    folder = tmp_path_factory.mktemp("corridor")
    trains = (
        eastbound("Z1", INTERMODAL, at="09:00"),
        westbound("C7", COAL, at="12:00"),
        eastbound("M3", at="15:00"),
        eastbound("M5", at="18:00"),
    )
    write_corridor(railways.corridor(*trains), folder)
    return folder


@pytest.fixture(autouse=True)
def no_settings_of_the_user(monkeypatch):
    for name in ("DATA", "SERVER", "AREA", "IDENTITY"):
        monkeypatch.delenv(f"RAILSTITCH_{name}", raising=False)
