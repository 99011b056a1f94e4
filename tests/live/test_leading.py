"""What a leader does unasked, and how a live service is set up."""

import asyncio
from types import SimpleNamespace

import pytest

from railstitch.area.displib.cutting import cut
from railstitch.cli.live_flags import LeaderFlags, LiveFlags
from railstitch.formats.displib_parts import write_parts
from railstitch.model.errors import InputError
from railstitch.model.layout import Closure
from railstitch.model.live import NoPlanError
from railstitch.orchestrator.chief import refining, runs
from railstitch.orchestrator.service import OrchestratorService
from railstitch.runtime.live import clock as clocks
from railstitch.runtime.live.settings import LiveSettings
from railstitch.territory.service import MovementPlannerService
from railstitch.v1 import chief_pb2
from tests.area.test_displib_areas import with_loop
from tests.live.corridors import live_corridor, refusal
from tests.railways import START, clock
from tests.store.servers import until

CLOSURE = Closure(track="loop", start=clock("16:00"), end=clock("17:00"))


async def test_the_plan_rolls_on_with_the_wall_clock(folder, tmp_path, monkeypatch):
    wall = SimpleNamespace(time=lambda: START)
    monkeypatch.setattr(clocks, "time", wall)
    async with live_corridor(folder, tmp_path, clock="wall") as live:
        wall.time = lambda: clock("12:00")

        plan = await live.plan_where(lambda plan: plan.revision > 1)

    assert (plan.revision, plan.now, plan.retired) == (2, clock("12:00"), {"Z1"})


async def test_idle_searches_that_gain_nothing_publish_nothing_and_cease(
    folder, tmp_path, monkeypatch
):
    usual, searches = runs.replan, []

    async def counted(*arguments, **how):
        plan = await usual(*arguments, **how)
        searches.extend([plan] if how["refine_seconds"] else [])
        return plan

    monkeypatch.setattr(runs, "replan", counted)
    monkeypatch.setattr(refining, "_PAUSES", (0, 0))
    async with live_corridor(folder, tmp_path, refine_seconds=0.02) as live:
        await until(lambda: len(searches) >= 2)
        await asyncio.sleep(0.5)

        assert len(searches) == 2
        assert (await live.status_where(lambda status: True)).revision == 1


async def test_a_failure_to_plan_keeps_the_last_plan_and_is_tried_again(live, monkeypatch):
    async def stuck(*arguments, **how):
        raise NoPlanError("Z1 and C7 face each other")

    monkeypatch.setattr(runs, "replan", stuck)
    receipt = await live.submit("T1", CLOSURE)

    error = await refusal(live.chief.Replan(chief_pb2.ReplanRequest()), "FAILED_PRECONDITION")

    status = await live.status_where(lambda status: status.areas[0].heard)
    assert error.details() == status.last_failure.reason == "Z1 and C7 face each other"
    assert (status.revision, status.areas[0].planned, status.last_failure.is_over) == (1, 0, False)
    monkeypatch.undo()
    await live.plan_with(receipt)
    assert (await live.status_where(lambda status: True)).last_failure.is_over


def test_the_flags_defaults_are_the_services_own():
    assert LeaderFlags(live=True).settings() == LiveFlags(live=True).settings() == LiveSettings()
    assert LeaderFlags().settings() is None


@pytest.mark.parametrize(
    "flag", [{"freeze": -1}, {"horizon": 1}, {"refine": float("nan")}, {"replicas": 2}], ids=str
)
def test_a_flag_out_of_range_is_named(flag):
    with pytest.raises(InputError, match=f"--{next(iter(flag))}"):
        LeaderFlags(live=True, **flag).settings()


def test_a_desk_with_its_own_planner_cannot_be_live(folder):
    with pytest.raises(InputError, match="Leave out --live or --planner"):
        MovementPlannerService(folder / "T1", "127.0.0.1:1", LiveSettings())


def test_a_displib_problem_cannot_be_live(tmp_path):
    cutting = cut(with_loop(), 2)
    write_parts(cutting.chart, cutting.parts, tmp_path)

    with pytest.raises(InputError, match="--live: a part of a DISPLIB problem"):
        MovementPlannerService(tmp_path / "A1", live=LiveSettings())
    with pytest.raises(InputError, match="--live: a corridor without train classes"):
        OrchestratorService(cutting.chart, LiveSettings())
