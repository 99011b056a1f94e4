import pytest

from railstitch.formats.corridor import write_corridor
from tests import railways
from tests.live.corridors import live_corridor
from tests.railways import COAL, INTERMODAL, eastbound, westbound


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    """Z1 runs east from 10:00 to 10:50 and C7 west from 13:00 to 13:50, so neither is held."""
    folder = tmp_path_factory.mktemp("corridor")
    trains = eastbound("Z1", INTERMODAL), westbound("C7", COAL, at="13:00")
    write_corridor(railways.corridor(*trains), folder)
    return folder


@pytest.fixture
async def live(folder, tmp_path):
    async with live_corridor(folder, tmp_path) as corridor:
        yield corridor
