"""A TCP relay on loopback that makes a server seem far away."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

LOOPBACK = "127.0.0.1"
_CHUNK = 1 << 20


@asynccontextmanager
async def delaying(port: int, seconds: float) -> AsyncIterator[int]:
    """Gives a port on which each round trip to `port` takes `seconds` more, at any bandwidth."""
    links: list[asyncio.Task[None]] = []

    async def link(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        far_reader, far_writer = await asyncio.open_connection(LOOPBACK, port)
        # All on one way, as each timer is rounded up to a millisecond.
        await asyncio.gather(_carry(reader, far_writer, 0), _carry(far_reader, writer, seconds))

    def accept(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        links.append(asyncio.create_task(link(reader, writer)))

    server = await asyncio.start_server(accept, LOOPBACK, 0)
    try:
        yield server.sockets[0].getsockname()[1]
    finally:
        server.close()
        for each in links:
            each.cancel()
        await asyncio.gather(*links, return_exceptions=True)


async def _carry(reader: asyncio.StreamReader, writer: asyncio.StreamWriter, delay: float) -> None:
    """Reading goes on while earlier bytes wait, so delays overlap as they do on a long line."""
    loop = asyncio.get_running_loop()
    on_the_way: asyncio.Queue[tuple[float, bytes]] = asyncio.Queue()

    async def take() -> None:
        with suppress(ConnectionError):
            while chunk := await reader.read(_CHUNK):
                on_the_way.put_nowait((loop.time() + delay, chunk))
        on_the_way.put_nowait((0, b""))

    async def deliver() -> None:
        while True:
            due, chunk = await on_the_way.get()
            if not chunk:
                return
            if due > loop.time():
                await asyncio.sleep(due - loop.time())
            writer.write(chunk)

    try:
        await asyncio.gather(take(), deliver())
    finally:
        writer.close()
