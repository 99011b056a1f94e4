"""Backing a corridor's store up, and restoring it."""

import asyncio
import gzip
import random

import pytest

from railstitch.model.errors import InputError
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.store import StoreSettings, backup_file, open_area_log, open_store
from railstitch.runtime.store.backup import back_up, restore
from tests.commands import railstitch
from tests.store.servers import Server, all_of, fill, until

AREAS = ["T1", "Zürich HB"]
LARGE = random.Random(1).randbytes(1_200_000)


async def used_store(nats):
    """T1 has events 4 to 6 left, and a snapshot as of 3. There are plans 49 to 52."""
    store = await open_store(nats, "main", AREAS, StoreSettings(keep_days=0, keep_plans=2))
    log = await open_area_log(nats, "main", "T1")
    await fill(log, 5)
    await log.append(LARGE, after=5)
    await log.save_snapshot(b"as of 3", 3)
    await store.lead("here", lambda term: fill(term.orders, 2))
    await store.lead("here", lambda term: fill(term.plans, 52))
    return store


async def everything_in(store):
    logs = [store.plans, store.orders, *map(store.area, AREAS)]
    return [(await log.snapshot(), await all_of(log)) for log in logs]


async def restored(nats, file, corridor):
    await restore(nats, corridor, file, backup_file.check(file), StoreSettings())
    return await open_store(nats, corridor, AREAS, StoreSettings())


@pytest.fixture
async def file(nats, tmp_path):
    await used_store(nats)
    await back_up(nats, "main", tmp_path / "a.backup")
    return tmp_path / "a.backup"


async def test_the_commands_move_a_corridor_to_another_nats(server, nats, tmp_path):
    before, file = await everything_in(await used_store(nats)), tmp_path / "new" / "a.backup"

    made = await asyncio.to_thread(railstitch, "backup", file, "--nats", server.url)
    with Server(tmp_path / "other") as other:
        put = await asyncio.to_thread(railstitch, "restore", file, "--nats", other.url)
        async with other.connection() as there:
            store = await open_store(there, "main", AREAS, StoreSettings())
            after = await everything_in(store)

            async def go_on(term):
                assert term.number == 3
                await fill(term.plans, 1, after=52)

            await store.lead("there", go_on)

    for run in (made, put):
        assert (run.returncode, run.stderr) == (0, "")
        assert "5 events of 2 areas and the chiefs, and 4 plans, up to revision 52." in run.stdout
    assert after == before


async def test_no_plan_in_a_backup_rests_on_an_event_outside_it(nats, tmp_path):
    store = await open_store(nats, "main", AREAS, StoreSettings())
    logs, done = [await open_area_log(nats, "main", area) for area in AREAS], []

    async def work(term):
        while True:
            for log in (*logs, term.orders, term.plans):
                await fill(log, 1, after=len(done))
            done.append(True)

    working = asyncio.create_task(store.lead("here", work))
    await until(lambda: len(done) > 10)
    for _ in range(5):
        lengths = (await back_up(nats, "main", tmp_path / "a")).sequences
        assert 10 < len(lengths["plans"]) == min(map(len, lengths.values()))
    working.cancel()
    await asyncio.wait([working])


async def test_a_restore_replaces_nothing(nats, file):
    with pytest.raises(ServiceError, match='already holds a corridor "main"'):
        await restored(nats, file, "main")


async def test_a_restore_that_was_cut_short_is_not_used_and_can_be_run_again(nats, file):
    contents, whole = backup_file.check(file), file.read_bytes()
    file.write_bytes(whole[: len(whole) // 2])
    with pytest.raises(InputError):
        await restore(nats, "copy", file, contents, StoreSettings())
    opening, heard = asyncio.create_task(open_area_log(nats, "copy", "T1")), nats.stats["in_msgs"]
    await until(lambda: nats.stats["in_msgs"] > heard + 2)
    assert not opening.done()

    file.write_bytes(whole)
    await restored(nats, file, "copy")

    assert await (await opening).last() == (6, LARGE)


async def test_a_backup_that_fails_leaves_the_last_one(nats, file):
    whole, request = file.read_bytes(), nats.request

    async def failing(subject, data, *arguments, **options):
        if b"record.51" in data:
            raise ZeroDivisionError
        return await request(subject, data, *arguments, **options)

    with pytest.raises(ServiceError, match='nothing of a corridor "mian"'):
        await back_up(nats, "mian", file)
    nats.request = failing
    with pytest.raises(ZeroDivisionError):
        await back_up(nats, "main", file)

    assert file.read_bytes() == whole
    assert not list(file.parent.glob("*.part"))


HEADING = (
    '{"type":"railstitch-backup","version":1,"corridor":"c","made":"2026-01-01T00:00:00Z","term":1}'
)
LOGS = '{"type":"log","part":"orders"}', '{"type":"log","part":"plans"}'
END = '{"type":"end"}'


def packed(*lines):
    return gzip.compress("\n".join(lines).encode())


def line(kind, sequence):
    return f'{{"type":"{kind}","sequence":{sequence},"data":""}}'


DAMAGE = {
    "not a file that": b"train,time\n",
    "not a file that `railstitch backup`": packed('{"trains": []}'),
    "version 2, and this release reads only 1": packed('{"type":"railstitch-backup","version":2}'),
    "cut short": packed(HEADING, *LOGS, END)[:-6],
    "CRC": packed(HEADING, *LOGS, END)[:-8] + bytes(8),
    "no end": packed(HEADING, *LOGS),
    "more after its end": packed(HEADING, *LOGS, END, END),
    "a log is missing": packed(HEADING, END),
    "name is wrong": packed(HEADING, *LOGS, '{"type":"log","part":"area.>"}', END),
    "in no log": packed(HEADING, line("record", 1), *LOGS, END),
    "out of order": packed(HEADING, *LOGS, line("record", 1), line("record", 3), END),
    "does not fit": packed(HEADING, *LOGS, line("record", 1), line("snapshot", 2), END),
}


@pytest.mark.parametrize("words", DAMAGE)
def test_a_file_that_is_not_a_sound_backup_is_refused(tmp_path, words):
    (tmp_path / "a").write_bytes(DAMAGE[words])
    with pytest.raises(InputError, match=words):
        backup_file.check(tmp_path / "a")
