import pytest

from railstitch.formats.corridor import write_corridor
from tests import railways
from tests.railways import COAL, INTERMODAL, eastbound, westbound


@pytest.fixture(scope="session")
def corridor(tmp_path_factory):
    """T1, Y and T2. Z1 runs east from 10:00 to 10:50, and C7 west from 13:00."""
    folder = tmp_path_factory.mktemp("corridor")
    trains = eastbound("Z1", INTERMODAL), westbound("C7", COAL, at="13:00")
    write_corridor(railways.corridor(*trains), folder)
    return folder
