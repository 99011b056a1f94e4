import pytest

from tests.store.servers import Server


@pytest.fixture
def server(tmp_path):
    with Server(tmp_path / "nats") as running:
        yield running


@pytest.fixture
async def nats(server):
    async with server.connection() as connection:
        yield connection
