"""Which orchestrator leads."""

import asyncio
from contextlib import AsyncExitStack

import pytest

from railstitch.runtime.store import DeposedError, StoreError, StoreSettings, open_store
from railstitch.runtime.store.lease import Lease
from railstitch.runtime.store.names import LEASE, Place
from railstitch.runtime.store.stream import Stream
from tests.store.servers import all_of, until

SHORT, LONG = 0.3, 600


class Orchestrator:
    def __init__(self, store, name, seconds):
        self.terms, self.is_leading = [], False
        self.task = asyncio.create_task(store.lead(name, self.work, seconds))

    async def work(self, term):
        self.terms.append(term)
        self.is_leading = True
        try:
            await asyncio.Future()
        finally:
            self.is_leading = False

    async def stop(self):
        self.task.cancel()
        await asyncio.wait([self.task])


@pytest.fixture
async def store(nats):
    return await open_store(nats, "main", [], StoreSettings())


@pytest.fixture
async def start(store):
    async with AsyncExitStack() as stack:

        def start(name, seconds):
            orchestrator = Orchestrator(store, name, seconds)
            stack.push_async_callback(orchestrator.stop)
            return orchestrator

        yield start


async def test_one_leads_and_hands_over_when_it_stops(store, start):
    assert await store.leader() is None
    both = {name: start(name, 3) for name in "ab"}
    await until(lambda: any(each.is_leading for each in both.values()))
    first = both.pop(await store.leader())
    [(name, second)] = both.items()
    assert (first.is_leading, second.terms) == (True, [])

    await first.stop()

    await until(lambda: second.is_leading)
    assert (await store.leader(), second.terms[0].number) == (name, 2)


async def test_a_lease_that_is_given_up_is_free_at_once(start):
    first = start("a", LONG)
    await until(lambda: first.is_leading)
    await first.stop()

    second = start("b", LONG)

    await until(lambda: second.is_leading)
    assert not first.is_leading


async def test_a_deposed_leader_cannot_write_even_before_its_successor_has(store, start):
    # It never gets round to renewing, as if it were paused.
    old = start("old", LONG)
    await until(lambda: old.is_leading)
    await old.terms[0].plans.append(b"first", after=0)

    new = start("new", SHORT)
    await until(lambda: new.is_leading)

    with pytest.raises(DeposedError, match="term 2"):
        await old.terms[0].plans.append(b"stale", after=1)
    with pytest.raises(DeposedError):
        await old.terms[0].orders.append(b"stale", after=0)
    await new.terms[0].plans.append(b"second", after=1)
    assert await all_of(store.plans) == [(1, b"first"), (2, b"second")]


async def test_work_stops_when_the_lease_is_taken_and_resumes_when_it_is_free(nats, start):
    leader = start("a", SHORT)
    await until(lambda: leader.is_leading)

    taken = await Lease(Stream(nats, Place("main", LEASE)), seconds=0).take("one that then dies")

    await until(lambda: len(leader.terms) == 2)
    assert [term.number for term in leader.terms] == [1, taken.term + 1]


async def test_a_leader_without_nats_steps_down_and_comes_back(server, start):
    leader = start("a", SHORT)
    await until(lambda: leader.is_leading)

    server.kill()
    await until(lambda: not leader.is_leading)
    server.start()

    await until(lambda: leader.is_leading)
    assert leader.terms[-1].number > 1


async def test_only_trouble_with_the_store_is_ridden_out(store):
    async def work(term):
        raise StoreError("away") if term.number == 1 else ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        await store.lead("a", work)
    assert await store.leader() is None
