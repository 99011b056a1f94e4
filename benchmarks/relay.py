"""A TCP relay on loopback that makes a server seem far away, or cuts it off."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing, suppress

LOOPBACK = "127.0.0.1"
_CHUNK = 1 << 20


@asynccontextmanager
async def delaying(
    port: int, seconds: float, is_open: asyncio.Event | None = None
) -> AsyncIterator[int]:
    """Gives a port on which each round trip to `port` takes `seconds` more, at any bandwidth.

    While `is_open` is clear nothing gets through, not even the news that a side has closed. As on a
    real line that is mended, what was sent meanwhile then arrives late.
    """
    links: set[asyncio.Task[None]] = set()

    async def link(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with closing(writer), suppress(ConnectionError):
            if is_open:
                await is_open.wait()
            far_reader, far_writer = await asyncio.open_connection(LOOPBACK, port)
            # All on one way, as each timer is rounded up to a millisecond.
            await asyncio.gather(
                _carry(reader, far_writer, 0, is_open), _carry(far_reader, writer, seconds, is_open)
            )

    def accept(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        links.add(task := asyncio.create_task(link(reader, writer)))
        task.add_done_callback(links.discard)

    server = await asyncio.start_server(accept, LOOPBACK, 0)
    try:
        yield server.sockets[0].getsockname()[1]
    finally:
        server.close()
        for each in links:
            each.cancel()
        await asyncio.gather(*links, return_exceptions=True)


async def _carry(
    reader: asyncio.StreamReader,
    writer: asyncio.StreamWriter,
    delay: float,
    is_open: asyncio.Event | None,
) -> None:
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
            if is_open:
                await is_open.wait()
            if not chunk or writer.is_closing():
                return
            if due > loop.time():
                await asyncio.sleep(due - loop.time())
            writer.write(chunk)

    try:
        await asyncio.gather(take(), deliver())
    finally:
        writer.close()
