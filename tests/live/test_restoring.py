"""A corridor that carries on from a backup. The railway is that of conftest.py."""

from pathlib import Path

from railstitch.model.changes import DelayReport
from railstitch.runtime.store import StoreSettings, backup_file
from railstitch.runtime.store.backup import restore
from railstitch.v1.change_pb2 import ACCEPTANCE_REPEATED
from tests.live.corridors import end_of, live_corridor

SAMPLE = Path(__file__).parents[1] / "released" / "version1.backup"
"""Synthetic. Every later release must restore it, so never write it again.

In T1, "first" and "second" each delayed Z1 by 10 minutes, and a snapshot lies between them. A chief
has made C7 an intermodal. The last plan is revision 4, from term 1.
"""
DELAY = DelayReport(train="Z1", seconds=600)


async def test_a_corridor_carries_on_from_a_backup_of_version_1(folder, tmp_path):
    parts = ("orchestrator", "T1", "Y", "T2")
    async with live_corridor(folder, tmp_path, without=parts) as live:
        async with live.nats.connection() as nats:
            await restore(nats, "main", SAMPLE, backup_file.check(SAMPLE), StoreSettings())
        for name in reversed(parts):
            await live.start(name)
        before = await live.plan_where(lambda plan: True)
        await live.desk_status_where("T1", lambda status: status.takes_changes and status.revision)

        repeat = await live.submit("T1", DELAY, request_id="first")
        third = await live.submit("T1", DELAY, request_id="third")

        assert (before.heard, before.share("T1").heard) == (1, 2)
        assert (repeat.acceptance, repeat.event.sequence) == (ACCEPTANCE_REPEATED, 1)
        assert third.event.sequence == 3
        after = await live.plan_where(
            lambda plan: plan.share("T1").heard == 3 and not any(a.is_silent for a in plan.areas)
        )
        assert after.revision > before.revision >= 4
        assert end_of(after, "Z1") == end_of(before, "Z1") + 600
        assert (await live.status_where(lambda status: status.is_leader)).term > 1
