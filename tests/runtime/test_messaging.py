"""Requests and replies between orchestrator and areas, through a real NATS server."""

import asyncio
import logging
import random
from contextlib import AsyncExitStack

import pytest

from railstitch.model.errors import InputError, Mistake
from railstitch.runtime.addresses import area_subject
from railstitch.runtime.cluster import start_nats
from railstitch.runtime.connection import connected
from railstitch.runtime.errors import AreaFailedError, AreaUnreachableError, ServiceError
from railstitch.runtime.processes import kept_processes
from railstitch.runtime.requester import sending
from railstitch.runtime.responder import responding

MEBIBYTE = 2**20
"""The most that the server takes in one message."""


@pytest.fixture(scope="module")
def url():
    with kept_processes() as processes:
        yield asyncio.run(start_nats(processes))


@pytest.fixture
async def nats(url):
    async with AsyncExitStack() as stack:
        yield Parties(url, stack)


class Parties:
    """Each party has a connection of its own, as if it were a process."""

    def __init__(self, url, stack):
        self.url, self.stack = url, stack

    async def connection(self):
        return await self.stack.enter_async_context(connected(self.url, "test"))

    async def area(self, id, answer, corridor="main"):
        connection = await self.connection()
        await self.stack.enter_async_context(responding(connection, corridor, id, answer))
        return connection

    async def orchestrator(self, corridor="main", **settings):
        connection = await self.connection()
        return await self.stack.enter_async_context(sending(connection, corridor, **settings))


async def backwards(request):
    return request[::-1]


def saying(words):
    async def answer(request):
        return words.encode()

    return answer


def raising(error):
    async def answer(request):
        raise error

    return answer


class Stuck:
    """An answer that never comes."""

    def __init__(self):
        self.asked, self.cancelled = asyncio.Event(), asyncio.Event()

    async def __call__(self, request):
        self.asked.set()
        try:
            await asyncio.Future()
        finally:
            self.cancelled.set()


@pytest.mark.parametrize("size", [0, 1, MEBIBYTE - 1, MEBIBYTE, 2 * MEBIBYTE - 2, 3_000_000])
async def test_a_request_and_a_reply_of_any_size_go_through(nats, size):
    await nats.area("T1", backwards)
    send = await nats.orchestrator()
    request = random.Random(size).randbytes(size)

    assert await send("T1", request) == request[::-1]


async def test_large_and_small_calls_at_once_do_not_mix(nats):
    await nats.area("T1", backwards)
    send = await nats.orchestrator()
    requests = [random.Random(n).randbytes(size) for n, size in enumerate([3_000_000, 9] * 4)]

    replies = await asyncio.gather(*(send("T1", request) for request in requests))

    assert replies == [request[::-1] for request in requests]


async def test_names_that_mean_something_to_nats_are_only_names(nats):
    ids = ["a.b", "a%2Eb", "*", ">", "a b", "a\r\nb", "Malmö", "x" * 5000, "x" * 5001]
    for id in ids:
        await nats.area(id, saying(id), corridor="North * South.>")
    send = await nats.orchestrator("North * South.>")

    assert [(await send(id, b"")).decode() for id in ids] == ids


async def test_two_corridors_on_one_server_are_kept_apart(nats):
    await nats.area("T1", saying("north"), corridor="north")
    await nats.area("T1", saying("south"), corridor="south")
    send = await nats.orchestrator("south")

    assert await send("T1", b"") == b"south"


async def test_a_second_service_for_one_area_is_refused(nats):
    await nats.area("T1", backwards)

    with pytest.raises(ServiceError, match="already answers for area T1"):
        await nats.area("T1", backwards)


async def test_an_areas_bad_input_comes_back_with_its_mistakes(nats):
    mistakes = (Mistake("T1/trains.csv", "train Q has no route.", 4), Mistake("T1", "no trains."))
    await nats.area("T1", raising(InputError(mistakes)))
    send = await nats.orchestrator()

    with pytest.raises(InputError) as caught:
        await send("T1", b"")

    assert caught.value.mistakes == mistakes


async def test_an_areas_own_error_names_it_and_keeps_the_detail_for_the_log(nats):
    await nats.area("T1", raising(KeyError("siding 7")))
    send = await nats.orchestrator()

    with pytest.raises(AreaFailedError, match="area T1 failed") as caught:
        await send("T1", b"")

    assert caught.value.detail == "KeyError: 'siding 7'"
    assert "siding" not in str(caught.value)


async def test_an_absent_area_is_named(nats):
    send = await nats.orchestrator()

    with pytest.raises(AreaUnreachableError, match="area T9 is not on NATS"):
        await send("T9", b"")


async def test_a_silent_area_is_named(nats):
    frozen = await nats.connection()
    await frozen.subscribe(area_subject("main", "T1"))
    await frozen.flush()
    send = await nats.orchestrator(patience=0.2)

    with pytest.raises(AreaUnreachableError, match="area T1 has stopped answering"):
        await send("T1", b"")


async def test_an_area_that_is_only_slow_is_waited_for(nats):
    async def slowly(request):
        await asyncio.sleep(1)
        return b"at last"

    await nats.area("T1", slowly)
    send = await nats.orchestrator(patience=0.5)

    assert await send("T1", b"") == b"at last"


async def test_an_area_that_ends_in_mid_request_is_named(nats):
    stuck = Stuck()
    connection = await nats.area("T1", stuck)
    send = await nats.orchestrator(patience=1)
    call = asyncio.create_task(send("T1", b""))
    await stuck.asked.wait()

    await connection.close()

    with pytest.raises(AreaUnreachableError, match="area T1 is not on NATS"):
        await call


async def test_cancelling_a_request_cancels_the_areas_work(nats):
    stuck = Stuck()
    await nats.area("T1", stuck)
    send = await nats.orchestrator()
    call = asyncio.create_task(send("T1", b""))
    await stuck.asked.wait()

    call.cancel()

    assert await asyncio.wait_for(stuck.cancelled.wait(), 30)


async def test_an_area_answers_again_after_losing_its_connection(nats):
    changes = asyncio.Queue()
    async with (
        connected(nats.url, "T1", changes.put) as connection,
        responding(connection, "main", "T1", backwards),
    ):
        send = await nats.orchestrator()

        await connection.force_reconnect()
        while not await asyncio.wait_for(changes.get(), 30):
            pass

        assert await send("T1", b"ab") == b"ba"


async def test_asyncio_does_not_warn_of_a_server_that_ends_its_tls(nats, caplog):
    await nats.connection()

    for words in ("returning true from eof_received() has no effect when using ssl", "other"):
        logging.getLogger("asyncio").warning(words)

    assert "other" in caplog.messages
    assert "eof_received" not in caplog.text


async def test_a_flush_does_not_overtake_a_subscription(nats, monkeypatch):
    connection = await nats.connection()
    transport, sent = connection._transport, bytearray()
    write = transport.write
    monkeypatch.setattr(transport, "write", lambda data: (sent.extend(data), write(data)))
    monkeypatch.setattr(transport, "writelines", lambda lines: transport.write(b"".join(lines)))

    await connection.subscribe("news")
    await connection.flush()

    assert sent.index(b"SUB news") < sent.index(b"PING")
