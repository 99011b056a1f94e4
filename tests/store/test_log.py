"""Logs in a real JetStream."""

import asyncio
import random
from contextlib import ExitStack

import pytest

from railstitch.model.errors import InputError
from railstitch.runtime.store import (
    ConflictError,
    GoneError,
    StoreError,
    StoreFormatError,
    StoreSettings,
    open_area_log,
    open_store,
)
from railstitch.runtime.store.names import Place, area_part
from railstitch.runtime.store.retrying import for_ever
from railstitch.runtime.store.settings import config_of
from railstitch.runtime.store.stream import Stream
from tests.store.servers import all_of, cluster_of_three, fill, until

LARGE = random.Random(1).randbytes(2_500_000)
"""More than two NATS messages can hold."""
T1 = Place("main", area_part("T1"))


async def new_log(nats, **settings):
    await open_store(nats, "main", ["T1"], StoreSettings(**settings))
    return await open_area_log(nats, "main", "T1")


def spoil_write(nats, number, error):
    """That write is stored, but its caller gets the error in place of the acknowledgement."""
    request, writes = nats.request, []

    async def spoiling(subject, *arguments, **options):
        reply = await request(subject, *arguments, **options)
        if subject.startswith("railstitch."):
            writes.append(subject)
            if len(writes) == number:
                raise error
        return reply

    nats.request = spoiling


async def test_records_are_read_back_in_order_from_any_sequence(nats):
    log = await new_log(nats)
    assert (await log.last(), await log.snapshot(), await all_of(log)) == (None, None, [])

    await fill(log, 300)

    assert await all_of(log) == [(n, b"record %d" % n) for n in range(1, 301)]
    assert await all_of(log, after=298) == [(299, b"record 299"), (300, b"record 300")]
    assert await log.last() == (300, b"record 300")
    assert await log.get(301) is None


@pytest.mark.parametrize("data", [b"", LARGE], ids=["empty", "large"])
async def test_a_record_or_a_snapshot_may_be_of_any_size(nats, data):
    log = await new_log(nats)
    await log.append(data, after=0)
    await log.save_snapshot(b"earlier", 1)
    await log.save_snapshot(data, 1)
    await log.append(b"next", after=1)

    assert await all_of(log) == [(1, data), (2, b"next")]
    assert await log.snapshot() == (1, data)


async def test_of_writers_that_race_only_one_is_stored(nats):
    logs = [await new_log(nats) for _ in range(4)]
    writes = [log.append(b"%d" % n + LARGE, after=0) for n, log in enumerate(logs)]

    ends = await asyncio.gather(*writes, return_exceptions=True)

    assert sum(isinstance(end, ConflictError) for end in ends) == 3
    assert await all_of(logs[0]) == [(1, b"%d" % ends.index(1) + LARGE)]


@pytest.mark.parametrize(("data", "write"), [(b"small", 1), (LARGE, 2)], ids=["whole", "part"])
async def test_a_lost_acknowledgement_stores_nothing_twice(nats, data, write):
    log = await new_log(nats)
    spoil_write(nats, write, TimeoutError)

    assert await log.append(data, after=0) == 1
    assert await log.append(data, after=0) == 1
    assert await all_of(log) == [(1, data)]


async def test_a_record_that_was_half_written_does_not_count(nats):
    log = await new_log(nats)
    spoil_write(nats, 2, ZeroDivisionError)
    with pytest.raises(ZeroDivisionError):
        await log.append(LARGE, after=0)
    assert await log.last() is None

    await log.append(b"other", after=0)

    assert await all_of(log) == [(1, b"other")]


async def test_retention_drops_only_what_is_old_and_in_the_snapshot(nats):
    log = await new_log(nats, keep_days=1)
    await fill(log, 10)
    await log.save_snapshot(b"five", 5)
    assert await log.first_sequence() == 1

    await new_log(nats, keep_days=0)
    await log.save_snapshot(b"seven", 7)
    await log.save_snapshot(b"a laggard's", 6)

    assert await log.snapshot() == (7, b"seven")
    assert [record.sequence for record in await all_of(log)] == [8, 9, 10]
    with pytest.raises(GoneError, match="record 7 is no longer kept"):
        await all_of(log, after=6)


async def test_only_the_last_plans_are_kept(nats):
    store = await open_store(nats, "main", [], StoreSettings(keep_plans=3))

    await store.lead("here", lambda term: fill(term.plans, 101))

    assert [record.sequence for record in await all_of(store.plans)] == [98, 99, 100, 101]


async def test_any_names_are_kept_apart(nats):
    areas = ["T1", "t1", "a.b", "a b", "*", ">", "../x", "", "Zürich\r\n", "x" * 300, "x" * 301]
    names = [(corridor, area) for corridor in ("main", "main.area") for area in areas]
    for corridor, area in names:
        await open_store(nats, corridor, [area], StoreSettings())
        log = await open_area_log(nats, corridor, area)
        await log.append(repr((corridor, area)).encode(), after=0)

    assert len({Place(c, area_part(a)).stream.lower() for c, a in names}) == len(names)


async def test_an_area_waits_for_its_stream(nats):
    opening = asyncio.create_task(open_area_log(nats, "main", "T1"))
    await until(lambda: nats.stats["in_msgs"] > 2)
    assert not opening.done()

    await open_store(nats, "main", ["T1"], StoreSettings())

    assert await (await opening).last_sequence() == 0


async def test_a_newer_format_is_refused(nats):
    config = config_of(T1, StoreSettings())
    config["metadata"]["railstitch.format"] = "2"
    await for_ever(lambda: Stream(nats, T1).configure(config, is_new=True))

    with pytest.raises(StoreFormatError, match=r"in store format 2.*Upgrade"):
        await open_area_log(nats, "main", "T1")
    with pytest.raises(StoreFormatError, match="in store format 2"):
        await new_log(nats)


async def test_settings_that_cannot_be_are_refused(nats):
    with pytest.raises(InputError) as refusal:
        StoreSettings(replicas=2, keep_days=float("nan"), keep_plans=0)
    assert len(refusal.value.mistakes) == 3
    with pytest.raises(StoreFormatError, match="single server"):
        await new_log(nats, replicas=3)


async def keep_filling(log, done, count):
    while len(done) < count:
        done.append(await retried(lambda: fill(log, 1, after=len(done))))


async def retried(call):
    async with asyncio.timeout(90):
        while True:
            try:
                return await call()
            except StoreError as error:
                if "not available" not in str(error):
                    raise


async def test_writing_goes_on_when_nats_is_killed_and_restarted(server, nats):
    log, done = await new_log(nats), []
    filling = asyncio.create_task(keep_filling(log, done, 400))
    await until(lambda: done)

    server.kill()
    server.start()

    assert not filling.done()
    await filling
    assert await all_of(log) == [(n, b"record %d" % n) for n in range(1, 401)]


async def test_writing_goes_on_when_a_cluster_loses_the_streams_leader(tmp_path):
    with ExitStack() as stack:
        servers = [stack.enter_context(server) for server in cluster_of_three(tmp_path)]
        async with servers[0].connection() as nats:
            await new_log(nats, replicas=3)
            leader = servers.pop(int((await Stream(nats, T1).info())["cluster"]["leader"]))
        async with servers[0].connection() as nats:
            log, done = await open_area_log(nats, "main", "T1"), []
            filling = asyncio.create_task(keep_filling(log, done, 200))
            await until(lambda: done)

            leader.process.terminate()

            await filling
            records = await retried(lambda: all_of(log))
            assert records == [(n, b"record %d" % n) for n in range(1, 201)]
