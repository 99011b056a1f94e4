import pytest

from railstitch.console.live import app
from railstitch.formats.corridor import write_corridor
from tests import railways
from tests.console.live.consoles import MARKUP
from tests.live.corridors import PATIENCE
from tests.railways import COAL, INTERMODAL, eastbound, westbound


@pytest.fixture(autouse=True)
def patient_console(monkeypatch):
    """On a slow machine an orchestrator may lose its lease, and be long in taking it again."""
    monkeypatch.setattr(app, "_PATIENCE", PATIENCE)


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    """Z1 runs east from 10:00 to 10:50, and the other west from 13:00 to 13:50. It is 08:00."""
    folder = tmp_path_factory.mktemp("corridor")
    trains = eastbound("Z1", INTERMODAL), westbound(MARKUP, COAL, at="13:00")
    write_corridor(railways.corridor(*trains), folder)
    return folder
