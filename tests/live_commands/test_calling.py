"""Retries, leaders, resumed watches and replays, on real services in the test's own process."""

import asyncio
import json
import time
from contextlib import aclosing
from dataclasses import replace

import pytest

from railstitch.cli.live.options import Reach
from railstitch.cli.live.replay import replay_day
from railstitch.cli.live.session import exit_status_of, in_doubt
from railstitch.cli.status import NO_ANSWER
from railstitch.formats.corridor import write_corridor
from railstitch.model.changes import HoldTrain, SetPriority
from railstitch.model.errors import InputError
from railstitch.model.units import HOUR
from railstitch.runtime.live.calling import Caller, CallError
from railstitch.runtime.live.watching import has_heard, live_plans
from railstitch.v1.chief_pb2 import SubmitChiefChangeRequest
from railstitch.v1.desk_pb2 import SubmitChangeRequest
from railstitch.wire.changes import change_to_wire
from tests import railways
from tests.commands import PATIENCE
from tests.live.corridors import live_corridor
from tests.railways import clock, eastbound, one_loop

HOLD = SubmitChangeRequest(
    request_id="hold", change=change_to_wire(HoldTrain(train="Z1", until=clock("09:30")))
)


def ranking(train):
    change = change_to_wire(SetPriority(train=train, train_class="coal"))
    return SubmitChiefChangeRequest(request_id=train, change=change)


async def test_a_write_is_sent_again_until_its_desk_is_back(folder, tmp_path):
    async with live_corridor(folder, tmp_path) as live:
        await live.stop("T1")
        address, is_told = live.address_of("T1"), asyncio.Event()
        async with Caller([address], patience=0) as hasty:
            with pytest.raises(CallError, match="--request-id hold") as failed, in_doubt("hold"):
                await hasty.call(HOLD)
        assert exit_status_of(failed.value) == NO_ANSWER

        async with Caller([address], None, PATIENCE, lambda _: is_told.set()) as patient:
            writing = asyncio.create_task(patient.call(HOLD))
            await is_told.wait()
            await live.start("T1")
            assert (await writing).receipt.event.sequence == 1


async def test_calls_follow_a_standby_to_the_leader_and_a_watch_outlives_it(folder, tmp_path):
    async with live_corridor(folder, tmp_path) as live:
        await live.start("standby")
        await live.status_where(lambda status: status.leader, live.standby)
        leader, standby = map(live.address_of, ("orchestrator", "standby"))
        async with (
            Caller([standby], patience=PATIENCE) as writer,
            Caller([leader, standby]) as watcher,
            aclosing(live_plans(watcher)) as plans,
        ):
            seen = [await anext(plans)]
            for train in ("Z1", "M3"):
                event = (await writer.call(ranking(train))).receipt.event
                while not has_heard(seen[-1], event):
                    seen.append(await anext(plans))
                if train == "Z1":
                    await live.stop("orchestrator")

    revisions = [plan.revision for plan in seen]
    assert revisions == sorted(set(revisions))
    assert seen[-1].heard == 2


async def test_a_replay_reports_a_train_all_the_way_and_another_goes_on_from_there(
    folder, tmp_path, capsys
):
    async with live_corridor(folder, tmp_path) as live:
        reach = Reach(server=[live.address_of("orchestrator")], patience=PATIENCE, json=True)
        desks = [f"T1={live.address_of('T1')}"]
        capsys.readouterr()

        await replay_day(reach, folder, desks, 0, 1.25, None, 0, False)
        assert (await live.status_where(bool)).now == clock("09:15")
        await replay_day(reach, folder, desks, 0, 1, 1e5, 0, False)

    sent = [json.loads(line) for line in capsys.readouterr().out.splitlines() if line[0] == "{"]
    assert [(each["area"], each["now"]) for each in sent[:4]] == [
        ("T1", clock("09:00")),
        ("T1", clock("09:10")),
        ("T1", clock("09:12")),
        ("Y", clock("09:22")),
    ]
    assert [each["outcome"] for each in sent] == ["accepted"] * 9


async def test_a_wall_clock_is_not_hurried(tmp_path, capsys):
    now, folder = int(time.time()), tmp_path / "corridor"
    area = replace(one_loop(replace(eastbound("Z1"), entry=now + HOUR)), start=now)
    write_corridor(railways.corridor_of(area), folder)

    async with live_corridor(folder, tmp_path, clock="wall") as live:
        reach = Reach(server=[live.address_of("orchestrator")], patience=PATIENCE)
        with pytest.raises(InputError, match="runs by the wall clock"):
            await replay_day(reach, folder, [], 0, 1, 60, 0, False)
        await replay_day(reach, folder, [], 0, 1 / HOUR, None, 0, False)

    assert "Sent 0 messages" in capsys.readouterr().out
