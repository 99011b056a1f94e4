"""A service's way to NATS, which a test may cut."""

import asyncio
from contextlib import suppress


class Wire:
    """Passes bytes on between loopback ports. A cut is silent: nothing is closed until it heals."""

    def __init__(self, nats_port):
        self.is_cut = False
        self.cut_after = None
        """Bytes. The wire is cut as soon as it has carried them to NATS."""
        self._nats_port = nats_port
        self._ends = set()

    async def __aenter__(self):
        self._server = await asyncio.start_server(self._join, "127.0.0.1", 0)
        self.url = f"nats://127.0.0.1:{self._server.sockets[0].getsockname()[1]}"
        return self

    async def __aexit__(self, *_):
        self._server.close()
        self.heal()

    def cut(self):
        self.is_cut = True

    def heal(self):
        self.is_cut = False
        for end in self._ends:
            end.close()

    async def _join(self, from_service, to_service):
        ends = {to_service}
        with suppress(OSError, asyncio.CancelledError):
            from_nats, to_nats = await asyncio.open_connection("127.0.0.1", self._nats_port)
            ends.add(to_nats)
            self._ends |= ends
            await asyncio.gather(
                self._carry(from_service, to_nats, is_to_nats=True),
                self._carry(from_nats, to_service, is_to_nats=False),
            )
        self._ends -= ends
        for end in ends:
            end.close()

    async def _carry(self, reader, writer, *, is_to_nats):
        while data := await reader.read(2**16):
            if not self.is_cut:
                writer.write(data)
            if is_to_nats and self.cut_after and self.cut_after in data:
                self.is_cut, self.cut_after = True, None
        if not self.is_cut:
            writer.close()
