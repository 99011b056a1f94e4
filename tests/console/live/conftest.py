import pytest

from railstitch.formats.corridor import write_corridor
from tests import railways
from tests.console.live.consoles import MARKUP
from tests.railways import COAL, INTERMODAL, eastbound, westbound


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    """Z1 runs east from 10:00 to 10:50, and the other west from 13:00 to 13:50. It is 08:00."""
    folder = tmp_path_factory.mktemp("corridor")
    trains = eastbound("Z1", INTERMODAL), westbound(MARKUP, COAL, at="13:00")
    write_corridor(railways.corridor(*trains), folder)
    return folder
